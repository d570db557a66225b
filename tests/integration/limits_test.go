package integration

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func TestAMessagePastALimitIsRefusedWithThatLimit(t *testing.T) {
	r := newRig(t, setup{})
	var attributes strings.Builder
	for i := range 65 {
		fmt.Fprintf(&attributes, ` a%d=""`, i)
	}
	for cause, message := range map[string]string{
		"limit of 524288":         "<a>" + strings.Repeat("x", 512<<10) + "</a>",
		"limit of 32 levels":      strings.Repeat("<a>", 100_000),
		"limit of 10000 elements": "<a>" + strings.Repeat("<b/>", 10_000) + "</a>",
		"limit of 64 attributes":  "<a" + attributes.String() + "/>",
	} {
		r.visit().post(postSSO, "SAMLRequest", []byte(message), "").wantDeadEnd(cause)
		r.visit().begin().choose("XA").deliver([]byte(message)).wantRefusal(cause)
	}

	v := r.visit()
	equal(t, "at the longest RelayState", v.post(postSSO, "SAMLRequest", xmltree.Marshal(v.signedRequest()), strings.Repeat("x", 2048)).offered(), usualOffer)
	v.post(postSSO, "SAMLRequest", xmltree.Marshal(v.signedRequest()), strings.Repeat("x", 2049)).wantDeadEnd("limit of 2048 bytes")
	r.visit().begin(onRequest("ID", strings.Repeat("x", 257))).wantStatus(saml.StatusRequester, "", "at most 256 bytes")

	r.visit().begin().choose("XA").answerWith(func(d *mock.Draft) {
		_ = d.Encrypt(xmltree.Marshal(d.Assertion))
		for d.Assertion = nil; len(all(d.Response, "EncryptedKey")) < 9; {
			double("EncryptedKey")(d.Response)
		}
	}).wantRefusal("limit of 8")
}

func TestALargeBodyIsRefusedWithOrWithoutALength(t *testing.T) {
	r := newRig(t, setup{})
	body := "SAMLRequest=" + strings.Repeat("A", 1<<20)
	for _, reader := range []io.Reader{strings.NewReader(body), io.MultiReader(strings.NewReader(body))} {
		request := testenv.Must(http.NewRequestWithContext(t.Context(), http.MethodPost, r.url+postSSO, reader))
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		response, err := r.browser().Client.Do(request)
		testenv.OK(t, err)
		equal(t, "the status", response.StatusCode, http.StatusRequestEntityTooLarge)
		testenv.OK(t, response.Body.Close())
	}
}

func TestSlowLargeUploadsCrowdOutOnlyEachOther(t *testing.T) {
	r := newRig(t, setup{})
	large := []byte("SAMLRequest=" + strings.Repeat("A", 200<<10))
	serve := func(body io.Reader) int {
		request, recorder := httptest.NewRequestWithContext(t.Context(), http.MethodPost, r.url+postSSO, body), httptest.NewRecorder()
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		r.connector.Public.ServeHTTP(recorder, request)
		return recorder.Code
	}
	var (
		uploads  sync.WaitGroup
		unclosed []io.Closer
	)
	for range 32 {
		body, upload := io.Pipe()
		uploads.Go(func() { serve(body) })
		testenv.Must(upload.Write(large))
		unclosed = append(unclosed, upload)
	}
	equal(t, "one more large request", serve(bytes.NewReader(large)), http.StatusServiceUnavailable)
	r.visit().begin().choose("XA").answer().assertion()

	for _, upload := range unclosed {
		testenv.OK(t, upload.Close())
	}
	uploads.Wait()
	equal(t, "a large request afterwards", serve(bytes.NewReader(large)), http.StatusBadRequest)
}

func TestACompressionBombIsNotInflated(t *testing.T) {
	var bomb bytes.Buffer
	deflater := testenv.Must(flate.NewWriter(&bomb, flate.BestCompression))
	testenv.Must(deflater.Write(make([]byte, 40<<20)))
	testenv.OK(t, deflater.Close())
	v := newRig(t, setup{}).visit()

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	v.open(v.url + redirectSSO + "?SAMLRequest=" + url.QueryEscape(base64.StdEncoding.EncodeToString(bomb.Bytes()))).wantDeadEnd("limit of 524288 bytes")
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 20<<20 {
		t.Errorf("%d bytes were allocated", allocated)
	}
}

func TestPendingLoginsAreBoundedAndThoseUnderWayFinish(t *testing.T) {
	r := newRig(t, setup{env: []string{"LIMITS_PENDING_LOGINS=2"}})
	first := r.visit().begin()
	r.visit().begin()
	refused := r.visit().begin()
	refused.wantStatus(saml.StatusResponder, "", "the store is full")
	equal(t, "the HTTP status", refused.page.Status, http.StatusServiceUnavailable)

	first.choose("XA").answer().assertion()
	equal(t, "with room again", r.visit().begin().offered(), usualOffer)
}

