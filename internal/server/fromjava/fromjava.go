// Package fromjava translates the application.yml of DIGG's Java connector, version 2, into
// our configuration, for "connector init --from-java". Call [Translate].
package fromjava

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/textfile"
)

// Translation is a configuration that behaves as the Java connector did.
type Translation struct {
	Config  []byte
	BaseURL string
	// LackingKeys names the pairs under keys/ that Config expects, and LacksPolicy says if it expects prid-policy.yaml.
	LackingKeys []string
	LacksPolicy bool
	// ToDo is what the operator must see to, and Left has the settings that were not carried over.
	ToDo, Left []string
}

// builtIn are the Java connector's own values, which an operator's file stands on top of.
var builtIn = [][2]string{
	{"server.port", "8443"},
	{"server.servlet.context-path", "/idp"},
	{"server.servlet.session.timeout", "60m"},
	{"management.server.port", "8444"},
	{"connector.base-url", "https://${connector.domain}${server.servlet.context-path}"},
	{"connector.eidas.entity-id", "${saml.idp.base-url}/metadata/sp"},
	{"saml.idp.base-url", "${connector.base-url}"},
	{"saml.idp.requires-signed-requests", "true"},
	{"saml.idp.sso-duration-limit", "1h"},
}

const heading = `# Translated from the settings of DIGG's Java connector. docs/operators/configuration.md has every key,
# and docs/operators/from-java.md the differences that are left. It holds passwords: keep it private,
# or move them to the environment. Back up keys/secret.

`

type translator struct {
	properties
	Translation
	out section
	// folder is that of the Java file.
	folder string
}

// Translate reads a file. The baseURL, unless empty, outranks the file's. Placeholders are filled from getenv.
func Translate(path, baseURL string, getenv func(string) string) (Translation, error) {
	data, err := textfile.ReadFile(path, maxFile)
	if err != nil {
		return Translation{}, err
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return Translation{}, err
	}
	translation, err := translate(data, folder, baseURL, getenv)
	if err != nil {
		return Translation{}, fmt.Errorf("%s: %w", path, err)
	}
	return translation, nil
}

func translate(data []byte, folder, baseURL string, getenv func(string) string) (Translation, error) {
	t := translator{
		properties: properties{byName: map[string]*property{}, getenv: getenv},
		out:        newSection(),
		folder:     folder,
	}
	if err := t.read(data); err != nil {
		return Translation{}, err
	}
	if baseURL != "" {
		t.put("connector.base-url", baseURL, true)
	}
	t.BaseURL = strings.TrimRight(t.get("connector.base-url"), "/")
	if strings.Contains(t.BaseURL, "${") {
		return Translation{}, fmt.Errorf("the base URL is %.200s: give --base-url, or set the variable", t.BaseURL)
	}
	if err := config.CheckBaseURL(t.BaseURL); err != nil {
		return Translation{}, err
	}

	t.server()
	t.organization()
	t.national()
	t.memberStates()
	t.keys()
	t.numbers()
	t.storage()
	for _, name := range t.unset {
		t.toDo("${%s} has no value: replace it in the configuration, or set it and translate again", name)
	}
	t.Left = append(t.Left, t.unused()...)

	text := bytes.NewBufferString(heading)
	encoder := yaml.NewEncoder(text)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(t.out.node), encoder.Close())
	t.Config = text.Bytes()
	return t.Translation, err
}

func (t *translator) read(data []byte) error {
	text, err := textfile.DecodeSettings(data)
	if err != nil {
		return err
	}
	profiles, err := t.readYAML(text)
	if err != nil {
		return err
	}
	if !t.has("connector") && !t.has("saml.idp") {
		return errors.New("it has no settings under connector or saml.idp: is it the Java connector's application.yml?")
	}
	for _, profile := range profiles {
		t.Left = append(t.Left, "all that is for the profile "+profile)
	}
	for _, setting := range builtIn {
		if !t.has(setting[0]) {
			t.put(setting[0], setting[1], true)
		}
	}
	return nil
}

func (t *translator) toDo(format string, args ...any) {
	if item := fmt.Sprintf(format, args...); !slices.Contains(t.ToDo, item) {
		t.ToDo = append(t.ToDo, item)
	}
}

// path turns a Spring resource into a URL or an absolute path. One that is relative, or
// on the class path, is taken to be beside the Java file.
func (t *translator) path(name string) string {
	resource := t.get(name)
	if resource == "" || strings.HasPrefix(resource, "http") && strings.Contains(resource, "://") {
		return resource
	}
	path, onClassPath := strings.CutPrefix(resource, "classpath:")
	path = strings.TrimPrefix(strings.TrimPrefix(path, "file://"), "file:")
	if strings.HasPrefix(path, "${") {
		return path
	}
	if onClassPath || !filepath.IsAbs(path) {
		path = filepath.Join(t.folder, path)
	}
	if _, err := os.Stat(path); err != nil {
		t.toDo("%s is not on this machine: copy it there, or change the path", path)
	}
	return path
}

var springDuration = regexp.MustCompile(`^(?:pt)?((?:\d+(?:h|m|s|ms))+)$|^p?(\d{1,4})d$|^(\d+)$`)

// duration reads 30s, PT30S, 1d, or a bare number in the given unit.
func (t *translator) duration(name, bareUnit string) string {
	value := t.get(name)
	parts := springDuration.FindStringSubmatch(strings.ToLower(value))
	switch {
	case value == "":
		return ""
	case parts == nil:
		t.Left = append(t.Left, name+", which is no duration that can be read")
		return ""
	case parts[2] != "":
		days, _ := strconv.Atoi(parts[2])
		return strconv.Itoa(24*days) + "h"
	case parts[3] != "":
		return parts[3] + bareUnit
	}
	return parts[1]
}
