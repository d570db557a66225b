package login_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/pnrbinding"
)

// The fakes speak no protocol. A reply's payload is its number in world.replies, so it
// can be copied and misdirected like a signed message, and not changed.

const (
	freshFor = 5 * time.Minute
	hubLand  = eidas.Country("GB")
	// walletLand has wallets beside its node.
	walletLand = eidas.Country("DK")
	// secondFront asks of the flow what OpenID Connect does. The same services come by both.
	secondFront = "second"
)

// reply is what a source has said.
type reply struct {
	from, answers string
	// forLogin is the login whose question it answers, or "" if nobody asked.
	forLogin string
	token    string
	person   citizen
	level    eidas.Level
	issued   time.Time
	// careless is set if the source lets it through at any level.
	careless bool
}

// lacksIdentifier holds for the second citizen's wallet.
func (r reply) lacksIdentifier() bool { return r.from == "DK-wallet" && r.person.index == 1 }

// citizen is a fictional person.
type citizen struct {
	country eidas.Country
	index   int
}

// Of a country's citizens, the first has a Swedish number on record, the second can enrol one, and the third has none.
var swedishNumbers = []pnrbinding.Number{"195006262546", "197309069289", ""}

func (c citizen) identifier() eidas.Identifier {
	return eidas.Identifier(fmt.Sprintf("%s/SE/100000000%d", c.country, c.index))
}

func (c citizen) prid() string { return fmt.Sprintf("%s:100000000%d", c.country, c.index) }

func citizenOf(prid string) citizen {
	return citizen{eidas.Country(prid[:2]), int(prid[len(prid)-1] - '0')}
}

// fakeSource has one offer for each node, or two for the hub's country.
type fakeSource struct {
	*world
	offers []login.Offer
}

func fakeSources(w *world) []login.Source {
	return []login.Source{
		fakeSource{w, []login.Offer{
			{Country: "NO", ID: "NO", NamesQuestion: true},
			{Country: "DK", ID: "DK", NamesQuestion: true},
		}},
		fakeSource{w, []login.Offer{{Country: hubLand, ID: "GB-a", Key: "a"}, {Country: hubLand, ID: "GB-b", Key: "b"}}},
		fakeSource{w, []login.Offer{
			{Country: walletLand, ID: "DK-wallet", Key: login.WalletKey, Wallet: true, Issuers: []string{"issuer"}, NamesQuestion: true},
		}},
	}
}

func (s fakeSource) Offers(country eidas.Country, needs login.Needs) []login.Offer {
	return slices.DeleteFunc(slices.Clone(s.offers), func(offer login.Offer) bool {
		return country != "" && offer.Country != country || offer.Wallet && needs.Original
	})
}

// expected returns the ID that a reply must name. A hub claims it, as the real one does.
func (s fakeSource) expected(ctx context.Context, offer login.Offer, question login.Question) (string, error) {
	if offer.NamesQuestion {
		return question.ID, nil
	}
	claim := store.Entry{Key: s.flow.Store.Key("hub request", question.RequestID), Lifetime: 2 * time.Hour}
	if err := s.flow.Store.Claim(ctx, claim, question.Login); err != nil {
		return "", login.RequestDenied.Withf("the ID is taken").Because(err)
	}
	return question.RequestID, nil
}

func (s fakeSource) Ask(ctx context.Context, offer login.Offer, question login.Question) (login.Message, error) {
	id, err := s.expected(ctx, offer, question)
	return login.Message{ID: id, URL: offer.ID, Form: []login.Field{{Name: "token", Value: question.Token}}}, err
}

func (s fakeSource) Verify(ctx context.Context, offer login.Offer, question login.Question, payload string) (login.Identity, error) {
	id, err := s.expected(ctx, offer, question)
	if err != nil {
		return login.Identity{}, err
	}
	said := s.replyIn(payload)
	if said.from != offer.ID || said.answers != id || s.now.Sub(said.issued) > freshFor {
		return login.Identity{}, login.NotAuthenticated.Withf("the reply is refused")
	}
	if !said.careless && !slices.Contains(question.Levels, said.level) {
		return login.Identity{}, login.LevelNotReached.Failure()
	}
	identity := login.Identity{
		Person: eidas.Person{
			Identifier:  said.person.identifier(),
			FamilyName:  eidas.Name{Latin: "Testperson"},
			GivenName:   eidas.Name{Latin: "Fiktiv"},
			DateOfBirth: "1970-10-03",
		},
		Level:         said.level,
		Instant:       said.issued,
		TransactionID: payload,
		SingleUse:     !offer.NamesQuestion,
		Original:      &login.Original{PersistentID: said.person.prid()},
	}
	if !offer.Wallet {
		return identity, nil
	}
	identity.Issuer, identity.SingleUse, identity.Original = "issuer", true, nil
	if said.lacksIdentifier() {
		identity.Person.Identifier = ""
		if !question.IdentifierOptional && !said.careless {
			return login.Identity{}, &login.Failure{Cause: login.NotAuthenticated, Shortfall: login.NoIdentifier}
		}
	}
	return identity, nil
}

func (s fakeSource) Glance(payload string) login.Glance {
	said := s.replyIn(payload)
	return login.Glance{Sender: said.from, Answers: said.answers, Authenticated: true}
}

func wishes(number ...attrsets.Requested) attrsets.Request {
	return attrsets.Request{Attributes: append(number, attrsets.Requested{Name: attrsets.TransactionIdentifier})}
}

