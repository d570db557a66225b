package samlidp

import (
	"context"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Release returns the signed response with the encrypted assertion: ours, or that of the SP's matching service.
func (idp *IdentityProvider) Release(
	_ context.Context,
	request login.Request,
	release login.Release,
) (login.Answer, error) {
	details := detailsOf(request)
	reply := replyTo(request, details)
	sp, err := idp.registered(reply)
	if err != nil {
		return login.Answer{}, err
	}
	signer := Signer(idp.Signing, &sp.Entity)
	if request.Signing != nil && request.Signing.Activation != nil {
		signer = idp.sadSigner(&sp.Entity)
	}

	if match := release.Match; match != nil {
		subStatus := protocol.StatusNoMatch
		if match.Outcome == login.Matched {
			subStatus = protocol.StatusMatch
		}
		message, err := idp.succeed(reply, sp, signer, match.Assertion, subStatus)
		return login.Answer{Message: message, AssertionID: match.AssertionID, Attributes: match.Attributes}, err
	}

	statement, err := idp.FullStatement(request, release)
	if err != nil {
		return login.Answer{}, err
	}
	format, nameID := idp.nameID(sp.ID, release.Prid, details.Transient)
	assertion := Assertion{statement, idp.EntityID, format, nameID, reply}.Element(idp.Clock)
	if sp.WantsSignedAssertions {
		if err := signer.Sign(assertion, protocol.XS.Prefix); err != nil {
			return login.Answer{}, err
		}
	}
	message, err := idp.succeed(reply, sp, signer, xmltree.Marshal(assertion), "")
	return login.Answer{Message: message, AssertionID: statement.ID, Attributes: statement.Attributes}, err
}

// Statement returns what an assertion says of a release.
func (idp *IdentityProvider) Statement(release login.Release) Statement {
	return Statement{
		ID:            protocol.NewID(),
		Prid:          release.Prid,
		Attributes:    release.Attributes,
		Level:         release.Level,
		Instant:       release.Instant,
		Authority:     release.Authority,
		CountryAlias:  idp.countryAlias(release.Country),
		ClientAddress: release.ClientAddress,
		ProxyCount:    release.ProxyCount,
	}
}

// FullStatement adds to the [IdentityProvider.Statement] what only the SP
// gets: the proofs of a signature, and the bundle of structured attributes.
func (idp *IdentityProvider) FullStatement(request login.Request, release login.Release) (Statement, error) {
	statement := idp.Statement(release)
	if request.Signing != nil {
		attributes, err := idp.withProofs(request, statement)
		if err != nil {
			return Statement{}, err
		}
		statement.Attributes = attributes
	}
	if name := idp.Exceptions[request.Service].Bundle; name != "" {
		bundle := convert.NewBundle(statement.Attributes, release.OriginalNames).WithAddressParts(release.AddressParts)
		statement.Attributes = statement.Attributes.With(name, bundle.Encode())
	}
	return statement, nil
}

func (idp *IdentityProvider) succeed(
	reply Reply,
	sp *metadata.ServiceProvider,
	signer xmlsec.Signer,
	assertion []byte,
	subStatus string,
) (*login.Message, error) {
	terms, err := idp.Terms(sp)
	if err != nil {
		return nil, err
	}
	encrypted, err := terms.Recipient.Encrypt(assertion)
	if err != nil {
		return nil, err
	}
	response := idp.response(reply, protocol.Status{Code: saml.StatusSuccess, SubCode: subStatus})
	response.Add(protocol.SAML, "EncryptedAssertion").Append(encrypted)
	return post(reply, response, signer)
}

// Refuse returns the signed error response, unless the address is not, or no longer, registered.
func (idp *IdentityProvider) Refuse(request login.Request, failure *login.Failure) (login.Answer, error) {
	status := statusOf(failure)
	answer := login.Answer{Status: status.Code, SubStatus: status.SubCode}
	if request.Service == "" {
		return answer, nil
	}
	reply := ReplyTo(request)
	sp, err := idp.registered(reply)
	if err != nil {
		return answer, err
	}
	answer.Message, err = post(reply, idp.response(reply, status), Signer(idp.Signing, &sp.Entity))
	return answer, err
}

func post(reply Reply, response *xmltree.Element, signer xmlsec.Signer) (*login.Message, error) {
	message, err := protocol.Post(reply.ConsumerURL, protocol.ResponseField, response, reply.RelayState, signer)
	if err != nil {
		return nil, err
	}
	return new(login.Message(message)), nil
}

func (idp *IdentityProvider) response(reply Reply, status protocol.Status) *xmltree.Element {
	return protocol.NewResponse(idp.EntityID, reply.RequestID, status, idp.Clock.Now()).
		Set("Destination", reply.ConsumerURL)
}
