package xmltree

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const xmlnsURI = "http://www.w3.org/2000/xmlns/"

// startTag reads e's name and attributes, and brings its declarations into force.
func (p *parser) startTag(e *Element) (name string, empty bool, err error) {
	name, err = p.qualifiedName()
	if err != nil {
		return "", false, err
	}
	outer := len(p.declarations)
	p.attrs = p.attrs[:0]
	for count := 0; ; count++ {
		spaced := p.skipSpace()
		empty = p.skip("/>")
		if empty || p.skip(">") {
			break
		}
		if !spaced {
			return "", false, fmt.Errorf("the tag <%s> is malformed", name)
		}
		if count == p.limits.Attributes {
			return "", false, fmt.Errorf("<%s> is %w of %d attributes", name, ErrLimit, p.limits.Attributes)
		}
		if err := p.attribute(outer); err != nil {
			return "", false, err
		}
	}
	if len(p.declarations) > outer {
		e.Decls = slices.Clone(p.declarations[outer:])
	}
	if len(p.attrs) > 0 {
		e.Attrs = slices.Clone(p.attrs)
	}
	e.Space.Prefix, e.Local = splitName(name)
	return name, empty, p.resolveNames(e)
}

func (p *parser) resolveNames(e *Element) error {
	if err := p.resolve(&e.Space); err != nil {
		return err
	}
	for i := range e.Attrs {
		attr := &e.Attrs[i]
		if attr.Space.Prefix != "" {
			if err := p.resolve(&attr.Space); err != nil {
				return err
			}
		}
		for _, earlier := range e.Attrs[:i] {
			if earlier.Local == attr.Local && earlier.Space.URI == attr.Space.URI {
				return fmt.Errorf("<%s> has the attribute %s twice", e.Local, attr.Local)
			}
		}
	}
	return nil
}

func (p *parser) resolve(space *Namespace) error {
	if space.Prefix == XML.Prefix {
		*space = XML
		return nil
	}
	space.URI = boundURI(p.declarations, space.Prefix)
	if space.URI == "" && space.Prefix != "" {
		return fmt.Errorf("the prefix %s is not declared", space.Prefix)
	}
	return nil
}

// boundURI looks prefix up in a stack of bindings.
func boundURI(declarations []Namespace, prefix string) string {
	for i := len(declarations) - 1; i >= 0; i-- {
		if declarations[i].Prefix == prefix {
			return declarations[i].URI
		}
	}
	return ""
}

func declares(declarations []Namespace, prefix string) bool {
	return slices.ContainsFunc(declarations, func(declaration Namespace) bool { return declaration.Prefix == prefix })
}

var attributeSpace = strings.NewReplacer("\n", " ", "\t", " ")

func (p *parser) attribute(outerBindings int) error {
	name, err := p.qualifiedName()
	if err != nil {
		return err
	}
	p.skipSpace()
	assigned := p.skip("=")
	p.skipSpace()
	if !assigned || p.rest == "" || p.rest[0] != '"' && p.rest[0] != '\'' {
		return fmt.Errorf("the attribute %s has no quoted value", name)
	}
	quote := p.rest[:1]
	p.rest = p.rest[1:]
	value, err := p.until(quote, "an attribute value")
	if err != nil {
		return err
	}
	if strings.IndexByte(value, '<') >= 0 {
		return fmt.Errorf("the attribute %s holds a <", name)
	}
	p.memory += attrSize
	value, err = p.expand(attributeSpace.Replace(value))
	if err != nil {
		return err
	}
	prefix, local := splitName(name)
	switch {
	case name == "xmlns":
		return p.bind(Namespace{"", value}, outerBindings)
	case prefix == "xmlns":
		return p.bind(Namespace{local, value}, outerBindings)
	default:
		p.attrs = append(p.attrs, Attr{Namespace{Prefix: prefix}, local, value})
		return nil
	}
}

