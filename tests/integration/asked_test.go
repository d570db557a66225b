package integration

import (
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/testenv"
)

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
