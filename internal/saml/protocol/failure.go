package protocol

import (
	"errors"
	"fmt"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/saml/xmltree"
)

// StatusCancel is the Swedish second-level status for a user who gave up.
const StatusCancel = "http://id.elegnamnden.se/status/1.0/cancel"

// Failure is an error that an SP is told of as a SAML status.
type Failure struct {
	Status, SubStatus string
	// Message is for the SP and the user. It holds no personal data, and none of a
	// sender's own words: anyone could put a sentence on our page with them.
	Message string
	// Detail is the StatusValue of the Identity Assurance Hub Service Profile.
	Detail string
	// Cause is for the log only.
	Cause error
}

func (f *Failure) Error() string {
	if f.Cause == nil {
		return f.Message
	}
	return f.Message + ": " + f.Cause.Error()
}

func (f *Failure) Unwrap() error { return f.Cause }

// Because adds the cause for the log, and returns f.
func (f *Failure) Because(cause error) *Failure {
	f.Cause = cause
	return f
}

// NewResponse starts a Response with a status, which may be Success. An empty requestID is left out.
func NewResponse(issuer, requestID string, status *Failure, now time.Time) *xmltree.Element {
	response := NewMessage(SAMLP, "Response", NewID(), issuer, now)
	if requestID != "" {
		response.Set("InResponseTo", requestID)
	}
	element := response.Add(SAMLP, "Status")
	code := element.Add(SAMLP, "StatusCode").Set("Value", status.Status)
	if status.SubStatus != "" {
		code.Add(SAMLP, "StatusCode").Set("Value", status.SubStatus)
	}
	if status.Message != "" {
		element.Add(SAMLP, "StatusMessage").SetText(status.Message)
	}
	if status.Detail != "" {
		element.Add(SAMLP, "StatusDetail").Add(SAMLP, "StatusValue").SetText(status.Detail)
	}
	return response
}

// RequesterFault returns a failure that the SP caused.
func RequesterFault(subStatus, format string, args ...any) *Failure {
	return &Failure{Status: saml.StatusRequester, SubStatus: subStatus, Message: fmt.Sprintf(format, args...)}
}

// ResponderFault returns a failure on our side of the SP, the member state's included.
func ResponderFault(subStatus, format string, args ...any) *Failure {
	return &Failure{Status: saml.StatusResponder, SubStatus: subStatus, Message: fmt.Sprintf(format, args...)}
}

// AsFailure returns the failure in err. Any other error is internal, and its
// text stays in the log.
func AsFailure(err error) *Failure {
	if failure, found := errors.AsType[*Failure](err); found {
		return failure
	}
	return ResponderFault("", "the connector had an internal error").Because(err)
}

// ErrUnavailable means that something the connector depends on is out of order, or full.
var ErrUnavailable = errors.New("the connector can't take the login now")

// Unavailable wraps a cause in [ErrUnavailable]. It returns nil for nil.
func Unavailable(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", ErrUnavailable, cause)
}
