package audit

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
	"github.com/google/uuid"
)

const (
	maxWriters = 64
	// stateSize lets each save overwrite the last in one small write.
	stateSize = 192
)

// stateFile holds a [savedPosition] as padded JSON. The v1 in its name is its format.
// A nil one keeps nothing.
type stateFile struct {
	file *os.File
	lock *flock.Flock
}

// claimState takes the first state file that no running writer holds.
func claimState(folder string) (*stateFile, position, error) {
	fresh := position{Chain: uuid.NewString()}
	err := os.MkdirAll(folder, 0o750)
	for slot := 0; slot < maxWriters && err == nil; slot++ {
		path := filepath.Join(folder, fmt.Sprintf("chain-v1-%d", slot))
		state := &stateFile{lock: flock.New(path + ".lock")}
		var claimed bool
		claimed, err = state.lock.TryLock()
		if !claimed {
			continue
		}
		state.file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
		if err != nil {
			err = errors.Join(err, state.lock.Unlock())
			break
		}
		var kept savedPosition
		data, _ := io.ReadAll(io.LimitReader(state.file, stateSize))
		if json.Unmarshal(data, &kept) != nil || kept.Chain == "" || kept.Writing {
			return state, fresh, nil
		}
		return state, kept.position, nil
	}
	return nil, fresh, fmt.Errorf("the audit chain can't be kept in %s, so each start begins a new one: %w",
		folder, cmp.Or(err, errors.New("every state file is in use")))
}

// save may fail quietly: the next start finds the end of the chain in the log itself.
func (s *stateFile) save(p savedPosition) {
	if data, err := json.Marshal(p); s != nil && err == nil {
		_, _ = s.file.WriteAt(append(data, bytes.Repeat([]byte(" "), max(0, stateSize-len(data)))...), 0)
	}
}

func (s *stateFile) close() error {
	if s == nil {
		return nil
	}
	return errors.Join(s.file.Close(), s.lock.Unlock())
}
