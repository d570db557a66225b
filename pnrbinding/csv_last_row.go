package pnrbinding

import (
	"errors"
	"slices"
	"strings"

	"example.org/eidas-connector/prid"
)

var errCutShort = errors.New(
	"the file ends in this row, which may have been cut short: if the row is whole, add a line end after it",
)

// wellKnownProcesses are those of Sweden Connect's Identity Binding.
var wellKnownProcesses = []string{
	"http://id.swedenconnect.se/id-binding/process/populationregister",
	"http://id.swedenconnect.se/id-binding/process/swedish-eid",
	registeredProcess,
}

// WellKnownProcesses returns the URIs of the processes in Sweden Connect's Identity Binding.
func WellKnownProcesses() []string { return slices.Clone(wellKnownProcesses) }

// mayBeCut judges a good row that has no line end. Many editors write none, so a row
// passes unless it is short, or its last cell could be the start of a longer value.
func (p rowParser) mayBeCut(cells []string, binding Binding, earlier []Row) bool {
	last := len(cells) - 1
	switch {
	case len(cells) < p.width:
		return true
	case last == p.prid:
		return !givesPrid(binding)
	case last == p.identifier && binding.Identifier == "":
		return len(earlier) == 0 || slices.ContainsFunc(earlier, func(row Row) bool { return row.Identifier != "" })
	case last == p.identifier:
		return !givesPrid(binding)
	case last == p.number:
		// The first ten of twelve digits can be a number too.
		return len(strings.Trim(cells[last], `'=" `)) == len("5006262546")
	case last == p.binding || last >= p.width:
		return strings.HasSuffix(cells[last], ";") || p.beginsLongerProcess(binding.Processes[len(binding.Processes)-1])
	}
	return false
}

func givesPrid(binding Binding) bool {
	return slices.ContainsFunc(
		[]prid.Algorithm{prid.Default, prid.CollisionResistant, prid.SpecialCharacters, prid.Test},
		func(algorithm prid.Algorithm) bool {
			made, err := algorithm.Generate(binding.Identifier)
			return err == nil && made == binding.Prid
		},
	)
}

func (p rowParser) beginsLongerProcess(uri string) bool {
	isLonger := func(known string) bool { return known != uri && strings.HasPrefix(known, uri) }
	for _, processes := range p.processes {
		if slices.ContainsFunc(processes, isLonger) {
			return true
		}
	}
	return slices.ContainsFunc(wellKnownProcesses, isLonger)
}
