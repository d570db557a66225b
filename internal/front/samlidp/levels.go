package samlidp

import (
	"fmt"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/metadata"
)

// isPing never holds for a signature service, since nobody signs with a test identity.
func (idp *IdentityProvider) isPing(context *saml.RequestedAuthnContext, sp *metadata.ServiceProvider) bool {
	return context != nil && slices.Contains(context.AuthnContextClassRefs, login.TestLevel) &&
		idp.Exceptions[sp.ID].Ping && !sp.HasCategory(signatureService)
}

func (idp *IdentityProvider) acceptedLevels(context *saml.RequestedAuthnContext) (login.Levels, error) {
	if context == nil {
		return idp.DefaultLevels, nil
	}
	levels := login.Levels(slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool {
		return !slices.Contains(context.AuthnContextClassRefs, login.LevelURI(level))
	}))
	switch {
	case len(levels) == 0:
		return nil, login.LevelNotOffered.Withf(
			"none of the requested levels is one of the six eIDAS levels, such as %s",
			login.LevelURI(eidas.Level{Assurance: eidas.Substantial, Notified: true}),
		)
	case context.Comparison == "" || context.Comparison == "exact":
		return levels, nil
	case context.Comparison == "minimum" && idp.AllowMinimum:
		return levels.OrBetter(), nil
	}
	return nil, login.LevelNotOffered.Withf("the request's Comparison is not supported: use exact").
		Because(fmt.Errorf("it is %.20q", context.Comparison))
}
