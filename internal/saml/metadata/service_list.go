package metadata

import (
	"cmp"
	"fmt"
	"strconv"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/trust"
)

var serviceList = xmltree.Namespace{Prefix: "ser", URI: "http://eidas.europa.eu/metadata/servicelist"}

const (
	proxyServiceEndpoint = "http://eidas.europa.eu/metadata/ept/ProxyService"
	maxListedLocations   = 256
)

// readServiceList finds the proxy services in a MetadataServiceList, or in one
// country's MetadataList. Each becomes a source with that country's own anchors,
// which can speak for that country only.
func (d *document) readServiceList(root *xmltree.Element, parent Source) {
	lists := root.Children(serviceList, "MetadataList")
	if root.Is(serviceList, "MetadataList") {
		lists = []*xmltree.Element{root}
	}
	for _, list := range lists {
		country, err := eidas.ParseCountry(attr(list, "Territory"))
		if err != nil || parent.Country != "" && !parent.Country.Same(country) {
			d.note("the territory %.10q is skipped", list.Attr("Territory"))
			continue
		}
		before := len(d.listed)
		for _, location := range list.Children(serviceList, "MetadataLocation") {
			d.readLocation(location, Source{Country: country, SkipRevocation: parent.SkipRevocation, listed: true})
		}
		if len(d.listed) == before {
			d.note("%s lists no usable proxy service", country)
		}
	}
}

func (d *document) readLocation(location *xmltree.Element, source Source) {
	for _, endpoint := range location.Children(serviceList, "Endpoint") {
		if endpoint.Attr("EndpointType") == proxyServiceEndpoint {
			// In eIDAS an entityID is the URL of its metadata.
			source.Location = cmp.Or(attr(location, "Location"), attr(endpoint, "EntityID"))
			source.hidden, _ = strconv.ParseBool(endpoint.Attr("HideFromDiscovery"))
		}
	}
	if source.Location == "" {
		return
	}
	skip := func(what, reason string) {
		d.note("%s: %s %.200q is skipped: %s", source.Country, what, source.Location, reason)
	}
	for _, keyInfo := range location.Children(xmlsec.DS, "KeyInfo") {
		certificates, err := readCertificates(keyInfo)
		if err != nil {
			skip("a key of", err.Error())
		}
		source.Trust = append(source.Trust, certificates...)
	}
	switch {
	case !trust.IsURL(source.Location):
		skip("the location", "it is not an http or https URL")
	case source.Trust == nil:
		skip("the location", "there is no certificate to verify it with")
	case len(d.listed) == maxListedLocations:
		skip("the location", fmt.Sprintf("the list is over the limit of %d", maxListedLocations))
	default:
		d.listed = append(d.listed, source)
	}
}
