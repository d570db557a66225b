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
	"example.org/eidas-connector/internal/lab/mock"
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
		if err := s.add(file.Name(), data); err != nil {
			return nil, err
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
			if err := s.add(file, data); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

func decode(data []byte) (file Specification, root *yaml.Node, _ error) {
	text, err := textfile.DecodeSettings(data)
	if err == nil {
		root, err = textfile.ParseYAML(text) // for its explanations, and its lines
	}
	if err != nil {
		return file, nil, err
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&file); err != nil && !errors.Is(err, io.EOF) {
		return file, nil, err
	}
	if file.Title == "" || !nameForm.MatchString(file.Short) {
		return file, nil, errors.New("it needs a specification, and a short name without spaces")
	}
	return file, root, nil
}

func (s *Suite) add(name string, data []byte) error {
	file, root, err := decode(data)
	if err != nil {
		return fmt.Errorf("a mistake in %s: %w", name, err)
	}
	whole := place{name, root}
	maps.Copy(s.attributeNames, file.AttributeNames)
	for _, provider := range file.Providers {
		if !nameForm.MatchString(provider.Name) ||
			slices.ContainsFunc(s.providers, func(p Provider) bool { return p.Name == provider.Name }) {
			return whole.locate(mistakeIn(provider.Name, "the SP's name %q has spaces, or is taken", provider.Name))
		}
		s.providers = append(s.providers, provider)
	}
	for _, client := range file.Clients {
		if !nameForm.MatchString(client.Name) ||
			slices.ContainsFunc(s.clients, func(c Client) bool { return c.Name == client.Name }) {
			return whole.locate(mistakeIn(client.Name, "the client's name %q has spaces, or is taken", client.Name))
		}
		s.clients = append(s.clients, client)
	}
	for i, requirement := range file.Requirements {
		if err := s.addRequirement(file, requirement, whole.within("requirements", i)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Suite) addRequirement(file Specification, r *Requirement, at place) error {
	switch {
	case r == nil || r.Section == "":
		return at.locate(errors.New("the requirement needs a section"))
	case r.Text == "":
		return at.locate(errors.New("the requirement needs a text"))
	case r.Level != "MUST" && r.Level != "SHOULD":
		return at.locate(errors.New("the requirement needs the level MUST or SHOULD"))
	case (r.Untested == "") == (len(r.Scenarios) == 0):
		return at.locate(errors.New("the requirement needs either scenarios or untested"))
	}
	r.Specification, s.Requirements = file.Title, append(s.Requirements, r)
	for i, scenario := range r.Scenarios {
		own := at.within("scenarios", i)
		if scenario == nil || !nameForm.MatchString(scenario.Name) {
			return own.locate(errors.New("the scenario needs a name without spaces"))
		}
		scenario.ID, scenario.Requirement, scenario.place = file.Short+"/"+scenario.Name, r, own
		scenario.Needs = slices.Concat(file.Needs, scenario.Needs, scenario.impliedNeeds())
		if err := s.validateScenario(scenario); err != nil {
			return own.locate(err)
		}
		s.Scenarios = append(s.Scenarios, scenario)
	}
	return nil
}

func (s *Suite) validateScenario(scenario *Scenario) error {
	if slices.ContainsFunc(s.Scenarios, func(other *Scenario) bool { return other.ID == scenario.ID }) {
		return fmt.Errorf("the name %s is taken", scenario.ID)
	}
	for _, feature := range scenario.Needs {
		if !slices.Contains(allFeatures(), feature) {
			return mistakeIn(feature, "the feature %q is none of %s", feature, allFeatures())
		}
	}
	return s.validate(&scenario.Login)
}

func (l *Login) impliedNeeds() (features []string) {
	if l.OpenID != nil {
		features = append(features, "openid")
	}
	if l.Wallet == nil {
		return features
	}
	needsStatus := func(fault mock.WalletFault) bool { return fault.Name == l.Wallet.Fault && fault.NeedsStatus }
	if slices.ContainsFunc(mock.WalletFaults, needsStatus) {
		features = append(features, "status-lists")
	}
	return append(features, "wallet")
}
