// Package scaffold writes a new connector's folder for "connector init": a configuration with
// comments, new keys and a secret. The test lab starts its connectors from the same folder.
package scaffold

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/server/fromjava"
)

// What the folder holds, beside the keys.
const (
	ConfigFile      = "connector.yaml"
	PolicyFile      = "prid-policy.yaml"
	ProvidersFolder = "metadata/service-providers"
	CountriesFolder = "metadata/countries"
	ClientsFolder   = "clients"
)

var (
	//go:embed connector.yaml
	configTemplate string
	//go:embed prid-policy.yaml
	policy []byte
)

// Keys are the kinds of key to make for each side. With no kind for OpenID, that front is off.
type Keys struct {
	National, EIDAS, OpenID keys.Kind
	// Wallet turns wallets on. Their key is always P-256.
	Wallet bool
}

const walletSection = `wallet:
  # This certificate is self-signed. Real wallets need one for the same key from an access CA.
  access: {cert: keys/wallet.crt, key: keys/wallet.key}
  # trust_lists:
  #   - {location: https://lists.example.eu/pid.jws, trust: keys/commission.crt}
  # providers:
  #   # The name goes into every user's identifier, so it can never change.
  #   no-pid: {country: "NO", trust: keys/no-pid.crt, level: eidas-nf-high}
`

var commentedWallet = regexp.MustCompile(`(?m)^# wallet:\n(#.*\n)*`)

// openIDSection takes the place of the template's commented one. Clients choose between RSA and EC signatures.
const openIDSection = `oidc:
  # The first key of each kind signs, and all are published.
  signing:
    - {cert: keys/op-rsa.crt, key: keys/op-rsa.key}
    - {cert: keys/op-ec.crt, key: keys/op-ec.key}
  # For encrypted request objects.
  encryption:
    - {cert: keys/op-enc.crt, key: keys/op-enc.key}
  # Every .json file here is a client, or a list of them.
  clients:
    - location: clients
`

var commentedOpenID = regexp.MustCompile(`(?m)^# oidc:\n(#.*\n)*`)

type namedKey struct {
	name string
	kind keys.Kind
}

func (k Keys) named() []namedKey {
	all := []namedKey{{"idp", k.National}, {"idp-enc", k.National}, {"sp", k.EIDAS}, {"sp-enc", k.EIDAS}}
	if k.Wallet {
		all = append(all, namedKey{"wallet", keys.P256})
	}
	if k.OpenID == "" {
		return all
	}
	rsaKind := keys.RSA3072
	if k.OpenID == keys.RSA2048 {
		rsaKind = keys.RSA2048
	}
	return append(all, namedKey{"op-rsa", rsaKind}, namedKey{"op-ec", keys.P256}, namedKey{"op-enc", k.OpenID})
}

type file struct {
	name    string
	content []byte
	mode    fs.FileMode
}

// Write fills a folder, and returns the paths of the files. If any of them
// exists, it writes nothing: a new secret would change every NameID.
func Write(folder, baseURL string, kinds Keys) (written []string, err error) {
	files, err := plan(strings.TrimRight(baseURL, "/"), kinds)
	if err != nil {
		return nil, err
	}
	return writeAll(folder, files, "keys", ProvidersFolder, CountriesFolder, ClientsFolder)
}

// WriteTranslated is [Write] for the settings of a Java connector. It makes only what those lack.
func WriteTranslated(folder string, from fromjava.Translation, kind keys.Kind) (written []string, err error) {
	// The configuration has the key stores' passwords.
	files := []file{{ConfigFile, from.Config, 0o600}, {"keys/secret", keys.NewSecretFile(), 0o600}}
	if from.LacksPolicy {
		files = append(files, file{PolicyFile, policy, 0o644})
	}
	for _, name := range from.LackingKeys {
		_, pairFiles, err := planKey(name, from.BaseURL, kind)
		if err != nil {
			return nil, err
		}
		files = append(files, pairFiles...)
	}
	return writeAll(folder, files, "keys", ProvidersFolder, CountriesFolder)
}

// WriteKey adds keys/name.crt and keys/name.key to a folder, unless either exists.
func WriteKey(folder, name, baseURL string, kind keys.Kind) (keys.Pair, error) {
	pair, files, err := planKey(name, baseURL, kind)
	if err == nil {
		_, err = writeAll(folder, files, "keys")
	}
	return pair, err
}

func planKey(name, baseURL string, kind keys.Kind) (keys.Pair, []file, error) {
	base, err := url.Parse(baseURL)
	if err != nil {
		return keys.Pair{}, nil, err
	}
	pair, err := keys.Generate(kind, base.Hostname()+" "+name)
	if err != nil {
		return pair, nil, err
	}
	private, err := pair.KeyPEM()
	return pair, []file{
		{"keys/" + name + ".crt", pair.CertificatePEM(), 0o644},
		{"keys/" + name + ".key", private, 0o600},
	}, err
}

func writeAll(folder string, files []file, folders ...string) (written []string, _ error) {
	for _, file := range files {
		path := filepath.Join(folder, file.name)
		if _, err := os.Lstat(path); err == nil {
			return nil, fmt.Errorf("%s exists, so nothing was written", path)
		}
	}
	for _, name := range folders {
		if err := os.MkdirAll(filepath.Join(folder, name), 0o750); err != nil {
			return nil, err
		}
	}
	for _, file := range files {
		path := filepath.Join(folder, file.name)
		if err := create(path, file); err != nil {
			return written, err
		}
		written = append(written, path)
	}
	return written, nil
}

func plan(baseURL string, kinds Keys) ([]file, error) {
	if err := config.CheckBaseURL(baseURL); err != nil {
		return nil, err
	}
	base, err := url.Parse(baseURL)
	if err != nil {
		return nil, err
	}
	listen := "127.0.0.1:8080"
	if base.Scheme == "http" && base.Port() != "" {
		host := base.Hostname()
		if net.ParseIP(host) == nil {
			host = "127.0.0.1"
		}
		listen = net.JoinHostPort(host, base.Port()) // nothing stands in front of a loopback URL
	}
	configuration := strings.NewReplacer("BASE_URL", baseURL, `"LISTEN"`, `"`+listen+`"`).Replace(configTemplate)
	if kinds.OpenID != "" {
		configuration = commentedOpenID.ReplaceAllLiteralString(configuration, openIDSection)
	}
	if kinds.Wallet {
		configuration = commentedWallet.ReplaceAllLiteralString(configuration, walletSection)
	}
	files := []file{
		{ConfigFile, []byte(configuration), 0o644},
		{PolicyFile, policy, 0o644},
		{"keys/secret", keys.NewSecretFile(), 0o600},
	}
	for _, key := range kinds.named() {
		_, pairFiles, err := planKey(key.name, baseURL, key.kind)
		if err != nil {
			return nil, err
		}
		files = append(files, pairFiles...)
	}
	return files, nil
}

func create(path string, f file) error {
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, f.mode)
	if err != nil {
		return err
	}
	_, err = out.Write(f.content)
	return errors.Join(err, out.Sync(), out.Close())
}
