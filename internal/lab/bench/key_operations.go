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
	"time"

	"example.org/eidas-connector/internal/keys"
)

// keyOperations returns what a login can't do without: two signatures, two
// verifications, one key received and one sent. It calls the standard library alone.
func keyOperations(kind keys.Kind) (func(context.Context) error, error) {
	pair, err := keys.Generate(kind, "bench")
	if err != nil {
		return nil, err
	}
	digest := sha256.Sum256(nil)
	if key, isRSA := pair.Key.(*rsa.PrivateKey); isRSA {
		return func(context.Context) error {
			pss, err1 := rsa.SignPSS(rand.Reader, key, crypto.SHA256, digest[:], nil)
			plain, err2 := rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest[:])
			wrapped, err3 := rsa.EncryptOAEP(sha256.New(), rand.Reader, &key.PublicKey, digest[:], nil)
			_, err4 := rsa.DecryptOAEP(sha256.New(), nil, key, wrapped, nil)
			return errors.Join(
				err1,
				err2,
				err3,
				err4,
				rsa.VerifyPSS(&key.PublicKey, crypto.SHA256, digest[:], pss, nil),
				rsa.VerifyPKCS1v15(&key.PublicKey, crypto.SHA256, digest[:], plain),
			)
		}, nil
	}
	key := pair.Key.(*ecdsa.PrivateKey)
	own, err := key.ECDH()
	return func(context.Context) error {
		for range 2 {
			signature, err := ecdsa.SignASN1(rand.Reader, key, digest[:])
			if err != nil || !ecdsa.VerifyASN1(&key.PublicKey, digest[:], signature) {
				return errors.Join(errors.New("ECDSA has failed"), err)
			}
		}
		ephemeral, err := own.Curve().GenerateKey(rand.Reader)
		if err != nil {
			return err
		}
		_, sendErr := ephemeral.ECDH(own.PublicKey())
		_, receiveErr := own.ECDH(ephemeral.PublicKey())
		return errors.Join(sendErr, receiveErr)
	}, err
}

// timeKeys keeps every core busy, as the logins do: a core is slower when its sibling works.
func timeKeys(
	ctx context.Context,
	operations func(context.Context) error,
	duration time.Duration,
) (cpu time.Duration, count int, err error) {
	before, err := ownCPU()
	if err != nil {
		return 0, 0, err
	}
	tally := Drive(ctx, Load{Users: runtime.GOMAXPROCS(0), Duration: duration}, operations)
	after, err := ownCPU()
	return after - before, len(tally.Times), errors.Join(err, tally.FirstError)
}
