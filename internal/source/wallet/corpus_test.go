package wallet_test

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/source/wallet/mdoc"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/providers"
	"example.org/eidas-connector/internal/source/wallet/sdjwt"
	"example.org/eidas-connector/internal/source/wallet/status"
	"example.org/eidas-connector/internal/trust"
)

// These tests hold others' examples against our readers. They fetch nothing that an example names.

func example[T any](t *testing.T, name string) (read T) {
	t.Helper()
	testenv.OK(t, json.Unmarshal(testenv.ReadCorpus(t, "wallet/"+name), &read))
	return read
}

func text(t *testing.T, name string) string {
	return strings.TrimSpace(string(testenv.ReadCorpus(t, "wallet/"+name)))
}

func anchors(t *testing.T, name string) []keys.Certificate {
	return testenv.Must(keys.LoadCertificates(testenv.Corpus(t, "wallet/"+name)))
}

func firstKey(chain [][]byte) (crypto.PublicKey, error) {
	return testenv.Must(keys.ParseCertificate(chain[0])).Key, nil
}

func under(anchors []keys.Certificate, now time.Time) func([][]byte) (crypto.PublicKey, error) {
	return func(chain [][]byte) (crypto.PublicKey, error) {
		leaf := testenv.Must(keys.ParseCertificate(chain[0]))
		rules := trust.Rules{AllowPKCS1: true, CheckKey: func(crypto.PublicKey) error { return nil }}
		_, err := trust.Signer{Key: leaf.Key, Offered: []keys.Certificate{leaf}}.Under(anchors, rules, now)
		return leaf.Key, err
	}
}

var diggTime = time.Date(2026, 12, 1, 0, 0, 0, 0, time.UTC)

func TestTheSDJWTSpecificationsExamples(t *testing.T) {
	for name, wanted := range map[string][]string{
		"sdjwt-ietf-simple.json": {`"given_name":"John"`, `"family_name":"Doe"`, `"locality":"Anytown"`, `"nationalities":["US"]`},
		"sdjwt-ietf-pid.json":    {`"vct":"urn:eudi:pid:de:1"`, `"age_equal_or_over":{"18":true}`, `"nationalities":["DE"]`},
	} {
		given := example[struct {
			Presentation, Aud, Nonce string
			Time                     int64
			Key                      jose.JSONWebKey `json:"issuer_key"`
		}](t, name)
		issued, err := sdjwt.Read(given.Presentation, func(jws.Header) (crypto.PublicKey, error) { return given.Key.Key, nil })
		testenv.OK(t, err)
		credential, err := issued.Bound(sdjwt.Binding{Audience: given.Aud, Nonce: given.Nonce, Now: time.Unix(given.Time, 0), MaxAge: time.Minute})
		testenv.OK(t, err)
		testenv.Contains(t, string(testenv.Must(json.Marshal(credential.Claims))), wanted...)
		_, _, err = pid.FromSDJWT(credential.Claims).Person()
		testenv.Refused(t, err, "is missing")
	}
}

func TestDIGGsPID(t *testing.T) {
	issued, err := sdjwt.Read(text(t, "digg-pid.sdjwt"), func(h jws.Header) (crypto.PublicKey, error) { return firstKey(h.Chain) })
	testenv.OK(t, err)
	person, _, err := pid.FromSDJWT(issued.Unbound().Claims).Person()
	if err != nil || person.GivenName.Latin+person.FamilyName.Latin != "TylerNeal" || issued.Unbound().Type != pid.BaseType {
		t.Errorf("got %v and %v", person, err)
	}
	_, err = issued.Bound(sdjwt.Binding{})
	testenv.Refused(t, err, "no key binding")
	_, err = sdjwt.Read(text(t, "digg-pid.sdjwt"), func(h jws.Header) (crypto.PublicKey, error) {
		return under(anchors(t, "digg-root-ca.pem"), diggTime)(h.Chain)
	})
	testenv.Refused(t, err, "unknown authority")
}

func TestOpenID4VPsExamples(t *testing.T) {
	type handover struct {
		ClientID    string `json:"client_id"`
		ResponseURI string `json:"response_uri"`
		Origin      string
		Transcript  string `json:"session_transcript"`
	}
	given := example[struct {
		JWK      jose.JSONWebKey
		Nonce    string
		Redirect handover
		API      handover `json:"dc_api"`
	}](t, "session-transcripts.json")
	thumbprint := testenv.Must(given.JWK.Thumbprint(crypto.SHA256))
	if hex.EncodeToString(mdoc.LinkTranscript(given.Redirect.ClientID, given.Nonce, thumbprint, given.Redirect.ResponseURI)) != given.Redirect.Transcript ||
		hex.EncodeToString(mdoc.BrowserTranscript(given.API.Origin, given.Nonce, thumbprint)) != given.API.Transcript {
		t.Error("a transcript differs")
	}

	encrypted := example[struct {
		Response string
		Key      jose.JSONWebKey `json:"decryption_key"`
	}](t, "jwe-openid4vp.json")
	plaintext := testenv.Must(testenv.Must(jwe.Parse(encrypted.Response)).Decrypt(encrypted.Key.Key.(*ecdsa.PrivateKey)))
	testenv.Contains(t, string(plaintext), `"example_credential_id"`, `"eyJhb...YMetA"`)
}

func entry(index uint64) status.Claim { return status.Claim{Indexed: &status.Indexed{Index: &index}} }

