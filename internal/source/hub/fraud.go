package hub

import (
	"fmt"
	"regexp"
	"slices"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
)

var plainCode = regexp.MustCompile(`^[\w.:-]+$`)

// CheckFraud takes any sign of a fraud event in a provider's assertions for one.
// The status of such a response is Success, and its person a dummy.
func CheckFraud(assertions ...*xmltree.Element) error {
	var fraud login.Fraud
	reported := false
	for _, assertion := range assertions {
		dataset := ida.Read(assertion)
		reported = reported || dataset.HasFraudCodes() || hasFraudLevel(assertion)
		if code := dataset.Only(ida.GPG45Status); plainCode.MatchString(code) {
			fraud.Status = code
		}
		if id := dataset.Only(ida.FraudEventID); plainCode.MatchString(id) {
			fraud.EventID = id
		}
	}
	if !reported {
		return nil
	}
	failure := samlsp.NotAuthenticated()
	failure.Fraud = &fraud
	return failure.Because(fmt.Errorf("fraud event %q, GPG45 status %q", fraud.EventID, fraud.Status))
}

func hasFraudLevel(assertion *xmltree.Element) bool {
	return slices.ContainsFunc(
		assertion.Children(protocol.SAML, "AuthnStatement"),
		func(statement *xmltree.Element) bool {
			class := statement.Child(protocol.SAML, "AuthnContext").Child(protocol.SAML, "AuthnContextClassRef")
			return class.Text() == ida.FraudLevel
		},
	)
}
