package mock

import (
	"cmp"
	"context"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
)

// WalletRequest is a verifier's request as a wallet has read it.
type WalletRequest struct {
	// Header and Claims are the whole of it.
	Header, Claims Object `json:"-"`

	ClientID    string `json:"client_id"`
	Nonce       string `json:"nonce"`
	State       string `json:"state"`
	ResponseURI string `json:"response_uri"`
	Query       struct {
		Credentials []credentialQuery `json:"credentials"`
	} `json:"dcql_query"`

	// Key and Cipher are for the response. Origin is set by a browser whose API has brought the request.
	Key    jose.JSONWebKey        `json:"-"`
	Cipher jose.ContentEncryption `json:"-"`
	Origin string                 `json:"-"`
}

type credentialQuery struct {
	ID     string `json:"id"`
	Format string `json:"format"`
	Claims []struct {
		ID   string   `json:"id"`
		Path []string `json:"path"`
	} `json:"claims"`
	Sets        [][]string `json:"claim_sets"`
	Authorities []struct {
		Values []string `json:"values"`
	} `json:"trusted_authorities"`
}

// OpenWalletLink fetches and reads the request that a link names.
func OpenWalletLink(ctx context.Context, line *Browser, link string) (WalletRequest, error) {
	_, query, _ := strings.Cut(link, "?")
	parameters, _ := url.ParseQuery(query) // a broken one names no request
	page, err := line.Get(ctx, parameters.Get("request_uri"))
	if err != nil {
		return WalletRequest{}, err
	} else if page.Status != http.StatusOK || page.Header.Get("Content-Type") != "application/oauth-authz-req+jwt" {
		return WalletRequest{}, fmt.Errorf(
			"request_uri answers with status %d, or not with a signed request", page.Status,
		)
	}
	request, err := ReadWalletRequest(page.Body)
	if err == nil && request.ClientID != parameters.Get("client_id") {
		err = errors.New("the request has another client_id than the link")
	}
	return request, err
}

// ReadWalletRequest verifies a request against its own certificate, which it trusts whoever has issued it.
func ReadWalletRequest(compact string) (request WalletRequest, _ error) {
	signed, err := jose.ParseSignedCompact(compact, []jose.SignatureAlgorithm{jose.ES256})
	if err != nil {
		return request, err
	}
	var chain [][]byte
	header, _ := base64.RawURLEncoding.DecodeString(compact[:strings.IndexByte(compact, '.')]) // it has been parsed
	if json.Unmarshal(header, &request.Header) != nil || json.Unmarshal(request.Header["x5c"], &chain) != nil ||
		len(chain) == 0 {
		return request, errors.New("the request has no x5c")
	}
	leaf, err := x509.ParseCertificate(chain[0])
	if err != nil {
		return request, err
	}
	payload, err := signed.Verify(leaf.PublicKey)
	var metadata struct {
		Keys jose.JSONWebKeySet `json:"jwks"`
	}
	err = cmp.Or(err, json.Unmarshal(payload, &request), json.Unmarshal(payload, &request.Claims))
	if err != nil || json.Unmarshal(request.Claims["client_metadata"], &metadata) != nil ||
		len(metadata.Keys.Keys) == 0 {
		return request, cmp.Or(err, errors.New("the request has no key for the response"))
	}
	request.Key, request.Cipher = metadata.Keys.Keys[0], jose.A128GCM
	host, isByName := strings.CutPrefix(request.ClientID, "x509_san_dns:")
	if request.ClientID != "x509_hash:"+Digest(string(chain[0])) &&
		(!isByName || !slices.Contains(leaf.DNSNames, host)) {
		return request, errors.New("the client_id is not that of the request's certificate")
	}
	return request, nil
}

func (r WalletRequest) queryFor(format string) (query credentialQuery) {
	if at := slices.IndexFunc(
		r.Query.Credentials, func(q credentialQuery) bool { return q.Format == format },
	); at >= 0 {
		return r.Query.Credentials[at]
	}
	return query
}

// AsksFor reports whether the request has a query for a format.
func (r WalletRequest) AsksFor(format string) bool { return r.queryFor(format).Format == format }

