package metadata

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/trust"
)

const (
	maxEntityID       = 1024 // SAML Core, section 8.3.6
	maxEntityNotes    = 10
	maxKeysOfAnEntity = 16 // each can cost a verification per message
)

var (
	md = protocol.MD

	errNoSigningKey = errors.New("there is no readable signing key")
)

// What is kept is copied, so that an aggregate's text can be freed.
func text(e *xmltree.Element) string              { return strings.Clone(e.Text()) }
func attr(e *xmltree.Element, name string) string { return strings.Clone(e.Attr(name)) }

// saml2Role returns the first role descriptor of a kind that speaks SAML 2.0.
func saml2Role(descriptor *xmltree.Element, kind string) *xmltree.Element {
	for _, role := range descriptor.Children(md, kind) {
		if slices.Contains(strings.Fields(role.Attr("protocolSupportEnumeration")), protocol.SAMLP.URI) {
			return role
		}
	}
	return nil
}

func (e *Entity) fail(problem error) {
	if e.Problem == nil {
		e.Problem = problem
	}
}

func (e *Entity) note(format string, args ...any) {
	if len(e.Notes) < maxEntityNotes {
		// Snapshots copy entities, and must not write into a shared array.
		e.Notes = append(slices.Clip(e.Notes), fmt.Sprintf(format, args...))
	}
}

func readEntity(descriptor, role *xmltree.Element) Entity {
	entity := Entity{ID: attr(descriptor, "entityID"), Categories: entityAttribute(descriptor, CategoryAttribute)}
	if entity.ID == "" || len(entity.ID) > maxEntityID {
		entity.fail(fmt.Errorf("the entityID is empty or longer than %d bytes", maxEntityID))
	}
	for element := role; element != nil; element = element.Parent {
		limit, err := readTime(element, "validUntil")
		entity.fail(err)
		entity.ValidUntil = trust.Earliest(entity.ValidUntil, limit)
	}
	for _, key := range entity.readKeys(role, "signing") {
		entity.SigningKeys = append(entity.SigningKeys, key.Key)
	}
	for _, method := range extensions(descriptor, role, protocol.Alg, "SigningMethod") {
		least, _ := strconv.Atoi(method.Attr("MinKeySize"))
		most, _ := strconv.Atoi(method.Attr("MaxKeySize"))
		entity.SigningMethods = append(
			entity.SigningMethods,
			saml.SigningMethod{Algorithm: attr(method, "Algorithm"), MinKeySize: least, MaxKeySize: most},
		)
	}
	for _, method := range extensions(descriptor, role, protocol.Alg, "DigestMethod") {
		entity.Digests = append(entity.Digests, xmlsec.Algorithm(attr(method, "Algorithm")))
	}
	for _, format := range role.Children(md, "NameIDFormat") {
		entity.NameIDFormats = append(entity.NameIDFormats, saml.NameIDFormat(text(format)))
	}
	return entity
}

// extensions returns the role's extensions with a name or, failing any, the entity's.
func extensions(descriptor, role *xmltree.Element, space xmltree.Namespace, local string) []*xmltree.Element {
	if found := role.Child(md, "Extensions").Children(space, local); found != nil {
		return found
	}
	return descriptor.Child(md, "Extensions").Children(space, local)
}

func entityAttribute(descriptor *xmltree.Element, name string) (values []string) {
	for _, group := range descriptor.Child(md, "Extensions").Children(protocol.MDAttr, "EntityAttributes") {
		for _, attribute := range group.Children(protocol.SAML, "Attribute") {
			if attribute.Attr("Name") != name {
				continue
			}
			for _, value := range attribute.Children(protocol.SAML, "AttributeValue") {
				values = append(values, text(value))
			}
		}
	}
	return values
}

// readKeys reads the keys for a use. One without a use serves both.
func (e *Entity) readKeys(role *xmltree.Element, use string) (found []EncryptionKey) {
	for _, descriptor := range role.Children(md, "KeyDescriptor") {
		if declared := descriptor.Attr("use"); declared != "" && declared != use {
			continue
		}
		certificate, err := ownCertificate(descriptor.Child(xmlsec.DS, "KeyInfo"))
		if err != nil {
			e.note("a key for %s is skipped: %v", use, err)
			e.UnreadableEncryptionKey = e.UnreadableEncryptionKey || use == "encryption"
			continue
		}
		key := EncryptionKey{Certificate: certificate}
		for _, element := range descriptor.Children(md, "EncryptionMethod") {
			method := xmlsec.ReadKeyMethod(element)
			for _, uri := range []*xmlsec.Algorithm{&method.Algorithm, &method.Digest, &method.Mask} {
				*uri = xmlsec.Algorithm(strings.Clone(string(*uri)))
			}
			key.Methods = append(key.Methods, method)
		}
		found = append(found, key)
	}
	if len(found) > maxKeysOfAnEntity {
		e.fail(fmt.Errorf("the keys for %s are over the limit of %d", use, maxKeysOfAnEntity))
	}
	return found
}

// ownCertificate returns the one key that a KeyInfo stands for. Nodes add their
// CA's certificates, in either order, and a CA's key must not sign for them.
func ownCertificate(keyInfo *xmltree.Element) (keys.Certificate, error) {
	certificates, err := readCertificates(keyInfo)
	if err != nil {
		return keys.Certificate{}, err
	}
	for _, candidate := range certificates {
		if !slices.ContainsFunc(certificates, candidate.Issued) {
			return candidate, nil
		}
	}
	return certificates[0], nil
}

const maxCertificatesOfAKey = 10

// pemLine matches the header and footer that come along when a certificate file is pasted in.
var pemLine = regexp.MustCompile(`-----(?:BEGIN|END) CERTIFICATE-----`)

// readCertificates returns at least one certificate, or an error.
func readCertificates(keyInfo *xmltree.Element) ([]keys.Certificate, error) {
	elements := xmlsec.Certificates(keyInfo)
	if len(elements) == 0 || len(elements) > maxCertificatesOfAKey {
		return nil, fmt.Errorf("it has %d X509Certificate elements, not 1 to %d", len(elements), maxCertificatesOfAKey)
	}
	certificates := make([]keys.Certificate, len(elements))
	for i, element := range elements {
		der, err := xmltree.DecodeBase64(pemLine.ReplaceAllString(element.Text(), ""))
		if err == nil {
			certificates[i], err = keys.ParseCertificate(der)
		}
		if err != nil {
			return nil, err
		}
	}
	return certificates, nil
}

func (e *Entity) readFlag(element *xmltree.Element, name string) *bool {
	value := element.Attr(name)
	if value == "" {
		return nil
	}
	flag, err := strconv.ParseBool(value)
	if err != nil {
		e.fail(fmt.Errorf("%s is neither true nor false", name))
	}
	return &flag
}

// IsTrue reports whether an optional flag is there and set.
func IsTrue(flag *bool) bool { return flag != nil && *flag }

// readEndpoint returns the Location if the endpoint has the binding and a
// browser can safely be sent there.
func (e *Entity) readEndpoint(endpoint *xmltree.Element, binding string, requireTLS bool) string {
	if endpoint.Attr("Binding") != binding {
		return ""
	}
	location := attr(endpoint, "Location")
	if !trust.IsURL(location) {
		e.note("the endpoint %.100q is skipped: it is not an http or https URL", location)
		return ""
	}
	if parsed, _ := url.Parse(location); requireTLS && parsed.Scheme == "http" && !trust.IsLoopback(parsed.Hostname()) {
		e.note("the endpoint %.100q is skipped: it is not https", location)
		return ""
	}
	return location
}
