package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"slices"
	"time"

	"github.com/redis/go-redis/v9"
)

// Redis is the backend that replicas share.
type Redis struct {
	Client redis.UniversalClient
	Prefix string
	// RetryTime is for how long the client may go on sending one command.
	RetryTime time.Duration
}

const leastRetryTime = 5 * time.Second

// The v1 is the format of the key. A value carries its own.
func (r Redis) name(key Key) string { return r.Prefix + "state:v1:" + hex.EncodeToString(key[:]) }

// Put implements [Backend]. The two keys may be on different Cluster nodes, so
// the record is written whatever the mark says, and is removed on a replay.
func (r Redis) Put(ctx context.Context, record Entry, value []byte, mark *Entry) error {
	if mark == nil {
		_, err := r.setOnce(ctx, record, value)
		return err
	}
	pipeline := r.Client.Pipeline()
	stored := pipeline.SetNX(ctx, r.name(record.Key), value, record.Lifetime)
	// The mark names its record, so that a command that the client had to send
	// twice is not taken for a replay.
	owner := string(record.Key[:8])
	marked := pipeline.SetArgs(ctx, r.name(mark.Key), owner, redis.SetArgs{Mode: "NX", TTL: mark.Lifetime, Get: true})
	if _, err := pipeline.Exec(ctx); err != nil && !errors.Is(err, redis.Nil) {
		return err
	}
	earlier, err := marked.Result()
	switch {
	case errors.Is(err, redis.Nil), err == nil && earlier == owner:
		return stored.Err()
	default:
		r.Client.Del(ctx, r.name(record.Key)) // if this fails, it expires, and nobody has its ticket
		return cmp.Or(err, ErrSeen)
	}
}

// setOnceScript is SET NX GET for a login under way. With DEL first, a full Redis lets the script go on.
var setOnceScript = redis.NewScript(`
local earlier = redis.call('GET', KEYS[1])
if earlier then
  return earlier
end
redis.call('DEL', KEYS[1])
redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
return false`)

// setOnce leaves a key that is set as it is, and then returns its value.
func (r Redis) setOnce(ctx context.Context, entry Entry, value []byte) (earlier *string, _ error) {
	held, err := setOnceScript.Run(ctx, r.Client, []string{r.name(entry.Key)}, value, max(1, entry.Lifetime.Milliseconds())).
		Text()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	}
	return &held, err
}

// Claim implements [Backend]. A claim has the form of a mark.
func (r Redis) Claim(ctx context.Context, claim Entry, owner Key) error {
	earlier, err := r.setOnce(ctx, claim, owner[:8])
	if err == nil && earlier != nil && *earlier != string(owner[:8]) {
		return ErrSeen
	}
	return err
}

var unmarkScript = redis.NewScript(`
if redis.call('GET', KEYS[1]) == ARGV[1] then
  redis.call('DEL', KEYS[1])
end`)

// Redeem implements [Backend]. The marks may be on different Cluster nodes, so all are set, and some undone.
func (r Redis) Redeem(ctx context.Context, key, owner Key, marks []Entry) (record []byte, seen []bool, _ error) {
	pipeline := r.Client.Pipeline()
	var replies []*redis.Cmd
	for _, mark := range marks {
		lifetime := max(1, mark.Lifetime.Milliseconds())
		// A pipeline can't fall back from a script's hash on its text.
		replies = append(replies, setOnceScript.Eval(ctx, pipeline, []string{r.name(mark.Key)}, owner[:8], lifetime))
	}
	read := pipeline.Get(ctx, r.name(key))
	if _, err := pipeline.Exec(ctx); err != nil && !errors.Is(err, redis.Nil) {
		return nil, nil, err
	}
	for i, reply := range replies {
		earlier, err := reply.Text()
		if err != nil && !errors.Is(err, redis.Nil) {
			return nil, nil, err
		}
		if slices.Contains(seen, true) {
			unmarkScript.Run(ctx, r.Client, []string{r.name(marks[i].Key)}, owner[:8]) // if this fails, it stays used
		}
		seen = append(seen, err == nil && earlier != string(owner[:8]))
	}
	record, err := value(read.Result())
	if errors.Is(err, ErrNotFound) {
		return nil, seen, nil
	}
	return record, seen, err
}

// Get implements [Backend].
func (r Redis) Get(ctx context.Context, key Key) ([]byte, error) {
	return value(r.Client.Get(ctx, r.name(key)).Result())
}

// takeScript leaves an empty value for half an hour. A Put that timed out and was
// sent again can still arrive, and must not bring the record back. With DEL
// first, a full Redis lets the script go on.
//
// The client sends a command again if its answer is late. So the record waits
// a little under the second key, which only this one call knows.
var takeScript = redis.NewScript(`
local taken = redis.call('GET', KEYS[2])
if taken then
  return taken
end
local record = redis.call('GET', KEYS[1])
if record and record ~= '' then
  redis.call('DEL', KEYS[1])
  redis.call('SET', KEYS[1], '', 'EX', 1800)
  redis.call('SET', KEYS[2], record, 'PX', ARGV[1])
end
return record`)

// Take implements [Backend].
func (r Redis) Take(ctx context.Context, key Key) ([]byte, error) {
	name := r.name(key)
	// The braces put it in the record's Cluster slot.
	receipt := r.Prefix + "state:v1:taken:{" + name + "}" + rand.Text()
	kept := max(leastRetryTime, r.RetryTime).Milliseconds()
	return value(takeScript.Run(ctx, r.Client, []string{name, receipt}, kept).Text())
}

func value(data string, err error) ([]byte, error) {
	if errors.Is(err, redis.Nil) || err == nil && data == "" {
		return nil, ErrNotFound
	}
	return []byte(data), err
}

// Ping implements [Backend]. It writes, since a replica answers PING too. A full
// server still serves the logins under way.
func (r Redis) Ping(ctx context.Context) error {
	// These fall in different thirds of a Cluster's slots, so a node that is taken for a single server refuses one.
	tags := []string{"{a}", "{b}", "{c}"}
	if _, isCluster := r.Client.(*redis.ClusterClient); isCluster {
		tags = []string{""}
	}
	// The options are those of a mark, which Redis before 7.0 refuses.
	asMark := redis.SetArgs{Mode: "NX", TTL: time.Second, Get: true}
	for _, tag := range tags {
		err := r.Client.SetArgs(ctx, r.Prefix+"state:v1:ping"+tag, "", asMark).Err()
		if _, moved := redis.IsMovedError(err); moved {
			return errors.New("the server is a node of a Cluster: set store.redis.mode to cluster")
		}
		if err != nil && !errors.Is(err, redis.Nil) && !redis.IsOOMError(err) {
			return err
		}
	}
	return nil
}
