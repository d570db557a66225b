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
	{"no audience check", conditions, "restriction.Audience.Value, x.EntityID", "x.EntityID, x.EntityID", "eidas/other-audience"},
	{"no recipient check", conditions, "data.Recipient, x.ConsumerURL", "x.ConsumerURL, x.ConsumerURL", "eidas/other-recipient"},
	{"no expiry check", conditions, "conditions.NotBefore, conditions.NotOnOrAfter", "conditions.NotBefore, time.Time{}", "eidas/expired-conditions"},
	{"another country's citizen", fromNode, "!origin.Same(asked)", "false", "eidas/other-countrys-citizen"},
	{"no destination check", response, "response.Destination, x.ConsumerURL", "x.ConsumerURL, x.ConsumerURL", "eidas/other-destination"},
	{"no issuer check", response, "issuer.Value, x.From.ID", "x.From.ID, x.From.ID", "eidas/other-issuer"},
	{"no InResponseTo check", response, "response.InResponseTo, x.RequestID", "x.RequestID, x.RequestID", "eidas/response-for-other-request"},
	{"no schema check", response, "protocol.CheckModel(root)", "nil", "eidas/invalid-response"},
	noAssertionCount("two assertions", "eidas/two-assertions"),
	unverifiedResponse("any key", "err == xmlsec.ErrSignature", "eidas/unknown-key"),
	unverifiedResponse("no signature", `root.Child(xmlsec.DS, "Signature") == nil && err != nil`, "eidas/unsigned-response"),
	{"any level", "source/node/levels.go", "asserted.Satisfies(level)", "true", "eidas/lower-level"},
	{"a replayed response", states, "state, l.Store.Take", "state, l.Store.Get", "eidas/response-replay"},
	{"a replayed request", "login/admit.go", "Choosing, &mark", "Choosing, nil", "profile/request-replay"},
	{"an unsigned request", request, "case idp.demandsSignature(sp):", "case false:", "profile/unsigned"},
	disable("a request for another IdP", request, "request.Destination != destination", "profile/wrong-destination"),
	{"ForceAuthn is ignored", "login/session.go", "l.request.Forced", "false", "profile/force-authn"},
	{"one NameID for all SPs", "front/samlidp/identifiers.go", "Sum(sp, prid)", "Sum(prid)", "profile/name-id-for-each-sp"},
	{"one pairwise-id for all SPs", "front/samlidp/identifiers.go", "Sum(sp, country, own)", "Sum(country, own)", "optional/pairwise"},
	disable("an unsigned assertion", "front/samlidp/response.go", "sp.WantsSignedAssertions", "profile/assertion-signed"),
	{"the wrong audience", issued, `"Audience").SetText(a.To.SP)`, `"Audience").SetText(a.Issuer)`, "profile/conditions"},
	disable("no client address", issued, `a.ClientAddress != ""`, "profile/subject-confirmation"),
	{"a higher level than was asked for", "login/release.go", "l.levelURI(level)", "l.levelURI(l.Person.Level)+level.URI()[:0]", "profile/exact-level"},
	{"unfiltered HTML", "web/richtext/sanitize.go", "policy().Sanitize(source)", "source", "profile/sign-html-is-filtered"},
	{"no binding URI", "../attrsets/release.go", "if !hasNumber {", "if hasNumber || true {", "attributes/number-with-binding"},
	{"a number after a decline", states, "case input.Button == Decline:", "case false:", "attributes/no-number-when-declined"},
	{"the non-Latin name", conversion, "person.FamilyName.Latin", "person.FamilyName.Latin+person.FamilyName.Original", "attributes/greek-first"},
	{"the wrong gender", conversion, `eidas.Male: "M"`, `eidas.Male: "F"`, "attributes/gender-male"},
	{"an address without encoding", conversion, "url.QueryEscape(value)", `value+url.QueryEscape("")`, "attributes/address-encoding"},
	{"a transactionIdentifier of its own", added, "TransactionIdentifier, transactionID", `TransactionIdentifier, "_own"`, "attributes/transaction-identifier"},
	{"always class A", added, "string(id.Persistence)", `"A"`, "prid/class-b"},
	{"the wrong base", "../prid/prid.go", "normalizeOrHash(stripped, 36)", "normalizeOrHash(stripped, 16)", "prid/colresist-hashing"},
	disable("two people from a hub", fromHub, "details.Subject.NameID.Value != event.Subject.NameID.Value", "optional/hub-two-people"),
}

func TestTheConformanceSuiteCatchesEachBrokenConnector(t *testing.T) {
	source := mutate(t, brokenConnectors)
	for i, m := range brokenConnectors {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			output := source.run(t, i, mainProgram, "./cmd/connector", "conformance", "--run", "^"+m.test+"$")
			if !strings.Contains(output, "FAILED "+m.test+" ") || strings.Contains(output, "that it can be carried out") {
				t.Errorf("%s did not fail:\n%s", m.test, output)
			}
		})
	}
}
