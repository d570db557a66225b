package samlidp

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
)

const levelPrefix = "http://id.elegnamnden.se/loa/1.0/"

// An "nf" level demands a notified scheme. The others take either kind.
var levelNames = map[eidas.Level]string{
	{Assurance: eidas.Low}:                         "eidas-low",
	{Assurance: eidas.Substantial}:                 "eidas-sub",
	{Assurance: eidas.High}:                        "eidas-high",
	{Assurance: eidas.Low, Notified: true}:         "eidas-nf-low",
	{Assurance: eidas.Substantial, Notified: true}: "eidas-nf-sub",
	{Assurance: eidas.High, Notified: true}:        "eidas-nf-high",
}

// LevelURI returns the Swedish identifier of a level.
func LevelURI(level eidas.Level) string { return levelPrefix + levelNames[level] }

// ParseLevel reads a Swedish identifier, or its last part.
func ParseLevel(name string) (eidas.Level, error) {
	for level, known := range levelNames {
		if strings.TrimPrefix(name, levelPrefix) == known {
			return level, nil
		}
	}
	return eidas.Level{}, fmt.Errorf("unknown level %q: use eidas-low, eidas-sub, eidas-high, or one of them with nf, as in eidas-nf-sub", name)
}

// Levels are Swedish levels that an SP accepts.
type Levels []eidas.Level

// Foreign returns the levels at which a member state may authenticate, the weakest first.
func (l Levels) Foreign() []eidas.Level {
	return slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool { return !slices.ContainsFunc(l, level.Satisfies) })
}

// Best returns the strongest accepted level that an authentication satisfies.
func (l Levels) Best(authenticated eidas.Level) (level eidas.Level, found bool) {
	for _, level := range slices.Backward(eidas.Levels()) {
		if slices.Contains(l, level) && authenticated.Satisfies(level) {
			return level, true
		}
	}
	return eidas.Level{}, false
}

// MarshalJSON stores the levels by name.
func (l Levels) MarshalJSON() ([]byte, error) {
	names := make([]string, len(l))
	for i, level := range l {
		names[i] = levelNames[level]
	}
	return json.Marshal(names)
}

// UnmarshalJSON reads what [Levels.MarshalJSON] wrote.
func (l *Levels) UnmarshalJSON(data []byte) (err error) {
	var names []string
	err = json.Unmarshal(data, &names)
	*l = make(Levels, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		(*l)[i], err = ParseLevel(names[i])
	}
	return err
}

// isPing never holds for a signature service, since nobody signs with a test identity.
func (idp *IdentityProvider) isPing(context *saml.RequestedAuthnContext, sp *metadata.ServiceProvider) bool {
	return context != nil && slices.Contains(context.AuthnContextClassRefs, protocol.TestLevel) &&
		idp.Exceptions[sp.ID].Ping && !sp.HasCategory(signatureService)
}

func (idp *IdentityProvider) acceptedLevels(context *saml.RequestedAuthnContext) (Levels, error) {
	if context == nil {
		return idp.DefaultLevels, nil
	}
	levels := Levels(slices.DeleteFunc(eidas.Levels(), func(level eidas.Level) bool {
		return !slices.Contains(context.AuthnContextClassRefs, LevelURI(level))
	}))
	switch {
	case len(levels) == 0:
		return nil, protocol.RequesterFault(saml.StatusNoAuthnContext, "none of the requested levels is one of the six eIDAS levels, such as %s",
			LevelURI(eidas.Level{Assurance: eidas.Substantial, Notified: true}))
	case context.Comparison == "" || context.Comparison == "exact":
		return levels, nil
	case context.Comparison == "minimum" && idp.AllowMinimum:
		return levels.Foreign(), nil
	}
	return nil, protocol.RequesterFault(saml.StatusNoAuthnContext, "the request's Comparison is not supported: use exact").
		Because(fmt.Errorf("it is %.20q", context.Comparison))
}
