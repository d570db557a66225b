package ida

import (
	"slices"
	"time"

	"example.org/eidas-connector/eidas"
)

// FullName is all the given names, and the surname. One that is in doubt is empty.
type FullName struct{ Given, Surname eidas.Name }

// maxPeriods bounds the work that one history can cause.
const maxPeriods = 16

// Names returns what the person is called and has been called. Parts that were
// never held at the same time make no name.
func (d Dataset) Names(now time.Time) []FullName {
	names := []FullName{d.nameAt(now)}
	for _, attribute := range []Name{FirstName, MiddleName, Surname} {
		for _, value := range d.Values[attribute] {
			end, err := time.Parse(time.DateOnly[:len(value.To)], value.To)
			if value.To == "" || err != nil || end.After(now) || len(names) == maxPeriods {
				continue
			}
			lastDay := end.AddDate(0, 0, -1)
			names = append(names, d.before(lastDay, now).nameAt(lastDay))
		}
	}
	return slices.Compact(names)
}

// before leaves out a current value with no From, where a former one is known to have held.
func (d Dataset) before(day, now time.Time) Dataset {
	then := Dataset{map[Name][]Value{}, d.Faults}
	for name, values := range d.Values {
		then.Values[name] = slices.DeleteFunc(slices.Clone(values), func(later Value) bool {
			return later.From == "" && later.Current(now) && slices.ContainsFunc(values, func(former Value) bool {
				return former.Order == later.Order && former.Current(day) && !former.Current(now)
			})
		})
	}
	return then
}

func (d Dataset) nameAt(day time.Time) FullName {
	r := reader{Dataset: d, now: day}
	given, whole := r.givenNames()
	if !whole {
		given = eidas.Name{}
	}
	return FullName{given, r.name(Surname)}
}

// FormerDates returns the verified birth dates that the person has been registered with.
func (d Dataset) FormerDates(now time.Time) (dates []eidas.Date) {
	today := now.UTC().Format(time.DateOnly)
	for _, value := range d.Values[DateOfBirth] {
		if ended := value.To != "" && value.To <= today[:len(value.To)]; ended && value.Verified {
			dates = append(dates, eidas.Date(value.Text))
		}
	}
	return dates
}
