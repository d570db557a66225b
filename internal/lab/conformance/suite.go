package conformance

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/files/textfile"
)

//go:embed scenarios/*.yaml
var builtIn embed.FS

const maxFile = 1 << 20

// Suite is the built-in scenarios with those of a tester.
type Suite struct {
	Requirements []*Requirement
	Scenarios    []*Scenario

	providers      []Provider
	clients        []Client
	attributeNames map[string]string
}

// Load reads the built-in scenarios, and then each of the files and folders of .yaml files.
func Load(paths ...string) (*Suite, error) {
	s := &Suite{attributeNames: map[string]string{}}
	own, _ := builtIn.ReadDir("scenarios")
	for _, file := range own {
		data, _ := builtIn.ReadFile("scenarios/" + file.Name())
		if err := s.add(data); err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name(), err)
		}
	}
	for _, path := range paths {
		files := []string{path}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			files, _ = filepath.Glob(filepath.Join(path, "*.[yY]*[mM][lL]"))
			if files == nil {
				return nil, fmt.Errorf("%s has no .yaml file", path)
			}
		}
		for _, file := range files {
			data, err := textfile.ReadFile(file, maxFile)
			if err != nil {
				return nil, err
			}
			if err := s.add(data); err != nil {
				return nil, fmt.Errorf("%s: %w", file, err)
			}
		}
	}
	return s, nil
}

func (s *Suite) add(data []byte) error {
	text, err := textfile.DecodeSettings(data)
	if err == nil {
		_, err = textfile.ParseYAML(text) // for its explanations
	}
	if err != nil {
		return err
	}
	var file Specification
	decoder := yaml.NewDecoder(strings.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&file); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if file.Title == "" || !nameForm.MatchString(file.Short) {
		return errors.New("it needs a specification, and a short name without spaces")
	}
	maps.Copy(s.attributeNames, file.AttributeNames)
	for _, provider := range file.Providers {
		if !nameForm.MatchString(provider.Name) ||
			slices.ContainsFunc(s.providers, func(p Provider) bool { return p.Name == provider.Name }) {
			return fmt.Errorf("the SP's name %q has spaces, or is taken", provider.Name)
		}
		s.providers = append(s.providers, provider)
	}
	for _, client := range file.Clients {
		if !nameForm.MatchString(client.Name) ||
			slices.ContainsFunc(s.clients, func(c Client) bool { return c.Name == client.Name }) {
			return fmt.Errorf("the client's name %q has spaces, or is taken", client.Name)
		}
		s.clients = append(s.clients, client)
	}
	for _, requirement := range file.Requirements {
		if err := s.addRequirement(file, requirement); err != nil {
			return err
		}
	}
	return nil
}

func (s *Suite) addRequirement(file Specification, r *Requirement) error {
	if r == nil || r.Section == "" || r.Text == "" || r.Level != "MUST" && r.Level != "SHOULD" ||
		(r.Untested == "") == (len(r.Scenarios) == 0) {
		return fmt.Errorf(
			"requirement %d needs a section, a text, the level MUST or SHOULD, and either scenarios or untested",
			slices.Index(file.Requirements, r)+1,
		)
	}
	r.Specification, s.Requirements = file.Title, append(s.Requirements, r)
	for _, scenario := range r.Scenarios {
		if scenario == nil || !nameForm.MatchString(scenario.Name) {
			return fmt.Errorf("a scenario of section %s needs a name without spaces", r.Section)
		}
		scenario.ID, scenario.Requirement = file.Short+"/"+scenario.Name, r
		scenario.Needs = append(slices.Clone(file.Needs), scenario.Needs...)
		if scenario.OpenID != nil && !slices.Contains(scenario.Needs, "openid") {
			scenario.Needs = append(scenario.Needs, "openid")
		}
		err := scenario.validate()
		if slices.ContainsFunc(s.Scenarios, func(other *Scenario) bool { return other.ID == scenario.ID }) {
			err = errors.New("the name is taken")
		}
		for _, feature := range scenario.Needs {
			if !slices.Contains(allFeatures(), feature) {
				err = fmt.Errorf("the feature %q is none of %s", feature, allFeatures())
			}
		}
		if err != nil {
			return fmt.Errorf("%s: %w", scenario.ID, err)
		}
		s.Scenarios = append(s.Scenarios, scenario)
	}
	return nil
}
