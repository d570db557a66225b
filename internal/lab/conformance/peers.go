package conformance

import (
	"cmp"
	"crypto/rand"
	"crypto/x509"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// The peers are played in memory, and their host does not exist.
const (
	peersHost = "conformance.invalid"
	peersURL  = "https://" + peersHost
)

// BindingsFile has the bindings that the feature "bindings" stands for.
const BindingsFile = "bindings.csv"

// The numbers are from the specifications' examples.
const bindings = `prid,personalIdentityNumber,binding
XA:5555555555,195006262546,http://id.swedenconnect.se/id-binding/process/populationregister
`

// Peers are the SPs and member states that a connector must trust.
type Peers struct {
	*Suite
	federation *mock.Federation
	providers  map[string]provider
	clients    map[string]*mock.Client
}

type provider struct {
	*mock.ServiceProvider
	second keys.Pair
}

// Setting is how the peers are to be.
type Setting struct {
	// Folder is for their keys, and for what a connector must trust.
	Folder string
	// AnchorURL, unless empty, is where the connector can reach [Peers.Served].
	AnchorURL string
	// PlainRSA is for a product that knows neither ECDSA nor RSA-PSS.
	PlainRSA bool
}

// Prepare writes what a connector must trust.
func (s *Suite) Prepare(setting Setting) (*Peers, error) {
	folder, anchorURL := setting.Folder, setting.AnchorURL
	federation, err := mock.NewFederation(peersURL, filepath.Join(folder, "suite-keys"), mock.BuiltIn(), nil)
	if err != nil {
		return nil, err
	}
	p := &Peers{s, federation, map[string]provider{}, map[string]*mock.Client{}}
	if setting.PlainRSA {
		err = federation.UsePlainRSA()
	}
	if err := cmp.Or(err, p.addClients(anchorURL), federation.AddIssuer(walletCountry, anchorURL)); err != nil {
		return nil, err
	}
	for _, described := range s.providers {
		if err := p.add(described); err != nil {
			return nil, fmt.Errorf("the SP %s: %w", described.Name, err)
		}
	}
	return p, cmp.Or(
		federation.Write(folder, false),
		os.WriteFile(filepath.Join(folder, BindingsFile), []byte(bindings), 0o600),
	)
}

func (p *Peers) addClients(anchorURL string) error {
	var members []*mock.Client
	for _, described := range p.Suite.clients {
		if described.Federated && anchorURL == "" {
			continue
		}
		metadata := described.Metadata.object(
			variables{"sc": "https://id.swedenconnect.se", "se": "https://id.oidc.se"},
		)
		client, err := p.federation.AddClient(described.Name, described.Name, metadata)
		if err != nil {
			return err
		}
		p.clients[described.Name] = client
		if described.Federated {
			members = append(members, client)
		}
	}
	if anchorURL == "" {
		return nil
	}
	return p.federation.AddAnchor(anchorURL, members...)
}

// Served has the OpenID trust anchor and the wallets' status lists, if Prepare was given their address.
func (p *Peers) Served() http.Handler {
	routes := http.NewServeMux()
	routes.Handle("/", p.federation.Anchor.Handler())
	p.federation.RouteStatusLists(routes)
	return routes
}

// neighbourOf returns another country's node that signs in the same way.
func (p *Peers) neighbourOf(state *mock.MemberState) *mock.MemberState {
	if state.Country == "XE" {
		return p.state(peersURL + "/XF/sso")
	}
	return p.state(peersURL + "/XE/sso")
}

func (p *Peers) add(described Provider) (err error) {
	service := mock.Service{
		Name:       described.Name,
		About:      described.Name,
		Categories: described.Categories,
		Settings:   described.Settings,
	}
	for _, name := range described.Requested {
		service.Requested = append(service.Requested, p.attributeName(name))
	}
	var sp provider
	sp.ServiceProvider, err = p.federation.AddService(service)
	if err != nil {
		return err
	}
	entity := sp.Metadata()
	role := entity.Child(protocol.MD, "SPSSODescriptor")
	if described.ExpiredCertificate {
		past := &x509.Certificate{NotBefore: time.Now().AddDate(-2, 0, 0), NotAfter: time.Now().AddDate(-1, 0, 0)}
		der, err := x509.CreateCertificate(rand.Reader, past, past, sp.Pair.Key.Public(), sp.Pair.Key)
		if err != nil {
			return err
		}
		xmlsec.Certificates(role.Child(protocol.MD, "KeyDescriptor").Child(xmlsec.DS, "KeyInfo"))[0].SetBase64(der)
	}
	if kind := described.SecondKey; kind != "" {
		sp.second, err = p.federation.Key("second-"+string(kind), kind)
		if err != nil {
			return err
		}
		descriptor := xmltree.New(protocol.MD, "KeyDescriptor").Set("use", "signing")
		xmlsec.AddCertificates(descriptor.Add(xmlsec.DS, "KeyInfo"), sp.second.Chain[0])
		role.InsertAt(role.Index(role.Child(protocol.MD, "AssertionConsumerService")), descriptor)
	}
	entity, err = described.Metadata.apply(entity, variables{"acs": sp.AcsURL.String()})
	sp.Published, p.providers[described.Name] = entity, sp
	return err
}

func (s *Suite) attributeName(short string) string { return cmp.Or(s.attributeNames[short], short) }

func (p *Peers) state(url string) *mock.MemberState {
	for _, state := range p.federation.States {
		if url == state.BaseURL+"/sso" {
			return state
		}
	}
	return nil
}
