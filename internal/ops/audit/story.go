package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func lastPart(uri string) string { return uri[strings.LastIndexAny(uri, ":/")+1:] }

// Tell returns what an event of a login means, in a sentence.
func (e Event) Tell() string {
	switch e.Kind {
	case Request:
		return "The service asked for a login."
	case Country:
		return fmt.Sprintf("The user was sent to %s, at %s.", e.Country, e.Node)
	case ForeignResponse:
		if e.Outcome == Accepted {
			return fmt.Sprintf("%s authenticated the user at %s.", e.Country, lastPart(e.Level))
		}
		return e.Country + " answered, but with no authentication that could be used."
	case SingleSignOn:
		return "An earlier authentication from " + e.Country + " was used again."
	case Binding:
		return withReason(numberOutcomes[e.Outcome], e.Reason)
	case Consent:
		return "The user " + string(e.Outcome) + " the release of a Swedish number."
	case Signature:
		return "The user agreed to sign."
	case Fraud:
		return fmt.Sprintf("The provider reported the fraud event %s, with the status %s.", e.FraudEventID, e.Status)
	case Matching:
		return withReason(fmt.Sprintf("The matching service %s: %s", e.Service, e.Outcome), e.Reason)
	case Release:
		given := "an assertion"
		if e.Front != "" {
			given = "a code"
		}
		return fmt.Sprintf(
			"The service got %s at %s, with: %s.", given, lastPart(e.Level), strings.Join(e.Attributes, ", "),
		)
	case Token:
		return withReason("The service's request for its tokens was "+string(e.Outcome), e.Reason)
	case UserInfo:
		return withReason("The service's request for UserInfo was "+string(e.Outcome), e.Reason)
	case Failure:
		return withReason(
			"It failed with "+strings.TrimSuffix(lastPart(e.Status)+"/"+lastPart(e.SubStatus), "/"), e.Reason,
		)
	}
	return withReason(string(e.Kind), e.Reason)
}

var numberOutcomes = map[Outcome]string{
	Exists:      "A Swedish number is on record",
	Fetched:     "The Swedish number was fetched",
	Added:       "The user's Swedish number was put on record",
	None:        "No Swedish number could be used",
	Unavailable: "The source of Swedish numbers failed",
}

func withReason(sentence, reason string) string {
	if reason != "" {
		sentence += ": " + reason
	}
	return sentence + "."
}

// Verdict is how a login ended. Cause and Advice are empty for one that succeeded.
type Verdict struct{ Result, Cause, Advice string }

// Judge takes a login's events in the order of time.
func Judge(entries []Entry) Verdict {
	// A click after the end, as on Back, changes nothing.
	ending := slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return e.Outcome == NoLogin })
	if verdict, hasCode := judgeCode(ending); hasCode {
		return verdict
	}
	last := entries[len(entries)-1]
	if len(ending) > 0 && (ending[len(ending)-1].Kind == Release || ending[len(ending)-1].Kind == Failure) {
		last = ending[len(ending)-1]
	}
	switch last.Kind {
	case Release:
		return Verdict{Result: "logged in"}
	case Failure:
		told := "failed, and the service could not be told"
		if last.MessageID != "" {
			told = "failed, and the user was given an answer for the service"
		}
		return Verdict{told, last.Reason, advise(last.Event)}
	case Country:
		return Verdict{
			"not finished",
			"the user has not come back from " + last.Country,
			"If many don't, ask that country's operator whether its node accepts our requests and has our current metadata.",
		}
	}
	return Verdict{"not finished", "the user has left a page open, or the rest is in another file",
		"Give the logs of every replica. The user can start again at the service."}
}

// judgeCode is for a login by OpenID Connect, which is done only when the service has traded its code.
func judgeCode(entries []Entry) (_ Verdict, hasCode bool) {
	if !slices.ContainsFunc(entries, func(e Entry) bool { return e.Kind == Release && e.Front != "" }) {
		return Verdict{}, false
	}
	first := slices.IndexFunc(entries, func(e Entry) bool { return e.Kind == Token })
	switch {
	case first < 0:
		return Verdict{
			"not finished",
			"the service has not traded its code, or did so at another replica",
			"Give the logs of every replica. Look in the server's log for a refused call from this service.",
		}, true
	case entries[first].Outcome == Refused:
		return Verdict{
			"failed at the token endpoint",
			entries[first].Reason,
			"Send the cause to the service's owner.",
		}, true
	}
	return Verdict{Result: "logged in"}, true
}

// adviceByReason is tried in order, on a failure's reason.
var adviceByReason = []struct{ words, advice string }{
	{"fraud event", "Follow the fraud procedure that you have agreed with the provider."},
	{"can't be decrypted", "The country may be using an old encryption key of ours: ask it to reload our metadata."},
	{"signature is", "The country may have a new signing key: check that its metadata source is current on /status."},
	{"expired or is not yet valid", "Compare this host's clock with the country's. The user may also have been slow."},
	{
		"no prid can be made",
		"Check the country's rule in the prid policy. Another algorithm changes its citizens' prids.",
	},
	{
		"requires a Swedish identity number",
		"Look for the user's binding with connector binding lookup, or ask them to consent.",
	},
	{"response is refused", "Send the cause and the time to that country's operator."},
	{"internal error", "Look for the reference in the server's log."},
}

var adviceByStatus = map[string]string{
	"NoAuthnContext":                    "The user's eID is below the level that the service asks for. They need a stronger one.",
	"NoAvailableIDP":                    "See on /status why the country can't be used.",
	"UnknownPrincipal":                  "The user is not the person whom the service or the country expected.",
	"NoPassive":                         "Nothing is wrong: the service asked for a login without any page.",
	"login_required":                    "Nothing is wrong: the service asked for a login without any page.",
	"interaction_required":              "Nothing is wrong: the service asked for more claims without any page.",
	"unmet_authentication_requirements": "The user's eID is below the level that the service demands.",
	"no-match":                          "The matching service found no such person. The service must check its register.",
	"multiple-match":                    "The matching service found several people. The service must check its register.",
}

func advise(failure Event) string {
	switch failure.Outcome {
	case Cancelled:
		return "Nothing: the user chose to cancel."
	case BadRequest:
		return "Send the cause to the service's owner. connector check tells what is wrong with its metadata."
	case NoLogin:
		return "The user must start again at the service, in one browser that keeps cookies, and finish in time."
	case Unavailable:
		return "The fault is ours: see /status and the alerts for that time. The user can try again."
	}
	for _, known := range adviceByReason {
		if strings.Contains(failure.Reason, known.words) {
			return known.advice
		}
	}
	return cmp.Or(
		adviceByStatus[lastPart(cmp.Or(failure.SubStatus, failure.Status))],
		"The user can try again, or ask the issuer of their eID.",
	)
}
