package login_test

import (
	"context"
	"strconv"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/pnrbinding"
)

// Random sequences seldom reach this one.
func TestAPageFromASessionEndsWithItEvenIfTheStoreMissesThat(t *testing.T) {
	w := newWorld(t, settings{})
	shared := &w.browsers[0]
	open := func(service int, forced bool) *tab {
		w.begin(shared, login.Request{
			Service: services[service].ID, ID: strconv.Itoa(len(w.tabs)), Forced: forced, FreshFor: freshFor,
			Levels: login.Levels{substantial}, Countries: []eidas.Country{"NO"},
		})
		return w.tabs[len(w.tabs)-1]
	}
	w.goOn(open(2, false), move{})
	consent := open(0, false)
	if consent.arrived[login.Consenting].IsZero() {
		t.Fatal("the session did not lead to the consent page")
	}

	secondPerson := open(2, true)
	w.store.planned = []fault{lost}
	w.goOn(secondPerson, move{B: 1})
	w.goOn(consent, move{})
	if consent.released {
		t.Error("the first person was logged in after the second had authenticated")
	}
}

func TestALoginWhoseDeadlinePassesInItsLastStepIsRefused(t *testing.T) {
	w := newWorld(t, settings{})
	w.begin(&w.browsers[0], login.Request{
		Service: services[0].ID, ID: "1", FreshFor: freshFor, Levels: login.Levels{substantial}, Countries: []eidas.Country{"NO"},
	})
	w.now = w.now.Add(lifetime - time.Minute)
	w.goOn(w.tabs[0], move{})
	w.flow.Numbers.Source = pnrbinding.Lookup(func(ctx context.Context, prid string) (pnrbinding.Binding, error) {
		w.now = w.now.Add(2 * time.Minute)
		return w.findNumber(ctx, prid)
	})
	w.goOn(w.tabs[0], move{})
	if told := w.answers[len(w.answers)-1]; told.failure == nil || told.failure.Message != "the login has timed out" {
		t.Errorf("got %+v", told)
	}
}
