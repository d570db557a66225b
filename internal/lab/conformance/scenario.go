// Package conformance tests a connector from outside. It plays the SP, the
// browser and the member states, and knows the connector by its metadata alone.
//
// The scenarios are data, described in docs/testers/scenarios.md. What they expect is
// written out, and is looked up in the messages by another parser than the connector's.
package conformance

import (
	"fmt"
	"slices"

	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/keys"
)

// Specification is one file of scenarios.
type Specification struct {
	Title string `yaml:"specification"`
	// Short starts the ID of each scenario.
	Short string `yaml:"short"`
	// AttributeNames has the SAML name for each short name that scenarios use.
	AttributeNames map[string]string `yaml:"attribute_names"`
	Providers      []Provider        `yaml:"service_providers"`
	Clients        []Client          `yaml:"clients"`
	// Needs are the features that all of its scenarios need.
	Needs        []string       `yaml:"needs"`
	Requirements []*Requirement `yaml:"requirements"`
}

// Provider is an SP that scenarios can play.
type Provider struct {
	Name       string   `yaml:"name"`
	Categories []string `yaml:"categories"`
	Requested  []string `yaml:"requested"`
	Settings   string   `yaml:"settings"`
	Metadata   Edits    `yaml:"metadata"`
	// SecondKey is the kind of one more signing key.
	SecondKey          keys.Kind `yaml:"second_key"`
	ExpiredCertificate bool      `yaml:"expired_certificate"`
}

// Requirement is one rule of a specification.
type Requirement struct {
	Section string `yaml:"section"`
	Level   string `yaml:"level"`
	Text    string `yaml:"text"`
	// Untested says why there is no scenario.
	Untested  string      `yaml:"untested"`
	Scenarios []*Scenario `yaml:"scenarios"`

	Specification string `yaml:"-"`
}

// Scenario is one check of a requirement. With no outcome to expect, it looks at the metadata alone.
type Scenario struct {
	Name  string   `yaml:"name"`
	Needs []string `yaml:"needs"`
	Login `yaml:",inline"`

	ID          string       `yaml:"-"`
	Requirement *Requirement `yaml:"-"`
	place       `yaml:"-"`
}

// Login says how one login differs from the plain one, and what is to come of it.
type Login struct {
	// OpenID, unless nil, takes the place of the SP and its request.
	OpenID *OpenID `yaml:"openid"`

	// Wallet, unless nil, takes the place of the member state.
	Wallet *Wallet `yaml:"wallet"`

	SP          string       `yaml:"sp"`
	Redirect    bool         `yaml:"redirect"`
	Levels      []string     `yaml:"levels"`
	Extensions  string       `yaml:"extensions"`
	SignMessage *SignMessage `yaml:"sign_message"`
	Request     Edits        `yaml:"request"`
	Sign        string       `yaml:"sign"`

	Country   string            `yaml:"country"`
	Persona   int               `yaml:"persona"`
	Person    map[string]Values `yaml:"person"`
	Level     string            `yaml:"level"`
	Status    string            `yaml:"status"`
	Assertion Edits             `yaml:"assertion"`
	Response  Edits             `yaml:"response"`
	Fault     string            `yaml:"fault"`
	Twist     string            `yaml:"twist"`

	// Answer is the button to press on any page with a question.
	Answer string      `yaml:"answer"`
	Expect Expectation `yaml:"expect"`
	// Twin has what the login's twin has in the place of its own. See [Login.mended].
	Twin *Login `yaml:"twin"`
	// Then is a second login, in the same browser.
	Then *Login `yaml:"then"`
}

// SignMessage is what a signature service asks to have shown.
type SignMessage struct {
	Text     string `yaml:"text"`
	MimeType string `yaml:"mime_type"`
	// Cipher, if set, is the URI of what it is encrypted with.
	Cipher string `yaml:"cipher"`
}

// Expectation has the checks of each document by their paths.
type Expectation struct {
	Outcome    Outcome           `yaml:"outcome"`
	Status     Values            `yaml:"status"`
	Attributes map[string]*Check `yaml:"attributes"`
	Shows      Values            `yaml:"shows"`
	Hides      Values            `yaml:"hides"`

	Response          Checks `yaml:"response"`
	Assertion         Checks `yaml:"assertion"`
	NodeRequest       Checks `yaml:"node_request"`
	WalletRequest     Checks `yaml:"wallet_request"`
	IDPMetadata       Checks `yaml:"idp_metadata"`
	ConnectorMetadata Checks `yaml:"connector_metadata"`
	Facts             Checks `yaml:"facts"`

	Tokens    Checks `yaml:"tokens"`
	IDToken   Checks `yaml:"id_token"`
	UserInfo  Checks `yaml:"userinfo"`
	Discovery Checks `yaml:"discovery"`
	Entity    Checks `yaml:"entity_configuration"`
}

// Outcome is what the SP gets.
type Outcome string

// The outcomes. The last two can only be expected. Refused stands for the two before it. Either
// is for a text that lets a connector choose between a refusal and an assertion that passes the checks.
const (
	Asserted Outcome = "assertion"
	Error    Outcome = "error"
	Nothing  Outcome = "nothing"
	Refused  Outcome = "refused"
	Either   Outcome = "either"
)

// cancel stands in the place of a country, for a user who chooses none.
const cancel = "cancel"

// Values is a list, or one value without its brackets.
type Values []string

// UnmarshalYAML implements [yaml.Unmarshaler].
func (v *Values) UnmarshalYAML(node *yaml.Node) error {
	*v = (Values{node.Value})
	if node.Kind == yaml.ScalarNode {
		return nil
	}
	return node.Decode((*[]string)(v))
}

// onlyKeys refuses an unknown key, which the decoder does not do for a type that reads itself.
func onlyKeys(node *yaml.Node, known ...string) error {
	for pair := range slices.Chunk(node.Content, 2) {
		if !slices.Contains(known, pair[0].Value) {
			return fmt.Errorf("line %d: the key %q is none of %s", pair[0].Line, pair[0].Value, known)
		}
	}
	return nil
}
