package login

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/ops/audit"
)

// Choice is a country on the country page.
type Choice struct {
	Country  eidas.Country
	Obstacle Obstacle
	// Registers is set if the user can get an eID there.
	Registers bool
}

// Pick is what the user has chosen. Provider is an [Offer.Key], and may be left out if there is only one.
type Pick struct {
	Country  eidas.Country
	Method   Method
	Provider string
	Register bool
}

// Method is a kind of identity. The empty one means any.
type Method string

// The methods.
const (
	ByEID    Method = "eid"
	ByWallet Method = "wallet"
)

func (o Offer) method() Method {
	if o.Wallet {
		return ByWallet
	}
	return ByEID
}

func (p Pick) fits(offer Offer) bool {
	return (p.Method == "" || p.Method == offer.method()) && (p.Provider == "" || p.Provider == offer.Key)
}

// Shortfall is why the user is asked to choose again. Its values are a stored format.
type Shortfall string

// The shortfalls.
const (
	TooLow  Shortfall = ""
	GaveUp  Shortfall = "cancelled"
	Pending Shortfall = "pending"

	// These come from a wallet.

	NothingShown Shortfall = "nothing shown"
	NoIdentifier Shortfall = "no identifier"
	Incomplete   Shortfall = "incomplete"
	OtherCountry Shortfall = "other country"
	Revoked      Shortfall = "revoked"
	Unchecked    Shortfall = "unchecked"
)

func (l *login) needs() Needs {
	requiresOriginal := slices.Contains(l.service.Attributes.Required(), attrsets.AuthServerSignature)
	return Needs{
		Levels:   l.request.Levels.OrBetter(),
		Ping:     l.request.Ping,
		Private:  l.service.Private,
		Original: requiresOriginal || l.service.Matching.Service != "",
	}
}

// offers returns what all sources have for a country, or for every country with "".
func (l *login) offers(country eidas.Country) (all []Offer) {
	needs, policy := l.needs(), l.Policy()
	for _, source := range l.Sources {
		offers := source.Offers(country, needs)
		for i := range offers {
			offer := &offers[i]
			offer.source = source
			if _, err := policy.Rule(offer.Country); err != nil {
				offer.Obstacle = max(offer.Obstacle, NotServed)
			}
		}
		all = append(all, offers...)
	}
	return all
}

// lists has a hidden offer only if the service has named its country.
func (l *login) lists(offer Offer) bool {
	if len(l.request.Countries) == 0 {
		return !offer.Hidden
	}
	return slices.ContainsFunc(l.request.Countries, offer.Country.Same)
}

func (l *login) canChoose(offer Offer) bool { return l.lists(offer) && offer.Obstacle == None }

// usable returns the offers that a pick can mean in this login.
func (l *login) usable(pick Pick) []Offer {
	if pick.Country == "" {
		return nil
	}
	return slices.DeleteFunc(l.offers(pick.Country), func(offer Offer) bool {
		return !l.canChoose(offer) || !pick.fits(offer)
	})
}

// choices has each country once, with the least obstacle among its offers.
func (l *login) choices() (choices []Choice) {
	places := map[eidas.Country]int{}
	for _, offer := range l.offers("") {
		if !l.lists(offer) {
			continue
		}
		place, seen := places[offer.Country.ISO()]
		if !seen {
			place = len(choices)
			places[offer.Country.ISO()] = place
			choices = append(choices, Choice{Country: offer.Country, Obstacle: offer.Obstacle})
		}
		choices[place].Obstacle = min(choices[place].Obstacle, offer.Obstacle)
		choices[place].Registers = choices[place].Registers || offer.Registers
	}
	return choices
}

// checkRequestedCountries refuses at once if the service has named only countries that can't be chosen.
func (l *login) checkRequestedCountries() error {
	if len(l.request.Countries) == 0 {
		return nil
	}
	least := OutOfOrder
	for _, choice := range l.choices() {
		least = min(least, choice.Obstacle)
	}
	switch least {
	case None:
		return nil
	case LevelTooLow:
		return LevelNotOffered.Withf("no requested country can authenticate at the requested level")
	}
	return CountryNotOffered.Withf("no requested country is available")
}

// skipsCountryPage is false with a message to the user, which has no other page to stand on.
func (l *login) skipsCountryPage() bool {
	return len(l.request.Countries) == 1 && l.request.UserMessages == nil
}

