package keys

import (
	"crypto/x509"
	"encoding/pem"
	"errors"
	"strings"

	"github.com/youmark/pkcs8"
)

var errPassword = errors.New(
	"the key can't be decrypted: the password is wrong, the file is damaged, or its cipher is older than PBES2",
)

// unprotect decrypts a key in PKCS#8 or in OpenSSL's older form. One without a password is returned as it is.
func unprotect(block *pem.Block, password string) (plain *pem.Block, err error) {
	isPKCS8 := strings.HasPrefix(block.Type, "ENCRYPTED")
	if !isPKCS8 && block.Headers["DEK-Info"] == "" {
		return block, nil
	}
	if password == "" {
		return nil, errors.New(
			"the key is protected by a password: give it as password, or take it off with openssl pkey",
		)
	}
	var der []byte
	if isPKCS8 {
		der, err = decryptPKCS8(block.Bytes, password)
	} else {
		//nolint:staticcheck // its padding oracle needs someone who can change our own file
		der, err = x509.DecryptPEMBlock(block, []byte(password))
	}
	if err != nil {
		return nil, errPassword
	}
	return &pem.Block{Type: "PRIVATE KEY", Bytes: der}, nil
}

func decryptPKCS8(encrypted []byte, password string) (der []byte, err error) {
	defer func() {
		if recover() != nil { // the library panics on a ciphertext or an IV of the wrong length
			err = errPassword
		}
	}()
	key, err := pkcs8.ParsePKCS8PrivateKey(encrypted, []byte(password))
	if err != nil {
		return nil, err
	}
	return x509.MarshalPKCS8PrivateKey(key)
}
