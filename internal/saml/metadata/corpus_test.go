package metadata

import (
	"crypto/rsa"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/trust"
)

func year(y int) func() time.Time {
	return func() time.Time { return time.Date(y, 1, 1, 0, 0, 0, 0, time.UTC) }
}

func countriesOf(snapshot *Snapshot) string {
	var codes []string
	for _, node := range snapshot.Nodes {
		if node.Problem == nil {
			codes = append(codes, string(node.Country))
		}
	}
	return strings.Join(codes, " ")
}

func ownSigner(t *testing.T, path string) []keys.Certificate {
	root := testenv.Must(parseXML(testenv.Read(t, path), 1<<20))
	return testenv.Must(readCertificates(root.Child(xmlsec.DS, "Signature").Child(xmlsec.DS, "KeyInfo")))
}

func TestRealNodes(t *testing.T) {
	for name, c := range map[string]struct {
		pinned          bool
		countries, note string
	}{
		"aggregate-prod-2023":                    {false, "CZ DE DK EE ES IT LI LU LV NL PT SK", "no NodeCountry"},
		"aggregate-test-2018":                    {false, "DE DK NO XA XE XX", "no NodeCountry"},
		"proxy-de-middleware-2.0-pss":            {true, "", "no NodeCountry"},
		"proxy-eunode-2.5-pss384":                {true, "CA", ""},
		"proxy-eunode-requesterid-flag":          {true, "", "changed after"},
		"proxy-se-eunode-2017":                   {true, "", "xmldsig#sha1"},
		"proxy-uk-verify":                        {true, "", "no NodeCountry"},
		"connector-be-qa-2020":                   {true, "", "<nil> [no entity in it has"},
		"connector-de-demo-ecdsa-p521":           {true, "", "<nil> [no entity in it has"},
		"connector-eunode-2024-two-signing-keys": {true, "", "does not verify"},
	} {
		source := Source{Location: testenv.Corpus(t, "eu-metadata/"+name+".xml")}
		if c.pinned {
			source.Trust = ownSigner(t, source.Location)
		}
		o := options(source)
		o.Now = year(2017)
		if r := start(t, o); countriesOf(r.Snapshot()) != c.countries || !strings.Contains(r.explanation(), c.note) {
			t.Errorf("%s has %q:\n%s", name, countriesOf(r.Snapshot()), r.explanation())
		}
	}
}

func TestPortugalsAndEstoniasCertificatesCarryTheirKeysAndCanBePinned(t *testing.T) {
	path := testenv.Corpus(t, "eu-metadata/aggregate-prod-2023.xml")
	o := options(Source{Location: path})
	o.Now = year(2024)
	snapshot := start(t, o).Snapshot()
	if !snapshot.Serving("ES")[0].Hidden {
		t.Error("Spain is not hidden")
	}
	for _, country := range []eidas.Country{"PT", "EE"} {
		node := snapshot.Serving(country)[0]
		if len(node.SigningKeys) != 1 || keys.Describe(node.SigningKeys[0]) != "RSA-3072" {
			t.Fatalf("%s has the keys %v", country, node.SigningKeys)
		}
		// Their private keys are not ours, so our key's modulus goes into a copy of each certificate.
		var certificate keys.Certificate
		for entity := range testenv.Must(parseXML(testenv.Read(t, path), 1<<20)).Elements() {
			if entity.Attr("entityID") == node.ID {
				certificate = new(Entity).readKeys(find(entity, "IDPSSODescriptor"), "signing")[0].Certificate
			}
		}
		ours := testenv.Key(keys.RSA3072, "stand-in")
		ours.Chain = [][]byte{[]byte(strings.Replace(string(certificate.DER), modulus(certificate), modulus(ours.Certificate()), 1))}
		entity := aggregateOf(country)
		testenv.OK(t, xmlsec.Signer{Key: ours.Key, Certificates: ours.Chain, Method: xmlsec.PSSSHA256, Digest: xmlsec.SHA256}.Sign(entity))
		folder := t.TempDir()
		trust := testenv.Must(keys.LoadCertificates(testenv.Write(t, folder, "anchor.crt", ours.CertificatePEM())))
		start(t, options(Source{Location: testenv.Write(t, folder, "md.xml", xmltree.Marshal(entity)), Trust: trust})).want(string(country)+"=a", "")
	}
}

func aggregateOf(country eidas.Country) *xmltree.Element { return aggregate(node(country, "a")) }

func modulus(certificate keys.Certificate) string {
	return string(certificate.Key.(*rsa.PublicKey).N.Bytes())
}

