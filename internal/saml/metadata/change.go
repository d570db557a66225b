package metadata

import (
	"maps"
	"slices"
)

// maxNamed keeps the first load of a large federation from making a huge event.
const maxNamed = 200

// Change says that a source has new content, or none any more.
type Change struct {
	Location string
	// Digest is the document's SHA-256, in hex.
	Digest string
	// Added and Removed are entityIDs, or the locations that a list or a folder names.
	Added, Removed []string
}

func (d *document) names() map[string]bool {
	names := map[string]bool{}
	if d == nil {
		return names
	}
	for _, entity := range d.entities() {
		names[entity.ID] = true
	}
	for _, source := range d.listed {
		names[source.Location] = true
	}
	return names
}

func onlyIn(these, those map[string]bool) []string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(these)), func(name string) bool { return those[name] })
	names = names[:min(len(names), maxNamed)]
	for i, name := range names {
		names[i] = name[:min(len(name), 200)]
	}
	return names
}

func compare(location string, before, after *document) (change Change, differs bool) {
	had, has := before.names(), after.names()
	change = Change{Location: location, Added: onlyIn(has, had), Removed: onlyIn(had, has)}
	if after != nil {
		change.Digest = after.digest
	}
	return change, before == nil || before.digest != change.Digest || len(change.Added)+len(change.Removed) > 0
}
