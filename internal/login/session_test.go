package login_test

import (
	"strconv"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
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
