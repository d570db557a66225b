package integration

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/pnrbinding"
)

const (
	bindingHeader = "prid,personalIdentityNumber,binding,eidasPersonIdentifier\n"
	bindingFile   = bindingHeader + "XA:1234567890,500626-2546,urn:x:a;urn:x:b,XA/SE/1234567890\nXA:2222222222,197010632391,urn:x:a\n"
	plainNumber   = "personalIdentityNumber=195006262546 urn:x:a;urn:x:b"
	mappedNumber  = "mappedPersonalIdentityNumber=195006262546 urn:x:a;urn:x:b"
	noNumber      = "requires a Swedish identity number"
)

func withBindings(t *testing.T, s setup) *rig {
	s.files, s.env = map[string]string{"bindings.csv": bindingFile}, append(s.env, "BINDING_FILE=bindings.csv")
	return newRig(t, s)
}

func requests(name attrsets.Name, required bool) func(*element) {
	return add("SPSSODescriptor", fmt.Sprintf(`<md:AttributeConsumingService index="0"><md:ServiceName xml:lang="en">S</md:ServiceName>`+
		`<md:RequestedAttribute Name="%s" isRequired="%t"/></md:AttributeConsumingService>`, name, required))
}

func category(uri string) func(*element) {
	return func(root *element) { find(root, "Attribute").Add(protocol.SAML, "AttributeValue").SetText(uri) }
}

// number returns all that was released of the number and its binding.
func (v *visit) number() string {
	v.Helper()
	released, found := v.released(), ""
	for _, name := range []string{"personalIdentityNumber", "mappedPersonalIdentityNumber"} {
		if value, given := released[name]; given {
			found += name + "=" + value + " "
		}
	}
	return found + released["personalIdentityNumberBinding"]
}

func (v *visit) logIn(edits ...func(*element)) *visit {
	return v.begin().choose("XA").answer(edits...)
}

func TestWhoGetsWhichNumber(t *testing.T) {
	coordination := values(eidas.PersonIdentifier, "XA/SE/2222222222")
	perSP := "release: {service_providers: {'" + spID + "': {binding_processes: [urn:x:b, urn:x:c]}}}"
	mappedByDefault := []string{"RELEASE_IDENTITY_NUMBER=mappedPersonalIdentityNumber"}
	for name, c := range map[string]struct {
		setup  setup
		person func(*element)
		want   string
	}{
		"through the eIDAS set":        {want: plainNumber},
		"through the Pnr set":          {setup{sp: setText("AttributeValue", "http://id.elegnamnden.se/ec/1.0/loa3-pnr")}, nil, plainNumber},
		"by name":                      {setup{sp: both(remove("EntityAttributes"), requests(attrsets.PersonalIdentityNumber, true))}, nil, plainNumber},
		"not asked for":                {setup{sp: setText("AttributeValue", "http://id.swedenconnect.se/ec/1.0/loa3-name")}, nil, ""},
		"nothing asked for":            {setup{sp: remove("EntityAttributes")}, nil, ""},
		"only its binding asked for":   {setup{sp: both(remove("EntityAttributes"), requests(attrsets.PersonalIdentityNumberBinding, false))}, nil, ""},
		"mapped by the operator":       {setup{env: mappedByDefault}, nil, mappedNumber},
		"mapped by the SP":             {setup{sp: requests(attrsets.MappedPersonalIdentityNumber, false)}, nil, mappedNumber},
		"no binding":                   {setup{}, values(eidas.PersonIdentifier, "XA/SE/9999999999"), ""},
		"another identifier, one prid": {setup{}, values(eidas.PersonIdentifier, "XA/SE/1234567890."), ""},
		"coordination":                 {setup{}, coordination, ""},
		"coordination, accepted":       {setup{sp: category(attrsets.CoordinationCategory)}, coordination, "personalIdentityNumber=197010632391 urn:x:a"},
		"coordination, mapped":         {setup{env: mappedByDefault}, coordination, "mappedPersonalIdentityNumber=197010632391 urn:x:a"},
		"the operator's processes":     {setup{env: []string{"BINDING_PROCESSES=urn:x:a"}}, nil, "personalIdentityNumber=195006262546 urn:x:a"},
		"the SP's processes":           {setup{config: perSP}, nil, "personalIdentityNumber=195006262546 urn:x:b"},
		"no process in common":         {setup{config: perSP, env: []string{"BINDING_PROCESSES=urn:x:a"}}, nil, ""},
	} {
		t.Run(name, func(t *testing.T) {
			v := withBindings(t, c.setup).visit().logIn(c.person)
			if c.want != "" {
				v.press("action", "accept")
			}
			equal(t, "the number", v.number(), c.want)
		})
	}
}

