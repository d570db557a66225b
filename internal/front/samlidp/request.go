package samlidp

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/store"
)

// authnRequest is a request while it is being read.
type authnRequest struct {
	login.Request
	details
}

// ReadRequest checks an SP's request. With an error, the result still names the SP if that may be told.
func (idp *IdentityProvider) ReadRequest(ctx context.Context, message protocol.Inbound) (login.Request, error) {
	request := authnRequest{Request: login.Request{Front: Name, FreshFor: idp.Clock.ReplayWindow()}}
	readErr := idp.read(ctx, &request, message)
	encoded, err := login.EncodeJSON(request.details)
	request.Details = encoded
	return request.Request, cmp.Or(readErr, err)
}

// read finds out where an answer may go, and then checks the rest.
func (idp *IdentityProvider) read(ctx context.Context, request *authnRequest, message protocol.Inbound) error {
	root, err := message.Parse("AuthnRequest")
	if err != nil {
		return login.InvalidRequest.Withf("the request can't be read").Because(err)
	}
	issuer := root.Child(protocol.SAML, "Issuer").Text()
	if issuer == "" {
		return login.InvalidRequest.Withf("the request has no Issuer")
	}
	sp, err := idp.serviceProvider(issuer)
	if err != nil {
		return err
	}
	request.ConsumerURL, err = consumerFor(sp, root)
	if err != nil {
		return err
	}
	request.Service, request.RelayState = sp.ID, message.RelayState
	request.Passive, _ = strconv.ParseBool(root.Attr("IsPassive")) // even an error must then show no page
	if id := root.Attr("ID"); protocol.IsID(id) {
		request.ID = id
	}
	return idp.check(ctx, request, message, root, sp)
}

func (idp *IdentityProvider) check(
	ctx context.Context,
	request *authnRequest,
	message protocol.Inbound,
	root *xmltree.Element,
	sp *metadata.ServiceProvider,
) error {
	if err := protocol.CheckModel(root); err != nil {
		return login.InvalidRequest.Withf("the request is not valid by the SAML schema").Because(err)
	}
	root, signed, err := idp.authenticate(message, root, sp)
	if err != nil {
		return err
	}
	decoded, err := protocol.Decode[saml.AuthnRequest](root)
	if err != nil {
		return login.InvalidRequest.Withf("the request has a malformed time, number or boolean").Because(err)
	}
	if err := idp.checkEnvelope(decoded, message); err != nil {
		return err
	}
	if _, err := Recipient(&sp.Entity, sp.EncryptionKeys); err != nil {
		return err // now, not after the user has authenticated
	}
	extensions := root.Child(protocol.SAMLP, "Extensions")
	if err := idp.readWishes(request, decoded, extensions, sp); err != nil {
		return err
	}
	if signed && idp.AllowRequestedAttributes {
		request.Requested = readRequestedAttributes(extensions)
	}
	return idp.readMessages(ctx, request, extensions, sp, signed)
}

// readMessages comes last. To decrypt and render a message is the dearest thing that a request
// can ask for, so it is done only once for each signed request, even if that begins no login.
func (idp *IdentityProvider) readMessages(
	ctx context.Context,
	request *authnRequest,
	extensions *xmltree.Element,
	sp *metadata.ServiceProvider,
	signed bool,
) (err error) {
	userMessage := extensions.Child(protocol.UserMessage, "UserMessage")
	if signed && (userMessage != nil || extensions.Child(protocol.DSS, "SignMessage") != nil) {
		mark := store.Entry{
			Key:      idp.Store.Key("message", request.Service, request.ID),
			Lifetime: idp.Clock.ReplayWindow(),
		}
		if err := idp.Store.Mark(ctx, mark); errors.Is(err, store.ErrSeen) {
			return login.Replayed()
		} else if err != nil {
			return login.Unavailable.Because(err)
		}
	}
	request.UserMessages, request.Unshown = readUserMessages(userMessage, signed)
	request.Signing, err = idp.readSigning(ctx, extensions, sp)
	return err
}

// consumerFor follows the Deployment Profile, section 5.4.2. URLs compare exactly, and a URL
// outranks an index. Every consumer is for HTTP-POST, so a ProtocolBinding has nothing to choose.
func consumerFor(sp *metadata.ServiceProvider, root *xmltree.Element) (string, error) {
	location, index := root.Attr("AssertionConsumerServiceURL"), root.Attr("AssertionConsumerServiceIndex")
	if location == "" && index == "" {
		return byDefault(sp.Consumers, func(e saml.IndexedEndpoint) (*bool, int) {
			return e.IsDefault, e.Index
		}).Location, nil
	}
	number, err := strconv.ParseUint(index, 10, 16)
	for _, consumer := range sp.Consumers {
		if consumer.Location == location || location == "" && err == nil && consumer.Index == int(number) {
			return consumer.Location, nil
		}
	}
	return "", unregisteredConsumer(sp, location+index)
}

