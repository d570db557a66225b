package integration

import (
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

var twoLanguages = members{"message#sv": []byte("Hej <b>du</b>"), "message": []byte("Hello <b>you</b>"), "message#de": []byte("Hallo")}

func TestAUserMessageIsShownInThePagesLanguage(t *testing.T) {
	strict := newClient("strict", members{"request_object_signing_alg": "ES256"})
	r := newOpenIDRig(t, setup{}, strict)
	message := members{mock.UserMessageName: twoLanguages}
	testenv.Contains(t, r.visit().as(plainClient).ask(message).page.Text, "Hello <b>you</b>")
	testenv.Contains(t, r.visit().as(strict).askSigned(members{mock.UserMessageName: twoLanguages, "ui_locales": "sv"}).page.Text, "Hej <b>du</b>")
	testenv.Contains(t, r.visit().as(plainClient).ask(members{mock.UserMessageName: mock.Message("**Bold**")}).page.Body, "<strong>Bold</strong>")

	a := r.visit().as(plainClient)
	for cause, unshown := range map[string]*attempt{
		"not in a signed":     r.visit().as(strict).ask(message),
		"is not in a signed":  a.ask(members{mock.UserMessageName: twoLanguages, "request": a.object(nil)}),
		"neither text/plain":  r.visit().as(plainClient).ask(members{mock.UserMessageName: members{"message": []byte("Hello"), "mime_type": "text/html"}}),
		"is not base64":       r.visit().as(plainClient).ask(members{mock.UserMessageName: members{"message": "Hello!"}}),
		"tag is not valid":    r.visit().as(plainClient).ask(members{mock.UserMessageName: members{`message#"x`: []byte("Hello")}}),
		"over the limit of 8": r.visit().as(plainClient).askSigned(members{mock.UserMessageName: members{"message": []byte(strings.Repeat("Hello ", 1400))}}),
	} {
		equal(t, "whether it is shown though "+cause, strings.Contains(unshown.page.Text, "Hello"), false)
		equal(t, "the countries", unshown.offered(), "XA XB XC")
		testenv.Contains(t, r.log.String(), cause)
	}
}

func signRequest(changes members) members {
	all := members{"scope": signingScope, "prompt": "login consent", mock.SignRequestName: members{"sign_message": twoLanguages}}
	for name, value := range changes {
		all[name] = value
	}
	return all
}

func TestASignatureApprovalShowsItsMessageAndKeepsNoSession(t *testing.T) {
	r := newOpenIDRig(t, withSessions(setup{}))
	v := r.visit()
	a := v.as(signClient).askSigned(signRequest(members{"ui_locales": "sv"}))
	equal(t, "whether the message is shown before the login", strings.Contains(a.page.Text, "Hej"), false)
	testenv.Contains(t, a.logIn().page.Text, "Hej <b>du</b>")
	approved := a.pressing("accept").received().IDToken.Claims
	equal(t, "the prid", approved.Text(mock.PridClaim), alfaPrid)
	testenv.Contains(t, approved.Text("sign_message_sha256"), `["__rINrSs68MNRGc9rhs5Z_ZVLteO77pjM2S7DarvL1Y","`)
	v.as(signClient).ask(silently(members{"scope": "openid"})).wantError("login_required", "")

	token := testenv.Must(mock.SignJWT(signClient.Signing, nil, members{"sign_message": twoLanguages}))
	for _, parameter := range []string{token, testenv.Must(r.provider.Encrypt(token))} {
		a = r.visit().as(signClient).ask(signRequest(members{mock.SignRequestName: parameter})).logIn()
		testenv.Contains(t, a.page.Text, "Hello <b>you</b>")
		a.pressing("decline").wantError("access_denied", "cancelled")
	}
}

func TestASignRequestOfItsOwnCanBeTiedToOneLogin(t *testing.T) {
	a := newOpenIDRig(t, setup{}).visit().as(signClient)
	with := func(claims members) members {
		claims["sign_message"] = twoLanguages
		return signRequest(members{mock.SignRequestName: testenv.Must(mock.SignJWT(signClient.Signing, nil, claims))})
	}
	a.ask(with(members{"nonce": "another"})).wantError("invalid_request", "nonce is not")
	once := with(members{"jti": "1", "nonce": a.client.Parameters().Text("nonce")})
	a.ask(once).logIn().pressing("accept").received()
	a.ask(once).wantError("invalid_request_object", "used before")
}

func TestABadSignRequestIsRefused(t *testing.T) {
	r := newOpenIDRig(t, setup{})
	content := members{"sign_message": twoLanguages}
	for cause, changes := range map[string]members{
		"must come together":        {mock.SignRequestName: nil},
		"signRequest must come":     {"scope": "openid"},
		"login and consent":         {"prompt": "login"},
		"must have login":           {"prompt": "consent"},
		"tbs_data":                  {mock.SignRequestName: members{"sign_message": twoLanguages, "tbs_data": "YQ=="}},
		"no sign_message":           {mock.SignRequestName: members{}},
		"can't be shown":            {mock.SignRequestName: members{"sign_message": members{"message": []byte("x"), "mime_type": "text/html"}}},
		"control character":         {mock.SignRequestName: members{"sign_message": members{"message": []byte("x"), "message#sv": []byte("\x01")}}},
		"not by a known key":        {mock.SignRequestName: testenv.Must(mock.SignJWT(otherClient.Signing, nil, content))},
		"neither signed":            {mock.SignRequestName: mock.UnsignedJWT(content.object())},
		"can't be held against":     inIDToken(members{"address": essential("x")}),
		"signer can't be held":      inIDToken(members{"unknown": essential("x")}),
		"that the signer can't be ": inIDToken(members{se + "claim/personalIdentityNumber": essential("195006262546")}),
	} {
		r.visit().as(signClient).askSigned(signRequest(changes)).wantError("invalid_request", cause)
	}
	a := r.visit().as(signClient)
	a.ask(signRequest(nil)).wantError("invalid_request", "neither signed")
	a.ask(signRequest(members{"request": a.object(members{"scope": signingScope})})).wantError("invalid_request", "neither signed")
	a.ask(members{"request": mock.UnsignedJWT(signRequest(nil).object())}).wantError("invalid_request", "neither signed")
	r.visit().as(plainClient).askSigned(signRequest(nil)).wantError("unauthorized_client", "may not ask for signature")
}

func TestOnlyTheSignerWithEveryEssentialValueSeesTheMessage(t *testing.T) {
	r := newOpenIDRig(t, withTwoNumbers())
	const number = se + "claim/personalIdentityNumber"
	for name, c := range map[string]struct {
		named   members
		consent string
		isShown bool
	}{
		"the prid and a name":     {members{mock.PridClaim: essential(alfaPrid), "family_name": essential("Testperson")}, "", true},
		"a voluntary value":       {members{mock.PridClaim: members{"value": "XA:other"}}, "", true},
		"the number":              {members{number: essential("195006262546")}, "accept", true},
		"another prid":            {members{mock.PridClaim: essential("XA:other")}, "", false},
		"the prid, another name":  {members{mock.PridClaim: essential(alfaPrid), "family_name": essential("Other")}, "", false},
		"another number":          {members{number: essential("197309069289")}, "accept", false},
		"the prid, and no number": {members{mock.PridClaim: essential(alfaPrid), number: essential("195006262546")}, "decline", false},
	} {
		request := signRequest(inIDToken(c.named))
		request["acr_values"] = swedishLoA + "eidas-nf-sub"
		a := r.visit().as(signClient).askSigned(request).logIn()
		if c.consent != "" {
			a.pressing(c.consent)
		}
		equal(t, "whether it is shown for "+name, strings.Contains(a.page.Text, "Hello"), c.isShown)
		if !c.isShown {
			a.wantError("access_denied", "not the person")
		}
	}
}
