package conformance

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"html/template"
	"io"
	"strings"

	"example.org/eidas-connector/internal/lab/mock"
)

// Source names what a requirement is, as in "MUST Deployment Profile, § 6.2".
func (r *Requirement) Source() string { return r.Level + " " + r.Specification + ", § " + r.Section }

// Grounds has each mismatch with what was expected and what was found.
func (r Result) Grounds() string {
	var lines []string
	if r.Reason != "" {
		lines = append(lines, r.Reason)
	}
	for _, mismatch := range r.Mismatches {
		lines = append(lines, mismatch.String())
	}
	return strings.Join(lines, "\n")
}

// Totals is the line that ends a run.
func (r *Report) Totals() string {
	totals := fmt.Sprintf(
		"%d passed, %d failed, %d not applicable", r.Count(Passed), r.Count(Failed), r.Count(NotApplicable),
	)
	if count := r.Count(Inconclusive); count > 0 {
		totals += fmt.Sprintf(", %d inconclusive", count)
	}
	return totals
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Time    string     `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
	Output  string     `xml:"system-out,omitempty"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

// WriteJUnit writes a scenario that is not applicable as skipped, and one that is inconclusive as an error.
func (r *Report) WriteJUnit(w io.Writer) error {
	suite := junitSuite{
		Name:     "conformance",
		Tests:    len(r.Results),
		Failures: r.Count(Failed),
		Errors:   r.Count(Inconclusive),
		Skipped:  r.Count(NotApplicable),
	}
	for _, result := range r.Results {
		test := junitCase{
			Name:  result.ID,
			Class: result.Requirement.Source(),
			Time:  fmt.Sprintf("%.3f", result.Time.Seconds()),
		}
		switch result.Verdict {
		case Failed:
			test.Failure = &junitNote{result.Requirement.Text, result.Grounds()}
		case Inconclusive:
			test.Error = &junitNote{string(Inconclusive), result.Grounds()}
		case NotApplicable:
			test.Skipped = &junitNote{Message: "not applicable: " + result.Reason}
		}
		for _, message := range result.Messages {
			if result.Verdict != Passed {
				test.Output += message.Title + "\n" + message.Text + "\n\n"
			}
		}
		suite.Cases = append(suite.Cases, test)
	}
	text, err := xml.MarshalIndent(struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: suite}, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

// Of returns the results of a requirement's scenarios.
func (r *Report) Of(requirement *Requirement) (results []Result) {
	for _, result := range r.Results {
		if result.Requirement == requirement {
			results = append(results, result)
		}
	}
	return results
}

//go:embed report.html
var reportSource string

// indented lays XML and JSON out for reading. Anything else stays as it is.
func indented(text string) string {
	var laidOut bytes.Buffer
	if json.Indent(&laidOut, []byte(text), "", "  ") == nil {
		return laidOut.String()
	}
	document, err := parse([]byte(text))
	if err != nil || document.Root() == nil {
		return text
	}
	document.Indent(2)
	text, _ = document.WriteToString() // a buffer takes all
	return text
}

// WriteHTML writes one page that needs nothing else, with every message.
func (r *Report) WriteHTML(w io.Writer) error {
	page, err := template.New("").Funcs(template.FuncMap{
		"indented": indented,
		"style":    func() template.CSS { return template.CSS(mock.Style) }, //nolint:gosec // it is our own
		"verdicts": func() []Verdict { return []Verdict{Failed, Inconclusive, Passed, NotApplicable} },
		"class":    func(verdict Verdict) string { return strings.ReplaceAll(string(verdict), " ", "-") },
	}).Parse(reportSource)
	if err != nil {
		return err
	}
	return page.Execute(w, r)
}

// WriteTable writes requirement, scenario and result in Markdown.
func (r *Report) WriteTable(w io.Writer) error {
	var out strings.Builder
	cell := strings.NewReplacer("|", `\|`, "\n", " ", "<", "&lt;").Replace
	fmt.Fprintf(
		&out,
		"# Requirements and scenarios\n\nWritten by `connector conformance --table`: %s.\n[Conformance](conformance.md) says how the connector was set up.\n",
		r.Totals(),
	)
	for i, requirement := range r.Requirements {
		if i == 0 || r.Requirements[i-1].Specification != requirement.Specification {
			fmt.Fprintf(
				&out,
				"\n## %s\n\n| Section | Level | Requirement | Scenarios | Result |\n| --- | --- | --- | --- | --- |\n",
				cell(requirement.Specification),
			)
		}
		var names, verdicts []string
		for _, result := range r.Of(requirement) {
			names = append(names, result.Name)
			if result.Verdict != Passed {
				verdicts = append(verdicts, fmt.Sprintf("%s: %s", result.Name, result.Verdict))
			}
		}
		switch {
		case requirement.Untested != "":
			names, verdicts = []string{"**None.** " + requirement.Untested}, []string{"not tested"}
		case names == nil:
			verdicts = []string{"not run"}
		case verdicts == nil:
			verdicts = []string{string(Passed)}
		}
		fmt.Fprintf(
			&out,
			"| %s | %s | %s | %s | %s |\n",
			cell(requirement.Section),
			requirement.Level,
			cell(requirement.Text),
			cell(strings.Join(names, ", ")),
			strings.Join(verdicts, "; "),
		)
	}
	_, err := io.WriteString(w, out.String())
	return err
}
