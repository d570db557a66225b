// Package samlidp is the identity provider that Swedish SPs see, by the Sweden
// Connect Deployment Profile. It reads their requests and writes their responses.
package samlidp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/store"
)

const (
	privateSector    = "http://id.elegnamnden.se/st/1.0/private-sector-sp"
	signatureService = "http://id.elegnamnden.se/st/1.0/sigservice"
)

// IdentityProvider is our side towards Swedish SPs.
type IdentityProvider struct {
	EntityID             string
	RedirectURL, PostURL string
	Signing              keys.Pair
	// NextSigning is published ahead of a rollover.
	NextSigning []keys.Certificate
	Encryption  []keys.Pair
	Secret      keys.Secret
	NameIDKey   keys.Derived
	// Scope is that of subject-id and pairwise-id, or "".
	Scope string

	Operator    metadata.Operator
	DisplayName metadata.Text
	Logo        Logo

	RequireSignedRequests bool
	AllowMinimum          bool
	MappedNumber          bool
	// UnkeyedNameIDs gives the NameIDs of DIGG's Java connector.
	UnkeyedNameIDs bool
	DefaultLevels  []eidas.Level
	// IgnoreRequired serves an SP whose isRequired can't be met.
	IgnoreRequired bool
	// AllowRequestedAttributes lets a signed request ask for more than the SP's metadata does.
	AllowRequestedAttributes bool
	// OnlySignersNamed ignores the person in an ordinary SP's PrincipalSelection.
	OnlySignersNamed bool
	// CountryAuthority puts the country's alias first among the AuthenticatingAuthority.
	CountryAuthority bool
	// Hidden keeps the connector out of discovery services.
	Hidden     bool
	Exceptions map[string]Exceptions // by entityID

	Store *store.Store
	Peers func() *metadata.Snapshot
	Clock protocol.Clock
}

// Exceptions are how one SP is treated otherwise than the rest.
type Exceptions struct {
	// Ping lets it ask for the test level.
	Ping bool
	// ForeignAssertion lets it have authServerSignature whatever that holds.
	ForeignAssertion bool
	Openfed          bool
	// Bundle, unless empty, is the attribute that its safeb64 bundle travels in.
	Bundle   attrsets.Name
	Matching Matching
}

// Matching names an SP's own matching service, if it has one.
type Matching struct {
	Service string // its entityID
	// Attribute, unless empty, is what to ask the user for when the service finds no single match.
	Attribute string
	Label     metadata.Text
}

// Requester is the SP behind a request, as its metadata stands now.
type Requester struct {
	*metadata.ServiceProvider
	Exceptions
	Attributes attrsets.Request
}

// Private reports whether the SP is in the private sector. One that does not
// say is public, as for DIGG's connector.
func (r Requester) Private() bool { return r.HasCategory(privateSector) }

// Signs reports whether the SP is a signature service.
func (r Requester) Signs() bool { return r.HasCategory(signatureService) }

// Requester looks the SP up again, since it may have left the federation during the login.
func (idp *IdentityProvider) Requester(request Request) (Requester, error) {
	sp, err := idp.registered(request.Reply)
	if err != nil {
		return Requester{}, err
	}
	exceptions := idp.Exceptions[sp.ID]
	requester := Requester{sp, exceptions, attrsets.Request{
		Categories: sp.Categories, MappedNumber: idp.MappedNumber, Openfed: exceptions.Openfed, SubjectIDRequirement: sp.SubjectIDRequirement,
	}}
	for _, requested := range attributeService(sp, request.AttributeService).RequestedAttributes {
		requester.Attributes.Attributes = append(requester.Attributes.Attributes,
			attrsets.Requested{Name: attrsets.Name(requested.Name), Required: isTrue(requested.IsRequired)})
	}
	requester.Attributes.Attributes = append(requester.Attributes.Attributes, request.Requested...)
	if idp.IgnoreRequired {
		for i := range requester.Attributes.Attributes {
			requester.Attributes.Attributes[i].Required = false
		}
	}
	return requester, nil
}

func (idp *IdentityProvider) serviceProvider(entityID string) (*metadata.ServiceProvider, error) {
	sp, err := idp.Peers().ServiceProvider(entityID)
	switch {
	case errors.Is(err, metadata.ErrUnknown):
		return nil, protocol.RequesterFault("", "the service is not known to the connector").Because(fmt.Errorf("%.200q is %w", entityID, err))
	case err != nil:
		return nil, protocol.RequesterFault("", "the service's metadata can't be used").Because(fmt.Errorf("%.200q: %w", entityID, err))
	}
	return sp, nil
}

// registered returns the SP if anything may be sent to the address.
func (idp *IdentityProvider) registered(reply Reply) (*metadata.ServiceProvider, error) {
	sp, err := idp.serviceProvider(reply.SP)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(sp.Consumers, func(consumer saml.IndexedEndpoint) bool { return consumer.Location == reply.ConsumerURL }) {
		return nil, unregisteredConsumer(sp, reply.ConsumerURL)
	}
	return sp, nil
}

func unregisteredConsumer(sp *metadata.ServiceProvider, named string) error {
	return protocol.RequesterFault("", "the return address is not in the service's metadata").
		Because(fmt.Errorf("%s has no AssertionConsumerService %.200q for HTTP-POST", sp.ID, named))
}

// attributeService takes an index that the metadata lacks for no index. Keycloak sends 0 whether or not it has a service.
func attributeService(sp *metadata.ServiceProvider, index *int) saml.AttributeConsumingService {
	for _, service := range sp.AttributeServices {
		if index != nil && service.Index == *index {
			return service
		}
	}
	return byDefault(sp.AttributeServices, func(s saml.AttributeConsumingService) (*bool, int) { return s.IsDefault, s.Index })
}

// byDefault picks the one marked as default, else the lowest index (Deployment
// Profile, section 5.4.2).
func byDefault[T any](choices []T, marks func(T) (isDefault *bool, index int)) (chosen T) {
	lowest := -1
	for _, choice := range choices {
		isDefault, index := marks(choice)
		if isTrue(isDefault) {
			return choice
		}
		if lowest < 0 || index < lowest {
			chosen, lowest = choice, index
		}
	}
	return chosen
}

func isTrue(flag *bool) bool { return flag != nil && *flag }
