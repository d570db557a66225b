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
	records string
	byName  []entry
	byID    []entry
}

type entry struct {
	// Two halves make an entry 12 bytes and not 16.
	high, low uint32
	at        uint32 // in records
}

func newEntry(hash uint64, at int) entry {
	return entry{uint32(hash >> 32), uint32(hash), uint32(at)} //nolint:gosec // the halves of a hash; maxRecords bounds at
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
	return slices.ContainsFunc(r.lookUp(r.byID, maphash.String(r.seed, id)), func(row record) bool { return row.id == id && fits(row) })
}

// Person is whom to look for, with every name that they have or have had.
type Person struct {
	Names       []Name
	DateOfBirth eidas.Date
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
			if p.canMatch() && len(appendFolded(nil, name)) > 0 {
				for _, row := range r.lookUp(r.byName, r.valueHash(part, name, plainValue(typed), string(p.DateOfBirth))) {
					ids = append(ids, row.id)
				}
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Find returns those with the person's name and day of birth. Doubtful are
// namesakes whose registered date is partial: one may be the person, and none can be shown to be.
func (r *Register) Find(p Person) (certain, doubtful []string) {
	date := string(p.DateOfBirth)
	if !p.canMatch() {
		return nil, nil
	}
	named := func(dates ...string) (ids []string) {
		for _, date := range dates {
			for _, name := range p.Names {
				if hash, whole := r.nameHash(name.Given, name.Surname, date); whole {
					for _, row := range r.lookUp(r.byName, hash) {
						ids = append(ids, row.id)
					}
				}
			}
		}
		slices.Sort(ids)
		return slices.Compact(ids)
	}
	certain = named(date)
	doubtful = named(date[:8]+"00", date[:5]+"00-00", date[:5]+"00"+date[7:], "0000-00-00", "0000"+date[4:])
	return certain, slices.DeleteFunc(doubtful, func(id string) bool { return slices.Contains(certain, id) })
}
