package samlidp

import (
	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
)

// statuses spells each cause in SAML. Sweden Connect's Deployment Profile has them in section 6.4.
var statuses = map[login.Cause]protocol.Status{
	login.Internal:    {Code: saml.StatusResponder},
	login.Unavailable: {Code: saml.StatusResponder},
	login.NoLogin:     {Code: saml.StatusRequester},

	login.InvalidRequest:     {Code: saml.StatusRequester},
	login.RequestDenied:      {Code: saml.StatusRequester, SubCode: saml.StatusRequestDenied},
	login.RequestUnsupported: {Code: saml.StatusRequester, SubCode: saml.StatusRequestUnsupported},
	login.LevelNotOffered:    {Code: saml.StatusRequester, SubCode: saml.StatusNoAuthnContext},
	login.CountryNotOffered:  {Code: saml.StatusRequester, SubCode: saml.StatusNoAvailableIDP},
	login.NeedsInteraction: {
		Code:    saml.StatusResponder,
		SubCode: saml.StatusNoPassive,
	},
	login.NeedsConsent: {Code: saml.StatusResponder, SubCode: saml.StatusNoPassive},

	login.Cancelled:        {Code: saml.StatusResponder, SubCode: protocol.StatusCancel},
	login.NotAuthenticated: {Code: saml.StatusResponder, SubCode: saml.StatusAuthnFailed},
	login.NoNumber:         {Code: saml.StatusResponder, SubCode: saml.StatusAuthnFailed},
	login.LevelNotReached:  {Code: saml.StatusResponder, SubCode: saml.StatusNoAuthnContext},
	login.Denied:           {Code: saml.StatusResponder, SubCode: saml.StatusRequestDenied},
	login.AnotherPerson:    {Code: saml.StatusResponder, SubCode: saml.StatusUnknownPrincipal},
	login.UnknownPerson:    {Code: saml.StatusResponder, SubCode: saml.StatusUnknownPrincipal},
	login.SourceGone:       {Code: saml.StatusResponder, SubCode: saml.StatusNoAvailableIDP},
	login.NoMatch:          {Code: saml.StatusResponder, SubCode: protocol.StatusNoMatch},
	login.SeveralMatches:   {Code: saml.StatusResponder, SubCode: protocol.StatusMultipleMatch},
}

func statusOf(failure *login.Failure) protocol.Status {
	status := statuses[failure.Cause]
	if failure.Status != "" {
		status = protocol.Status{Code: failure.Status, SubCode: failure.SubStatus}
	}
	status.Message = failure.Message
	if failure.Fraud != nil {
		status.Detail = failure.Fraud.Status
	}
	return status
}

// requesterFault returns a fault of the SP's for which only SAML has a word.
func requesterFault(subStatus, format string, args ...any) *login.Failure {
	failure := login.InvalidRequest.Withf(format, args...)
	failure.Status, failure.SubStatus = saml.StatusRequester, subStatus
	return failure
}

// responderFault returns a refusal of ours for which only SAML has a word.
func responderFault(subStatus, format string, args ...any) *login.Failure {
	failure := login.Denied.Withf(format, args...)
	failure.Status, failure.SubStatus = saml.StatusResponder, subStatus
	return failure
}
