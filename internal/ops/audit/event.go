// Package audit writes and verifies the audit log: JSON lines in a keyed hash
// chain. An event holds identifiers of messages and names of attributes, and
// nothing about the person.
package audit

import "time"

// Kind is what happened.
type Kind string

// The kinds of event.
const (
	// Opened is the first line that a writer puts in a file.
	Opened          Kind = "opened"
	Request         Kind = "request"
	Country         Kind = "country"
	ForeignResponse Kind = "foreign_response"
	Binding         Kind = "binding"
	Consent         Kind = "consent"
	SingleSignOn    Kind = "single_sign_on"
	Signature       Kind = "signature"
	Fraud           Kind = "fraud"
	Matching        Kind = "matching"
	Release         Kind = "release"
	Token           Kind = "token"
	UserInfo        Kind = "userinfo"
	Failure         Kind = "failure"
	MetadataChange  Kind = "metadata_change"
	KeyChange       Kind = "key_change"
	BindingChange   Kind = "binding_change"
	Acknowledgement Kind = "acknowledgement"
)

// Outcome is how an event ended.
type Outcome string

// The outcomes. docs/operators/audit.md says which kind has which.
const (
	Accepted    Outcome = "accepted"
	Declined    Outcome = "declined"
	Refused     Outcome = "refused"
	Cancelled   Outcome = "cancelled"
	BadRequest  Outcome = "bad_request"
	NoLogin     Outcome = "no_login"
	Unavailable Outcome = "unavailable"
	Exists      Outcome = "exists"
	Fetched     Outcome = "fetched"
	None        Outcome = "none"
	Added       Outcome = "added"
	Removed     Outcome = "removed"
	Reloaded    Outcome = "reloaded"
	Asked       Outcome = "asked"
	Matched     Outcome = "match"
	Several     Outcome = "multiple_match"
)

// Event is one line. Its JSON names are a stored format.
type Event struct {
	Kind Kind `json:"event"`
	// Reference is shared by all the events of a login, and shown on its error page.
	Reference string `json:"reference,omitempty"`
	SP        string `json:"sp,omitempty"`
	// Front is the service's protocol, and is empty for SAML.
	Front   string `json:"front,omitempty"`
	Country string `json:"country,omitempty"`
	Node    string `json:"node,omitempty"`
	// Provider is the operator's name for the issuer of a wallet's PID.
	Provider string `json:"pid_provider,omitempty"`
	Service  string `json:"matching_service,omitempty"`

	MessageID    string `json:"message_id,omitempty"`
	InResponseTo string `json:"in_response_to,omitempty"`
	// TransactionID is the ID of the member state's assertion.
	TransactionID string `json:"transaction_id,omitempty"`
	AssertionID   string `json:"assertion_id,omitempty"`

	Level      string   `json:"level,omitempty"`
	Attributes []string `json:"attributes,omitempty"`
	Processes  []string `json:"binding_processes,omitempty"`

	Outcome      Outcome `json:"outcome,omitempty"`
	Status       string  `json:"status,omitempty"`
	SubStatus    string  `json:"sub_status,omitempty"`
	Reason       string  `json:"reason,omitempty"`
	FraudEventID string  `json:"fraud_event_id,omitempty"`

	Location string   `json:"location,omitempty"`
	Digest   string   `json:"sha256,omitempty"`
	Added    []string `json:"added,omitempty"`
	Removed  []string `json:"removed,omitempty"`

	// Count is how many bindings a change concerns, and BindingTag names a single one.
	Count      int    `json:"count,omitempty"`
	BindingTag string `json:"binding_tag,omitempty"`
	// Done is when a command did what the server has recorded later.
	Done time.Time `json:"done,omitzero"`
}
