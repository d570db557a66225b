package audit

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"example.org/eidas-connector/internal/files/textfile"
)

// pendingName has the format of the file in it: one [Event] as JSON.
const pendingName = "pending-v1-"

// Leave puts a command's event in a folder, for the server to [Collect].
func Leave(folder string, event Event, now time.Time) error {
	event.Done = now.UTC()
	data, err := json.Marshal(event)
	if err == nil {
		name := fmt.Sprintf("%s%020d-%s", pendingName, now.UnixNano(), rand.Text())
		err = textfile.Replace(filepath.Join(folder, name), data)
	}
	if err != nil {
		return fmt.Errorf("the audit log can't be written: %w", err)
	}
	return nil
}

// Collect records the events that commands have left, oldest first. One that
// can't be recorded stays. A crash may record one twice, and loses none.
func Collect(folder string, record func(Event) error) {
	entries, _ := os.ReadDir(folder) // without a folder there are none
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), pendingName) {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		data, _ := textfile.ReadFile(path, maxLine)
		var left Event
		if json.Unmarshal(data, &left) != nil || left.Kind != BindingChange && left.Kind != Acknowledgement {
			continue
		}
		// Whoever can write here must not be able to add to a login's story.
		event := Event{
			Kind:       left.Kind,
			Outcome:    left.Outcome,
			Reason:     left.Reason,
			Digest:     left.Digest,
			Count:      left.Count,
			BindingTag: left.BindingTag,
			Done:       left.Done,
		}
		if record(event) != nil || os.Remove(path) != nil {
			return
		}
	}
}
