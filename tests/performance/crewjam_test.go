package performance

import (
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"
	"time"

	"github.com/crewjam/saml"
	dsig "github.com/russellhaering/goxmldsig"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

// leg is a stock SP and a stock IdP that trust each other.
type leg struct {
	sp    *saml.ServiceProvider
	idp   *saml.IdentityProvider
	known *saml.EntityDescriptor
}

func (l leg) GetServiceProvider(*http.Request, string) (*saml.EntityDescriptor, error) {
	return l.known, nil
}

func newLeg(kind keys.Kind, name string) leg {
	pair := testenv.Key(kind, name)
	certificate := testenv.Must(x509.ParseCertificate(pair.Chain[0]))
	at := func(path string) url.URL { return url.URL{Scheme: "https", Host: name + ".invalid", Path: path} }
	l := leg{
		sp:  &saml.ServiceProvider{Key: pair.Key, Certificate: certificate, MetadataURL: at("/sp"), AcsURL: at("/acs"), SignatureMethod: dsig.RSASHA256SignatureMethod},
		idp: &saml.IdentityProvider{Signer: pair.Key, Certificate: certificate, MetadataURL: at("/idp"), SSOURL: at("/sso"), SignatureMethod: dsig.RSASHA256SignatureMethod},
	}
	l.sp.IDPMetadata, l.known = l.idp.Metadata(), l.sp.Metadata()
	l.idp.ServiceProviderProvider = l
	return l
}

func (l leg) ask() (id, address string) {
	request := testenv.Must(l.sp.MakeAuthenticationRequest(l.idp.SSOURL.String(), saml.HTTPRedirectBinding, saml.HTTPPostBinding))
	return request.ID, testenv.Must(request.Redirect("state", l.sp)).String()
}

func (l leg) receive(b *testing.B, address string) *saml.IdpAuthnRequest {
	request := testenv.Must(saml.NewIdpAuthnRequest(l.idp, httptest.NewRequestWithContext(b.Context(), http.MethodGet, address, nil)))
	testenv.OK(b, request.Validate())
	return request
}

func (l leg) answer(b *testing.B, request *saml.IdpAuthnRequest, attributes []saml.Attribute) string {
	testenv.OK(b, saml.DefaultAssertionMaker{}.MakeAssertion(request, &saml.Session{NameID: "a", CreateTime: time.Now(), CustomAttributes: attributes}))
	return testenv.Must(request.PostBinding()).SAMLResponse
}

func (l leg) accept(id, response string) []saml.Attribute {
	document := testenv.Must(base64.StdEncoding.DecodeString(response))
	return testenv.Must(l.sp.ParseXMLResponse(document, []string{id}, l.sp.AcsURL)).AttributeStatements[0].Attributes
}

// BenchmarkStockCrewjam times a proxy's four steps, with no HTTP, pages, state or
// audit. Its IdP verifies no request, and signs the assertion too.
func BenchmarkStockCrewjam(b *testing.B) {
	var person []saml.Attribute
	for i := range 8 {
		person = append(person, saml.Attribute{Name: fmt.Sprint("urn:example:", i), Values: []saml.AttributeValue{{Type: "xs:string", Value: "Testperson"}}})
	}
	for _, kind := range []keys.Kind{keys.RSA3072, keys.RSA2048} {
		national, foreign := newLeg(kind, "national"), newLeg(kind, "foreign")
		b.Run(string(kind), func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				spID, address := national.ask()
				b.StartTimer()
				waiting := national.receive(b, address)
				id, address := foreign.ask()
				b.StopTimer()
				response := foreign.answer(b, foreign.receive(b, address), person)
				b.StartTimer()
				response = national.answer(b, waiting, foreign.accept(id, response))
				b.StopTimer()
				if got := national.accept(spID, response); len(got) != len(person) {
					b.Fatal(got)
				}
				b.StartTimer()
			}
		})
	}
}
