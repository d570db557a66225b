package login_test

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
)

// observed is what the invariants remember.
type observed struct {
	// used has the replies that have logged somebody in directly.
	used map[string]bool
	// consents has, for each reply, the services that its user has let have the number.
	consents map[[2]string]bool
	// firstFor has, for each reply, the request that it logged somebody in for directly.
	firstFor map[string]login.Request
	// pressed is the page whose button is being pressed, or "".
	pressed   login.State
	pressedAt time.Time
	// transcript is all that services have been told, and kinds has the kinds of release.
	transcript []string
	kinds      []string
}

func newObserved() observed {
	return observed{used: map[string]bool{}, consents: map[[2]string]bool{}, firstFor: map[string]login.Request{}}
}

// deliver hands a message to the service, and holds a release against every invariant.
func (w *world) deliver(tab *tab, b *browser, message login.Message) {
	told := w.answers[testenv.Must(strconv.Atoi(message.ID))]
	if told.failure != nil {
		w.transcript = append(w.transcript, fmt.Sprint(tab.request.Service, told.failure.Cause, told.failure.Message))
		return
	}
	release := *told.release
	w.transcript = append(w.transcript, fmt.Sprint(tab.request.Service, release.Prid, release.Level, release.Attributes))
	payload := release.Attributes.First(attrsets.TransactionIdentifier)

	w.demand(b == tab.browser, "it goes to the browser that began the login")
	w.demand(!tab.released, "a login has one release")
	w.demand(w.audited[message.ID], "it has its audit line")
	tab.released = true
	w.checkPerson(tab, release, payload)
	w.checkTime(tab, told.written)
	w.checkNumber(tab, release, payload)

	level := testenv.Must(login.ParseLevel(release.Level))
	w.demand(w.replyIn(payload).level.Satisfies(level), "its level was reached")
	w.demand(slices.Contains(tab.request.Levels, level), "its level was asked for")
	if tab.request.Signing != nil {
		w.kinds = append(w.kinds, "signature")
		w.demand(tab.accepted[login.Signing] && w.pressed == login.Signing, "a signature comes from its page")
		for _, named := range tab.request.Principal {
			w.demand(release.Prid == named.Values[0], "the signer is the one whom the service named")
		}
	}
	if w.pressed == login.Entering {
		w.kinds = append(w.kinds, "match by a typed value")
	}
}

func (w *world) demand(holds bool, invariant string) {
	if !holds {
		w.t.Fatalf("a release breaks the invariant: %s", invariant)
	}
}

func (w *world) checkPerson(tab *tab, release login.Release, payload string) {
	said := w.replyIn(payload)
	if said.lacksIdentifier() {
		w.kinds = append(w.kinds, "login without an identifier")
		w.demand(release.Prid == "" && release.Attributes.Get(attrsets.PersonalIdentityNumber) == nil, "no identifier is made up")
		takesOne := tab.request.Service == "takes a number" && tab.request.Principal == nil
		w.demand(takesOne, "a person without an identifier goes only to a service that needs none")
	} else {
		w.demand(release.Prid == said.person.prid(), "it is about the person in the reply")
	}
	isListed := tab.request.Countries == nil || slices.Contains(tab.request.Countries, said.person.country)
	w.demand(isListed, "it is from a country that the service allows")

	if !tab.posted[payload] || tab.arrived[login.Choosing].IsZero() && len(tab.asked) == 0 {
		w.kinds = append(w.kinds, "single sign-on")
		w.demand(tab.browser.lastReply == payload, "a session is that of the browser's last authentication")
		w.demand(!tab.request.Forced && tab.request.Signing == nil, "the request allows a session")
		w.demand(tab.begun.Sub(said.issued) <= sessionTime+freshFor, "the session had time left")
		w.demand(said.from != "DK-wallet", "a wallet starts no session")
		first := w.firstFor[payload]
		w.demand(first.Front == tab.request.Front, "a session stays on its front")
		if tab.request.Front == secondFront {
			w.kinds = append(w.kinds, "single sign-on on the second front")
			w.demand(first.Service == tab.request.Service, "a session on the second front is one service's own")
		}
		return
	}
	w.kinds = append(w.kinds, "login at "+string(said.person.country))
	if said.from == "DK-wallet" {
		w.kinds = append(w.kinds, "login by wallet")
	}
	w.demand(tab.asked[said.from], "this login asked the source")
	w.demand(said.forLogin == "" || said.forLogin == tab.id, "the reply was not made for another login")
	w.demand(!w.used[payload], "a reply gives one release")
	w.used[payload], w.firstFor[payload] = true, tab.request
	if tab.request.Preferred != nil {
		w.kinds = append(w.kinds, "preferred level")
		isMet := slices.ContainsFunc(tab.request.Preferred, said.level.Satisfies)
		given := testenv.Must(login.ParseLevel(release.Level))
		w.demand(isMet == slices.Contains(tab.request.Preferred, given), "a preferred level is given if it was reached")
	}
}

func (w *world) checkTime(tab *tab, written time.Time) {
	w.demand(written.Sub(tab.begun) <= lifetime, "it is within the deadline")
	if w.pressed != "" && w.pressed != login.Signing {
		w.demand(w.pressedAt.Sub(tab.arrived[w.pressed]) <= 5*time.Minute, "its page was answered in time")
	}
}

func (w *world) checkNumber(tab *tab, release login.Release, payload string) {
	number := release.Attributes.First(attrsets.PersonalIdentityNumber)
	if number == "" {
		return
	}
	w.demand(number == string(swedishNumbers[w.replyIn(payload).person.index]), "the number is the person's own")
	given := [2]string{payload, tab.request.Service}
	switch {
	case tab.accepted[login.Enrolling]:
		w.kinds = append(w.kinds, "enrolled number")
	case tab.accepted[login.Consenting]:
		w.kinds = append(w.kinds, "number by consent")
	default:
		w.kinds = append(w.kinds, "number by earlier consent")
		w.demand(w.consents[given], "a number has consent")
	}
	w.consents[given] = true
}
