// Package preview shows what a login would make of an assertion, for "connector convert".
// [ReadUnverified] finds the assertion in what a user has captured, and [Convert] converts it.
package preview

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
	"example.org/eidas-connector/prid"
)

// Profiles are the release profiles, the default first.
var Profiles = []string{"sweden-connect", "openfed", "safeb64"}

// Options are what a configuration would have said.
type Options struct {
	Profile string
	Policy  prid.Policy
	// Country is that of a hub's provider.
	Country eidas.Country
	ISO9    bool
	// Provider names the issuer of a wallet's PID. AsNode is its setting "identifier: node".
	Provider string
	AsNode   bool
}

// Result is what could be converted.
type Result struct {
	Attributes attrsets.Attributes
	Warnings   []string
}

// Convert returns the error that a login would end in, with all that it could convert.
func Convert(assertion *xmltree.Element, options Options, now time.Time) (result Result, _ error) {
	claimed := samlsp.ReadAttributes(assertion)
	if options.ISO9 {
		claimed = eidas.WithISO9(claimed)
	}
	decoded, decodeErr := decodeSafeBase64(claimed)
	person, warnings, personErr := eidas.ReadPerson(claimed)
	dataset := ida.Read(assertion)
	if dataset.IsMatchingDataset() {
		person, warnings, personErr = readDataset(assertion, dataset, options.Country, now)
	} else if person.Identifier == "" && (decoded != nil || decodeErr != nil) {
		return Result{Attributes: decoded}, decodeErr // it is what an SP received
	}
	for _, warning := range warnings {
		result.Warnings = append(result.Warnings, warning.String())
	}
	known, err := login.Attributes(person, assertion.Attr("ID"), options.Policy)
	switch {
	case person.Identifier == "":
		err = nil // personErr says so
	case err == nil && personErr == nil:
		err = attrsets.EidasNaturalPerson.Check(known, known)
	}
	bundle := convert.NewBundle(known, convert.Originals(person)).WithAddressParts(dataset.AddressParts(now))
	profileErr := result.release(known, bundle, options.Profile)
	result.Attributes = append(result.Attributes, decoded...)
	return result, errors.Join(personErr, err, profileErr, decodeErr)
}

func readDataset(
	assertion *xmltree.Element,
	dataset ida.Dataset,
	country eidas.Country,
	now time.Time,
) (eidas.Person, []eidas.Warning, error) {
	issuer, persistentID := assertion.Child(protocol.SAML, "Issuer").Text(), samlsp.NameID(assertion)
	person, warnings, err := dataset.Person(ida.Identifier(country, issuer, persistentID), now)
	if issuer == "" || persistentID == "" {
		person.Identifier, err = "", errors.Join(err, errors.New("no prid can be made without an Issuer and a NameID"))
	}
	return person, warnings, err
}

func (r *Result) release(known attrsets.Attributes, whole convert.Bundle, profile string) (err error) {
	r.Attributes = known
	switch profile {
	case "openfed":
		request := attrsets.Request{Openfed: true}
		names := []attrsets.Name{
			attrsets.GivenName, attrsets.Surname, attrsets.DisplayName, attrsets.Mail, attrsets.TelephoneNumber,
		}
		for _, name := range names {
			request.Attributes = append(request.Attributes, attrsets.Requested{Name: name})
		}
		r.Attributes, err = request.Release(known)
		r.Warnings = append(
			r.Warnings, "subject-id and pairwise-id are left out, since they need the connector's secret",
		)
	case "safeb64":
		bundle := whole.Encode()
		var document string
		document, err = convert.DecodeSafeBase64(bundle)
		r.Attributes = known.With(convert.BundleName, bundle).With(convert.BundleName+" decoded", document)
	}
	return err
}

// decodeSafeBase64 finds our own bundle under any name, and others' by theirs.
func decodeSafeBase64(attributes []eidas.Attribute) (decoded attrsets.Attributes, failure error) {
	for _, attribute := range attributes {
		for _, value := range attribute.Values {
			_, err := convert.DecodeBundle(value.Text)
			if err != nil && !strings.Contains(string(attribute.Name), "safeb64") {
				continue
			}
			name := attrsets.Name(attribute.Name)
			if document, err := convert.DecodeSafeBase64(value.Text); err != nil {
				failure = errors.Join(failure, fmt.Errorf("%.200s: %w", name, err))
			} else {
				decoded = decoded.With(name, append(decoded.Get(name), document)...)
			}
		}
	}
	return decoded, failure
}
