package login

import (
	"context"
	"net/netip"
	"time"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/prid"
)

// Source is a way to have people identified, such as the eIDAS nodes of member states.
type Source interface {
	// Offers returns those who can identify people of a country, or of every country for "".
	Offers(country eidas.Country, needs Needs) []Offer
	// Ask writes the message that takes the user there. Its ID is the one that a reply will name.
	Ask(ctx context.Context, offer Offer, question Question) (Message, error)
	// Verify returns the person that a reply vouches for, if it is from this offer and answers this question.
	// With an error, the identity's ReplyID and Answers are still set as far as they are known.
	Verify(ctx context.Context, offer Offer, question Question, payload string) (Identity, error)
	// Glance reads a reply without a question to hold it against, so nobody may be logged in by it.
	Glance(payload string) Glance
}

// Needs is what a login demands of a source.
type Needs struct {
	// Levels are all the acceptable ones, the weakest first.
	Levels []eidas.Level
	// Ping asks for the test level in their place.
	Ping    bool
	Private bool
	// Original is set if the login can't end without the source's own SAML assertion.
	Original bool
}

// Offer is one party that can identify a country's people.
type Offer struct {
	Country eidas.Country
	ID      string
	// Key is set where the user may pick among a country's providers. It is short, and has no dot.
	Key   string
	Names Texts
	// Wallet is set if the user shows an identity from an app. Issuers then names those whose identities count.
	Wallet  bool
	Issuers []string
	// Hidden is set if it is offered only to a service that names its country.
	Hidden bool
	// Registers is set if it takes users who have no eID there yet.
	Registers bool
	// Attributes are those that it can be asked for.
	Attributes []eidas.AttributeName
	// NamesQuestion is set if its verified replies name [Question.ID], which shows that it was
	// asked. Otherwise the flow knows that by the token.
	NamesQuestion bool

	Obstacle Obstacle
	// Problem says why it is OutOfOrder.
	Problem error

	source Source
}

// Obstacle is why an offer can't be chosen in a login.
type Obstacle int

// The obstacles, the least first.
const (
	None Obstacle = iota
	LevelTooLow
	NotServed
	OutOfOrder
)

// Question is what a source is asked. Its reply is held against the same, or against one with more levels.
type Question struct {
	// ID is new for each question, and only we can make it.
	ID string
	// Token goes to the source, and is to come back in the [Reply].
	Token string
	// Login is the login's ID, and Since is when it began.
	Login string
	Since time.Time

	Needs
	// Optional attributes are asked for beside the mandatory ones.
	Optional []eidas.AttributeName
	// KeepOriginal asks for the source's own assertion in the [Identity].
	KeepOriginal bool
	// Register says that the user has no eID there yet.
	Register bool
	// IdentifierOptional is set if the service also takes a person who has no identifier.
	IdentifierOptional bool
	// Client is the network that limits count the browser by.
	Client                 netip.Prefix
	ServiceID, ServiceName string
	// RequestID is the ID of the service's request, which the service chose.
	RequestID string
}

// Reply is what a browser brings back from a source. Nothing in it is trusted.
type Reply struct{ Token, Payload string }

// Glance is what a reply shows on its own.
type Glance struct {
	// Sender and Answers are its own word on who sent it, and on which ID it answers.
	Sender, Answers string
	// Authenticated is set if a trusted party has verifiably said that somebody authenticated, at any level.
	Authenticated bool
}

// Identity is whom a source has vouched for.
type Identity struct {
	Person   eidas.Person
	Warnings []eidas.Warning
	// AddressParts are set for an address that the Person holds only in part.
	AddressParts []convert.AddressPart
	Level        eidas.Level
	Instant      time.Time
	// TransactionID is the source's own name for this authentication.
	TransactionID string
	// Issuer is one of [Offer.Issuers], if there are any.
	Issuer string
	// Persistence, unless empty, takes the place of the country's class in the prid policy.
	Persistence prid.Persistence
	// ProxyCount, unless nil, is how many times the service may pass the identity on.
	ProxyCount *int
	// SingleUse is set if it counts for this login alone. Otherwise it counts until any SessionEnd.
	SingleUse  bool
	SessionEnd time.Time
	Original   *Original

	// ReplyID is the reply's own ID, and Answers the one that it had to name.
	ReplyID, Answers string
}

// Original is an assertion as the source wrote it, with any signature. Its JSON names are a stored format.
type Original struct {
	Document []byte `json:"document"`
	// Holds names its attributes, and anything else in it that can hold personal data.
	Holds []eidas.AttributeName `json:"holds"`
	// Event is a second assertion, where the source tells of the authentication apart from the person.
	Event []byte `json:"event,omitempty"`
	// PersistentID and Level are the source's own words for the person and the level.
	PersistentID string `json:"persistent_id,omitempty"`
	Level        string `json:"level,omitempty"`
}
