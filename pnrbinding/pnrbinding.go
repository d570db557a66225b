// Package pnrbinding links a foreign identity to a Swedish personnummer or
// samordningsnummer.
//
// A [Source] knows the links. The usual calls ask whether it has one, and fetch
// it only once the user has consented:
//
//	query := pnrbinding.Query{Prid: prid, Identifier: identifier}
//	if has, err := source.Has(ctx, query); has && userConsents() {
//		binding, err := source.Get(ctx, query)
//	}
//
// [Table] is a source in memory, filled by [ReadCSV]. [IDM] is Sweden Connect's
// Identity Matching API. No error quotes a number or an identifier.
package pnrbinding

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
)

// Binding says that the holder of a prid has a Swedish number.
type Binding struct {
	Prid   string
	Number Number
	// Processes are the URIs of the ways in which the link was established.
	Processes []string
	// Identifier, if recorded, is the only one that the binding holds for. Two
	// identifiers can give one prid.
	Identifier eidas.Identifier
}

// Equal reports whether two bindings say the same.
func (b Binding) Equal(other Binding) bool {
	return b.Prid == other.Prid && b.Number == other.Number && sameIdentifier(b.Identifier, other.Identifier) &&
		len(b.Processes) == len(other.Processes) &&
		!slices.ContainsFunc(b.Processes, func(uri string) bool { return !slices.Contains(other.Processes, uri) })
}

// ProcessList returns the value of personalIdentityNumberBinding.
func (b Binding) ProcessList() string { return strings.Join(b.Processes, ";") }

// sameIdentifier ignores the case of the two country codes, and of nothing else.
func sameIdentifier(a, b eidas.Identifier) bool {
	const prefix = len("NO/SE/")
	return a == b ||
		len(a) > prefix && len(b) > prefix && a[prefix:] == b[prefix:] &&
			strings.EqualFold(string(a[:prefix]), string(b[:prefix]))
}

// ErrNone is wrapped by the error that says that there is no binding to use.
// Every other error from a [Source] means that it could not tell.
var ErrNone = errors.New("no binding")

// Source knows bindings.
type Source interface {
	// Has reports whether Get may give a binding. It reveals no more than that,
	// so it can be called before the user has consented.
	Has(ctx context.Context, query Query) (bool, error)
	// Get returns a binding that the query admits.
	Get(ctx context.Context, query Query) (Binding, error)
}

// Query names an authenticated person, and the bindings that are good enough.
type Query struct {
	Prid       string
	Identifier eidas.Identifier
	// Processes are the accepted ones. Nil accepts all.
	Processes []string
	// Coordination admits a coordination number.
	Coordination bool
}

// Admit returns the binding with only its accepted processes, or says why it
// can't be used. Every [Source] passes its bindings through it.
func (q Query) Admit(binding Binding) (Binding, error) {
	if q.Processes != nil {
		binding.Processes = slices.DeleteFunc(slices.Clone(binding.Processes), func(uri string) bool {
			return !slices.Contains(q.Processes, uri)
		})
	}
	switch {
	case binding.Prid != q.Prid:
		return Binding{}, errors.New("the source answered about another prid")
	case binding.Identifier != "" && !sameIdentifier(binding.Identifier, q.Identifier):
		return Binding{}, fmt.Errorf("%w: the one for this prid records another eidasPersonIdentifier", ErrNone)
	case len(binding.Processes) == 0:
		return Binding{}, fmt.Errorf("%w by an accepted process", ErrNone)
	case binding.Number.IsCoordination() && !q.Coordination:
		return Binding{}, fmt.Errorf("%w but to a coordination number, which is not accepted", ErrNone)
	}
	return binding, nil
}

// Lookup makes a [Source] of a function that finds the binding of a prid, or gives [ErrNone].
type Lookup func(ctx context.Context, prid string) (Binding, error)

// Get implements [Source].
func (l Lookup) Get(ctx context.Context, query Query) (Binding, error) {
	binding, err := l(ctx, query.Prid)
	if err != nil {
		return Binding{}, err
	}
	return query.Admit(binding)
}

// Has implements [Source].
func (l Lookup) Has(ctx context.Context, query Query) (bool, error) {
	_, err := l.Get(ctx, query)
	if errors.Is(err, ErrNone) {
		return false, nil
	}
	return err == nil, err
}

// Table holds bindings by prid. Its Find method is a [Lookup].
type Table map[string]Binding

// Find returns the binding of a prid.
func (t Table) Find(_ context.Context, prid string) (Binding, error) {
	if binding, found := t[prid]; found {
		return binding, nil
	}
	return Binding{}, ErrNone
}

var pridForm = regexp.MustCompile(`^[A-Za-z]{2}:[0-9A-Za-z][0-9A-Za-z-]{8,28}[0-9A-Za-z]$`)

// ParsePrid returns a prid in its own letter case, which a typed one may lack.
func ParsePrid(text string) (string, error) {
	text = strings.TrimSpace(text)
	if !pridForm.MatchString(text) {
		return "", errors.New("not a prid, which is a country code, a colon and 10 to 30 letters, digits or hyphens")
	}
	return strings.ToUpper(text[:3]) + strings.ToLower(text[3:]), nil
}

// A process URI holds nothing that separates the URIs of a list or the cells of a spreadsheet.
var processForm = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]+:[\w~:/?#@!$&()*+=%.-]{1,250}$`)

// ParseProcesses reads binding process URIs, separated by semicolons or blanks.
func ParseProcesses(text string) (uris []string, err error) {
	for uri := range strings.FieldsSeq(strings.ReplaceAll(text, ";", " ")) {
		if !processForm.MatchString(uri) {
			return nil, errors.New("not a list of URIs")
		}
		if !slices.Contains(uris, uri) {
			uris = append(uris, uri)
		}
	}
	if uris == nil {
		return nil, errors.New("missing: a number is never released without the URI of its binding process")
	}
	return uris, nil
}
