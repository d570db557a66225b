package keys

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pavlo-v-chernykh/keystore-go/v4"
	"software.sslmate.com/src/go-pkcs12"

	"example.org/eidas-connector/internal/files/textfile"
)

// Store names a key in a PKCS#12 or JKS file. The content tells which, since
// keytool writes PKCS#12 under the name .jks too.
type Store struct {
	Path string
	// Alias may be empty if the store has one key.
	Alias    string
	Password string
	// KeyPassword is for a JKS key with a password of its own.
	KeyPassword string
}

var (
	jksMagic   = []byte{0xFE, 0xED, 0xFE, 0xED}
	jceksMagic = []byte{0xCE, 0xCE, 0xCE, 0xCE}
)

// Load reads the key with its chain.
func (s Store) Load() (Pair, error) {
	data, err := textfile.ReadFile(s.Path, maxFileSize)
	if err != nil {
		return Pair{}, err
	}
	var pair Pair
	switch {
	case bytes.HasPrefix(data, jksMagic):
		pair, err = s.readJKS(data)
	case bytes.HasPrefix(data, jceksMagic):
		err = errors.New("JCEKS is not supported: convert it with keytool -importkeystore -deststoretype PKCS12")
	default:
		pair, err = s.readPKCS12(data)
	}
	if err != nil {
		return Pair{}, fmt.Errorf("%s: %w", s.Path, err)
	}
	return pair, nil
}

// choose ignores case, as Java does.
func (s Store) choose(aliases []string) (string, error) {
	for _, alias := range aliases {
		if strings.EqualFold(alias, s.Alias) || s.Alias == "" && len(aliases) == 1 {
			return alias, nil
		}
	}
	if len(aliases) == 0 {
		return "", errors.New("it holds no private key")
	}
	return "", fmt.Errorf("set alias to one of its keys: %q", aliases)
}

func (s Store) readJKS(data []byte) (Pair, error) {
	store := keystore.New(keystore.WithOrderedAliases())
	if err := store.Load(bytes.NewReader(data), []byte(s.Password)); err != nil {
		return Pair{}, fmt.Errorf("the password is wrong, or the JKS file is damaged: %w", err)
	}
	alias, err := s.choose(
		slices.DeleteFunc(store.Aliases(), func(alias string) bool { return !store.IsPrivateKeyEntry(alias) }),
	)
	if err != nil {
		return Pair{}, err
	}
	entry, err := store.GetPrivateKeyEntry(alias, []byte(cmp.Or(s.KeyPassword, s.Password)))
	if err != nil {
		return Pair{}, fmt.Errorf("key_password is wrong or missing: %w", err)
	}
	var chain [][]byte
	for _, certificate := range entry.CertificateChain {
		chain = append(chain, certificate.Content)
	}
	return storedPair(entry.PrivateKey, chain)
}

func (s Store) readPKCS12(data []byte) (Pair, error) {
	blocks, err := pkcs12.ToPEM(data, s.Password) //nolint:staticcheck // only this call gives aliases and several keys
	switch {
	case errors.Is(err, pkcs12.ErrIncorrectPassword):
		return Pair{}, errors.New("the password is wrong")
	case err != nil && strings.Contains(err.Error(), "unknown attribute"):
		return s.readLoneKey(data)
	case err != nil:
		return Pair{}, fmt.Errorf("not a PKCS#12 or JKS file that can be read: %w", err)
	}
	var certificates [][]byte
	private := map[string][]byte{}
	for _, block := range blocks {
		alias := block.Headers["friendlyName"]
		switch {
		case block.Type == "CERTIFICATE":
			certificates = append(certificates, block.Bytes)
		case private[alias] != nil:
			return Pair{}, fmt.Errorf("two keys have the alias %q", alias)
		default:
			private[alias] = block.Bytes
		}
	}
	alias, err := s.choose(slices.Sorted(maps.Keys(private)))
	if err != nil {
		return Pair{}, err
	}
	return storedPair(private[alias], certificates)
}

// readLoneKey is for a store that also has Java's trusted certificates, in which the library can't give aliases.
func (s Store) readLoneKey(data []byte) (Pair, error) {
	key, first, others, err := pkcs12.DecodeChain(data, s.Password)
	if err != nil {
		return Pair{}, fmt.Errorf("a PKCS#12 file with trusted certificates must have exactly one key: "+
			"copy the key to a file of its own with keytool -importkeystore -srcalias (%w)", err)
	}
	keyDER, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return Pair{}, err
	}
	certificates := [][]byte{first.Raw}
	for _, other := range others {
		certificates = append(certificates, other.Raw)
	}
	return storedPair(keyDER, certificates)
}

// storedPair picks the key's own chain, since a store may hold those of other keys too.
func storedPair(keyDER []byte, certificatesDER [][]byte) (Pair, error) {
	key, err := parsePrivateKey(&pem.Block{Bytes: keyDER})
	if err != nil {
		return Pair{}, err
	}
	var left []Certificate
	for _, der := range certificatesDER {
		if certificate, err := ParseCertificate(der); err == nil {
			left = append(left, certificate)
		}
	}
	pair := Pair{Key: key}
	for at := slices.IndexFunc(left, func(c Certificate) bool { return Equal(c.Key, key.Public()) }); at >= 0; {
		current := left[at]
		pair.Chain, left = append(pair.Chain, current.DER), slices.Delete(left, at, at+1)
		at = slices.IndexFunc(left, func(c Certificate) bool { return c.Issued(current) })
	}
	if pair.Chain == nil {
		return Pair{}, errors.New("it holds no certificate for the key")
	}
	return pair, nil
}
