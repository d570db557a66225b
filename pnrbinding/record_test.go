package pnrbinding

import (
	"slices"
	"testing"
)

func FuzzReadRecord(f *testing.F) {
	f.Add(`{"rid": "1", "eidas-user-id": "XA:1234567890", "swedish-id": "195006262546", "binding-level": "x", "bindings": ["` + registeredProcess + `"]}`)
	f.Fuzz(func(t *testing.T, body string) {
		if binding, err := readRecord([]byte(body)); err == nil && (len(binding.Number) != 12 || slices.Contains(binding.Processes, registeredProcess)) {
			t.Fatalf("%q gave %v", body, binding)
		}
	})
}
