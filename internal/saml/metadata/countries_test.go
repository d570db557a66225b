package metadata

import (
	"testing"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/pki"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func bound(source Source, country eidas.Country) Source {
	source.Country = country
	return source
}

func TestOneCountrysSignerCannotSpeakForAnother(t *testing.T) {
	web := newSite(t)
	honest, claimsXA := web.source("a", node("XA", "a")), web.source("b", node("XA", "b"))
	smuggles := web.source("b2", aggregate(node("XB", "b"), node("XA", "evil")))
	impostor := node("XA", "evil").Set("entityID", "https://a.invalid/metadata")
	down := Source{Location: web.URL + "/down", Trust: honest.Trust}
	local := Source{Location: testenv.Write(t, t.TempDir(), "a.xml", xmltree.Marshal(node("XA", "local")))}
	list := newList()
	enlist(list, "XA", "ProxyService", claimsXA)
	byList := web.source("b4", list)
	localList := Source{Location: testenv.Write(t, t.TempDir(), "list.xml", xmltree.Marshal(without(list, "Signature")))}
	lapsed := web.source("a2", aggregate(validFor(node("XA", "a"), -time.Second), node("XC", "c")))
	for name, c := range map[string]struct {
		sources       []Source
		served, cause string
	}{
		"bound to its own":          {[]Source{bound(claimsXA, "XB"), honest}, "XA=a XB=b", "NodeCountry XA is overruled"},
		"in an aggregate":           {[]Source{bound(smuggles, "XB")}, "XB=b", "speaks for XB only"},
		"the other is bound":        {[]Source{claimsXA, bound(honest, "XA")}, "XA=a", "has a source of its own"},
		"during an outage":          {[]Source{claimsXA, bound(down, "XA")}, "", "has a source of its own"},
		"neither is bound":          {[]Source{smuggles, honest}, "XB=b", "different signers claim XA"},
		"same entityID":             {[]Source{web.source("b3", impostor), honest}, "", "different signers claim XA"},
		"waiting for expiry":        {[]Source{claimsXA, lapsed}, "XC=c", "different signers claim XA"},
		"through a list":            {[]Source{byList, honest}, "", "different signers claim XA"},
		"a list and a bound source": {[]Source{byList, bound(down, "XA")}, "", "has a source of its own"},
		"a list and a file":         {[]Source{byList, local}, "XA=local", "is served by"},
		"a list of a bound source":  {[]Source{bound(byList, "XB")}, "", `territory "XA" is skipped`},
		"the operator's list":       {[]Source{honest, localList}, "XA=b", "has a source of its own"},
		"two signers agree":         {[]Source{honest, web.source("eu", aggregate(node("XA", "a")))}, "XA=a", "is served by"},
		"the operator's file":       {[]Source{claimsXA, local}, "XA=local", "is served by"},
		"Greece under its alias":    {[]Source{web.source("gr", node("GR", "evil")), bound(web.source("el", node("EL", "el")), "EL")}, "EL=el", "source of its own"},
	} {
		t.Run(name, func(t *testing.T) { start(t, options(c.sources...)).want(c.served, c.cause) })
	}
}

func TestTheConfigurationCanNameACountrysEntity(t *testing.T) {
	web := newSite(t)
	o := options(
		web.source("eu", aggregate(node("XA", "old"), without(node("XA", "new"), "NodeCountry"), node("XZ", "wrong"))),
		bound(web.source("c", without(node("XC", "c"), "NodeCountry")), "XC"))
	o.EntityIDs = map[eidas.Country]string{"XA": "https://new.invalid/metadata", "XB": "https://wrong.invalid/metadata"}
	start(t, o).want("XA=new XB=wrong XC=c", "the configuration gives XA to")
}

func newList() *xmltree.Element {
	return xmltree.New(serviceList, "MetadataServiceList").Set("ID", "_list").Set("IssueDate", "1970-01-01T00:00:00Z").
		Set("NextUpdate", protocol.Instant(time.Now().Add(time.Hour)))
}

func enlist(list *xmltree.Element, territory, endpointType string, source Source) (endpoint *xmltree.Element) {
	location := list.Add(serviceList, "MetadataList").Set("Territory", territory).Add(serviceList, "MetadataLocation").Set("Location", source.Location)
	endpoint = location.Add(serviceList, "Endpoint").Set("EndpointType", "http://eidas.europa.eu/metadata/ept/"+endpointType)
	for _, anchor := range source.Trust {
		xmlsec.AddCertificates(location.Add(xmlsec.DS, "KeyInfo"), anchor.DER)
	}
	return endpoint
}

