package samlidp

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/store"
)

// Reply is a registered address that an answer may go to.
type Reply struct {
	SP          string `json:"sp"`
	ConsumerURL string `json:"acs"`
	RequestID   string `json:"request_id"`
	RelayState  string `json:"relay_state,omitempty"`
}

// Request is an AuthnRequest that has passed every check but that for replay.
// It is stored with the login, so its JSON names are a stored format.
type Request struct {
	Reply
	// Levels are those that the SP accepts in its assertion.
	Levels Levels `json:"levels"`
	// Countries, unless empty, are the only ones to offer.
	Countries        []eidas.Country `json:"countries,omitempty"`
	Transient        bool            `json:"transient,omitempty"`
	AttributeService *int            `json:"attribute_service,omitempty"`
	// Requested are the attributes that it asks for beyond its metadata.
	Requested []attrsets.Requested `json:"requested,omitempty"`
	// Ping asks for the test level, and then Levels is empty.
	Ping      bool      `json:"ping,omitempty"`
	Principal Principal `json:"principal,omitempty"`
	// Signing is nil unless the SP is a signature service.
	Signing      *Signing      `json:"signing,omitempty"`
	UserMessages []UserMessage `json:"user_messages,omitempty"`

	// These matter only as the login begins.
	Passive, Forced bool `json:"-"`
	// Unshown says why the SP's UserMessage is left out.
	Unshown error `json:"-"`
}

// MessageSize returns the bytes of its sign message and user messages.
func (r Request) MessageSize() (size int) {
	if r.Signing != nil && r.Signing.Message != nil {
		size = len(r.Signing.Message.Source)
	}
	for _, message := range r.UserMessages {
		size += len(message.Text.Source)
	}
	return size
}

// ReadRequest checks an SP's request. With an error, the Reply is still set if
// the SP may be told; otherwise nothing may be sent anywhere.
func (idp *IdentityProvider) ReadRequest(ctx context.Context, message protocol.Inbound) (Request, error) {
	root, err := message.Parse("AuthnRequest")
	if err != nil {
		return Request{}, protocol.RequesterFault("", "the request can't be read").Because(err)
	}
	issuer := root.Child(protocol.SAML, "Issuer").Text()
	if issuer == "" {
		return Request{}, protocol.RequesterFault("", "the request has no Issuer")
	}
	sp, err := idp.serviceProvider(issuer)
	if err != nil {
		return Request{}, err
	}
	consumerURL, err := consumerFor(sp, root)
	if err != nil {
		return Request{}, err
	}
	request := Request{Reply: Reply{SP: sp.ID, ConsumerURL: consumerURL, RelayState: message.RelayState}}
	request.Passive, _ = strconv.ParseBool(root.Attr("IsPassive")) // even an error must then show no page
	if id := root.Attr("ID"); protocol.IsID(id) {
		request.RequestID = id
	}

	if err := protocol.CheckModel(root); err != nil {
		return request, protocol.RequesterFault("", "the request is not valid by the SAML schema").Because(err)
	}
	root, signed, err := idp.authenticate(message, root, sp)
	if err != nil {
		return request, err
	}
	decoded, err := protocol.Decode[saml.AuthnRequest](root)
	if err != nil {
		return request, protocol.RequesterFault("", "the request has a malformed time, number or boolean").Because(err)
	}
	if err := idp.checkEnvelope(decoded, message); err != nil {
		return request, err
	}
	if _, err := Recipient(&sp.Entity, sp.EncryptionKeys); err != nil {
		return request, err // now, not after the user has authenticated
	}
	extensions := root.Child(protocol.SAMLP, "Extensions")
	if err := idp.readWishes(&request, decoded, extensions, sp); err != nil {
		return request, err
	}
	if signed && idp.AllowRequestedAttributes {
		request.Requested = readRequestedAttributes(extensions)
	}
	err = idp.readMessages(ctx, &request, extensions, sp, signed)
	return request, err
}

// Replayed returns the failure for a request that has been seen.
func Replayed() error {
	return protocol.RequesterFault(saml.StatusRequestDenied, "the request has been used before")
}

