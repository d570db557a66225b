package login

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
)

const levelPrefix = "http://id.elegnamnden.se/loa/1.0/"

// TestLevel is the level of a ping, which tries the way to a source and identifies nobody.
const TestLevel = "http://eidas.europa.eu/LoA/test"

// An "nf" level demands an eID scheme that its country has notified to the EU. The others take any scheme.
var levelNames = map[eidas.Level]string{
	{Assurance: eidas.Low}:                         "eidas-low",
	{Assurance: eidas.Substantial}:                 "eidas-sub",
	{Assurance: eidas.High}:                        "eidas-high",
	{Assurance: eidas.Low, Notified: true}:         "eidas-nf-low",
	{Assurance: eidas.Substantial, Notified: true}: "eidas-nf-sub",
	{Assurance: eidas.High, Notified: true}:        "eidas-nf-high",
}

// LevelURI returns the Swedish identifier of a level.
func LevelURI(level eidas.Level) string { return levelPrefix + levelNames[level] }

// ParseLevel reads a Swedish identifier, or its last part.
func ParseLevel(name string) (eidas.Level, error) {
	for level, known := range levelNames {
		if strings.TrimPrefix(name, levelPrefix) == known {
			return level, nil
		}
	}
	return eidas.Level{}, fmt.Errorf(
		"unknown level %q: use eidas-low, eidas-sub, eidas-high, or one of them with nf, as in eidas-nf-sub", name)
}

// Levels are those that a service accepts.
type Levels []eidas.Level

// OrBetter returns every level that satisfies one of these, the weakest first.
func (l Levels) OrBetter() []eidas.Level {
	return slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool {
		return !slices.ContainsFunc(l, level.Satisfies)
	})
}

// best returns the strongest accepted level that an authentication satisfies.
func (l Levels) best(authenticated eidas.Level) (level eidas.Level, found bool) {
	for _, level := range slices.Backward(eidas.Levels()) {
		if slices.Contains(l, level) && authenticated.Satisfies(level) {
			return level, true
		}
	}
	return eidas.Level{}, false
}

// MarshalJSON stores the levels by name.
func (l Levels) MarshalJSON() ([]byte, error) {
	names := make([]string, len(l))
	for i, level := range l {
		names[i] = levelNames[level]
	}
	return json.Marshal(names)
}

// UnmarshalJSON reads what [Levels.MarshalJSON] wrote.
func (l *Levels) UnmarshalJSON(data []byte) error {
	var names []string
	if err := json.Unmarshal(data, &names); err != nil {
		return err
	}
	*l = nil
	for _, name := range names {
		level, err := ParseLevel(name)
		if err != nil {
			return err
		}
		*l = append(*l, level)
	}
	return nil
}
