package samlidp

import (
	"encoding/json"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/login"
)

// Name is this front's name in a [login.Request].
const Name = "saml"

// details is what only this front needs of a request. Its JSON names are a stored format.
type details struct {
	ConsumerURL      string `json:"acs"`
	RelayState       string `json:"relay_state,omitempty"`
	Transient        bool   `json:"transient,omitempty"`
	AttributeService *int   `json:"attribute_service,omitempty"`
	// Requested are the attributes that the request asks for beyond the SP's metadata.
	Requested []attrsets.Requested `json:"requested,omitempty"`
}

// detailsOf leaves unreadable details empty. No SP has the empty address, so nothing is then sent.
func detailsOf(request login.Request) details {
	var read details
	if json.Unmarshal(request.Details, &read) != nil {
		return details{}
	}
	return read
}

// Reply says where an answer goes.
type Reply struct {
	SP          string
	ConsumerURL string
	RequestID   string
	RelayState  string
}

// ReplyTo returns where the answer to a request goes.
func ReplyTo(request login.Request) Reply { return replyTo(request, detailsOf(request)) }

func replyTo(request login.Request, details details) Reply {
	return Reply{
		SP:          request.Service,
		ConsumerURL: details.ConsumerURL,
		RequestID:   request.ID,
		RelayState:  details.RelayState,
	}
}
