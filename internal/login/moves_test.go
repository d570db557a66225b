package login_test

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"pgregory.net/rapid"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
)

var (
	substantial = eidas.Level{Assurance: eidas.Substantial, Notified: true}
	high        = eidas.Level{Assurance: eidas.High, Notified: true}
	low         = eidas.Level{Assurance: eidas.Low, Notified: true}

	countries = []eidas.Country{"NO", hubLand, "DK"}
	states    = []login.State{login.Consenting, login.Enrolling, login.Signing, login.Entering, login.Choosing}
)

// move is one thing that happens. Its kind reads the numbers as choices, and the lowest are the most usual.
type move struct {
	Kind string
	// Tab counts back from the newest.
	Tab, Browser, A, B, C, D int
}

func (m move) GoString() string { return fmt.Sprint(m) }

// The kinds of move. One that stands several times is drawn more often.
var (
	usersMoves = []string{
		"go on", "go on", "go on", "go on", "go on", "go on", "go on", "begin", "begin",
		"wait", "wait", "back", "press", "show", "post again", "post unasked", "restart",
	}
	allMoves = append(slices.Clone(usersMoves), "store fault", "late call", "audit")
)

func movesOf(kinds []string) *rapid.Generator[[]move] {
	kind, choice := rapid.SampledFrom(kinds), rapid.IntRange(0, 11)
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) move {
		return move{
			Kind: kind.Draw(t, "kind"), Tab: choice.Draw(t, "tab"), Browser: choice.Draw(t, "browser"),
			A: choice.Draw(t, "a"), B: choice.Draw(t, "b"), C: choice.Draw(t, "c"), D: choice.Draw(t, "d"),
		}
	}), 20, 60)
}

func pick[T any](choice int, among ...T) T { return among[choice%len(among)] }

func (w *world) make(m move) {
	isIdle := w.tabs == nil || m.Kind == "go on" && w.tabs[len(w.tabs)-1].isOver() && m.Browser < 8
	if m.Kind == "begin" || isIdle {
		w.begin(&w.browsers[pick(m.Browser, 0, 0, 0, 1)], m.request(len(w.tabs)))
		return
	}
	tab := w.tabs[max(0, len(w.tabs)-1-pick(m.Tab, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 3))]
	someBrowser := pick(m.Browser, tab.browser, tab.browser, &w.browsers[0], &w.browsers[1])
	switch m.Kind {
	case "go on":
		w.goOn(tab, m)
	case "back":
		if len(tab.history) > 0 {
			tab.history = append(tab.history, pick(m.A, tab.history...))
			w.goOn(tab, m)
		}
	case "press":
		input := m.input(someBrowser.claimTo(tab.id).Ticket.Proof())
		input.Button = pick(m.B, login.Accept, login.Decline, login.Cancel)
		input.Proof = pick(m.C, input.Proof, input.Proof, "from another site")
		w.press(tab, someBrowser, pick(m.A, states...), input)
	case "show":
		w.follow(someBrowser, w.flow.Show(context.Background(), someBrowser.claimTo(tab.id), pick(m.A, states...), login.Pick{}))
	case "post again":
		if len(w.replies) > 0 {
			number := len(w.replies) - 1 - m.A%len(w.replies)
			w.post(someBrowser, pick(m.B, tab.token, tab.token, w.replies[number].token, ""), number)
		}
	case "post unasked":
		provider := pick(m.A, "GB-a", "GB-b")
		w.authenticate(m, reply{from: provider, answers: tab.request.ID})
		w.post(tab.browser, pick(m.D, tab.id+"."+provider+".anything", tab.token, ""), len(w.replies)-1)
	case "wait":
		w.now = w.now.Add(pick[time.Duration](m.A, 4, 1, 4, 3, 9, 16) * time.Minute)
	case "restart":
		w.restart(m.A%2 == 0)
	case "store fault":
		w.store.planned = append(make([]fault, m.A%4), pick(m.B, lost, late, unanswered, slow))
	case "late call":
		for _, call := range w.store.inFlight {
			_ = call()
		}
		w.store.inFlight = nil
	case "audit":
		w.auditIsDown = !w.auditIsDown && m.A%2 == 0
	}
}

