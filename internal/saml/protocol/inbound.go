package protocol

import (
	"bytes"
	"compress/flate"
	"crypto"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"
	"sync"
	"unicode/utf8"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Field is the parameter that carries a message.
type Field string

// The two parameters.
const (
	RequestField  Field = "SAMLRequest"
	ResponseField Field = "SAMLResponse"
)

// maxRelayState is far above the 80 bytes of the specification, since SPs put URLs there.
const maxRelayState = 2048

// MessageLimits bound one message. The largest real one known has 25 kB.
var MessageLimits = xmltree.Limits{Bytes: 512 << 10, Depth: 32, Nodes: 10_000, Attributes: 64}

// Inbound is a message as a binding delivered it. Nothing in it is trusted.
type Inbound struct {
	RelayState string
	Redirected bool

	encoded string
	query   *querySignature
}

type querySignature struct {
	// signed has each form of the query that the sender may have signed.
	signed    []string
	algorithm xmlsec.Algorithm
	value     string
}

// FromPost reads the HTTP-POST binding.
func FromPost(form url.Values, field Field) (Inbound, error) {
	if len(form[string(field)]) > 1 || len(form["RelayState"]) > 1 {
		return Inbound{}, fmt.Errorf("%s or RelayState occurs twice", field)
	}
	message := Inbound{RelayState: form.Get("RelayState"), encoded: form.Get(string(field))}
	return message, message.checkParameters(field)
}

// Posted returns the message that the value of a form's field holds.
func Posted(encoded string) Inbound { return Inbound{encoded: encoded} }

// FromRedirect reads the HTTP-Redirect binding. A signature covers the
// parameters as the sender encoded them, so it takes the raw query.
func FromRedirect(rawQuery string, field Field) (Inbound, error) {
	type parameter struct {
		name, pair, value string
	}
	message := &parameter{name: string(field)}
	relayState := &parameter{name: "RelayState"}
	algorithm := &parameter{name: "SigAlg"}
	signature := &parameter{name: "Signature"}
	for pair := range strings.SplitSeq(rawQuery, "&") {
		name, value, _ := strings.Cut(pair, "=")
		for _, known := range []*parameter{message, relayState, algorithm, signature} {
			if name != known.name {
				continue
			}
			if known.pair != "" {
				return Inbound{}, fmt.Errorf("%s occurs twice", name)
			}
			if known != relayState {
				value = strings.ReplaceAll(value, "+", "%2B") // base64 that the sender did not escape
			}
			decoded, err := url.QueryUnescape(value)
			if err != nil {
				return Inbound{}, fmt.Errorf("%s is not URL-encoded", name)
			}
			known.pair, known.value = pair, decoded
		}
	}
	inbound := Inbound{RelayState: relayState.value, Redirected: true, encoded: message.value}
	if algorithm.pair != "" || signature.pair != "" {
		signed := []string{signedQuery(message.pair, relayState.pair, algorithm.pair)}
		if relayState.value == "" {
			// The binding leaves an empty RelayState out of what is signed, and some products don't.
			signed = []string{
				signedQuery(message.pair, "", algorithm.pair),
				signedQuery(message.pair, "RelayState=", algorithm.pair),
			}
		}
		inbound.query = &querySignature{signed, xmlsec.Algorithm(algorithm.value), signature.value}
	}
	return inbound, inbound.checkParameters(field)
}

// signedQuery is the string of SAML Bindings, section 3.4.4.1.
func signedQuery(message, relayState, algorithm string) string {
	if relayState == "" {
		return message + "&" + algorithm
	}
	return message + "&" + relayState + "&" + algorithm
}

func (m Inbound) checkParameters(field Field) error {
	switch {
	case m.encoded == "":
		return fmt.Errorf("there is no %s", field)
	case len(m.RelayState) > maxRelayState:
		return fmt.Errorf("the RelayState is over the limit of %d bytes", maxRelayState)
	case !utf8.ValidString(m.RelayState) ||
		strings.ContainsFunc(m.RelayState, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }):
		return errors.New("the RelayState is not text that a form can carry back")
	}
	return nil
}

// An inflater has 40 KB of tables.
var inflaters = sync.Pool{New: func() any { return flate.NewReader(nil) }}

func inflate(data []byte) ([]byte, error) {
	inflater := inflaters.Get().(io.Reader)
	defer inflaters.Put(inflater)
	if err := inflater.(flate.Resetter).Reset(bytes.NewReader(data), nil); err != nil {
		return nil, err
	}
	return textfile.ReadAll(inflater, MessageLimits.Bytes)
}

// Parse decodes the message, whose root must be the named protocol element.
func (m Inbound) Parse(local string) (*xmltree.Element, error) {
	data, err := xmltree.DecodeBase64(m.encoded)
	if err != nil {
		return nil, fmt.Errorf("the message is %w", err)
	}
	if m.Redirected {
		data, err = inflate(data)
		if err != nil {
			return nil, fmt.Errorf("inflating the message: %w", err)
		}
	}
	root, err := parseXML(data)
	if err != nil && !m.Redirected {
		// node-saml deflates for HTTP-POST too. Deflated data has no mark to know it by.
		if inflated, inflateErr := inflate(data); inflateErr == nil {
			root, err = parseXML(inflated)
		} else if errors.Is(inflateErr, textfile.ErrTooLarge) {
			err = fmt.Errorf("inflating the message: %w", inflateErr)
		}
	}
	if err != nil {
		return nil, err
	}
	if !root.Is(SAMLP, local) {
		return nil, fmt.Errorf("the message is a %s, not a SAML 2.0 %s", root.Local, local)
	}
	return root, nil
}

func parseXML(data []byte) (*xmltree.Element, error) {
	text, err := textfile.DecodeXML(data)
	if err != nil {
		return nil, err
	}
	return xmltree.Parse(text, MessageLimits)
}

// Verify checks the signature of the binding or, failing one, that of the root
// from [Inbound.Parse]. It returns the signed element. An unsigned message gives
// [xmlsec.ErrUnsigned].
func (m Inbound) Verify(
	root *xmltree.Element,
	trusted []crypto.PublicKey,
	policy xmlsec.Policy,
) (*xmltree.Element, error) {
	if m.query == nil {
		verified, err := xmlsec.Verify(root, trusted, policy)
		return verified.Element(), err
	}
	value, err := xmltree.DecodeBase64(m.query.value)
	if err != nil {
		return nil, fmt.Errorf("the Signature parameter is %w", err)
	}
	for _, signed := range m.query.signed {
		_, err = xmlsec.VerifyBytes([]byte(signed), value, m.query.algorithm, trusted, policy)
		if err == nil {
			return root, nil
		} else if !errors.Is(err, xmlsec.ErrSignature) {
			break
		}
	}
	return nil, err
}