// authenticate verifies any signature, and demands one where either party's metadata does.
func (idp *IdentityProvider) authenticate(
	message protocol.Inbound,
	root *xmltree.Element,
	sp *metadata.ServiceProvider,
) (_ *xmltree.Element, signed bool, _ error) {
	verified, err := message.Verify(root, sp.SigningKeys, Policy())
	switch {
	case err == nil:
		return verified, true, nil
	case !errors.Is(err, xmlsec.ErrUnsigned):
		return nil, false, login.RequestDenied.Withf("the request's signature is refused: %s", signatureFault(err, sp)).
			Because(err)
	case idp.demandsSignature(sp):
		return nil, false, login.RequestDenied.Withf("the request must be signed")
	}
	return root, false, nil
}

// signatureFault says in our own words what the SP has to mend.
func signatureFault(err error, sp *metadata.ServiceProvider) string {
	if keyErr := sp.CheckSigningKeys(Policy()); keyErr != nil {
		return "in the service's metadata, " + keyErr.Error()
	}
	switch {
	case errors.Is(err, xmlsec.ErrAlgorithm):
		return "it uses an algorithm that is not accepted, such as SHA-1"
	case errors.Is(err, xmlsec.ErrSignature):
		return "it does not verify with any key in the service's metadata"
	}
	return "it is malformed, or the request was changed after it was signed"
}

func (idp *IdentityProvider) checkEnvelope(request *saml.AuthnRequest, message protocol.Inbound) error {
	destination := idp.PostURL
	if message.Redirected {
		destination = idp.RedirectURL
	}
	err := idp.Clock.CheckIssued("request", request.IssueInstant)
	if err == nil && request.Conditions != nil {
		err = idp.Clock.CheckWindow("request", request.Conditions.NotBefore, request.Conditions.NotOnOrAfter)
	}
	switch {
	case request.Version != protocol.Version:
		return &login.Failure{
			Cause:   login.InvalidRequest,
			Status:  saml.StatusVersionMismatch,
			Message: "only SAML 2.0 is supported",
		}
	case request.Issuer.Format != "" && request.Issuer.Format != protocol.EntityFormat:
		return login.RequestDenied.Withf("the Issuer's Format must be entity")
	case request.Destination != destination:
		return login.RequestDenied.Withf("the request's Destination must be %s", destination)
	case err != nil:
		return login.RequestDenied.Withf("%v", err)
	}
	return nil
}

func (idp *IdentityProvider) readWishes(
	request *authnRequest,
	decoded *saml.AuthnRequest,
	extensions *xmltree.Element,
	sp *metadata.ServiceProvider,
) (err error) {
	switch {
	case decoded.Subject != nil:
		// To ignore it could hand the SP another person than the one it named.
		return login.RequestUnsupported.Withf("a request with a Subject is not supported")
	case decoded.Scoping != nil && decoded.Scoping.ProxyCount != nil && *decoded.Scoping.ProxyCount < 1:
		return responderFault(
			saml.StatusProxyCountExceeded, "the connector is a proxy, and the request forbids proxying",
		)
	}
	request.Forced = metadata.IsTrue(decoded.ForceAuthn)
	if !idp.OnlySignersNamed || sp.HasCategory(signatureService) {
		request.Principal, err = readPrincipal(extensions)
		if err != nil {
			return err
		}
	}
	request.Ping = idp.isPing(decoded.RequestedAuthnContext, sp)
	if !request.Ping {
		request.Levels, err = idp.acceptedLevels(decoded.RequestedAuthnContext)
		if err != nil {
			return err
		}
	}
	request.Countries, err = requestedCountries(decoded.Scoping, extensions)
	if err != nil {
		return err
	}
	request.Transient, err = wantsTransient(decoded.NameIDPolicy, sp)
	if err != nil {
		return err
	}
	if text := decoded.AttributeConsumingServiceIndex; text != "" {
		index, err := strconv.ParseUint(text, 10, 16)
		if err != nil {
			return login.InvalidRequest.Withf("the AttributeConsumingServiceIndex is not a number")
		}
		request.AttributeService = new(int(index))
	}
	return nil
}

// wantsTransient goes by the request, then by the SP's metadata, and defaults to persistent.
func wantsTransient(policy *saml.NameIDPolicy, sp *metadata.ServiceProvider) (bool, error) {
	supported := []saml.NameIDFormat{saml.PersistentNameIDFormat, saml.TransientNameIDFormat}
	format := metadata.FirstCommon(sp.NameIDFormats, supported, saml.PersistentNameIDFormat)
	if policy == nil {
		return format == saml.TransientNameIDFormat, nil
	}
	if qualifier := policy.SPNameQualifier; qualifier != nil && *qualifier != "" && *qualifier != sp.ID {
		return false, requesterFault(saml.StatusInvalidNameIDPolicy, "a NameID is issued only for the SP that asks")
	}
	// SPs write unspecified with both 1.1 and 2.0 in its URI.
	asked := policy.Format
	if asked != nil && *asked != "" && !strings.HasSuffix(*asked, ":nameid-format:unspecified") {
		format = saml.NameIDFormat(*asked)
	}
	if !slices.Contains(supported, format) {
		return false, requesterFault(
			saml.StatusInvalidNameIDPolicy, "the NameID format must be persistent or transient",
		)
	}
	return format == saml.TransientNameIDFormat, nil
}
