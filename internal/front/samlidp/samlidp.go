// Package samlidp is the front for Swedish services that speak SAML. To them it is an identity
// provider (IdP) by Sweden Connect's Deployment Profile, and they are service providers (SPs).
//
// [IdentityProvider.ReadRequest] turns an SP's message into a request for the login flow. The
// flow then has the answer written through [login.Front], which IdentityProvider implements.
package samlidp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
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
	Keys        IdentifierKeys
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
	Matching login.OwnMatching
}

// Service looks the SP up again, since it may have left the federation during the login.
func (idp *IdentityProvider) Service(request login.Request) (login.Service, error) {
	details := detailsOf(request)
	sp, err := idp.registered(replyTo(request, details))
	if err != nil {
		return login.Service{}, err
	}
	return idp.service(sp, details), nil
}

// UsualService returns an SP as it is served when its request adds nothing to its metadata.
func (idp *IdentityProvider) UsualService(sp *metadata.ServiceProvider) login.Service {
	return idp.service(sp, details{})
}

func (idp *IdentityProvider) service(sp *metadata.ServiceProvider, details details) login.Service {
	exceptions := idp.Exceptions[sp.ID]
	service := login.Service{
		ID:           sp.ID,
		Names:        sp.Names,
		Descriptions: sp.Descriptions,
		Logo:         sp.Logo,
		// One that does not say is public, as for DIGG's connector.
		Private: sp.HasCategory(privateSector),
		Signs:   sp.HasCategory(signatureService),
		Attributes: attrsets.Request{
			Categories:           sp.Categories,
			Attributes:           idp.requestedAttributes(sp, details),
			MappedNumber:         idp.MappedNumber,
			Openfed:              exceptions.Openfed,
			SubjectIDRequirement: sp.SubjectIDRequirement,
		},
		AnyOriginal: exceptions.ForeignAssertion,
		Matching:    exceptions.Matching,
	}
	if exceptions.Openfed {
		service.Extras = []attrsets.Name{attrsets.SubjectID, attrsets.PairwiseID}
		service.Pseudonyms = func(known attrsets.Attributes, identifier eidas.Identifier) attrsets.Attributes {
			return idp.withSubjectIDs(known, identifier, sp.ID)
		}
	}
	if exceptions.Bundle != "" {
		service.Extras = append(service.Extras, exceptions.Bundle)
	}
	return service
}

func (idp *IdentityProvider) requestedAttributes(
	sp *metadata.ServiceProvider,
	details details,
) (all []attrsets.Requested) {
	for _, requested := range attributeService(sp, details.AttributeService).RequestedAttributes {
		all = append(
			all,
			attrsets.Requested{Name: attrsets.Name(requested.Name), Required: metadata.IsTrue(requested.IsRequired)},
		)
	}
	all = append(all, details.Requested...)
	if idp.IgnoreRequired {
		for i := range all {
			all[i].Required = false
		}
	}
	return all
}

func (idp *IdentityProvider) serviceProvider(entityID string) (*metadata.ServiceProvider, error) {
	sp, err := idp.Peers().ServiceProvider(entityID)
	switch {
	case errors.Is(err, metadata.ErrUnknown):
		return nil, login.InvalidRequest.Withf("the service is not known to the connector").
			Because(fmt.Errorf("%.200q is %w", entityID, err))
	case err != nil:
		return nil, login.InvalidRequest.Withf("the service's metadata can't be used").
			Because(fmt.Errorf("%.200q: %w", entityID, err))
	}
	return sp, nil
}

// registered returns the SP if anything may be sent to the address.
func (idp *IdentityProvider) registered(reply Reply) (*metadata.ServiceProvider, error) {
	sp, err := idp.serviceProvider(reply.SP)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(sp.Consumers, func(consumer saml.IndexedEndpoint) bool {
		return consumer.Location == reply.ConsumerURL
	}) {
		return nil, unregisteredConsumer(sp, reply.ConsumerURL)
	}
	return sp, nil
}

func unregisteredConsumer(sp *metadata.ServiceProvider, named string) error {
	return login.InvalidRequest.Withf("the return address is not in the service's metadata").
		Because(fmt.Errorf("%s has no AssertionConsumerService %.200q for HTTP-POST", sp.ID, named))
}

// attributeService takes an index that the metadata lacks for no index. Keycloak sends 0 whether or not it has a service.
func attributeService(sp *metadata.ServiceProvider, index *int) saml.AttributeConsumingService {
	for _, service := range sp.AttributeServices {
		if index != nil && service.Index == *index {
			return service
		}
	}
	return byDefault(sp.AttributeServices, func(s saml.AttributeConsumingService) (*bool, int) {
		return s.IsDefault, s.Index
	})
}

// byDefault picks the one marked as default, else the lowest index (Deployment
// Profile, section 5.4.2).
func byDefault[T any](choices []T, marks func(T) (isDefault *bool, index int)) (chosen T) {
	lowest := -1
	for _, choice := range choices {
		isDefault, index := marks(choice)
		if metadata.IsTrue(isDefault) {
			return choice
		}
		if lowest < 0 || index < lowest {
			chosen, lowest = choice, index
		}
	}
	return chosen
}
