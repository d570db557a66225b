package conformance

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"example.org/eidas-connector/internal/lab/mock"
)

// Verdict is how a scenario went.
type Verdict string

// The verdicts. Inconclusive means that the run says nothing about the requirement, for or against.
const (
	Passed        Verdict = "passed"
	Failed        Verdict = "failed"
	Inconclusive  Verdict = "inconclusive"
	NotApplicable Verdict = "not applicable"
)

// Result is a scenario's verdict with its grounds.
type Result struct {
	*Scenario
	Verdict Verdict
	// Reason says why it is inconclusive or not applicable.
	Reason string
	// IsMistake is set if the fault is in the scenario's file, and not in the connector.
	IsMistake  bool
	Mismatches []Mismatch
	Messages   []Message
	Time       time.Duration
}

// Report is a whole run.
type Report struct {
	Connector string // its entityID
	Features  []string
	Started   time.Time
	// Trouble, unless empty, has kept many scenarios from a verdict.
	Trouble      []string
	Metadata     []Message
	Requirements []*Requirement
	Results      []Result
	// IsWhole is set if no scenario was left out.
	IsWhole bool
}

// Count returns how many scenarios have a verdict.
func (r *Report) Count(verdict Verdict) int { return len(r.With(verdict)) }

// With returns the results that have a verdict.
func (r *Report) With(verdict Verdict) []Result {
	return slices.DeleteFunc(slices.Clone(r.Results), func(result Result) bool { return result.Verdict != verdict })
}

// Err says why the run does not show that the connector conforms, or returns nil.
func (r *Report) Err() error {
	switch {
	case slices.ContainsFunc(r.Results, func(result Result) bool { return result.IsMistake }):
		return errors.New("a file of scenarios has a mistake")
	case r.Count(Failed) > 0:
		return errors.New("the connector does not conform")
	case r.Count(Inconclusive) > 0:
		return errors.New("some scenarios gave no verdict")
	case r.Count(Passed) == 0:
		return errors.New("no scenario applied to this connector")
	}
	return nil
}

const workers = 4

// runner plays scenarios against one connector.
type runner struct {
	*Peers
	connector *connector
	// controls has the plain login of each kind, which is played once.
	controls map[kind]func() attempt
}

