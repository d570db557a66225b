package conformance

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/lab/mock"
)

// Members change a JSON object, or the parameters of a request. A nil one is removed.
type Members struct{ node *yaml.Node }

// UnmarshalYAML implements [yaml.Unmarshaler].
func (m *Members) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.MappingNode {
		return fmt.Errorf("line %d: names with their values are expected here", node.Line)
	}
	m.node = node
	return nil
}

func (m Members) isGiven() bool { return m.node != nil }

// object returns the members as JSON, with their variables filled in.
func (m Members) object(v variables) mock.Object {
	object := mock.Object{}
	if m.node != nil {
		for pair := range slices.Chunk(m.node.Content, 2) {
			object[v.expand(pair[0].Value)] = toJSON(pair[1], v)
		}
	}
	return object
}

var epoch = regexp.MustCompile(`^\$epoch([+-]\d+[smh])?$`)

func toJSON(node *yaml.Node, v variables) json.RawMessage {
	switch {
	case node.Kind == yaml.AliasNode:
		return toJSON(node.Alias, v)
	case node.Kind == yaml.MappingNode:
		return mock.JSON(Members{node}.object(v))
	case node.Kind == yaml.SequenceNode:
		items := []json.RawMessage{}
		for _, item := range node.Content {
			items = append(items, toJSON(item, v))
		}
		return mock.JSON(items)
	case node.Tag == "!!null":
		return json.RawMessage("null")
	case node.Tag != "!!str" && json.Valid([]byte(node.Value)):
		return json.RawMessage(node.Value)
	}
	if parts := epoch.FindStringSubmatch(node.Value); parts != nil {
		offset, _ := time.ParseDuration(parts[1])
		return mock.JSON(time.Now().Add(offset).Unix())
	}
	if text, isEncoded := strings.CutPrefix(node.Value, "base64:"); isEncoded {
		return mock.JSON([]byte(text))
	}
	return mock.JSON(v.expand(node.Value))
}

// membersAt follows names that are parted by spaces. An array gives each of its items.
func membersAt(object mock.Object, path string) (values []string) {
	name, rest, goesOn := strings.Cut(path, " ")
	value, found := object[name]
	var inner mock.Object
	var items []json.RawMessage
	switch {
	case !found:
		return nil
	case goesOn:
		_ = json.Unmarshal(value, &inner) // what is no object has no members
		return membersAt(inner, rest)
	case json.Unmarshal(value, &items) != nil || items == nil:
		items = []json.RawMessage{value}
	}
	for _, item := range items {
		values = append(values, mock.Object{"": item}.Text(""))
	}
	return values
}

// judgeJSON is [Checks.judge] for a JSON object.
func (c Checks) judgeJSON(name string, object mock.Object, v variables) []Mismatch {
	return c.judgeBy(
		name, object != nil, v, func(path string) ([]string, error) { return membersAt(object, path), nil },
	)
}
