package wallet

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/source/wallet/mdoc"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/sdjwt"
)

// Verifier is who we are to a wallet.
type Verifier struct {
	// Access signs requests. Wallets show the name in its certificate.
	Access keys.Pair
	// Host, unless empty, makes the client_id one of x509_san_dns, which HAIP does not allow.
	Host         string
	Registration Registration
}

// ClientID follows OpenID4VP, section 5.9.3.
func (v Verifier) ClientID() string {
	if v.Host != "" {
		return "x509_san_dns:" + v.Host
	}
	sum := sha256.Sum256(v.Access.Chain[0])
	return "x509_hash:" + base64.RawURLEncoding.EncodeToString(sum[:])
}

// chain leaves the root out, as HAIP, section 5 demands.
func (v Verifier) chain() [][]byte {
	chain := v.Access.Chain
	last, err := keys.ParseCertificate(chain[len(chain)-1])
	if len(chain) > 1 && err == nil && last.Issued(last) {
		return chain[:len(chain)-1]
	}
	return chain
}

func (s *Source) verifierFor(service string) Verifier {
	if own, hasOwn := s.OwnVerifiers[service]; hasOwn {
		return own
	}
	return s.Verifier
}

// Registration is a registrar's certificate of what we may ask for (ETSI TS 119 475). The zero value is none.
type Registration struct {
	// Token is sent as it is. The wallet verifies it.
	Token string `json:"-"`
	jws.Times
	Credentials []registered `json:"credentials"`
}

type registered struct {
	Format string `json:"format"`
	// Registrars use both names.
	Claim  []registeredClaim `json:"claim"`
	Claims []registeredClaim `json:"claims"`
}

type registeredClaim struct {
	// Path may hold numbers and nulls too.
	Path []json.RawMessage `json:"path"`
}

// ParseRegistration reads a JWT, which may be wrapped in base64url.
func ParseRegistration(token string) (Registration, error) {
	compact := token
	if unwrapped, err := base64.RawURLEncoding.DecodeString(token); err == nil {
		compact = string(unwrapped)
	}
	// Its header is the wallet's to judge, and may have extensions that we would refuse.
	parts, registration := strings.Split(compact, "."), Registration{Token: token}
	if len(parts) != 3 {
		return Registration{}, errors.New("it is not a JWT in compact form")
	}
	claims, _ := base64.RawURLEncoding.DecodeString(parts[1]) // a part of them is no JSON
	if err := jws.Unmarshal(claims, &registration); err != nil {
		return Registration{}, fmt.Errorf("its claims can't be read: %w", err)
	}
	if !registration.allowsLogin(sdjwt.MediaType) && !registration.allowsLogin(mdoc.Format) {
		return Registration{}, errors.New("it does not register all that a login needs: the family name, " +
			"the given name, the birth date, issuing_country and personal_administrative_number")
	}
	return registration, nil
}

func (r Registration) allowsLogin(format string) bool {
	return !slices.ContainsFunc(pid.Core(), func(claim pid.Claim) bool { return !r.allows(format, claim) })
}

// allows reports whether a claim, or one that holds it, is registered. With no list of credentials, all are.
func (r Registration) allows(format string, claim pid.Claim) bool {
	path := pathIn(format, claim)
	covers := func(listed registeredClaim) bool {
		isStep := func(listed json.RawMessage, step string) bool { return string(listed) == strconv.Quote(step) }
		return len(listed.Path) > 0 && slices.EqualFunc(listed.Path, path[:min(len(path), len(listed.Path))], isStep)
	}
	return r.Credentials == nil || slices.ContainsFunc(r.Credentials, func(credential registered) bool {
		return credential.Format == format &&
			slices.ContainsFunc(slices.Concat(credential.Claim, credential.Claims), covers)
	})
}

func pathIn(format string, claim pid.Claim) []string {
	if format == mdoc.Format {
		return claim.MdocPath()
	}
	return claim.SDJWTPath()
}