// request often has an ID that has been used, since a service chooses that.
func (m move) request(count int) login.Request {
	service := services[pick(m.A, 0, 1, 0, 4, 5, 1, 2, 3, 0, 4, 5, 1)]
	request := login.Request{
		Service:   service.ID,
		ID:        strconv.Itoa(count - pick(m.Tab, 0, 0, 1, 0, 0, 1, 2)),
		Levels:    pick(m.B, login.Levels{substantial}, login.Levels{substantial}, login.Levels{substantial, high}, login.Levels{low}),
		Countries: pick(m.C, nil, []eidas.Country{"NO"}, nil, []eidas.Country{hubLand}),
		Passive:   m.D%6 == 2,
		Forced:    m.D%6 == 5,
		FreshFor:  freshFor,
	}
	request.Front = "fake"
	if m.Browser%3 == 1 && service.Matching.Service == "" {
		request.Front = secondFront
		request.Passive = m.D%2 == 1 && !service.Signs
		request.Forced = !request.Passive
		if m.B%3 == 2 {
			request.Levels, request.Preferred = eidas.Levels(), request.Levels
		}
	}
	if service.Signs {
		request.Signing = &login.Signature{Message: &login.Text{Format: "text", Source: "I agree"}}
	}
	if m.D%6 == 4 {
		request.Principal = login.Principal{{Name: attrsets.Prid, Values: []string{citizen{country: "NO"}.prid()}}}
	}
	return request
}

func (m move) input(proof string) login.Input {
	return login.Input{
		Button: pick(m.B, login.Accept, login.Accept, login.Accept, login.Accept, login.Decline, login.Cancel),
		Typed:  pick(m.D, string(swedishNumbers[1]), "x", string(swedishNumbers[0])),
		Proof:  proof,
	}
}

// goOn does what the tab's page invites.
func (w *world) goOn(tab *tab, m move) {
	if len(tab.history) == 0 {
		return
	}
	switch place := tab.history[len(tab.history)-1].(type) {
	case login.HandOver:
		token := place.Message.Form[0].Value
		w.authenticate(m, reply{from: place.Message.URL, answers: place.Message.ID, forLogin: tab.id, token: token})
		w.post(tab.browser, pick(m.D, token, token, token, ""), len(w.replies)-1)
	case login.GoTo:
		if place.State != login.Choosing {
			w.press(tab, tab.browser, place.State, m.input(place.Proof))
			return
		}
		if place.Method == login.ByWallet {
			picked := login.Pick{Country: place.Within, Method: place.Method}
			w.follow(tab.browser, w.flow.Show(context.Background(), tab.browser.claimTo(tab.id), login.Choosing, picked))
			return
		}
		choice := login.Pick{Country: pick(m.A, countries...)}
		if len(tab.request.Countries) > 0 && m.C < 10 {
			choice.Country = tab.request.Countries[0]
		}
		if choice.Country == walletLand {
			choice.Method = pick(m.B, login.ByWallet, login.ByWallet, login.ByEID)
		}
		if choice.Country == hubLand {
			choice.Provider = pick(m.B, "a", "a", "a", "b")
		}
		w.follow(tab.browser, w.flow.Choose(context.Background(), tab.browser.claimTo(tab.id), choice))
	}
}

// authenticate has a source make a reply about somebody.
func (w *world) authenticate(m move, said reply) {
	said.person = citizen{eidas.Country(said.from[:2]), pick(m.B, 0, 1, 0, 2)}
	said.level = pick(m.C, substantial, substantial, substantial, high, substantial, low)
	said.careless = m.A%4 == 3
	said.issued = w.now
	w.replies = append(w.replies, said)
}