// readMessages comes last. To decrypt and render a message is the dearest thing that a request
// can ask for, so it is done only once for each signed request, even if that begins no login.
func (idp *IdentityProvider) readMessages(ctx context.Context, request *Request, extensions *xmltree.Element, sp *metadata.ServiceProvider, signed bool) (err error) {
	userMessage := extensions.Child(protocol.UserMessage, "UserMessage")
	if signed && (userMessage != nil || extensions.Child(protocol.DSS, "SignMessage") != nil) {
		mark := store.Entry{Key: idp.Store.Key("message", request.SP, request.RequestID), Lifetime: idp.Clock.ReplayWindow()}
		if err := idp.Store.Mark(ctx, mark); errors.Is(err, store.ErrSeen) {
			return Replayed()
		} else if err != nil {
			return protocol.Unavailable(err)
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
		return byDefault(sp.Consumers, func(e saml.IndexedEndpoint) (*bool, int) { return e.IsDefault, e.Index }).Location, nil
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
func (idp *IdentityProvider) authenticate(message protocol.Inbound, root *xmltree.Element, sp *metadata.ServiceProvider) (_ *xmltree.Element, signed bool, _ error) {
	verified, err := message.Verify(root, sp.SigningKeys, Policy())
	switch {
	case err == nil:
		return verified, true, nil
	case !errors.Is(err, xmlsec.ErrUnsigned):
		return nil, false, protocol.RequesterFault(saml.StatusRequestDenied, "the request's signature is refused: %s", signatureFault(err, sp)).Because(err)
	case idp.demandsSignature(sp):
		return nil, false, protocol.RequesterFault(saml.StatusRequestDenied, "the request must be signed")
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
		return &protocol.Failure{Status: saml.StatusVersionMismatch, Message: "only SAML 2.0 is supported"}
	case request.Issuer.Format != "" && request.Issuer.Format != protocol.EntityFormat:
		return protocol.RequesterFault(saml.StatusRequestDenied, "the Issuer's Format must be entity")
	case request.Destination != destination:
		return protocol.RequesterFault(saml.StatusRequestDenied, "the request's Destination must be %s", destination)
	case err != nil:
		return protocol.RequesterFault(saml.StatusRequestDenied, "%v", err)
	}
	return nil
}

func (idp *IdentityProvider) readWishes(request *Request, decoded *saml.AuthnRequest, extensions *xmltree.Element, sp *metadata.ServiceProvider) (err error) {
	switch {
	case decoded.Subject != nil:
		// To ignore it could hand the SP another person than the one it named.
		return protocol.RequesterFault(saml.StatusRequestUnsupported, "a request with a Subject is not supported")
	case decoded.Scoping != nil && decoded.Scoping.ProxyCount != nil && *decoded.Scoping.ProxyCount < 1:
		return protocol.ResponderFault(saml.StatusProxyCountExceeded, "the connector is a proxy, and the request forbids proxying")
	}
	request.Forced = isTrue(decoded.ForceAuthn)
	if !idp.OnlySignersNamed || sp.HasCategory(signatureService) {
		if request.Principal, err = readPrincipal(extensions); err != nil {
			return err
		}
	}
	if request.Ping = idp.isPing(decoded.RequestedAuthnContext, sp); !request.Ping {
		if request.Levels, err = idp.acceptedLevels(decoded.RequestedAuthnContext); err != nil {
			return err
		}
	}
	if request.Countries, err = requestedCountries(decoded.Scoping, extensions); err != nil {
		return err
	}
	if request.Transient, err = wantsTransient(decoded.NameIDPolicy, sp); err != nil {
		return err
	}
	if text := decoded.AttributeConsumingServiceIndex; text != "" {
		index, err := strconv.ParseUint(text, 10, 16)
		if err != nil {
			return protocol.RequesterFault("", "the AttributeConsumingServiceIndex is not a number")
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
		return false, protocol.RequesterFault(saml.StatusInvalidNameIDPolicy, "a NameID is issued only for the SP that asks")
	}
	// SPs write unspecified with both 1.1 and 2.0 in its URI.
	if asked := policy.Format; asked != nil && *asked != "" && !strings.HasSuffix(*asked, ":nameid-format:unspecified") {
		format = saml.NameIDFormat(*asked)
	}
	if !slices.Contains(supported, format) {
		return false, protocol.RequesterFault(saml.StatusInvalidNameIDPolicy, "the NameID format must be persistent or transient")
	}
	return format == saml.TransientNameIDFormat, nil
}
