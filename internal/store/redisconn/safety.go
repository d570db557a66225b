package redisconn

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/redis/go-redis/v9"
)

// Safety is whether a deployment keeps what it is given.
type Safety struct {
	// Eviction says why keys may vanish while Redis runs, and Unknown why that can't be told.
	Eviction, Unknown error
	// NoAppendLog is set if a restart loses what was written since the last snapshot, or all.
	NoAppendLog bool
}

// Inspect asks every master. One that does not answer is passed over, since that is reported anyway.
func Inspect(ctx context.Context, client redis.UniversalClient) Safety {
	var (
		lock   sync.Mutex
		safety Safety
	)
	ask := func(ctx context.Context, node redis.Cmdable) {
		text, err := node.Info(ctx, "memory", "persistence").Result()
		lock.Lock()
		defer lock.Unlock()
		if _, isRefusal := errors.AsType[redis.Error](err); isRefusal {
			safety.Unknown = errors.New("whether Redis evicts keys can't be checked: give its user +info")
		} else if err == nil {
			safety.read(text)
		}
	}
	if cluster, isCluster := client.(*redis.ClusterClient); isCluster {
		_ = cluster.ForEachMaster(ctx, func(ctx context.Context, node *redis.Client) error {
			ask(ctx, node)
			return nil
		})
	} else {
		ask(ctx, client)
	}
	return safety
}

func (s *Safety) read(info string) {
	field := func(name string) string {
		_, rest, _ := strings.Cut(info, "\n"+name+":")
		value, _, _ := strings.Cut(rest, "\r")
		return value
	}
	if policy := field("maxmemory_policy"); policy != "noeviction" && policy != "" {
		s.Eviction = fmt.Errorf("its maxmemory-policy is %s, so a full Redis drops keys: "+
			"a request can then be replayed, and bindings vanish. Set noeviction", policy)
	}
	s.NoAppendLog = s.NoAppendLog || field("aof_enabled") == "0"
}
