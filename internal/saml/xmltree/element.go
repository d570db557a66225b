// Package xmltree reads, builds and writes namespaced XML.
//
// [Parse] is the only XML reader that a peer's bytes ever meet, so a signature
// and the code that acts on it cannot disagree about a document. It is strict
// and bounded, and knows no DTD. [Canonicalize] streams an element in exclusive
// canonical form.
//
// Look-ups accept a nil element, so a path can be followed without a check at
// each step.
package xmltree

import (
	"encoding/base64"
	"fmt"
	"iter"
	"strings"
)

// Namespace binds a prefix to a URI. Look-ups compare the URI only.
type Namespace struct{ Prefix, URI string }

// XML is the namespace of xml:lang, which is bound in every document.
var XML = Namespace{"xml", "http://www.w3.org/XML/1998/namespace"}

// Attr is an attribute other than a namespace declaration.
type Attr struct {
	Space        Namespace
	Local, Value string
}

// Node is a child element, text, or a processing instruction.
type Node struct {
	Element     *Element
	Text        string
	Instruction bool // Text is the whole instruction, in canonical form
}

// Element is an XML element. Comments are not kept: no signature covers them.
type Element struct {
	Space  Namespace
	Local  string
	Attrs  []Attr
	Decls  []Namespace
	Nodes  []Node
	Parent *Element

	outside     *outside
	interrupted bool
}

// outside holds the processing instructions around a root element, which a
// signature over the whole document covers.
type outside struct{ before, after []string }

// Is reports whether e has the given name.
func (e *Element) Is(space Namespace, local string) bool {
	return e != nil && e.Local == local && e.Space.URI == space.URI
}

// Elements yields the child elements.
func (e *Element) Elements() iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		if e == nil {
			return
		}
		for _, node := range e.Nodes {
			if node.Element != nil && !yield(node.Element) {
				return
			}
		}
	}
}

// Walk calls visit for e and each descendant in document order, until it returns false.
func (e *Element) Walk(visit func(*Element) bool) bool {
	if !visit(e) {
		return false
	}
	for _, node := range e.Nodes {
		if node.Element != nil && !node.Element.Walk(visit) {
			return false
		}
	}
	return true
}

// Children returns the child elements with the given name.
func (e *Element) Children(space Namespace, local string) []*Element {
	var found []*Element
	for child := range e.Elements() {
		if child.Is(space, local) {
			found = append(found, child)
		}
	}
	return found
}

// Child returns the first child element with the given name, or nil.
func (e *Element) Child(space Namespace, local string) *Element {
	for child := range e.Elements() {
		if child.Is(space, local) {
			return child
		}
	}
	return nil
}

// Root returns the top of e's tree.
func (e *Element) Root() *Element {
	for e.Parent != nil {
		e = e.Parent
	}
	return e
}

// LookupAttr returns an attribute exactly as it was parsed.
func (e *Element) LookupAttr(space Namespace, local string) (string, bool) {
	if e == nil {
		return "", false
	}
	for i := range e.Attrs {
		if attr := &e.Attrs[i]; attr.Local == local && attr.Space.URI == space.URI {
			return attr.Value, true
		}
	}
	return "", false
}

// Attr returns the trimmed value of an attribute in no namespace, or "".
func (e *Element) Attr(local string) string {
	value, _ := e.LookupAttr(Namespace{}, local)
	return Trim(value)
}

// Text returns all of e's own text, trimmed. A comment, an instruction or a
// child element in the middle never cuts it short.
func (e *Element) Text() string {
	if e == nil {
		return ""
	}
	if len(e.Nodes) == 1 && !e.Nodes[0].Instruction {
		return Trim(e.Nodes[0].Text)
	}
	var text strings.Builder
	for _, node := range e.Nodes {
		if !node.Instruction {
			text.WriteString(node.Text)
		}
	}
	return Trim(text.String())
}

// Interrupted reports whether a comment or an instruction stands in the middle
// of e's text, where other XML readers would stop reading it.
func (e *Element) Interrupted() bool { return e.interrupted }

// HasElements reports whether e has a child element.
func (e *Element) HasElements() bool {
	for range e.Elements() {
		return true
	}
	return false
}

// Base64 decodes e's text.
func (e *Element) Base64() ([]byte, error) { return DecodeBase64(e.Text()) }

// DecodeBase64 decodes standard base64 that may hold whitespace anywhere.
func DecodeBase64(text string) ([]byte, error) {
	if strings.IndexByte(text, ' ') >= 0 || strings.IndexByte(text, '\t') >= 0 {
		text = strings.Join(strings.Fields(text), "")
	}
	data, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		return nil, fmt.Errorf("not base64: %w", err)
	}
	return data, nil
}

// Trim removes XML whitespace from both ends of text.
func Trim(text string) string {
	for text != "" && isSpace(text[0]) {
		text = text[1:]
	}
	for text != "" && isSpace(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// Scope returns the bindings that are in force at e, innermost first.
func (e *Element) Scope() []Namespace {
	var declarations []Namespace
	seen := map[string]bool{}
	for ; e != nil; e = e.Parent {
		for _, declaration := range append([]Namespace{e.Space}, e.Decls...) {
			if !seen[declaration.Prefix] {
				seen[declaration.Prefix] = true
				declarations = append(declarations, declaration)
			}
		}
	}
	return declarations
}
