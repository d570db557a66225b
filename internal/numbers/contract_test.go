package numbers_test

import (
	"bytes"
	"errors"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/pnrbinding"
)

const (
	header = "prid,personalIdentityNumber,binding,eidasPersonIdentifier\n"
	sample = header + "XA:1234567890,19500626-2546,urn:x:a;urn:x:b,\nXA:2222222222,19701063-2391,urn:x:a,\nXA:ab-3333333,19730906-9289,urn:x:a,XA/SE/AB-3333333\n"
)

func secret(letter string) keys.Secret {
	return testenv.Must(keys.ParseSecret(bytes.Repeat([]byte(letter), 32)))
}

func rowsOf(text string) []pnrbinding.Row {
	rows, faults, err := pnrbinding.ReadCSV(strings.NewReader(text+"\n"), time.Now())
	if err != nil || faults != nil {
		panic(text)
	}
	return rows
}

func newStore(t testing.TB, kind string) numbers.Store {
	if kind != "sqlite" {
		return numbers.NewRedis(testenv.StartRedis(t, kind).Client(t), "connector:", secret("s"))
	}
	store := numbers.NewSQLite(filepath.Join(t.TempDir(), "a?b #c", "bindings.db"))
	t.Cleanup(func() { testenv.OK(t, store.Close()) })
	return store
}

func newSource(t *testing.T, kind string) pnrbinding.Source {
	switch kind {
	case "file":
		file := testenv.Must(numbers.OpenFile(testenv.Write(t, t.TempDir(), "bindings.csv", sample)))
		return pnrbinding.Lookup(numbers.Local{File: file, Store: newStore(t, "sqlite")}.Find)
	case "idm", "idm with a token endpoint":
		return newIDM(t, kind != "idm")
	}
	local := numbers.Local{Store: newStore(t, kind)}
	testenv.Must(local.Import(t.Context(), numbers.Import{Rows: rowsOf(sample)}))
	return pnrbinding.Lookup(local.Find)
}

func newIDM(t *testing.T, endpoint bool) pnrbinding.Source {
	key := testenv.Key(keys.P256, "IDM").Key
	api := &mock.IDM{ClientID: "client", ClientKey: key.Public(), Bindings: pnrbinding.Table{}}
	for _, row := range rowsOf(sample) {
		api.Bindings[row.Prid] = row.Binding
	}
	server := httptest.NewServer(api.Handler())
	t.Cleanup(server.Close)
	api.URL = server.URL
	source := &pnrbinding.IDM{
		URL: api.URL, ClientID: "client", CheckScopes: []string{api.URL + "/idrecord_check"}, GetScopes: []string{api.URL + "/idrecord_get"},
		Tokens: pnrbinding.SelfIssued{Issuer: "issuer", Audience: api.URL, Key: key},
	}
	if endpoint {
		source.Tokens = pnrbinding.TokenEndpoint{URL: api.URL + "/token", ClientID: "client", Resource: api.URL, Key: key}
	}
	return source
}

func TestEverySourceKeepsTheContract(t *testing.T) {
	type query = pnrbinding.Query
	cases := map[string]struct {
		query query
		want  string
	}{
		"known":                      {query{Prid: "XA:1234567890"}, "195006262546 urn:x:a;urn:x:b"},
		"unknown":                    {query{Prid: "XB:1234567890"}, ""},
		"one accepted process":       {query{Prid: "XA:1234567890", Processes: []string{"urn:x:b", "urn:x:c"}}, "195006262546 urn:x:b"},
		"no accepted process":        {query{Prid: "XA:1234567890", Processes: []string{}}, ""},
		"coordination, accepted":     {query{Prid: "XA:2222222222", Coordination: true}, "197010632391 urn:x:a"},
		"coordination, not accepted": {query{Prid: "XA:2222222222"}, ""},
		"the recorded identifier":    {query{Prid: "XA:ab-3333333", Identifier: "xa/se/AB-3333333"}, "197309069289 urn:x:a"},
		"another identifier":         {query{Prid: "XA:ab-3333333", Identifier: "XA/SE/ab.3333333"}, ""},
	}
	for _, kind := range append([]string{"file", "sqlite", "idm", "idm with a token endpoint"}, testenv.RedisModes...) {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			source := newSource(t, kind)
			for name, c := range cases {
				if name == "another identifier" && strings.HasPrefix(kind, "idm") {
					continue // its records have no identifier
				}
				binding, err := source.Get(t.Context(), c.query)
				if got := strings.TrimSpace(string(binding.Number) + " " + binding.ProcessList()); got != c.want || errors.Is(err, pnrbinding.ErrNone) != (got == "") {
					t.Errorf("%s: got %q, %v", name, got, err)
				}
				if has := testenv.Must(source.Has(t.Context(), c.query)); c.want != "" && !has || name == "unknown" && has {
					t.Errorf("%s: Has gave %v", name, has)
				}
			}
		})
	}
}
