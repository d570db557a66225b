package testenv

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"log/slog"
	"net"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/loopback"
	"example.org/eidas-connector/internal/store/redisconn"
)

// RedisModes are the ways to deploy Redis.
var RedisModes = []string{"single", "sentinel", "cluster"}

// RedisACL is all that the connector's user may do, as the manual gives it.
const RedisACL = "~connector:* +set +get +del +eval +evalsha +hget +hset +hdel +hexists +hscan +hgetall " +
	"+ping +info +select +command +cluster|slots +cluster|shards +asking"

// Redis is real redis-server processes that demand TLS, a client certificate and an ACL user.
type Redis struct {
	// Nodes hold data. In the mode sentinel, the first starts as the master.
	Nodes    []*RedisNode
	Sentinel *RedisNode
	options  redisconn.Options
	folder   string
}

// RedisNode is one process.
type RedisNode struct {
	// Admin may do anything.
	Admin *redis.Client
	t     testing.TB
	args  []string
	run   *exec.Cmd
}

// FreeAddress returns an address on loopback that nothing listens on.
func FreeAddress(t testing.TB) string {
	listener := Must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	defer listener.Close()
	return listener.Addr().String()
}

func port(address string) string { return address[strings.LastIndexByte(address, ':')+1:] }

// loopbackTLS returns a self-signed certificate for 127.0.0.1, and settings that present and trust it.
func loopbackTLS() (keys.Pair, *tls.Config) {
	pair := Must(loopback.Certify(Key(keys.P256, "loopback").Key))
	roots := x509.NewCertPool()
	roots.AddCert(Must(x509.ParseCertificate(pair.Chain[0])))
	presented := []tls.Certificate{{Certificate: pair.Chain, PrivateKey: pair.Key}}
	return pair, &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: roots, Certificates: presented}
}

func init() { redisconn.LogTo(slog.New(slog.DiscardHandler)) }

// StartRedis starts a deployment in one of [RedisModes].
func StartRedis(t testing.TB, mode string) *Redis {
	t.Helper()
	Program(t, "redis-server", "redis-server")
	pair, settings := loopbackTLS()
	r := &Redis{
		folder: t.TempDir(),
		options: redisconn.Options{
			Mode:     mode,
			Username: "connector",
			Password: "user-password",
			TLS:      settings,
			Timeout:  time.Minute,
		},
	}
	WriteKey(t, r.folder, "redis", pair)
	data := "save \"\"\nmasterauth admin-password\nrepl-diskless-sync-delay 0\nuser connector on >user-password " + RedisACL + "\n"
	switch mode {
	case "sentinel":
		r.startSentinel(t, data)
	case "cluster":
		r.startCluster(t, data)
	default:
		r.Nodes = []*RedisNode{r.start(t, data)}
	}
	if r.options.URL == "" {
		r.options.URL = "rediss://" + r.Nodes[0].Admin.Options().Addr
	}
	return r
}

func (r *Redis) start(t testing.TB, settings string, args ...string) *RedisNode {
	address, folder := FreeAddress(t), t.TempDir()
	common := fmt.Sprintf(
		"bind 127.0.0.1\nport 0\ntls-port %s\ndir %q\nrequirepass admin-password\ntls-replication yes\n"+
			"tls-cert-file %[3]q\ntls-ca-cert-file %[3]q\ntls-key-file %q\n",
		port(address),
		folder,
		filepath.Join(r.folder, "redis.crt"),
		filepath.Join(r.folder, "redis.key"),
	)
	node := &RedisNode{
		Admin: redis.NewClient(&redis.Options{
			Addr:          address,
			Password:      "admin-password",
			TLSConfig:     r.options.TLS,
			DialerRetries: 1,
			MaxRetries:    -1,
			PoolSize:      10_000,
		}),
		t:    t,
		args: append([]string{Write(t, folder, "redis.conf", common+settings)}, args...),
	}
	t.Cleanup(func() { node.Kill(); _ = node.Admin.Close() })
	node.Start()
	return node
}

// Start starts the process, with no data.
func (n *RedisNode) Start() {
	n.run = exec.CommandContext(context.Background(), "redis-server", n.args...)
	OK(n.t, n.run.Start())
	Eventually(n.t, "Redis answers", func() bool { return n.Admin.Ping(n.t.Context()).Err() == nil })
}

