//go:build mutation

package mutation

const (
	provider      = "front/oidc/oidc.go"
	authorization = "front/oidc/request.go"
	requestObject = "front/oidc/request_object.go"
	clientAuth    = "front/oidc/client_auth.go"
	tokenFile     = "front/oidc/token.go"
	userInfo      = "front/oidc/userinfo.go"
	push          = "front/oidc/push.go"
	messages      = "front/oidc/messages.go"
	federation    = "front/oidc/clients/federation.go"
	member        = "front/oidc/clients/member.go"
	clientFields  = "front/oidc/clients/metadata.go"
	session       = "login/session.go"

	badRequest   = "TestABadAuthorizationRequest"
	badObject    = "TestABadRequestObject"
	badAssertion = "TestABadClientAssertion"
	boundCode    = "TestACodeIsBound"
	silentLogin  = "TestOnlyPromptNone"
	badSigning   = "TestABadSignRequest"
	badAnswer    = "TestOnlyTheAnchorsValidAnswer"
	ownWord      = "TestAMembersOwnWord"
	badClient    = "front/oidc/clients:TestEachFaultOfAClient"
)

var openIDMutants = []mutant{
	disable("oidc: any redirect URI", provider, "!slices.Contains(client.RedirectURIs, redirectURI)", "TestAnUnknownClientOr"),
	disable("oidc: a long state", authorization, "len(given.State) > maxState", "TestAnUnknownClientOr"),
	{"oidc: a parameter twice", "front/oidc/parameters.go", "case len(values) == 1 &&", "case len(values) >= 1 &&", badRequest},
	disable("oidc: no response type", authorization, `given.ResponseType == ""`, badRequest),
	disable("oidc: another response type", authorization, `given.ResponseType != "code"`, badRequest),
	disable("oidc: another response mode", authorization, `!slices.Contains([]string{"", "query", "form_post"}, given.ResponseMode)`, badRequest),
	disable("oidc: no state", authorization, `given.State == ""`, badRequest),
	disable("oidc: a long nonce", authorization, "len(given.Nonce) > maxNonce", badRequest),
	disable("oidc: registration", authorization, `given.Registration != ""`, badRequest),
	disable("oidc: plain PKCE", authorization, `given.ChallengeMethod != "S256"`, badRequest),
	disable("oidc: any challenge", authorization, "!challengeForm.MatchString(given.Challenge)", badRequest),
	{"oidc: none with login", authorization, `return prompt != "none"`, "return false", badRequest},
	disable("oidc: no openid", authorization, "!slices.Contains(asked, openIDScope)", badRequest),
	disable("oidc: the sign scope", authorization, "slices.Contains(asked, signScope)", badRequest),
	{"oidc: a foreign request_uri", authorization, `case outside.RequestURI != "":`, "case false:", badRequest},
	disable("oidc: long claims", "front/oidc/wishes.go", "len(given.Claims) > maxClaimsParameter", badRequest),
	disable("oidc: any scope", authorization, "!p.mayAskFor(request.client, scope)", "TestAClientsScopeLimits"),
	{"oidc: any claim by name", "front/oidc/claims.go", `return c.scope != "" &&`, `return false && c.scope != "" &&`, "TestAClientsScopeLimits"},
	{"oidc: a lone binding", "front/oidc/grant.go", "g.dropLoneBinding()", "", "TestAClientGetsANumberOnly"},
	{"oidc: any value", "front/oidc/grant.go", "(among == nil ||", "(true ||", "TestAClaimWithAnotherValue"},
	{"oidc: one sub for all", "front/oidc/subject.go", "Sum(sector,", `Sum("",`, "TestSubNeverChanges"},
	disable("oidc: an essential level", "front/oidc/wishes.go", "acr.Essential && acr.values() != nil", "TestAnEssentialLevel"),
	{"oidc: two countries", "front/oidc/wishes.go", "return earlier != nil &&", "return false && earlier != nil &&", "TestAClientCanNameTheCountry"},
	disable("oidc: own matching", provider, "p.Exceptions[client.ID].OwnMatching", "TestAClientWithAMatchingService"),

	{"oidc: an unverified object", requestObject, "o.claims, err = p.verify(client, token)", "err = nil", badObject},
	disable("oidc: another's object", requestObject, `o.Issuer != "" && o.Issuer != client.ID`, badObject),
	disable("oidc: an object for another provider", requestObject, "len(o.Audience) > 0 && !isForUs", badObject),
	{"oidc: an expired object", requestObject, "o.Check(p.Now(), p.Skew)", "nil", badObject},
	disable("oidc: an unsigned object", requestObject, `client.RequestAlgorithm != "" && object.Algorithm != client.RequestAlgorithm`, badObject),
	{"oidc: an object of another type", requestObject, `case object.Type != "" &&`, "case false &&", badObject},
	{"oidc: an object without iss", requestObject, "case object.isSigned() &&", "case false &&", badObject},
	disable("oidc: an object within an object", requestObject, `inside.Request != "" || inside.RequestURI != ""`, badObject),
	{"oidc: an object that differs", requestObject, "&& a != b", "&& a != b && false", badObject},
	disable("oidc: a long object", requestObject, "len(compact) > maxJWT", badObject),
	disable("oidc: a replayed object", requestObject, `object.ID != ""`, "TestASignedRequestObjectWithAnID"),
	disable("oidc: a request that must be signed", authorization, "p.mustSign(request.client) && !whole.IsSigned", "TestAClientThatMustSign"),
	{"oidc: parameters outside a signature", requestObject, "alone || p.mustSign(client)", "alone", "TestAClientThatMustSign"},

	disable("oidc: a request that must be pushed", authorization, "request.client.MustPush && !isPushed", "TestAPushedRequestWorksOnce"),
	{"oidc: a pushed request twice", push, "p.Store.Take(", "p.Store.Get(", "TestAPushedRequestWorksOnce"},
	{"oidc: another's pushed request", push, `"pushed request", clientID,`, `"pushed request",`, "TestAPushedRequestWorksOnce"},
	{"oidc: a replayed push", push, "record, &from.mark)", "record, nil)", "TestABadPush"},
	{"oidc: an unchecked push", push, "p.check(request, whole)", "nil", "TestABadPush"},
	{"oidc: endless pushes", push, "len(record)); err != nil", "len(record)); err != nil && false", "TestOneAddressCannotFill"},

	disable("oidc: a secret", clientAuth, `given.Secret != "" || call.Authorization != "" || given.AssertionType != assertionType`, badAssertion),
	{"oidc: an unverified assertion", clientAuth, "p.verify(client, token)", "token.Unverified(), error(nil)", badAssertion},
	{"oidc: an object as an assertion", clientAuth, "case isOfAnotherKind:", "case isOfAnotherKind && false:", badAssertion},
	disable("oidc: another issuer", clientAuth, "assertion.Issuer != client.ID || assertion.Subject != client.ID", badAssertion),
	{"oidc: a shared audience", clientAuth, "|| isForOthers", "|| isForOthers && false", badAssertion},
	{"oidc: no jti", clientAuth, `assertion.ID == "" ||`, "", badAssertion},
	{"oidc: a lasting assertion", clientAuth, "p.checkMarkable(assertion)", "nil", badAssertion},
	{"oidc: a lasting object", requestObject, "p.checkMarkable(o.envelope)", "nil", badObject},
	{"oidc: endless marks", clientAuth, "p.Allowance.check(client.ID, p.Now())", "nil", "TestOneClientsMadeUpCodes"},
	disable("oidc: a member's lax object", requestObject, "err == nil && client.Federated && p.mustSign(client)", "TestWithSignedRequestsAMember"),
	{"oidc: another login's signRequest", messages, `case content.Nonce != "" &&`, "case false &&", "TestASignRequestOfItsOwn"},
	{"oidc: a signRequest twice", messages, `if token.ID != "" &&`, "if false &&", "TestASignRequestOfItsOwn"},
	{"oidc: an expired assertion", clientAuth, "assertion.Check(p.Now(), p.Skew)", "nil", badAssertion},
	{"oidc: an assertion's algorithm", clientAuth, `case client.AssertionAlgorithm != "" &&`, "case false &&", "TestAClientAssertionHas"},
	{"oidc: a replayed assertion", tokenFile, "if isAssertionSeen {", "if isAssertionSeen && false {", badAssertion},
	{"oidc: a short mark", requestObject, "+ 2*p.Skew).Truncate(markStep) + markStep", ").Truncate(markStep)", "TestAClientAssertionHas"},
	{"oidc: another grant type", tokenFile, `case given.GrantType != "" &&`, "case false &&", badAssertion},
	{"oidc: a code twice", tokenFile, "if isCodeSeen {", "if isCodeSeen && false {", "TestACodeThatIsUsedAgain"},
	{"oidc: no revocation", tokenFile, "p.Store.Take(", "p.Store.Get(", "TestACodeThatIsUsedAgain"},
	disable("oidc: another's code", tokenFile, "g.Client != from.ID", boundCode),
	disable("oidc: an old code", tokenFile, "p.Now().Sub(g.Released) > codeLifetime", boundCode),
	disable("oidc: a code's redirect URI", tokenFile, "given.RedirectURI != g.RedirectURI", boundCode),
	disable("oidc: no verifier", tokenFile, `g.Challenge != "" && !isProved`, boundCode),
	disable("oidc: a PKCE downgrade", tokenFile, `g.Challenge == "" && given.Verifier != ""`, boundCode),
	disable("oidc: two access tokens", userInfo, "len(inForm) > 1 || len(inForm) == 1 && inHeader", "TestUserInfoNeeds"),
	{"oidc: the code as an access token", "front/oidc/grant.go", "base64.RawURLEncoding.EncodeToString(p.Secrets.accessToken.Sum(code))",
		"code + base64.RawURLEncoding.EncodeToString(nil)", "TestUserInfoNeeds"},

	{"oidc: a session without prompt", authorization, "request.Forced = !request.Passive", "", silentLogin},
	{"oidc: another client's session", provider, "OwnSession: true,", "", silentLogin},
	{"oidc: a session of hours", authorization, "min(maxAge, maxSession)", "maxAge", silentLogin},
	disable("oidc: a session at another acr", session, "len(l.request.Preferred) > 0 && !slices.Contains(l.request.Preferred, terms.Level)", silentLogin),
	{"oidc: a session for more claims", session, "if l.service.OwnSession && !isSubset", "if false && !isSubset", silentLogin},
	{"oidc: a session across protocols", session, "terms.Front != l.otherFront() ||", "", "TestASessionNeverCrosses"},
	{"oidc: another sub", "front/oidc/principal.go", "expect(subjectAttribute, sub)", "_ = sub", "TestALoginIsOfTheSub"},
	{"oidc: another's hint", "front/oidc/principal.go", "|| !read.Audience.Contains(clientID)", "", "TestALoginIsOfTheSub"},

	disable("oidc: an unentitled signer", provider, "toSign && !p.mayAskFor(client, signApprovalScope)", "TestALoginFollowsItsClients"),
	disable("oidc: a scope without its parameter", messages, `request.hasScope(signApprovalScope) != (given.SignRequest != "")`, badSigning),
	disable("oidc: signing without consent", messages, `!slices.Contains(prompts, "login") || !slices.Contains(prompts, "consent")`, badSigning),
	{"oidc: an unsigned signRequest", messages, "case !isSigned:", "case !isSigned && false:", badSigning},
	{"oidc: data to sign", messages, "case content.Data != nil &&", "case false &&", badSigning},
	disable("oidc: a value that can't be matched", "front/oidc/principal.go", `attribute == ""`, badSigning),
	{"oidc: half a signer", messages, "WholePrincipal: true", "", "TestOnlyTheSignerWithEvery"},
	disable("oidc: a stranger's message", messages, "signs && !whole.OwnUserMessage", "TestAUserMessageIsShownInThePages"),

	disable("oidc: a client twice", "front/oidc/clients/files.go", "earlier != nil", "TestClientFilesReload"),
	disable("oidc: a near miss", "front/oidc/clients/file.go", "at >= 0 && knownMembers[at] != base", badClient),
	disable("oidc: http", "trust/url.go", `parsed.Scheme == "http" && !IsLoopback(parsed.Hostname())`, badClient),
	{"oidc: several sectors", clientFields, `if c.Sector != "" &&`, "if false &&", badClient},
	{"oidc: endless downloads", "trust/memo.go", "if !entry.hurries.AllowN(m.Now(), 1) {", "if false {", "TestAClientsKeysRollOver"},
	{"oidc: a redirected download", "trust/download.go", "direct: true", "direct: false", "TestAClientsKeysRollOver"},
	{"oidc: an unverified resolver", federation, "token.Verify(*f.keys.Load())", "token.Unverified(), error(nil)", badAnswer},
	disable("oidc: a statement of another type", federation, "!token.Is(tokenType)", badAnswer),
	disable("oidc: a statement about another", federation, "read.Subject != subject", badAnswer),
	disable("oidc: a statement by another", federation, "!f.speaksForAnchor(read.Issuer)", badAnswer),
	{"oidc: an answer past its exp", federation, "from.Until(now.Add(maxLease))", "now.Add(maxLease)", "TestAFederationsMemberLogsIn"},
	disable("oidc: a member that has left", "trust/memo.go", "errors.Is(err, ErrWithdrawn)", "TestAMemberThatLeaves"),
	{"oidc: an old anchor's word", federation, "f.members.Forget()", "", "TestAMemberThatLeaves"},
	{"oidc: another's trust mark", member, "claims.Subject == answer.Subject &&", "", ownWord},
	{"oidc: a member's own scope", "front/oidc/claims.go", "isListed && !client.Federated", "isListed", ownWord},
	{"oidc: another's sector", member, "return !slices.Contains(listed, location)", "return false", "TestAMemberCannotTake"},
	{"oidc: a member on loopback", member, "if !trust.OnLoopback(f.ID) &&", "if false &&", "front/oidc/clients:TestAMemberOfAReal"},

	{"model: a session crosses fronts", session, "terms.Front != l.otherFront() ||", "", wrongRelease},
	{"the deadline in the last step", "login/release.go", "l.isOver(record{Begun: l.Begun})", "false", "login:TestALoginWhoseDeadlinePasses"},
}
