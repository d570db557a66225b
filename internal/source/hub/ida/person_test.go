package ida

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

var today = time.Date(2026, 6, 15, 12, 0, 0, 0, time.UTC)

// dataset takes values as "marks>text", where V stands for verified.
func dataset(name Name, values ...string) string {
	given := map[Name][]string{FirstName: {"V>Alfa"}, Surname: {"V>Test"}, DateOfBirth: {"V>1980-05-17"}, name: values}
	var text strings.Builder
	for name, values := range given {
		fmt.Fprintf(&text, `<Attribute Name="%s">`, name)
		for _, value := range values {
			text.WriteString("<AttributeValue " + strings.Replace(strings.Replace(value, "V>", `i:Verified="true">`, 1), "V ", `i:Verified="1" `, 1) + "</AttributeValue>")
		}
		text.WriteString("</Attribute>")
	}
	return `<Assertion xmlns="` + protocol.SAML.URI + `" xmlns:i="` + Namespace.URI + `"><AttributeStatement>` + text.String() + "</AttributeStatement></Assertion>"
}

func read(source string) (eidas.Person, []eidas.Warning, error) {
	return Read(testenv.Must(xmltree.Parse(source, protocol.MessageLimits))).Person("", today)
}

func TestOnlyCurrentVerifiedNamesCount(t *testing.T) {
	for want, values := range map[string][]string{
		"{New }":          {`V i:From="1969" i:To="2000-01-11">Old`, "V>New", `>Claimed`, `V i:From="2026-06-16">Next`},
		"{Lasting }":      {`V i:From="2026-06" i:To="2026-06-16">Lasting`, `V i:To="2026">Doubtful`, `V i:To="2026-06-15">Ended`, `V To="2001">Bare`},
		"{García López }": {`V i:Order="2">López`, `V i:Order="1">García`},
		"{Jones }":        {`V i:Language="cy">Siôn`, "V>Jones", "V>Jones"},
		"{Dokimi Δοκιμή}": {`V i:Language="el">Δοκιμή`, "V>Dokimi"},
	} {
		person, _, err := read(dataset(Surname, values...))
		if got := fmt.Sprint(person.FamilyName); err != nil || got != want {
			t.Errorf("got %s, %v, want %s", got, err, want)
		}
	}
}

func TestADoubtfulMandatoryValueIsRefused(t *testing.T) {
	for _, c := range []struct {
		name   Name
		values []string
		cause  string
	}{
		{Surname, nil, "both current and verified"},
		{Surname, []string{">Unverified"}, "both current and verified"},
		{Surname, []string{"V>One", `V i:From="2020">Two`}, "several current"},
		{Surname, []string{`V i:Order="1">One`, `V i:Order="1">Two`}, "several current"},
		{Surname, []string{"V>One", `V i:To="soon">Two`}, "bad or repeated To"},
		{Surname, []string{`V i:To="2001" To="2999">One`}, "bad or repeated To"},
		{Surname, []string{"V>Δοκιμή"}, "Latin"},
		{Surname, []string{`i:Order="1">Garcia`, `V i:Order="2">Lopez`}, "a part that is not verified"},
		{Surname, []string{"V>One\u202eTwo"}, "control character"},
		{DateOfBirth, []string{"V>0000"}, "not a year"},
		{FirstName, []string{"V>" + strings.Repeat("a", 101)}, "1 to 100"},
		{FirstName, []string{"V>Al<b/>fa"}, "not a text"},
		{DateOfBirth, []string{"V>1980-02-30"}, "not a year"},
		{DateOfBirth, []string{"V>1980-05-17", "V>1980-05-18"}, "several current"},
	} {
		_, _, err := read(dataset(c.name, c.values...))
		testenv.Refused(t, err, c.cause)
	}
}

