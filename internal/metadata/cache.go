package metadata

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"log/slog"
	"os"
	"path/filepath"

	"example.org/eidas-connector/internal/textfile"
)

// cacheFormat names the layout: each download byte for byte, under the hex
// SHA-256 of its URL. Nothing in the cache is trusted; it is verified again when read.
const cacheFormat = "v1"

type cache struct {
	folder   string
	readOnly bool
	maxBytes int
	log      *slog.Logger
}

func (c cache) path(key string) string {
	name := sha256.Sum256([]byte(key))
	return filepath.Join(c.folder, cacheFormat, hex.EncodeToString(name[:]))
}

func (c cache) read(key string) (data []byte, found bool) {
	if c.folder == "" {
		return nil, false
	}
	data, err := textfile.ReadFile(c.path(key), c.maxBytes)
	return data, err == nil
}

func (c cache) write(key string, data []byte) {
	if c.folder == "" || c.readOnly {
		return
	}
	if err := replaceFile(c.path(key), data); err != nil {
		c.log.Warn("a download can't be kept for a restart", "error", err)
	}
}

// replaceFile leaves either the old content or the new, whenever it is stopped.
func replaceFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".new-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
