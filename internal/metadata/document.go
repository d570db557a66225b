package metadata

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/textfile"
	"example.org/eidas-connector/internal/xmltree"
)

// Role is the kind of peer that a registry holds.
type Role int

// The two kinds of peer.
const (
	ServiceProviders Role = iota
	Nodes
)

// document is what one file or download says, once it is trusted.
type document struct {
	serviceProviders []*ServiceProvider
	nodes            []*Node
	listed           []Source // by a service list or a folder
	aggregate        bool

	validUntil    time.Time
	cacheDuration time.Duration
	signer        signer
	notes         []string
}

func parseXML(data []byte, maxBytes int) (*xmltree.Element, error) {
	text, err := textfile.DecodeXML(data)
	if err != nil {
		return nil, err
	}
	// Real metadata has a name for every 50 bytes. A document of nothing but
	// tags would need a hundred times its size in memory.
	const bytesPerNode, leastNodes = 20, 10_000
	return xmltree.Parse(text, xmltree.Limits{Bytes: maxBytes, Depth: 64, Nodes: leastNodes + len(text)/bytesPerNode, Attributes: 64})
}

// readDocument reads a root that is verified, or that the operator vouches for.
func readDocument(root *xmltree.Element, source Source, role Role, now time.Time) (*document, error) {
	doc := &document{aggregate: root.Is(md, "EntitiesDescriptor")}
	limit := "validUntil"
	switch isList := root.Is(serviceList, "MetadataServiceList") || root.Is(serviceList, "MetadataList"); {
	case isList && (role != Nodes || source.listed):
		return nil, errors.New("a metadata service list is not expected here")
	case isList:
		limit = "NextUpdate"
		doc.readServiceList(root, source)
	case doc.aggregate || root.Is(md, "EntityDescriptor"):
		if doc.readEntities(root, role) == 0 {
			return nil, errors.New("the aggregate has no entities")
		}
	default:
		return nil, fmt.Errorf("the root element is %s, which is not SAML metadata", root.Local)
	}
	var err error
	if doc.validUntil, err = readTime(root, limit); err != nil {
		return nil, err
	}
	if expired(doc.validUntil, now) {
		return nil, fmt.Errorf("%w (the %s of %.200s)", expiredAt(doc.validUntil), limit, cmp.Or(root.Attr("entityID"), "the "+root.Local))
	}
	return doc, nil
}

func expiredAt(limit time.Time) error {
	return fmt.Errorf("the metadata expired at %s", protocol.Instant(limit))
}

// readEntities reads those with the role, and returns the count of all.
func (d *document) readEntities(element *xmltree.Element, role Role) (count int) {
	switch {
	case element.Is(md, "EntitiesDescriptor"):
		d.readCacheDuration(element)
		for child := range element.Elements() {
			count += d.readEntities(child, role)
		}
		return count
	case !element.Is(md, "EntityDescriptor"):
		return 0
	}
	if sp := saml2Role(element, "SPSSODescriptor"); sp != nil && role == ServiceProviders {
		d.readCacheDuration(element, sp)
		d.serviceProviders = append(d.serviceProviders, readServiceProvider(element, sp))
	}
	if idp := saml2Role(element, "IDPSSODescriptor"); idp != nil && role == Nodes {
		d.readCacheDuration(element, idp)
		d.nodes = append(d.nodes, readNode(element, idp))
	}
	return 1
}

func (d *document) readCacheDuration(elements ...*xmltree.Element) {
	for _, element := range elements {
		var duration saml.Duration
		if value := element.Attr("cacheDuration"); value == "" {
			continue
		} else if duration.UnmarshalText([]byte(value)) != nil {
			d.notes = append(d.notes, fmt.Sprintf("the cacheDuration %.40q is not a duration", value))
			continue
		}
		if wanted := max(time.Duration(duration), minInterval); d.cacheDuration == 0 || wanted < d.cacheDuration {
			d.cacheDuration = wanted
		}
	}
}

// allBroken returns a problem if the document has peers and none can be used.
func (d *document) allBroken(now time.Time) (problem error) {
	var entities []*Entity
	for _, sp := range d.serviceProviders {
		entities = append(entities, &sp.Entity)
	}
	for _, node := range d.nodes {
		entities = append(entities, &node.Entity)
	}
	for _, entity := range entities {
		if problem = entity.Problem; problem == nil && expired(entity.ValidUntil, now) {
			problem = expiredAt(entity.ValidUntil)
		}
		if problem == nil {
			return nil
		}
	}
	return problem
}

func readTime(element *xmltree.Element, name string) (time.Time, error) {
	var limit saml.RelaxedTime
	value := element.Attr(name)
	// The year 1 is Go's zero time, which would mean no limit.
	if limit.UnmarshalText([]byte(value)) != nil || value != "" && time.Time(limit).IsZero() {
		return time.Time{}, fmt.Errorf("%s is not a time: %.40q", name, value)
	}
	return time.Time(limit), nil
}
