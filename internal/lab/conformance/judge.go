package conformance

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
)

// leavings are the variables for a second login.
func (v *visit) leavings() variables {
	left := variables{
		"earlier_sub": v.idToken.Text("sub"), "earlier_auth_time": v.idToken.Text("auth_time"),
		"earlier_id_token":     v.tokens.Text("id_token"),
		"earlier_wallet_nonce": v.variables["wallet_nonce"], "earlier_wallet_key": v.variables["wallet_key"],
	}
	paths := map[string]string{
		"earlier_name_id": "//Subject/NameID",
		"earlier_instant": "//AuthnStatement/@AuthnInstant",
		"earlier_value":   "//AttributeValue",

		"earlier_pairwise_id": attributePath(v.peers.attributeName("pairwise-id")),
	}
	for name, path := range paths {
		if v.assertion != nil {
			values, _ := valuesAt(v.assertion, path)
			left[name] = append(values, "")[0]
		}
	}
	return left
}

func (v *visit) statuses() (statuses []string) {
	if v.oauthError != "" {
		return []string{v.oauthError}
	}
	if v.response != nil {
		statuses, _ = valuesAt(v.response, "/*/Status//StatusCode/@Value")
	}
	for i, status := range statuses {
		statuses[i] = strings.TrimPrefix(status, statusPrefix)
	}
	return statuses
}

func (v *visit) describe() string {
	if v.outcome == Nothing {
		return fmt.Sprintf("nothing, and a page that says: %.300s", v.messages[len(v.messages)-1].Text)
	}
	reason := []string{v.oauthDescription}
	if v.response != nil {
		reason, _ = valuesAt(v.response, "//StatusMessage")
	}
	return fmt.Sprintf("%s, with the status %s %.300s", v.outcome, v.statuses(), strings.Join(reason, ""))
}

// concernsMemberState is set if the scenario says something about the member state's answer.
func (l *Login) concernsMemberState() bool {
	return len(l.Person)+len(l.Assertion)+len(l.Response) > 0 || l.Level+l.Status+l.Fault != "" ||
		strings.HasPrefix(l.Twist, "response") || strings.HasPrefix(l.Twist, "other-")
}

func (o Outcome) allows(actual Outcome) bool {
	return o == actual || o == Either || o == Refused && actual != Asserted
}

// judge returns what is not as the scenario expects.
func (v *visit) judge() []Mismatch {
	e := v.Expect
	unseen := v.unseen()
	// A refusal before the fault has come into play says nothing, whatever its form.
	isTooEarly := unseen != nil && v.outcome != Asserted && e.Outcome != Asserted
	if !e.Outcome.allows(v.outcome) && !isTooEarly {
		return []Mismatch{{What: "What the SP gets", Expected: string(e.Outcome), Actual: v.describe()}}
	}
	if unseen != nil || e.Outcome == Either && v.outcome != Asserted {
		return unseen
	}
	attributes := Checks{}
	for name, check := range e.Attributes {
		attributes[attributePath(v.peers.attributeName(name))] = check
	}
	return slices.Concat(v.judgeStatus(), v.judgePages(),
		attributes.judge("The assertion's", v.assertion, v.variables),
		e.Assertion.judge("The assertion's", v.assertion, v.variables),
		e.Response.judge("The response's", v.response, v.variables),
		e.NodeRequest.judge("The request to the member state's", v.nodeRequest, v.variables),
		e.WalletRequest.judgeJSON("The request to the wallet's", v.walletRequest, v.variables),
		e.IDPMetadata.judge("The IdP metadata's", v.connector.idp, v.variables),
		e.ConnectorMetadata.judge("The eIDAS metadata's", v.connector.eidas, v.variables),
		e.Tokens.judgeJSON("The token response's", v.tokens, v.variables),
		e.IDToken.judgeJSON("The ID token's", v.idToken, v.variables),
		e.UserInfo.judgeJSON("UserInfo's", v.userInfo, v.variables),
		e.Discovery.judgeJSON("The discovery document's", v.connector.discovery(), v.variables),
		e.Entity.judgeJSON("The entity configuration's", v.connector.entity, v.variables),
		e.Facts.judge("The fact", v.factsDocument(), v.variables))
}

var markup = regexp.MustCompile(`<[^>]*>|[^\pL]`)

// longestWord returns a part of a message that shows whatever its format.
func longestWord(message string) string {
	words := append(strings.Fields(markup.ReplaceAllString(message, " ")), "")
	return slices.MaxFunc(words, func(a, b string) int { return len(a) - len(b) })
}

// unseen finds a step that the scenario is about, and that the login never came to.
func (v *visit) unseen() []Mismatch {
	never := func(what, expected string) []Mismatch {
		return []Mismatch{
			{What: what, Expected: expected, Actual: "it was not; the SP got " + v.describe(), IsUnseen: true},
		}
	}
	switch {
	case v.Wallet != nil && v.walletRequest == nil:
		return never("The wallet", "that it is asked")
	case v.Wallet == nil && v.concernsMemberState() && v.nodeRequest == nil:
		return never("The member state", "that it is asked")
	case v.Answer == "decline" && !v.hasDeclined:
		return never("A question to decline", "that it is shown")
	case v.Country == cancel && !v.chosen:
		return never("A button to cancel", "that it is shown")
	case v.SignMessage != nil && v.outcome == Asserted && !strings.Contains(v.texts, longestWord(v.SignMessage.Text)):
		if v.Expect.Shows == nil {
			return never("The sign message", "that it is shown")
		}
	}
	return nil
}

func (v *visit) judgeStatus() []Mismatch {
	wanted, actual := v.Expect.Status, v.statuses()
	if slices.Equal(actual[:min(len(actual), len(wanted))], wanted) {
		return nil
	}
	return []Mismatch{{What: "The status", Expected: show(wanted), Actual: show(actual)}}
}

func (v *visit) judgePages() (mismatches []Mismatch) {
	for _, text := range slices.Concat(v.Expect.Shows, v.Expect.Hides) {
		// A page may escape a text in several ways, but markup that it must not have is never escaped.
		wanted := slices.Contains(v.Expect.Shows, text)
		found := strings.Contains(v.pages, text) || wanted && strings.Contains(html.UnescapeString(v.pages), text)
		if found != wanted {
			what := fmt.Sprintf("Whether a page has %q", text)
			mismatches = append(
				mismatches, Mismatch{What: what, Expected: fmt.Sprint(wanted), Actual: fmt.Sprint(found)},
			)
		}
	}
	return mismatches
}