// Asked returns the claims that the request names, as an SD-JWT VC has them, with "address.part" for a part.
func (r WalletRequest) Asked(format string) (names []string) {
	for _, claim := range r.queryFor(format).Claims {
		name := strings.TrimPrefix(strings.Join(claim.Path, "."), pidDocType+".")
		for claimName, element := range elementNames {
			if format == Mdoc && element == name {
				name = claimName
			}
		}
		names = append(names, name)
	}
	return names
}

// Trusts reports whether the request names the issuer's CA, or names none.
func (r WalletRequest) Trusts(issuer *Issuer) bool {
	ca, _ := x509.ParseCertificate(issuer.CA.Chain[0]) // it was made here
	named := r.queryFor(SDJWT).Authorities
	return named == nil || slices.Contains(named[0].Values, base64.RawURLEncoding.EncodeToString(ca.SubjectKeyId))
}

// choose returns the first set of claims that the holder has whole, or nil.
func (r WalletRequest) choose(format string, held Object) Object {
	query, names, flat := r.queryFor(format), map[string]string{}, flattened(held)
	var all []string
	for i, name := range r.Asked(format) {
		id := cmp.Or(query.Claims[i].ID, name)
		names[id], all = name, append(all, id)
	}
	for _, set := range append(query.Sets, all) {
		if all == nil || slices.ContainsFunc(set, func(id string) bool { return flat[names[id]] == nil }) {
			continue
		}
		chosen, address := Object{}, Object{}
		for _, id := range set {
			if part, isPart := strings.CutPrefix(names[id], "address."); isPart {
				address[part] = flat[names[id]]
				chosen["address"] = JSON(address)
			} else {
				chosen[names[id]] = flat[names[id]]
			}
		}
		return chosen
	}
	return nil
}

// Show returns what a wallet with a PID from the issuer would present.
func (i *Issuer) Show(request WalletRequest, format string, held Object) (*Showing, error) {
	holder, err := keys.Generate(keys.P256, "holder")
	s := &Showing{
		Format:    format,
		Claims:    request.choose(format, held),
		Type:      map[string]string{SDJWT: "urn:eudi:pid:1", Mdoc: pidDocType}[format],
		From:      time.Now().Add(-30 * time.Minute),
		Until:     time.Now().Add(30 * time.Minute),
		Entry:     validEntry,
		Signer:    i.Signer,
		HolderKey: holder,
		Prover:    holder,
		Request:   request,
		BoundAt:   time.Now(),
	}
	if i.StatusURL != "" {
		s.StatusList, s.Until = i.StatusURL+"/list", time.Now().AddDate(0, 3, 0)
	}
	if s.Claims == nil {
		return nil, errors.New("the wallet has nothing that the request accepts")
	}
	return s, err
}

// Seal returns the encrypted response.
func (s *Showing) Seal() (string, error) {
	presentation, err := s.Present()
	if err != nil {
		return "", err
	}
	r := s.Request
	response := Object{"vp_token": JSON(Object{r.queryFor(s.Format).ID: JSON([]string{presentation})})}
	if r.State != "" {
		response["state"] = JSON(r.State)
	}
	recipient := jose.Recipient{Algorithm: jose.ECDH_ES, Key: r.Key.Key, KeyID: r.Key.KeyID}
	encrypter, err := jose.NewEncrypter(r.Cipher, recipient, nil)
	if err != nil {
		return "", err
	}
	encrypted, err := encrypter.Encrypt(JSON(edited(response, s.Edits.Response)))
	if err != nil {
		return "", err
	}
	return encrypted.CompactSerialize()
}

// WalletAnswer is what a verifier says to a response.
type WalletAnswer struct {
	Status      int
	RedirectURI string `json:"redirect_uri"`
	Description string `json:"error_description"`
}

// Post sends a form to the request's response_uri.
func (r WalletRequest) Post(ctx context.Context, line *Browser, form url.Values) (answer WalletAnswer, _ error) {
	page, err := line.Post(ctx, r.ResponseURI, form)
	if err != nil {
		return answer, err
	}
	_ = json.Unmarshal([]byte(page.Body), &answer) // a refusal need not be JSON
	answer.Status = page.Status
	return answer, nil
}

// Send seals the response and posts it.
func (s *Showing) Send(ctx context.Context, line *Browser) (WalletAnswer, error) {
	response, err := s.Seal()
	if err != nil {
		return WalletAnswer{}, err
	}
	return s.Request.Post(ctx, line, url.Values{"response": {response}})
}
