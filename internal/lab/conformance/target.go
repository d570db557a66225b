package conformance

import (
	"context"
	"crypto/rsa"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Declared are the features that a tester says the connector has been set up for.
var Declared = []string{
	"prid-policy",
	"bindings",
	"single-sign-on",
	"ping",
	"openfed",
	"safeb64",
	"ida-hub",
	"federation",
	"foreign-assertion",
	"wallet",
	"status-lists",
	"name-set",
	"own-rules",
}

// detected are those that its metadata shows.
var detected = []string{
	"https",
	"non-notified",
	"scal2",
	"user-message",
	"principal-selection",
	"encryption-key",
	"rsa-key",
	"eidas-signatures",
}

func allFeatures() []string {
	return slices.Concat(Declared, detected, slices.Sorted(maps.Keys(discovered)))
}

// Target is the connector under test.
type Target struct {
	mock.Target
	// CAFile, unless empty, has the only certificates that its TLS is trusted by.
	CAFile   string
	Features []string
}

// connector is what has been learnt of a target.
type connector struct {
	Target
	transport http.RoundTripper
	hosts     []string

	documents            []Message
	idp, eidas           *etree.Document
	postURL, redirectURL string
	signing, encryption  []keys.Certificate
	// provider is nil without an issuer, and entity outside a federation.
	provider  *mock.Provider
	entity    mock.Object
	facts     []fact
	variables variables
}

// fact is what no path in a message can show. The facts are a document of their own.
type fact struct{ name, value string }

func verdict(err error) string {
	if err != nil {
		return err.Error()
	}
	return "valid"
}

func (p *Peers) meet(ctx context.Context, target Target) (*connector, error) {
	browser := mock.NewBrowser()
	if err := browser.TrustCAs(target.CAFile); err != nil {
		return nil, err
	}
	idp, eidas, err := target.Fetch(ctx, browser)
	if err == nil {
		err = p.federation.Trust(idp, eidas)
	}
	if err != nil {
		return nil, err
	}
	c := &connector{
		Target:    target,
		transport: browser.Client.Transport,
		documents: []Message{{"The IdP metadata", string(idp)}, {"The eIDAS metadata", string(eidas)}},
	}
	var idpErr, eidasErr error
	c.idp, idpErr = parse(idp)
	c.eidas, eidasErr = parse(eidas)
	roles := p.federation.Providers[0].IDPMetadata.IDPSSODescriptors
	if err := errors.Join(idpErr, eidasErr); err != nil || len(roles) != 1 {
		return nil, errors.Join(errors.New("the IdP metadata must be one entity with one IDPSSODescriptor"), err)
	}
	c.signing, err = mock.CertificatesFor("signing", roles[0].KeyDescriptors)
	if err != nil {
		return nil, err
	}
	c.encryption, _ = mock.CertificatesFor("encryption", roles[0].KeyDescriptors) // it need have none
	c.read(!p.federation.States[0].PlainRSA)
	c.facts = append(
		c.facts,
		fact{"idp_metadata_signature", verifySelfSigned(idp)},
		fact{"connector_metadata_signature", verifySelfSigned(eidas)},
	)
	for _, certificate := range slices.Concat(c.signing, c.encryption) {
		c.facts = append(c.facts, fact{"idp_key", keys.Describe(certificate.Key)})
	}
	if c.Issuer != "" {
		if err := c.meetProvider(ctx, browser); err != nil {
			return nil, err
		}
	}
	c.tryTLS(ctx)
	return c, nil
}

func (c *connector) read(hasEIDASSignatures bool) {
	first := func(document *etree.Document, path string) string {
		values, _ := valuesAt(document, path)
		return append(values, "")[0]
	}
	const endpoint = "//IDPSSODescriptor/SingleSignOnService[@Binding='urn:oasis:names:tc:SAML:2.0:bindings:HTTP-"
	c.postURL, c.redirectURL = first(c.idp, endpoint+"POST']/@Location"), first(c.idp, endpoint+"Redirect']/@Location")
	c.variables = variables{
		"idp":           first(c.idp, "/*/@entityID"),
		"connector":     first(c.eidas, "/*/@entityID"),
		"connector_acs": first(c.eidas, "//AssertionConsumerService/@Location"),
		"peers":         peersURL,
	}
	for _, address := range []string{c.postURL, c.redirectURL, c.variables["connector_acs"]} {
		if parsed, err := url.Parse(address); err == nil {
			c.hosts = append(c.hosts, parsed.Host)
		}
	}
	declared, _ := valuesAt(c.idp, "//EntityAttributes//AttributeValue")
	_, hasRSA := c.signing[0].Key.(*rsa.PublicKey)
	for i, has := range []bool{
		strings.HasPrefix(c.postURL, "https:"),
		slices.Contains(declared, mock.LevelPrefix+"eidas-sub"),
		slices.Contains(declared, "http://id.elegnamnden.se/sprop/1.0/scal2"),
		slices.Contains(declared, "http://id.swedenconnect.se/general-ec/1.0/supports-user-message"),
		c.idp.FindElement("//RequestedPrincipalSelection") != nil,
		c.encryption != nil,
		hasRSA,
		hasEIDASSignatures,
	} {
		if has {
			c.Features = append(slices.Clip(c.Features), detected[i])
		}
	}
}

// verifySelfSigned can't know whom a federation trusts, so it takes the certificate in the signature.
func verifySelfSigned(document []byte) string {
	root, err := xmltree.Parse(string(document), protocol.MessageLimits)
	if err == nil {
		_, err = xmlsec.Verify(root, mock.KeysInSignature(root), xmlsec.Supported())
	}
	return verdict(err)
}

func (c *connector) tryTLS(ctx context.Context) {
	address := c.hosts[0]
	if _, _, err := net.SplitHostPort(address); err != nil {
		address += ":443"
	}
	try := func(name string, version uint16, suites ...uint16) {
		//nolint:gosec // it finds out what the server would agree to, and sends nothing
		dialer := tls.Dialer{
			NetDialer: &net.Dialer{Timeout: 10 * time.Second},
			Config: &tls.Config{
				MinVersion:         version,
				MaxVersion:         version,
				CipherSuites:       suites,
				InsecureSkipVerify: true,
			},
		}
		if !slices.Contains(c.Features, "https") {
			c.facts = append(c.facts, fact{name, "there is no TLS"})
			return
		}
		result := "refused"
		if connection, err := dialer.DialContext(ctx, "tcp", address); err == nil {
			result, _ = "accepted", connection.Close()
		}
		c.facts = append(c.facts, fact{name, result})
	}
	try("tls_1_0", tls.VersionTLS10)
	try("tls_1_1", tls.VersionTLS11)
	try("tls_1_2", tls.VersionTLS12)
	try("tls_1_3", tls.VersionTLS13)
	try(
		"tls_without_forward_secrecy",
		tls.VersionTLS12,
		tls.TLS_RSA_WITH_AES_128_GCM_SHA256,
		tls.TLS_RSA_WITH_AES_256_GCM_SHA384,
	)
}

const maxPatience = 5

// RoundTrip goes to the connector and nowhere else. It waits out a rate limit,
// which must not pass for a refusal.
func (c *connector) RoundTrip(request *http.Request) (*http.Response, error) {
	if !slices.Contains(c.hosts, request.URL.Host) {
		return nil, fmt.Errorf("the browser is sent to %s, which is not the connector", request.URL.Host)
	}
	for range maxPatience {
		response, err := c.transport.RoundTrip(request)
		if err != nil || response.StatusCode != http.StatusTooManyRequests {
			return response, err
		}
		_ = response.Body.Close()
		seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
		time.Sleep(time.Duration(min(max(seconds, 1), 10)) * time.Second)
		request = request.Clone(request.Context())
		if request.GetBody != nil {
			request.Body, _ = request.GetBody() // it is a string
		}
	}
	return nil, errors.New("the connector keeps answering 429")
}

func (c *connector) newBrowser() *mock.Browser {
	browser := mock.NewBrowser()
	browser.Header.Set("Accept-Language", "en")
	browser.Client.Transport = c
	browser.Client.CheckRedirect = func(next *http.Request, earlier []*http.Request) error {
		if next.URL.Host == peersHost || len(earlier) > 10 {
			return http.ErrUseLastResponse
		}
		return nil
	}
	return browser
}
