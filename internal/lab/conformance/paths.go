package conformance

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"
	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// variables stand for what differs from run to run, as $sp does.
type variables map[string]string

var variable = regexp.MustCompile(`\$([a-z_]+)([+-]\d+[smh])?`)

func (v variables) expand(text string) string {
	return variable.ReplaceAllStringFunc(text, func(whole string) string {
		parts := variable.FindStringSubmatch(whole)
		if parts[1] == "now" {
			offset, _ := time.ParseDuration(parts[2])
			return protocol.Instant(time.Now().Add(offset))
		} else if value, known := v[parts[1]]; known {
			return value + parts[2]
		}
		return whole
	})
}

var attributeStep = regexp.MustCompile(`^(.*)/@([\w:]+)$`)

// selectAll follows a path of etree, which may end in /@name. Names match under any prefix.
func selectAll(document *etree.Document, path string) (elements []*etree.Element, attribute string, err error) {
	if parts := attributeStep.FindStringSubmatch(path); parts != nil {
		path, attribute = parts[1], parts[2]
	}
	compiled, err := etree.CompilePath(path)
	if err != nil {
		return nil, "", fmt.Errorf("the path %s: %w", path, err)
	}
	return document.FindElementsPath(compiled), attribute, nil
}

func valuesAt(document *etree.Document, path string) (values []string, _ error) {
	elements, attribute, err := selectAll(document, path)
	for _, element := range elements {
		if attribute == "" {
			values = append(values, strings.TrimSpace(element.Text()))
		} else if found := element.SelectAttr(attribute); found != nil {
			values = append(values, found.Value)
		}
	}
	return values, err
}

func parse(text []byte) (*etree.Document, error) {
	document := etree.NewDocument()
	return document, document.ReadFromBytes(text)
}

// Edits change a message, by path. A nil edit removes what the path names.
type Edits map[string]*Edit

// Edit sets a text or an attribute, or adds XML inside or after an element.
type Edit struct {
	Text   *string `yaml:"-"`
	Append string  `yaml:"append"`
	After  string  `yaml:"after"`
}

// UnmarshalYAML implements [yaml.Unmarshaler].
func (e *Edit) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		e.Text = &node.Value
		return nil
	}
	type fields Edit
	if err := onlyKeys(node, "append", "after"); err != nil {
		return err
	}
	return node.Decode((*fields)(e))
}

// prefixes can be used in the XML that an edit adds.
var prefixes = []xmltree.Namespace{
	protocol.SAML,
	protocol.SAMLP,
	protocol.MD,
	protocol.MDUI,
	protocol.Alg,
	protocol.PrincipalSelection,
	protocol.UserMessage,
	protocol.DSS,
	protocol.SAP,
	xmlsec.DS,
}

// apply fails for a path that finds nothing, since the scenario would then test nothing.
func (e Edits) apply(root *xmltree.Element, v variables) (*xmltree.Element, error) {
	if len(e) == 0 {
		return root, nil
	}
	document, err := parse(xmltree.Marshal(root))
	if err != nil {
		return nil, err
	}
	for _, space := range prefixes {
		document.Root().CreateAttr("xmlns:"+space.Prefix, space.URI)
	}
	for _, path := range slices.Sorted(maps.Keys(e)) {
		elements, attribute, err := selectAll(document, v.expand(path))
		if err == nil && len(elements) == 0 {
			err = mistakeIn(path, "there is no %s to edit", path)
		}
		for i := 0; i < len(elements) && err == nil; i++ {
			err = e[path].apply(elements[i], attribute, v)
		}
		if err != nil {
			return nil, err
		}
	}
	text, err := document.WriteToString()
	if err != nil {
		return nil, err
	}
	return xmltree.Parse(text, protocol.MessageLimits)
}

func (e *Edit) apply(element *etree.Element, attribute string, v variables) error {
	switch {
	case e == nil && attribute != "":
		element.RemoveAttr(attribute)
	case e == nil:
		element.Parent().RemoveChild(element)
	case e.Text != nil && attribute != "":
		element.CreateAttr(attribute, v.expand(*e.Text))
	case e.Text != nil:
		element.SetText(v.expand(*e.Text))
	default:
		added, err := parse(
			[]byte("<edit><append>" + v.expand(e.Append) + "</append><after>" + v.expand(e.After) + "</after></edit>"),
		)
		if err != nil {
			return mistakeIn(e.Append+e.After, "the XML of an edit: %v", err)
		}
		for _, child := range added.FindElements("/edit/append/*") {
			element.AddChild(child)
		}
		for _, sibling := range slices.Backward(added.FindElements("/edit/after/*")) {
			element.Parent().InsertChildAt(element.Index()+1, sibling)
		}
	}
	return nil
}
