package mdoc

import (
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/internal/keys/cose"
)

// deviceSigned is the holder's part. Its elements are the holder's own word, and are never read.
type deviceSigned struct {
	Elements cbor.RawMessage `cbor:"nameSpaces"`
	Proof    struct {
		Signature cbor.RawMessage `cbor:"deviceSignature"`
		MAC       cbor.RawMessage `cbor:"deviceMac"`
	} `cbor:"deviceAuth"`
}

// Transcript is a SessionTranscript, which ties a holder's signature to one request of one verifier.
type Transcript cbor.RawMessage

// LinkTranscript is for a wallet that a link has opened (OpenID4VP, appendix B.2.6.1).
// The thumbprint is that of the key that the response is encrypted to.
func LinkTranscript(clientID, nonce string, thumbprint []byte, responseURI string) Transcript {
	return transcript("OpenID4VPHandover",
		cose.Marshal(clientID), cose.Marshal(nonce), cose.Marshal(thumbprint), cose.Marshal(responseURI))
}

// BrowserTranscript is for the Digital Credentials API (appendix B.2.6.2).
func BrowserTranscript(origin, nonce string, thumbprint []byte) Transcript {
	return transcript("OpenID4VPDCAPIHandover", cose.Marshal(origin), cose.Marshal(nonce), cose.Marshal(thumbprint))
}

func transcript(kind string, details ...cbor.RawMessage) Transcript {
	null := cbor.RawMessage{0xf6}
	sum := sha256.Sum256(cose.Array(details...))
	return Transcript(cose.Array(null, null, cose.Array(cose.Marshal(kind), cose.Marshal(sum[:]))))
}

// DeviceAuthentication returns what a holder signs. The elements are its own, in a byte string with tag 24.
func (t Transcript) DeviceAuthentication(docType string, elements cbor.RawMessage) []byte {
	return cose.Embed(
		cose.Array(cose.Marshal("DeviceAuthentication"), cbor.RawMessage(t), cose.Marshal(docType), elements),
	)
}

// Bound returns the document, if its holder has presented it in the session of this transcript.
func (i Issued) Bound(transcript Transcript) (Document, error) {
	if i.device.Proof.MAC != nil {
		return Document{}, errors.New("it has a deviceMac, and only a deviceSignature is accepted")
	}
	holder, err := cose.ParseKey(i.holderKey)
	if err != nil {
		return Document{}, fmt.Errorf("its deviceKey: %w", err)
	}
	signature, err := cose.Parse(i.device.Proof.Signature)
	if err == nil {
		err = signature.VerifyDetached(holder, transcript.DeviceAuthentication(i.document.Type, i.device.Elements))
	}
	if err != nil {
		return Document{}, fmt.Errorf("its deviceSignature is not the holder's for this request: %w", err)
	}
	return i.document, nil
}
