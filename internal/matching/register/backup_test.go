package register

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// It follows docs/operators/backup.md.
func TestACopyOfAStoppedServicesFolderHasItsLinksAndBlocks(t *testing.T) {
	folder, restored := t.TempDir(), filepath.Join(t.TempDir(), "data")
	links := NewLinks(folder)
	testenv.Must(links.Add(t.Context(), "first", "K-1"))
	testenv.Must(links.Add(t.Context(), "second", "K-2"))
	testenv.Must(links.Block(t.Context(), "K-2"))
	blocked := testenv.Must(links.Find(t.Context(), "second"))
	testenv.OK(t, errors.Join(links.Close(), os.CopyFS(restored, os.DirFS(folder))))

	links = NewLinks(restored)
	defer links.Close()
	for hash, want := range map[string]string{"first": "K-1", "second": blocked} {
		if got := testenv.Must(links.Find(t.Context(), hash)); got != want || got == "" || got == "K-2" {
			t.Errorf("%s is linked to %q", hash, got)
		}
	}
}
