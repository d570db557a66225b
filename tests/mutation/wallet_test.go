//go:build mutation

package mutation

import "slices"

const (
	presentation   = "source/wallet/presentation.go"
	walletResponse = "source/wallet/response.go"
	walletOutcome  = "source/wallet/outcome.go"
	keyBinding     = "source/wallet/sdjwt/binding.go"
	disclosures    = "source/wallet/sdjwt/disclosures.go"
	sdJWT          = "source/wallet/sdjwt/sdjwt.go"
	mobileDocument = "source/wallet/mdoc/mdoc.go"
	deviceBinding  = "source/wallet/mdoc/binding.go"
	statusChecker  = "source/wallet/status/checker.go"
	statusList     = "source/wallet/status/list.go"
	statusToken    = "source/wallet/status/token.go"
	pidSigners     = "source/wallet/providers/signers.go"
	pidChains      = "source/wallet/providers/certificates.go"
	pidProviders   = "source/wallet/providers/providers.go"
	providerList   = "source/wallet/providers/list.go"
	providerFeed   = "source/wallet/providers/feed.go"
	pidIdentifier  = "source/wallet/pid/identifier.go"

	walletFault     = "TestEachFaultOfAWallet/^"
	oddPresentation = "TestOddPresentations"
	twoPeople       = "TestTwoPeopleNeverShare"
	followedList    = "TestATrustListIsFollowed"
	sharedCA        = "TestASharedCALends"
	responseCode    = "TestAResponseCodeWorksOnce"
)

var walletMutants = slices.Concat(formatMutants, statusMutants, providerMutants, walletLoginMutants)

var formatMutants = []mutant{
	disable("another state", walletResponse, "said.State != x.ID", walletFault+"other-state"),
	disable("another cipher", walletResponse, "!slices.Contains(ciphers, message.Cipher)", walletFault+"other-cipher"),
	disable("a huge response", walletResponse, `len(form.Get("response")) > maxResponse`, oddPresentation),
	disable("two presentations", presentation, "len(presentations[ids[0]]) != 1", walletFault+"two-presentations"),
	disable("two documents", presentation, "len(documents) != 1", walletFault+"two-documents"),
	disable("any JWT as a PID", presentation, "!header.Is(sdjwt.MediaType)", walletFault+"other-typ$"),
	disable("any vct", presentation, "!isPID(credential.Type)", walletFault+"other-type"),
	disable("any docType", presentation, "document.Type != pid.DocType", walletFault+"other-type"),
	{"an expired SD-JWT", presentation, "credential.Check(i.Now(), i.Skew)", "error(nil)", walletFault + "expired"},
	{"an expired mdoc", presentation, "document.ValidUntil.Sub(document.ValidFrom)", "9 * time.Hour", walletFault + "expired"},
	{"an mdoc from the future", presentation, "jws.Lasting(document.ValidFrom,", "jws.Lasting(i.Now(),", walletFault + "not-yet-valid"},
	{"an SD-JWT for any origin", presentation, `binding.Audience = "origin:" + i.Origin`, `binding.Audience = "origin:https://phishing.invalid"`, "TestTheBrowsersAPIIsBound"},
	{"an mdoc for any origin", presentation, "mdoc.BrowserTranscript(i.Origin,", `mdoc.BrowserTranscript("https://phishing.invalid",`, "TestTheBrowsersAPIIsBound"},

	{"a forged SD-JWT", sdJWT, "return token.VerifyWith(key)", "_ = key\nreturn token.Unverified(), nil", walletFault + "forged"},
	disable("endless disclosures", sdJWT, "len(parts) > maxDisclosures+2", oddPresentation),
	{"a weak digest", sdJWT, "hashes[signed.Hash]", "crypto.SHA256", walletFault + "weak-digest"},
	{"a limit that can be hidden", sdJWT, "claims[name]; isDisclosed", "claims[name]; isDisclosed && false", walletFault + "hidden-limit"},
	disable("a disclosure twice", disclosures, "e.unused[sum] != nil", walletFault+"disclosure-twice"),
	disable("an unsigned disclosure", disclosures, "len(e.unused) > 0", walletFault+"added-disclosure"),
	{"a digest twice", disclosures, "e.seen[sum] = true", "", walletFault + "digest-twice"},
	disable("endless nesting", disclosures, "depth > maxDepth", oddPresentation),
	disable("a reserved name", disclosures, "*name == hiddenMembers || *name == hiddenItem", walletFault+"reserved-name"),
	{"a name twice", disclosures, "members[*name]; exists", "members[*name]; exists && false", walletFault + "name-twice"},
	{"no key binding", keyBinding, `return Credential{}, errors.New("it has no key binding")`, "return i.credential, nil", walletFault + "no-binding"},
	{"a stolen SD-JWT", keyBinding, "token.VerifyWith(holder[0].Key)", "token.Unverified(), error(nil)\n_ = holder", walletFault + "stolen"},
	disable("any JWT as a key binding", keyBinding, `!token.Is("kb+jwt")`, walletFault+"binding-typ"),
	disable("a key binding for another", keyBinding, "claims.Audience != wanted.Audience", walletFault+"other-verifier"),
	disable("a replayed key binding", keyBinding, "claims.Nonce != wanted.Nonce", walletFault+"other-nonce"),
	disable("other disclosures", keyBinding, "claims.Hash != digest(i.hash, i.presented)", walletFault+"other-disclosures"),
	{"an old key binding", keyBinding, "-wanted.MaxAge-wanted.Skew", "-9 * time.Hour", walletFault + "old-binding"},
	{"an early key binding", keyBinding, "claims.Check(wanted.Now, wanted.Skew)", "nil", walletFault + "early-binding"},
	disable("a PID for another verifier", keyBinding, "i.credential.Audience != nil", oddPresentation),

	disable("a forged mdoc", "keys/cose/cose.go", "m.signed.Verify(nil, renamed{verifier, m.algorithm}) != nil", walletFault+"forged"),
	disable("a DeviceResponse with an error", mobileDocument, "*response.Status != 0", walletFault+"error-status"),
	disable("an unsigned docType", mobileDocument, "signed.Type != p.wire.Type", walletFault+"signed-as-other-type"),
	disable("an unsigned element", mobileDocument, "!bytes.Equal(sum.Sum(nil), s.Digests[namespace][item.ID])", walletFault+"changed-element"),
	{"an element twice", mobileDocument, "[item.Name]; isRepeated", "[item.Name]; isRepeated && false", walletFault + "element-twice"},
	{"a MAC for a signature", deviceBinding, `return Document{}, errors.New("it has a deviceMac, and only a deviceSignature is accepted")`, "return i.document, nil", walletFault + "device-mac"},
	{"a stolen mdoc", deviceBinding, "err = signature.VerifyDetached(", "_ = signature.VerifyDetached(", walletFault + "stolen"},
}

