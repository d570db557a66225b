package ida

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/plaintext"
)

// Person returns the current, verified values. With an error it still returns
// what it could read, for display only.
func (d Dataset) Person(identifier eidas.Identifier, now time.Time) (eidas.Person, []eidas.Warning, error) {
	r := reader{Dataset: d, now: now}
	given, _ := r.givenNames()
	person := eidas.Person{Identifier: identifier, GivenName: given, FamilyName: r.name(Surname)}
	if date := r.one(DateOfBirth).Text; date != "" {
		person.DateOfBirth = eidas.Date(date + "0000-00-00"[len(date):])
		if person.DateOfBirth.Partial() {
			r.warn(DateOfBirth, "is partial, and gets zeros for what is unknown")
		}
	}
	person.Gender = genders[r.one(Gender).Text]
	address := r.one(CurrentAddress).Address
	person.Address = eidas.Address{Thoroughfare: strings.Join(address.Lines, ", "), PostCode: address.PostCode}
	if d.Has(PreviousAddress) {
		r.warn(PreviousAddress, "is history, and is left out")
	}
	return person, r.warnings, errors.Join(r.failures...)
}

// AddressParts returns the current address with what the eIDAS form of it loses: its lines, and its UPRN.
func (d Dataset) AddressParts(now time.Time) (parts []convert.AddressPart) {
	r := reader{Dataset: d, now: now}
	address := r.one(CurrentAddress).Address
	for _, line := range address.Lines {
		parts = append(parts, convert.AddressPart{Name: "Line", Value: line})
	}
	parts = append(
		parts,
		convert.AddressPart{Name: "PostCode", Value: address.PostCode},
		convert.AddressPart{Name: "UPRN", Value: address.UPRN},
	)
	return slices.DeleteFunc(parts, func(part convert.AddressPart) bool { return part.Value == "" })
}

type reader struct {
	Dataset
	now      time.Time
	warnings []eidas.Warning
	failures []error
}

func (r *reader) warn(name Name, problem string) {
	r.warnings = append(r.warnings, eidas.Warning{Attribute: eidas.AttributeName(name), Problem: problem})
}

// reject fails the login for a mandatory attribute, and drops an optional one.
func (r *reader) reject(name Name, problem string) {
	if name == FirstName || name == Surname || name == DateOfBirth {
		r.failures = append(r.failures, fmt.Errorf("the mandatory attribute %s %s", name, problem))
	} else if r.Has(name) {
		r.warn(name, "is dropped: it "+problem)
	}
}

func (r *reader) current(name Name) (values []Value) {
	for _, value := range r.Values[name] {
		repeated := slices.ContainsFunc(values, func(earlier Value) bool {
			return earlier.Text == value.Text && earlier.Order == value.Order
		})
		if value.Verified && value.Current(r.now) && !repeated {
			values = append(values, value)
		}
	}
	if fault := r.Faults[name]; fault != nil {
		r.reject(name, fault.Error())
	} else if values == nil {
		r.reject(name, "has no value that is both current and verified")
	}
	return values
}

// one never picks among several values.
func (r *reader) one(name Name) Value {
	values := r.current(name)
	if len(values) > 1 {
		r.reject(name, "has several current values")
	} else if values != nil {
		return values[0]
	}
	return Value{}
}

// givenNames joins first and middle names, as a Swedish givenName does. It is not whole if a middle name was dropped.
func (r *reader) givenNames() (given eidas.Name, whole bool) {
	given, middle := r.name(FirstName), r.name(MiddleName)
	if middle.Latin == "" || given.Latin == "" {
		return given, r.Faults[MiddleName] == nil &&
			!slices.ContainsFunc(r.Values[MiddleName], func(v Value) bool { return v.Current(r.now) })
	}
	given.Latin += " " + middle.Latin
	if given.Original != "" {
		given.Original = strings.TrimSpace(given.Original + " " + middle.Original)
	}
	return given, true
}

func (r *reader) name(attribute Name) (name eidas.Name) {
	values := r.current(attribute)
	if values == nil {
		return name
	}
	if slices.ContainsFunc(r.Values[attribute], func(part Value) bool {
		return part.Order > 0 && part.Current(r.now) &&
			!slices.ContainsFunc(values, func(v Value) bool { return v.Order == part.Order })
	}) {
		r.reject(attribute, "has a part that is not verified")
		return name
	}
	latin := slices.DeleteFunc(slices.Clone(values), hasOtherScript)
	name.Original, _ = inOrder(slices.DeleteFunc(values, func(v Value) bool { return !hasOtherScript(v) }))
	var ordered bool
	name.Latin, ordered = inOrder(latin)
	if !ordered {
		// Then they may be one name in several languages.
		name.Latin, _ = inOrder(slices.DeleteFunc(slices.Clone(latin), isForeign))
	}
	if len(latin) == 0 {
		r.reject(attribute, "has no value in Latin script")
	} else if name.Latin == "" {
		r.reject(attribute, "has several current values, and no Order that joins them")
	}
	return name
}

func isForeign(v Value) bool {
	base, _, _ := strings.Cut(strings.ToLower(v.Language), "-")
	return base != "en"
}

func hasOtherScript(v Value) bool { return plaintext.HasOtherScript(v.Text) }

// inOrder joins the parts of a name, if Order tells their places.
func inOrder(values []Value) (joined string, ordered bool) {
	values = slices.SortedFunc(slices.Values(values), func(a, b Value) int { return cmp.Compare(a.Order, b.Order) })
	parts := make([]string, len(values))
	for i, value := range values {
		parts[i] = value.Text
		if i > 0 && (values[i-1].Order == 0 || values[i-1].Order == value.Order) {
			return "", false
		}
	}
	return strings.Join(parts, " "), true
}
