//go:build pkcs11

package hsm

import (
	"cmp"
	"crypto"
	"crypto/rsa"
	"crypto/subtle"
	"encoding/binary"
	"errors"
	"io"

	"github.com/miekg/pkcs11"
)

// Decrypt implements [crypto.Decrypter] for OAEP. Many tokens, SoftHSM2 among
// them, know OAEP with SHA-1 only. They then do raw RSA, and we remove the padding.
func (k *key) Decrypt(_ io.Reader, ciphertext []byte, options crypto.DecrypterOpts) ([]byte, error) {
	oaep, isOAEP := options.(*rsa.OAEPOptions)
	public, isRSA := k.public.(*rsa.PublicKey)
	if !isOAEP || !isRSA {
		return nil, errors.New("only RSA-OAEP is decrypted")
	}
	if len(ciphertext) > public.Size() {
		return nil, rsa.ErrDecryption
	}
	ciphertext = leftPad(ciphertext, public.Size())
	mask := cmp.Or(oaep.MGFHash, oaep.Hash)
	native := pkcs11.NewMechanism(pkcs11.CKM_RSA_PKCS_OAEP,
		pkcs11.NewOAEPParams(hashes[oaep.Hash].mechanism, hashes[mask].mask, pkcs11.CKZ_DATA_SPECIFIED, oaep.Label))
	return k.use(func(s session) ([]byte, error) {
		if k.module.DecryptInit(s.handle, []*pkcs11.Mechanism{native}, s.key) == nil {
			return k.module.Decrypt(s.handle, ciphertext)
		}
		if err := k.module.DecryptInit(
			s.handle, []*pkcs11.Mechanism{pkcs11.NewMechanism(pkcs11.CKM_RSA_X_509, nil)}, s.key,
		); err != nil {
			return nil, err
		}
		encoded, err := k.module.Decrypt(s.handle, ciphertext)
		if err != nil {
			return nil, err
		}
		return unpad(leftPad(encoded, public.Size()), oaep.Hash, mask, oaep.Label)
	})
}

func leftPad(data []byte, size int) []byte {
	return append(make([]byte, max(0, size-len(data)), size), data...)
}

// unpad is step 3 of RFC 8017, section 7.1.2. No branch or index depends on the
// content before the verdict, which would give Manger's attack its oracle.
func unpad(encoded []byte, hash, mask crypto.Hash, label []byte) ([]byte, error) {
	size := hash.Size()
	if len(encoded) < 2*size+2 {
		return nil, rsa.ErrDecryption
	}
	seed, block := encoded[1:1+size], encoded[1+size:]
	subtle.XORBytes(seed, seed, mgf1(mask, block, len(seed)))
	subtle.XORBytes(block, block, mgf1(mask, seed, len(block)))
	labelHash := hash.New()
	labelHash.Write(label)
	good := subtle.ConstantTimeByteEq(encoded[0], 0) & subtle.ConstantTimeCompare(block[:size], labelHash.Sum(nil))

	// Zeros follow, then a one, then the message.
	started, start := 0, 0
	for i := size; i < len(block); i++ {
		zero, one := subtle.ConstantTimeByteEq(block[i], 0), subtle.ConstantTimeByteEq(block[i], 1)
		good &= started | zero | one
		start = subtle.ConstantTimeSelect(one&^started, i+1, start)
		started |= one
	}
	if good&started != 1 {
		return nil, rsa.ErrDecryption
	}
	return block[start:], nil
}

func mgf1(hash crypto.Hash, seed []byte, length int) (mask []byte) {
	for counter := uint32(0); len(mask) < length; counter++ {
		h := hash.New()
		h.Write(seed)
		h.Write(binary.BigEndian.AppendUint32(nil, counter))
		mask = h.Sum(mask)
	}
	return mask[:length]
}
