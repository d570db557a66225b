package prid

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/files/textfile"
)

const maxPolicySize = 1 << 20

// LoadPolicy reads a policy file. See [ParsePolicy] for its formats.
func LoadPolicy(path string) (Policy, error) {
	data, err := textfile.ReadFile(path, maxPolicySize)
	if err != nil {
		return Policy{}, err
	}
	policy, err := ParsePolicy(data)
	if err != nil {
		return Policy{}, fmt.Errorf("%s: %w", path, err)
	}
	return policy, nil
}

var propertyLine = regexp.MustCompile(`(?im)^[ \t]*policy[.\[][^\s=:]*[ \t]*(=|:\S|[ \t][^\s=:])`)

// ParsePolicy reads a policy in either format of DIGG's Java connector, told
// apart by content. One is YAML:
//
//	policy:
//	  NO: {algorithm: default-eIDAS, persistenceClass: A}
//
// The other is Java properties:
//
//	policy.NO.algorithm=default-eIDAS
//	policy.NO.persistenceClass=A
//
// Any fault refuses the whole file, since a rule that is silently lost gives a
// country's citizens other prids. For the same reason an empty file is refused:
// a policy without rules is written "policy: {}".
func ParsePolicy(data []byte) (Policy, error) {
	text, err := textfile.DecodeSettings(data)
	if err != nil {
		return Policy{}, err
	}
	read := readYAML
	if propertyLine.MatchString(text) {
		read = readProperties
	}
	settings, err := read(text)
	if err != nil {
		return Policy{}, err
	}
	if len(settings) == 0 {
		return Policy{}, errors.New(`the policy is empty: write "policy: {}" for one without rules`)
	}

	policy := Policy{Rules: map[eidas.Country]Rule{}}
	var problems []error
	for _, setting := range settings {
		if err := policy.apply(setting); err != nil {
			problems = append(problems, fmt.Errorf("line %d: %w", setting.line, err))
		}
	}
	if problems == nil {
		problems = policy.incompleteRules()
	}
	if problems != nil {
		return Policy{}, errors.Join(problems...)
	}
	return policy, nil
}

// setting is one value under its dotted key, the form that both formats share.
type setting struct {
	key, value string
	line       int
}

// The Java connector binds keys loosely: policy[NO].persistence-class is valid there.
var looseKey = strings.NewReplacer("-", "", "_", "", "[", ".", "]", "")

func (p Policy) apply(s setting) error {
	path := strings.Split(strings.ToLower(looseKey.Replace(s.key)), ".")
	if len(path) == 1 && path[0] == "policy" && s.value == "" {
		return nil
	}
	if len(path) != 3 || path[0] != "policy" {
		return fmt.Errorf(
			"unknown key %q: expected policy.<country>.algorithm or policy.<country>.persistenceClass", s.key,
		)
	}
	if path[1] == "false" {
		path[1] = "no" // as a YAML 1.1 tool rewrites Norway
	}
	country, err := eidas.ParseCountry(path[1])
	if err != nil {
		return fmt.Errorf("%q is %w", path[1], err)
	}
	rule, value := p.Rules[country], strings.TrimSpace(s.value)
	switch path[2] {
	case "algorithm":
		err = setOnce(&rule.Algorithm, value, ParseAlgorithm)
	case "persistenceclass":
		err = setOnce(&rule.Persistence, value, parsePersistence)
	default:
		err = fmt.Errorf("unknown key %q: expected algorithm or persistenceClass", s.key)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", country, err)
	}
	p.Rules[country] = rule
	return nil
}

func setOnce[T ~string](field *T, text string, parse func(string) (T, error)) error {
	value, err := parse(text)
	if err == nil && *field != "" && *field != value {
		return fmt.Errorf("both %s and %s are given", *field, value)
	}
	*field = value
	return err
}

func parsePersistence(text string) (Persistence, error) {
	if class := Persistence(strings.ToUpper(text)); class == ClassA || class == ClassB || class == ClassC {
		return class, nil
	}
	return "", fmt.Errorf("unknown persistenceClass %q: use A, B or C", text)
}

func (p Policy) incompleteRules() (problems []error) {
	for _, country := range slices.Sorted(maps.Keys(p.Rules)) {
		if p.Rules[country].Algorithm == "" {
			problems = append(problems, fmt.Errorf("%s has no algorithm", country))
		}
		if p.Rules[country].Persistence == "" {
			problems = append(problems, fmt.Errorf("%s has no persistenceClass", country))
		}
	}
	return problems
}