var statusMutants = []mutant{
	disable("a lasting PID with no status", presentation, "verified.status == nil && !isShortLived", walletFault+"no-status"),
	{"a status that can't be had", presentation, `return login.Unchecked, fmt.Errorf("the PID's status can't be had: %w", err)`, "", walletFault + "list-down"},
	disable("a revoked PID", statusList, "err == nil && value != 0", walletFault+"revoked$"),
	{"a revoked identifier", statusList, "]; isListed", "]; isListed && false", walletFault + "revoked-identifier"},
	{"an index past the list", statusList, `return 0, errors.New("the credential's index is past the end of the list")`, "return 0, nil", walletFault + "past-the-list"},
	disable("a list that inflates", statusList, "size > maxInflated", walletFault+"list-bomb"),
	disable("a status list over plain HTTP", statusChecker, "trust.CheckSecureURL(uri) != nil", oddPresentation),
	{"a status list that is down goes unreported", statusChecker, "c.latest.Note(query.Issuer, err)", "", "TestAStatusListThatCannotBeHadIsReportedUntilOneCan"},
	{"no room for a long list of identifiers", statusToken, "cose.UnmarshalList(", "cose.Unmarshal(", "TestWhatWalletsMayDoIsAccepted"},
	{"a crowded header in a JWT", "keys/jws/verify.go", "CheckHeaderSize(headerJSON)", "error(nil)", "keys/jws:TestOnlyAKnownSigningKeyVerifies"},
	{"a crowded header in a JWE", "keys/jwe/jwe.go", "jws.CheckHeaderSize(header)", "error(nil)", "keys/jwe:TestACrowdedHeaderIsRefused"},
	{"long arrays in a stranger's CBOR", "keys/cose/cbor.go", "strict.Unmarshal(", "strictForLists.Unmarshal(", "keys/cose:TestOnlyASignedListMayHaveManyItems"},
	disable("another status list", statusChecker, "list.Subject != uri", walletFault+"list-another"),
	{"an expired status list", statusChecker, "if list.Subject != uri {", "list.Expires = nil\nif list.Subject != uri {", walletFault + "list-expired"},
	{"a status list that is kept", statusChecker, "cmp.Or(list.TTL, usualCached)", "cmp.Or(maxCached)", "TestWhatWalletsMayDo"},
	disable("any JWT as a status list", statusToken, `!token.Is(strings.TrimPrefix(StatusListJWT, "application/"))`, walletFault+"list-mistyped"),
	disable("any CWT as a status list", statusToken, "message.Type != StatusListCWT", walletFault+"list-mistyped"),
	{"a forged status list", statusToken, "token.VerifyWith(key)", "token.Unverified(), error(nil)\n_ = key", walletFault + "list-forged"},
	{"a stranger's status list", pidSigners, `return nil, errors.New("its signer is not one of the provider's for status lists")`, "return offered[0].Key, nil", walletFault + "list-stranger"},
	disable("a status list from the CA's other customer", pidSigners, "!slices.Equal(signer.Certificate().Subject.Organization, of.organization)", sharedCA),
	{"issuers that sign status lists too", pidSigners, "if anchors == nil {", "if true {", "TestAListKeepsCountriesAndServicesApart"},
}