func TestAServiceListGivesEachCountryItsOwnAnchors(t *testing.T) {
	web, now := newSite(t), &clock{}
	a := web.source("a", node("XA", "a"))
	list := newList()
	enlist(list, "XA", "ProxyService", a)
	enlist(list, "XB", "ProxyService", web.source("b", without(node("XB", "b"), "NodeCountry"))).Set("HideFromDiscovery", "true")
	enlist(list, "XC", "ProxyService", Source{Location: web.put("/c", signedBy(signerKey("a"), node("XC", "c"))), Trust: anchors(signerKey("c"))})
	enlist(list, "XD", "Connector", web.source("d", node("XD", "d")))
	enlist(list, "XE", "ProxyService", Source{Location: web.source("e", node("XE", "e")).Location})
	enlist(list, "XF", "ProxyService", Source{Location: testenv.Write(t, t.TempDir(), "f.xml", signedBy(signerKey("a"), node("XF", "f"))), Trust: a.Trust})
	enlist(list, "XG", "ProxyService", Source{Location: web.URL + "/down", Trust: a.Trust})
	enlist(list, "XH", "ProxyService", web.source("h", newList()))
	enlist(list, "", "ProxyService", a)
	o := options(web.source("list", list))
	o.Now = now.now
	r := start(t, o)
	for _, cause := range []string{
		"does not verify", "XD lists no usable", "no certificate", "not an http or https URL", "status 404", "not expected here", `territory ""`,
	} {
		r.want("XA=a XB=b", cause)
	}
	if r.Snapshot().Serving("XA")[0].Hidden || !r.Snapshot().Serving("XB")[0].Hidden {
		t.Error("HideFromDiscovery is not followed")
	}

	// XA's anchor is replaced and XB leaves, while both still serve what they did.
	list = newList()
	enlist(list, "XA", "ProxyService", Source{Location: a.Location, Trust: anchors(signerKey("next"))})
	enlist(list, "XC", "ProxyService", web.source("c", node("XC", "c")))
	web.source("list", list)
	r.await("XC=c", "does not verify")

	now.advance(time.Hour)
	r.want("", "expired")
}

func TestOneCountrysHostHasASmallerSizeLimit(t *testing.T) {
	o := options(bound(Source{Location: newSite(t).put("/a", make([]byte, 5<<20)), Trust: anchors(signerKey("a"))}, "XA"))
	o.MaxBytes = 128 << 20
	start(t, o).want("", "over the limit of 4194304 bytes")
}

func TestPlainHTTPEndpointsAreSkippedWhereTLSIsRequired(t *testing.T) {
	at := func(country eidas.Country, location string) *xmltree.Element {
		entity := without(node(country, "a"), "SingleSignOnService")
		find(entity, "IDPSSODescriptor").Add(md, "SingleSignOnService").Set("Binding", saml.HTTPPostBinding).Set("Location", location)
		return entity
	}
	o := options(newSite(t).source("eu", aggregate(at("XA", "HTTP://a.invalid/sso"), at("XB", "http://localhost/sso"))))
	start(t, o).want("XA=a XB=a", "")
	o.RequireTLS = true
	start(t, o).want("XB=a", "it is not https")
}

func TestOfAChainInAKeyDescriptorOnlyTheLeafSigns(t *testing.T) {
	root := pki.Issue(t, "root", nil, pki.IsCA)
	leaf := pki.Issue(t, "leaf", &root, nil)
	for _, chain := range [][][]byte{{leaf.Chain[0], root.Chain[0]}, {root.Chain[0], leaf.Chain[0]}} {
		entity := without(node("XA", "a"), "X509Data")
		xmlsec.AddCertificates(find(entity, "KeyInfo"), chain...)
		found := start(t, options(newSite(t).source("eu", entity))).Snapshot().Serving("XA")[0].SigningKeys
		if len(found) != 1 || !keys.Equal(found[0], leaf.Key.Public()) {
			t.Errorf("the signing keys are %v", found)
		}
	}
}

func TestAHubHasSeveralProvidersButNoneFromAnUnrelatedSigner(t *testing.T) {
	web := newSite(t)
	local := Source{Location: testenv.Write(t, t.TempDir(), "a.xml", xmltree.Marshal(aggregate(node("XA", "one"), node("XA", "two"))))}
	o := options(local, web.source("stranger", node("XA", "three")))
	if served := start(t, o).Snapshot().Serving("XA"); len(served) != 1 {
		t.Errorf("an eIDAS country has %d nodes", len(served))
	}
	o.Hubs = []eidas.Country{"XA"}
	if served := start(t, o).Snapshot().Serving("XA"); len(served) != 2 {
		t.Errorf("the hub has %d providers, want 2", len(served))
	}
}
