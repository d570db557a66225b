package audit

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"example.org/eidas-connector/internal/keys"
)

const (
	lineFormat = 1
	keyPurpose = "audit chain"

	// A line ends with these two fields, which cover every byte before them. The
	// hash shows accidents to anyone, and the MAC shows forgery to the secret's holder.
	sealLayout = `,"hash":"%s","mac":"%s"}`
	sealLength = len(sealLayout) - 2*len("%s") + 2*sha256.Size + 2*macSize
	macSize    = 16
)

// position is the end of a chain. Each writer has a chain of its own, so
// replicas can share a file or a log collector.
type position struct {
	Chain string `json:"chain"`
	Seq   uint64 `json:"seq"`
	Hash  string `json:"hash"`
}

// savedPosition is what the state file holds.
type savedPosition struct {
	position
	// Writing is set while the next line is on its way to a stream. Nothing can tell
	// afterwards whether it arrived, so a writer that finds this begins a new chain.
	Writing bool `json:"writing,omitempty"`
}

type line struct {
	Format int       `json:"v"`
	Time   time.Time `json:"time"`
	Event
	Chain string `json:"chain"`
	Seq   uint64 `json:"seq"`
	Prev  string `json:"prev"`
}

func seal(body []byte, key keys.Derived) (hash, mac string) {
	sum := sha256.Sum256(body)
	hash = hex.EncodeToString(sum[:])
	return hash, hex.EncodeToString(key.Sum(hash)[:macSize])
}

// extend returns the next line of a chain, and the position after it.
func (p position) extend(event Event, now time.Time, key keys.Derived) ([]byte, position, error) {
	body, err := json.Marshal(line{lineFormat, now.UTC(), event, p.Chain, p.Seq + 1, p.Hash})
	if err != nil {
		return nil, p, err
	}
	body = body[:len(body)-1]
	hash, mac := seal(body, key)
	return fmt.Appendf(body, sealLayout+"\n", hash, mac), position{p.Chain, p.Seq + 1, hash}, nil
}

var errForged = errors.New("its MAC is wrong: it was forged, or written with another secret")

// readLine checks a line on its own. Without a key the MAC is not checked.
func readLine(text []byte, key *keys.Derived) (read line, hash string, err error) {
	var claimed struct {
		line
		Hash string `json:"hash"`
		MAC  string `json:"mac"`
	}
	if json.Unmarshal(text, &claimed) != nil || len(text) <= sealLength || claimed.Chain == "" {
		return read, "", errors.New("it is not a whole audit line")
	}
	if claimed.Format != lineFormat {
		return read, "", fmt.Errorf("it has format %d, and this release knows %d", claimed.Format, lineFormat)
	}
	var usedKey keys.Derived
	if key != nil {
		usedKey = *key
	}
	hash, mac := seal(text[:len(text)-sealLength], usedKey)
	switch {
	case !bytes.HasSuffix(text, fmt.Appendf(nil, sealLayout, hash, claimed.MAC)) || len(claimed.MAC) != 2*macSize:
		err = errors.New("it has been edited")
	case key != nil && !hmac.Equal([]byte(mac), []byte(claimed.MAC)):
		err = errForged
	}
	return claimed.line, claimed.Hash, err
}
