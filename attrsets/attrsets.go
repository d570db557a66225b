// Package attrsets knows the attributes and attribute sets of the Swedish eID
// Framework, and decides what one service provider may receive.
//
// The usual call describes what the service provider's metadata asks for, and
// passes it all that is known about the person:
//
//	request := attrsets.Request{Categories: categories, Attributes: requested}
//	released, err := request.Release(known)
//
// The sets are those of the Attribute Specification 1.4. The registry also has
// the attributes that later versions add, and the twelve of openfed.
package attrsets

import (
	"fmt"
	"slices"
)

// Attribute is an attribute with its string values.
type Attribute struct {
	Name   Name
	Values []string
}

// Attributes is a list in which each name occurs once.
type Attributes []Attribute

// Get returns the values of an attribute, or nil.
func (a Attributes) Get(name Name) []string {
	for _, attribute := range a {
		if attribute.Name == name {
			return attribute.Values
		}
	}
	return nil
}

// First returns the first value of an attribute, or "".
func (a Attributes) First(name Name) string {
	if values := a.Get(name); len(values) > 0 {
		return values[0]
	}
	return ""
}

// With returns a copy in which the attribute has the given values. Empty values
// are left out, and so is an attribute that has no others.
func (a Attributes) With(name Name, values ...string) Attributes {
	changed := slices.DeleteFunc(slices.Clone(a), func(attribute Attribute) bool { return attribute.Name == name })
	values = slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == "" })
	if len(values) == 0 {
		return changed
	}
	return append(changed, Attribute{name, values})
}

// validate enforces the rules that hold for every set.
func (a Attributes) validate() error {
	for i, attribute := range a {
		name := attribute.Name
		switch {
		case slices.ContainsFunc(a[:i], func(earlier Attribute) bool { return earlier.Name == name }):
			return fmt.Errorf("the attribute %s occurs twice", name.FriendlyName())
		case len(attribute.Values) == 0 || slices.Contains(attribute.Values, ""):
			return fmt.Errorf("the attribute %s has an empty value", name.FriendlyName())
		case len(attribute.Values) > 1 && !name.MultiValued():
			return fmt.Errorf(
				"the attribute %s is single-valued but has %d values", name.FriendlyName(), len(attribute.Values),
			)
		case name.definition().admits != nil &&
			slices.ContainsFunc(attribute.Values, func(value string) bool { return !name.definition().admits(value) }):
			return fmt.Errorf("the attribute %s has a value of the wrong form", name.FriendlyName())
		}
	}
	return nil
}
