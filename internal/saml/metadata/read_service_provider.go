package metadata

import (
	"errors"
	"strconv"
	"strings"
	"unicode"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/plaintext"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// maxLogo keeps a page small when the image is written into it.
const maxLogo = 48 << 10

func readServiceProvider(descriptor, role *xmltree.Element, requireTLS bool) *ServiceProvider {
	sp := &ServiceProvider{Entity: readEntity(descriptor, role)}
	sp.SignsRequests = IsTrue(sp.readFlag(role, "AuthnRequestsSigned"))
	sp.WantsSignedAssertions = IsTrue(sp.readFlag(role, "WantAssertionsSigned"))
	sp.EncryptionKeys = sp.readKeys(role, "encryption")

	info := role.Child(md, "Extensions").Child(protocol.MDUI, "UIInfo")
	sp.Names = readNames(descriptor, role)
	if required := entityAttribute(descriptor, "urn:oasis:names:tc:SAML:profiles:subject-id:req"); required != nil {
		sp.SubjectIDRequirement = required[0]
	}
	sp.Descriptions, sp.Logo = readTexts(info.Children(protocol.MDUI, "Description")), readLogo(info)
	for _, endpoint := range role.Children(md, "AssertionConsumerService") {
		if location := sp.readEndpoint(endpoint, saml.HTTPPostBinding, requireTLS); location != "" {
			sp.Consumers = append(sp.Consumers, saml.IndexedEndpoint{
				Binding:   saml.HTTPPostBinding,
				Location:  location,
				Index:     readIndex(endpoint),
				IsDefault: sp.readFlag(endpoint, "isDefault"),
			})
		}
	}
	if sp.Consumers == nil {
		sp.fail(errors.New("there is no usable AssertionConsumerService for HTTP-POST"))
	}
	for _, element := range role.Children(md, "AttributeConsumingService") {
		service := saml.AttributeConsumingService{
			Index:     readIndex(element),
			IsDefault: sp.readFlag(element, "isDefault"),
		}
		for _, requested := range element.Children(md, "RequestedAttribute") {
			service.RequestedAttributes = append(service.RequestedAttributes, saml.RequestedAttribute{
				Attribute: saml.Attribute{
					Name: attr(requested, "Name"),
				},
				IsRequired: sp.readFlag(requested, "isRequired"),
			})
		}
		sp.AttributeServices = append(sp.AttributeServices, service)
	}
	return sp
}

func readIndex(element *xmltree.Element) int {
	index, err := strconv.ParseUint(element.Attr("index"), 10, 16)
	if err != nil {
		return 1 << 16 // no request can name it, and it is the last choice
	}
	return int(index)
}

func readNames(descriptor, role *xmltree.Element) Texts {
	names := readTexts(
		role.Child(md, "Extensions").Child(protocol.MDUI, "UIInfo").Children(protocol.MDUI, "DisplayName"),
	)
	if names != nil {
		return names
	}
	return readTexts(descriptor.Child(md, "Organization").Children(md, "OrganizationDisplayName"))
}

func readTexts(elements []*xmltree.Element) (texts Texts) {
	for _, element := range elements {
		tag, _ := element.LookupAttr(xmltree.XML, "lang")
		language, _, _ := strings.Cut(strings.ToLower(tag), "-")
		words := strings.FieldsFunc(text(element), func(r rune) bool {
			return unicode.IsSpace(r) || plaintext.IsControl(r)
		})
		if value := strings.Join(words, " "); value != "" {
			texts = append(texts, saml.LocalizedName{Lang: strings.Clone(language), Value: value})
		}
	}
	return texts
}

// readLogo returns the first logo that a page over https can show.
func readLogo(info *xmltree.Element) string {
	for _, logo := range info.Children(protocol.MDUI, "Logo") {
		location := logo.Text()
		if len(location) <= maxLogo &&
			(strings.HasPrefix(location, "https://") || strings.HasPrefix(location, "data:image/")) {
			return strings.Clone(location)
		}
	}
	return ""
}
