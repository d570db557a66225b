package clients

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/keys/jws"
)

const maxFile = 16 << 20

// ReadFile returns the clients in a file. One that can't be served is among them, with its Problem.
func ReadFile(path string) ([]*Client, error) {
	data, err := textfile.ReadFile(path, maxFile)
	if err != nil {
		return nil, err
	}
	listed, err := parseFile(path, data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return listed, nil
}

func parseFile(path string, data []byte) (listed []*Client, _ error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	data = []byte(strings.TrimRight(text, "\x1a"))
	documents := []json.RawMessage{nil}
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		err = json.Unmarshal(data, &documents)
	} else {
		err = json.Unmarshal(data, &documents[0])
	}
	if syntax, found := errors.AsType[*json.SyntaxError](err); found {
		return nil, fmt.Errorf("line %d: not JSON: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
	} else if err != nil {
		return nil, err
	}
	for i, document := range documents {
		m, err := readMetadata(document)
		err = errors.Join(err, m.checkSpelling())
		if m.ClientID == "" {
			return nil, fmt.Errorf("client %d: %w", i+1, cmp.Or(err, errors.New("client_id is required")))
		}
		listed = append(listed, m.ownClient(path, err))
	}
	return listed, nil
}

// ownClient is for metadata that the operator has written or accepted.
func (m metadata) ownClient(path string, unreadable error) *Client {
	c := m.client(path)
	c.Public = m.Sector == "public"
	if !c.Public && m.Sector != "" && m.Sector != "private" {
		c.Problem = errors.Join(c.Problem, errors.New("sector must be public or private"))
	}
	c.Problem = cmp.Or(unreadable, c.Problem)
	for _, name := range slices.Sorted(maps.Keys(m.members)) {
		if base, _, _ := strings.Cut(name, "#"); !slices.Contains(knownMembers, base) {
			c.Notes = append(c.Notes, fmt.Sprintf("the member %.60q is not known, and counts for nothing", name))
		}
	}
	return c
}

// knownMembers are those that we act on, and standard ones that need no action.
var knownMembers = func() []string {
	names := strings.Fields(`client_name logo_uri client_uri policy_uri tos_uri application_type require_auth_time
		organization_name organization_identifier display_name description client_registration_types software_id
		software_version request_object_encryption_alg request_object_encryption_enc initiate_login_uri`)
	for field := range reflect.TypeFor[metadata]().Fields() {
		if name := field.Tag.Get("json"); name != "" {
			names = append(names, name)
		}
	}
	return names
}()

// checkSpelling refuses a near miss, such as "Scope" or "scopes". To pass over it would lift the limit that it sets.
func (m metadata) checkSpelling() (err error) {
	simplify := func(name string) string {
		return strings.TrimSuffix(strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name)), "s")
	}
	for _, name := range slices.Sorted(maps.Keys(m.members)) {
		base, _, _ := strings.Cut(name, "#")
		at := slices.IndexFunc(knownMembers, func(known string) bool { return simplify(known) == simplify(base) })
		if at >= 0 && knownMembers[at] != base {
			err = errors.Join(err, fmt.Errorf("the member %.60q is written %s", name, knownMembers[at]))
		}
	}
	return err
}

// ReadKeyFile reads a file with a JWKS.
func ReadKeyFile(path string) (jws.KeySet, error) {
	data, err := textfile.ReadFile(path, maxDownload)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	set, err := jws.ParseKeySet([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("%s is no JWKS that can be used: %w", path, err)
	}
	return set, nil
}
