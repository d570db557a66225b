package prid_test

import (
	"maps"
	"testing"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/prid"
)

var samePolicy = map[string]string{
	"YAML":        "policy:\n  NO: {algorithm: default-eIDAS, persistenceClass: A}\n  AT:\n    algorithm: special-characters-eIDAS\n    persistenceClass: B\n",
	"loose YAML":  "---\npolicy:\n  false: {Algorithm: DEFAULT-EIDAS, persistence-class: a}\npolicy.at.algorithm: special-characters-eIDAS\npolicy.at.persistence_class: b\n---\n",
	"merged YAML": "policy:\n  'NO': {<<: {algorithm: default-eIDAS}, persistenceClass: A}\n  AT: {algorithm: special-characters-eIDAS, persistenceClass: B}",
	"properties":  "policy.NO.algorithm=default-eIDAS\npolicy.NO.persistenceClass=A\n\npolicy.AT.algorithm=special-characters-eIDAS\npolicy.AT.persistenceClass=B",
	"Windows":     "\xef\xbb\xbf# \xd6sterrike \\\r\npolicy[NO].algorithm = default-eIDAS \r\n! note\r\npolicy.no.persistenceClass:A\r\npolicy.AT.algorithm special-\\\r\n  characters-eIDAS\r\npolicy.AT.persistenceClass=\\u0042\r\n",
}

func TestBothFormatsGiveTheSamePolicy(t *testing.T) {
	want := map[eidas.Country]prid.Rule{"NO": {Algorithm: prid.Default, Persistence: prid.ClassA}, "AT": {Algorithm: prid.SpecialCharacters, Persistence: prid.ClassB}}
	for name, text := range samePolicy {
		if got, err := prid.LoadPolicy(testenv.Write(t, t.TempDir(), "policy", text)); !maps.Equal(got.Rules, want) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestAFaultRefusesTheWholePolicy(t *testing.T) {
	for text, cause := range map[string]string{
		"# nothing":                                 "empty",
		"polcy: {}":                                 `line 1: unknown key "polcy"`,
		"policy: [x]":                               "a list",
		"policy:\n\tNO: {}":                         "line 2 is indented with a tab",
		"policy:\n  NO:\n":                          "line 2: unknown key",
		"policy:\n  NOR: {algorithm: x}":            "not a two-letter",
		"policy:\n  NO: {algorithm: default}":       `line 2: NO: unknown prid algorithm "default"`,
		"policy:\n  NO: {algorithm: default-eIDAS}": "NO has no persistenceClass",
		"policy: {}\n---\npolicy: {}":               "second YAML document",
		"policy: &a {x: *a}":                        "nested too deeply",
		"policy.NO.persistenceClass=A":              "NO has no algorithm",
		"policy.NO.persistenceClass=D":              "use A, B or C",
		"policy.NO.class=A":                         "unknown key",
		"policy.NO.persistenceClass=A\npolicy.no.persistenceClass=B": "line 2: NO: both A and B",
	} {
		_, err := prid.ParsePolicy([]byte(text))
		testenv.Refused(t, err, cause)
	}
}

func TestAnAliasFindsTheRuleButKeepsItsOwnPrefix(t *testing.T) {
	policy := prid.Policy{Rules: map[eidas.Country]prid.Rule{"GR": {Algorithm: prid.Default, Persistence: prid.ClassB}}, RefuseUnlisted: true}
	if got, err := policy.Generate("EL/SE/1234567890"); got != (prid.ID{Value: "EL:1234567890", Persistence: prid.ClassB}) {
		t.Error(got, err)
	}
	_, err := policy.Generate("ES/SE/1234567890")
	testenv.Refused(t, err, "does not list ES")
}

func FuzzParsePolicy(f *testing.F) {
	for _, text := range samePolicy {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		policy, _ := prid.ParsePolicy(data)
		for country := range policy.Rules {
			if id, err := policy.Generate(eidas.Identifier(country + "/SE/1234567890123456")); err != nil || id.Persistence == "" {
				t.Fatalf("%q has an unusable rule for %s: %v", data, country, err)
			}
		}
	})
}
