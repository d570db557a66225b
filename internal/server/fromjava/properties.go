package fromjava

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/files/textfile"
)

const (
	maxFile       = 1 << 20
	maxProperties = 10_000
	maxDepth      = 32
	// maxValue bounds a value whose placeholders hold placeholders.
	maxValue = 8 << 10
)

// property is one scalar of a Spring configuration. A list's items have their index as a part of the name.
type property struct {
	name, value string
	used        bool
}

// properties are found as Spring finds them: without regard to case, hyphens and underscores.
type properties struct {
	ordered []*property
	byName  map[string]*property
	getenv  func(string) string
	// unset has the placeholders that nothing gave a value.
	unset []string
}

var nameNoise = strings.NewReplacer("-", "", "_", "", "[", ".", "]", "")

func canonical(name string) string { return nameNoise.Replace(strings.ToLower(name)) }

// put lets a later value replace an earlier one. A built-in one is not listed if it goes unused.
func (p *properties) put(name, value string, builtIn bool) {
	if earlier := p.byName[canonical(name)]; earlier != nil {
		earlier.used = true
	}
	added := &property{name, value, builtIn}
	p.byName[canonical(name)] = added
	p.ordered = append(p.ordered, added)
}

// readYAML takes every document that holds for all profiles, and returns the names of the other profiles.
func (p *properties) readYAML(text string) (profiles []string, _ error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return profiles, nil
		} else if err != nil {
			return nil, textfile.ExplainYAML(text, err)
		}
		own := properties{byName: map[string]*property{}}
		if err := own.flatten("", &document, 0, new(int)); err != nil {
			return nil, err
		}
		if profile := own.byName[canonical("spring.config.activate.on-profile")]; profile != nil {
			profiles = append(profiles, profile.value)
			continue
		}
		for _, read := range own.ordered {
			p.put(read.name, read.value, false)
		}
	}
}

func (p *properties) flatten(name string, node *yaml.Node, depth int, visited *int) (err error) {
	*visited++
	if depth > maxDepth || *visited > maxProperties {
		return errors.New("the file is nested too deeply or has too many keys")
	}
	below := func(part string) string { return strings.TrimPrefix(name+"."+part, ".") }
	switch node.Kind {
	case yaml.AliasNode:
		return p.flatten(name, node.Alias, depth+1, visited)
	case yaml.DocumentNode:
		return p.flatten(name, node.Content[0], depth+1, visited)
	case yaml.SequenceNode:
		for i := 0; i < len(node.Content) && err == nil; i++ {
			err = p.flatten(below(strconv.Itoa(i)), node.Content[i], depth+1, visited)
		}
	case yaml.MappingNode:
		for i := 0; i+1 < len(node.Content) && err == nil; i += 2 {
			child := below(node.Content[i].Value)
			if node.Content[i].Tag == "!!merge" {
				child = name
			}
			err = p.flatten(child, node.Content[i+1], depth+1, visited)
		}
	case yaml.ScalarNode:
		if node.Tag != "!!null" {
			p.put(name, node.Value, false)
		}
	}
	return err
}

// innermost matches ${name} and ${name:default} that hold no other placeholder.
var innermost = regexp.MustCompile(`\$\{([^${}:]+)(:[^${}]*)?\}`)

// get returns a property with its placeholders filled in, or "". One that has no value stays as it is.
func (p *properties) get(name string) string {
	found := p.byName[canonical(name)]
	if found == nil {
		return ""
	}
	found.used = true
	value := found.value
	for range maxDepth {
		before := value
		value = innermost.ReplaceAllStringFunc(value, p.fill)
		if value == before || len(value) > maxValue {
			break
		}
	}
	return strings.TrimSpace(value)
}

func (p *properties) fill(placeholder string) string {
	parts := innermost.FindStringSubmatch(placeholder)
	name, fallback := parts[1], parts[2]
	variable := strings.ToUpper(strings.NewReplacer(".", "_", "-", "").Replace(name))
	if value := cmp.Or(p.getenv(name), p.getenv(variable)); value != "" {
		return value
	}
	if found := p.byName[canonical(name)]; found != nil && len(found.value) <= maxValue/8 {
		found.used = true
		return found.value
	}
	if fallback != "" {
		return fallback[1:]
	}
	if !slices.Contains(p.unset, name) {
		p.unset = append(p.unset, name)
	}
	return placeholder
}

// has reports whether anything is set at or under a name.
func (p *properties) has(name string) bool {
	prefix := canonical(name) + "."
	return slices.ContainsFunc(
		p.ordered, func(one *property) bool { return strings.HasPrefix(canonical(one.name)+".", prefix) },
	)
}

// items returns the names of a list's items.
func (p *properties) items(name string) (names []string) {
	for i := 0; p.has(name + "." + strconv.Itoa(i)); i++ {
		names = append(names, name+"."+strconv.Itoa(i))
	}
	return names
}

// list reads a list of scalars, which Spring also takes as one with commas.
func (p *properties) list(name string) (values []string) {
	for _, item := range p.items(name) {
		values = append(values, p.get(item))
	}
	for value := range strings.SplitSeq(p.get(name), ",") {
		if value != "" {
			values = append(values, strings.TrimSpace(value))
		}
	}
	return values
}

var listIndex = regexp.MustCompile(`\.\d+(\..*)?$`)

// unused names each list once. It gives no values, since some are passwords.
func (p *properties) unused() (names []string) {
	usedLists := map[string]bool{}
	for _, one := range p.ordered {
		if one.used {
			usedLists[listIndex.ReplaceAllString(one.name, "")] = true
		}
	}
	for _, one := range p.ordered {
		name := listIndex.ReplaceAllString(one.name, "")
		if usedLists[name] {
			name = one.name
		}
		if !one.used && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