func TestOverloadTurnsNewLoginsAwayAndLetsTheOthersFinish(t *testing.T) {
	r := newRig(t, setup{})
	r.queue.Store(33)
	burst := r.visit().begin()
	r.ahead.Store(int64(600 * time.Millisecond))
	refused := r.visit().begin().page
	equal(t, "the refusal", fmt.Sprint(refused.Status, " ", refused.Header.Get("Retry-After")), "503 5")
	burst.choose("XA").answer().assertion()
	r.queue.Store(32)
	equal(t, "with a short queue", r.visit().begin().offered(), usualOffer)
	r.queue.Store(33)
	r.ahead.Store(int64(time.Minute))
	equal(t, "in a later burst", r.visit().begin().offered(), usualOffer)
}

func TestRequestsAreLimitedForEachClient(t *testing.T) {
	statuses := func(r *rig, forwardedFor ...string) (got string) {
		for _, address := range forwardedFor {
			v := r.visit()
			v.tab.Header.Set("X-Forwarded-For", address)
			v.open(r.url + "/metadata/sp")
			if v.page.Status == http.StatusTooManyRequests && v.page.Header.Get("Retry-After") != "" {
				got += "-"
			} else {
				got += "+"
			}
		}
		return got
	}
	// The addresses are only ever header text, from the ranges kept for documentation.
	const a, b, limit = "192.0.2.1", "192.0.2.2", "LIMITS_REQUESTS_PER_MINUTE=4"
	equal(t, "loopback", statuses(newRig(t, setup{env: []string{limit}}), a, a, a, a, a), "+++++")

	// The rig has spent this client's four requests on metadata.
	untrusted := newRig(t, setup{env: []string{limit, "LIMITS_LIMIT_LOOPBACK=true"}})
	equal(t, "a header from no trusted proxy", statuses(untrusted, a, b), "--")

	proxied := newRig(t, setup{env: []string{limit, "TRUSTED_PROXIES=127.0.0.1"}})
	equal(t, "two clients", statuses(proxied, a, a, a, a, a, b), "++++-+")
	equal(t, "a forged first hop", statuses(proxied, "127.0.0.1, "+a, b+", "+a), "--")
	equal(t, "one IPv6 network", statuses(proxied, "2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8::4", "2001:db8::5", "2001:db8:1::1"), "++++-+")
	proxied.ahead.Store(int64(16 * time.Second))
	equal(t, "a quarter of a minute later", statuses(proxied, a, a), "+-")

	v := proxied.visit()
	v.tab.Header.Set("X-Forwarded-For", "192.0.2.3")
	equal(t, "the Address", find(v.begin().choose("XA").answer().assertion(), "SubjectConfirmationData").Attr("Address"), "192.0.2.3")
}

func TestALoginsRecordIsNoLargerThanARealRequestNeeds(t *testing.T) {
	v := newRig(t, setup{}).visit()
	send := func(relayState string, edits ...func(*element)) *visit {
		return v.post(postSSO, "SAMLRequest", xmltree.Marshal(v.signedRequest(edits...)), relayState)
	}
	equal(t, "with a long address and a long ID", send(strings.Repeat("a&", 1024), onRequest("ID", strings.Repeat("x", 256))).offered(), usualOffer)
	long := attrsets.Name(strings.Repeat("a", 500))
	for name, refused := range map[string]func() *visit{
		"vertical tabs": func() *visit { return send(strings.Repeat("\v", 2048)) },
		"quotes":        func() *visit { return send(strings.Repeat(`"`, 2048)) },
		"separators":    func() *visit { return send(strings.Repeat("\u2028", 680)) },
		"principals": func() *visit {
			return send(strings.Repeat("a", 2048), principal(attrsets.Prid, long+"1", attrsets.Prid, long+"2", attrsets.Prid, long+"3"))
		},
	} {
		equal(t, "the countries with "+name, refused().offered(), "")
	}
}

func TestOneClientCannotTakeTheStoreFromTheOthers(t *testing.T) {
	for name, redis := range map[string]func(*testing.T) *testenv.Redis{
		"in the process": func(*testing.T) *testenv.Redis { return nil },
		"in Redis":       func(t *testing.T) *testenv.Redis { return testenv.StartRedis(t, "single") },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, setup{redis: redis(t), env: []string{"LIMITS_PENDING_LOGINS=40", "TRUSTED_PROXIES=127.0.0.1"}})
			// The addresses are only ever header text, from the ranges kept for documentation.
			from := func(address, relayState string) *visit {
				v := r.in(t)
				v.tab.Header.Set("X-Forwarded-For", address)
				return v.post(postSSO, "SAMLRequest", xmltree.Marshal(v.signedRequest()), relayState)
			}
			flood := func(address func(int) string, relayState string) (admitted int) {
				for admitted < 50 && from(address(admitted), relayState).offered() != "" {
					admitted++
				}
				return admitted
			}
			first := from("192.0.2.1", spRelayState)
			equal(t, "small logins from one address", flood(func(int) string { return "192.0.2.1" }, ""), 9)
			equal(t, "large ones from one IPv6 network", flood(func(i int) string { return fmt.Sprintf("2001:db8::%x", i) }, strings.Repeat("a", 2048)), 4)
			equal(t, "the refusal", from("192.0.2.1", "").page.Status, http.StatusServiceUnavailable)
			from("192.0.2.2", spRelayState).choose("XA").answer().assertion()

			first.choose("XA").answer().assertion()
			equal(t, "once one has finished", flood(func(int) string { return "192.0.2.1" }, ""), 1)
		})
	}
}

