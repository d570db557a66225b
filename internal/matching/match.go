package matching

import (
	"context"
	"slices"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/matching/register"
	"example.org/eidas-connector/pnrbinding"
)

// match tries the stored link, then name and birth date, then what the user typed.
func (s *Service) match(ctx context.Context, q question, hash string) (local string, _ Outcome, _ error) {
	people := s.Register()
	linked, err := s.Links.Find(ctx, hash)
	if err != nil {
		return "", Outcome{}, err
	}
	switch {
	case linked != "" && !people.Has(linked):
		// The record is gone. To search again could find only a namesake.
		return "", NoMatch, nil
	case linked != "" && q.entered(login.SwedishNumber) == nil:
		return linked, Match, nil
	case !q.isSubstantial():
		// The name may be the user's own claim.
		return "", NoMatch, nil
	}
	local, outcome := s.search(q, people)
	if outcome != Match {
		return local, outcome, nil
	}
	if stored, err := s.Links.Add(ctx, hash, local); err != nil || stored != local {
		return "", NoMatch, err
	}
	return local, Match, nil
}

func (s *Service) search(q question, people *register.Register) (local string, _ Outcome) {
	certain, doubtful := people.Find(q.person)
	namesakes := len(certain) + len(doubtful)
	typed, number := q.entered(s.EnteredAttribute), q.entered(login.SwedishNumber)
	if typed != nil && typed.Value != "" && number == nil {
		certain = people.FindByValue(q.person, typed.Value)
		doubtful = slices.DeleteFunc(doubtful, func(id string) bool { return !people.Holds(id, typed.Value) })
	}
	switch {
	case len(certain)+len(doubtful) > 1, number != nil && namesakes > 1:
		// A Swedish number is public, so it can confirm a match but not choose one.
		return "", Multiple
	case len(certain) == 1 && (number == nil || s.isNumber(certain[0], number.Value)):
		return certain[0], Match
	case s.AdmitUnknown && number == nil && namesakes == 0 && (s.EnteredAttribute == "" || typed != nil && typed.Value == ""):
		return "", Unknown
	}
	return "", NoMatch
}

func (s *Service) isNumber(local, typed string) bool {
	number, err := pnrbinding.ParseNumber(local, s.Clock.Now())
	return err == nil && string(number) == typed
}
