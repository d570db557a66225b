package config

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"example.org/eidas-connector/internal/store/redisconn"
)

// Store says where logins under way are kept.
type Store struct {
	Redis          Redis  `key:"redis"`
	SealingSecrets []Path `key:"sealing_secrets"`
}

// Redis is the store that replicas share. With no URL, state stays in the process.
type Redis struct {
	URL              string        `key:"url"`
	Mode             string        `key:"mode" oneof:"single sentinel cluster"`
	Addresses        []string      `key:"addresses"`
	MasterName       string        `key:"master_name"`
	Username         string        `key:"username"`
	Password         string        `key:"password"`
	SentinelUsername string        `key:"sentinel_username"`
	SentinelPassword string        `key:"sentinel_password"`
	CAFile           Path          `key:"ca_file"`
	Client           KeyPair       `key:"client"`
	Prefix           string        `key:"prefix"`
	Timeout          time.Duration `key:"timeout"`
}

// Audit says where the audit log goes. With no File, it goes to stdout.
type Audit struct {
	File Path `key:"file"`
	Sync bool `key:"sync"`
}

func (r *reader) validateRedis(redis *Redis) {
	if !r.givenUnder("store.redis") {
		return
	}
	r.require("store.redis.url", redis.URL != "")
	if redis.URL != "" {
		if err := redisconn.CheckURL(redis.URL); err != nil {
			r.report("store.redis.url", "%v", err)
		}
	}
	if redis.MasterName != "" {
		redis.Mode = cmp.Or(redis.Mode, "sentinel")
	}
	redis.Mode = cmp.Or(redis.Mode, "single")
	switch {
	case (redis.Mode == "sentinel") != (redis.MasterName != ""):
		r.report("store.redis.master_name", "it is required in the mode sentinel, and only there")
	case redis.Mode == "single" && len(redis.Addresses) > 0:
		r.report("store.redis.addresses", "only the modes sentinel and cluster have more addresses")
	}
	for i, address := range redis.Addresses {
		r.validateListen(fmt.Sprintf("store.redis.addresses.%d", i), address)
	}
	r.validatePair("store.redis.client", redis.Client, false)
	if (redis.CAFile != "" || redis.Client != KeyPair{}) && !strings.HasPrefix(redis.URL, "rediss:") {
		r.report("store.redis.url", "it must begin with rediss:// for ca_file or client to be used")
	}
	if strings.ContainsAny(redis.Prefix, "{}") {
		r.report("store.redis.prefix", "braces would put every key on one Cluster node")
	}
}
