//go:build mutation

package mutation

import (
	"strings"
	"testing"
)

const (
	issued     = "front/samlidp/assertion.go"
	conversion = "../convert/convert.go"
	added      = "login/attributes.go"
)

// brokenConnectors name the scenario that must catch them. None touches code that the suite itself runs on.
var brokenConnectors = []mutant{
	{"no audience check", assertion, "restriction.Audience.Value, c.EntityID", "c.EntityID, c.EntityID", "eidas/other-audience"},
	{"no recipient check", assertion, "data.Recipient, c.ConsumerURL", "c.ConsumerURL, c.ConsumerURL", "eidas/other-recipient"},
	{"no expiry check", assertion, "conditions.NotBefore, conditions.NotOnOrAfter", "conditions.NotBefore, time.Time{}", "eidas/expired-conditions"},
	{"another country's citizen", assertion, "!origin.Same(from.Country)", "false", "eidas/other-countrys-citizen"},
	{"no destination check", response, "response.Destination, c.ConsumerURL", "c.ConsumerURL, c.ConsumerURL", "eidas/other-destination"},
	{"no issuer check", response, "issuer.Value, from.ID", "from.ID, from.ID", "eidas/other-issuer"},
	{"no InResponseTo check", response, "response.InResponseTo, question.ID", "question.ID, question.ID", "eidas/response-for-other-request"},
	{"no schema check", response, "protocol.CheckModel(root)", "nil", "eidas/invalid-response"},
	noAssertionCount("two assertions", "eidas/two-assertions"),
	unverifiedResponse("any key", "err == xmlsec.ErrSignature", "eidas/unknown-key"),
	unverifiedResponse("no signature", `root.Child(xmlsec.DS, "Signature") == nil && err != nil`, "eidas/unsigned-response"),
	{"any level", "source/samlsp/levels.go", "asserted.Satisfies(level)", "true", "eidas/lower-level"},
	{"a replayed response", "login/login.go", "choosing, l.take", "choosing, l.Store.Get", "eidas/response-replay"},
	{"a replayed request", "login/record.go", "choosing, &mark", "choosing, nil", "profile/request-replay"},
	{"an unsigned request", request, "case idp.demandsSignature(sp):", "case false:", "profile/unsigned"},
	disable("a request for another IdP", request, "request.Destination != destination", "profile/wrong-destination"),
	{"ForceAuthn is ignored", "login/session.go", "l.request.Forced", "false", "profile/force-authn"},
	{"one NameID for all SPs", "front/samlidp/identifiers.go", "Sum(request.SP, prid)", "Sum(prid)", "profile/name-id-for-each-sp"},
	{"one pairwise-id for all SPs", "front/samlidp/identifiers.go", `"pairwise-id", sp, `, `"pairwise-id", `, "optional/pairwise"},
	disable("an unsigned assertion", "front/samlidp/response.go", "to.WantsSignedAssertions", "profile/assertion-signed"),
	{"the wrong audience", issued, `"Audience").SetText(a.To.SP)`, `"Audience").SetText(a.Issuer)`, "profile/conditions"},
	disable("no client address", issued, `a.ClientAddress != ""`, "profile/subject-confirmation"),
	{"a higher level than was asked for", "login/release.go", "l.levelURI(level)", "l.levelURI(l.person.Level)+level.URI()[:0]", "profile/exact-level"},
	{"unfiltered HTML", "web/richtext/sanitize.go", "policy().Sanitize(source)", "source", "profile/sign-html-is-filtered"},
	{"no binding URI", "../attrsets/release.go", "if !hasNumber {", "if hasNumber || true {", "attributes/number-with-binding"},
	{"a number after a decline", "login/login.go", "decision != Accept", "false", "attributes/no-number-when-declined"},
	{"the non-Latin name", conversion, "person.FamilyName.Latin", "person.FamilyName.Latin+person.FamilyName.Original", "attributes/greek-first"},
	{"the wrong gender", conversion, `eidas.Male: "M"`, `eidas.Male: "F"`, "attributes/gender-male"},
	{"an address without encoding", conversion, "url.QueryEscape(value)", `value+url.QueryEscape("")`, "attributes/address-encoding"},
	{"a transactionIdentifier of its own", added, "TransactionIdentifier, assertionID", "TransactionIdentifier, protocol.NewID()", "attributes/transaction-identifier"},
	{"always class A", added, "string(id.Persistence)", `"A"`, "prid/class-b"},
	{"the wrong base", "../prid/prid.go", "normalizeOrHash(stripped, 36)", "normalizeOrHash(stripped, 16)", "prid/colresist-hashing"},
	disable("two people from a hub", "source/samlsp/hub_response.go", "identity.Subject.NameID.Value != event.Subject.NameID.Value", "optional/hub-two-people"),
}

func TestTheConformanceSuiteCatchesEachBrokenConnector(t *testing.T) {
	for _, m := range brokenConnectors {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			output := m.goCommand(t, "run", "./cmd/connector", "conformance", "--run", "^"+m.test+"$")
			if !strings.Contains(output, "FAILED "+m.test+" ") || strings.Contains(output, "that it can be carried out") {
				t.Errorf("%s did not fail:\n%s", m.test, output)
			}
		})
	}
}
