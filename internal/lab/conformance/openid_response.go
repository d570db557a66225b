package conformance

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"example.org/eidas-connector/internal/lab/mock"
)

// callbackOn returns the address on the suite's own host that a page redirects or links to, or nil.
func callbackOn(page *mock.Page) *url.URL {
	for _, target := range append([]string{page.Header.Get("Location")}, page.Targets...) {
		if address, err := url.Parse(target); err == nil && address.Host == peersHost {
			return address
		}
	}
	return nil
}

// refuse records an OAuth error.
func (v *visit) refuse(endpoint, code, description string) {
	v.outcome, v.oauthError, v.oauthDescription = Error, code, description
	v.facts = append(v.facts, fact{"refused_at", endpoint})
}

// call posts to an endpoint, and returns nil if it refuses.
func (v *visit) call(ctx context.Context, endpoint string, form mock.Object) (answer mock.Object, _ error) {
	v.noteJSON("The call to the "+endpoint+" endpoint", form)
	page, err := v.attempt.Line.Post(ctx, v.attempt.Endpoint(endpoint), form.Form())
	if err != nil {
		return nil, err
	}
	v.note(fmt.Sprintf("Its answer, with status %d", page.Status), []byte(page.Body))
	isJSON := json.Unmarshal([]byte(page.Body), &answer) == nil
	switch {
	case page.Status >= http.StatusInternalServerError || page.Status < http.StatusBadRequest && !isJSON:
		return nil, fmt.Errorf("the %s endpoint answers with status %d, or not in JSON", endpoint, page.Status)
	case page.Status >= http.StatusBadRequest:
		v.refuse(endpoint, answer.Text("error"), answer.Text("error_description"))
		return nil, nil
	}
	v.facts = append(v.facts, fact{endpoint + "_cache_control", page.Header.Get("Cache-Control")})
	return answer, nil
}

// receiveCallback goes on as the client would, through the token endpoint to UserInfo.
func (v *visit) receiveCallback(ctx context.Context, page *mock.Page, callback *url.URL) error {
	response := callback.Query()
	v.note("The response to the client", []byte(callback.String()))
	callback.RawQuery = ""
	v.facts = append(v.facts,
		fact{"delivered_to", callback.String()},
		fact{"state", response.Get("state")},
		fact{"iss", response.Get("iss")},
		fact{"page_before_response", strconv.FormatBool(v.hasPressed || page.Header.Get("Location") == "")},
	)
	if !response.Has("code") {
		v.refuse("authorization", response.Get("error"), response.Get("error_description"))
		return nil
	}
	tokens, err := v.trade(ctx, response.Get("code"))
	if err != nil || tokens == nil {
		return err
	}
	v.outcome, v.tokens = Asserted, tokens
	v.idToken = v.openToken("id_token", tokens.Text("id_token"))
	issued, _ := strconv.Atoi(v.idToken.Text("iat"))
	expires, _ := strconv.Atoi(v.idToken.Text("exp"))
	v.facts = append(
		v.facts,
		fact{
			"id_token_within_five_minutes",
			strconv.FormatBool(issued > 0 && expires > issued && expires-issued <= 300),
		},
		fact{"access_token_decoded", decodeParts(tokens.Text("access_token"))},
	)
	return v.askUserInfo(ctx, tokens.Text("access_token"))
}

func (v *visit) credentials() (mock.Object, error) {
	spoil, from := v.OpenID.Spoil, v.attempt
	if spoil.Twist == "other-client" {
		from.Client = v.peers.clients["other"]
	}
	credentials, err := from.Credentials(v.keyFor("stranger-signs-assertion"), spoil.Assertion.object(v.variables))
	if spoil.Twist == "unsigned-assertion" {
		claims := from.Envelope().With(mock.Object{"sub": mock.JSON(from.ID)})
		credentials["client_assertion"] = mock.JSON(mock.UnsignedJWT(claims))
	}
	return credentials, err
}

// trade returns nil if the token endpoint refuses.
func (v *visit) trade(ctx context.Context, code string) (mock.Object, error) {
	spoil := v.OpenID.Spoil
	credentials, err := v.credentials()
	fresh, freshErr := v.credentials()
	if err := cmp.Or(err, freshErr); err != nil {
		return nil, err
	}
	if spoil.Twist == "assertion-again" {
		credentials = v.earlierCredentials
	}
	v.earlierCredentials = credentials
	request := v.attempt.TokenRequest(code)
	tokens, err := v.call(ctx, "token", request.With(credentials).With(spoil.Token.object(v.variables)))
	if err != nil || spoil.Twist != "code-again" {
		return tokens, err
	}
	if tokens == nil {
		return nil, errors.New("the login failed before anything was sent again")
	}
	return v.call(ctx, "token", request.With(fresh))
}

func (v *visit) askUserInfo(ctx context.Context, accessToken string) error {
	line := v.attempt.Line
	if v.OpenID.Spoil.Twist == "wrong-access-token" {
		accessToken = "x" + accessToken
	}
	if v.OpenID.Spoil.Twist != "no-access-token" {
		line = line.With("Authorization", "Bearer "+accessToken)
	}
	page, err := line.Get(ctx, v.attempt.Endpoint("userinfo"))
	if err != nil {
		return err
	}
	if page.Status != http.StatusOK {
		v.note(fmt.Sprintf("The answer from UserInfo, with status %d", page.Status), []byte(page.Body))
		if strings.HasSuffix(v.OpenID.Spoil.Twist, "access-token") {
			v.refuse("userinfo", strconv.Itoa(page.Status), page.Header.Get("WWW-Authenticate"))
		}
		return nil
	}
	v.userInfo = v.openToken("userinfo", page.Body)
	mediaType, _, _ := strings.Cut(page.Header.Get("Content-Type"), ";")
	v.facts = append(v.facts,
		fact{"userinfo_type", mediaType},
		fact{"same_sub", strconv.FormatBool(v.userInfo.Text("sub") == v.idToken.Text("sub"))},
	)
	return nil
}

// openToken reads even a token that does not verify, so that only the scenarios about that fail.
func (v *visit) openToken(name, token string) mock.Object {
	opened, err := v.attempt.Open(token)
	v.facts = append(v.facts,
		fact{name + "_signature", verdict(err)},
		fact{name + "_alg", opened.Signature},
		fact{name + "_encryption", cmp.Or(opened.Encryption, "none")},
	)
	if parts := strings.Split(token, "."); err != nil && json.Unmarshal([]byte(token), &opened.Claims) != nil {
		_ = json.Unmarshal([]byte(decodeParts(parts[min(1, len(parts)-1)])), &opened.Claims) // it may have none
	}
	v.noteJSON("The claims of "+name, opened.Claims)
	return opened.Claims
}

// decodeParts shows what anyone can read in a token.
func decodeParts(token string) (text string) {
	for part := range strings.SplitSeq(token, ".") {
		decoded, err := base64.RawURLEncoding.DecodeString(part)
		if err != nil || !json.Valid(decoded) {
			decoded = []byte(part)
		}
		text += string(decoded)
	}
	return text
}
