package config

import "fmt"

// KeyPair names a private key and its certificate: in two files, in a key
// store, or in a PKCS#11 token.
type KeyPair struct {
	Cert Path `key:"cert"`
	Key  Path `key:"key"`

	Store       Path   `key:"store"`
	Alias       string `key:"alias"`
	Password    string `key:"password"`
	KeyPassword string `key:"key_password"`

	PKCS11 PKCS11 `key:"pkcs11"`
}

// PKCS11 names a key in a token.
type PKCS11 struct {
	Module Path   `key:"module"`
	Token  string `key:"token"`
	Label  string `key:"label"`
	PIN    string `key:"pin"`
}

// Complete reports whether there is enough to load the key.
func (p KeyPair) Complete() bool {
	return p.Cert != "" && p.Key != "" || p.Store != "" ||
		p.PKCS11.Module != "" && p.PKCS11.Token != "" && p.PKCS11.Label != "" && p.PKCS11.PIN != ""
}

func (r *reader) validatePair(path string, pair KeyPair, required bool) {
	inStore := pair.Store != "" || pair.Alias != "" || pair.Key == "" && pair.Password+pair.KeyPassword != ""
	inToken := pair.PKCS11 != PKCS11{}
	switch {
	case pair == KeyPair{}:
		r.require(path, !required)
	case inStore && (inToken || pair.Cert+pair.Key != ""), inToken && pair.Key != "":
		r.report(path, "give one of: cert and key; store with alias and password; pkcs11 with or without cert")
	case inStore:
		r.require(path+".store", pair.Store != "")
	case inToken:
		r.require(path+".pkcs11.module", pair.PKCS11.Module != "")
		r.require(path+".pkcs11.token", pair.PKCS11.Token != "")
		r.require(path+".pkcs11.label", pair.PKCS11.Label != "")
		r.require(path+".pkcs11.pin", pair.PKCS11.PIN != "")
	default:
		r.require(path+".cert", pair.Cert != "")
		r.require(path+".key", pair.Key != "")
	}
}

func (r *reader) validatePairs(path string, pairs []KeyPair) {
	for i, pair := range pairs {
		r.validatePair(fmt.Sprintf("%s.%d", path, i), pair, true)
	}
}
