//go:build mutation

package mutation

const (
	model      = "saml/protocol/model.go"
	verify     = "saml/xmlsec/verify.go"
	response   = "source/samlsp/response.go"
	conditions = "source/samlsp/conditions.go"
	fromNode   = "source/node/response.go"
	fromHub    = "source/hub/response.go"
	states     = "login/states.go"
	request    = "front/samlidp/request.go"

	signedFault = "TestASignedResponseWithAFaultIsRefused/"
	twoParsers  = "TestWhatTwoParsersWouldReadDifferentlyIsRefused"
)

func noOrderCheck(name, test string) mutant {
	return mutant{name, model, "if len(children) > 0 {", "if false {", test}
}

func noAssertionCount(name, test string) mutant {
	return mutant{name, fromNode, "len(encrypted) != 1 ||", "len(encrypted) == 0 ||", test}
}

// unverifiedResponse lets a Response through when the condition on err holds.
func unverifiedResponse(name, condition, test string) mutant {
	const call = "verified, err := xmlsec.Verify(root, x.From.SigningKeys, x.From.Policy)"
	return mutant{name, response, call, call + "\nif " + condition + ` {
		root.Remove(root.Child(xmlsec.DS, "Signature"))
		_ = x.Signer(x.From).Sign(root)
		verified, err = xmlsec.Verify(root, append(x.From.SigningKeys[:0:0], x.Signing.Key.Public()), x.From.Policy)
	}`, test}
}

