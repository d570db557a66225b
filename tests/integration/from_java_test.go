package integration

import (
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestWhatPeersOfTheJavaConnectorRelyOn(t *testing.T) {
	r := newRig(t, setup{})
	testenv.Contains(t, string(r.get("/metadata/idp.xml")), "http://id.elegnamnden.se/sprop/1.0/mobile-auth")
	for _, logo := range []string{"/images/idp-logo.svg", "/images/idp-logo-notext.svg"} {
		testenv.Contains(t, string(r.get(logo)), "<svg xmlns")
	}
}

func TestIsRequiredCanBeIgnored(t *testing.T) {
	requiring := requests(attrsets.PersonalIdentityNumber, true)
	newRig(t, setup{sp: requiring}).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "can't supply")
	v := newRig(t, setup{sp: requiring, env: []string{"NATIONAL_REQUIRED_ATTRIBUTES=ignore"}}).visit().logIn()
	equal(t, "the prid", v.released()["prid"], "XA:1234567890")
}

func TestPrincipalSelectionCanBeForSignatureServicesAlone(t *testing.T) {
	r := newRig(t, setup{env: []string{"NATIONAL_PRINCIPAL_SELECTION=signing"}}).addSP(signs)
	another := principal(attrsets.Prid, "XA:0000000000")
	r.visit().begin(another).choose("XA").answer().assertion()
	r.visit().begin(fromOther, another).choose("XA").answer().wantStatus(saml.StatusResponder, saml.StatusUnknownPrincipal, "not the person")
}

func TestMemberStatesCanBeAskedOnlyForWhatIsRequestedByName(t *testing.T) {
	v := newRig(t, setup{sp: requests(attrsets.Gender, false), env: []string{"EIDAS_OPTIONAL_ATTRIBUTES=requested"}}).visit().begin().choose("XA")
	equal(t, "the optional attributes", requested(v.sent, "false"), "Gender")
	equal(t, "gender", v.answer().released()["gender"], "F")
}

func TestAttributesInARequestCountOnlyIfAllowedAndSigned(t *testing.T) {
	wantsMail := extension(`<RequestedAttributes xmlns="urn:oasis:names:tc:SAML:protocol:ext:req-attr"><md:RequestedAttribute Name="urn:x:unknown"/>` +
		`<md:RequestedAttribute Name="` + string(attrsets.Mail) + `"/></RequestedAttributes>`)
	mail := func(v *visit) string { return v.choose("XA").answer().released()["mail"] }
	equal(t, "mail by default", mail(newRig(t, setup{}).visit().begin(wantsMail)), "")

	v := newRig(t, setup{sp: set("SPSSODescriptor", "AuthnRequestsSigned", "false"), env: []string{"NATIONAL_ALLOW_REQUESTED_ATTRIBUTES=true"}}).visit()
	equal(t, "mail for a signed request", mail(v.begin(wantsMail)), "alfa@example.org")
	equal(t, "mail for an unsigned one", mail(v.send(v.request(wantsMail))), "")
}

func TestTheEJusticeRoleGoesToAnSPThatRequestsIt(t *testing.T) {
	offersRole := func(states map[eidas.Country]*mock.MemberState) {
		states["XA"].Attributes = append(states["XA"].Attributes, eidas.EJusticeNaturalPersonRole)
	}
	role := values(eidas.EJusticeNaturalPersonRole, "VIP1")
	v := newRig(t, setup{states: offersRole, sp: requests(attrsets.EJusticeNaturalPersonRole, false)}).visit().begin().choose("XA")
	testenv.Contains(t, requested(v.sent, "false"), "eJusticeNaturalPersonRole")
	equal(t, "the role", v.answer(role).released()["eJusticeNaturalPersonRole"], "VIP1")
	equal(t, "the role for another SP", newRig(t, setup{states: offersRole}).visit().logIn(role).released()["eJusticeNaturalPersonRole"], "")
}

func TestTheCountryCanBeTheFirstAuthority(t *testing.T) {
	v := newRig(t, setup{env: []string{"NATIONAL_AUTHENTICATING_AUTHORITY=country"}}).visit().logIn()
	equal(t, "the authorities", texts(v.assertion(), "AuthenticatingAuthority"), "http://id.swedenconnect.se/eidas/1.0/proxy-service/xa https://xa.invalid/metadata")
}
