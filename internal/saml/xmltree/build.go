package xmltree

import (
	"encoding/base64"
	"slices"
	"strings"
	"unicode/utf8"
)

// New returns an empty element.
func New(space Namespace, local string) *Element {
	return &Element{Space: space, Local: local}
}

// Add appends a new child element and returns the child.
func (e *Element) Add(space Namespace, local string) *Element {
	child := New(space, local)
	e.Append(child)
	return child
}

// Append makes child the last child of e, and returns e.
func (e *Element) Append(child *Element) *Element {
	return e.InsertAt(len(e.Nodes), child)
}

// InsertAt makes child the node of e at index, and returns e.
func (e *Element) InsertAt(index int, child *Element) *Element {
	child.Parent = e
	e.Nodes = slices.Insert(e.Nodes, index, Node{Element: child})
	return e
}

// Index returns the position of child among e's nodes, or -1.
func (e *Element) Index(child *Element) int {
	if child == nil {
		return -1
	}
	return slices.IndexFunc(e.Nodes, func(node Node) bool { return node.Element == child })
}

// Remove takes child out of e. The child keeps the namespaces that it inherited.
func (e *Element) Remove(child *Element) {
	if index := e.Index(child); index >= 0 {
		e.Nodes = slices.Delete(e.Nodes, index, index+1)
	}
}

// Detach returns e with the namespaces that it inherits declared on it, ready to go into another tree.
func (e *Element) Detach() *Element {
	e.Decls = e.Scope()
	return e
}

// Declare binds prefixes on e, and returns e. Names are declared where they are
// used anyway; this is for prefixes inside values, and to avoid repetition.
func (e *Element) Declare(spaces ...Namespace) *Element {
	e.Decls = append(e.Decls, spaces...)
	return e
}

// Set sets an attribute in no namespace, and returns e.
func (e *Element) Set(local, value string) *Element {
	return e.SetQualified(Namespace{}, local, value)
}

// SetQualified sets an attribute, and returns e.
func (e *Element) SetQualified(space Namespace, local, value string) *Element {
	e.Unset(space, local)
	e.Attrs = append(e.Attrs, Attr{space, local, representable(value)})
	return e
}

// Unset removes an attribute.
func (e *Element) Unset(space Namespace, local string) {
	e.Attrs = slices.DeleteFunc(e.Attrs, func(attr Attr) bool {
		return attr.Local == local && attr.Space.URI == space.URI
	})
}

// SetText replaces e's content with text, and returns e.
func (e *Element) SetText(text string) *Element {
	e.Nodes = []Node{{Text: representable(text)}}
	return e
}

// SetBase64 replaces e's content with data in base64, and returns e.
func (e *Element) SetBase64(data []byte) *Element {
	e.Nodes = []Node{{Text: EncodeBase64(data)}}
	return e
}

// EncodeBase64 makes one copy, where the standard library makes two.
func EncodeBase64(data []byte) string {
	var text strings.Builder
	var room [1024]byte
	text.Grow(base64.StdEncoding.EncodedLen(len(data)))
	for chunk := range slices.Chunk(data, len(room)/4*3) {
		text.Write(base64.StdEncoding.AppendEncode(room[:0], chunk))
	}
	return text.String()
}

// representable replaces what XML cannot hold, so that output is always well formed.
func representable(text string) string {
	if firstIllegal(text) < 0 {
		return text
	}
	return strings.Map(func(r rune) rune {
		if isChar(r) {
			return r
		}
		return utf8.RuneError
	}, text)
}