// bind follows Namespaces in XML 1.0, section 3. Readers differ on the reserved
// names, so each misuse of them is refused.
func (p *parser) bind(space Namespace, outerBindings int) error {
	switch {
	case (space.Prefix == XML.Prefix) != (space.URI == XML.URI), space.Prefix == "xmlns", space.URI == xmlnsURI:
		return errors.New("a reserved prefix or namespace is bound anew")
	case space.Prefix != "" && space.URI == "":
		return fmt.Errorf("the prefix %s is bound to nothing", space.Prefix)
	case declares(p.declarations[outerBindings:], space.Prefix):
		return fmt.Errorf("the prefix %q is declared twice on one element", space.Prefix)
	case len(p.declarations) >= maxBindings:
		return fmt.Errorf("the namespace declarations are %w of %d", ErrLimit, maxBindings)
	case len(space.URI) > maxNameLength:
		// Canonical form repeats a URI wherever it is used.
		return fmt.Errorf("a namespace name is %w of %d bytes", ErrLimit, maxNameLength)
	}
	p.declarations = append(p.declarations, space)
	return nil
}

func (p *parser) qualifiedName() (string, error) {
	length := nameLength(p.rest)
	if length > 0 && strings.HasPrefix(p.rest[length:], ":") {
		if local := nameLength(p.rest[length+1:]); local > 0 {
			length += 1 + local
		}
	}
	if length == 0 {
		return "", errors.New("a name was expected")
	}
	if length > maxNameLength {
		return "", fmt.Errorf("a name is %w of %d bytes", ErrLimit, maxNameLength)
	}
	name := p.rest[:length]
	p.rest = p.rest[length:]
	return name, p.countNode()
}

func splitName(name string) (prefix, local string) {
	if colon := strings.IndexByte(name, ':'); colon >= 0 {
		return name[:colon], name[colon+1:]
	}
	return "", name
}

// text reads character data up to the next "<".
func (p *parser) text(in *Element) (string, error) {
	end := strings.IndexByte(p.rest, '<')
	if end < 0 {
		return "", fmt.Errorf("the document ends inside <%s>", in.Local)
	}
	if strings.Contains(p.rest[:end], "]]>") {
		return "", errors.New("]]> in text")
	}
	text, err := p.expand(p.rest[:end])
	if err == nil {
		p.rest = p.rest[end:]
	}
	return text, err
}

func (p *parser) comment() error {
	if _, err := p.until("--", "a comment"); err != nil {
		return err
	}
	if !p.skip(">") {
		return errors.New("-- in a comment")
	}
	return p.countNode()
}

// instruction reads from just after "<?", and returns the canonical form.
func (p *parser) instruction() (string, error) {
	target, err := p.qualifiedName()
	if err != nil {
		return "", err
	}
	spaced := p.skipSpace()
	data, err := p.until("?>", "a processing instruction")
	switch {
	case err != nil:
		return "", err
	case strings.EqualFold(target, "xml"):
		return "", errors.New("an XML declaration that is not first in the document")
	case data != "" && !spaced, !IsName(target):
		return "", errors.New("a malformed processing instruction")
	case data == "":
		return "<?" + target + "?>", nil
	}
	return "<?" + target + " " + data + "?>", nil
}

func (p *parser) countNode() error {
	p.nodes++
	if p.nodes > p.limits.Nodes {
		return fmt.Errorf("the document is %w of %d elements and attributes", ErrLimit, p.limits.Nodes)
	}
	if p.limits.Memory > 0 && p.memory > p.limits.Memory {
		return fmt.Errorf("the document's tree is %w of %d MiB", ErrLimit, p.limits.Memory>>20)
	}
	return nil
}

func (p *parser) until(end, what string) (string, error) {
	text, rest, found := strings.Cut(p.rest, end)
	if !found {
		return "", fmt.Errorf("the document ends inside %s", what)
	}
	p.rest = rest
	return text, nil
}

func (p *parser) skip(literal string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, literal)
	return found
}

func (p *parser) skipSpace() (found bool) {
	for p.rest != "" && isSpace(p.rest[0]) {
		p.rest, found = p.rest[1:], true
	}
	return found
}
