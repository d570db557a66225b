package config

import (
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/eidas"
)

// Aliases can make a small file both deep and wide.
const (
	maxDepth = 16
	maxNodes = 100_000
)

type reader struct {
	file     string
	origins  map[string]string // where each setting was given, by its path
	problems []error
	nodes    int
}

// report names the place where the setting, or else its section, was given.
func (r *reader) report(path, format string, args ...any) {
	origin := r.file
	for known := path; known != ""; known = known[:max(0, strings.LastIndexByte(known, '.'))] {
		if given, found := r.origins[known]; found {
			origin = given
			break
		}
	}
	if path != "" {
		origin += ": " + path
	}
	r.problems = append(r.problems, fmt.Errorf("%s: %s", origin, fmt.Sprintf(format, args...)))
}

func (r *reader) givenAt(path string, node *yaml.Node) {
	r.origins[path] = fmt.Sprintf("%s: line %d", r.file, node.Line)
}

func (r *reader) set(s setting, text string) {
	if err := s.set(text, filepath.Dir(r.file)); err != nil {
		r.report(s.path, "%v", err)
	}
}

func (r *reader) readNode(s setting, node *yaml.Node, depth int) {
	r.nodes++
	if r.nodes > maxNodes {
		return
	} else if r.nodes == maxNodes || depth > maxDepth {
		r.nodes = maxNodes
		r.report(s.path, "the file is nested too deeply or has too many keys")
		return
	}
	kind := s.value.Kind()
	switch {
	case node.Kind == yaml.AliasNode:
		r.readNode(s, node.Alias, depth+1)
	case node.Tag == "!!null":
	case kind == reflect.Slice:
		items := node.Content
		if node.Kind != yaml.SequenceNode {
			items = []*yaml.Node{node} // a list of one, without its dash
		}
		s.value.SetLen(0)
		for i, item := range items {
			r.givenAt(s.item(i).path, item)
			r.readNode(s.item(i), item, depth+1)
		}
	case node.Kind == yaml.ScalarNode:
		r.set(s, node.Value)
	case node.Kind == yaml.MappingNode && (s.isSection() || kind == reflect.Map):
		r.readMapping(s, node, depth)
	case s.isSection() || kind == reflect.Map:
		r.report(s.path, "keys are expected here, not a list")
	default:
		r.report(s.path, "a single value is expected here")
	}
}

func (r *reader) readMapping(s setting, node *yaml.Node, depth int) {
	// What is merged in comes first, so that the mapping's own keys win.
	for pair := range slices.Chunk(node.Content, 2) {
		if pair[0].Tag == "!!merge" {
			r.readNode(s, pair[1], depth+1)
		}
	}
	seen := map[string]bool{}
	for pair := range slices.Chunk(node.Content, 2) {
		key, value := pair[0].Value, pair[1]
		if pair[0].Tag == "!!merge" {
			continue
		}
		if s.isByCountry() {
			key = strings.ToUpper(key)
		}
		path := s.inner(key, s.value).path
		r.givenAt(path, pair[0])
		if seen[key] {
			r.report(path, "the key is given twice")
		}
		seen[key] = true
		r.readEntry(s, key, path, func(entry setting) { r.readNode(entry, value, depth+1) })
	}
}

func (r *reader) readEntry(s setting, key, path string, read func(setting)) {
	if s.isByCountry() {
		country, err := eidas.ParseCountry(key)
		key = string(country)
		if err != nil {
			r.report(path, "%v", err)
			return
		}
	}
	if s.value.Kind() == reflect.Map {
		s.changeEntry(key, read)
		return
	}
	var known []string
	for _, field := range s.fields() {
		if field.key() == key {
			read(field)
			return
		}
		known = append(known, field.key())
	}
	r.report(path, "unknown key; the keys here are %s", strings.Join(known, ", "))
}

const variablePrefix = "CONNECTOR_"

// variables returns ours. Other names with the prefix are ignored, since
// Kubernetes sets CONNECTOR_PORT and more for a Service called connector.
func variables(environment []string) map[string]string {
	ours := map[string]string{}
	for _, entry := range environment {
		if name, value, _ := strings.Cut(entry, "="); strings.HasPrefix(name, variablePrefix) {
			ours[name] = value
		}
	}
	return ours
}

var notInVariable = regexp.MustCompile(`[^A-Za-z0-9]+`)

func variableFor(path string) string {
	return variablePrefix + strings.ToUpper(notInVariable.ReplaceAllString(path, "_"))
}

func (r *reader) readEnvironment(s setting, variables map[string]string) {
	name := variableFor(s.path)
	text, given := variables[name]
	// The next part of each variable's name: a list's index, or a country.
	parts := map[string]bool{}
	for other := range variables {
		if rest, inside := strings.CutPrefix(other, name+"_"); inside {
			part, _, _ := strings.Cut(rest, "_")
			parts[part] = true
		}
	}
	kind := s.value.Kind()
	switch {
	case s.isSection():
		for _, field := range s.fields() {
			r.readEnvironment(field, variables)
		}
	case s.isByCountry():
		for _, part := range slices.Sorted(maps.Keys(parts)) {
			if country, err := eidas.ParseCountry(part); err == nil {
				s.changeEntry(string(country), func(entry setting) { r.readEnvironment(entry, variables) })
			}
		}
	case kind == reflect.Map:
		// A variable's name can't spell an entityID, so it only reaches those that the file has.
		for _, key := range s.value.MapKeys() {
			s.changeEntry(key.String(), func(entry setting) { r.readEnvironment(entry, variables) })
		}
	case kind == reflect.Slice:
		if given {
			s.value.SetLen(0)
			for i, item := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' }) {
				r.origins[s.item(i).path] = name
				r.set(s.item(i), item)
			}
		}
		for i := 0; i < s.value.Len() || parts[strconv.Itoa(i)]; i++ {
			r.readEnvironment(s.item(i), variables)
		}
	case given:
		r.origins[s.path] = name
		r.set(s, text)
	}
}
