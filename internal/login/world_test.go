package login_test

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"strconv"
	"time"

	"pgregory.net/rapid"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/pnrbinding"
	"example.org/eidas-connector/prid"
)

const (
	lifetime    = 10 * time.Minute
	sessionTime = 20 * time.Minute
	// capacity is small, so that the store is often full.
	capacity = 5
)

// settings are an operator's and the users' habits, which stay the same through a sequence.
type settings struct {
	Enrolment bool
	// NoNumbers empties the record of numbers. Withhold has everyone decline at once.
	NoNumbers, Withhold bool
}

// world is the flow, all that surrounds it, and what an observer has seen.
type world struct {
	t rapid.TB
	settings
	now     time.Time
	flow    *login.Flow
	store   *faultyStore
	numbers map[string]pnrbinding.Binding

	browsers [2]browser
	tabs     []*tab
	replies  []reply
	answers  []answer

	auditIsDown bool
	// audited has the IDs of the messages that a release's audit line names.
	audited map[string]bool
	observed
}

// browser holds cookies as the web package sets them.
type browser struct {
	secrets map[string]string
	session string
	asked   []string
	// lastReply is the payload of the last authentication that came back in it.
	lastReply string
}

// tab is one login, as its user has seen it.
type tab struct {
	browser *browser
	id      string
	request login.Request
	begun   time.Time
	// history has where it has been sent, the present place last.
	history []login.Next
	token   string

	asked    map[string]bool
	posted   map[string]bool
	arrived  map[login.State]time.Time
	accepted map[login.State]bool
	released bool
	// isLost is set once its user has seen an error.
	isLost bool
}

func (t *tab) isOver() bool { return t.browser.secrets[t.id] == "" || t.isLost }

// withoutIdentifier has two services that need an identifier all the same.
var withoutIdentifier = []string{"takes a number", "requires a number", "signs"}

var secret = testenv.Must(keys.ParseSecret(keys.NewSecretFile()))

func newWorld(t rapid.TB, chosen settings) *world {
	w := &world{
		t: t, settings: chosen, now: time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC),
		numbers: map[string]pnrbinding.Binding{}, audited: map[string]bool{}, observed: newObserved(),
	}
	for i := range w.browsers {
		w.browsers[i].secrets = map[string]string{}
	}
	for _, country := range countries {
		if !chosen.NoNumbers {
			first := citizen{country: country}
			w.numbers[first.prid()] = pnrbinding.Binding{Prid: first.prid(), Number: swedishNumbers[0], Processes: []string{"urn:x"}}
		}
	}
	w.store = &faultyStore{world: w, claims: map[store.Key]store.Key{}}
	w.restart(true)
	return w
}

func (w *world) clock() time.Time { return w.now }

// restart keeps the claims, as both real stores do. Without Redis it forgets all else.
func (w *world) restart(forget bool) {
	if forget {
		w.store.records, w.store.inFlight = store.NewMemory(capacity, w.clock), nil
	}
	numbers := &login.Numbers{Source: pnrbinding.Lookup(w.findNumber), Consent: true, Timeout: time.Hour}
	if w.Enrolment {
		numbers.Enrolment = &login.Enrolment{Service: "register", Process: "urn:y", Find: w.findNumber, Add: w.addNumber}
	}
	w.flow = &login.Flow{
		Fronts:       map[string]login.Front{"fake": fakeFront{w}, secondFront: fakeFront{w}},
		DefaultFront: "fake",
		Sources:      fakeSources(w),
		Store:        store.New(w.store, secret, store.NewSealer("model", secret)),
		Shares:       store.NewShares(capacity, lifetime, w.clock),
		Policy:       func() prid.Policy { return prid.Policy{} },
		Numbers:      numbers,
		Matcher:      fakeMatcher{},
		QuestionKey:  secret.Derive("questions"),
		Lifetime:     lifetime,
		SessionTime:  sessionTime,

		WithoutIdentifier: withoutIdentifier,

		Audit: w.audit,
		Log:   slog.New(slog.DiscardHandler),
		Now:   w.clock,
	}
}

func (w *world) findNumber(_ context.Context, prid string) (pnrbinding.Binding, error) {
	if number, found := w.numbers[prid]; found {
		return number, nil
	}
	return pnrbinding.Binding{}, pnrbinding.ErrNone
}

