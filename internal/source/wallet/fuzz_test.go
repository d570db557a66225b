package wallet_test

import (
	"crypto"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/fxamacker/cbor/v2"
	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/plaintext"
	"example.org/eidas-connector/internal/source/wallet"
	"example.org/eidas-connector/internal/source/wallet/mdoc"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/providers"
	"example.org/eidas-connector/internal/source/wallet/sdjwt"
	"example.org/eidas-connector/internal/source/wallet/status"
)

var issuer = testenv.Must(mock.NewIssuer("XW", "", testenv.Key(keys.P256, "CA"), testenv.Key(keys.P256, "signer")))

func issuersKey([][]byte) (crypto.PublicKey, error) { return issuer.Signer.Key.Public(), nil }

func showing(format string) *mock.Showing {
	holder := testenv.Key(keys.P256, "holder")
	return &mock.Showing{
		Format: format, Claims: mock.Holders("XW")[0].Claims, Type: pid.DocType, From: time.Now(), Until: time.Now().Add(time.Hour),
		Signer: issuer.Signer, HolderKey: holder, Prover: holder, Request: mock.WalletRequest{Key: jose.JSONWebKey{Key: holder.Key.Public()}},
	}
}

// The issuer signs what the fuzzer makes, so that it gets past the signature.
func FuzzSDJWT(f *testing.F) {
	f.Add(`{"_sd":["DIGEST"],"a":[{"...":"x"},1]}`, `["salt","given_name",{"_sd":[]}]`)
	f.Add(`{"a":[{"...":"DIGEST"}]}`, `["salt",null]`)
	f.Fuzz(func(t *testing.T, payload, content string) {
		disclosure := base64.RawURLEncoding.EncodeToString([]byte(content))
		token := testenv.Must(mock.SignJWT(issuer.Signer, nil, json.RawMessage(strings.ReplaceAll(payload, "DIGEST", mock.Digest(disclosure)))))
		issued, err := sdjwt.Read(token+"~"+disclosure+"~"+content, func(jws.Header) (crypto.PublicKey, error) { return issuersKey(nil) })
		if err != nil {
			return
		}
		if _, isLeft := issued.Unbound().Claims["_sd"]; isLeft || !strings.Contains(payload, "DIGEST") {
			t.Errorf("%s discloses %v", payload, issued.Unbound().Claims)
		}
		if _, err := issued.Bound(sdjwt.Binding{}); err == nil {
			t.Error("it is bound without a key")
		}
	})
}

func FuzzMdoc(f *testing.F) {
	f.Add(testenv.Must(base64.RawURLEncoding.DecodeString(testenv.Must(showing(mock.Mdoc).Present()))))
	f.Fuzz(func(t *testing.T, data []byte) {
		documents, _ := mdoc.Split(base64.RawURLEncoding.EncodeToString(data))
		for _, presented := range documents {
			issued, err := presented.Read(issuersKey)
			if name := pid.FromMdoc(issued.Unbound().Elements[pid.DocType])[pid.GivenName]; err == nil && name != nil && string(name) != `"Alfa"` {
				t.Errorf("%s verifies", name)
			}
			if _, err := issued.Bound(mdoc.BrowserTranscript("", "other", nil)); err == nil {
				t.Error("it is bound to another session")
			}
		}
	})
}

func FuzzClaims(f *testing.F) {
	f.Add([]byte(mock.JSON(mock.Holders("XW")[0].Claims)))
	f.Add([]byte(mock.CBOR(mock.Map{"given_name": mock.CBOR("Alfa"), "sex": mock.CBOR(1)})))
	f.Fuzz(func(t *testing.T, data []byte) {
		var members map[string]json.RawMessage
		var elements map[string]cbor.RawMessage
		_, _ = json.Unmarshal(data, &members), cbor.Unmarshal(data, &elements)
		for _, claims := range []pid.Claims{pid.FromSDJWT(members), pid.FromMdoc(elements)} {
			person, _, err := claims.Person()
			name := person.GivenName.Latin + person.FamilyName.Latin
			if err == nil && (name == "" || plaintext.HasOtherScript(name) || plaintext.HasControl(name) || person.DateOfBirth.Partial()) {
				t.Errorf("%v is accepted", person)
			}
		}
	})
}

func FuzzStatusList(f *testing.F) {
	for _, mediaType := range []string{status.StatusListJWT, status.StatusListCWT, status.IdentifierListCWT} {
		request, answer := httptest.NewRequestWithContext(f.Context(), http.MethodGet, "/list", nil), httptest.NewRecorder()
		request.Header.Set("Accept", mediaType)
		issuer.ServeHTTP(answer, request)
		f.Add(answer.Body.Bytes(), uint64(6))
	}
	f.Fuzz(func(t *testing.T, data []byte, index uint64) {
		if list, err := status.Verify(data, issuersKey); err == nil && list.Check(entry(index)) == nil && (index == 6 || index > 15) {
			t.Errorf("entry %d is valid", index)
		}
		if bits, err := status.NewBits(2, data); err == nil {
			if value, _ := bits.At(index); value > 3 {
				t.Errorf("two bits hold %d", value)
			}
		}
	})
}

func FuzzListsAndRegistrations(f *testing.F) {
	f.Add(`{"LoTE":{"TrustedEntitiesList":[{"TrustedEntityInformation":{"TEInformationURI":[{"uriValue":"` + providers.CountryPrefix + `NO"}]}}]}}`)
	f.Add(`{"credentials":[{"format":"mso_mdoc","claim":[{"path":["eu.europa.ec.eudi.pid.1"]}]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		list, _ := providers.ParseList([]byte(text))
		for _, entity := range list.Entities {
			if len(entity.Country) != 0 && len(entity.Country) != 2 {
				t.Errorf("the country is %q", entity.Country)
			}
		}
		token := "e30." + base64.RawURLEncoding.EncodeToString([]byte(text)) + "."
		if registration, err := wallet.ParseRegistration(token); err == nil && registration.Token != token {
			t.Error("the token has changed")
		}
	})
}
