package metadata

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/trust"
)

// Role is the kind of peer that a registry holds.
type Role int

// The kinds of peer. Matching services come with the SPs, and Issuers are the IdPs that a matching service trusts.
const (
	ServiceProviders Role = iota
	Nodes
	Issuers
)

// document is what one file or download says, once it is trusted.
type document struct {
	serviceProviders []*ServiceProvider
	nodes            []*Node
	peers            []*Peer
	listed           []Source // by a service list or a folder
	aggregate        bool
	digest           string // of its bytes; a folder has none
	size             int

	validUntil     time.Time
	cacheDuration  time.Duration
	signer         trust.Signer
	notes, remarks []string
}

const maxDocumentNotes = 100

func (d *document) note(format string, args ...any) {
	if len(d.notes) < maxDocumentNotes {
		d.notes = append(d.notes, fmt.Sprintf(format, args...))
	}
}

// under returns the document for a source with other anchors, unless they don't vouch for its signer.
func (d document) under(source Source, options Options) (_ *document, err error) {
	if isFolder := d.digest == ""; isFolder {
		d.listed = slices.Clone(d.listed)
		for i := range d.listed {
			d.listed[i].Trust = source.Trust
		}
		return &d, nil
	}
	d.signer, err = vouchFor(d.signer, source.Trust, options.Policy, options.Now())
	if err != nil {
		return nil, err
	}
	d.validUntil = trust.Earliest(d.validUntil, d.signer.NotAfter())
	return &d, nil
}

func parseXML(data []byte, maxBytes int) (*xmltree.Element, error) {
	text, err := textfile.DecodeXML(data)
	if err != nil {
		return nil, err
	}
	// Real metadata has a name for every 50 bytes. A document of nothing but
	// tags would need a hundred times its size in memory.
	const bytesPerNode, leastNodes = 20, 10_000
	return xmltree.Parse(text, xmltree.Limits{
		Bytes: maxBytes, Depth: 64, Nodes: leastNodes + len(text)/bytesPerNode, Attributes: 64,
		// With the default size, a document and its tree then fit in the chart's 1 GiB.
		Memory: max(256<<20, maxBytes/2*7),
	})
}

// readDocument reads a root that is verified, or that the operator vouches for.
func readDocument(root *xmltree.Element, source Source, options Options) (*document, error) {
	doc := &document{aggregate: root.Is(md, "EntitiesDescriptor")}
	limit := "validUntil"
	isList := root.Is(serviceList, "MetadataServiceList") || root.Is(serviceList, "MetadataList")
	switch {
	case isList && (options.Role != Nodes || source.listed):
		return nil, errors.New("a metadata service list is not expected here")
	case isList:
		limit = "NextUpdate"
		doc.readServiceList(root, source)
	case doc.aggregate || root.Is(md, "EntityDescriptor"):
		if doc.readEntities(root, options) == 0 {
			return nil, errors.New("the aggregate has no entities")
		}
		if len(doc.entities()) == 0 {
			doc.note("no entity in it has the SAML 2.0 role that this side needs")
			doc.remarks = append(
				doc.remarks, "it gives no "+roleNames[options.Role]+": is it meant for the other side?",
			)
		}
		for _, node := range doc.nodes {
			if node.Country == "" && givenCountry(node, source, options.EntityIDs) == "" {
				node.fail(errNoCountry)
			}
		}
	default:
		return nil, fmt.Errorf("the root element is %s, which is not SAML metadata", root.Local)
	}
	var err error
	doc.validUntil, err = readTime(root, limit)
	if err != nil {
		return nil, err
	}
	if trust.Expired(doc.validUntil, options.Now()) {
		return nil, fmt.Errorf(
			"%w (the %s of %.200s)",
			expiredAt(doc.validUntil),
			limit,
			cmp.Or(root.Attr("entityID"), "the "+root.Local),
		)
	}
	return doc, nil
}

func expiredAt(limit time.Time) error {
	return fmt.Errorf("the metadata expired at %s", protocol.Instant(limit))
}

var roleNames = map[Role]string{
	ServiceProviders: "service provider",
	Nodes:            "member state",
	Issuers:          "identity provider",
}

var peerRoles = map[Role]string{ServiceProviders: "AttributeAuthorityDescriptor", Issuers: "IDPSSODescriptor"}

// readEntities reads those with the role, and returns the count of all.
func (d *document) readEntities(element *xmltree.Element, options Options) (count int) {
	switch {
	case element.Is(md, "EntitiesDescriptor"):
		d.readCacheDuration(element)
		for child := range element.Elements() {
			count += d.readEntities(child, options)
		}
		return count
	case !element.Is(md, "EntityDescriptor"):
		return 0
	}
	if sp := saml2Role(element, "SPSSODescriptor"); sp != nil && options.Role == ServiceProviders {
		d.readCacheDuration(element, sp)
		d.serviceProviders = append(d.serviceProviders, readServiceProvider(element, sp, options.RequireTLS))
	}
	if idp := saml2Role(element, "IDPSSODescriptor"); idp != nil && options.Role == Nodes {
		d.readCacheDuration(element, idp)
		d.nodes = append(d.nodes, readNode(element, idp, options.RequireTLS))
	}
	if kind := peerRoles[options.Role]; kind != "" {
		if role := saml2Role(element, kind); role != nil {
			d.readCacheDuration(element, role)
			d.peers = append(d.peers, readPeer(element, role))
		}
	}
	return 1
}

func (d *document) readCacheDuration(elements ...*xmltree.Element) {
	for _, element := range elements {
		var duration saml.Duration
		if value := element.Attr("cacheDuration"); value == "" {
			continue
		} else if duration.UnmarshalText([]byte(value)) != nil {
			d.note("the cacheDuration %.40q is not a duration", value)
			continue
		}
		wanted := time.Duration(duration)
		if d.aggregate && element.Parent != nil {
			wanted = max(wanted, minMemberInterval)
		} else if wanted < trust.MinInterval {
			wanted = uncachedInterval
		}
		if d.cacheDuration == 0 || wanted < d.cacheDuration {
			d.cacheDuration = wanted
		}
	}
}

func (d *document) entities() (entities []*Entity) {
	for _, sp := range d.serviceProviders {
		entities = append(entities, &sp.Entity)
	}
	for _, node := range d.nodes {
		entities = append(entities, &node.Entity)
	}
	for _, peer := range d.peers {
		entities = append(entities, &peer.Entity)
	}
	return entities
}

// allBroken returns a problem if the document has peers and none can be used.
func (d *document) allBroken(now time.Time) (problem error) {
	for _, entity := range d.entities() {
		problem = entity.Problem
		if problem == nil && trust.Expired(entity.ValidUntil, now) {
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
