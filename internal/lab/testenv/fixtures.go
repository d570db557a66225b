package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// Must returns value, and panics on an error, which fails the test with a trace.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// OK stops the test on an error.
func OK(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Refused stops the test unless err names the cause.
func Refused(t testing.TB, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Fatalf("got the error %v, want one with %q", err, cause)
	}
}

// Contains fails the test unless text holds each of wanted.
func Contains(t testing.TB, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%s", want, text)
		}
	}
}

// Eventually waits for something that happens in the background.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// Read returns the content of a file.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	OK(t, err)
	return data
}

// Write puts a file in place atomically, and returns its path.
func Write[T string | []byte](t testing.TB, folder, name string, content T) string {
	t.Helper()
	path := filepath.Join(folder, name)
	OK(t, os.MkdirAll(filepath.Dir(path), 0o700))
	OK(t, os.WriteFile(path+".new", []byte(content), 0o600))
	OK(t, os.Rename(path+".new", path))
	return path
}

type keyName struct {
	kind keys.Kind
	name string
}

var (
	pairsLock sync.Mutex
	pairs     = map[keyName]keys.Pair{}
)

// Key returns a throwaway key. The same name gives the same key within a test
// binary, because RSA keys are slow to make.
func Key(kind keys.Kind, name string) keys.Pair {
	pairsLock.Lock()
	defer pairsLock.Unlock()
	id := keyName{kind, name}
	if _, made := pairs[id]; !made {
		pairs[id] = Must(keys.Generate(kind, name))
	}
	return pairs[id]
}

// WriteKey writes name.crt and name.key, and returns their paths.
func WriteKey(t testing.TB, folder, name string, pair keys.Pair) (certificateFile, keyFile string) {
	t.Helper()
	return Write(t, folder, name+".crt", pair.CertificatePEM()), Write(t, folder, name+".key", Must(pair.KeyPEM()))
}
