package samlidp

import (
	"crypto/ecdsa"
	"strconv"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

const (
	sadVersion = "1.0"
	maxSADID   = 256
)

// readSADRequest reads a request for signature activation data (SAD): a token by which the SP can
// prove that the user agreed to sign. See the Signature Activation Protocol, section 3.1.
func readSADRequest(element *xmltree.Element, sp *metadata.ServiceProvider) (*login.Activation, error) {
	single := func(local string) string {
		if children := element.Children(protocol.SAP, local); len(children) == 1 {
			return children[0].Text()
		}
		return ""
	}
	documents, err := strconv.ParseInt(single("DocCount"), 10, 32)
	request := &login.Activation{
		ID:            element.Attr("ID"),
		SignRequestID: single("SignRequestID"),
		Documents:     int(documents),
	}
	version := element.Child(protocol.SAP, "RequestedVersion").Text()
	switch {
	case request.ID == "" || request.SignRequestID == "" || max(len(request.ID), len(request.SignRequestID)) > maxSADID:
		return nil, login.InvalidRequest.Withf(
			"the SADRequest needs an ID and one SignRequestID, of at most %d bytes", maxSADID,
		)
	case err != nil || documents < 1:
		return nil, login.InvalidRequest.Withf("the SADRequest needs one DocCount of 1 or more")
	case single("RequesterID") != sp.ID:
		// It becomes the audience, and the data would activate another service's key.
		return nil, login.RequestDenied.Withf("the SADRequest's RequesterID must be the request's Issuer")
	case version != "" && version != sadVersion:
		return nil, login.RequestUnsupported.Withf("only version %s of the SAD is supported", sadVersion)
	}
	return request, nil
}

type sadClaims struct {
	Subject   string `json:"sub"`
	Audience  string `json:"aud"`
	Issuer    string `json:"iss"`
	Expiry    int64  `json:"exp"`
	IssuedAt  int64  `json:"iat"`
	ID        string `json:"jti"`
	Extension struct {
		Version       string        `json:"ver"`
		InResponseTo  string        `json:"irt"`
		Attribute     attrsets.Name `json:"attr"`
		Level         string        `json:"loa"`
		SignRequestID string        `json:"reqid"`
		Documents     int           `json:"docs"`
	} `json:"seElnSadext"`
}

var jwsAlgorithms = map[xmlsec.Algorithm]jose.SignatureAlgorithm{
	xmlsec.RSASHA256: jose.RS256, xmlsec.RSASHA384: jose.RS384, xmlsec.RSASHA512: jose.RS512,
	xmlsec.PSSSHA256: jose.PS256, xmlsec.PSSSHA384: jose.PS384, xmlsec.PSSSHA512: jose.PS512,
	xmlsec.ECDSASHA256: jose.ES256, xmlsec.ECDSASHA384: jose.ES384, xmlsec.ECDSASHA512: jose.ES512,
}

// sadSigner signs both the SAD and its response, whose algorithms must be the
// same (Deployment Profile, section 7.1.2). JWS ties the hash to the curve.
func (idp *IdentityProvider) sadSigner(sp *metadata.Entity) xmlsec.Signer {
	signer := Signer(idp.Signing, sp)
	if key, isEC := idp.Signing.Key.Public().(*ecdsa.PublicKey); isEC {
		byCurve := map[int]xmlsec.Algorithm{256: xmlsec.ECDSASHA256, 384: xmlsec.ECDSASHA384, 521: xmlsec.ECDSASHA512}
		signer.Method = byCurve[xmlsec.KeyBits(key)]
	}
	return signer
}

// withProofs adds what shows that the user agreed to sign. A SAD's subject must
// be an attribute of the assertion, so the prid comes with it.
func (idp *IdentityProvider) withProofs(request login.Request, statement Statement) (attrsets.Attributes, error) {
	attributes, signing := statement.Attributes, request.Signing
	if signing.Message != nil {
		attributes = attributes.With(attrsets.SignMessageDigest, signMessageDigest(signing.Message))
	}
	if signing.Activation == nil {
		return attributes, nil
	}
	sp, err := idp.serviceProvider(request.Service)
	if err != nil {
		return nil, err
	}
	now := idp.Clock.Now()
	claims := sadClaims{
		Subject: statement.Prid, Audience: sp.ID, Issuer: idp.EntityID,
		Expiry: now.Add(assertionLifetime).Unix(), IssuedAt: now.Unix(), ID: protocol.NewID(),
	}
	extension := &claims.Extension
	extension.Version, extension.Attribute, extension.Level = sadVersion, attrsets.Prid, statement.Level
	extension.InResponseTo = signing.Activation.ID
	extension.SignRequestID = signing.Activation.SignRequestID
	extension.Documents = signing.Activation.Documents
	token, err := jws.Write(
		jws.Header{Algorithm: jwsAlgorithms[idp.sadSigner(&sp.Entity).Method], Type: "JWT"}, idp.Signing.Key, claims,
	)
	return attributes.With(attrsets.Prid, statement.Prid).With(attrsets.SAD, token), err
}
