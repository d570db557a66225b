package wallet

import (
	"cmp"
	"context"
	"crypto"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/source/wallet/mdoc"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/providers"
	"example.org/eidas-connector/internal/source/wallet/sdjwt"
	"example.org/eidas-connector/internal/source/wallet/status"
)

// shortLife is how long a PID may last with no way to revoke it.
const shortLife = 24 * time.Hour

// verifiedPID is one that a trusted provider has signed, and whose holder has just shown it to us.
type verifiedPID struct {
	providers.Signer
	claims pid.Claims
	// from and until are zero if it does not say.
	from, until time.Time
	status      *status.Claim
	isMdoc      bool
}

// inspection is the judging of one response.
type inspection struct {
	*Source
	exchange
	way     route
	trusted *providers.Snapshot
}

// judge refuses what is not a verified PID. For one that is, and can't be used, the outcome says why.
func (s *Source) judge(ctx context.Context, x exchange, said content, way route) (outcome, error) {
	if said.Error != "" {
		return declined(said.Error), nil
	}
	i := inspection{s, x, way, s.Providers()}
	verified, err := i.verify(ctx, said.Presentations)
	if err == nil {
		err = i.checkValidity(verified)
	}
	if err != nil {
		return outcome{}, Refusal{err}
	}
	result := outcome{Provider: verified.Provider.Provider}
	if shortfall, err := i.use(ctx, verified, &result); err != nil {
		return outcome{Provider: result.Provider, Shortfall: shortfall, Reason: err.Error()}, nil
	}
	return result, nil
}

func (i inspection) verify(ctx context.Context, presentations map[string][]string) (verified verifiedPID, err error) {
	ids := slices.Collect(maps.Keys(presentations))
	if len(ids) != 1 || len(presentations[ids[0]]) != 1 {
		return verified, errors.New("its vp_token must have exactly one presentation")
	}
	format, presentation := formats[ids[0]], presentations[ids[0]][0]
	asked := i.verifierFor(i.Service).claimsIn(format, i.Wishes)
	switch {
	case format == "" || asked == nil:
		return verified, errors.New("its vp_token answers none of the request's queries")
	case format == mdoc.Format:
		verified, err = i.verifyMdoc(ctx, presentation)
	default:
		verified, err = i.verifySDJWT(ctx, presentation)
	}
	if err != nil {
		return verifiedPID{}, fmt.Errorf("the PID: %w", err)
	}
	verified.claims = verified.claims.Only(asked)
	return verified, nil
}

func (i inspection) verifySDJWT(ctx context.Context, presentation string) (verifiedPID, error) {
	var signer providers.Signer
	issued, err := sdjwt.Read(presentation, func(header jws.Header) (_ crypto.PublicKey, err error) {
		if !header.Is(sdjwt.MediaType) {
			return nil, errors.New("its type is not " + sdjwt.MediaType)
		}
		signer, err = i.trusted.Identify(ctx, header.Chain)
		return signer.Key, err
	})
	if err != nil {
		return verifiedPID{}, err
	}
	binding := sdjwt.Binding{Audience: i.ClientID, Nonce: i.Nonce, Now: i.Now(), MaxAge: i.MaxAge, Skew: i.Skew}
	if i.way == throughBrowser {
		binding.Audience = "origin:" + i.Origin
	}
	credential, err := issued.Bound(binding)
	if err != nil {
		return verifiedPID{}, err
	}
	isPID := func(name string) bool { return slices.Contains(typesOf(signer.Provider), name) }
	if !isPID(credential.Type) && !slices.ContainsFunc(credential.OtherTypes, isPID) {
		return verifiedPID{}, errNotPID
	}
	if err := credential.Check(i.Now(), i.Skew); err != nil {
		return verifiedPID{}, err
	}
	return verifiedPID{
		Signer: signer,
		claims: pid.FromSDJWT(credential.Claims),
		from:   cmp.Or(credential.NotBefore, credential.IssuedAt).Time(),
		until:  credential.Expires.Time(),
		status: credential.Status,
	}, nil
}

