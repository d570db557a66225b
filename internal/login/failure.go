package login

import (
	"errors"
	"fmt"

	"example.org/eidas-connector/internal/keys"
)

// Cause is why a login failed. Each front spells it in its own protocol.
type Cause int

// The causes.
const (
	// Internal is a fault of ours, whose text stays in the log.
	Internal Cause = iota
	// Unavailable means that something that we depend on is full or out of order.
	Unavailable
	// NoLogin means that the login has ended, has timed out, or was begun in another browser.
	NoLogin

	// The service is at fault for these.

	InvalidRequest
	RequestDenied
	RequestUnsupported
	// LevelNotOffered and CountryNotOffered mean that no country that the service named can be used.
	LevelNotOffered
	CountryNotOffered

	// These come from the user, a source or a matching service.

	// NeedsInteraction means that a passive request would need a page.
	NeedsInteraction
	// NeedsConsent means that it would need one only because it asks for more than the session was for.
	NeedsConsent
	Cancelled
	NotAuthenticated
	// LevelNotReached from a source lets the user choose again.
	LevelNotReached
	// Denied means that the user or the source would not release what is needed.
	Denied
	// AnotherPerson is not the one whom the service named, and UnknownPerson one whom the source does not know.
	AnotherPerson
	UnknownPerson
	// SourceGone means that the source lost our trust, or changed, during the login.
	SourceGone
	NoMatch
	SeveralMatches
	// NoNumber means that the service requires a Swedish number, and gets none.
	NoNumber
)

func (c Cause) isServicesFault() bool { return c >= InvalidRequest && c <= CountryNotOffered }

// Failure is an error that a service is told of.
type Failure struct {
	Cause Cause
	// Message is for the service and the user. It holds no personal data, and none of a
	// sender's own words: anyone could put a sentence on our page with them.
	Message string
	// Err is for the log only.
	Err error

	// Shortfall says more of LevelNotReached. With another cause, it too lets the user choose again.
	Shortfall Shortfall
	// Fraud is set if the source has reported a fraud event.
	Fraud *Fraud
	// Status and SubStatus, unless empty, are a front's own codes for a fault that it has found itself.
	Status, SubStatus string
}

// Fraud holds a source's codes for a fraud event. One that is not a plain code is left out.
type Fraud struct{ Status, EventID string }

// Withf returns a failure with a message.
func (c Cause) Withf(format string, args ...any) *Failure {
	return &Failure{Cause: c, Message: fmt.Sprintf(format, args...)}
}

var usualMessages = map[Cause]string{
	Internal:        "the connector had an internal error",
	Unavailable:     "the connector can't take the login now",
	NoLogin:         "the login has ended or timed out, or was begun in another browser",
	LevelNotReached: "the member state did not authenticate at the requested level",
}

// Because returns a failure with the cause's usual message, or nil for a nil error.
func (c Cause) Because(err error) error {
	if err == nil {
		return nil
	}
	return c.Failure().Because(err)
}

// Failure returns a failure with the cause's usual message.
func (c Cause) Failure() *Failure { return &Failure{Cause: c, Message: usualMessages[c]} }

// Because adds the error for the log, and returns f.
func (f *Failure) Because(err error) *Failure {
	f.Err = err
	return f
}

func (f *Failure) Error() string {
	if f.Err == nil {
		return f.Message
	}
	return f.Message + ": " + f.Err.Error()
}

func (f *Failure) Unwrap() error { return f.Err }

// AsFailure returns the failure in err. Any other error is internal.
func AsFailure(err error) *Failure {
	if errors.Is(err, keys.ErrOutOfOrder) {
		return Unavailable.Failure().Because(err) // however it showed, it is no peer's fault
	}
	if failure, found := errors.AsType[*Failure](err); found {
		return failure
	}
	return Internal.Failure().Because(err)
}

// CauseOf returns the cause of an error that is not nil.
func CauseOf(err error) Cause { return AsFailure(err).Cause }

// Replayed returns the failure for a request that has been seen.
func Replayed() error { return RequestDenied.Withf("the request has been used before") }

func noLogin(detail error) error { return NoLogin.Failure().Because(detail) }

func cancelled() *Failure { return Cancelled.Withf("the user cancelled the login") }

func needsInteraction() error {
	return NeedsInteraction.Withf("the user can't be authenticated without interaction")
}

func anotherPerson() error {
	return AnotherPerson.Withf("the user is not the person that the request names")
}
