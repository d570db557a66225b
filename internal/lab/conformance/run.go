package conformance

import (
	"context"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"example.org/eidas-connector/internal/lab/mock"
)

// Verdict is how a scenario went.
type Verdict string

// The verdicts.
const (
	Passed        Verdict = "passed"
	Failed        Verdict = "failed"
	NotApplicable Verdict = "not applicable"
)

// Result is a scenario's verdict with its grounds.
type Result struct {
	*Scenario
	Verdict    Verdict
	Missing    string // the feature that makes it not applicable
	Mismatches []Mismatch
	Messages   []Message
	Time       time.Duration
}

// Report is a whole run.
type Report struct {
	Connector    string // its entityID
	Features     []string
	Started      time.Time
	Metadata     []Message
	Requirements []*Requirement
	Results      []Result
}

// Count returns how many scenarios have a verdict.
func (r *Report) Count(verdict Verdict) (count int) {
	for _, result := range r.Results {
		if result.Verdict == verdict {
			count++
		}
	}
	return count
}

const workers = 4

// Run plays scenarios against a target, and calls progress as each ends. If a
// plain login does not work it gives an error, since every refusal would then pass.
func (p *Peers) Run(ctx context.Context, target Target, scenarios []*Scenario, progress func(Result)) (*Report, error) {
	c, err := p.meet(ctx, target)
	if err != nil {
		return nil, fmt.Errorf("the connector's metadata: %w", err)
	}
	control := p.run(ctx, c, &Scenario{Login: Login{Expect: Expectation{Outcome: Asserted}}})
	if control.Verdict != Passed {
		return nil, fmt.Errorf(
			"a plain login does not work, so nothing can be tested. Does the connector trust the suite's metadata?\n%s",
			control.Mismatches[0],
		)
	}
	report := &Report{
		c.variables["idp"],
		c.Features,
		time.Now(),
		c.documents,
		p.Requirements,
		make([]Result, len(scenarios)),
	}
	var running sync.WaitGroup
	var lock sync.Mutex
	queue := make(chan int)
	for range workers {
		running.Go(func() {
			for i := range queue {
				report.Results[i] = p.run(ctx, c, scenarios[i])
				lock.Lock()
				progress(report.Results[i])
				lock.Unlock()
			}
		})
	}
	for i := 0; i < len(scenarios) && ctx.Err() == nil; i++ {
		queue <- i
	}
	close(queue)
	running.Wait()
	return report, ctx.Err()
}

func (p *Peers) run(ctx context.Context, c *connector, scenario *Scenario) Result {
	result, start := Result{Scenario: scenario, Verdict: Passed}, time.Now()
	if at := slices.IndexFunc(scenario.Needs, func(feature string) bool {
		return !slices.Contains(c.Features, feature)
	}); at >= 0 {
		return Result{Scenario: scenario, Verdict: NotApplicable, Missing: scenario.Needs[at]}
	}
	browser, earlier, credentials := c.newBrowser(), variables{}, mock.Object(nil)
	for login := &scenario.Login; login != nil && result.Mismatches == nil; login = login.Then {
		v, err := p.newVisit(login, c, browser)
		if err == nil && login.Expect.Outcome != "" {
			maps.Copy(v.variables, earlier)
			v.earlierCredentials = credentials
			err = v.play(ctx)
			credentials = v.earlierCredentials
			result.Messages = append(result.Messages, v.messages...)
		}
		if err != nil {
			result.Mismatches = []Mismatch{{"The scenario", "that it can be carried out", err.Error()}}
		} else {
			result.Mismatches, earlier = v.judge(), v.leavings()
		}
	}
	result.Time = time.Since(start)
	if result.Mismatches != nil {
		result.Verdict = Failed
	}
	return result
}

// leavings are the variables for a second login.
func (v *visit) leavings() variables {
	left := variables{
		"earlier_sub": v.idToken.Text("sub"), "earlier_auth_time": v.idToken.Text("auth_time"),
		"earlier_id_token": v.tokens.Text("id_token"),
	}
	for name, path := range map[string]string{"earlier_name_id": "//Subject/NameID", "earlier_instant": "//AuthnStatement/@AuthnInstant", "earlier_value": "//AttributeValue"} {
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
		strings.HasPrefix(l.Twist, "response") ||
		l.Twist == "other-browser"
}

func (v *visit) judge() (mismatches []Mismatch) {
	e := v.Expect
	if e.Outcome != v.outcome && (e.Outcome != Refused || v.outcome == Asserted) {
		return []Mismatch{{"What the SP gets", string(e.Outcome), v.describe()}}
	} else if v.concernsMemberState() && v.nodeRequest == nil {
		return []Mismatch{{"The member state", "that it is asked", v.describe()}}
	}
	if actual := v.statuses(); !slices.Equal(actual[:min(len(actual), len(e.Status))], e.Status) {
		mismatches = append(mismatches, Mismatch{"The status", show(e.Status), show(actual)})
	}
	for _, text := range slices.Concat(e.Shows, e.Hides) {
		// A page may escape a text in several ways, but markup that it must not have is never escaped.
		wanted := slices.Contains(e.Shows, text)
		found := strings.Contains(v.pages, text) ||
			wanted && strings.Contains(html.UnescapeString(v.pages), text)
		if found != wanted {
			mismatches = append(
				mismatches,
				Mismatch{fmt.Sprintf("Whether a page has %q", text), fmt.Sprint(wanted), fmt.Sprint(found)},
			)
		}
	}
	attributes := Checks{}
	for name, check := range e.Attributes {
		if !strings.Contains(v.peers.attributeName(name), ":") {
			mismatches = append(
				mismatches, Mismatch{"The attribute " + name, "a URI, or one of attribute_names", "an unknown name"},
			)
		}
		attributes[attributePath(v.peers.attributeName(name))] = check
	}
	return slices.Concat(mismatches,
		attributes.judge("The assertion's", v.assertion, v.variables),
		e.Assertion.judge("The assertion's", v.assertion, v.variables),
		e.Response.judge("The response's", v.response, v.variables),
		e.NodeRequest.judge("The request to the member state's", v.nodeRequest, v.variables),
		e.IDPMetadata.judge("The IdP metadata's", v.connector.idp, v.variables),
		e.ConnectorMetadata.judge("The eIDAS metadata's", v.connector.eidas, v.variables),
		e.Tokens.judgeJSON("The token response's", v.tokens, v.variables),
		e.IDToken.judgeJSON("The ID token's", v.idToken, v.variables),
		e.UserInfo.judgeJSON("UserInfo's", v.userInfo, v.variables),
		e.Discovery.judgeJSON("The discovery document's", v.connector.discovery(), v.variables),
		e.Entity.judgeJSON("The entity configuration's", v.connector.entity, v.variables),
		e.Facts.judge("The fact", v.factsDocument(), v.variables))
}
