//go:build pkcs11

package hsm

import (
	"bytes"
	"crypto"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/asn1"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/miekg/pkcs11"

	"example.org/eidas-connector/internal/keys"
)

// key signs, decrypts with OAEP and does ECDH.
type key struct {
	*object
	public crypto.PublicKey
}

// Open finds a key. With no chain, it takes the token's certificate with the same label.
func Open(reference Reference, chain []keys.Certificate) (keys.Pair, error) {
	found, err := objectFor(reference)
	if err == nil {
		err = found.Ping()
	}
	if err == nil && chain == nil {
		chain, err = found.certificate()
	}
	if err != nil {
		return keys.Pair{}, err
	}
	k := &key{found, chain[0].Key}
	if !k.matches() {
		return keys.Pair{}, fmt.Errorf("the first certificate is not that of the key %q", reference.Label)
	}
	pair := keys.Pair{Key: k}
	for _, certificate := range chain {
		pair.Chain = append(pair.Chain, certificate.DER)
	}
	return pair, nil
}

func (o *object) certificate() ([]keys.Certificate, error) {
	der, err := o.use(func(s session) ([]byte, error) {
		handle, err := o.find(s, "certificate", pkcs11.CKO_CERTIFICATE)
		if err != nil {
			return nil, err
		}
		return o.attribute(s, handle, pkcs11.CKA_VALUE)
	})
	if err != nil {
		return nil, fmt.Errorf("cert is not set, so %w", err)
	}
	certificate, err := keys.ParseCertificate(der)
	return []keys.Certificate{certificate}, err
}

// matches must cope with a key that may only sign, or only decrypt.
func (k *key) matches() bool {
	switch public := k.public.(type) {
	case *rsa.PublicKey:
		modulus, err := k.use(func(s session) ([]byte, error) { return k.attribute(s, s.key, pkcs11.CKA_MODULUS) })
		return err == nil && new(big.Int).SetBytes(modulus).Cmp(public.N) == 0
	case *ecdsa.PublicKey:
		digest := sha256.Sum256([]byte("eidas-connector key check"))
		if signature, err := k.Sign(nil, digest[:], crypto.SHA256); err == nil {
			return ecdsa.VerifyASN1(public, digest[:], signature)
		}
		return k.agreesAs(public)
	}
	return false
}

func (k *key) agreesAs(public *ecdsa.PublicKey) bool {
	ours, err := public.ECDH()
	if err != nil {
		return false
	}
	other, err := ours.Curve().GenerateKey(rand.Reader)
	if err != nil {
		return false
	}
	want, _ := other.ECDH(ours)
	got, err := k.ECDH(other.PublicKey())
	return err == nil && bytes.Equal(got, want)
}

func (k *key) Public() crypto.PublicKey { return k.public }

type hashCodes struct {
	mechanism, mask uint
	oid             asn1.ObjectIdentifier
}

var hashes = map[crypto.Hash]hashCodes{
	crypto.SHA1:   {pkcs11.CKM_SHA_1, pkcs11.CKG_MGF1_SHA1, nil}, // for OAEP only
	crypto.SHA256: {pkcs11.CKM_SHA256, pkcs11.CKG_MGF1_SHA256, asn1.ObjectIdentifier{2, 16, 840, 1, 101, 3, 4, 2, 1}},
	crypto.SHA384: {pkcs11.CKM_SHA384, pkcs11.CKG_MGF1_SHA384, asn1.ObjectIdentifier{2, 16, 840, 1, 101, 3, 4, 2, 2}},
	crypto.SHA512: {pkcs11.CKM_SHA512, pkcs11.CKG_MGF1_SHA512, asn1.ObjectIdentifier{2, 16, 840, 1, 101, 3, 4, 2, 3}},
}

func (k *key) Sign(_ io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	hash := hashes[options.HashFunc()]
	if hash.oid == nil {
		return nil, fmt.Errorf("no signature is made with %v", options.HashFunc())
	}
	if _, isEC := k.public.(*ecdsa.PublicKey); isEC {
		raw, err := k.sign(pkcs11.NewMechanism(pkcs11.CKM_ECDSA, nil), digest)
		if err != nil {
			return nil, err
		}
		return asn1.Marshal(
			struct{ R, S *big.Int }{new(big.Int).SetBytes(raw[:len(raw)/2]), new(big.Int).SetBytes(raw[len(raw)/2:])},
		)
	}
	if _, isPSS := options.(*rsa.PSSOptions); isPSS {
		// XML Signature's salt is always as long as the hash.
		return k.sign(
			pkcs11.NewMechanism(
				pkcs11.CKM_RSA_PKCS_PSS, pkcs11.NewPSSParams(hash.mechanism, hash.mask, uint(len(digest))),
			),
			digest,
		)
	}
	type algorithm struct {
		OID        asn1.ObjectIdentifier
		Parameters asn1.RawValue
	}
	digestInfo, err := asn1.Marshal(struct {
		Algorithm algorithm
		Digest    []byte
	}{algorithm{hash.oid, asn1.NullRawValue}, digest})
	if err != nil {
		return nil, err
	}
	return k.sign(pkcs11.NewMechanism(pkcs11.CKM_RSA_PKCS, nil), digestInfo)
}

func (k *key) sign(mechanism *pkcs11.Mechanism, input []byte) ([]byte, error) {
	return k.use(func(s session) ([]byte, error) {
		if err := k.module.SignInit(s.handle, []*pkcs11.Mechanism{mechanism}, s.key); err != nil {
			return nil, err
		}
		return k.module.Sign(s.handle, input)
	})
}

// ECDH implements xmlsec.Agreer. The shared secret is a session object for a moment.
func (k *key) ECDH(remote *ecdh.PublicKey) ([]byte, error) {
	point := remote.Bytes()
	mechanism := pkcs11.NewMechanism(pkcs11.CKM_ECDH1_DERIVE, pkcs11.NewECDH1DeriveParams(pkcs11.CKD_NULL, nil, point))
	template := []*pkcs11.Attribute{
		pkcs11.NewAttribute(pkcs11.CKA_CLASS, pkcs11.CKO_SECRET_KEY),
		pkcs11.NewAttribute(pkcs11.CKA_KEY_TYPE, pkcs11.CKK_GENERIC_SECRET),
		pkcs11.NewAttribute(pkcs11.CKA_TOKEN, false),
		pkcs11.NewAttribute(pkcs11.CKA_SENSITIVE, false),
		pkcs11.NewAttribute(pkcs11.CKA_EXTRACTABLE, true),
		pkcs11.NewAttribute(pkcs11.CKA_VALUE_LEN, len(point)/2),
	}
	return k.use(func(s session) ([]byte, error) {
		derived, err := k.module.DeriveKey(s.handle, []*pkcs11.Mechanism{mechanism}, s.key, template)
		if err != nil {
			return nil, err
		}
		secret, err := k.attribute(s, derived, pkcs11.CKA_VALUE)
		return secret, errors.Join(err, k.module.DestroyObject(s.handle, derived))
	})
}
