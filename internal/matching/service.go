package matching

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/matching/register"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Service is a matching service. It serves the SOAP binding.
type Service struct {
	EntityID, QueryURL string
	Signing            keys.Pair
	Encryption         []keys.Pair
	Operator           metadata.Operator

	// Hubs may ask, and Providers may vouch for people.
	Hubs, Providers func() *metadata.Snapshot
	// AcceptUnsigned takes an unsigned eIDAS assertion on the hub's word.
	AcceptUnsigned bool

	Register func() *register.Register
	Links    *register.Links
	// EnteredAttribute, unless empty, is what a user can type to be told from a namesake.
	EnteredAttribute string
	// AdmitUnknown gives an assertion for a person who is not in the register.
	AdmitUnknown bool

	Clock protocol.Clock
	Log   *slog.Logger
}

// Publisher returns the source of the service's metadata.
func (s *Service) Publisher() *metadata.Publisher {
	describe := func() metadata.Own {
		role := xmltree.New(protocol.MD, "AttributeAuthorityDescriptor").
			Set("protocolSupportEnumeration", protocol.SAMLP.URI)
		metadata.AddKey(role, "signing", s.Signing)
		metadata.AddEncryptionKey(role, s.Encryption[0], samlidp.Policy())
		role.Add(protocol.MD, "AttributeService").Set("Binding", saml.SOAPBinding).Set("Location", s.QueryURL)
		metadata.AddNameIDFormats(role, saml.PersistentNameIDFormat)
		return metadata.Own{EntityID: s.EntityID, Operator: s.Operator, Policy: samlidp.Policy(), Role: role}
	}
	return &metadata.Publisher{
		Describe: describe,
		Signer:   samlidp.Signer(s.Signing, &metadata.Entity{}),
		Now:      s.Clock.Now,
	}
}

// ServeHTTP gives a stranger a SOAP fault, and spends no signature on one.
func (s *Service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", soapType)
	w.Header().Set("Cache-Control", "no-store")
	root, err := readEnvelope(r.Body, "AttributeQuery")
	var response *xmltree.Element
	if err == nil {
		response, err = s.respond(r.Context(), root)
	}
	if err != nil {
		s.Log.Warn("query refused", "error", err.Error())
		w.WriteHeader(http.StatusInternalServerError) // as SOAP 1.1 has it
		_, _ = w.Write(soapFault("the query is refused; the service's log says why"))
		return
	}
	_, _ = w.Write(envelop(response))
}

var errQueryRefused = errors.New("the query is refused")

func (s *Service) respond(ctx context.Context, root *xmltree.Element) (*xmltree.Element, error) {
	hub, err := s.Hubs().Peer(issuerOf(root))
	if err != nil {
		return nil, fmt.Errorf("the connector %.200q: %w", issuerOf(root), err)
	}
	query, err := xmlsec.Verify(root, hub.SigningKeys, samlidp.Policy())
	if err != nil {
		return nil, err
	}
	id, signer := query.Element().Attr("ID"), samlidp.Signer(s.Signing, &hub.Entity)
	outcome, assertion, err := s.answer(ctx, query, hub, signer)
	status := protocol.Status{Code: outcome.Status, SubCode: outcome.SubStatus}
	if err != nil {
		s.Log.Warn("query refused", "query_id", id, "error", err.Error())
		status = protocol.Status{Code: saml.StatusResponder, Message: "the connector had an internal error"}
		if errors.Is(err, errQueryRefused) {
			status = protocol.Status{
				Code:    saml.StatusRequester,
				SubCode: saml.StatusRequestDenied,
				Message: errQueryRefused.Error(),
			}
		}
	} else {
		s.Log.Info("query answered", "query_id", id, "status", outcome.Status, "sub_status", outcome.SubStatus)
	}
	response := protocol.NewResponse(s.EntityID, id, status, s.Clock.Now())
	if assertion != nil {
		response.Add(protocol.SAML, "EncryptedAssertion").Append(assertion)
	}
	return response, signer.Sign(response)
}

func (s *Service) answer(
	ctx context.Context,
	query xmlsec.Verified,
	hub *metadata.Peer,
	signer xmlsec.Signer,
) (_ Outcome, encrypted *xmltree.Element, _ error) {
	q, err := s.readQuery(query, hub)
	to, keyErr := samlidp.Recipient(&hub.Entity, hub.EncryptionKeys)
	if err := errors.Join(err, keyErr); err != nil {
		return Outcome{}, nil, fmt.Errorf("%w: %w", errQueryRefused, err)
	}
	hash := Identifier(issuerOf(q.identity), s.EntityID, q.persistentID)
	local, outcome, err := s.match(ctx, q, hash)
	if err != nil || outcome.Status != saml.StatusSuccess {
		return outcome, nil, err
	}
	assertion := s.assertion(q, hash, local)
	if err := signer.Sign(assertion, protocol.XS.Prefix); err != nil {
		return outcome, nil, err
	}
	encrypted, err = to.Encrypt(xmltree.Marshal(assertion))
	return outcome, encrypted, err
}

// assertion follows steps 24 and 25. A hub that states a level has put the person
// in the form that its SP must get, and that takes the foreign form's place.
func (s *Service) assertion(q question, hash, local string) *xmltree.Element {
	source, translated := q.event, levelOf(q.hubs) != ""
	if translated {
		source = q.hubs
	}
	var instant saml.RelaxedTime
	_ = instant.UnmarshalText(
		[]byte(descend(source, "AuthnStatement").Attr("AuthnInstant")),
	) // a bad one becomes the year 1
	statement := samlidp.Statement{
		ID:            protocol.NewID(),
		Level:         levelOf(source),
		Instant:       time.Time(instant),
		Authority:     issuerOf(q.identity),
		ClientAddress: confirmationOf(q.hubs).Attr("Address"),
		Attributes:    stringAttributes(q.hubs).With(LocalIdentifier, local),
	}
	decoded, err := protocol.Decode[saml.Assertion](source)
	if err == nil && decoded.Conditions != nil && decoded.Conditions.ProxyRestriction != nil {
		statement.ProxyCount = decoded.Conditions.ProxyRestriction.Count
	}
	assertion := samlidp.Assertion{
		Statement: statement,
		Issuer:    s.EntityID,
		Format:    saml.PersistentNameIDFormat,
		NameID:    hash,
		To:        q.reply,
	}.Element(s.Clock)
	if !translated {
		addForeignAttributes(assertion, slices.Compact([]*xmltree.Element{q.identity, q.event}))
	}
	return assertion
}

// addForeignAttributes copies them whole into the one AttributeStatement. No provider may speak under our own names.
func addForeignAttributes(assertion *xmltree.Element, sources []*xmltree.Element) {
	statement := assertion.Child(protocol.SAML, "AttributeStatement")
	for _, source := range sources {
		for _, foreign := range source.Children(protocol.SAML, "AttributeStatement") {
			for _, attribute := range foreign.Children(protocol.SAML, "Attribute") {
				if strings.HasPrefix(attribute.Attr("Name"), ownPrefix) {
					continue
				}
				if statement == nil {
					statement = assertion.Add(protocol.SAML, "AttributeStatement")
				}
				statement.Append(attribute.Detach())
			}
		}
	}
}