func TestTheOtherAttributes(t *testing.T) {
	const home = "V><i:Line>1 Lane</i:Line><i:Line>Town</i:Line><i:InternationalPostCode>123</i:InternationalPostCode><i:UPRN>7</i:UPRN>"
	for _, c := range []struct {
		name          Name
		values        []string
		want, warning string
	}{
		{MiddleName, []string{"V>Beta Gamma"}, "{Alfa Beta Gamma }", ""},
		{MiddleName, []string{">Beta"}, "{Alfa }", "is dropped"},
		{DateOfBirth, []string{"V>1980-05"}, "1980-05-00", "partial"},
		{Gender, []string{"V>\n Not Specified\n"}, "Unspecified", ""},
		{Gender, []string{"V>X"}, "", "not Male"},
		{CurrentAddress, []string{home}, "1 Lane, Town    123", ""},
		{CurrentAddress, []string{home, "V><i:Line>2 Lane</i:Line>"}, "", "several current"},
		{CurrentAddress, []string{"V><i:Street>2 Lane</i:Street>"}, "", "unknown"},
		{PreviousAddress, []string{home}, "{        }", "history"},
	} {
		person, warnings, err := read(dataset(c.name, c.values...))
		testenv.OK(t, err)
		testenv.Contains(t, fmt.Sprint(person), c.want)
		testenv.Contains(t, fmt.Sprint(warnings), c.warning)
		if c.warning == "" && warnings != nil {
			t.Error(warnings)
		}
	}
}

func TestAHistoryGivesOnlyNamesThatWereHeld(t *testing.T) {
	for want, values := range map[string]map[Name][]string{
		"Alfa Maria/Test":            {MiddleName: {"V>Maria"}},
		"/Test":                      {MiddleName: {">Maria"}},
		"Alfa/New Alfa/Old":          {Surname: {`V i:To="2000">Old`, "V>New", `V i:From="2099" i:To="2100">Next`}},
		"Alfa/New Alfa/Garcia Lopez": {Surname: {`V i:Order="1" i:To="2000">Garcia`, `V i:Order="2" i:To="2000">Lopez`, `V i:From="2000">New`}},
		"Alfa/New Beta/Old Alfa/Old": {FirstName: {`V i:To="1990">Beta`, `V i:From="1990">Alfa`}, Surname: {`V i:To="2015">Old`, `V i:From="2015">New`}},
		"Alfa/Test Alfa Maria/Test":  {MiddleName: {`V i:To="2001-02">Maria`}},
	} {
		d := Read(testenv.Must(xmltree.Parse(dataset(Gender), protocol.MessageLimits)))
		for name, list := range values {
			d.Values[name] = Read(testenv.Must(xmltree.Parse(dataset(name, list...), protocol.MessageLimits))).Values[name]
		}
		var got []string
		for _, name := range d.Names(today) {
			got = append(got, name.Given.Latin+"/"+name.Surname.Latin)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestAnEmptyFraudCodeCounts(t *testing.T) {
	if !Read(testenv.Must(xmltree.Parse(dataset(GPG45Status, ">"), protocol.MessageLimits))).HasFraudCodes() {
		t.Error("it goes unnoticed")
	}
}

func TestProvidersCannotShareAnIdentifier(t *testing.T) {
	if Identifier("GB", "urn:a", "b1") == Identifier("GB", "urn:ab", "1") || Identifier("GB", "urn:a", "B") == Identifier("GB", "urn:a", "b") {
		t.Error("two people have one identifier")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(dataset(Surname, `V i:To="2000">Old`, `V i:Order="1">New`))
	f.Add(dataset(CurrentAddress, "V><i:Line>1 Lane</i:Line>"))
	f.Fuzz(func(t *testing.T, source string) {
		root, err := xmltree.Parse(source, protocol.MessageLimits)
		if err != nil {
			return
		}
		person, _, err := Read(root).Person("", today)
		if err == nil && (person.GivenName.Latin == "" || person.FamilyName.Latin == "" || len(person.DateOfBirth) != 10 || !strings.Contains(source, "Verified")) {
			t.Errorf("%q gives %v", source, person)
		}
	})
}

func TestAHistoryPastItsLimitIsRefused(t *testing.T) {
	values := append(slices.Repeat([]string{`V i:To="2000">Old`}, maxValues-1), "V>New")
	_, _, err := read(dataset(Surname, values...))
	testenv.OK(t, err)
	_, _, err = read(dataset(Surname, append(values, "V>New")...))
	testenv.Refused(t, err, "limit of 64 values")
}
