package samlidp

import (
	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Succeed returns the signed response with the encrypted assertion.
func (idp *IdentityProvider) Succeed(request Request, to Requester, statement Statement) (protocol.Outbound, error) {
	format, nameID := idp.nameID(request, statement.Prid)
	assertion := Assertion{statement, idp.EntityID, format, nameID, request.Reply}.Element(idp.Clock)
	if to.WantsSignedAssertions {
		if err := idp.signerFor(request, to).Sign(assertion, protocol.XS.Prefix); err != nil {
			return protocol.Outbound{}, err
		}
	}
	return idp.Relay(request, to, xmltree.Marshal(assertion), "")
}

// Relay returns the signed response with an assertion that is ready, encrypted for the SP.
func (idp *IdentityProvider) Relay(request Request, to Requester, assertion []byte, subStatus string) (protocol.Outbound, error) {
	terms, err := idp.Terms(to.ServiceProvider)
	if err != nil {
		return protocol.Outbound{}, err
	}
	encrypted, err := terms.Recipient.Encrypt(assertion)
	if err != nil {
		return protocol.Outbound{}, err
	}
	response := idp.response(request.Reply, &protocol.Failure{Status: saml.StatusSuccess, SubStatus: subStatus})
	response.Add(protocol.SAML, "EncryptedAssertion").Append(encrypted)
	return post(request.Reply, response, idp.signerFor(request, to))
}

func (idp *IdentityProvider) signerFor(request Request, to Requester) xmlsec.Signer {
	if request.Signing != nil && request.Signing.SAD != nil {
		return idp.sadSigner(&to.Entity)
	}
	return Signer(idp.Signing, &to.Entity)
}

// Fail returns the signed error response, unless the address is no longer registered.
func (idp *IdentityProvider) Fail(reply Reply, failure *protocol.Failure) (protocol.Outbound, error) {
	sp, err := idp.registered(reply)
	if err != nil {
		return protocol.Outbound{}, err
	}
	return post(reply, idp.response(reply, failure), Signer(idp.Signing, &sp.Entity))
}

func post(reply Reply, response *xmltree.Element, signer xmlsec.Signer) (protocol.Outbound, error) {
	return protocol.Post(reply.ConsumerURL, protocol.ResponseField, response, reply.RelayState, signer)
}

func (idp *IdentityProvider) response(reply Reply, status *protocol.Failure) *xmltree.Element {
	return protocol.NewResponse(idp.EntityID, reply.RequestID, status, idp.Clock.Now()).Set("Destination", reply.ConsumerURL)
}
