package conformance

import (
	"testing"

	"github.com/beevik/etree"
	"go.yaml.in/yaml/v3"

	"example.org/eidas-connector/internal/lab/testenv"
)

const heading = "specification: Mine\nshort: mine\nrequirements:\n- {section: '1', level: MUST, text: It works., "

func TestAScenarioThatCouldTestNothingIsRefused(t *testing.T) {
	for rest, cause := range map[string]string{
		"}":                       "either scenarios or untested",
		"scenarios: []}":          "either scenarios or untested",
		"scenarios: [{name: a}]}": "needs an outcome",
		"scenarios: [{name: a, expect: {attributes: {sn: A}}}]}":                                         "needs an outcome",
		"scenarios: [{name: a, expect: {outcome: assertion}, then: {}}]}":                                "needs an outcome",
		"scenarios: [{name: a, expekt: {outcome: error}}]}":                                              "expekt",
		"scenarios: [{name: a, expect: {outcome: error, facts: {a: {match: b}}}}]}":                      `"match" is none of`,
		"scenarios: [{name: a, expect: {outcome: error, facts: {a: {matches: (}}}}]}":                    "regular expression",
		"scenarios: [{name: a, needs: [magic], expect: {outcome: error}}]}":                              `"magic" is none of`,
		"scenarios: [{name: a, twist: b, expect: {outcome: error}}]}":                                    "twist must be",
		"scenarios: [{name: a, expect: {outcome: assertion}}, {name: a, expect: {outcome: assertion}}]}": "is taken",
		"scenarios: [{name: a, levels: [loa3], expect: {outcome: error}}]}":                              "say under twin",
		"scenarios: [{name: a, expect: {outcome: assertion, hides: secret}}]}":                           "add shows",
		"scenarios: [{name: a, expect: {outcome: assertion,\n\n attributes: {surnam: A}}}]}":             "mine.yaml, line 6: the attribute surnam",
		"scenarios: [{name: a, expect: {outcome: assertion, facts: {\n nod: ~}}}]}":                      "line 5: there is no fact nod",
		"scenarios: [{name: a, person: {Surname: A}, expect: {outcome: assertion}}]}":                    "Surname is no attribute",
		"scenarios: [{name: a, sp: nobody, expect: {outcome: assertion}}]}":                              "sp must be one of",
		"untested: x}\n- {section: '2', level: MUST, untested: x}":                                       "line 5: the requirement needs a text",
	} {
		_, err := Load(testenv.Write(t, t.TempDir(), "mine.yaml", heading+rest))
		testenv.Refused(t, err, cause)
	}
}

func TestEachKindOfCheckCanFail(t *testing.T) {
	document := testenv.Must(parse([]byte(`<p:a xmlns:p="urn:p" t="2001-01-01T00:00:00Z"><b>x</b><b>x</b><c>$</c></p:a>`)))
	judge := func(text string, document *etree.Document) []Mismatch {
		var checks Checks
		testenv.OK(t, yaml.Unmarshal([]byte(text), &checks))
		return checks.judge("", document, variables{"v": "x"})
	}
	for holds, fails := range map[string]string{
		"//b: [x, $v]": "//b: x", "//d: ~": "//c: ~", "//b: {matches: ^x}": "//d: {matches: .*}", "//b: {includes: x}": "//b: {includes: [x, y]}",
		"//b: {excludes: y}": "//b: {excludes: $v}", "//b: {count: 2}": "//b: {count: 1}", "//c: {distinct: true}": "//b: {distinct: true}",
		"/a/@t: {time: past}": "/a/@t: {time: future}", "//b: {lacks: y}": "//b: {lacks: x}", "//c: $": "'//c[': ~",
	} {
		if judge(holds, document) != nil || judge(fails, document) == nil || judge(holds, nil) == nil {
			t.Errorf("%s is not told from %s, or from no document", holds, fails)
		}
	}
}

func FuzzScenarios(f *testing.F) {
	f.Add(heading + "scenarios: [{name: a, request: {//b: {after: <c/>}}, expect: {outcome: error, facts: {a: [b]}}}]}")
	f.Fuzz(func(t *testing.T, text string) {
		s := &Suite{attributeNames: map[string]string{}}
		if s.add("fuzz", []byte(text)) != nil {
			return
		}
		for _, scenario := range s.Scenarios {
			if scenario.Requirement.Text == "" || s.validate(&scenario.Login) != nil {
				t.Errorf("%q gives a faulty scenario", text)
			}
		}
	})
}
