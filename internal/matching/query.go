package matching

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/front/samlidp"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/matching/register"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/source/hub/ida"
	"example.org/eidas-connector/internal/source/samlsp"
)

// foreignAge is how old a foreign assertion may be. Its own NotOnOrAfter is for
// delivery to the hub, where the user may then have had pages to read.
const foreignAge = 30 * time.Minute

// question is a query that has passed every check.
type question struct {
	id, persistentID string
	reply            samlidp.Reply
	// event is the identity itself for eIDAS. The hub's own is nil if it sent none.
	identity, event, hubs *xmltree.Element
	person                register.Person
}

func (s *Service) readQuery(query xmlsec.Verified, hub *metadata.Peer) (q question, _ error) {
	root := query.Element()
	name := descend(root, "Subject", "NameID")
	q.id, q.persistentID = root.Attr("ID"), name.Text()
	// The journey names no SP in a query. GOV.UK Verify's hub does so with the qualifiers, and so do we.
	q.reply = samlidp.Reply{SP: name.Attr("SPNameQualifier"), ConsumerURL: name.Attr("NameQualifier"), RequestID: q.id}
	encrypted := confirmationOf(root).Children(protocol.SAML, "EncryptedAssertion")
	err := checkIssued(s.Clock, root)
	switch {
	case err != nil:
		return q, err
	case root.Attr("Destination") != "" && root.Attr("Destination") != s.QueryURL:
		return q, errors.New("the query has another Destination")
	case q.persistentID == "":
		return q, errors.New("the query has no NameID")
	case len(encrypted) > 3:
		return q, errors.New("the query is over the limit of 3 assertions")
	}
	var foreign []*xmltree.Element
	for _, element := range encrypted {
		assertion, err := protocol.OpenAssertion(query, element, s.Encryption, samlidp.Policy())
		if err != nil {
			return q, errors.New("an assertion can't be decrypted and read")
		}
		if issuerOf(assertion) != hub.ID {
			foreign = append(foreign, assertion)
			continue
		}
		q.hubs, err = q.readHubs(assertion, hub)
		if err != nil {
			return q, err
		}
	}
	return q, s.readForeign(&q, foreign)
}

func (q *question) readHubs(assertion *xmltree.Element, hub *metadata.Peer) (*xmltree.Element, error) {
	verified, err := xmlsec.Verify(assertion, hub.SigningKeys, samlidp.Policy())
	if err != nil {
		return nil, fmt.Errorf("the hub's assertion: %w", err)
	}
	if own := verified.Element(); q.hubs != nil || own.Attr("ID") != q.id || samlsp.NameID(own) != q.persistentID {
		return nil, errors.New("the hub's assertion is repeated, or belongs to another query")
	}
	return verified.Element(), nil
}

func (s *Service) readForeign(q *question, assertions []*xmltree.Element) (err error) {
	at := slices.IndexFunc(assertions, func(a *xmltree.Element) bool { return ida.Read(a).IsMatchingDataset() })
	if len(assertions) != 1 && at < 0 || len(assertions) != 2 && at >= 0 {
		return errors.New("the query must hold one eIDAS assertion, or a matching dataset and its authentication event")
	}
	for i, assertion := range assertions {
		assertions[i], err = s.verifyForeign(assertion, at < 0 && s.AcceptUnsigned)
		if err != nil {
			return err
		}
	}
	if at < 0 {
		q.identity, q.event = assertions[0], assertions[0]
		return q.readEIDAS()
	}
	q.identity, q.event = assertions[at], assertions[1-at]
	return q.readDataset(s.Clock.Now())
}