var providerMutants = []mutant{
	{"an unknown issuer", pidSigners, "candidates := s.candidates(offered, now)", `candidates := s.candidates(offered, now)
		if len(candidates) == 0 { candidates = s.candidates(s.Providers[0].Issuance, now); candidates[0].signer.Key = offered[0].Key }`, walletFault + "unknown-issuer"},
	disable("a verifier that signs PIDs", pidSigners, "!isForPIDs(certificate)", walletFault+"not-a-signer"),
	disable("a signer of two providers", pidSigners, "len(candidates) > 1", "TestASignerThatTwoProvidersCouldClaim"),
	disable("another provider's signer", pidSigners, "!isOwnListing", sharedCA),
	disable("a signer from abroad", pidSigners, "!c.country.Same(eidas.Country(code))", sharedCA),
	{"a revoked signer of PIDs", pidSigners, "err = s.directory.checkRevocation(ctx, found.signer)", "", "TestARevokedCertificateSignsNoPID"},
	{"an expired pin", pidChains, " || now.After(parsed.NotAfter)", "", "TestAPinnedSignerNeedsNoQcType"},
	{"a huge key in a chain", pidChains, "pathRules.CheckKey(certificate.Key)", "error(nil)", "TestAChainWithAHugeKey"},
	disable("a PID in another country's name", presentation, "!country.Same(verified.Provider.Country)", walletFault+"other-country"),
	disable("another country than the chosen", presentation, "!provider.Country.Same(i.Country)", oddPresentation),
	{"a listed provider of another country", pidProviders, "e.Country.Same(configured.Country)", "true", "TestAListKeepsCountriesAndServicesApart"},
	disable("two providers of one name", pidProviders, "len(named) > 1", "TestAListKeepsCountriesAndServicesApart"),
	disable("an older trust list", providerFeed, "list.Sequence < f.highest", followedList),
	{"an older trust list after a restart", providerFeed, "f.highest = list.Sequence if f.admit(ctx, list, true) == nil {", "if f.admit(ctx, list, true) == nil {", followedList},
	disable("a revoked signer of a trust list", providerFeed, "errors.Is(recheck, trust.ErrRevoked)", "TestARevokedCertificateSignsNoPID"),
	disable("a list of others than PID providers", providerList, "l.Type != ListType", followedList),
	disable("a trust list that is out of date", providerList, "!now.Before(l.NextUpdate)", followedList),
	{"a stranger's trust list", providerList, "Under(anchors, pathRules, now)", "Under(append(anchors, offered...), pathRules, now)", followedList},
}

var walletLoginMutants = []mutant{
	{"a request that is answered twice", walletResponse, "err = s.close(ctx, x)", "", "TestARequestIsAnsweredOnce"},
	{"a wallet's own words in the log", walletResponse, `code = "an unknown error"`, "", "TestAWalletThatDeclines"},
	disable("a response code for another login", walletOutcome, "result.Token != question.Token", responseCode),
	disable("an old response code", walletOutcome, "s.Now().Sub(result.Instant) > codeLifetime", "TestAResponseCodeRunsOut"),
	{"a code that another browser has seen", "web/wallet_routes.go", "s.Wallet.Void(ctx, code)", "", "TestAStrangerWhoPassesHisLinkOn"},
	{"a made-up code that ends a session", walletOutcome, "hmac.Equal([]byte(code), []byte(s.marked(random)))", `(random != "" || hmac.Equal(nil, nil))`, "TestAWalletEndsASession"},
	{"a wallet's session", walletOutcome, "identity.SingleUse = true", "", "TestSingleSignOnKeepsNothing"},
	{"a wallet above its level", "source/wallet/wallet.go", "!slices.ContainsFunc(needs.Levels, provider.Level.Satisfies)", "false", "TestAWalletIsOfferedAtItsProvidersLevel"},
	{"claims that were not asked for", presentation, "verified.claims = verified.claims.Only(asked)", "", "TestAServiceAsksWithItsOwn"},
	{"two providers' numbers in one space", pidIdentifier, `"eudi-pid", n.Provider, number,`, `"eudi-pid", number,`, twoPeople},
	{"a number that is given out again", pidIdentifier, "number, string(born)}", "number}", twoPeople},
	disable("a filler for a number", pidIdentifier, "!strings.ContainsFunc(number, tellsApart)", "TestWithoutANumber"),
	{"no identifier for any service", presentation, "(!i.NumberOptional || !errors.Is(err, pid.ErrNoNumber))", "false", "TestWithoutANumber"},
	{"no identifier for a service that needs one", "login/unidentified.go", "!slices.ContainsFunc(wishes.Required(), isIdentifying)", "isIdentifying != nil", "TestALoginWithoutAnIdentifier"},
	{"a name in another script", "source/wallet/pid/person.go", "NonLatin: plaintext.HasOtherScript(text)", "NonLatin: false && plaintext.HasOtherScript(text)", walletFault + "greek-name"},
}
