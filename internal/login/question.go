package login

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"encoding/hex"
	"slices"
	"strings"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
)

// WalletKey is the [Offer.Key] of a country's wallets.
const WalletKey = "wallet"

// newToken returns "login.country.nonce", with "-key" after the country for one of several providers.
// That is at most 79 bytes, and SAML allows 80.
//
// Nothing is written when the user chooses, so a double click or Back has nothing to race for. What
// proves that we asked is made with our key: the question's ID or, if the reply won't name that, the nonce.
func (l *login) newToken(to Offer) string {
	addressed := l.Ticket.ID + "." + string(to.Country)
	if to.Key != "" {
		addressed += "-" + to.Key
	}
	if to.NamesQuestion {
		return addressed + "." + rand.Text()
	}
	return addressed + "." + hex.EncodeToString(l.QuestionKey.Sum("provider", addressed)[:13])
}

func (f *Flow) questionID(token string) string {
	return "_" + hex.EncodeToString(f.QuestionKey.Sum(token)[:20])
}

func parseToken(token string) (id string, pick Pick) {
	parts := strings.Split(token, ".")
	if len(parts) != 3 {
		return "", Pick{}
	}
	code, provider, _ := strings.Cut(parts[1], "-")
	country, err := eidas.ParseCountry(code)
	if err != nil {
		return "", Pick{}
	}
	return ParseID(parts[0]), Pick{Country: country, Provider: provider}
}

// IDInToken returns the ID of the login that a reply is for, or "".
func IDInToken(token string) string {
	id, _ := parseToken(token)
	return id
}

// addressee returns the offer that a token names, if this login may have asked it.
func (l *login) addressee(token string) (Offer, error) {
	_, pick := parseToken(token)
	offer, err := l.findOffer(pick.Country, func(offer Offer) bool {
		return offer.Key == pick.Provider || offer.Key == "" && pick.Provider != WalletKey
	})
	if err != nil || offer.NamesQuestion || !l.KeyedTokens {
		return offer, err
	}
	if !hmac.Equal([]byte(token), []byte(l.newToken(offer))) {
		return offer, NotAuthenticated.Withf("the response is from a provider that was not asked in this login")
	}
	return offer, nil
}

// question is the same when it is asked, and when its reply comes.
func (l *login) question(token string) Question {
	return Question{
		ID:           l.questionID(token),
		Token:        token,
		Login:        l.Ticket.ID,
		Since:        l.Begun,
		Needs:        l.needs(),
		Optional:     l.withBirthName(l.optionalFor(l.asked)),
		KeepOriginal: l.wantsOriginal() || l.mayMatch(),

		IdentifierOptional: l.takesUnidentified(),
		Client:             l.Client,

		ServiceID:   l.service.ID,
		ServiceName: l.service.Name("en"),
		RequestID:   l.request.ID,
	}
}

// optionalFor returns the optional attributes that a source is asked for on the service's account.
func (l *login) optionalFor(offer Offer) []eidas.AttributeName {
	wishes := l.service.Attributes
	if l.AskOnlyRequested {
		wishes.Categories = nil
	}
	return convert.OptionalSources(wishes.Names(), offer.Attributes)
}

// withBirthName adds what a register may know the person by, unless the
// service would then be refused the original assertion that it asks for.
func (l *login) withBirthName(optional []eidas.AttributeName) []eidas.AttributeName {
	isOffered := slices.Contains(l.asked.Attributes, eidas.BirthName)
	if !l.mayMatch() || !isOffered || slices.Contains(optional, eidas.BirthName) {
		return optional
	}
	if l.wantsOriginal() && !mayHaveOriginal(*l.service, []eidas.AttributeName{eidas.BirthName}) {
		return optional
	}
	return append(optional, eidas.BirthName)
}

// Asked is a question that a browser has carried to a source.
type Asked struct {
	Ticket Ticket
	Token  string
}

// FindToken returns the token of a reply that came without one, as an EU node's errors do, or "".
// It only picks among the browser's own questions: [Flow.Finish] checks the reply.
func (f *Flow) FindToken(ctx context.Context, payload string, candidates []Asked) string {
	if len(candidates) == 0 {
		return ""
	}
	glance := f.glance(payload)
	for _, asked := range candidates {
		if f.questionID(asked.Token) == glance.Answers {
			return asked.Token
		}
	}
	// A source that does not name our question names the service's request.
	for _, asked := range candidates {
		l := &login{Flow: f, Browser: Browser{Ticket: asked.Ticket}}
		if l.visit(ctx, Choosing) != nil || l.request.ID != glance.Answers {
			continue
		}
		offer, err := l.addressee(asked.Token)
		// If the source is gone, the service must still be told.
		if err != nil || !offer.NamesQuestion && offer.ID == glance.Sender {
			return asked.Token
		}
	}
	return ""
}

// glance returns what the first source that knows the reply makes of it.
func (f *Flow) glance(payload string) Glance {
	for _, source := range f.Sources {
		if glance := source.Glance(payload); glance != (Glance{}) {
			return glance
		}
	}
	return Glance{}
}
