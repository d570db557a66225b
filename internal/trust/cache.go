package trust

import (
	"crypto/sha256"
	"encoding/hex"
	"log/slog"
	"path/filepath"
	"sync"

	"example.org/eidas-connector/internal/files/textfile"
)

// cacheFormat names the layout: each download byte for byte, under the hex
// SHA-256 of its URL. What is known of a certificate lies beside them. Nothing in
// the cache grants trust: it is verified again when read.
const cacheFormat = "v1"

// Cache keeps downloads for a restart. Without a Folder it keeps only what is known of certificates.
type Cache struct {
	Folder   string
	ReadOnly bool
	MaxBytes int
	Log      *slog.Logger

	facts sync.Map // small entries, which must hold even without a disk
}

func (c *Cache) path(key string) string {
	name := sha256.Sum256([]byte(key))
	return filepath.Join(c.Folder, cacheFormat, hex.EncodeToString(name[:]))
}

// Read returns what is on disk under a key.
func (c *Cache) Read(key string) (data []byte, found bool) {
	if c.Folder == "" {
		return nil, false
	}
	data, err := textfile.ReadFile(c.path(key), c.MaxBytes)
	return data, err == nil
}

func (c *Cache) write(key string, data []byte) {
	if c.Folder == "" || c.ReadOnly {
		return
	}
	if err := textfile.Replace(c.path(key), data); err != nil {
		c.Log.Warn("a download can't be kept for a restart", "error", err)
	}
}

func (c *Cache) remember(key string, fact []byte) {
	c.facts.Store(key, fact)
	c.write(key, fact)
}

func (c *Cache) recall(key string) (fact []byte, found bool) {
	if fact, found := c.facts.Load(key); found {
		return fact.([]byte), true
	}
	return c.Read(key)
}