// choicePage returns what there is to pick among after a pick, which is the countries if nothing else.
func (l *login) choicePage(ctx context.Context, picked Pick) (Next, error) {
	usable := l.usable(picked)
	if picked.Method == ByWallet && len(usable) == 1 {
		// Each view of the page asks anew, so no two have one nonce or key.
		message, token, err := l.ask(ctx, usable[0], picked)
		return WalletPage{usable[0].Country, message, token}, err
	}
	notices, err := l.notices()
	if len(usable) > 1 && slices.ContainsFunc(usable, Pick{Method: ByWallet}.fits) {
		return MethodPage{notices, usable[0].Country}, err
	}
	providers := slices.DeleteFunc(usable, func(offer Offer) bool { return offer.Key == "" || offer.Wallet })
	if len(providers) > 0 {
		return ProviderPage{notices, providers[0].Country, providers}, err
	}
	return CountryPage{Notices: notices, Choices: l.choices()}, err
}

// notices has the answer for the service ready, once a country's own pages have fallen short.
func (l *login) notices() (Notices, error) {
	notices := Notices{
		Ping: l.request.Ping, UserMessages: l.request.UserMessages, FellShort: l.FellShort, Shortfall: l.Shortfall,
	}
	if l.FellShort == "" || !slices.Contains([]Shortfall{TooLow, GaveUp, Pending}, l.Shortfall) {
		return notices, nil
	}
	failure := LevelNotReached.Failure()
	if l.Shortfall == GaveUp {
		failure = cancelled()
	}
	answer, err := l.front().Refuse(l.request, failure)
	notices.GiveUp = answer.Message
	return notices, err
}

func (l *login) choose(ctx context.Context, pick Pick) (Next, error) {
	usable := l.usable(pick)
	if len(usable) == 0 { // the page was out of date, or the form was edited
		notices, err := l.notices()
		return CountryPage{Notices: notices, Choices: l.choices(), Declined: true}, err
	}
	next := l.goTo(Choosing)
	next.Within, next.Method = pick.Country, pick.Method
	if len(usable) > 1 {
		return next, nil
	} else if usable[0].Wallet {
		next.Method = ByWallet
		return next, nil
	}
	message, token, err := l.ask(ctx, usable[0], pick)
	if err != nil {
		return nil, err
	}
	l.cookies.Asked = token
	return HandOver{Message: message, To: l.asked.Country}, nil
}

// ask returns the message for a source, and the token that its reply is to bring.
func (l *login) ask(ctx context.Context, offer Offer, pick Pick) (_ Message, token string, _ error) {
	l.asked = offer
	question := l.question(l.newToken(l.asked))
	question.Register = pick.Register
	question.Levels = l.levelsToAsk(l.asked)
	message, err := l.asked.source.Ask(ctx, l.asked, question)
	if err != nil {
		return Message{}, "", err
	}
	l.log().Info("member state asked", "country", l.asked.Country, "node", l.asked.ID, "request_id", message.ID)
	l.note(audit.Event{Kind: audit.Country, MessageID: message.ID})
	return message, question.Token, nil
}

// levelsToAsk returns the preferred levels or, if the offer lacks them, the best that it has. A
// reply is still held against all that the service accepts, since a preference fails no login.
func (l *login) levelsToAsk(offer Offer) []eidas.Level {
	needs := l.needs()
	if len(l.request.Preferred) == 0 {
		return needs.Levels
	}
	candidates := []Levels{l.request.Preferred}
	for _, level := range slices.Backward(needs.Levels) {
		candidates = append(candidates, Levels{level})
	}
	for _, candidate := range candidates {
		narrowed := needs
		narrowed.Levels = candidate.OrBetter()
		reaches := func(other Offer) bool { return other.ID == offer.ID && other.Obstacle == None }
		if slices.ContainsFunc(offer.source.Offers(offer.Country, narrowed), reaches) {
			return narrowed.Levels
		}
	}
	return needs.Levels
}

// chooseAgain opens the login anew after a source has fallen short.
func (l *login) chooseAgain(ctx context.Context, failure *Failure) (Next, error) {
	l.FellShort, l.Shortfall = l.asked.Country, failure.Shortfall
	next, err := l.waitIn(ctx, Choosing, nil)
	if err != nil {
		return nil, failure
	}
	l.log().Warn("the source fell short, and the user may choose again", "error", failure.Error())
	spelt, _ := l.front().Refuse(Request{}, failure) // for its statuses alone
	l.note(l.failureEvent(failure, spelt))
	if len(l.usable(Pick{Country: l.FellShort})) > 1 && l.Shortfall != OtherCountry {
		next.Within = l.FellShort
	}
	return next, nil
}

// findOffer returns a country's offer that is still trusted and that fits.
func (l *login) findOffer(country eidas.Country, fits func(Offer) bool) (Offer, error) {
	failure := SourceGone.Withf("the country is not available").
		Because(fmt.Errorf("%s has no usable metadata", country))
	for _, offer := range l.offers(country) {
		switch {
		case offer.Obstacle == OutOfOrder:
			failure.Err = cmp.Or(offer.Problem, failure.Err)
		case fits(offer):
			return offer, nil
		default:
			failure = SourceGone.Withf("the country has changed its node")
		}
	}
	return Offer{}, failure
}
