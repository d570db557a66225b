// Package redisconn connects to a single Redis server, to Sentinel or to a Cluster.
// It turns the operator's [Options] into one client, which all that is kept in Redis shares.
package redisconn

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// Options say where Redis is.
type Options struct {
	// URL is redis:// or rediss://, with any user, password and database. It names
	// the server, or the first sentinel or Cluster node.
	URL string
	// Mode is "single", "sentinel" or "cluster".
	Mode string
	// Addresses are more sentinels or Cluster nodes.
	Addresses  []string
	MasterName string
	// These outrank the URL.
	Username, Password                 string
	SentinelUsername, SentinelPassword string
	// TLS has the roots and the client certificate for rediss.
	TLS     *tls.Config
	Timeout time.Duration
}

// CheckURL says why a URL can't be used, without quoting its password.
func CheckURL(text string) error {
	_, err := parseURL(text)
	return err
}

func parseURL(text string) (*redis.Options, error) {
	options, err := redis.ParseURL(text)
	if err != nil {
		return nil, errors.New("not a URL such as redis://127.0.0.1:6379/0; a password in it must be percent-encoded")
	}
	return options, nil
}

// Connect returns a client, which dials when it is first used and again after any fault.
func Connect(o Options) (redis.UniversalClient, error) {
	parsed, err := parseURL(o.URL)
	if err != nil {
		return nil, err
	}
	options := &redis.UniversalOptions{
		Addrs:                    append([]string{parsed.Addr}, o.Addresses...),
		DB:                       parsed.DB,
		MasterName:               o.MasterName,
		Username:                 cmp.Or(o.Username, parsed.Username),
		Password:                 cmp.Or(o.Password, parsed.Password),
		SentinelUsername:         o.SentinelUsername,
		SentinelPassword:         o.SentinelPassword,
		DialTimeout:              o.Timeout,
		ReadTimeout:              o.Timeout,
		WriteTimeout:             o.Timeout,
		PoolTimeout:              o.Timeout,
		ContextTimeoutEnabled:    true,
		MaxRetries:               2,
		DialerRetries:            1,
		DisableIdentity:          true,
		MaintNotificationsConfig: &maintnotifications.Config{Mode: maintnotifications.ModeDisabled},
	}
	if parsed.TLSConfig != nil {
		// With no ServerName, each node's certificate is checked against its own address.
		options.TLSConfig = cmp.Or(o.TLS, &tls.Config{MinVersion: tls.VersionTLS12})
	}
	switch o.Mode {
	case "sentinel":
		return redis.NewFailoverClient(options.Failover()), nil
	case "cluster":
		cluster := options.Cluster()
		cluster.MaxRetries = -1 // a Cluster client retries by following redirections
		// A master that goes silent sends no redirection, so only a reload finds its successor.
		cluster.ClusterStateReloadInterval = 2 * time.Second
		return redis.NewClusterClient(cluster), nil
	}
	single := options.Simple()
	single.Network = parsed.Network
	return redis.NewClient(single), nil
}

// LogTo sends the client library's own messages to a logger, for the whole process.
func LogTo(log *slog.Logger) { redis.SetLogger(debugLog{log}) }

type debugLog struct{ *slog.Logger }

func (l debugLog) Printf(ctx context.Context, format string, args ...any) {
	l.DebugContext(ctx, "redis client", "message", fmt.Sprintf(format, args...))
}