var (
	optionalNumber = attrsets.Requested{Name: attrsets.PersonalIdentityNumber}
	requiredNumber = attrsets.Requested{Name: attrsets.PersonalIdentityNumber, Required: true}

	services = []login.Service{
		{ID: "takes a number", Attributes: wishes(optionalNumber)},
		{ID: "requires a number", Attributes: wishes(requiredNumber)},
		{ID: "wants no number", Attributes: wishes()},
		{ID: "is private", Attributes: wishes(optionalNumber), Private: true},
		{ID: "signs", Attributes: wishes(optionalNumber), Signs: true},
		{ID: "matches", Attributes: wishes(optionalNumber), Matching: login.OwnMatching{Service: "own", Attribute: "code"}},
	}
)

type nameless struct{}

func (nameless) In(...string) string { return "" }

// answer is what a service is told.
type answer struct {
	release *login.Release
	failure *login.Failure
	written time.Time
}

// fakeFront writes an answer's number in world.answers as the message's ID.
type fakeFront struct{ *world }

func (fakeFront) Service(request login.Request) (login.Service, error) {
	service := services[slices.IndexFunc(services, func(s login.Service) bool { return s.ID == request.Service })]
	service.Names, service.OwnSession = nameless{}, request.Front == secondFront
	return service, nil
}

func (f fakeFront) write(told answer) login.Answer {
	told.written = f.now
	f.answers = append(f.answers, told)
	return login.Answer{Message: &login.Message{ID: strconv.Itoa(len(f.answers) - 1)}}
}

func (f fakeFront) Release(ctx context.Context, request login.Request, release login.Release) (login.Answer, error) {
	written := f.write(answer{release: &release})
	if request.Front != secondFront {
		return written, nil
	}
	grant := store.Entry{Key: f.flow.Store.Key("grant", written.Message.ID), Lifetime: time.Minute}
	return written, login.Unavailable.Because(f.flow.Store.Put(ctx, grant, []byte("grant"), nil))
}

func (f fakeFront) Refuse(request login.Request, failure *login.Failure) (login.Answer, error) {
	if request.Service == "" {
		return login.Answer{}, nil
	}
	return f.write(answer{failure: failure}), nil
}

// fakeMatcher confirms a person's true number. For a service, it needs a typed value for all but the first citizen.
type fakeMatcher struct{}

func (fakeMatcher) Match(_ context.Context, query login.MatchQuery) (login.Match, error) {
	person := citizenOf(query.Release.Prid)
	switch {
	case query.OwnUse:
		return login.Match{Outcome: login.Matched, LocalID: string(swedishNumbers[person.index])}, nil
	case person.index == 0 || query.Entered != nil && query.Entered.Value != "":
		return login.Match{Outcome: login.Matched}, nil
	}
	return login.Match{Outcome: login.FoundSeveral}, nil
}

// fault is what goes wrong with one call to the store.
type fault int

const (
	noFault fault = iota
	// lost never arrives, unanswered takes effect, and late does so at a later move. Each gives an error.
	lost
	unanswered
	late
	// slow works, and takes minutes.
	slow
)

var errStore = errors.New("the store did not answer")

// faultyStore is the real in-process store behind a bad line.
type faultyStore struct {
	*world
	records *store.Memory
	claims  map[store.Key]store.Key
	// planned has the faults of the coming calls, and inFlight the late calls.
	planned  []fault
	inFlight []func() error
}

func (s *faultyStore) call(do func() error) error {
	next := noFault
	if len(s.planned) > 0 {
		next, s.planned = s.planned[0], s.planned[1:]
	}
	switch next {
	case lost:
	case unanswered:
		_ = do()
	case late:
		s.inFlight = append(s.inFlight, do)
	case slow:
		s.now = s.now.Add(6 * time.Minute)
		return do()
	default:
		return do()
	}
	return errStore
}

func (s *faultyStore) Put(ctx context.Context, record store.Entry, value []byte, mark *store.Entry) error {
	return s.call(func() error { return s.records.Put(ctx, record, value, mark) })
}

func (s *faultyStore) Get(ctx context.Context, key store.Key) ([]byte, error) {
	return s.read(ctx, key, s.records.Get)
}

func (s *faultyStore) Take(ctx context.Context, key store.Key) ([]byte, error) {
	return s.read(ctx, key, s.records.Take)
}

func (s *faultyStore) read(ctx context.Context, key store.Key, read func(context.Context, store.Key) ([]byte, error)) ([]byte, error) {
	var value []byte
	err := s.call(func() (err error) {
		value, err = read(ctx, key)
		return err
	})
	if err != nil {
		return nil, err
	}
	return value, nil
}

func (s *faultyStore) Claim(_ context.Context, claim store.Entry, owner store.Key) error {
	return s.call(func() error {
		if earlier, claimed := s.claims[claim.Key]; claimed && earlier != owner {
			return store.ErrSeen
		}
		s.claims[claim.Key] = owner
		return nil
	})
}

func (s *faultyStore) Redeem(ctx context.Context, key, owner store.Key, marks []store.Entry) ([]byte, []bool, error) {
	var value []byte
	var seen []bool
	err := s.call(func() (err error) {
		value, seen, err = s.records.Redeem(ctx, key, owner, marks)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return value, seen, nil
}

func (s *faultyStore) Ping(context.Context) error { return nil }
