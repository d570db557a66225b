package protocol

import (
	"time"

	"example.org/eidas-connector/internal/saml/xmltree"
)

// Second-level status codes beyond those of SAML itself.
const (
	// StatusCancel is Sweden's code for a user who gave up.
	StatusCancel = "http://id.elegnamnden.se/status/1.0/cancel"

	// These tell what a matching service has found.
	StatusMatch         = "urn:uk:gov:cabinet-office:tc:saml:statuscode:match"
	StatusNoMatch       = "urn:uk:gov:cabinet-office:tc:saml:statuscode:no-match"
	StatusMultipleMatch = "urn:uk:gov:cabinet-office:tc:saml:statuscode:multiple-match"
)

// Status is how a request ended. Only the Code is needed.
type Status struct {
	Code, SubCode string
	Message       string
	// Detail is the StatusValue of the Identity Assurance Hub Service Profile.
	Detail string
}

// NewResponse starts a Response with a status, which may be Success. An empty requestID is left out.
func NewResponse(issuer, requestID string, status Status, now time.Time) *xmltree.Element {
	response := NewMessage(SAMLP, "Response", NewID(), issuer, now)
	if requestID != "" {
		response.Set("InResponseTo", requestID)
	}
	element := response.Add(SAMLP, "Status")
	code := element.Add(SAMLP, "StatusCode").Set("Value", status.Code)
	if status.SubCode != "" {
		code.Add(SAMLP, "StatusCode").Set("Value", status.SubCode)
	}
	if status.Message != "" {
		element.Add(SAMLP, "StatusMessage").SetText(status.Message)
	}
	if status.Detail != "" {
		element.Add(SAMLP, "StatusDetail").Add(SAMLP, "StatusValue").SetText(status.Detail)
	}
	return response
}
