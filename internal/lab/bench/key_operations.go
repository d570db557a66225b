package bench

import (
	"context"
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"errors"
	"runtime"
	"slices"
	"time"

	"example.org/eidas-connector/internal/keys"
)

// operations counts the key operations that a login can't do without.
type operations struct{ signed, verified, received, sent int }

// operations returns those with the configured kind of key, and those that a wallet needs on P-256.
func (s Setup) operations() (own, forWallet operations) {
	own = operations{signed: 1, verified: 1, sent: 1}
	if s.Front == "oidc" {
		// It verifies the request object and the client assertion, and signs the ID token and UserInfo.
		own = operations{signed: 2, verified: 2}
	}
	if s.Source == "wallet" {
		// It signs the request for each route, verifies the issuer and the holder, and agrees on a new key.
		return own, operations{signed: 2, verified: 2, sent: 1}
	}
	own.signed, own.verified, own.received = own.signed+1, own.verified+1, 1
	return own, operations{}
}

// primitives are one of each operation, by the standard library alone.
type primitives struct{ sign, verify, receive, send func() error }

var digest = sha256.Sum256(nil)

func rsaPrimitives(key *rsa.PrivateKey) (primitives, error) {
	sign := func() ([]byte, error) { return rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest[:]) }
	send := func() ([]byte, error) {
		return rsa.EncryptOAEP(sha256.New(), rand.Reader, &key.PublicKey, digest[:], nil)
	}
	signature, signErr := sign()
	wrapped, sendErr := send()
	return primitives{
		sign:    func() error { return errorOf(sign()) },
		verify:  func() error { return rsa.VerifyPKCS1v15(&key.PublicKey, crypto.SHA256, digest[:], signature) },
		receive: func() error { return errorOf(rsa.DecryptOAEP(sha256.New(), nil, key, wrapped, nil)) },
		send:    func() error { return errorOf(send()) },
	}, errors.Join(signErr, sendErr)
}

func ecPrimitives(key *ecdsa.PrivateKey) (primitives, error) {
	signature, signErr := ecdsa.SignASN1(rand.Reader, key, digest[:])
	own, err := key.ECDH()
	return primitives{
		sign: func() error { return errorOf(ecdsa.SignASN1(rand.Reader, key, digest[:])) },
		verify: func() error {
			if !ecdsa.VerifyASN1(&key.PublicKey, digest[:], signature) {
				return errors.New("ECDSA has failed")
			}
			return nil
		},
		receive: func() error { return errorOf(own.ECDH(own.PublicKey())) },
		send: func() error {
			ephemeral, err := own.Curve().GenerateKey(rand.Reader)
			if err != nil {
				return err
			}
			return errorOf(ephemeral.ECDH(own.PublicKey()))
		},
	}, errors.Join(signErr, err)
}

func errorOf(_ []byte, err error) error { return err }

// keyOperations returns a function that does those of one login.
func keyOperations(setup Setup) (func(context.Context) error, error) {
	own, forWallet := setup.operations()
	ownSteps, ownErr := own.steps(setup.Keys)
	walletSteps, walletErr := forWallet.steps(keys.P256)
	steps := slices.Concat(ownSteps, walletSteps)
	return func(context.Context) (err error) {
		for _, step := range steps {
			err = errors.Join(err, step())
		}
		return err
	}, errors.Join(ownErr, walletErr)
}

func (o operations) steps(kind keys.Kind) ([]func() error, error) {
	pair, err := keys.Generate(kind, "bench")
	var do primitives
	switch key := pair.Key.(type) {
	case *rsa.PrivateKey:
		do, err = rsaPrimitives(key)
	case *ecdsa.PrivateKey:
		do, err = ecPrimitives(key)
	}
	return slices.Concat(
		slices.Repeat([]func() error{do.sign}, o.signed),
		slices.Repeat([]func() error{do.verify}, o.verified),
		slices.Repeat([]func() error{do.receive}, o.received),
		slices.Repeat([]func() error{do.send}, o.sent),
	), err
}

// timeKeys runs at the logins' own pace. Without a rate it keeps every core busy, as they do: a core is slower
// when its sibling works. With one it lets the cores rest between, as they do: a core is slower when it wakes.
func timeKeys(
	ctx context.Context,
	operations func(context.Context) error,
	rate int,
	duration time.Duration,
) (cpu time.Duration, count int, err error) {
	before, err := ownCPU()
	if err != nil {
		return 0, 0, err
	}
	tally := Drive(ctx, Load{Users: runtime.GOMAXPROCS(0), Rate: rate, Duration: duration}, operations)
	after, err := ownCPU()
	return after - before, len(tally.Times), errors.Join(err, tally.FirstError)
}