var mutants = []mutant{
	noOrderCheck("wrapping 1", "TestAWrappedResponseIsRefused/^1"),
	noOrderCheck("wrapping 2", "TestAWrappedResponseIsRefused/^2"),
	noAssertionCount("wrapping 3", "TestAWrappedAssertionIsRefused/^3"),
	noOrderCheck("wrapping 4", "TestAWrappedAssertionIsRefused/^4"),
	noAssertionCount("wrapping 5", "TestAWrappedAssertionIsRefused/^5"),
	noOrderCheck("wrapping 6", "TestAWrappedAssertionIsRefused/^6"),
	disable("wrapping 7", model, "slices.Contains(signable, nameOf(e))", "TestAWrappedAssertionIsRefused/^7"),
	{"wrapping below an extension", model, "checkElement(child, wildcard)", "checkElement(child, nil)", "TestNothingSignableMayHide"},
	{"an unsigned namespace", "saml/protocol/decrypt.go", "!slices.Contains(inheritable, declaration.URI)", "false", "TestAnUnsignedNamespace"},
	{"an unsigned prefix", "saml/protocol/decrypt.go", "!used[declaration.Prefix]", "used == nil", "TestAnUnsignedNamespace"},
	noOrderCheck("wrapping 8", "TestAWrappedAssertionIsRefused/^8"),
	{"duplicate IDs", model, "} else if ids[id] {", "} else if false {", "TestAWrappedResponseIsRefused/same_ID"},
	disable("reference", verify, `id == "" || uri != "#"+id`, "TestAWrappedResponseIsRefused/moved"),
	disable("digest", verify, "!bytes.Equal(digestOf(element, reference.hash, reference.options), reference.digest)", "TestAWrappedResponseIsRefused/copied"),
	{"model before verifying", response, "protocol.CheckModel(root)", "nil", signedFault + "unknown_element"},
	{"model after decrypting", "saml/protocol/decrypt.go", "CheckModel(assertion)", "nil", signedFault + "two_Subjects"},
	{"model of a request", request, "protocol.CheckModel(root)", "error(nil)", "TestABadRequestGetsAStatus/out_of_order"},

	disable("comment in a value", model, "e.Interrupted()", "TestAValueCutByACommentOrAnInstructionIsRefused"),
	disable("attribute twice", "saml/xmltree/markup.go", "earlier.Local == attr.Local && earlier.Space.URI == attr.Space.URI", twoParsers),
	{"reserved prefix", "saml/xmltree/markup.go", "(space.Prefix == XML.Prefix) != (space.URI == XML.URI)", "false", twoParsers},
	{"qualified namesake", "saml/xmltree/tokens.go", `attr.Space.URI == ""`, "true", twoParsers},
	{"unknown attribute", model, "case r.anyAttribute,", "case true,", twoParsers},

	unverifiedResponse("a key outside the metadata", "err == xmlsec.ErrSignature", "TestAKeyInKeyInfoCountsForNothing"),
	{"SHA-1 digest", "saml/xmlsec/algorithm.go", "digestHashes = map[Algorithm]crypto.Hash{", "digestHashes = map[Algorithm]crypto.Hash{SHA1: crypto.SHA1, ",
		"TestAnAlgorithmDowngradeIsRefused"},
	{"algorithm policy", "saml/xmlsec/policy.go", "!slices.Contains(allowed, algorithm)", "false && slices.Contains(allowed, algorithm)", "TestAlgorithmPolicies"},
	unverifiedResponse("unsigned error", `root.Child(xmlsec.DS, "Signature") == nil && err != nil`, "TestAnUnsignedErrorIsNotBelieved"),
	unverifiedResponse("unsigned response", `root.Child(xmlsec.DS, "Signature") == nil && err != nil`, "TestASignedAssertionDoesNotReplace"),
	unverifiedResponse("another country's key", "err == xmlsec.ErrSignature", "TestAnotherTrustedCountryCannotAnswer"),
	{"issuer", response, "issuer.Value, x.From.ID", "x.From.ID, x.From.ID", "TestAnotherTrustedCountryCannotAnswer"},
	{"country in the request's ID", "login/question.go", "Sum(token)", "Sum(IDInToken(token))", "TestAnotherTrustedCountryCannotAnswer"},
	{"origin of the identifier", fromNode, "!origin.Same(asked)", "false", signedFault + "another_country"},

	{"number below substantial", "login/numbers.go", ">= eidas.Substantial", ">= eidas.Low", "TestNothingIsBoundBelowSubstantial"},
	{"number after a decline", states, "case input.Button == Decline:", "case false:", "TestTheUserMayDeclineOrCancel"},
	{"consent used twice", states, "state, l.Store.Take", "state, l.Store.Get", "TestConsentCountsOnce"},
	{"the SP's binding processes", "login/numbers.go", "l.Numbers.accepted(l.service.ID)", "nil", "TestWhoGetsWhichNumber"},
	{"required number", "login/person.go", "if number == nil &&", "if false &&", "TestAnSPThatRequiresTheNumber"},
	{"consent from another site", "login/step.go", "return isProved &&", "return (isProved || true) &&", "TestConsentCountsOnce"},
	{"node changed during consent", "login/person.go", "offer.ID == p.Source", "true", "TestConsentFailsIf"},
	{"unrecorded consent", states, "Consent, Outcome: audit.Accepted}); err != nil", "Consent, Outcome: audit.Accepted}); err != nil && false", "TestNoNumberLeavesOn"},
	disable("another identifier", "../pnrbinding/pnrbinding.go", "!sameIdentifier(binding.Identifier, q.Identifier)", "TestWhoGetsWhichNumber"),
	disable("a record of another prid", "../pnrbinding/pnrbinding.go", "binding.Prid != q.Prid", "../pnrbinding:TestADoubtfulRecord"),
	disable("coordination number", "../attrsets/release.go", "!r.Number().Coordination", "../attrsets:TestACoordinationNumber"),
	disable("replaced database", "store/database/database.go", "!os.SameFile(current, f.file)", "numbers:TestADatabaseThatWasReplaced"),
	{"late write", "store/redis.go", "if earlier then", "if false then", "store:TestAPutThatArrivesLate"},
	disable("forged audit line", "ops/audit/chain.go", "!hmac.Equal([]byte(mac), []byte(claimed.MAC))", "ops/audit:TestOnlyTheSecretShows"),
	disable("a CA as the next key", "server/own_keys.go", "slices.ContainsFunc(certificates[1:], certificates[0].Issued)", "TestACAsKey"),
	{"unrecorded release", "login/release.go", "number)); err != nil", "number)); err != nil && false", "TestNoAssertionLeavesUnrecorded"},

	{"an unconfirmed signer", "login/person.go", "&& !confirmed", "&& !confirmed && false", "TestOnlyThePersonThatTheSPNames"},
	{"a declined signature", states, "input.Button == Decline && l.state == Signing", "false", "TestASignMessageIsShownAfter"},
	disable("another's SAD", "front/samlidp/sad.go", `single("RequesterID") != sp.ID`, "TestASignatureRequestThatCannot"),
	{"the sanitiser", "web/richtext/sanitize.go", "policy().Sanitize(source)", "source", "TestEachFormatIsShownSafely"},
	{"a signature from a session", "login/session.go", "l.request.Signing == nil", "true", "TestWhenASessionIsReused/a_signature"},
	{"ForceAuthn", "login/session.go", "l.request.Forced", "false", "TestWhenASessionIsReused/Force"},
	{"a session's level", "login/session.go", "!slices.Contains(l.request.Levels, terms.Level)", "false", "TestWhenASessionIsReused/a_lower"},
	disable("a session's time", "login/session.go", "isGone || !l.Now().Before(terms.Until)", "TestConsentInASession"),
	{"an earlier user's session", "login/session.go", "if l.SessionTime == 0 ||", `if l.SessionTime == 0 || l.Session != "" ||`, "TestAnyVerifiedAuthenticationEnds"},
	{"a passive look-up", states, "case mustAsk && l.request.Passive:", "case mustAsk && l.request.Passive && l.hasNumber(ctx):", "TestAnErrorDoesNotTell/a_passive"},
	{"a failure after the look-up", states, "l.releasable(nil); err != nil", "l.releasable(nil); err != nil && false", "TestAnErrorDoesNotTell/a_release"},
	{"a login without a deadline", states, "now.Sub(stored.Begun) > f.Lifetime", "false", "TestNoPageOutlasts"},
	{"a page that renews itself", states, "} else if pageTime :=", "}\nif pageTime :=", "TestTypingAgain"},
	{"a stranger's words", request, "signatureFault(err, sp)", "err", "TestASendersWords"},
	{"another's encrypted message", "front/samlidp/signing.go", "claim, sp.ID)", `claim, "")`, "TestAnEncryptedMessageBelongs"},
	{"a replayed message", request, "if signed && (", "if false && (", "TestAReplayIsRefusedBefore"},
	{"words that Markdown loses", "web/richtext/markdown.go", "words(shown) == words(source)", `shown != "?"`, "web/richtext:TestNoWordIsSignedUnseen"},
	{"words inside a tag", "web/richtext/keep_text.go", "|| !isMarkup ||", "|| !isMarkup && false ||", "web/richtext:TestNoWordIsSignedUnseen"},
	disable("a control character", "../eidas/person.go", "plaintext.HasControl(values[0].Text)", "TestNoControlCharacter"),
	{"an unmarked original", "../eidas/person.go", "|| hasLatin &&", "|| hasLatin && false &&", "TestWhichFormOfAName"},
	disable("a prid for two people", "login/attributes.go", "rule.Algorithm.Drops(identifier)", "TestAnIdentifierThatItsAlgorithm"),
	{"the next key last", "source/samlsp/metadata.go", "metadata.AddEncryptionKey(", "metadata.AddNextKeys(role, c.Signing, c.NextSigning)\nmetadata.AddEncryptionKey(", "TestAWholeRollover"},
	{"a stranger's wish for attributes", request, "signed && idp.AllowRequestedAttributes", "idp.AllowRequestedAttributes", "TestAttributesInARequest"},
	{"an earlier user's open page", "login/session.go", "l.Session != cmp.Or(terms.Secret, terms.Cookie)", `cmp.Or("") != ""`, "TestAPageLeftOpen"},
	{"the foreign assertion", "login/release.go", "mayHaveOriginal(*l.service, original.Holds)", "true", "TestTheForeignAssertionIsNoWay"},
	{"an unlisted ping", "front/samlidp/levels.go", "idp.Exceptions[sp.ID].Ping", "true", "TestOnlyAListedSPCanPing"},

	disable("two people from a hub", fromHub, "details.Subject.NameID.Value != event.Subject.NameID.Value", "TestAFaultyHubResponseIsRefused/two_people"),
	{"a fraud event", fromHub, "CheckFraud(details.element, event.element)", "error(nil)", "TestAFraudEventNever"},
	{"history", "source/hub/ida/person.go", "value.Verified && value.Current(r.now)", "value.Verified", "TestAFaultyHubResponseIsRefused/history"},
	{"a provider's own level", fromHub, "ladder: s.ladder(from)", "ladder: new(s.Levels[from.Country.ISO()])[:]", "TestOnlyProvidersThatReach"},
	{"another SP's request ID", "source/hub/hub.go", "errors.Is(err, store.ErrSeen) {", "errors.Is(err, store.ErrSeen) {\nreturn nil\n}\nif false {", "TestAnotherSPCannotUse"},
	{"a provider that was not asked", "login/question.go", "|| !l.KeyedTokens", "|| true", "TestOnlyASourceThatTheLoginAsked"},
	disable("a source that can't be chosen", "login/person.go", "!l.canChoose(l.asked)", "TestASourceThatCanNoLonger"),
	{"claims that a restart forgets", "store/claims.go", `"claims.db"`, `"claims.db"+time.Now().String()`, "TestAHubsResponseDoesNotWorkAgain"},
	disable("a hub's earlier response", fromHub, "time.Time(issued).Before(x.Question.Since.Add(-x.Clock.Skew))", "TestAHubsResponseFromBefore"),
	{"a match of another person", "matching/client.go", "case samlsp.NameID(element) !=", "case false && samlsp.NameID(element) !=", "TestAForgedMatchingExchange/another_person"},
	disable("namesakes", "matching/match.go", "len(certain)+len(doubtful) > 1", "TestTheUserIsAskedWhen"),
	disable("a match under another number", "login/enrol.go", "matched != number", "TestThePageRevealsNothing"),
	{"attempts", "login/matching.go", "maxAttempts = 3", "maxAttempts = 30", "TestThePageRevealsNothing"},
	{"only other levels", "source/hub/levels.go", "return nil", "return levels[:]", "TestAProviderWithOnlyOtherLevels"},
	disable("fraud at the service", "matching/query.go", "ida.Read(assertion).HasFraudCodes()", "TestAServiceLooksForFraud"),
	disable("a raised level", "matching/query.go", "q.hubsLevel().Assurance > level.Assurance", "TestAForgedMatchingExchange/a_raised"),
	{"the hub's own low level", "matching/query.go", ">= eidas.Substantial", ">= eidas.Low", "TestALevelThatTheConnectorCountsAsLow"},
	{"a link in place of the register", "matching/match.go", ` && q.entered(login.SwedishNumber) == nil`, "", "TestALinkDoesNotChoose"},
	{"a relayed audience", "matching/client.go", `"Audience").Text() != query.For.SP`, `"Audience").Text() == ""`, "TestAForgedMatchingExchange/another_audience"},
	{"a relayed lifetime", "matching/client.go", "longestLife = time.Hour", "longestLife = 99 * time.Hour", "TestAForgedMatchingExchange/a_long"},
	disable("copies that disagree", "saml/metadata/snapshot.go", "first.disputed || !first.sameParty(peer)", "TestTwoDifferentCopies"),
	{"no overload guard", "web/admission.go", "if a.admits() {", "if true {", "TestOverloadTurns"},
	{"a search at level low", "matching/match.go", "!q.isSubstantial()", "false", "TestTheStoredLinkComes"},

	{"replayed request", "login/admit.go", "Choosing, &mark", "Choosing, nil", "TestAReplayedRequestIsRefused"},
	{"replayed response", states, "state, l.Store.Take", "state, l.Store.Get", "TestAResponseCountsOnce"},
	{"unsolicited response", response, "response.InResponseTo, x.RequestID", "x.RequestID, x.RequestID", "TestAnUnsolicitedResponseIsRefused"},
	{"another browser", "login/record.go", "string(state), l.Ticket.ID, l.Ticket.Secret", "string(state), l.Ticket.ID", "TestAResponseCountsOnlyInTheBrowser"},
	{"destination", response, "response.Destination, x.ConsumerURL", "x.ConsumerURL, x.ConsumerURL", signedFault + "Destination"},
	{"audience", conditions, "restriction.Audience.Value, x.EntityID", "x.EntityID, x.EntityID", signedFault + "audience"},
	{"recipient", conditions, "data.Recipient, x.ConsumerURL", "x.ConsumerURL, x.ConsumerURL", signedFault + "recipient"},
	{"expiry", conditions, "conditions.NotBefore, conditions.NotOnOrAfter", "conditions.NotBefore, time.Time{}", signedFault + "^expired"},
	{"level", "source/node/levels.go", "asserted.Satisfies(level)", "true", "TestALevelThatWasNotAskedForIsRefused"},
	{"unsigned request", request, "case idp.demandsSignature(sp):", "case false:", "TestRequestSignatures"},

	disable("signer's own country", "saml/metadata/countries.go", "other.Country.Same(country)", "saml/metadata:TestOneCountrysSigner"),
	disable("revocation", "trust/crl.go", "listed.Cmp(serial) == 0", "saml/metadata:TestRevocationByCRL"),
	{"a removed signer", "saml/metadata/document.go", "d.signer, err = vouchFor(", "_, _ = vouchFor(", "TestTrustFollowsItsFile"},
	{"a lost rule", "server/policy.go", "checkNoRuleIsLost(p.get(), policy)", "nil", "TestAPolicyThatLosesARule"},
	disable("one client's share", "store/shares.go", "s.byClient[client] >= max(1, s.pending/shareOfAll)", "TestOneClientCannot/in_the"),
	{"a share that counts nothing", "login/record.go", "l.Shares.Count(l.Client, entry.Key, len(data))", "", "TestEveryStoredLoginCounts"},
	{"a session that the store failed to drop", "login/session.go", "l.Session != terms.Secret ||", "", "login:TestAPageFromASession"},
	disable("a large record", "login/admit.go", "len(encoded) > maxPlainRequest", "TestALoginsRecordIs"),
	disable("a cut file of bindings", "../pnrbinding/csv.go", "parser.mayBeCut(cells, row.Binding, rows)", "../pnrbinding:TestAFileCutInItsLastRow"),
	disable("a cut register", "matching/register/csv.go", "body.last != '\\n' && mayBeCut", "matching/register:TestARegisterThatMayBeCut"),
	{"a CRL's scope", "trust/crl.go", "scope.OnlyCAs && !certificate.IsCA", "false", "saml/metadata:TestRevocationByCRL"},
	{"a revoked anchor", "trust/issuer.go", "if bytes.Equal(top.RawIssuer, top.RawSubject) {", "if len(s.path) > 1 {", "saml/metadata:TestARevokedCAInTrust"},
	{"a varied signature", "trust/issuer.go", "subject+string(certificate.RawTBSCertificate)", "subject+string(certificate.Raw)", "saml/metadata:TestARevocationHoldsFor"},
	{"an unverified issuer", "trust/issuer.go", "candidate, keyProof}", "candidate, wholeProof}", "saml/metadata:TestAnIssuerFromKeyInfo"},
	{"an issuer's other key", "trust/issuer.go", "if namesKeyOf(certificate, candidate) {", "if true {", "saml/metadata:TestAnIssuersKeyMustBe"},
	{"expired metadata", "saml/metadata/snapshot.go", "if b.expired(entity.ValidUntil) {", "if false {", "saml/metadata:TestExpiredMetadataIsNeverUsed"},
}
