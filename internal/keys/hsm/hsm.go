// Package hsm uses keys that stay in a PKCS#11 token. It needs cgo, so it is
// only compiled in with the build tag pkcs11.
package hsm

// Reference names a private key in a token.
type Reference struct {
	Module, Token, Label, PIN string
}
