package integration

import (
	"crypto/sha256"
	"encoding/base64"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func scoping(codes ...string) func(*element) {
	return func(request *element) {
		list := request.Add(protocol.SAMLP, "Scoping").Add(protocol.SAMLP, "IDPList")
		for _, code := range codes {
			list.Add(protocol.SAMLP, "IDPEntry").Set("ProviderID", "http://id.swedenconnect.se/eidas/1.0/proxy-service/"+code)
		}
	}
}

func principalIn(codes ...string) func(*element) {
	matches := `<psc:MatchValue Name="urn:oid:2.5.4.6">` + strings.Join(codes, `</psc:MatchValue><psc:MatchValue Name="urn:oid:2.5.4.6">`) + `</psc:MatchValue>`
	return insert("AuthnRequest", 1, "<saml2p:Extensions><psc:PrincipalSelection>"+matches+"</psc:PrincipalSelection></saml2p:Extensions>")
}

func TestTheSPCanNarrowOrSkipTheCountryPage(t *testing.T) {
	r := newRig(t, setup{})
	for _, one := range []func(*element){scoping("xa"), principalIn("XA"), both(scoping("XA", "XB"), principalIn("xa"))} {
		equal(t, "the country", r.visit().begin(one).arriveAt("XA").answer().released()["c"], "XA")
	}
	equal(t, "by Scoping", r.visit().begin(scoping("xa", "XC", "ZZ")).offered(), "XA [XC]")
	equal(t, "by PrincipalSelection", r.visit().begin(principalIn("XB", "XA")).offered(), "XA XB")

	r.visit().begin(scoping("ZZ")).wantStatus(saml.StatusRequester, saml.StatusNoAvailableIDP, "no requested country")
	r.visit().begin(scoping("XC")).wantStatus(saml.StatusRequester, saml.StatusNoAuthnContext, "requested level")
	r.visit().begin(scoping("XA"), principalIn("XB")).wantStatus(saml.StatusRequester, saml.StatusNoSupportedIDP, "no country")
	r.visit().begin(principalIn("Norway")).wantStatus(saml.StatusRequester, saml.StatusNoSupportedIDP, "no country")
}

func TestACountryThatIsNotOnOfferCannotBeChosenByEditingTheForm(t *testing.T) {
	v := newRig(t, setup{}).visit().begin(scoping("XA", "XC"))
	for _, code := range []string{"XB", "XC", "ZZ", ""} {
		v.page = testenv.Must(v.tab.Post(t.Context(), v.page.Action, url.Values{"country": {code}}))
		equal(t, "the page after "+code, v.offered(), "XA [XC]")
	}
}

func TestAHiddenCountryIsOfferedOnlyWhenTheSPNamesIt(t *testing.T) {
	r := newRig(t, setup{xa: func(metadata *element) {
		protocol.AddAttribute(find(metadata, "EntityAttributes"), "http://macedir.org/entity-category", "http://refeds.org/category/hide-from-discovery")
	}})
	equal(t, "the countries", r.visit().begin().offered(), "XB [XC]")
	r.visit().begin(scoping("XA")).arriveAt("XA")
}

func TestTheCountryPageSpeaksSwedishAndEnglish(t *testing.T) {
	r := newRig(t, setup{states: func(states map[eidas.Country]*mock.MemberState) {
		states["EL"], states["DE"] = newState("EL", keys.P256, notifiedHigh), newState("DE", keys.P256, notifiedHigh)
	}})
	v := r.visit()
	v.tab.Header.Set("Accept-Language", "ja-JP, sv;q=0.8, en;q=0.5")
	testenv.Contains(t, v.begin().page.Body, `lang="sv"`, "Välj land", "Exempeltjänsten", "Grekland", "Tyskland", "tillitsnivå")
	testenv.Contains(t, v.open(v.page.URL.String()+"&lang=en").page.Body, `lang="en"`, "The Example Service", "Greece", "Germany", "Test country XA")
	testenv.Contains(t, v.press("country", "DE").page.Body, "Continue")

	v = r.visit()
	v.tab.Header.Set("Accept-Language", "ja")
	testenv.Contains(t, v.begin().page.Body, "Choose your country")
}

func TestTheCountryPageShowsTheSPsLogoAndDescription(t *testing.T) {
	const ui = ` xmlns="urn:oasis:names:tc:SAML:metadata:ui"`
	logos := func(locations ...string) func(*element) {
		return add("UIInfo", "<Description"+ui+` xml:lang="en-GB">Permits</Description>`,
			"<Logo"+ui+">"+locations[0]+"</Logo>", "<Logo"+ui+">"+locations[1]+"</Logo>")
	}
	for _, logo := range []string{"https://sp.invalid/logo.svg", "data:image/png;base64,AAAA"} {
		testenv.Contains(t, newRig(t, setup{sp: logos("javascript:alert(1)", logo)}).visit().begin().page.Body, `<img src="`+logo+`"`, "Permits")
	}
}

func TestOthersTextStaysText(t *testing.T) {
	const hostile = `"><script>alert(1)</script>`
	r := newRig(t, setup{sp: func(metadata *element) { all(metadata, "DisplayName")[1].SetText(hostile) }})
	pages := []*visit{
		r.visit().begin(),
		r.visit().begin(levels(hostile[:15], "eidas-low")),
		r.visit().begin(setText("Issuer", hostile+"\nlevel=INFO forged")),
	}
	refused := r.visit()
	pages = append(pages, refused.post(postSSO, "SAMLRequest", xmltree.Marshal(refused.signedRequest(levels("none"))), hostile))
	equal(t, "the RelayState", refused.page.Fields.Get("RelayState"), hostile)
	for _, v := range pages {
		if strings.Contains(v.page.Body, "<script>") {
			t.Errorf("markup got through:\n%s", v.page.Body)
		}
	}
	testenv.Contains(t, pages[0].page.Body, "&lt;script&gt;alert(1)")
	if strings.Contains(r.log.String(), "\nlevel=INFO forged") {
		t.Error("a log line was forged")
	}
}

func TestAnErrorPageWaitsForTheUserAndItsReferenceFindsTheCause(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit().begin().choose("XA").answer(setText("Audience", "urn:other"))
	reference := regexp.MustCompile(`<dd>([0-9a-f-]{36})</dd>`).FindStringSubmatch(v.page.Body)[1]
	if !regexp.MustCompile("reference="+reference+".*wrong Audience").MatchString(v.logged()) || strings.Contains(v.page.Body, "<script>") {
		t.Errorf("%s\n%s", v.page.Body, v.logged())
	}
	testenv.Contains(t, r.visit().begin(onRequest("IsPassive", "true"), unset("AuthnRequest", "Destination")).page.Body, "<script>")
}

func TestEveryAnswerHasTheProtectiveHeaders(t *testing.T) {
	r := newRig(t, setup{})
	inline := regexp.MustCompile(`(?s)<(?:style|script)>(.*?)</`)
	for _, v := range []*visit{r.visit().begin(), r.visit().begin().choose("XA"), r.visit().open(r.url + redirectSSO), r.visit().open(r.url + "/nothing")} {
		header := v.page.Header
		equal(t, "Cache-Control", header.Get("Cache-Control"), "no-store")
		equal(t, "X-Frame-Options", header.Get("X-Frame-Options"), "DENY")
		equal(t, "X-Content-Type-Options", header.Get("X-Content-Type-Options"), "nosniff")
		policy := header.Get("Content-Security-Policy")
		testenv.Contains(t, policy, "default-src 'none'", "frame-ancestors 'none'", "base-uri 'none'")
		for _, match := range inline.FindAllStringSubmatch(v.page.Body, -1) {
			hash := sha256.Sum256([]byte(match[1]))
			testenv.Contains(t, policy, base64.StdEncoding.EncodeToString(hash[:]))
		}
	}
}

func TestTheCookieIsHostOnlyAndSurvivesACrossSitePost(t *testing.T) {
	const base = "https://qa.connector.invalid/idp"
	r := newRig(t, setup{env: []string{"BASE_URL=" + base, "COOKIE_NAME=qa"}})
	v := r.visit()
	v.tab.Client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	v.begin(onRequest("Destination", base+postSSO))
	if cookie := v.page.Header.Get("Set-Cookie"); !regexp.MustCompile(`^__Host-qa-[0-9a-f-]{36}=\w{26}; Path=/; Max-Age=1200; HttpOnly; Secure; SameSite=None$`).MatchString(cookie) {
		t.Errorf("the cookie is %s", cookie)
	}
	testenv.Contains(t, v.page.Header.Get("Strict-Transport-Security"), "max-age=")
}

func TestAbandonedLoginsDoNotPileCookiesUp(t *testing.T) {
	v := newRig(t, setup{}).visit()
	for range 40 {
		v.begin()
	}
	held := func() int { return len(v.tab.Client.Jar.Cookies(testenv.Must(url.Parse(v.url)))) }
	equal(t, "the count of cookies", held(), 32)
	v.choose("XA").answer().assertion()
	equal(t, "the count after one has finished, with that for the last country", held(), 31+1)
}

func TestProbesAreOnTheAdminSideOnlyAndFollowTheMetadata(t *testing.T) {
	r := newRig(t, setup{sp: set("EntityDescriptor", "validUntil", in(time.Hour))})
	status := func(handler http.Handler, path string) int {
		recorder := httptest.NewRecorder()
		handler.ServeHTTP(recorder, httptest.NewRequestWithContext(t.Context(), http.MethodGet, path, nil))
		return recorder.Code
	}
	for _, path := range []string{"/healthz", "/readyz"} {
		equal(t, "admin "+path, status(r.connector.Admin, path), http.StatusOK)
		equal(t, "public "+path, status(r.connector.Public, path), http.StatusNotFound)
	}
	r.ahead.Store(int64(time.Hour))
	equal(t, "/readyz with every SP expired", status(r.connector.Admin, "/readyz"), http.StatusServiceUnavailable)
	equal(t, "/healthz", status(r.connector.Admin, "/healthz"), http.StatusOK)
	v := r.visit()
	v.post(postSSO, "SAMLRequest", xmltree.Marshal(v.signedRequest(onRequest("IssueInstant", in(time.Hour)))), "").wantDeadEnd("the metadata expired")
}
