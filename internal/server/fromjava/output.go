package fromjava

import (
	"strings"

	"go.yaml.in/yaml/v3"
)

// section is a mapping in the configuration that is being written.
type section struct{ node *yaml.Node }

func newSection() section { return section{&yaml.Node{Kind: yaml.MappingNode}} }

func scalar(text string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: text} }

// child returns the value of a key, which it adds if that is new.
func (s section) child(key string, kind yaml.Kind) *yaml.Node {
	for i := 0; i < len(s.node.Content); i += 2 {
		if s.node.Content[i].Value == key {
			return s.node.Content[i+1]
		}
	}
	name, value := scalar(key), &yaml.Node{Kind: kind}
	if key == "NO" {
		name.Style = yaml.DoubleQuotedStyle // Helm would read it as false
	}
	s.node.Content = append(s.node.Content, name, value)
	return value
}

func (s section) in(keys ...string) section {
	for _, key := range keys {
		s = section{s.child(key, yaml.MappingNode)}
	}
	return s
}

func (s section) at(path string, kind yaml.Kind) *yaml.Node {
	keys := strings.Split(path, ".")
	return s.in(keys[:len(keys)-1]...).child(keys[len(keys)-1], kind)
}

// set leaves an empty value out. The path has dots between its keys.
func (s section) set(path, value string) {
	if value != "" {
		s.at(path, yaml.ScalarNode).Value = value
	}
}

// setText is for a value that must stay text, even if it looks like a number or like null.
func (s section) setText(path, value string) {
	if value != "" {
		s.at(path, yaml.ScalarNode).SetString(value)
	}
}

func (s section) setList(path string, values []string) {
	for _, value := range values {
		list := s.at(path, yaml.SequenceNode)
		list.Content = append(list.Content, scalar(value))
	}
}

func (s section) setSection(path string, value section) { *s.at(path, yaml.MappingNode) = *value.node }

func (s section) add(path string, item section) {
	list := s.at(path, yaml.SequenceNode)
	list.Content = append(list.Content, item.node)
}

func (s section) isEmpty() bool { return len(s.node.Content) == 0 }
