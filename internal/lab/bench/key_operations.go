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

func (s Setup) operations() operations {
	if s.Front == "oidc" {
		// It signs the request abroad, the ID token and UserInfo, and
		// verifies the request object, the response and the client assertion.
		return operations{signed: 3, verified: 3, received: 1}
	}
	return operations{signed: 2, verified: 2, received: 1, sent: 1}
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
	pair, err := keys.Generate(setup.Keys, "bench")
	var do primitives
	switch key := pair.Key.(type) {
	case *rsa.PrivateKey:
		do, err = rsaPrimitives(key)
	case *ecdsa.PrivateKey:
		do, err = ecPrimitives(key)
	}
	count := setup.operations()
	steps := slices.Concat(
		slices.Repeat([]func() error{do.sign}, count.signed),
		slices.Repeat([]func() error{do.verify}, count.verified),
		slices.Repeat([]func() error{do.receive}, count.received),
		slices.Repeat([]func() error{do.send}, count.sent),
	)
	return func(context.Context) (err error) {
		for _, step := range steps {
			err = errors.Join(err, step())
		}
		return err
	}, err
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
