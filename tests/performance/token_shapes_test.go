package performance

import (
	"bytes"
	"crypto"
	"encoding/base64"
	"encoding/json"
	"slices"
	"strings"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/cose"
	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/source/wallet/mdoc"
	"example.org/eidas-connector/internal/source/wallet/sdjwt"
)

// What fits in a client's JWT and in a wallet's response, once the layers of base64 around it are off.
const (
	inJWT          = 96 << 10
	inResponse     = 192 << 10
	inPresentation = 144 << 10
)

var (
	encode = base64.RawURLEncoding.EncodeToString

	tokenKey = testenv.Must(keys.Generate(keys.P256, "benchmark")).Key
	// aSignature has the right form, so that it costs a whole verification.
	aSignature = encode(bytes.Repeat([]byte{1}, 64))
)

// filled puts as many pieces as fit in the place of the frame's *. The work gets the text.
func filled(name, frame, piece string, most int, prepare func(text string) (work func())) shape {
	return shape{name, func(tenths int) (int, func()) {
		count := most * tenths / 10 / len(strings.ReplaceAll(piece, "#", "1234"))
		text := strings.Replace(frame, "*", numbered(piece, count), 1)
		return len(text), prepare(text)
	}}
}

// verifyHeader is for a client with as many keys as it may have, and a token that names none of them.
func verifyHeader(header string) func() {
	compact := encode([]byte(header)) + ".e30." + aSignature
	set := slices.Repeat(jws.Publish("sig", tokenKey.Public()), 20)
	return func() {
		if token, err := jws.Parse(compact); err == nil {
			_, _ = token.Verify(set)
		}
	}
}

func decryptHeader(header string) func() {
	compact := encode([]byte(header)) + "..AAAAAAAAAAAAAAAA.AAAA.AAAAAAAAAAAAAAAAAAAAAA"
	return func() {
		if message, err := jwe.Parse(compact); err == nil {
			_, _ = message.Decrypt(tokenKey)
		}
	}
}

func readJSON(text string) func() {
	return func() {
		var response struct {
			Presentations map[string][]string `json:"vp_token"`
		}
		_ = jws.Unmarshal([]byte(text), &response)
	}
}

// readIssued has a signature that verifies, since nothing else gets as far as the claims.
func readIssued(claims string) func() {
	presentation := testenv.Must(jws.Sign(tokenKey, "", json.RawMessage(claims))) + "~"
	vouch := func(jws.Header) (crypto.PublicKey, error) { return tokenKey.Public(), nil }
	return func() { testenv.Must(sdjwt.Read(presentation, vouch)) }
}

// readDisclosure is for a holder of a real PID, who can add a disclosure of any shape.
func readDisclosure(disclosure string) func() {
	presentation := testenv.Must(jws.Sign(tokenKey, "", struct{}{})) + "~" + encode([]byte(disclosure)) + "~"
	vouch := func(jws.Header) (crypto.PublicKey, error) { return tokenKey.Public(), nil }
	return func() { _, _ = sdjwt.Read(presentation, vouch) }
}

// repeatedCBOR hands over an array of copies of one item.
func repeatedCBOR(name string, item cbor.RawMessage, most int, prepare func(cbor.RawMessage) (work func())) shape {
	return shape{name, func(tenths int) (int, func()) {
		array := cose.Marshal(slices.Repeat([]cbor.RawMessage{item}, most*tenths/10))
		return len(array), prepare(array)
	}}
}

var (
	emptyMap = cose.Marshal(struct{}{})
	// crowdedDocument has as many elements as one namespace may have.
	crowdedDocument = cose.Marshal(map[string]map[string]map[string][]int{
		"issuerSigned": {"nameSpaces": {"a": make([]int, 1024)}},
	})
)

func splitDocuments(documents cbor.RawMessage) func() {
	presentation := encode(cose.Marshal(map[string]cbor.RawMessage{
		"version": cose.Marshal("1.0"), "status": cose.Marshal(0), "documents": documents,
	}))
	return func() { _, _ = mdoc.Split(presentation) }
}

func parseSign1(inHeader cbor.RawMessage) func() {
	const algorithm, es256, private = 1, -7, -70_000
	protected := cose.Marshal(map[int]cbor.RawMessage{algorithm: cose.Marshal(es256), private: inHeader})
	filler := cose.Marshal([]byte{1})
	message := cose.Array(cose.Marshal([]byte(protected)), emptyMap, filler, filler)
	return func() { testenv.Must(cose.Parse(message)) }
}

var tokenShapes = []shape{
	filled("JWT/header members", `{"alg":"ES256",*"end":0}`, `"#":0,`, inJWT, verifyHeader),
	filled("JWT/header escapes", `{"alg":"ES256","x":"*"}`, `\n`, inJWT, verifyHeader),
	filled("JWE/header members", `{"alg":"ECDH-ES","enc":"A128GCM",*"end":0}`, `"#":0,`, inResponse, decryptHeader),
	filled("JWE/header escapes", `{"alg":"ECDH-ES","enc":"A128GCM","x":"*"}`, `\n`, inResponse, decryptHeader),
	filled("JSON/members", `{"vp_token":{*"end":[]}}`, `"#":[],`, inResponse, readJSON),
	filled("JSON/strings", `{"vp_token":{"pid":[*""]}}`, `"",`, inResponse, readJSON),
	filled("SD-JWT/disclosure", `[*0]`, `0,`, inPresentation, readDisclosure),
	filled(
		"SD-JWT/nested claims", `{"a":`+strings.Repeat("[", 14)+`*0`+strings.Repeat("]", 14)+`}`, `{},`,
		inPresentation, readIssued,
	),
	repeatedCBOR("mdoc/documents", emptyMap, 131_000, splitDocuments),
	repeatedCBOR("mdoc/elements", crowdedDocument, inPresentation/len(crowdedDocument), splitDocuments),
	repeatedCBOR("mdoc/header objects", emptyMap, 131_000, parseSign1),
}