// Stall has the server answer nobody for a time, and returns afterwards. What was sent meanwhile then takes effect.
func (n *RedisNode) Stall(duration time.Duration) {
	Run(
		n.t,
		"sh",
		"-c",
		fmt.Sprintf("kill -STOP %[1]d; sleep %[2]g; kill -CONT %[1]d", n.run.Process.Pid, duration.Seconds()),
	)
}

// Kill ends the process without warning.
func (n *RedisNode) Kill() {
	_ = n.run.Process.Kill()
	_ = n.run.Wait()
}

func (r *Redis) startSentinel(t testing.TB, data string) {
	master := r.start(t, data)
	masterPort := port(master.Admin.Options().Addr)
	r.Nodes = []*RedisNode{master, r.start(t, data+"replicaof 127.0.0.1 "+masterPort)}
	Eventually(t, "the replica has caught up", func() bool {
		return strings.Contains(master.Admin.Info(t.Context(), "replication").Val(), "state=online")
	})
	r.Sentinel = r.start(
		t,
		"sentinel monitor main 127.0.0.1 "+masterPort+" 1\nsentinel auth-pass main admin-password\n"+
			"sentinel down-after-milliseconds main 1500\nsentinel failover-timeout main 3000\n",
		"--sentinel",
	)
	Eventually(t, "the sentinel knows the replica", func() bool {
		return strings.Contains(
			fmt.Sprint(r.Sentinel.Admin.Do(t.Context(), "sentinel", "replicas", "main").Val()),
			"master-link-status:ok",
		)
	})
	// The first sentinel is down, so that the others are seen to be used.
	r.options.URL, r.options.Addresses = "rediss://"+FreeAddress(t), []string{r.Sentinel.Admin.Options().Addr}
	r.options.MasterName, r.options.SentinelPassword = "main", "admin-password"
}

func (r *Redis) startCluster(t testing.TB, data string) {
	for i, slots := range [][2]int{{0, 5460}, {5461, 10922}, {10923, 16383}} {
		bus := port(FreeAddress(t))
		node := r.start(t, data+"cluster-enabled yes\ntls-cluster yes\ncluster-port "+bus)
		OK(t, node.Admin.Do(t.Context(), "cluster", "addslotsrange", slots[0], slots[1]).Err())
		OK(t, node.Admin.Do(t.Context(), "cluster", "set-config-epoch", i+1).Err())
		for _, earlier := range r.Nodes {
			OK(
				t,
				earlier.Admin.Do(t.Context(), "cluster", "meet", "127.0.0.1", port(node.Admin.Options().Addr), bus).
					Err(),
			)
		}
		r.Nodes = append(r.Nodes, node)
	}
	for _, node := range r.Nodes {
		Eventually(
			t,
			"the cluster has formed",
			func() bool { return strings.Contains(node.Admin.ClusterInfo(t.Context()).Val(), "cluster_state:ok") },
		)
	}
}

// Client connects as the connector does.
func (r *Redis) Client(t testing.TB) redis.UniversalClient {
	client := Must(redisconn.Connect(r.options))
	t.Cleanup(func() { _ = client.Close() })
	return client
}

// Variables configure a connector to use the deployment.
func (r *Redis) Variables() (variables []string) {
	o, certificate := r.options, filepath.Join(r.folder, "redis.crt")
	for _, setting := range []string{
		"URL=" + o.URL, "MODE=" + o.Mode, "ADDRESSES=" + strings.Join(o.Addresses, ","), "MASTER_NAME=" + o.MasterName,
		"USERNAME=" + o.Username, "PASSWORD=" + o.Password, "SENTINEL_PASSWORD=" + o.SentinelPassword,
		"CA_FILE=" + certificate, "CLIENT_CERT=" + certificate, "CLIENT_KEY=" + filepath.Join(r.folder, "redis.key"),
	} {
		variables = append(variables, "CONNECTOR_STORE_REDIS_"+setting)
	}
	return variables
}

// Dump returns every key, field and value that the nodes hold.
func (r *Redis) Dump(t testing.TB) string {
	var all strings.Builder
	for _, node := range r.Nodes {
		for _, key := range Must(node.Admin.Keys(t.Context(), "*").Result()) {
			fmt.Fprintln(&all, key, node.Admin.Get(t.Context(), key).Val(), node.Admin.HGetAll(t.Context(), key).Val())
		}
	}
	return all.String()
}

// Fill makes the first node refuse writes, as one does that has reached its maxmemory.
func (r *Redis) Fill(t testing.TB) {
	OK(t, r.Nodes[0].Admin.ConfigSet(t.Context(), "maxmemory", "1").Err())
}
