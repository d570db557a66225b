package server

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/prid"
)

func (f *Finding) fact(format string, args ...any) {
	f.Facts = append(f.Facts, fmt.Sprintf(format, args...))
}
func (f *Finding) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

func validity(limit time.Time) string {
	if limit.IsZero() {
		return "no expiry"
	}
	return "valid until " + protocol.Instant(limit)
}

func short(algorithm xmlsec.Algorithm) string {
	return string(algorithm[strings.LastIndexByte(string(algorithm), '#')+1:])
}

func listed[T any](items []T, name func(T) string) string {
	if len(items) == 0 {
		return "none"
	}
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return strings.Join(names, ", ")
}

func levelName(level eidas.Level) string {
	if level.Notified {
		return level.Assurance.String()
	}
	return "non-notified " + level.Assurance.String()
}

func explainKey(certificate health.Certificate, now time.Time) Finding {
	finding := Finding{Name: certificate.Key}
	from, until := certificate.NotBefore.Format(time.DateOnly), certificate.NotAfter.Format(time.DateOnly)
	finding.fact("%s; valid from %s until %s", certificate.Kind, from, until)
	finding.fact("SHA-256 %s", certificate.Fingerprint)
	if now.After(certificate.NotAfter) || now.Before(certificate.NotBefore) {
		finding.note("it is not valid today, and some peers refuse such a certificate")
	}
	return finding
}

// noteSlips finds what is allowed in an SP's metadata, and is hardly what its owner meant.
func (f *Finding) noteSlips(sp *metadata.ServiceProvider) {
	if len(sp.Names) == 0 {
		f.note("it has no DisplayName, so users will read its entityID")
	}
	for _, category := range sp.Categories {
		host, path, _ := strings.Cut(
			strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(category), "https://"), "http://"), "/",
		)
		usual := "http://" + host + "/" + strings.TrimRight(path, "/")
		isSwedish := host == "id.elegnamnden.se" || host == "id.swedenconnect.se"
		if isSwedish && !strings.EqualFold(usual, category) {
			f.note("its category %s counts for nothing: it is written %s", category, usual)
		} else if isSwedish && strings.HasPrefix(path, "ec/") && strings.Contains(path, "eidas") && category != attrsets.EidasCategory {
			f.note("its category %s is not %s, which asks for the eIDAS attributes", category, attrsets.EidasCategory)
		}
	}
	isIssued := func(format saml.NameIDFormat) bool {
		return format == saml.PersistentNameIDFormat || format == saml.TransientNameIDFormat ||
			strings.HasSuffix(string(format), ":unspecified")
	}
	if len(sp.NameIDFormats) > 0 && !slices.ContainsFunc(sp.NameIDFormats, isIssued) {
		f.note("none of its NameIDFormats is persistent or transient: it gets a persistent NameID, " +
			"and a request that names another format is refused")
	}
}

func explainSource(status metadata.SourceStatus) Finding {
	finding := Finding{Name: status.Location, Notes: slices.Clone(status.Notes)}
	if !status.InUse {
		finding.Problem = status.Failure
		return finding
	}
	trust := "trusted as a local file"
	if status.Trust != nil {
		trust = "signature verified"
	}
	finding.fact("%s; %s", trust, validity(status.ValidUntil))
	if status.Country != "" {
		finding.fact("speaks for %s only", status.Country)
	}
	if status.Failure != nil {
		finding.note("the last good copy is in use: %v", status.Failure)
	}
	return finding
}

func explainEntity(name string, entity metadata.Entity) Finding {
	finding := Finding{Name: name, Problem: entity.Problem, Notes: slices.Clone(entity.Notes)}
	finding.fact("from %s; %s", entity.Location, validity(entity.ValidUntil))
	finding.fact("its signing keys: %s", listed(entity.SigningKeys, keys.Describe))
	return finding
}

func (s *sides) explainServiceProvider(sp *metadata.ServiceProvider, withNumbers bool) Finding {
	finding := explainEntity(sp.ID, sp.Entity)
	finding.noteSlips(sp)
	if finding.Problem != nil || s.idpSigning.Key == nil {
		return finding
	}
	terms, err := s.idp.Terms(sp)
	if err != nil {
		finding.Problem = err
		return finding
	}
	finding.fact(
		"we sign with %s, and encrypt with %s and %s to its %s key",
		short(terms.Signer.Method),
		short(terms.Recipient.Cipher),
		short(terms.Recipient.KeyMethod.Algorithm),
		keys.Describe(terms.Recipient.Key),
	)
	service := s.idp.UsualService(sp)
	finding.Problem = login.CheckSuppliable(service, withNumbers)
	var released []string
	for _, name := range service.Attributes.Names() {
		if login.CanSupply(service, name, withNumbers) {
			released = append(released, name.FriendlyName())
		}
	}
	finding.fact("may receive: %s", strings.Join(released, ", "))
	return finding
}

func (s *sides) explainNode(node *metadata.Node, policy prid.Policy) Finding {
	finding := explainEntity(strings.TrimSpace(string(node.Country)+" "+node.ID), node.Entity)
	profile := s.profile(node.Country)
	party, err := profile.Terms(node)
	explanation := profile.Explain(party)
	finding.fact("levels: %s", listed(explanation.Levels, levelName))
	finding.Problem = err
	if err != nil || s.eidasSigning.Key == nil {
		return finding
	}
	method, ourKey := profile.Signer(party).Method, s.eidasSigning.Key.Public()
	finding.fact("we sign with %s", short(method))
	rule, err := policy.Rule(node.Country)
	finding.Problem = err
	if err == nil {
		finding.fact("prid: %s, class %s", rule.Algorithm, rule.Persistence)
	}
	if explanation.Useless {
		finding.Problem = errors.New("none of its levels is one of eIDAS's six: a hub's country needs profile: ida-hub")
	}

	if len(node.SigningMethods) > 0 && !slices.Contains(node.SignatureMethods(ourKey), method) {
		finding.note(
			"it lists no accepted algorithm for our %s key, and may refuse our requests", keys.Describe(ourKey),
		)
	}
	finding.Facts = append(finding.Facts, explanation.Facts...)
	finding.Notes = append(finding.Notes, explanation.Notes...)
	if !party.SharesProtocolVersion() {
		finding.note("it has no protocol version in common with us: %s", strings.Join(node.ProtocolVersions, ", "))
	}
	if node.Hidden {
		finding.note("it is hidden from the country page unless an SP names it")
	}
	return finding
}
