package xmltree

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Limits bounds what one document may cost.
type Limits struct {
	Bytes      int
	Depth      int
	Nodes      int // elements, attributes, comments and instructions together
	Attributes int // on one element, declarations included
	// Memory, unless zero, bounds the bytes that the tree takes beside its source. Dense
	// tags take forty times their size, and real metadata three times.
	Memory int
}

const (
	maxBindings   = 256 // namespace declarations in force at one element
	maxNameLength = 256
)

// ErrLimit is wrapped by the error for a document that exceeds a limit.
var ErrLimit = errors.New("over the limit")

// SyntaxError is a fault at a line of a document.
type SyntaxError struct {
	Line  int
	Cause error // may name markup
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("XML line %d: %v", e.Line, e.Cause) }
func (e *SyntaxError) Unwrap() error { return e.Cause }

type parser struct {
	source string
	rest   string
	limits Limits
	nodes  int
	memory int

	declarations []Namespace
	// Stacks of what the open elements hold so far. Each element gets one copy
	// of the exact size when it closes.
	attrs    []Attr
	children []Node
}

// Parse reads a UTF-8 document and returns its root. The tree shares memory
// with source, so a value that outlives the tree should be cloned. An error
// gives the line and may name markup, but never quotes content.
func Parse(source string, limits Limits) (*Element, error) {
	return ParseInside(nil, source, limits)
}

// ParseInside reads one element that may use the prefixes bound at context, as
// decrypted content does. The result is a tree of its own.
func ParseInside(context *Element, source string, limits Limits) (*Element, error) {
	if len(source) > limits.Bytes {
		return nil, fmt.Errorf("XML of %d bytes is %w of %d", len(source), ErrLimit, limits.Bytes)
	}
	source = strings.TrimPrefix(source, "\uFEFF")
	if strings.IndexByte(source, '\r') >= 0 {
		source = lineEnds.Replace(source)
	}
	inherited := context.Scope()
	p := parser{source: source, rest: source, limits: limits, declarations: slices.Clip(inherited)}
	root, err := p.document()
	if err != nil {
		line := 1 + strings.Count(p.source[:len(p.source)-len(p.rest)], "\n")
		return nil, &SyntaxError{line, err}
	}
	for _, declaration := range inherited {
		if !declares(root.Decls, declaration.Prefix) {
			root.Decls = append(root.Decls, declaration)
		}
	}
	return root, nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (p *parser) document() (*Element, error) {
	if at := firstIllegal(p.rest); at >= 0 {
		p.rest = p.rest[at:]
		return nil, errors.New("a control character, or a byte that is not UTF-8")
	}
	p.skipSpace()
	if len(p.rest) > 5 && p.rest[:5] == "<?xml" && isSpace(p.rest[5]) {
		if _, err := p.until("?>", "the XML declaration"); err != nil {
			return nil, err
		}
	}
	before, err := p.miscellany()
	if err != nil {
		return nil, err
	}
	if !p.skip("<") {
		return nil, errors.New("no root element")
	}
	root, err := p.element(nil, 1)
	if err != nil {
		return nil, err
	}
	after, err := p.miscellany()
	if err != nil {
		return nil, err
	}
	if p.rest != "" {
		return nil, errors.New("content after the root element")
	}
	if before != nil || after != nil {
		root.outside = &outside{before, after}
	}
	return root, nil
}

// miscellany reads what may stand around the root, and returns the instructions.
func (p *parser) miscellany() (instructions []string, err error) {
	for err == nil {
		p.skipSpace()
		switch {
		case p.skip("<!--"):
			err = p.comment()
		case p.skip("<?"):
			var instruction string
			instruction, err = p.instruction()
			instructions = append(instructions, instruction)
		case strings.HasPrefix(p.rest, "<!"):
			err = errors.New("a DTD (DOCTYPE) is never accepted")
		default:
			return instructions, nil
		}
	}
	return nil, err
}

// element reads from just after "<" to the end of the element.
func (p *parser) element(parent *Element, depth int) (*Element, error) {
	if depth > p.limits.Depth {
		return nil, fmt.Errorf("nesting is %w of %d levels", ErrLimit, p.limits.Depth)
	}
	p.memory += elementSize
	e := &Element{Parent: parent}
	outer := len(p.declarations)
	name, empty, err := p.startTag(e)
	if err != nil {
		return nil, err
	}
	if !empty {
		if err := p.content(e, depth); err != nil {
			return nil, err
		}
		matched := p.skip(name)
		p.skipSpace()
		if !matched || !p.skip(">") {
			return nil, fmt.Errorf("<%s> is closed by another tag", name)
		}
	}
	p.declarations = p.declarations[:outer]
	return e, nil
}

// content reads e's nodes, up to and including the "</" of its end tag.
func (p *parser) content(e *Element, depth int) error {
	first := len(p.children)
	var run textRun
	flush := func() {
		if text := run.take(); text != "" {
			p.push(Node{Text: text})
		}
	}
	for {
		text, err := p.text(e)
		if err != nil {
			return err
		}
		run.add(text)
		switch {
		case p.skip("</"):
			flush()
			e.Nodes, e.interrupted = slices.Clone(p.children[first:]), run.interrupted
			p.children = p.children[:first]
			return nil
		case p.skip("<!--"):
			run.interrupt()
			err = p.comment()
		case p.skip("<![CDATA["):
			text, err = p.until("]]>", "a CDATA section")
			run.add(text)
		case p.skip("<?"):
			run.interrupt()
			flush()
			text, err = p.instruction()
			p.memory += len(text)
			p.push(Node{Text: text, Instruction: true})
		default:
			flush()
			p.rest = p.rest[1:]
			var child *Element
			child, err = p.element(e, depth+1)
			p.push(Node{Element: child})
		}
		if err != nil {
			return err
		}
	}
}

var (
	elementSize = int(reflect.TypeFor[Element]().Size())
	nodeSize    = int(reflect.TypeFor[Node]().Size())
	attrSize    = int(reflect.TypeFor[Attr]().Size())
)

// push counts the node's place in its element, and each growth of the stack.
func (p *parser) push(node Node) {
	if len(p.children) == cap(p.children) {
		p.children = slices.Grow(p.children, max(16, len(p.children)/4))
		p.memory += cap(p.children) * nodeSize
	}
	p.memory += nodeSize
	p.children = append(p.children, node)
}

// expand counts the copy that references cause.
func (p *parser) expand(text string) (string, error) {
	expanded, err := expand(text)
	if len(expanded) != len(text) {
		p.memory += len(text)
	}
	return expanded, err
}

// textRun joins the pieces of one text node.
type textRun struct {
	only   string // the usual case needs no copy
	joined []byte

	started, paused, interrupted bool
}

func (r *textRun) add(piece string) {
	if Trim(piece) != "" {
		r.started, r.interrupted = true, r.paused
	}
	if r.only == "" {
		r.only = piece
		return
	}
	r.joined = append(r.joined, piece...)
}

func (r *textRun) interrupt() { r.paused = r.started }

func (r *textRun) take() string {
	text := r.only + string(r.joined)
	r.only, r.joined = "", r.joined[:0]
	return text
}