func TestRealServiceProviders(t *testing.T) {
	signer := testenv.Must(keys.LoadCertificates(testenv.Corpus(t, "federation-metadata/sc-prod-metadata-signer.crt")))
	for name, want := range map[string]int{
		"sveleg-fedtest-sps": 43, "sc-qa-sp": 1, "adfs-sp-ws-roles": 1, "sc-qa-idp": 0, "sc-prod-idps-2022-signed": 0,
	} {
		source := Source{Location: testenv.Corpus(t, "federation-metadata/"+name+".xml")}
		if strings.HasSuffix(name, "signed") {
			source.Trust = signer
		}
		o := options(source)
		o.Role, o.Now = ServiceProviders, year(2022)
		snapshot := start(t, o).Snapshot()
		if snapshot.Sources[0].Failure != nil || len(snapshot.ServiceProviders) != want {
			t.Errorf("%s has %d SPs: %v", name, len(snapshot.ServiceProviders), snapshot.Sources[0].Failure)
		}
		for _, sp := range snapshot.ServiceProviders {
			padded := slices.ContainsFunc(sp.Categories, func(category string) bool { return category != strings.TrimSpace(category) })
			if sp.Problem != nil || sp.EncryptionKeys == nil || sp.SigningKeys == nil || padded {
				t.Errorf("%s: %v %v", sp.ID, sp.Problem, sp.Notes)
			}
		}
	}
}

// The lists are only read: their locations are real hosts.
func TestRealServiceLists(t *testing.T) {
	read := func(path string, trust []keys.Certificate, now time.Time) (string, error) {
		f := feed{registry: &Registry{options: options()}, source: Source{Location: path, Trust: trust}}
		f.registry.options.Now = func() time.Time { return now }
		list, err := f.load(t.Context(), testenv.Read(t, path), false)
		if err != nil {
			return "", err
		}
		var codes []string
		for _, source := range list.listed {
			codes = append(codes, string(source.Country))
		}
		if skipped := fmt.Sprint(list.notes); strings.Contains(skipped, "a key of") {
			return "", errors.New(skipped)
		}
		return strings.Join(slices.Compact(codes), " "), nil
	}
	var withProxyService []string
	for _, path := range testenv.Must(filepath.Glob(testenv.Corpus(t, "eu-metadata/mdsl-2026/*.xml"))) {
		withProxyService = append(withProxyService, strings.Fields(testenv.Must(read(path, nil, time.Now())))...)
	}
	if got := strings.Join(withProxyService, " "); got != "CY CZ DE DK EE ES FI IT LI LU LV NL PL PT RO SE SK" {
		t.Errorf("in 2026: %s", got)
	}
	if got, err := read(testenv.Corpus(t, "eu-metadata/mdsl-prod-stale-unsigned.xml"), nil, time.Now()); got != "BE EE ES GB GR IS IT LT LU LV MT NO PL PT SE SI SK" {
		t.Errorf("the unsigned list: %s, %v", got, err)
	}
	signed, signer := testenv.Corpus(t, "eu-metadata/mdsl-se-2018-signed.xml"), testenv.Must(keys.LoadCertificates(testenv.Corpus(t, "eu-metadata/mdsl-se-2018-signer.crt")))
	if got, err := read(signed, signer, year(2018)()); got != "SE DK NO AT FR IS ES XX CZ NL BE EE XY" {
		t.Errorf("the signed list: %s, %v", got, err)
	}
	_, err := read(signed, signer, time.Now())
	testenv.Refused(t, err, "expired at 2018-03-03")
}

func FuzzReadDocument(f *testing.F) {
	list := newList()
	enlist(list, "XA", "ProxyService", Source{Location: "https://a.invalid", Trust: anchors(signerKey("a"))})
	f.Add(xmltree.Marshal(list))
	f.Add(xmltree.Marshal(validFor(aggregateOf("XA"), time.Hour).Set("cacheDuration", "PT1H")))
	f.Add(xmltree.Marshal(testenv.Must(mock.NewServiceProvider("https://sp.invalid", signerKey("a"))).Metadata()))
	f.Fuzz(func(t *testing.T, data []byte) {
		root, err := parseXML(data, 1<<20)
		if err != nil {
			return
		}
		for _, role := range []Role{Nodes, ServiceProviders} {
			doc, err := readDocument(root, Source{}, Options{Role: role, Now: year(2020), RequireTLS: true})
			if err != nil {
				continue
			}
			for _, source := range doc.listed {
				if !trust.IsURL(source.Location) || source.Trust == nil || source.Country == "" {
					t.Fatalf("a list gives the source %+v", source)
				}
			}
			for _, sp := range doc.serviceProviders {
				if sp.Problem == nil && !trust.IsURL(sp.Consumers[0].Location) {
					t.Fatalf("an SP has the consumer %q", sp.Consumers[0].Location)
				}
			}
		}
	})
}
