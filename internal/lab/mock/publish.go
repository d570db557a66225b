package mock

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"time"

	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// The files of [Federation.Write], and the documents under /metadata/.
const (
	providersFile = "service-providers.xml"
	countriesFile = "countries.xml"
	listFile      = "service-list.xml"
	signerFile    = "signer.crt"
	PolicyFile    = "prid-policy.yaml"
	SettingsFile  = "settings.yaml"
)

// A tester's copy on disk should outlast a holiday.
const metadataValidity = 90 * 24 * time.Hour

func (f *Federation) sign(root *xmltree.Element) ([]byte, error) {
	signer := xmlsec.Signer{
		Key:          f.Signer.Key,
		Certificates: f.Signer.Chain,
		Method:       xmlsec.ECDSASHA256,
		Digest:       xmlsec.SHA256,
	}
	if err := signer.Sign(root, protocol.XS.Prefix); err != nil {
		return nil, err
	}
	return append([]byte(xml.Header), xmltree.Marshal(root)...), nil
}

func (f *Federation) publish(root *xmltree.Element) ([]byte, error) {
	return f.sign(root.Set("ID", protocol.NewID()).Set("validUntil", in(metadataValidity)))
}

func aggregate[T interface{ Metadata() *xmltree.Element }](entities []T) *xmltree.Element {
	root := xmltree.New(protocol.MD, "EntitiesDescriptor")
	for _, entity := range entities {
		root.Append(entity.Metadata())
	}
	return root
}

var serviceList = xmltree.Namespace{Prefix: "ser", URI: "http://eidas.europa.eu/metadata/servicelist"}

// list follows the SAML Message Format, appendix A.
func (f *Federation) list() ([]byte, error) {
	root := xmltree.New(serviceList, "MetadataServiceList").
		Set("ID", protocol.NewID()).
		Set("Version", "1.0").
		Set("IssueDate", in(0)).
		Set("NextUpdate", in(metadataValidity))
	scheme := root.Add(serviceList, "SchemeInformation")
	scheme.Add(serviceList, "IssuerName").SetText("Mock federation")
	scheme.Add(serviceList, "SchemeIdentifier").SetText(f.BaseURL)
	scheme.Add(serviceList, "SchemeTerritory").SetText("EU")
	var territory *xmltree.Element
	for _, state := range f.States {
		if territory.Attr("Territory") != string(state.Country) {
			territory = root.Add(serviceList, "MetadataList").Set("Territory", string(state.Country))
		}
		location := territory.Add(serviceList, "MetadataLocation").Set("Location", state.EntityID())
		location.Add(serviceList, "Endpoint").
			Set("EndpointType", "http://eidas.europa.eu/metadata/ept/ProxyService").
			Set("EntityID", state.EntityID())
		xmlsec.AddCertificates(location.Add(xmlsec.DS, "KeyInfo"), f.Signer.Chain...)
	}
	if _, err := f.sign(root); err != nil {
		return nil, err
	}
	// Its schema has the signature last, where an enveloped one is as valid.
	signature := root.Child(xmlsec.DS, "Signature")
	root.Remove(signature)
	return append([]byte(xml.Header), xmltree.Marshal(root.Append(signature))...), nil
}

const settingsTemplate = `# What a connector needs for the mock peers. Merge it into its configuration.
national:
  metadata:
    - {location: %[1]s` + providersFile + `, trust: ` + signerFile + `}
eidas:
  metadata:
    - {location: %[1]s` + countriesFile + `, trust: ` + signerFile + `}
  countries:
%[2]sprid:
  policy: ` + PolicyFile + `
release:
  service_providers:
%[3]s`

// documents makes each of the federation's files. The settings find the metadata after the prefix.
func (f *Federation) documents(prefix string) map[string]func() ([]byte, error) {
	countries, providers, policy := f.Settings()
	documents := map[string]func() ([]byte, error){
		providersFile: func() ([]byte, error) { return f.publish(aggregate(f.Providers)) },
		countriesFile: func() ([]byte, error) { return f.publish(aggregate(f.States)) },
		listFile:      f.list,
		signerFile:    func() ([]byte, error) { return f.Signer.CertificatePEM(), nil },
		PolicyFile:    func() ([]byte, error) { return []byte(policy), nil },
		SettingsFile:  func() ([]byte, error) { return fmt.Appendf(nil, settingsTemplate, prefix, countries, providers), nil },
	}
	maps.Copy(documents, f.openIDDocuments())
	maps.Copy(documents, f.walletDocuments())
	return documents
}

// Write puts what a connector must trust in a folder. With served, its settings name the metadata by URL.
func (f *Federation) Write(folder string, served bool) error {
	prefix := ""
	if served {
		prefix = f.BaseURL + "/metadata/"
	}
	for name, build := range f.documents(prefix) {
		content, err := build()
		// A connector may be reading the folder, and must not see half a file.
		path := filepath.Join(folder, name)
		err = cmp.Or(
			err,
			os.MkdirAll(folder, 0o750),
			os.WriteFile(path+".new", content, 0o644), //nolint:gosec // all is public
			os.Rename(path+".new", path),
		)
		if err != nil {
			return err
		}
	}
	return nil
}