func TestTheStatusListDraftsExamples(t *testing.T) {
	given := example[struct {
		JWT string
		CWT string `json:"cwt_hex"`
		Key jose.JSONWebKey
	}](t, "status-tokens-ietf.json")
	for _, token := range [][]byte{[]byte(given.JWT), testenv.Must(hex.DecodeString(given.CWT))} {
		list, err := status.Verify(token, func([][]byte) (crypto.PublicKey, error) { return given.Key.Key, nil })
		testenv.OK(t, err)
		for index := range uint64(16) {
			err := list.Check(entry(index))
			if isRevoked := slices.Contains([]uint64{0, 3, 4, 5, 7, 8, 9, 13, 15}, index); errors.Is(err, status.ErrRevoked) != isRevoked || (err != nil) != isRevoked {
				t.Errorf("entry %d gives %v", index, err)
			}
		}
		testenv.Refused(t, list.Check(entry(16)), "past the end")
	}

	for _, vector := range example[[]struct {
		List struct {
			Bits uint64
			Lst  string
		} `json:"status_list"`
		Statuses map[uint64]byte
	}](t, "status-bits-ietf.json") {
		bits := testenv.Must(status.NewBits(vector.List.Bits, testenv.Must(base64.RawURLEncoding.DecodeString(vector.List.Lst))))
		for listed := range vector.Statuses {
			for _, index := range []uint64{listed, listed ^ 1} {
				if got, err := bits.At(index); got != vector.Statuses[index] || err != nil {
					t.Errorf("with %d bits, entry %d is %d, %v", vector.List.Bits, index, got, err)
				}
			}
		}
		_, err := bits.At(1 << 20)
		testenv.Refused(t, err, "past the end")
	}
}

func TestDIGGsLists(t *testing.T) {
	root := anchors(t, "digg-root-ca.pem")
	statuses, err := status.Verify([]byte(text(t, "digg-status-list.jwt")), under(root, diggTime))
	testenv.OK(t, errors.Join(err, statuses.Check(entry(0)), statuses.Check(entry(8191))))
	testenv.Refused(t, statuses.Check(entry(8192)), "past the end")

	list, _, err := providers.VerifyList(text(t, "digg-lote.jws"), root, diggTime)
	testenv.OK(t, err)
	if list.NextUpdate.Format(time.DateOnly) != "2027-08-11" || !slices.ContainsFunc(list.Entities, func(e providers.Entity) bool { return len(e.Issuance) == 2 }) {
		t.Errorf("got %v", list)
	}
	testenv.Refused(t, list.Check(diggTime), "LoTEType")
}

func TestTheCommissionsMockList(t *testing.T) {
	list := testenv.Must(providers.ParseList(testenv.ReadCorpus(t, "wallet/ec-pid-providers-mock.json")))
	certificates, countries := 0, ""
	for _, entity := range list.Entities {
		certificates, countries = certificates+len(entity.Issuance), countries+" "+string(entity.Country.ISO())
	}
	if len(list.Entities) != 15 || certificates != 17 || strings.Count(countries, "NO") != 4 || !strings.HasSuffix(countries, "GR") {
		t.Errorf("%d certificates of%s", certificates, countries)
	}
	testenv.OK(t, list.Check(time.Date(2026, 5, 1, 0, 0, 0, 0, time.UTC)))
	testenv.Refused(t, list.Check(diggTime), "NextUpdate")
}

func TestTheReferenceWalletsDocuments(t *testing.T) {
	for _, presentations := range example[map[string][]string](t, "eu-pid-mdoc-vp-token.json") {
		documents := testenv.Must(mdoc.Split(presentations[0]))
		var found []string
		for _, presented := range documents {
			issued, err := presented.Read(func(chain [][]byte) (crypto.PublicKey, error) {
				found = append(found, testenv.Must(x509.ParseCertificate(chain[0])).Subject.CommonName)
				return under(anchors(t, "eu-pid-ca-ut01.pem"), time.Date(2025, 2, 7, 14, 14, 15, 0, time.UTC))(chain)
			})
			testenv.OK(t, err)
			found = append(found, string(pid.FromMdoc(issued.Unbound().Elements[pid.DocType])[pid.FamilyName]))
		}
		testenv.Contains(t, strconv.Itoa(len(documents))+" documents "+strings.Join(found, " "), "2 documents", `"Neal"`, "EUDI Remote Verifier")
	}

	given := example[struct {
		Response    string `json:"device_response"`
		ClientID    string `json:"client_id"`
		ResponseURI string `json:"response_uri"`
		Nonce       string
		Key         jose.JSONWebKey `json:"encryption_key"`
	}](t, "eu-mdl-presentation.json")
	issued, thumbprint := testenv.Must(testenv.Must(mdoc.Split(given.Response))[0].Read(firstKey)), testenv.Must(given.Key.Thumbprint(crypto.SHA256))
	document, err := issued.Bound(mdoc.LinkTranscript(given.ClientID, given.Nonce, thumbprint, given.ResponseURI))
	if err != nil || document.Type == pid.DocType || *document.Status.Indexed.Index != 3971 {
		t.Errorf("got %v and %v", document.Type, err)
	}
	_, err = issued.Bound(mdoc.LinkTranscript(given.ClientID, "other", thumbprint, given.ResponseURI))
	testenv.Refused(t, err, "deviceSignature")
}
