// Package register finds a person in a matching service's own register, and
// keeps the links to those who have been found. It never picks between two people.
package register

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
)

// Register is an index in memory. It holds hashes of names and no pointers, so
// ten million rows take little room and cost the collector nothing. The hash is
// seeded anew at each load, so nobody can aim for a collision.
type Register struct {
	seed maphash.Seed
	// records has "id\x00value\x00" for each row.
	records   string
	byName    []entry
	byID      []entry
	halfNamed lineList
}

// lineList counts lines, and keeps the first few.
type lineList struct {
	count int
	first []int
}

func (l *lineList) add(line int) {
	l.count++
	if len(l.first) < maxFaults {
		l.first = append(l.first, line)
	}
}

// HalfNamed returns how many rows lack a given name or a surname, and the first of their
// lines. Such a row never matches by name, and makes a namesake's match doubtful.
func (r *Register) HalfNamed() (count int, lines []int) { return r.halfNamed.count, r.halfNamed.first }

type entry struct {
	// Two halves make an entry 12 bytes and not 16.
	high, low uint32
	at        uint32 // in records
}

func newEntry(hash uint64, at int) entry {
	//nolint:gosec // the halves of a hash; maxRecords bounds at
	return entry{
		uint32(hash >> 32),
		uint32(hash),
		uint32(at),
	}
}

func compareHashes(a, b entry) int {
	return cmp.Compare(uint64(a.high)<<32|uint64(a.low), uint64(b.high)<<32|uint64(b.low))
}

// Rows returns how many rows were read.
func (r *Register) Rows() int { return len(r.byID) }

// nameHash is false for a name with no letter in one of its two parts.
func (r *Register) nameHash(given, surname, date string) (uint64, bool) {
	var room [128]byte
	key := appendFolded(room[:0], given)
	split := len(key)
	key = appendFolded(append(key, 0), surname)
	return maphash.Bytes(r.seed, append(append(key, 0), date...)), split > 0 && len(key) > split+1
}

// valueHash is for one of the two names with what the user typed.
func (r *Register) valueHash(part byte, name, value, date string) uint64 {
	var room [128]byte
	return maphash.Bytes(r.seed, append(append(appendFolded(append(room[:0], 0, part), name), 0), value+"\x00"+date...))
}

// The parts of a name, for valueHash.
const (
	givenPart byte = iota
	surnamePart
)

type record struct{ id, value string }

func (r *Register) lookUp(index []entry, hash uint64) (found []record) {
	wanted := newEntry(hash, 0)
	first, _ := slices.BinarySearchFunc(index, wanted, compareHashes)
	for _, e := range index[first:] {
		if compareHashes(e, wanted) != 0 {
			break
		}
		id, rest, _ := strings.Cut(r.records[e.at:], "\x00")
		value, _, _ := strings.Cut(rest, "\x00")
		found = append(found, record{id, value})
	}
	return found
}

// Has reports whether the register has a local identifier.
func (r *Register) Has(id string) bool { return r.has(id, func(record) bool { return true }) }

// Holds reports whether a person's row has what the user typed.
func (r *Register) Holds(id, typed string) bool {
	return r.has(id, func(row record) bool { return row.value != "" && row.value == plainValue(typed) })
}

func (r *Register) has(id string, fits func(record) bool) bool {
	return slices.ContainsFunc(r.lookUp(r.byID, maphash.String(r.seed, id)), func(row record) bool {
		return row.id == id && fits(row)
	})
}

// Person is whom to look for, with every name that they have or have had.
type Person struct {
	Names       []Name
	DateOfBirth eidas.Date
	// FormerDates are those that the person was once registered with.
	FormerDates []eidas.Date
}

// days returns the person's birth dates that name a day.
func (p Person) days() (days []string) {
	for _, date := range append([]eidas.Date{p.DateOfBirth}, p.FormerDates...) {
		if len(date) == len("2006-01-02") && !date.Partial() {
			days = append(days, string(date))
		}
	}
	return days
}

// Name is all of a person's given names, and their surname.
type Name struct{ Given, Surname string }

// maxNames bounds the work that one row or query can cause.
const maxNames = 64

func (p Person) canMatch() bool {
	return len(p.DateOfBirth) == len("2006-01-02") && !p.DateOfBirth.Partial() && len(p.Names) <= maxNames
}

// FindByValue returns those who hold what the user typed, and have the person's
// day of birth and one of their two names. The other may have changed.
func (r *Register) FindByValue(p Person, typed string) (ids []string) {
	for _, whole := range p.Names {
		for part, name := range map[byte]string{givenPart: whole.Given, surnamePart: whole.Surname} {
			if !p.canMatch() || len(appendFolded(nil, name)) == 0 {
				continue
			}
			for _, day := range p.days() {
				for _, row := range r.lookUp(r.byName, r.valueHash(part, name, plainValue(typed), day)) {
					ids = append(ids, row.id)
				}
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Find returns those with the person's name and day of birth. Doubtful are
// namesakes whose row has a partial date or half a name: one may be the person, and none can be shown to be.
func (r *Register) Find(p Person) (certain, doubtful []string) {
	if !p.canMatch() {
		return nil, nil
	}
	named := func(given, surname, date string) (ids []string) {
		hash, _ := r.nameHash(given, surname, date)
		for _, row := range r.lookUp(r.byName, hash) {
			ids = append(ids, row.id)
		}
		return ids
	}
	for _, day := range p.days() {
		for _, name := range p.Names {
			if _, whole := r.nameHash(name.Given, name.Surname, day); !whole {
				continue
			}
			certain = append(certain, named(name.Given, name.Surname, day)...)
			doubtful = slices.Concat(doubtful, named("", name.Surname, day), named(name.Given, "", day))
			partials := []string{
				day[:8] + "00", day[:5] + "00-00", day[:5] + "00" + day[7:], "0000-00-00", "0000" + day[4:],
			}
			for _, partial := range partials {
				doubtful = append(doubtful, named(name.Given, name.Surname, partial)...)
			}
		}
	}
	slices.Sort(certain)
	slices.Sort(doubtful)
	certain, doubtful = slices.Compact(certain), slices.Compact(doubtful)
	return certain, slices.DeleteFunc(doubtful, func(id string) bool { return slices.Contains(certain, id) })
}
