package conformance

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"net/url"
	"strings"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// relayState must come back as it went, through the page's escaping.
const relayState = `/page?a=1&b="<2>"`

const doctype = `<!DOCTYPE a [<!ENTITY b "c">]>`

// buildRequest returns the SP's request, edited and not yet signed.
func (v *visit) buildRequest(destination string) (*xmltree.Element, error) {
	request := protocol.NewMessage(protocol.SAMLP, "AuthnRequest", v.variables["request_id"], v.sp.EntityID, time.Now()).
		Set("Destination", destination)
	extensions := v.Extensions
	if v.SignMessage != nil {
		message, err := v.signMessage()
		if err != nil {
			return nil, err
		}
		extensions += string(xmltree.Marshal(message))
		request.Set("ForceAuthn", "true")
	}
	context := request.Add(protocol.SAMLP, "RequestedAuthnContext")
	levels := v.Levels
	if levels == nil {
		levels = []string{"eidas-nf-sub"}
	}
	for _, level := range levels {
		if !strings.Contains(level, ":") {
			level = mock.LevelPrefix + level
		}
		context.Add(protocol.SAML, "AuthnContextClassRef").SetText(level)
	}
	var added Edits
	if extensions != "" {
		added = Edits{"/*/Issuer": {After: "<saml2p:Extensions>" + extensions + "</saml2p:Extensions>"}}
	}
	request, err := added.apply(request, v.variables)
	if err != nil {
		return nil, err
	}
	return v.Request.apply(request, v.variables)
}

func (v *visit) signMessage() (*xmltree.Element, error) {
	element := xmltree.New(protocol.DSS, "SignMessage").
		Set("MustShow", "true").
		Set("DisplayEntity", v.variables["idp"]).
		Set("MimeType", cmp.Or(v.SignMessage.MimeType, "text"))
	message := xmltree.New(protocol.DSS, "Message").SetBase64([]byte(v.SignMessage.Text))
	if v.SignMessage.Cipher == "" {
		return element.Append(message), nil
	} else if v.connector.encryption == nil {
		return nil, mistakeIn("cipher", "the scenario must need the feature encryption-key")
	}
	key := v.connector.encryption[0]
	to := xmlsec.Recipient{
		Key:         key.Key,
		Certificate: key.DER,
		Cipher:      xmlsec.Algorithm(v.SignMessage.Cipher),
		KeyMethod:   xmlsec.KeyMethod{Algorithm: xmlsec.OAEPMGF1P, Digest: xmlsec.SHA1},
	}
	if xmlsec.KeyWrap256.Fits(key.Key) {
		to.KeyMethod = xmlsec.KeyMethod{Algorithm: xmlsec.KeyWrap256}
	}
	encrypted, err := to.Encrypt(xmltree.Marshal(message))
	if err == nil {
		element.Add(protocol.DSS, "EncryptedMessage").Append(encrypted)
	}
	return element, err
}

func (v *visit) signer() (_ xmlsec.Signer, err error) {
	pair, method := v.sp.Pair, xmlsec.RSASHA256
	switch v.Sign {
	case "second-key":
		pair = v.sp.second
		if pair.Key == nil {
			return xmlsec.Signer{}, mistakeIn("second-key", "the SP has no second_key")
		}
	case "stranger":
		pair, err = keys.Generate(keys.P256, "stranger")
	case "sha512":
		method = xmlsec.RSASHA512
	}
	if err == nil && !method.Fits(pair.Key.Public()) {
		method = xmlsec.ECDSASHA256
	}
	return xmlsec.Signer{Key: pair.Key, Certificates: pair.Chain, Method: method, Digest: xmlsec.SHA256}, err
}

// step is a request that the browser can make, and make again.
type step func(context.Context) (*mock.Page, error)

// firstStep returns the way to deliver the SP's request.
func (v *visit) firstStep(ctx context.Context) (step, error) {
	if v.OpenID != nil {
		return v.firstOpenIDStep(ctx)
	}
	destination := v.connector.postURL
	if v.Redirect {
		destination = v.connector.redirectURL
	}
	request, err := v.buildRequest(destination)
	signer, signerErr := v.signer()
	err = errors.Join(err, signerErr)
	if err != nil {
		return nil, err
	}
	if v.Redirect {
		return v.byRedirect(destination, request, signer)
	}
	switch v.Sign {
	case "none":
	case "sha1":
		request, err = mock.SignWithSHA1(request, signer)
	default:
		err = signer.Sign(request)
	}
	if err != nil {
		return nil, err
	} else if v.Sign == "tampered" {
		request.Set("ProviderName", "changed")
	}
	text := xmltree.Marshal(request)
	if v.Twist == "request-doctype" {
		text = append([]byte(doctype), text...)
	}
	v.note("The SP's request", text)
	form := url.Values{"SAMLRequest": {base64.StdEncoding.EncodeToString(text)}, "RelayState": {relayState}}
	return func(ctx context.Context) (*mock.Page, error) { return v.browser.Post(ctx, destination, form) }, nil
}

func (v *visit) byRedirect(destination string, request *xmltree.Element, signer xmlsec.Signer) (step, error) {
	if v.Sign == "sha1" || v.Twist == "request-doctype" {
		return nil, mistakeIn("redirect", "sha1 and request-doctype are for the POST binding")
	}
	message, err := protocol.Redirect(destination, request, relayState, signer)
	v.note("The SP's request", xmltree.Marshal(request))
	switch v.Sign {
	case "none":
		message.URL, _, _ = strings.Cut(message.URL, "&SigAlg=")
	case "tampered":
		message.URL = strings.Replace(message.URL, "&RelayState=", "&RelayState=changed", 1)
	}
	return func(ctx context.Context) (*mock.Page, error) { return v.browser.Get(ctx, message.URL) }, err
}
