//go:build mutation

package mutation

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

// claimMutants are for the claims in docs/operators/security.md that no other mutant takes out.
var claimMutants = []mutant{
	{"a DTD", "saml/xmltree/parse.go", `err = errors.New("a DTD (DOCTYPE) is never accepted")`, `_, err = p.until(">", "")`, "TestARequestThatCannotBeAnswered"},
	disable("another transform", verify, `len(transforms) != 2 || len(list.Children(DS, "Transform")) != 2 || algorithmOf(transforms[0]) != enveloped`,
		"saml/xmlsec:TestSignaturesFromXmlsec1"),
	disable("decrypting outside the signature", "saml/xmlsec/decrypt.go", "inner == nil || inner != v.element", "saml/xmlsec:TestOnlyWhatTheSignatureCovers"),
	{"a telling decryption failure", response, `Refused("its assertion can't be decrypted and read")`, "Refused(err.Error())", "TestEveryDecryptionFailureLooksAlike"},
	{"a node's own session", conditions, "-x.Clock.MaxAge - x.Clock.Skew", "-999 * time.Hour", signedFault + "an_earlier_session"},
	{"a level above the metadata", "source/node/levels.go", "&& p.vouchesFor(level)", "", "TestALevelCountsForNoMore"},
	{"a number from abroad", "login/person.go", "l.Person = &person{", `attributes = attributes.With(attrsets.PersonalIdentityNumber, "195006262546").With(attrsets.PersonalIdentityNumberBinding, "urn:x")
		l.Person = &person{`, "TestAMemberStateCannotSupply"},
	{"an unsigned user message", "front/samlidp/user_message.go", "case !signed:", "case false:", "TestAUserMessageIsShown"},
	{"consent taken for a signature", "login/record.go", "string(state), l.Ticket.ID", "func() string { if state == Signing { return string(Consenting) }; return string(state) }(), l.Ticket.ID", "TestTheAnswerToConsentIsNever"},
	{"one space of identifiers", fromHub, "x.From.Country, x.From.ID, persistentID", `x.From.Country, "", persistentID`, "TestALoginThroughAHubs"},
	{"a value under another key", "store/sealer.go",
		`name) //nolint:gosec // the cipher draws the nonce } // Open returns the value that was sealed under the name.
func (s *Sealer) Open(sealed, name []byte) ([]byte, error) {`,
		"nil)\n}\nfunc (s *Sealer) Open(sealed, _ []byte) ([]byte, error) {\nvar name []byte", "store:TestAValueDoesNotOpen"},
	{"a readable store", "store/store.go", "s.sealer.Seal(value, record.Key[:])", "append(s.sealer.Seal(value, record.Key[:]), value...)", "TestAnyReplicaServesAnyStep/single"},
	{"an address that has left the metadata", "front/samlidp/samlidp.go", "return consumer.Location == reply.ConsumerURL", "return true", "TestAnSPThatLeaves"},
	{"one NameID", "front/samlidp/identifiers.go", "Sum(sp, prid)", "Sum(prid)", "TestThePersistentNameID"},
	{"an unescaped RelayState", "web/render.go", "html.EscapeString(field.Value)", "field.Value", "TestOthersTextStaysText"},
	{"a page in a frame", "web/guards.go", `"DENY"`, `""`, "TestEveryAnswerHasTheProtective"},
	{"a cookie for the neighbours", "web/cookies.go", `"__Host-" +`, "", "TestTheCookieIsHostOnly"},
	{"a member state's free text", response, "code.Value, second))", "code.Value, fmt.Sprint(status.StatusMessage)))", "TestAMemberStatesErrorReaches"},
}

func TestEachSecurityClaimNamesATestThatAMutantFails(t *testing.T) {
	_, table, _ := strings.Cut(string(testenv.Read(t, "../../docs/operators/security.md")), "| Shown by |\n| --- | --- | --- |\n")
	table, _, _ = strings.Cut(table, "\n\n")
	if table == "" {
		t.Fatal("the manual has no table of threats")
	}
	tests := string(testenv.Run(t, "go", "test", "-C", "../..", "-vet=off", "-list", "^Test", "./tests/integration", "./internal/...", "./pnrbinding"))
	for row := range strings.Lines(table) {
		named := regexp.MustCompile(`Test\w+`).FindAllString(row, -1)
		if named == nil {
			t.Errorf("no test shows %s", row)
		}
		for _, name := range named {
			hasMutant := slices.ContainsFunc(slices.Concat(mutants, claimMutants, openIDMutants, walletMutants), func(m mutant) bool {
				prefix, _, _ := strings.Cut(m.test[strings.IndexByte(m.test, ':')+1:], "/")
				return strings.HasPrefix(name, prefix)
			})
			if !hasMutant || !strings.Contains(tests, name+"\n") {
				t.Errorf("%s does not exist, or has no mutant", name)
			}
		}
	}
}
