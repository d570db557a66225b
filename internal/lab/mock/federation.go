package mock

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/xmlsec"
)

// Federation is mock member states and SPs under one address, with one signer of their metadata.
type Federation struct {
	BaseURL string
	Signer  keys.Pair
	States  []*MemberState
	// Anchor is nil unless there is an OpenID Federation.
	Anchor *Anchor
	// Issuers give PIDs to the mock wallet.
	Issuers []*Issuer
	TestService
	// keys is the folder of its keys.
	keys string
}

// Service describes a mock SP.
type Service struct {
	Name, About           string
	Categories, Requested []string
	// Settings are what a connector must have for it under release.service_providers, as a YAML mapping's inside.
	Settings string
}

// Services are the kinds of SP that the test service's page offers.
var Services = []Service{
	{
		Name:  "public",
		About: "A public service",
		Categories: []string{
			EidasCategory,
			PublicCategory,
			"http://id.swedenconnect.se/general-ec/1.0/accepts-coordination-number",
		},
	},
	{
		Name:       "private",
		About:      "A private service that asks for the name alone",
		Categories: []string{"http://id.swedenconnect.se/ec/1.0/loa3-name", PrivateCategory},
	},
	{
		Name:       "signature",
		About:      "A signature service",
		Categories: []string{EidasCategory, PublicCategory, SignatureCategory},
	},
	{
		Name:       "openfed",
		About:      "A service with the openfed attributes",
		Categories: []string{PublicCategory},
		Settings:   "profile: openfed",
		Requested: []string{
			openfed + "subject-id",
			openfed + "pairwise-id",
			openfed + "givenName",
			openfed + "sn",
			openfed + "mail",
		},
	},
	{
		Name:       "safeb64",
		About:      "A service that takes a safeb64 bundle",
		Categories: []string{EidasCategory, PublicCategory},
		Settings:   "profile: safeb64",
	},
}

const openfed = "https://openfed.se/attributes/"

// NewFederation has a country of the named kind for each code. It keeps its keys in a folder, and makes those that are missing.
func NewFederation(
	baseURL, keyFolder string,
	countries map[eidas.Country]string,
	services []Service,
) (f *Federation, err error) {
	f = &Federation{BaseURL: baseURL, keys: keyFolder}
	f.Journal = &Journal{}
	f.Signer, err = f.Key("metadata", keys.P256)
	if err != nil {
		return nil, err
	}
	for _, code := range slices.Sorted(maps.Keys(countries)) {
		if err := f.addCountry(code, countries[code]); err != nil {
			return nil, fmt.Errorf("%s: %w", code, err)
		}
	}
	for _, service := range services {
		if _, err := f.AddService(service); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// Key returns one of the federation's keys.
func (f *Federation) Key(name string, kind keys.Kind) (keys.Pair, error) {
	certificateFile, keyFile := filepath.Join(f.keys, name+".crt"), filepath.Join(f.keys, name+".key")
	if _, err := os.Stat(keyFile); !errors.Is(err, fs.ErrNotExist) {
		return keys.LoadPair(certificateFile, keyFile)
	}
	pair, err := keys.Generate(kind, "mock "+name)
	if err != nil {
		return pair, err
	}
	private, err := pair.KeyPEM()
	// The key goes last, since it is what shows that the pair exists.
	return pair, cmp.Or(
		err,
		os.MkdirAll(f.keys, 0o750),
		os.WriteFile(certificateFile, pair.CertificatePEM(), 0o600),
		os.WriteFile(keyFile, private, 0o600),
	)
}

func (f *Federation) addCountry(code eidas.Country, kindName string) error {
	at := slices.IndexFunc(Kinds, func(kind Kind) bool { return strings.EqualFold(kind.Name, kindName) })
	if at < 0 {
		return fmt.Errorf("there is no kind %q", kindName)
	}
	kind := Kinds[at]
	for i := range max(1, len(kind.Providers)) {
		name := string(code)
		if i > 0 {
			name += fmt.Sprint(i + 1)
		}
		pair, err := f.Key(name+"-"+string(kind.Key), kind.Key)
		if err != nil {
			return err
		}
		state := NewMemberState(code, f.BaseURL+"/"+name, pair)
		state.Kind, state.Levels, state.Journal = kind, kind.Levels[:len(kind.Levels)-i], f.Journal
		if state.isHub() {
			state.Name = kind.Providers[i]
		}
		f.States = append(f.States, state)
	}
	return nil
}

// UsePlainRSA has every member state use the algorithms that most SAML products know, and that eIDAS has left.
func (f *Federation) UsePlainRSA() (err error) {
	for _, state := range f.States {
		state.Signing, err = f.Key(path.Base(state.BaseURL)+"-"+string(keys.RSA3072), keys.RSA3072)
		if err != nil {
			return err
		}
		state.Method, state.PlainRSA = xmlsec.RSASHA256, true
	}
	return nil
}

// AddService adds an SP. All share one key, since RSA keys are slow to make.
func (f *Federation) AddService(service Service) (*ServiceProvider, error) {
	var pair keys.Pair
	var err error
	if len(f.Providers) > 0 {
		pair = f.Providers[0].Pair
	} else {
		pair, err = f.Key("sp", keys.RSA2048)
	}
	if err != nil {
		return nil, err
	}
	sp, err := NewServiceProvider(f.BaseURL+"/sp/"+service.Name, pair)
	if err == nil {
		sp.Service, f.Providers = service, append(f.Providers, sp)
	}
	return sp, err
}

// Trust takes in the connector's two metadata documents.
func (f *Federation) Trust(idpMetadata, connectorMetadata []byte) error {
	for _, sp := range f.Providers {
		if err := sp.Trust(idpMetadata); err != nil {
			return fmt.Errorf("the IdP metadata: %w", err)
		}
	}
	for _, state := range f.States {
		if err := state.Trust(connectorMetadata); err != nil {
			return fmt.Errorf("the eIDAS metadata: %w", err)
		}
	}
	return nil
}

// Settings returns what a connector's configuration needs for these peers: the
// inside of eidas.countries and of release.service_providers, and a prid policy.
func (f *Federation) Settings() (countries, providers, policy string) {
	policy = "policy:\n"
	for i, state := range f.States {
		if i > 0 && f.States[i-1].Country == state.Country {
			continue
		}
		if state.isHub() {
			countries += fmt.Sprintf("    %s: {profile: ida-hub}\n", state.Country)
		} else if state.Kind.RefusesScoping {
			countries += fmt.Sprintf("    %s: {skip_scoping: true}\n", state.Country)
		}
		if state.Kind.Prid != "" {
			policy += fmt.Sprintf("  %s: %s\n", state.Country, state.Kind.Prid)
		}
	}
	for _, sp := range f.Providers {
		if sp.Settings != "" {
			providers += fmt.Sprintf("    %q: {%s}\n", sp.EntityID, sp.Settings)
		}
	}
	return countries, providers, policy
}
