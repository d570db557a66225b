package prid

import (
	"errors"
	"fmt"
	"strings"

	"github.com/magiconair/properties"
	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/files/textfile"
)

// readProperties parses one entry at a time: given the whole file, the library
// forgets line numbers and lets a repeated key overwrite the first.
func readProperties(text string) ([]setting, error) {
	loader := properties.Loader{Encoding: properties.UTF8, DisableExpansion: true}
	var settings []setting
	lines := strings.Split(text, "\n")
	for i := 0; i < len(lines); i++ {
		first := i
		if line := strings.TrimSpace(lines[i]); line == "" || line[0] == '#' || line[0] == '!' {
			continue
		}
		for strings.HasSuffix(lines[i], `\`) && i+1 < len(lines) {
			i++
		}
		entry, err := loader.LoadBytes([]byte(strings.Join(lines[first:i+1], "\n") + "\n"))
		if err != nil {
			return nil, fmt.Errorf("line %d is not a property", first+1)
		}
		for _, key := range entry.Keys() {
			settings = append(settings, setting{key, entry.GetString(key, ""), first + 1})
		}
	}
	return settings, nil
}

// readYAML works on nodes, where the key NO is still the text NO.
func readYAML(text string) ([]setting, error) {
	root, err := textfile.ParseYAML(text)
	if err != nil || root == nil {
		return nil, err
	}
	var tree yamlTree
	err = tree.flatten(root, "", root.Line, 0)
	return tree.settings, err
}

type yamlTree struct {
	settings []setting
	visited  int
}

// Aliases can make a small file both deep and wide.
const (
	maxYAMLDepth = 8
	maxYAMLNodes = 10_000
)

func (t *yamlTree) flatten(node *yaml.Node, key string, line, depth int) error {
	t.visited++
	if t.visited > maxYAMLNodes || depth > maxYAMLDepth {
		return errors.New("the policy is nested too deeply or has too many keys")
	}
	switch {
	case node.Kind == yaml.AliasNode:
		return t.flatten(node.Alias, key, line, depth+1)
	case node.Kind == yaml.SequenceNode:
		return fmt.Errorf("line %d: a list is not expected here", line)
	case len(node.Content) == 0:
		t.settings = append(t.settings, setting{key, node.Value, line})
	}
	for i := 0; i+1 < len(node.Content); i += 2 {
		name, inner := node.Content[i], key
		if name.Tag != "!!merge" {
			inner = strings.TrimPrefix(key+"."+name.Value, ".")
		}
		if err := t.flatten(node.Content[i+1], inner, name.Line, depth+1); err != nil {
			return err
		}
	}
	return nil
}