func TestEveryStoredLoginCountsAgainstItsClientsShare(t *testing.T) {
	for name, hold := range map[string]func(*visit) *visit{
		"after too low a level": func(v *visit) *visit {
			if v.begin().offered() == "" {
				return v
			}
			v.choose("XA")
			return v.deliver(v.sealed(v.state.Decline(v.asked, saml.StatusNoAuthnContext)))
		},
		"from a session": func(v *visit) *visit { return v.begin() },
	} {
		t.Run(name, func(t *testing.T) {
			env := []string{"LIMITS_PENDING_LOGINS=20", "TRUSTED_PROXIES=127.0.0.1"}
			v := withBindings(t, setup{env: append(env, singleSignOn...)}).visit()
			v.tab.Header.Set("X-Forwarded-For", "192.0.2.1")
			if name == "from a session" {
				v.logIn().press("action", "decline").assertion()
			}
			held := 0
			for held < 10 && hold(v).page.Status == http.StatusOK {
				held++
			}
			if held == 0 || held > 5 {
				t.Errorf("one client holds %d of 20 logins", held)
			}
		})
	}
}

func TestAFullShareHoldsAgainstRequestsThatComeTogetherAndStopsNoSingleSignOn(t *testing.T) {
	env := append([]string{"LIMITS_PENDING_LOGINS=20", "TRUSTED_PROXIES=127.0.0.1"}, singleSignOn...)
	r := newRig(t, setup{redis: testenv.StartRedis(t, "single"), env: env})
	inTheOffice := func() *visit {
		v := r.visit()
		v.tab.Header.Set("X-Forwarded-For", "192.0.2.1")
		return v
	}
	known := inTheOffice().logIn()
	var admitted atomic.Int32
	var together sync.WaitGroup
	for range 19 {
		v := inTheOffice()
		request := xmltree.Marshal(v.signedRequest())
		together.Go(func() {
			if v.post(postSSO, "SAMLRequest", request, "").offered() != "" {
				admitted.Add(1)
			}
		})
	}
	together.Wait()
	equal(t, "admitted", admitted.Load(), 5)
	equal(t, "reused", known.begin().reused(), true)
}

func TestAPassiveRequestWithoutASessionIsNoFaultOfTheSPs(t *testing.T) {
	r := newRig(t, setup{})
	r.visit().begin(passive).wantStatus(saml.StatusResponder, saml.StatusNoPassive, "interaction")
	testenv.Contains(t, r.admin("/metrics").Body.String(), `connector_logins_total{country="",level="",outcome="refused"} 1`)
}

// nginx answers 502 to a response whose head is over proxy_buffer_size, which is 4 KiB by default.
func TestSixtyTabsAtOnceKeepEveryResponsesHeadUnder4KiB(t *testing.T) {
	r := newRig(t, setup{env: append([]string{"EIDAS_COUNTRIES_XA_BINDING=redirect"}, singleSignOn...), ownKeys: map[string]keys.Kind{"sp": keys.RSA3072}})
	v := r.visit()
	var cookies []*http.Cookie
	var asked []string
	for range 60 {
		tab := r.visit().begin().choose("XA")
		cookies, asked = append(cookies, tab.tab.Client.Jar.Cookies(testenv.Must(url.Parse(r.url)))...), append(asked, tab.asked.RelayState)
	}
	slices.Reverse(asked)
	v.hold(append(cookies, &http.Cookie{Name: "connector-asked", Value: strings.Join(asked[:16], "~")}))
	largest := 0
	v.tab.Client.Transport = roundTripper(func(request *http.Request) (*http.Response, error) {
		response, err := http.DefaultTransport.RoundTrip(request)
		if err == nil {
			largest = max(largest, len(testenv.Must(httputil.DumpResponse(response, false))))
		}
		return response, err
	})
	onlyXA := add("AuthnRequest", `<saml2p:Scoping><saml2p:IDPList><saml2p:IDPEntry ProviderID="http://id.swedenconnect.se/eidas/1.0/proxy-service/xa"/></saml2p:IDPList></saml2p:Scoping>`)
	v.begin(onlyXA).arriveAt("XA").answer().assertion()
	// Over https, each cookie's name is 7 bytes longer, and there is one header more.
	if largest < 2000 || largest > 4096-150 {
		t.Errorf("the largest head has %d bytes", largest)
	}
}

type roundTripper func(*http.Request) (*http.Response, error)

func (r roundTripper) RoundTrip(request *http.Request) (*http.Response, error) { return r(request) }