func TestAnExceptionForAnUnknownSPIsWarnedOf(t *testing.T) {
	r := withBindings(t, setup{config: "release: {service_providers: {'" + spID + "/': {binding_processes: [urn:x:c]}}}"})
	testenv.Eventually(t, "the server warns", func() bool { return strings.Contains(r.log.String(), "is not in the metadata") })
	testenv.Contains(t, fmt.Sprint(r.check(time.Now()).Warnings), "is not in the metadata")
}

func TestNothingIsBoundBelowSubstantial(t *testing.T) {
	r := withBindings(t, setup{})
	logIn := func(comparison, reached string) *visit {
		return r.visit().begin(levels(comparison, "eidas-low")).choose("XA").answer(setText("AuthnContextClassRef", "http://eidas.europa.eu/LoA/"+reached))
	}
	equal(t, "the number at low", logIn("minimum", "low").number(), "")
	equal(t, "the number in an assertion that says low", logIn("exact", "high").number(), "")
	equal(t, "the number at substantial", logIn("minimum", "substantial").press("action", "accept").number(), plainNumber)
	testenv.Contains(t, r.audit.String(), "below level substantial")
}

func TestAMemberStateCannotSupplyTheNumber(t *testing.T) {
	v := withBindings(t, setup{}).visit().logIn(values(eidas.PersonIdentifier, "XA/SE/9999999999"),
		values(eidas.AttributeName(attrsets.PersonalIdentityNumber), "195006262546"), values(eidas.AttributeName(attrsets.PersonalIdentityNumberBinding), "urn:x:a"))
	equal(t, "the number", v.number(), "")
}

func TestTheUserMayDeclineOrCancel(t *testing.T) {
	r := withBindings(t, setup{})
	v := r.visit().logIn()
	testenv.Contains(t, v.page.Body, "The Example Service", "you go on without it")
	equal(t, "the page shows the number", strings.Contains(v.page.Body, "500626"), false)
	testenv.Contains(t, v.open(v.page.URL.String()+"&lang=sv").page.Body, "Dela numret")
	equal(t, "the number", v.press("action", "decline").number(), "")
	equal(t, "the prid", v.released()["prid"], "XA:1234567890")
	r.visit().logIn().press("action", "cancel").wantStatus(saml.StatusResponder, protocol.StatusCancel, "cancelled")
	equal(t, "without the page", withBindings(t, setup{env: []string{"BINDING_CONSENT=false"}}).visit().logIn().number(), plainNumber)
}

func TestAnSPThatRequiresTheNumberGetsAnErrorWithoutIt(t *testing.T) {
	required := setup{sp: requests(attrsets.PersonalIdentityNumber, true)}
	r := withBindings(t, required)
	v := r.visit().logIn()
	testenv.Contains(t, v.page.Body, "requires the number")
	v.press("action", "decline").wantRefusal(noNumber)
	testenv.Contains(t, r.admin("/metrics").Body.String(), `{country="XA",level="eidas-nf-sub",outcome="refused"} 1`)
	r.visit().logIn(values(eidas.PersonIdentifier, "XA/SE/9999999999")).wantRefusal(noNumber)
	newRig(t, required).visit().begin().wantStatus(saml.StatusRequester, saml.StatusRequestUnsupported, "can't supply")
}

func TestConsentCountsOnceInItsOwnBrowserAndAfterAuthentication(t *testing.T) {
	r, accept := withBindings(t, setup{}), url.Values{"action": {"accept"}}
	post := func(v *visit, target string, form url.Values) *visit {
		v.page = testenv.Must(v.tab.Post(t.Context(), target, form))
		return v
	}
	early := r.visit().begin()
	post(early, strings.Replace(early.page.Action, "country", "consent", 1)+"&proof="+
		login.Ticket{Secret: early.tab.Client.Jar.Cookies(early.page.URL)[0].Value}.Proof(), accept).wantDeadEnd("has ended")

	v := r.visit().logIn()
	target, cookies := v.page.Action, v.tab.Client.Jar.Cookies(v.page.URL)
	post(r.visit(), target, accept).wantDeadEnd("no cookie")
	// The member state can't name another person now.
	equal(t, "a second response leads to", v.answer(values(eidas.PersonIdentifier, "XA/SE/2222222222")).page.Action, target)
	equal(t, "an unknown answer leads to", post(v, target, url.Values{"action": {"yes"}}).page.Action, target)
	guessed, _, _ := strings.Cut(target, "&")
	equal(t, "another site's form leads to", post(v, guessed, accept).page.Action, target)
	equal(t, "the number", post(v, target, accept).number(), plainNumber)
	v.hold(cookies)
	post(v, target, accept).wantDeadEnd("has ended")

	late := r.visit().logIn()
	r.ahead.Add(int64(5 * time.Minute))
	late.press("action", "accept").wantDeadEnd("timed out")
}

