package login

import (
	"cmp"
	"context"
	"time"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
)

// Front is a protocol towards services. It reads a service's request into a [Request] on its
// own, and hands that to [Flow.Begin]. The flow calls it for all that comes after.
type Front interface {
	// Service returns the service behind a request as it stands now, or says why it can't be answered.
	Service(request Request) (Service, error)
	// Release writes the answer that logs the person in.
	Release(ctx context.Context, request Request, release Release) (Answer, error)
	// Refuse writes a failure in the front's own words. If the service is not known for sure, the
	// answer has no message. The answer's statuses are set even with an error.
	Refuse(request Request, failure *Failure) (Answer, error)
}

// Service is what the flow needs to know of a service.
type Service struct {
	ID           string
	Names        Texts
	Descriptions Texts
	// Logo is an https or data:image URL, or "".
	Logo string
	// Private is set for the private sector, which member states may treat otherwise.
	Private bool
	// Signs is set for a signature service.
	Signs bool
	// OwnSession is set if single sign-on is for it alone, and for no more than it asked for at first.
	OwnSession bool
	// Attributes is what it asks for.
	Attributes attrsets.Request
	// Pseudonyms, unless nil, adds the identifiers that the front derives for this service.
	Pseudonyms func(known attrsets.Attributes, identifier eidas.Identifier) attrsets.Attributes
	// Extras are the attributes that the front can supply beyond those of [Suppliable].
	Extras []attrsets.Name
	// AnyOriginal lets it have the source's own assertion, even if that holds attributes that it may not get.
	AnyOriginal bool
	Matching    OwnMatching
}

// Texts is one text in several languages.
type Texts interface {
	// In returns the text in the first of the languages that there is one in, else in any, else "".
	In(languages ...string) string
}

// Name returns the service's name in the first of the languages that it has one in, or else its ID.
func (s *Service) Name(languages ...string) string {
	return cmp.Or(s.Names.In(languages...), s.ID)
}

// Release is all that a service is told of a person.
type Release struct {
	// Reference names the login in the audit log.
	Reference string
	// Prid is empty for a person who has no identifier. Then no name for them may outlast the login.
	Prid string
	// Attributes are those that the service may have.
	Attributes attrsets.Attributes
	// These have what the attributes' strings lose. A front may pass one on only together with its attribute.
	CountryOfBirth eidas.Country
	OriginalNames  attrsets.Attributes
	AddressParts   []convert.AddressPart

	// Level is the URI of the level that the service is given.
	Level string
	// Instant is when the person authenticated, in Country, with the source whose ID is Authority.
	Instant   time.Time
	Country   eidas.Country
	Authority string
	// ProxyCount, unless nil, is how many times the service may pass the release on.
	ProxyCount    *int
	ClientAddress string

	// Match, unless nil, has the assertion of the service's own matching service, which takes the place of ours.
	Match *Match
}

// Answer is what a front has written, with what the audit log keeps of it.
type Answer struct {
	Message *Message
	// AssertionID and Attributes tell of a release.
	AssertionID string
	Attributes  attrsets.Attributes
	// Status and SubStatus are a failure's codes in the front's protocol.
	Status, SubStatus string
	// NeedsNoPage sends a failure straight to the service.
	NeedsNoPage bool
}

// Message is what the browser carries to a service or a source: a form to post or, without one, a URL to go to.
type Message struct {
	ID   string
	URL  string
	Form []Field
}

// Field is one field of a form.
type Field = struct{ Name, Value string }
