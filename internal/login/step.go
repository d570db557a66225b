package login

import (
	"crypto/subtle"
	"slices"

	"example.org/eidas-connector/eidas"
)

// Step is what the browser does next.
type Step struct {
	// Reference names the login in URLs and in the log.
	Reference string
	// Front names the service's protocol, if that is known.
	Front string
	// Service is nil if it is not known.
	Service *Service
	// Signing is set if the user is signing, and not logging in.
	Signing bool
	Cookies Cookies
	Next    Next
}

// Cookies are the changes to what the browser holds. An empty value changes nothing.
type Cookies struct {
	// Ticket is to be kept until the login has Ended.
	Ticket Ticket
	Ended  bool
	// Asked is the token of a question that the browser is about to carry.
	Asked string
	// Session replaces the secret of the browser's single sign-on.
	Session string
}

// Next is one of the types below: somewhere to go, or a page to show.
type Next interface{ isNext() }

// GoTo sends the browser to the address of a state's page. A page that a message has led to
// needs an address of its own, since a reload must not send the message again.
type GoTo struct {
	State State
	Proof string
	// Within, unless empty, asks for the page that follows the choice of that country, and of any Method.
	Within eidas.Country
	Method Method
}

// HandOver has the browser carry a message to the service or, if To is set, to a source in that country.
type HandOver struct {
	Message Message
	To      eidas.Country
}

// CountryPage lets the user pick a country.
type CountryPage struct {
	Notices
	Choices []Choice
	// Declined is set if the user's pick was not among the choices.
	Declined bool
}

// ProviderPage lets the user pick among a country's providers.
type ProviderPage struct {
	Notices
	Country   eidas.Country
	Providers []Offer
}

// MethodPage lets the user pick between a country's ordinary eID and its wallet.
type MethodPage struct {
	Notices
	Country eidas.Country
}

// WalletPage opens the user's wallet with a Question: by its URL, or by giving the one field
// of its form to a browser that can ask wallets itself. The reply is to come back with the Token.
type WalletPage struct {
	Country  eidas.Country
	Question Message
	Token    string
}

// Notices are what the user reads before picking.
type Notices struct {
	Ping         bool
	UserMessages []UserMessage
	// FellShort, unless empty, is a country that has been tried. GiveUp, unless nil, replaces the button to cancel.
	FellShort eidas.Country
	Shortfall Shortfall
	GiveUp    *Message
}

// Prompt is what every page with a question for an authenticated user has.
type Prompt struct {
	// Proof must come back in the [Input].
	Proof   string
	Name    string
	Country eidas.Country
}

// ConsentPage asks whether the service may have the user's number.
type ConsentPage struct {
	Prompt
	Required bool
}

// NumberPage asks the user to state their number.
type NumberPage struct {
	Prompt
	Required bool
	Refusal  Refusal
}

// SignPage asks the user to sign.
type SignPage struct {
	Prompt
	// Messages has the message in each of its languages, and is nil if the service has sent none.
	Messages []UserMessage
	// Documents is 0 if it has not said how many there are.
	Documents int
}

// AttributePage asks for a detail that the service knows its users by.
type AttributePage struct {
	Prompt
	Label Texts
}

// ErrorPage tells the user that the login has failed.
type ErrorPage struct {
	Cause         Cause
	ServicesFault bool
	// Detail explains it in English.
	Detail string
	// Logged is the whole cause. It may quote a stranger, and is not for a real connector's pages.
	Logged string
	// Answer, unless nil, is for the user to take back to the service.
	Answer *Message
}

func (GoTo) isNext()          {}
func (HandOver) isNext()      {}
func (CountryPage) isNext()   {}
func (ProviderPage) isNext()  {}
func (MethodPage) isNext()    {}
func (WalletPage) isNext()    {}
func (ConsentPage) isNext()   {}
func (NumberPage) isNext()    {}
func (SignPage) isNext()      {}
func (AttributePage) isNext() {}
func (ErrorPage) isNext()     {}

// Button is a button on a page.
type Button string

// The buttons.
const (
	Accept  Button = "accept"
	Decline Button = "decline"
	Cancel  Button = "cancel"
)

// maxTyped bounds what the user types, in bytes.
const maxTyped = 100

// Input is the user's answer on a page.
type Input struct {
	Button Button
	Typed  string
	Proof  string
}

// fits reports whether the input can have come from the state's page, in the browser with this ticket.
func (i Input) fits(state State, ticket Ticket) bool {
	if state == Choosing {
		return i.Button == Cancel
	}
	isProved := subtle.ConstantTimeCompare([]byte(i.Proof), []byte(ticket.Proof())) == 1
	return isProved && len(i.Typed) <= maxTyped && slices.Contains([]Button{Accept, Decline, Cancel}, i.Button)
}
