package server

import (
	"crypto/tls"

	"github.com/redis/go-redis/v9"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/store/redisconn"
)

// connectRedis returns nil if Redis is not configured, or if its settings are at fault.
func (f *findings) connectRedis(c config.Redis) redis.UniversalClient {
	if c.URL == "" || redisconn.CheckURL(c.URL) != nil {
		return nil // config has reported it
	}
	settings := &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: f.loadRoots("store.redis.ca_file", c.CAFile)}
	if c.Client.Complete() {
		// It is read for each connection, so a renewed certificate needs no restart.
		settings.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
			pair, err := loadPair(c.Client)
			return &tls.Certificate{Certificate: pair.Chain, PrivateKey: pair.Key}, err
		}
		_, err := loadPair(c.Client)
		f.check("store.redis.client", err)
	}
	client, err := redisconn.Connect(redisconn.Options{
		URL:              c.URL,
		Mode:             c.Mode,
		Addresses:        c.Addresses,
		MasterName:       c.MasterName,
		Username:         c.Username,
		Password:         c.Password,
		SentinelUsername: c.SentinelUsername,
		SentinelPassword: c.SentinelPassword,
		TLS:              settings,
		Timeout:          c.Timeout,
	})
	f.check("store.redis", err)
	return client
}
