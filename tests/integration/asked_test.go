package integration

import (
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
)

func (v *visit) loginID() string {
	return testenv.Must(url.Parse(v.page.Action)).Query().Get("login")
}

func TestAnotherSPCannotUseAResponseByChoosingTheSameID(t *testing.T) {
	r := newRig(t, withHub(setup{})).addSP(nil)
	victim := r.visit().toPost()
	stolen := victim.sealed(victim.draft())
	thief := r.visit().begin(fromOther, levels("exact", "eidas-high"), onRequest("ID", victim.requestID))
	thief.press("country", "GB").wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "in another login")
	victim.deliver(stolen).assertion()
}

func TestAHubsResponseDoesNotWorkAgainAfterARestart(t *testing.T) {
	for name, issuer := range map[string]func(*element){"the same SP": nil, "another SP": fromOther} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, withHub(setup{})).addSP(nil)
			victim := r.in(t).toPost()
			victim.answer().assertion()

			thief := r.across(r.replica()).begin(issuer, levels("exact", "eidas-high"), onRequest("ID", victim.requestID))
			thief.press("country", "GB").wantStatus(saml.StatusRequester, saml.StatusRequestDenied, "in another login")
		})
	}
}

// This holds even if the claim on the request's ID has been lost.
func TestAHubsResponseFromBeforeTheLoginIsRefused(t *testing.T) {
	r, early := newRig(t, withHub(setup{})), in(-2*time.Minute)
	for _, change := range []bend{inResponse(set("Response", "IssueInstant", early)), inAssertion(set("Assertion", "IssueInstant", early))} {
		r.visit().toPost().answerWith(change).wantRefusal("issued before this login")
	}
	r.visit().toPost().answerWith(inResponse(set("Response", "IssueInstant", in(-30*time.Second)))).assertion()
}

func TestOnlyASourceThatTheLoginAskedCanAnswerIt(t *testing.T) {
	r := newRig(t, withHub(setup{}))
	toPost := r.visit().toPost().asked
	_, rest, _ := strings.Cut(toPost.RelayState, ".")
	answerAsPost := func(v *visit, loginID string) {
		v.state, v.asked = r.states["Post"], toPost
		v.asked.ID, v.asked.RelayState = v.requestID, loginID+"."+rest
		v.answer().wantRefusal("was not asked")
	}

	t.Run("the SP named other countries", func(t *testing.T) {
		v := r.in(t).begin(anySubstantial, scoping("XA", "XB"))
		answerAsPost(v, v.loginID())
	})
	t.Run("nobody has been chosen", func(t *testing.T) {
		v := r.in(t).begin(anySubstantial)
		answerAsPost(v, v.loginID())
	})
	t.Run("another provider was chosen", func(t *testing.T) {
		v := r.in(t).begin(anySubstantial).press("country", "GB").pick("provider", "Bank")
		answerAsPost(v, login.IDInToken(v.asked.RelayState))
	})
}

func TestASourceThatCanNoLongerBeChosenCannotAnswer(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit().begin().choose("XA")
	r.publish("countries/XA.xml", r.states["XA"].Metadata(), entityAttribute(metadata.CategoryAttribute, metadata.HideFromDiscovery))
	testenv.Eventually(t, "XA is hidden", func() bool { return !strings.Contains(r.visit().begin().offered(), "XA") })
	v.answer().wantStatus(saml.StatusResponder, saml.StatusNoAvailableIDP, "can no longer be chosen")
}

func TestAResponseWithoutRelayStateFindsItsLogin(t *testing.T) {
	r := newRig(t, withHub(setup{}))
	// Four tabs of one browser, answered in another order than they were opened.
	tabs := make([]*visit, 4)
	for i := range tabs {
		tabs[i] = r.visit()
		tabs[i].tab = tabs[0].tab
	}
	tabs[0].begin().choose("XA")
	tabs[1].begin(scoping("XA")).arriveAt("XA")
	tabs[2].toPost()
	tabs[3].toPost()
	for _, v := range tabs {
		v.asked.RelayState = ""
	}

	elsewhere := r.visit()
	elsewhere.deliver(tabs[0].sealed(tabs[0].draft())).wantDeadEnd("names no login")

	tabs[2].answer().assertion()
	equal(t, "the prid", tabs[0].answer().released()["prid"], "XA:1234567890")
	tabs[3].answer().assertion()
	failed := tabs[1]
	failed.deliver(failed.sealed(failed.state.Decline(failed.asked, saml.StatusAuthnFailed))).wantRefusal("did not authenticate")
	equal(t, "the request that the error answers", failed.response().Attr("InResponseTo"), failed.requestID)
}

func TestAFullStoreLetsHubLoginsFinish(t *testing.T) {
	t.Run("in the process", func(t *testing.T) {
		r := newRig(t, withHub(setup{env: []string{"LIMITS_PENDING_LOGINS=2"}}))
		choosing, away := r.in(t).begin(anySubstantial), r.in(t).toPost()
		r.in(t).begin().wantStatus(saml.StatusResponder, "", "the store is full")
		choosing.press("country", "GB").pick("provider", "Post").answer().assertion()
		away.answer().assertion()
	})
	t.Run("in Redis", func(t *testing.T) {
		redis := testenv.StartRedis(t, "single")
		r := withBindings(t, withHub(setup{redis: redis}))
		choosing, away, bound := r.in(t).begin(anySubstantial), r.in(t).toPost(), r.in(t).begin().choose("XA")
		redis.Fill(t)
		r.in(t).begin().wantStatus(saml.StatusResponder, "", "OOM")
		choosing.press("country", "GB").pick("provider", "Post").answer().assertion()
		away.answer().assertion()
		equal(t, "the number", bound.answer().press("action", "accept").number(), plainNumber)
	})
}
