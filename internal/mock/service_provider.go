package mock

import (
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/xmlsec"
	"example.org/eidas-connector/internal/xmltree"
)

// ServiceProvider is a Swedish SP. Its requests and its checks are those of
// stock crewjam/saml, which shares no signature code with the connector.
type ServiceProvider struct {
	saml.ServiceProvider
	// Categories are its entity categories.
	Categories []string
	baseURL    string
	pair       keys.Pair
}

// NewServiceProvider returns an SP with an RSA key, which asks for the eIDAS attribute set.
func NewServiceProvider(baseURL string, pair keys.Pair) (*ServiceProvider, error) {
	certificate, err := x509.ParseCertificate(pair.Chain[0])
	if err != nil {
		return nil, err
	}
	consumer, err := url.Parse(baseURL + "/acs")
	if err != nil {
		return nil, err
	}
	return &ServiceProvider{saml.ServiceProvider{
		EntityID: baseURL + "/metadata", AcsURL: *consumer, Key: pair.Key, Certificate: certificate,
		SignatureMethod: string(xmlsec.RSASHA256), AuthnNameIDFormat: saml.PersistentNameIDFormat, RejectSHA1Signatures: true,
	}, []string{"http://id.elegnamnden.se/ec/1.0/eidas-naturalperson", "http://id.elegnamnden.se/st/1.0/public-sector-sp"}, baseURL, pair}, nil
}

// Metadata returns the SP's EntityDescriptor.
func (sp *ServiceProvider) Metadata() *xmltree.Element {
	md := protocol.MD
	entity := xmltree.New(md, "EntityDescriptor").Declare(protocol.XS).Set("ID", protocol.NewID()).Set("entityID", sp.EntityID)
	protocol.AddAttribute(entity.Add(md, "Extensions").Add(protocol.MDAttr, "EntityAttributes"), "http://macedir.org/entity-category", sp.Categories...)
	role := entity.Add(md, "SPSSODescriptor").Set("protocolSupportEnumeration", protocol.SAMLP.URI).Set("AuthnRequestsSigned", "true")
	info := role.Add(md, "Extensions").Add(protocol.MDUI, "UIInfo")
	info.Add(protocol.MDUI, "DisplayName").SetQualified(xmltree.XML, "lang", "sv").SetText("Exempeltjänsten")
	info.Add(protocol.MDUI, "DisplayName").SetQualified(xmltree.XML, "lang", "en").SetText("The Example Service")
	xmlsec.AddCertificates(role.Add(md, "KeyDescriptor").Add(xmlsec.DS, "KeyInfo"), sp.pair.Chain[0])
	role.Add(md, "AssertionConsumerService").Set("Binding", saml.HTTPPostBinding).Set("Location", sp.AcsURL.String()).Set("index", "0")
	return entity
}

// Trust takes in the connector's IdP metadata. Call it before serving.
func (sp *ServiceProvider) Trust(document []byte) (err error) {
	sp.IDPMetadata, err = parseMetadata(document)
	return err
}

// Handler serves a page to log in from, and shows what arrives.
func (sp *ServiceProvider) Handler() http.Handler {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		sp.page("The Example Service", "A Swedish service provider that takes foreign eIDs.").write(w)
	})
	routes.HandleFunc("POST /login", sp.logIn)
	routes.HandleFunc("POST /acs", sp.consume)
	return http.MaxBytesHandler(routes, 1<<20)
}

func (sp *ServiceProvider) page(title, lead string) view {
	return view{Title: title, Lead: lead, Action: sp.baseURL + "/login", Buttons: []field{
		{"level", "eidas-nf-sub", "Log in at level substantial, with a notified eID"},
		{"level", "eidas-nf-high", "Log in at level high, with a notified eID"},
		{"level", "eidas-low", "Log in at any level"},
	}}
}

func (sp *ServiceProvider) logIn(w http.ResponseWriter, r *http.Request) {
	asking := sp.ServiceProvider
	asking.RequestedAuthnContext = &saml.RequestedAuthnContext{
		Comparison: "exact", AuthnContextClassRefs: []string{"http://id.elegnamnden.se/loa/1.0/" + r.PostFormValue("level")},
	}
	request, err := asking.MakeAuthenticationRequest(asking.GetSSOBindingLocation(saml.HTTPRedirectBinding), saml.HTTPRedirectBinding, saml.HTTPPostBinding)
	var target *url.URL
	if err == nil {
		target, err = request.Redirect(request.ID, &asking) // a real SP keeps the ID in a session
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	http.Redirect(w, r, target.String(), http.StatusSeeOther)
}

func (sp *ServiceProvider) consume(w http.ResponseWriter, r *http.Request) {
	assertion, err := sp.Accept(r.PostFormValue("SAMLResponse"), r.PostFormValue("RelayState"))
	if err != nil {
		sp.page("Not logged in", err.Error()).write(w)
		return
	}
	page := sp.page("Logged in", "The connector released these attributes.")
	for _, statement := range assertion.AttributeStatements {
		for _, attribute := range statement.Attributes {
			var values []string
			for _, value := range attribute.Values {
				values = append(values, value.Value)
			}
			page.Rows = append(page.Rows, field{Name: attribute.FriendlyName, Value: strings.Join(values, ", ")})
		}
	}
	page.write(w)
}

// Accept checks the value of a SAMLResponse field, and returns its assertion.
func (sp *ServiceProvider) Accept(encoded, requestID string) (*saml.Assertion, error) {
	document, err := xmltree.DecodeBase64(encoded)
	if err != nil {
		return nil, err
	}
	assertion, err := sp.ParseXMLResponse(document, []string{requestID}, sp.AcsURL)
	if invalid, hidden := errors.AsType[*saml.InvalidResponseError](err); hidden {
		return nil, fmt.Errorf("the response is refused: %w", invalid.PrivateErr)
	}
	return assertion, err
}
