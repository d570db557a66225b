package conformance

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"
	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
)

// mistake is a fault in a file of scenarios. It says nothing about any connector.
type mistake struct {
	// about is the key or the value in the file that is wrong.
	about, problem string
}

func (m mistake) Error() string { return m.problem }

func mistakeIn(about, format string, args ...any) error {
	return mistake{about, fmt.Sprintf(format, args...)}
}

// place is where something stands in a file.
type place struct {
	file string
	node *yaml.Node
}

// within returns the place of a key's value or of a list's item, or else the same place.
func (p place) within(key string, index int) place {
	for pair := range slices.Chunk(p.node.Content, 2) {
		if len(pair) == 2 && pair[0].Value == key && index < len(pair[1].Content) {
			return place{p.file, pair[1].Content[index]}
		}
	}
	return p
}

func lineOf(node *yaml.Node, text string) int {
	if text != "" && node.Kind == yaml.ScalarNode && node.Value == text {
		return node.Line
	}
	for _, inner := range node.Content {
		if line := lineOf(inner, text); line > 0 {
			return line
		}
	}
	return 0
}

// locate names the file and the line of a mistake.
func (p place) locate(err error) error {
	wrong, _ := errors.AsType[mistake](err)
	return fmt.Errorf("a mistake in %s, line %d: %w", p.file, cmp.Or(lineOf(p.node, wrong.about), p.node.Line), err)
}

var (
	signings = []string{"", "none", "tampered", "stranger", "sha1", "sha512", "second-key"}
	twists   = []string{
		"", "request-again", "response-again", "other-browser", "other-state", "request-doctype", "response-doctype",
	}
	nameForm = regexp.MustCompile(`^[\w.-]+$`)
	// factForm has every fact, since a check for the absence of a misspelt one would always hold.
	factForm = regexp.MustCompile(
		`^(offered|node(_rules|_relay_state)?|sp_type|scope|delivered_to|relay_state|buttons|` +
			`has_doctype|stock_crewjam|foreign_assertion_id|sad_\w+|safeb64(_document)?|tls_\w+|idp_key|openid_(key|kid)|` +
			`(response|assertion|entity|id_token|userinfo|(idp|connector)_metadata)_signature|entity_type|state|iss|` +
			`(id_token|userinfo)_(alg|encryption)|userinfo_type|same_sub|refused_at|page_before_response|\w+_cache_control|` +
			`id_token_within_five_minutes|access_token_decoded|wallet_\w+)$`,
	)
)

func oneOf(key, value string, allowed []string) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return mistakeIn(
		value,
		"%s must be one of %s",
		key,
		slices.DeleteFunc(slices.Clone(allowed), func(s string) bool { return s == "" }),
	)
}

// validate finds the mistakes that show without a connector.
func (s *Suite) validate(l *Login) error {
	if l == nil {
		return nil
	}
	return cmp.Or(
		l.validateOutcome(),
		s.validateLogin(l),
		s.validateChecks(l.Expect),
		s.validateTwin(l),
		s.validate(l.Then),
	)
}

func (l *Login) validateOutcome() error {
	e := l.Expect
	ofMetadata := len(e.IDPMetadata) + len(e.ConnectorMetadata) + len(e.Facts) + len(e.Discovery) + len(e.Entity)
	ofSAML := len(e.Response) + len(e.Assertion) + len(e.NodeRequest) + len(e.Attributes)
	ofOthers := len(e.Tokens) + len(e.IDToken) + len(e.UserInfo) + len(e.WalletRequest)
	onlyMetadata := ofMetadata > 0 && ofSAML+ofOthers+len(e.Status)+len(e.Shows)+len(e.Hides) == 0
	if slices.Contains([]Outcome{Asserted, Error, Nothing, Refused, Either}, e.Outcome) ||
		e.Outcome == "" && onlyMetadata {
		return nil
	}
	return mistakeIn(string(e.Outcome),
		"expect needs an outcome of assertion, error, nothing, refused or either, unless it checks metadata alone")
}

func (s *Suite) validateLogin(l *Login) error {
	var providers, clients []string
	for _, provider := range s.providers {
		providers = append(providers, provider.Name)
	}
	for _, client := range s.clients {
		clients = append(clients, client.Name)
	}
	err := cmp.Or(
		oneOf("sign", l.Sign, signings),
		oneOf("twist", l.Twist, twists),
		oneOf("sp", l.SP, append(providers, "")),
		oneOf("answer", l.Answer, []string{"", "accept", "decline"}),
		oneOf("fault", l.Fault, append(mock.FaultNames(), "")),
		l.Wallet.validate(),
	)
	if l.OpenID != nil {
		err = cmp.Or(err, l.OpenID.validate(), oneOf("client", l.OpenID.Client, append(clients, "")))
	}
	for _, short := range slices.Sorted(maps.Keys(l.Person)) {
		if !strings.Contains(short, ":") && convert.Target(eidas.AttributeName(naturalPerson+short)) == "" {
			err = cmp.Or(
				err,
				mistakeIn(short, "%s is no attribute of eIDAS, such as CurrentFamilyName, and no URI", short),
			)
		}
	}
	for _, edits := range []Edits{l.Request, l.Assertion, l.Response} {
		err = cmp.Or(err, validatePaths(edits))
	}
	return err
}

func validatePaths[T any](byPath map[string]T) error {
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		if _, _, err := selectAll(etree.NewDocument(), path); err != nil {
			return mistakeIn(path, "%v", err)
		}
	}
	return nil
}

func (s *Suite) validateChecks(e Expectation) error {
	for _, name := range slices.Sorted(maps.Keys(e.Attributes)) {
		if !strings.Contains(s.attributeName(name), ":") {
			return mistakeIn(name, "the attribute %s is neither a URI nor in attribute_names", name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(e.Facts)) {
		if !factForm.MatchString(name) {
			return mistakeIn(name, "there is no fact %s", name)
		}
	}
	return cmp.Or(validatePaths(e.Response), validatePaths(e.Assertion), validatePaths(e.NodeRequest),
		validatePaths(e.IDPMetadata), validatePaths(e.ConnectorMetadata))
}

func (s *Suite) validateTwin(l *Login) error {
	e := l.Expect
	if e.Outcome != Asserted && e.Outcome != "" && l.isItsOwnTwin() {
		return mistakeIn("outcome", "it can be refused, and has no fault that its twin could go without: "+
			"say under twin what a good login has in its place")
	}
	if e.Outcome == Asserted && e.Hides != nil && e.Shows == nil && l.SignMessage == nil &&
		(l.Twin == nil || l.Twin.Expect.Shows == nil) {
		return mistakeIn("hides", "hides would hold if nothing were ever shown: add shows, here or under twin")
	}
	if l.Twin == nil {
		return nil
	}
	return cmp.Or(s.validateLogin(l.Twin), s.validateChecks(l.Twin.Expect))
}
