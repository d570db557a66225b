package samlidp

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/web/richtext"
)

var signMessageFormats = map[string]richtext.Format{
	"":              richtext.Plain,
	"text":          richtext.Plain,
	"text/markdown": richtext.Markdown,
	"text/html":     richtext.HTML,
}

// readSigning returns nil for an SP that is no signature service. The request of
// one that is has been verified, so only such an SP can make us decrypt.
func (idp *IdentityProvider) readSigning(
	ctx context.Context,
	extensions *xmltree.Element,
	sp *metadata.ServiceProvider,
) (*login.Signature, error) {
	messages := extensions.Children(protocol.DSS, "SignMessage")
	sadRequests := extensions.Children(protocol.SAP, "SADRequest")
	if len(messages) > 1 || len(sadRequests) > 1 {
		return nil, login.InvalidRequest.Withf("the request has more than one SignMessage or SADRequest")
	}
	var signing login.Signature
	var err error
	if messages != nil {
		signing.Message, err = idp.readSignMessage(ctx, messages[0], sp)
	}
	if err != nil || !sp.HasCategory(signatureService) {
		return nil, err
	}
	if sadRequests != nil {
		signing.Activation, err = readSADRequest(sadRequests[0], sp)
	}
	return &signing, err
}

func (idp *IdentityProvider) readSignMessage(
	ctx context.Context,
	element *xmltree.Element,
	sp *metadata.ServiceProvider,
) (*login.Text, error) {
	if err := checkKeyMethods(element); err != nil {
		return nil, login.RequestDenied.Withf("the SignMessage is encrypted with an algorithm that is not accepted").
			Because(err)
	}
	mustShow := element.Attr("MustShow") != "" && element.Attr("MustShow") != "false" && element.Attr("MustShow") != "0"
	displayer := element.Attr("DisplayEntity")
	ordinary := !sp.HasCategory(signatureService)
	another := displayer != "" && displayer != idp.EntityID
	switch {
	case ordinary && mustShow:
		return nil, responderFault(
			saml.StatusRequestUnsupported,
			"the connector shows a SignMessage only for a service with the category %s",
			signatureService,
		)
	case another && mustShow:
		return nil, login.RequestUnsupported.Withf(
			"the SignMessage must be shown, but its DisplayEntity is not %s", idp.EntityID,
		)
	case ordinary || another:
		return nil, nil
	}
	format, known := signMessageFormats[element.Attr("MimeType")]
	if !known {
		return nil, login.RequestUnsupported.Withf(
			"the SignMessage's MimeType must be text, text/markdown or text/html",
		)
	}
	source, err := idp.signMessageSource(ctx, element, sp)
	if err != nil && login.CauseOf(err) == login.Unavailable {
		return nil, err
	}
	message := richtext.Text{Format: format, Source: string(source)}
	if err == nil {
		_, err = message.Render() // now, not after the user has authenticated
	}
	if err != nil {
		return nil, login.RequestUnsupported.Withf("the SignMessage can't be shown: %v", err)
	}
	return &login.Text{Format: string(format), Source: message.Source}, nil
}

// checkKeyMethods refuses an algorithm that the Deployment Profile forbids us to accept.
func checkKeyMethods(element *xmltree.Element) (err error) {
	element.Walk(func(e *xmltree.Element) bool {
		if e.Is(xmlsec.XEnc, "EncryptedKey") {
			err = xmlsec.ReadKeyMethod(e.Child(xmlsec.XEnc, "EncryptionMethod")).Check(Policy())
		}
		return err == nil
	})
	return err
}

// messageOwnership is how long an EncryptedMessage belongs to the service that first sent it. Nothing
// in it names its sender, so another service could copy it and read it on its own sign page.
const messageOwnership = 30 * 24 * time.Hour

func (idp *IdentityProvider) signMessageSource(
	ctx context.Context,
	element *xmltree.Element,
	sp *metadata.ServiceProvider,
) ([]byte, error) {
	plain, encrypted := element.Children(protocol.DSS, "Message"), element.Children(protocol.DSS, "EncryptedMessage")
	switch {
	case len(plain)+len(encrypted) != 1:
		return nil, errors.New("it must have one Message or one EncryptedMessage")
	case plain != nil:
		return messageBytes(plain[0])
	case len(idp.Encryption) == 0:
		return nil, errors.New("it is encrypted, and the connector has no key in national.encryption")
	}
	// One answer for all: whether a plaintext parses is as telling as its padding.
	unreadable := errors.New("it can't be decrypted and read")
	plaintext, keyHash, err := xmlsec.DecryptIdentified(
		encrypted[0].Child(xmlsec.XEnc, "EncryptedData"), protocol.DecryptionKeys(idp.Encryption), Policy(),
	)
	if errors.Is(err, keys.ErrOutOfOrder) {
		return nil, err
	} else if err != nil {
		return nil, unreadable
	}
	claim := store.Entry{Key: idp.Store.Key("sign message", string(keyHash[:])), Lifetime: messageOwnership}
	if err := idp.Store.Claim(ctx, claim, sp.ID); errors.Is(err, store.ErrSeen) {
		return nil, unreadable
	} else if err != nil {
		return nil, login.Unavailable.Because(err)
	}
	message, err := xmltree.ParseInside(encrypted[0], string(plaintext), protocol.MessageLimits)
	if err != nil || !message.Is(protocol.DSS, "Message") {
		return nil, unreadable
	}
	source, err := messageBytes(message)
	if err != nil {
		return nil, unreadable
	}
	return source, nil
}

func messageBytes(message *xmltree.Element) ([]byte, error) {
	source, err := message.Base64()
	if err != nil || message.HasElements() {
		return nil, errors.New("its Message is not base64")
	}
	return source, nil
}

// signMessageDigest follows the Attribute Specification, section 3.2.4.
func signMessageDigest(message *login.Text) string {
	sum := sha256.Sum256([]byte(message.Source))
	return fmt.Sprintf("%s;%s", xmlsec.SHA256, base64.StdEncoding.EncodeToString(sum[:]))
}