// Run plays scenarios against a target, and calls progress as each ends. Whatever goes wrong, there is a report.
func (p *Peers) Run(ctx context.Context, target Target, scenarios []*Scenario, progress func(Result)) *Report {
	report := &Report{
		Connector:    target.IDPMetadata,
		Started:      time.Now(),
		Requirements: p.Requirements,
		IsWhole:      len(scenarios) == len(p.Scenarios),
	}
	for _, scenario := range scenarios {
		report.Results = append(
			report.Results, Result{Scenario: scenario, Verdict: Inconclusive, Reason: "it was not run"},
		)
	}
	c, err := p.meet(ctx, target)
	if err != nil {
		report.Trouble = []string{"The connector's metadata can't be used: " + err.Error()}
		return report
	}
	report.Connector, report.Features, report.Metadata = c.variables["idp"], c.Features, c.documents
	r := p.newRunner(ctx, c)

	var running sync.WaitGroup
	var lock sync.Mutex
	queue := make(chan int)
	for range workers {
		running.Go(func() {
			for i := range queue {
				report.Results[i] = r.run(ctx, scenarios[i])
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
	if control := r.controls[kind{}](); ctx.Err() == nil && !control.isGood() {
		report.Trouble = []string{
			"A plain login does not work. Does the connector trust the suite's metadata?",
			control.grounds(),
		}
	}
	return report
}

func (p *Peers) newRunner(ctx context.Context, c *connector) runner {
	r := runner{Peers: p, connector: c, controls: map[kind]func() attempt{}}
	for _, k := range []kind{{}, {openID: true}, {wallet: true}, {openID: true, wallet: true}} {
		r.controls[k] = sync.OnceValue(func() attempt { return r.attempt(ctx, k.plainLogin()) })
	}
	return r
}

func (r runner) run(ctx context.Context, scenario *Scenario) Result {
	for _, feature := range scenario.Needs {
		if !slices.Contains(r.connector.Features, feature) {
			return Result{
				Scenario: scenario,
				Verdict:  NotApplicable,
				Reason:   "the connector lacks the feature " + feature,
			}
		}
	}
	start, played := time.Now(), r.attempt(ctx, &scenario.Login)
	result := Result{Scenario: scenario, Mismatches: played.mismatches, Messages: played.messages}
	result.Verdict, result.Reason = r.weigh(ctx, &result, played)
	result.Time = time.Since(start)
	return result
}

// weigh gives the verdict. It is the one place that can say that a scenario has passed.
func (r runner) weigh(ctx context.Context, result *Result, played attempt) (_ Verdict, reason string) {
	if wrong, isMistake := errors.AsType[mistake](played.err); isMistake {
		result.IsMistake = true
		return Inconclusive, result.locate(wrong).Error()
	} else if errors.Is(played.err, errOtherFormat) {
		return NotApplicable, played.err.Error()
	} else if played.err != nil {
		return Inconclusive, "it could not be carried out: " + played.err.Error()
	}
	// A login that fails for everyone breaks no requirement in particular.
	if played.isUnexpectedlyRefused {
		if control := r.controls[played.last.kind()](); !control.isGood() {
			return Inconclusive, "a plain login fails too: " + control.grounds()
		}
	}
	// A refusal, or a text that is not shown, may have any cause. The twin shows that the fault is the cause.
	for _, login := range played.needTwins {
		twin := r.attempt(ctx, result.twinOf(login))
		for _, message := range twin.messages {
			result.Messages = append(result.Messages, Message{"Twin: " + message.Title, message.Text})
		}
		if !twin.isGood() {
			return Inconclusive, "its twin, without the fault, fails too: " + twin.grounds()
		}
	}
	if slices.ContainsFunc(played.mismatches, func(m Mismatch) bool { return !m.IsUnseen }) {
		return Failed, ""
	} else if played.mismatches != nil {
		return Inconclusive, "what it checks never appeared"
	}
	return Passed, ""
}

// attempt is how the logins of one scenario went.
type attempt struct {
	mismatches []Mismatch
	messages   []Message
	// err means that it could not be carried out.
	err error
	// last is the login that it ended with.
	last                  *Login
	isUnexpectedlyRefused bool
	needTwins             []*Login
}

func (a attempt) isGood() bool { return a.err == nil && a.mismatches == nil }

func (a attempt) grounds() string {
	if a.err != nil {
		return a.err.Error()
	}
	m := a.mismatches[0]
	return fmt.Sprintf("%s: expected %s, and got %s", m.What, m.Expected, m.Actual)
}

// attempt plays logins in one browser, until one of them is not as expected.
func (r runner) attempt(ctx context.Context, first *Login) (a attempt) {
	browser, earlier, credentials := r.connector.newBrowser(), variables{}, mock.Object(nil)
	for login := first; login != nil && a.isGood(); login = login.Then {
		v, err := r.newVisit(login, r.connector, browser)
		if err == nil && login.Expect.Outcome != "" {
			maps.Copy(v.variables, earlier)
			v.earlierCredentials = credentials
			err = v.play(ctx)
			credentials, a.messages = v.earlierCredentials, append(a.messages, v.messages...)
		}
		a.last, a.err = login, err
		if err != nil {
			break
		}
		a.mismatches, earlier = v.judge(), v.leavings()
		isRefused := v.outcome == Error || v.outcome == Nothing
		a.isUnexpectedlyRefused = isRefused && login.Expect.Outcome == Asserted
		provesByAbsence := a.isGood() && (login.Twin != nil || login.Expect.Outcome == Either)
		if isRefused && login.Expect.Outcome != Asserted || provesByAbsence {
			a.needTwins = append(a.needTwins, login)
		}
	}
	return a
}
