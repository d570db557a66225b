package integration

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestAnIdentifierThatItsAlgorithmWouldCutIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	for _, own := range []string{
		"İŞ1234567890", "İ1234567890", "\u212a1234567890", "e\u03011234567890", "12345€67890", "12345\u00a067890", "12345–67890",
		"12345\u200b67890", "１1234567890", "12345\t67890", "12345\n67890", "12345\x7f67890", "1234567890\u00a0",
	} {
		r.visit().logIn(values(eidas.PersonIdentifier, "XA/SE/"+own)).wantRefusal("PersonIdentifier")
	}
	// Nothing but ASCII punctuation is dropped from these.
	for identifier, want := range map[string]string{"XA/SE/(1952 12 14-1122)": "XA:19521214-1122", "XA/SE/Ab_12.34/5678": "XA:ab-12-34-5678"} {
		equal(t, identifier, r.visit().logIn(values(eidas.PersonIdentifier, identifier)).released()["prid"], want)
	}
	hashed := func(letter string) string {
		return r.visit().logIn(values(eidas.PersonIdentifier, "XA/SE/"+letter+strings.Repeat("1234567890", 4))).released()["prid"]
	}
	equal(t, "two hashed identifiers share a prid", hashed("Ş") == hashed("Ç"), false)
}

func TestNoControlCharacterReachesAnSP(t *testing.T) {
	r := newRig(t, setup{})
	for _, control := range []string{"\n", "\t", "\u0085", "\u2028", "\u202e", "\u2066", "\u200f", "\u200b", "\u3164", "\U000e0041"} {
		text := "Test" + control + "person"
		r.visit().logIn(values(eidas.CurrentFamilyName, text)).wantRefusal("control character")
		address := base64.StdEncoding.EncodeToString([]byte("<PostName>" + text + "</PostName>"))
		released := r.visit().logIn(values(eidas.BirthName, text), values(eidas.PlaceOfBirth, text), values(eidas.CurrentAddress, address)).released()
		equal(t, "the optional names", released["birthName"]+released["placeOfBirth"], "")
		if got := released["eidasNaturalPersonAddress"]; got != "" && got != "PostName=Test%20person" {
			t.Errorf("the address is %s", got)
		}
	}
}

func TestWhichFormOfANameIsReleased(t *testing.T) {
	r := newRig(t, setup{})
	const original = `<saml2:AttributeValue LatinScript="false">Χατζής</saml2:AttributeValue>`
	for name, c := range map[string]struct {
		values        []string
		want, warning string
	}{
		"an unmarked original first": {[]string{"Χατζής", "Chatzis"}, "Chatzis", ""},
		"an unmarked original last":  {[]string{"Chatzis", "Χατζής"}, "Chatzis", ""},
		"an unmarked original alone": {[]string{"Χατζής"}, "Χατζής", "has other letters"},
		"two Latin forms":            {[]string{"Chatzis", "Chatzes", original}, "Chatzis", "several forms in Latin script"},
		"two, and no mark":           {[]string{"Χατζής", "Chatzis", "Chatzes"}, "Chatzis", "several forms in Latin script"},
	} {
		v := r.visit().logIn(values(eidas.CurrentFamilyName, c.values...))
		equal(t, name, v.released()["sn"], c.want)
		testenv.Contains(t, v.logged(), c.warning)
	}
	r.visit().logIn(values(eidas.CurrentFamilyName, "Chatzis", "Chatzes")).wantRefusal("several different values")
	r.visit().logIn(values(eidas.CurrentFamilyName, "Ωνάσης", "-")).wantRefusal("several different values")
	r.visit().logIn(values(eidas.CurrentFamilyName, "\u200d")).wantRefusal("control character")
	r.visit().logIn(values(eidas.CurrentFamilyName, "Chatzis", "Onasis", original, "Ωνάσης")).wantRefusal("several different values")
}

func TestManyBadValuesGiveOneWarning(t *testing.T) {
	var bad []string
	for i := range 2000 {
		bad = append(bad, fmt.Sprint("x", i))
	}
	v := newRig(t, setup{}).visit().logIn(values(eidas.Nationality, bad...))
	v.assertion()
	equal(t, "the warnings", strings.Count(v.logged(), "unusual attribute"), 1)
}