func TestConsentFailsIfTheCountrysNodeHasGoneOrChangedMeanwhile(t *testing.T) {
	r := withBindings(t, setup{})
	first, second := r.visit().logIn(), r.visit().logIn()
	status := func() string { return r.admin("/status").Body.String() }
	r.publish("countries/XA.xml", r.states["XA"].Metadata(), set("EntityDescriptor", "entityID", "https://other.invalid"))
	testenv.Eventually(t, "the node has changed", func() bool { return strings.Contains(status(), "other.invalid") })
	first.press("action", "accept").wantStatus(saml.StatusResponder, saml.StatusNoAvailableIDP, "changed its node")

	testenv.OK(t, os.Remove(r.folder+"/countries/XA.xml"))
	testenv.Eventually(t, "the node has gone", func() bool { return !strings.Contains(status(), "other.invalid") })
	second.press("action", "accept").wantStatus(saml.StatusResponder, saml.StatusNoAvailableIDP, "not available")
}

func TestNoNumberLeavesOnAnUnrecordedConsent(t *testing.T) {
	r := withBindings(t, setup{})
	v := r.visit().logIn()
	r.audit.failOn(`"consent"`)
	v.press("action", "accept").wantStatus(saml.StatusResponder, "", "the audit log can't be written")
}

func TestTheBindingFileReloadsAndKeepsItsLastGoodCopy(t *testing.T) {
	r := withBindings(t, setup{})
	waiting := r.visit().logIn()
	testenv.Write(t, r.folder, "bindings.csv", bindingHeader+"XA:1234567890,195006262547,urn:x:a")
	testenv.Eventually(t, "the fault is seen", func() bool {
		return strings.Contains(r.admin("/status").Body.String(), "line 2: personalIdentityNumber")
	})
	equal(t, "the number", r.visit().logIn().press("action", "accept").number(), plainNumber)

	testenv.Write(t, r.folder, "bindings.csv", bindingHeader)
	testenv.Eventually(t, "the file is loaded", func() bool { return strings.Contains(r.log.String(), "the binding file reloaded") })
	equal(t, "a number that was removed meanwhile", waiting.press("action", "accept").number(), "")
}

func TestTheIdentityMatchingAPIIsReadOnlyAfterConsentAndMayFail(t *testing.T) {
	api := &mock.IDM{ClientID: "client", ClientKey: testenv.Key(keys.RSA2048, "idp").Key.Public(), Bindings: pnrbinding.Table{
		"XA:1234567890": {Prid: "XA:1234567890", Number: "195006262546", Processes: []string{"urn:x:a", "urn:x:b"}},
	}}
	var (
		calls logBuffer
		fault atomic.Value
	)
	fault.Store("")
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		fmt.Fprint(&calls, request.Method, " ")
		switch fault.Load() {
		case "slow " + request.Method:
			<-request.Context().Done()
		case "broken " + request.Method:
			w.WriteHeader(http.StatusBadGateway)
		default:
			api.Handler().ServeHTTP(w, request)
		}
	}))
	defer service.Close()
	api.URL = service.URL
	env := []string{"BINDING_SOURCE=idm", "BINDING_TIMEOUT=1s", "BINDING_IDM_URL=" + api.URL, "BINDING_IDM_CLIENT_ID=client"}
	r := newRig(t, setup{env: env})

	equal(t, "the number", r.visit().logIn().press("action", "decline").number(), "")
	equal(t, "the number", r.visit().logIn().press("action", "accept").number(), plainNumber)
	equal(t, "the calls", calls.String(), "HEAD HEAD GET ")
	for i, kind := range []string{"slow HEAD", "broken HEAD", "slow GET", "broken GET"} {
		fault.Store(kind)
		v := r.visit().logIn()
		if strings.HasSuffix(kind, "GET") {
			v.press("action", "accept")
		}
		equal(t, kind, v.number(), "")
		equal(t, "the events", strings.Count(r.audit.String(), `"outcome":"unavailable"`), i+1)
	}
	testenv.Contains(t, r.admin("/metrics").Body.String(), "connector_binding_errors_total 4", `connector_component_up{component="binding"} 0`, "connector_ready 1")
	r.wantNothingPersonal(r.log.String() + r.audit.String())

	fault.Store("")
	r = newRig(t, setup{env: append(env, "BINDING_IDM_TOKEN_ENDPOINT="+api.URL+"/token")})
	equal(t, "with a token endpoint", r.visit().logIn().press("action", "accept").number(), plainNumber)
	testenv.Contains(t, calls.String(), "POST HEAD POST GET")
}
