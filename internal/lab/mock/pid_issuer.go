package mock

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
)

// Issuer is a provider of person identification data (PID) for wallets.
type Issuer struct {
	Country eidas.Country
	// StatusURL is where its lists are served. With "", its PIDs last an hour and have no status.
	StatusURL string
	// The CA has certified the Signer for PIDs, and the Clerk for something else.
	CA, Signer, Clerk keys.Pair
	// Fetches counts the downloads of its lists.
	Fetches atomic.Int64
}

// Name is the one that a connector is to know it by.
func (i *Issuer) Name() string { return strings.ToLower(string(i.Country)) + "-pid" }

// Identifier returns the eidasPersonIdentifier that a connector is to make of some claims.
func (i *Issuer) Identifier(claims Object) eidas.Identifier {
	sum, number := sha256.New(), claims.Text("personal_administrative_number")
	for _, field := range []string{"eudi-pid", i.Name(), number, claims.Text("birthdate")} {
		_ = binary.Write(sum, binary.BigEndian, uint32(len(field))) //nolint:gosec // it is short, and a hash takes all
		sum.Write([]byte(field))
	}
	return eidas.Identifier(fmt.Sprintf("%s/SE/%x", i.Country, sum.Sum(nil)))
}

// NewIssuer makes its certificates. They are as good as earlier ones for the same keys.
func NewIssuer(country eidas.Country, statusURL string, ca, signer keys.Pair) (*Issuer, error) {
	i := &Issuer{Country: country, StatusURL: statusURL}
	var caErr, signerErr, clerkErr error
	i.CA, caErr = i.Certify("CA", ca, func(c *x509.Certificate) {
		c.IsCA, c.BasicConstraintsValid, c.KeyUsage = true, true, x509.KeyUsageCertSign|x509.KeyUsageCRLSign
	})
	i.Signer, signerErr = i.Certify("signer", signer, ForPIDs)
	i.Clerk, clerkErr = i.Certify("clerk", signer, func(*x509.Certificate) {})
	return i, cmp.Or(caErr, signerErr, clerkErr)
}

// Certify returns a key with a certificate from the CA. The first one is the CA's own.
func (i *Issuer) Certify(role string, pair keys.Pair, edit func(*x509.Certificate)) (keys.Pair, error) {
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: "Mock PID " + role, Country: []string{string(i.Country)}},
		NotBefore: time.Now().AddDate(0, -1, 0),
		NotAfter:  time.Now().AddDate(5, 0, 0),
		KeyUsage:  x509.KeyUsageDigitalSignature,
	}
	edit(template)
	parent, parentKey := template, pair.Key
	if i.CA.Key != nil {
		parent, _ = x509.ParseCertificate(i.CA.Chain[0]) // it was made here
		parentKey = i.CA.Key
	}
	der, err := x509.CreateCertificate(rand.Reader, template, parent, pair.Key.Public(), parentKey)
	return keys.Pair{Key: pair.Key, Chain: [][]byte{der}}, err
}

// ForPIDs gives a certificate the QcType of a PID signer.
func ForPIDs(certificate *x509.Certificate) {
	type statement struct {
		ID    asn1.ObjectIdentifier
		Types []asn1.ObjectIdentifier
	}
	qcType, signer := asn1.ObjectIdentifier{0, 4, 0, 1862, 1, 6}, asn1.ObjectIdentifier{0, 4, 0, 194126, 1, 1}
	value, _ := asn1.Marshal([]statement{{qcType, []asn1.ObjectIdentifier{signer}}}) // it is constant
	certificate.ExtraExtensions = []pkix.Extension{{Id: asn1.ObjectIdentifier{1, 3, 6, 1, 5, 5, 7, 1, 3}, Value: value}}
}

// The entries of its status list. The revoked one is also the ID on its list of identifiers.
const validEntry, revokedEntry = 5, 6

// ServeHTTP serves its lists under any path. The last part of the path may name a fault.
func (i *Issuer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	i.Fetches.Add(1)
	fault, mediaType := r.URL.Path[strings.LastIndexByte(r.URL.Path, '/')+1:], r.Header.Get("Accept")
	subject, signer, expires := i.StatusURL+"/"+fault, i.Signer, time.Now().Add(time.Hour)
	statuses := []byte{1 << revokedEntry, 0}
	switch fault {
	case "down":
		http.Error(w, "The list is down.", http.StatusServiceUnavailable)
		return
	case "another":
		subject = i.StatusURL + "/list"
	case "expired":
		expires = time.Now().Add(-time.Hour)
	case "stranger":
		signer = stranger()
	case "forged":
		signer.Key = i.CA.Key
	case "mistyped":
		mediaType = strings.Replace(mediaType, "statuslist", "other", 1)
	case "bomb":
		statuses = make([]byte, 17<<20)
	}
	list, err := statusToken(mediaType, subject, signer, expires, statuses)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	_, _ = w.Write(list) //nolint:gosec // it is no page
}

// revokedIdentifiers has many beside the one that a fault uses, as a real list would.
func revokedIdentifiers() map[cbor.ByteString]Map {
	revoked := map[cbor.ByteString]Map{cbor.ByteString(rune(revokedEntry)): {}}
	for i := range 2000 {
		revoked[cbor.ByteString(fmt.Sprint("other-", i))] = Map{}
	}
	return revoked
}

func statusToken(mediaType, subject string, signer keys.Pair, expires time.Time, statuses []byte) ([]byte, error) {
	var compressed bytes.Buffer
	writer := zlib.NewWriter(&compressed)
	_, _ = writer.Write(statuses) // a buffer takes all
	_ = writer.Close()
	issued := time.Now().Add(-2 * time.Hour).Unix()
	const ttl = 60
	if !strings.HasSuffix(mediaType, "+cwt") {
		list := Object{"bits": JSON(1), "lst": JSON(base64.RawURLEncoding.EncodeToString(compressed.Bytes()))}
		header := Typed(strings.TrimPrefix(mediaType, "application/")).With(Object{"x5c": JSON(signer.Chain)})
		token, err := SignJWT(signer, header, Object{
			"sub":         JSON(subject),
			"iat":         JSON(issued),
			"exp":         JSON(expires.Unix()),
			"ttl":         JSON(ttl),
			"status_list": JSON(list),
		})
		return []byte(token), err
	}
	claims := map[int]cbor.RawMessage{2: CBOR(subject), 4: CBOR(expires.Unix()), 6: CBOR(issued), 65534: CBOR(ttl)}
	if strings.Contains(mediaType, "identifierlist") {
		claims[65530] = CBOR(Map{"identifiers": CBOR(revokedIdentifiers())})
	} else {
		claims[65533] = CBOR(Map{"bits": CBOR(1), "lst": CBOR(compressed.Bytes())})
	}
	signed, err := sign1{signer: signer, algorithm: -7, mediaType: mediaType, payload: CBOR(claims)}.encode()
	return CBOR(cbor.RawTag{Number: 18, Content: signed}), err
}