func (w *world) addNumber(_ context.Context, number pnrbinding.Binding) error {
	w.numbers[number.Prid] = number
	return nil
}

func (w *world) audit(event audit.Event) error {
	if w.auditIsDown {
		return errors.New("the disk is full")
	}
	if event.Kind == audit.Release {
		w.audited[event.MessageID] = true
	}
	return nil
}

func (w *world) replyIn(payload string) reply { return w.replies[testenv.Must(strconv.Atoi(payload))] }

func (b *browser) claimTo(id string) login.Browser {
	return login.Browser{Ticket: login.Ticket{ID: id, Secret: b.secrets[id]}, Session: b.session}
}

// follow carries a step out in a browser.
func (w *world) follow(b *browser, step login.Step) {
	if step.Cookies.Ended {
		delete(b.secrets, step.Reference)
	} else if ticket := step.Cookies.Ticket; ticket.ID != "" {
		b.secrets[ticket.ID] = ticket.Secret
	}
	b.session = cmp.Or(step.Cookies.Session, b.session)
	tab := w.tabOf(step.Reference)

	switch next := step.Next.(type) {
	case login.GoTo:
		if tab.arrived[next.State].IsZero() {
			tab.arrived[next.State] = w.now
		}
		if w.Withhold && (next.State == login.Consenting || next.State == login.Enrolling) {
			w.press(tab, b, next.State, login.Input{Button: login.Decline, Proof: next.Proof})
			return
		}
		tab.history = append(tab.history, next)
	case login.HandOver:
		if next.To == "" {
			w.deliver(tab, b, next.Message)
			return
		}
		tab.history = append(tab.history, next)
		tab.token, tab.asked[next.Message.URL] = step.Cookies.Asked, true
		b.asked = append(b.asked, tab.token)
	case login.WalletPage:
		tab.history = append(tab.history, login.HandOver{Message: next.Question})
		tab.token, tab.asked[next.Question.URL] = next.Token, true
	case login.ErrorPage:
		if tab != nil && tab.browser == b {
			tab.isLost = true
		}
		if next.Answer != nil {
			w.deliver(tab, b, *next.Answer)
		}
	}
}

func (w *world) tabOf(id string) *tab {
	for _, tab := range w.tabs {
		if tab.id == id {
			return tab
		}
	}
	return nil
}

func (w *world) begin(b *browser, request login.Request) {
	opened := &tab{
		browser: b, request: request, begun: w.now,
		asked: map[string]bool{}, posted: map[string]bool{},
		arrived: map[login.State]time.Time{}, accepted: map[login.State]bool{},
	}
	step := w.flow.Begin(context.Background(), b.claimTo(""), request)
	opened.id = step.Reference
	w.tabs = append(w.tabs, opened)
	w.follow(b, step)
}

func (w *world) press(tab *tab, b *browser, state login.State, input login.Input) {
	claim := b.claimTo(tab.id)
	// A page can be waiting unannounced, if the store's answer was lost.
	_, err := w.store.records.Get(context.Background(), w.flow.Store.Key(string(state), tab.id, claim.Ticket.Secret))
	if err == nil && tab.arrived[state].IsZero() {
		tab.arrived[state] = w.now
	}
	isOnThePage := b == tab.browser && err == nil && input.Proof == claim.Ticket.Proof()
	if isOnThePage && input.Button == login.Accept {
		tab.accepted[state] = true
	}
	w.pressed, w.pressedAt = state, w.now
	w.follow(b, w.flow.Press(context.Background(), claim, state, input))
	w.pressed = ""
}

// post brings a reply back in a browser. Without a token, the flow has to find one.
func (w *world) post(b *browser, token string, number int) {
	ctx, payload := context.Background(), strconv.Itoa(number)
	if token == "" {
		var candidates []login.Asked
		for _, asked := range b.asked {
			candidates = append(candidates, login.Asked{Ticket: b.claimTo(login.IDInToken(asked)).Ticket, Token: asked})
		}
		token = w.flow.FindToken(ctx, payload, candidates)
	}
	id := login.IDInToken(token)
	if tab := w.tabOf(id); tab != nil {
		tab.posted[payload] = true
	}
	b.lastReply = payload
	w.follow(b, w.flow.Finish(ctx, b.claimTo(id), login.Reply{Token: token, Payload: payload}))
}
