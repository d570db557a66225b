package integration

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/ops/audit"
)

func (r *rig) events(keep func(audit.Event) bool) (events []audit.Event) {
	for line := range strings.Lines(r.audit.String()) {
		var event audit.Event
		testenv.OK(r.t, json.Unmarshal([]byte(line), &event))
		if keep(event) {
			events = append(events, event)
		}
	}
	return events
}

// wantNothingPersonal looks for what is known of the first persona.
func (r *rig) wantNothingPersonal(text string) {
	r.t.Helper()
	for _, personal := range []string{"Alfa", "Testperson", "1980-05-17", "1234567890", "5006262546", "Testville"} {
		if strings.Contains(text, personal) {
			r.t.Errorf("%s is in %q", personal, text)
		}
	}
}

func TestATransactionIdentifierLeadsToTheWholeExchange(t *testing.T) {
	r := withBindings(t, setup{})
	r.visit().logIn().press("action", "decline")
	v := r.visit().begin().choose("XA")
	draft := v.draft()
	v.deliver(v.sealed(draft)).press("action", "accept")

	id := v.released()["transactionIdentifier"]
	reference := r.events(func(e audit.Event) bool { return e.TransactionID == id })[0].Reference
	var story []string
	events := r.events(func(e audit.Event) bool { return e.Reference == reference })
	for _, e := range events {
		equal(t, "the SP", e.SP, spID)
		story = append(story, strings.Join(strings.Fields(fmt.Sprintln(e.Kind, e.Node, e.MessageID, e.InResponseTo, e.AssertionID, e.Outcome)), " "))
	}
	node, asked := " "+find(draft.Response, "Issuer").Text()+" ", v.sent.Attr("ID")
	equal(t, "the exchange", strings.Join(story, "\n"), strings.Join([]string{
		"request " + v.requestID,
		"country" + node + asked,
		"foreign_response" + node + draft.Response.Attr("ID") + " " + asked + " accepted",
		"binding" + node + "exists", "consent" + node + "accepted", "binding" + node + "fetched",
		"release" + node + v.response().Attr("ID") + " " + v.requestID + " " + v.assertion().Attr("ID"),
	}, "\n"))
	release := events[len(events)-1]
	equal(t, "the count of names", len(release.Attributes), len(v.released()))
	testenv.Contains(t, fmt.Sprint(release), "personalIdentityNumber", "urn:x:b", "eidas-nf-sub")

	r.wantNothingPersonal(r.audit.String() + r.log.String() + r.admin("/metrics").Body.String() + r.admin("/status").Body.String())
	verifier := audit.Verifier{Secret: new(testenv.Must(keys.ParseSecret([]byte(secret))))}
	testenv.OK(t, verifier.Read("audit", strings.NewReader(r.audit.String())))
	testenv.OK(t, errors.Join(verifier.Faults...))
}

func TestTheReferenceOnAnErrorPageFindsTheCause(t *testing.T) {
	r := newRig(t, setup{})
	for cause, v := range map[string]*visit{"Audience": r.visit().logIn(setText("Audience", "urn:other")), "urn:stranger": r.visit().begin(setText("Issuer", "urn:stranger"))} {
		failures := r.events(func(e audit.Event) bool {
			return e.Kind == audit.Failure && strings.Contains(v.page.Body, "<dd>"+e.Reference+"</dd>")
		})
		if len(failures) != 1 {
			t.Fatalf("got %v", failures)
		}
		testenv.Contains(t, failures[0].Reason, cause)
		testenv.Contains(t, r.log.String(), "reference="+failures[0].Reference)
	}
}

func TestNoAssertionLeavesUnrecorded(t *testing.T) {
	r := newRig(t, setup{})
	r.audit.failOn(`"release"`)
	r.visit().logIn().wantStatus(saml.StatusResponder, "", "the audit log can't be written")
	r.audit.failOn("{")
	r.visit().logIn().wantStatus(saml.StatusResponder, "", "no space left")
	equal(t, "/readyz", r.admin("/readyz").Code, http.StatusServiceUnavailable)
	r.audit.failOn("")
	equal(t, "/readyz", r.admin("/readyz").Code, http.StatusOK)
	r.visit().logIn().assertion()
}

func TestAChangeOfMetadataIsAudited(t *testing.T) {
	r := newRig(t, setup{})
	changes := func() string {
		return fmt.Sprint(r.events(func(e audit.Event) bool { return e.Kind == audit.MetadataChange }))
	}
	r.publish("sps/sp.xml", r.sp.Metadata(), set("EntityDescriptor", "entityID", "urn:new"))
	testenv.Eventually(t, "the new SP is named", func() bool { return strings.Contains(changes(), "[urn:new] ["+spID+"]") })
	gone := filepath.Join(r.folder, "countries", "XB.xml")
	testenv.OK(t, os.Remove(gone))
	testenv.Eventually(t, "the file is named", func() bool { return strings.Contains(changes(), "[] ["+gone+"]") })
}
