package conformance

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"
)

// Checks say what a document must have, by path. A nil check wants nothing there.
type Checks map[string]*Check

// Check is a value, a list of values, or conditions on at least one value.
type Check struct {
	Exactly  *Values `yaml:"-"`
	Matches  string  `yaml:"matches"`
	Includes Values  `yaml:"includes"`
	Excludes Values  `yaml:"excludes"`
	// Lacks are texts that no value has within it.
	Lacks    Values `yaml:"lacks"`
	Count    int    `yaml:"count"`
	Distinct bool   `yaml:"distinct"`
	// Time is past or future.
	Time string `yaml:"time"`
}

// UnmarshalYAML implements [yaml.Unmarshaler].
func (c *Check) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.MappingNode {
		c.Exactly = new(Values)
		return node.Decode(c.Exactly)
	}
	type fields Check
	if err := onlyKeys(node, "matches", "includes", "excludes", "lacks", "count", "distinct", "time"); err != nil {
		return err
	}
	if err := node.Decode((*fields)(c)); err != nil {
		return err
	}
	if _, err := regexp.Compile(c.Matches); err != nil || !slices.Contains([]string{"", "past", "future"}, c.Time) {
		return fmt.Errorf("line %d: matches needs a regular expression, and time is past or future", node.Line)
	}
	return nil
}

// Mismatch is a check that did not hold.
type Mismatch struct {
	What, Expected, Actual string
	// IsUnseen is set if there was nothing to check.
	IsUnseen bool
}

func (m Mismatch) String() string {
	return fmt.Sprintf("%s\n  expected: %s\n  actual:   %s", m.What, m.Expected, m.Actual)
}

func show(values []string) string {
	if len(values) == 0 {
		return "nothing"
	}
	return fmt.Sprintf("%.600q", values)
}

// clockSkew is how far the connector's clock may be from ours.
const clockSkew = time.Minute

// unmet returns what was expected, or "" if the values have it.
func (c *Check) unmet(actual []string, v variables) string {
	expand := func(values Values) (expanded []string) {
		for _, value := range values {
			expanded = append(expanded, norm.NFC.String(v.expand(value)))
		}
		return expanded
	}
	// Two forms of one letter in Unicode are the same text.
	actual = slices.Clone(actual)
	for i, value := range actual {
		actual[i] = norm.NFC.String(value)
	}
	if c == nil {
		c = &Check{Exactly: new(Values)}
	}
	each := func(holds func(string) bool) bool {
		return !slices.ContainsFunc(actual, func(value string) bool { return !holds(value) })
	}
	switch {
	case c.Exactly != nil && slices.Equal(actual, expand(*c.Exactly)):
		return ""
	case c.Exactly != nil:
		return show(expand(*c.Exactly))
	case len(actual) == 0:
		return "something"
	case !each(regexp.MustCompile(c.Matches).MatchString):
		return "a match for " + c.Matches
	case slices.ContainsFunc(expand(c.Includes), func(value string) bool { return !slices.Contains(actual, value) }):
		return "among others " + show(expand(c.Includes))
	case slices.ContainsFunc(expand(c.Excludes), func(value string) bool { return slices.Contains(actual, value) }):
		return "anything but " + show(expand(c.Excludes))
	case slices.ContainsFunc(c.Lacks, func(text string) bool { return strings.Contains(strings.Join(actual, "\n"), text) }):
		return "no value with " + show(c.Lacks) + " in it"
	case c.Count > 0 && len(actual) != c.Count:
		return fmt.Sprintf("%d of them", c.Count)
	case c.Distinct && len(slices.Compact(slices.Sorted(slices.Values(actual)))) != len(actual):
		return "no value twice"
	case c.Time != "" && !each(c.isTimely):
		return "a time in the " + c.Time
	}
	return ""
}

func (c *Check) isTimely(value string) bool {
	instant, err := time.Parse(time.RFC3339, value)
	if seconds, notNumber := strconv.ParseInt(value, 10, 64); notNumber == nil {
		instant, err = time.Unix(seconds, 0), nil
	}
	if c.Time == "past" {
		return err == nil && time.Until(instant) < clockSkew
	}
	return err == nil && time.Until(instant) > 0
}

func (c Checks) judge(name string, document *etree.Document, v variables) []Mismatch {
	return c.judgeBy(name, document != nil, v, func(path string) ([]string, error) { return valuesAt(document, path) })
}

// judgeBy never lets a check pass on a document that was not seen, not even one for absence.
func (c Checks) judgeBy(
	name string,
	wasSeen bool,
	v variables,
	find func(path string) ([]string, error),
) (mismatches []Mismatch) {
	if !wasSeen && len(c) > 0 {
		return []Mismatch{{What: name, Expected: "that it is there and can be read", Actual: "nothing", IsUnseen: true}}
	}
	for _, path := range slices.Sorted(maps.Keys(c)) {
		actual, err := find(v.expand(path))
		if err != nil {
			mismatches = append(
				mismatches, Mismatch{What: name, Expected: "a valid path", Actual: err.Error(), IsUnseen: true},
			)
		} else if expected := c[path].unmet(actual, v); expected != "" {
			mismatches = append(mismatches, Mismatch{What: name + " " + path, Expected: expected, Actual: show(actual)})
		}
	}
	return mismatches
}
