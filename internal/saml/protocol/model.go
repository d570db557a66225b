package protocol

import (
	"fmt"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const maxIDLength = 256

// IsID reports whether id can be an xs:ID. Many products use a bare UUID, so a
// leading digit passes.
func IsID(id string) bool { return id != "" && len(id) <= maxIDLength && xmltree.IsName("_"+id) }

// CheckModel checks a message or an assertion against the content model of the
// SAML schemas: the order and count of elements, unknown elements and
// attributes, and stray text. It also refuses duplicate IDs and a value with a
// comment or an instruction in its middle.
//
// It runs on the tree that the verifier and the readers use. A general schema
// validator would bring a second parser, and would refuse birth dates and
// address types that real nodes send.
func CheckModel(root *xmltree.Element) (err error) {
	ids := map[string]bool{}
	root.Walk(func(e *xmltree.Element) bool {
		if e.Interrupted() {
			err = fmt.Errorf("a comment or processing instruction splits the value of %s", e.Local)
		}
		for _, attr := range e.Attrs {
			if !xmlsec.IsID(attr) {
				continue
			}
			id := xmltree.Trim(attr.Value)
			if rule, typed := model[nameOf(e)]; typed && !rule.anyAttribute && attr.Space.URI == "" && !IsID(id) {
				err = fmt.Errorf("the ID of %s is not a name of at most %d bytes", e.Local, maxIDLength)
			} else if ids[id] {
				err = fmt.Errorf("the ID of %s is a duplicate", e.Local)
			}
			ids[id] = true
		}
		return err == nil
	})
	if err == nil {
		err = checkElement(root, nil)
	}
	if err != nil {
		return fmt.Errorf("the %s breaks the SAML content model: %w", root.Local, err)
	}
	return nil
}

// checkElement takes the nearest ancestor whose content a schema wildcard admits, or nil.
// Signature wrapping needs such a place to hide a signed element in, so none may stand below one.
func checkElement(e, wildcard *xmltree.Element) error {
	if wildcard != nil && slices.Contains(signable, nameOf(e)) {
		return fmt.Errorf("%s is hidden inside %s", e.Local, wildcard.Local)
	}
	rule, known := model[nameOf(e)]
	if !known {
		return checkOpenContent(e)
	}
	if err := rule.checkAttributes(e); err != nil {
		return err
	}
	if rule.open {
		return checkOpenContent(e)
	}
	if !rule.text && e.Text() != "" {
		return fmt.Errorf("%s holds text", e.Local)
	}
	return rule.checkChildren(e, wildcard)
}

func checkOpenContent(e *xmltree.Element) error {
	for child := range e.Elements() {
		if err := checkElement(child, e); err != nil {
			return err
		}
	}
	return nil
}

func (r rule) checkAttributes(e *xmltree.Element) error {
	for _, required := range r.required {
		if e.Attr(required) == "" {
			return fmt.Errorf("%s has no %s", e.Local, required)
		}
	}
	for _, attr := range e.Attrs {
		switch {
		case slices.Contains(timeLimits, attr.Local) && attr.Space.URI == "" && !r.anyAttribute && !isBound(attr.Value):
			return fmt.Errorf("%s has an empty %s", e.Local, attr.Local)
		case r.anyAttribute, attr.Space.URI == XSI.URI:
		case attr.Space.URI != "" && r.foreignAttributes:
		case attr.Space.URI == "" && (slices.Contains(r.required, attr.Local) || slices.Contains(r.optional, attr.Local)):
		default:
			return fmt.Errorf("%s has the unknown attribute %s", e.Local, attr.Local)
		}
	}
	return nil
}

var timeLimits = []string{"NotOnOrAfter", "SessionNotOnOrAfter"}

// isBound is false for what decodes to Go's zero time, which would mean no limit.
func isBound(text string) bool {
	var limit saml.RelaxedTime
	return limit.UnmarshalText([]byte(xmltree.Trim(text))) != nil || !time.Time(limit).IsZero()
}

func (r rule) checkChildren(e, wildcard *xmltree.Element) error {
	children := slices.Collect(e.Elements())
	for _, particle := range r.content {
		count := 0
		for ; len(children) > 0 && count < particle.most && particle.admits(children[0]); count++ {
			if child := children[0]; !unread(child) {
				if err := checkElement(child, wildcard); err != nil {
					return err
				}
			}
			children = children[1:]
		}
		if count < particle.least && len(children) == 0 {
			return fmt.Errorf("%s lacks %s", e.Local, particle.names[0].local)
		} else if count < particle.least {
			break
		}
	}
	if len(children) > 0 {
		return fmt.Errorf("%s is unknown, repeated or out of order in %s", children[0].Local, e.Local)
	}
	return nil
}

// unread is true for a plain assertion in a Response. Nodes put a dummy one in
// error responses, and a successful response with one is refused.
func unread(e *xmltree.Element) bool {
	return e.Is(SAML, "Assertion") && e.Parent.Is(SAMLP, "Response")
}
