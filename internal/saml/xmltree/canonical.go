package xmltree

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"
	"sync"
)

// Canonical selects what [Canonicalize] writes.
type Canonical struct {
	// Inclusive is the InclusiveNamespaces PrefixList, with "" for #default.
	Inclusive []string
	// Omit is a descendant to leave out: an enveloped signature.
	Omit *Element
	// Document adds the processing instructions around a root element.
	Document bool
}

// Canonicalize streams e to out as Exclusive XML Canonicalization 1.0 without comments.
func Canonicalize(out io.Writer, e *Element, options Canonical) error {
	return write(out, e, options, false)
}

// Marshal returns e as a document with every namespace declaration in its
// scope. Parsing the result gives the same canonical form as e has.
func Marshal(e *Element) []byte {
	var out bytes.Buffer
	_ = write(&out, e, Canonical{Document: true}, true) // a Buffer cannot fail
	return out.Bytes()
}

const flushSize = 16 << 10

type writer struct {
	Canonical
	allInclusive bool

	out      io.Writer
	err      error
	buffer   []byte
	rendered []Namespace // declared by the open elements of the output
	sorted   []*Attr
}

var writers = sync.Pool{New: func() any { return new(writer) }}

func write(out io.Writer, e *Element, options Canonical, allInclusive bool) error {
	w := writers.Get().(*writer)
	*w = writer{Canonical: options, allInclusive: allInclusive, out: out, buffer: w.buffer[:0]}
	var around outside
	if options.Document && e.outside != nil {
		around = *e.outside
	}
	for _, instruction := range around.before {
		w.put(instruction, "\n")
	}
	var inScope []Namespace
	if allInclusive || len(options.Inclusive) > 0 {
		inScope = e.Scope()
	}
	w.element(e, inScope)
	for _, instruction := range around.after {
		w.put("\n", instruction)
	}
	w.flush()
	err := w.err
	*w = writer{buffer: w.buffer} // the pool must not keep the tree alive
	writers.Put(w)
	return err
}

// element writes e. The declared bindings are those that may be new since the
// nearest element already written.
func (w *writer) element(e *Element, declared []Namespace) {
	outer := len(w.rendered)
	w.put("<")
	w.name(e.Space, e.Local)
	w.namespaces(e, declared)
	w.attributes(e)
	w.put(">")
	for _, node := range e.Nodes {
		switch {
		case node.Element != nil:
			if node.Element != w.Omit {
				w.element(node.Element, node.Element.Decls)
			}
		case node.Instruction:
			w.put(node.Text)
		default:
			w.escaped(node.Text, &textEscapes)
		}
	}
	w.put("</")
	w.name(e.Space, e.Local)
	w.put(">")
	w.rendered = w.rendered[:outer]
	if len(w.buffer) >= flushSize {
		w.flush()
	}
}

func (w *writer) namespaces(e *Element, declared []Namespace) {
	outer := len(w.rendered)
	w.need(e.Space)
	for i := range e.Attrs {
		if e.Attrs[i].Space.Prefix != "" {
			w.need(e.Attrs[i].Space)
		}
	}
	for _, declaration := range declared {
		if w.allInclusive || slices.Contains(w.Inclusive, declaration.Prefix) {
			w.need(declaration)
		}
	}
	fresh := w.rendered[outer:]
	slices.SortFunc(fresh, func(a, b Namespace) int { return strings.Compare(a.Prefix, b.Prefix) })
	for _, declaration := range fresh {
		w.put(" xmlns")
		if declaration.Prefix != "" {
			w.put(":", declaration.Prefix)
		}
		w.value(declaration.URI)
	}
}

func (w *writer) need(declaration Namespace) {
	if declaration.Prefix != XML.Prefix && boundURI(w.rendered, declaration.Prefix) != declaration.URI {
		w.rendered = append(w.rendered, declaration)
	}
}

func (w *writer) attributes(e *Element) {
	w.sorted = w.sorted[:0]
	for i := range e.Attrs {
		w.sorted = append(w.sorted, &e.Attrs[i])
	}
	slices.SortFunc(w.sorted, func(a, b *Attr) int {
		return cmp.Or(strings.Compare(a.Space.URI, b.Space.URI), strings.Compare(a.Local, b.Local))
	})
	for _, attr := range w.sorted {
		w.put(" ")
		w.name(attr.Space, attr.Local)
		w.value(attr.Value)
	}
}

// Every character that is escaped is below '?'.
type escapes ['?']string

var (
	textEscapes      = escapes{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\r': "&#xD;"}
	attributeEscapes = escapes{'&': "&amp;", '<': "&lt;", '"': "&quot;", '\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;"}
)

// longText is where searching for each escape in turn, with vector instructions, beats one loop.
const longText = 128

func (e *escapes) occurIn(text string) bool {
	for _, c := range []byte("&<>\"\t\n\r") {
		if e[c] != "" && strings.IndexByte(text, c) >= 0 {
			return true
		}
	}
	return false
}

func (w *writer) escaped(text string, table *escapes) {
	start := 0
	if len(text) > longText && !table.occurIn(text) {
		w.put(text)
		return
	}
	for i := range len(text) {
		if c := text[i]; int(c) < len(table) && table[c] != "" {
			w.put(text[start:i], table[c])
			start = i + 1
		}
	}
	w.put(text[start:])
}

func (w *writer) value(text string) {
	w.put(`="`)
	w.escaped(text, &attributeEscapes)
	w.put(`"`)
}

func (w *writer) name(space Namespace, local string) {
	if space.Prefix != "" {
		w.put(space.Prefix, ":")
	}
	w.put(local)
}

func (w *writer) put(pieces ...string) {
	for _, piece := range pieces {
		w.buffer = append(w.buffer, piece...)
	}
}

func (w *writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
}