func (s *Service) verifyForeign(assertion *xmltree.Element, mayBeUnsigned bool) (*xmltree.Element, error) {
	issuer, err := s.Providers().Peer(issuerOf(assertion))
	if err != nil {
		return nil, fmt.Errorf("the identity provider %.200q: %w", issuerOf(assertion), err)
	}
	verified, err := xmlsec.Verify(assertion, issuer.SigningKeys, samlidp.Policy())
	if err == nil {
		assertion = verified.Element()
	} else if !mayBeUnsigned || !errors.Is(err, xmlsec.ErrUnsigned) {
		return nil, fmt.Errorf("the identity provider's assertion: %w", err)
	}
	clock := s.Clock
	clock.MaxAge = foreignAge
	return assertion, checkIssued(clock, assertion)
}

// readEIDAS can't compare InResponseTo with the query's ID, since eIDAS requests have IDs of their own.
func (q *question) readEIDAS() error {
	// A name in Cyrillic alone gets this far only from a connector that is set to transliterate it.
	person, _, err := eidas.ReadPerson(eidas.WithISO9(samlsp.ReadAttributes(q.identity)))
	if level, known := eidas.ParseLevel(levelOf(q.event)); err != nil || !known {
		return errors.New("the assertion has no valid person or level")
	} else if q.hubsLevel().Assurance > level.Assurance {
		return errors.New("the hub names a higher level than the member state")
	}
	if string(person.Identifier) != q.persistentID {
		return errors.New("the assertion is about another person than the query")
	}
	// A BirthName is the surname alone, or the whole name.
	birthSurname := strings.TrimPrefix(person.BirthName.Latin, person.GivenName.Latin+" ")
	q.person = register.Person{
		Names:       spellings(person.GivenName, person.FamilyName.Latin, person.FamilyName.Original, birthSurname),
		DateOfBirth: person.DateOfBirth,
	}
	return nil
}

func (q *question) readDataset(now time.Time) error {
	for _, assertion := range []*xmltree.Element{q.identity, q.event} {
		if samlsp.NameID(assertion) != q.persistentID || issuerOf(assertion) != issuerOf(q.identity) ||
			confirmationOf(assertion).Attr("InResponseTo") != q.id {
			return errors.New("an assertion is about another person or another login than the query")
		}
		if ida.Read(assertion).HasFraudCodes() {
			return errors.New("the provider reports a fraud event")
		}
	}
	dataset := ida.Read(q.identity)
	person, _, err := dataset.Person("", now)
	if err != nil || !slices.Contains(ida.Levels[:], levelOf(q.event)) {
		return errors.New("the assertions have no valid person or level")
	}
	q.person.DateOfBirth, q.person.FormerDates = person.DateOfBirth, dataset.FormerDates(now)
	for _, name := range dataset.Names(now) {
		q.person.Names = append(q.person.Names, spellings(name.Given, name.Surname.Latin, name.Surname.Original)...)
	}
	return nil
}

// entered returns what the user typed under a name, or nil if they were not asked.
func (q *question) entered(name string) *login.Entered {
	for _, attribute := range stringAttributes(q.hubs) {
		if string(attribute.Name) == enteredPrefix+name {
			return &login.Entered{Name: name, Value: strings.Join(attribute.Values, "")}
		}
	}
	return nil
}

// isSubstantial goes by the lower of the foreign level and the one that the hub makes of it.
func (q *question) isSubstantial() bool {
	foreign, _ := eidas.ParseLevel(levelOf(q.event))
	if foreign.Assurance == eidas.Low || levelOf(q.event) == ida.Levels[0] {
		return false
	}
	return levelOf(q.hubs) == "" || q.hubsLevel().Assurance >= eidas.Substantial
}

// hubsLevel is the zero level for one that we don't know.
func (q *question) hubsLevel() eidas.Level {
	level, _ := login.ParseLevel(levelOf(q.hubs))
	return level
}

// spellings pairs each form of the given names with each surname.
func spellings(given eidas.Name, surnames ...string) (names []register.Name) {
	for _, surname := range surnames {
		for _, given := range []string{given.Latin, given.Original} {
			name := (register.Name{Given: given, Surname: surname})
			if given+surname != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}
