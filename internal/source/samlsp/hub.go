package samlsp

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/source/hub/ida"
)

// Hub marks a country outside eIDAS, whose identity providers speak the Identity
// Assurance Hub Service Profile with us as their hub. It has what each of
// [ida.Levels] counts as, where the zero level counts for nothing.
type Hub [len(ida.Levels)]eidas.Level

// Key tells a country's providers apart, in few bytes.
func (c Country) Key() string { return KeyOf(c.ID) }

// KeyOf returns the [Country.Key] of the provider with an entityID.
func KeyOf(entityID string) string {
	sum := sha256.Sum256([]byte(entityID))
	return hex.EncodeToString(sum[:6])
}

// hubCeiling returns the index of the provider's highest level, or -1. One that publishes no level at all is taken at its word.
func (c Country) hubCeiling() int {
	for i, uri := range slices.Backward(ida.Levels[:]) {
		if len(c.Levels) == 0 || slices.Contains(c.Levels, uri) {
			return i
		}
	}
	return -1
}

// hubMinimum returns the index of the lowest level that is acceptable and that the provider reaches, or -1.
func (c Country) hubMinimum(acceptable []eidas.Level) int {
	return slices.IndexFunc(c.Hub[:c.hubCeiling()+1], func(level eidas.Level) bool { return slices.Contains(acceptable, level) })
}

// hubCredit returns what an asserted level counts as, up to the provider's highest.
func (c Country) hubCredit(uri string, acceptable []eidas.Level) (level eidas.Level, found bool) {
	for _, level := range slices.Backward(c.Hub[:min(slices.Index(ida.Levels[:], uri), c.hubCeiling())+1]) {
		if slices.Contains(acceptable, level) {
			return level, true
		}
	}
	return level, false
}

// askHub follows step 6 of the journey. Nothing in the request names the SP.
func (c *Connector) askHub(to Country, question Question) (protocol.Outbound, error) {
	minimum := to.hubMinimum(question.Levels)
	if minimum < 0 {
		return protocol.Outbound{}, protocol.ResponderFault(saml.StatusNoAuthnContext, "the provider can't authenticate at the requested level")
	}
	request := protocol.NewMessage(protocol.SAMLP, "AuthnRequest", question.ID, c.EntityID, c.Clock.Now()).Set("Destination", to.PostURL).Set("ForceAuthn", "true")
	request.Add(protocol.SAMLP, "NameIDPolicy").Set("AllowCreate", "true").Set("Format", string(saml.PersistentNameIDFormat)).Set("SPNameQualifier", c.EntityID)
	request.Add(protocol.SAMLP, "RequestedAuthnContext").Set("Comparison", "minimum").Add(protocol.SAML, "AuthnContextClassRef").SetText(ida.Levels[minimum])
	request.Add(protocol.SAMLP, "Scoping").Set("ProxyCount", "0")
	message, err := protocol.Post(to.PostURL, protocol.RequestField, request, question.RelayState, c.Signer(to))
	message.Registration = question.Register
	return message, err
}