var errNotPID = errors.New("its type is not that of a PID")

func (i inspection) verifyMdoc(ctx context.Context, presentation string) (verifiedPID, error) {
	documents, err := mdoc.Split(presentation)
	if err != nil {
		return verifiedPID{}, err
	} else if len(documents) != 1 {
		return verifiedPID{}, errors.New("its DeviceResponse must have exactly one document")
	}
	var signer providers.Signer
	issued, err := documents[0].Read(func(chain [][]byte) (_ crypto.PublicKey, err error) {
		signer, err = i.trusted.Identify(ctx, chain)
		return signer.Key, err
	})
	if err != nil {
		return verifiedPID{}, err
	}
	thumbprint, _ := (&jose.JSONWebKey{Key: i.privateKey.Public()}).Thumbprint(crypto.SHA256) // it is our own key
	transcript := mdoc.LinkTranscript(i.ClientID, i.Nonce, thumbprint, i.BaseURL+ResponsePath)
	if i.way == throughBrowser {
		transcript = mdoc.BrowserTranscript(i.Origin, i.Nonce, thumbprint)
	}
	document, err := issued.Bound(transcript)
	if err != nil {
		return verifiedPID{}, err
	} else if document.Type != pid.DocType {
		return verifiedPID{}, errNotPID
	}
	if err := jws.Lasting(document.ValidFrom, document.ValidUntil.Sub(document.ValidFrom)).
		Check(i.Now(), i.Skew); err != nil {
		return verifiedPID{}, err
	}
	return verifiedPID{
		Signer: signer,
		claims: pid.FromMdoc(document.Elements[pid.DocType]),
		from:   document.ValidFrom,
		until:  document.ValidUntil,
		status: document.Status,
		isMdoc: true,
	}, nil
}

// checkValidity has what holds for both formats.
func (i inspection) checkValidity(verified verifiedPID) error {
	isShortLived := !verified.from.IsZero() && !verified.until.IsZero() &&
		verified.until.Sub(verified.from) <= shortLife
	if verified.status == nil && !isShortLived {
		return errors.New("the PID has no status, and lasts over 24 hours or does not say for how long")
	}
	country, err := verified.claims.Country()
	if err == nil && !country.Same(verified.Provider.Country) {
		return fmt.Errorf(
			"the PID's issuing_country is %s, and its provider speaks for %s", country, verified.Provider.Country,
		)
	}
	return err
}

// use fills in the person, or says why this login can't have them.
func (i inspection) use(ctx context.Context, verified verifiedPID, result *outcome) (login.Shortfall, error) {
	provider := verified.Provider
	if !provider.Country.Same(i.Country) {
		return login.OtherCountry, fmt.Errorf("the PID is from %s, and %s was chosen", provider.Country, i.Country)
	}
	if err := i.checkStatus(ctx, verified); errors.Is(err, status.ErrRevoked) {
		return login.Revoked, fmt.Errorf("the PID: %w", err)
	} else if err != nil {
		return login.Unchecked, fmt.Errorf("the PID's status can't be had: %w", err)
	}
	person, warnings, personErr := verified.claims.Person()
	identifier, err := provider.Identifier(verified.claims, person.DateOfBirth)
	if err != nil && (!i.NumberOptional || !errors.Is(err, pid.ErrNoNumber)) {
		return login.NoIdentifier, err
	}
	if personErr != nil {
		return login.Incomplete, personErr
	}
	person.Identifier = identifier
	result.Person, result.Warnings = person, warnings
	return "", nil
}

func (i inspection) checkStatus(ctx context.Context, verified verifiedPID) error {
	if verified.status == nil {
		return nil
	}
	return i.Status.Check(ctx, status.Query{
		Claim:     *verified.status,
		Issuer:    verified.Provider.Provider,
		PreferCWT: verified.isMdoc,
		Vouch: func(chain [][]byte) (crypto.PublicKey, error) {
			return i.trusted.StatusKey(ctx, verified.Signer, chain)
		},
	})
}
