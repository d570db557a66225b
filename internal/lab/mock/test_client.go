package mock

import (
	"maps"
	"net/http"
	"slices"
	"strings"
)

const attemptCookie = "mock-attempt"

// Request returns the address of a signed request for all that a client may have.
func (a Attempt) Request(wish Wish) (string, error) {
	userInfo := Object{}
	for claim := range strings.FieldsSeq("txn birth_family_name birth_given_name place_of_birth address gender nationalities") {
		userInfo[claim] = JSON(Object{})
	}
	acr := Object{"essential": JSON(true), "value": JSON(LevelPrefix + wish.Level)}
	scope := a.Parameters().Text("scope") + " " + NumberScope
	more := Object{"claims": JSON(Object{"id_token": JSON(Object{"acr": JSON(acr)}), "userinfo": JSON(userInfo)})}
	if strings.Contains(a.Extra.Text("scope"), SignApprovalScope) {
		scope += " " + SignApprovalScope
		more["prompt"] = JSON("login consent")
		more[SignRequestName] = JSON(Object{"sign_message": JSON(Message(wish.SignMessage))})
	}
	if wish.UserMessage != "" {
		more[UserMessageName] = JSON(Message(wish.UserMessage))
	}
	more["scope"] = JSON(scope)
	object, err := SignJWT(a.Signing, Typed("oauth-authz-req+jwt"), a.Envelope().With(a.Parameters()).With(more))
	return a.URL(Object{"client_id": JSON(a.ID), "request": JSON(object)}), err
}

func (s TestService) provider(w http.ResponseWriter, r *http.Request) (_ *Provider, found bool) {
	provider, err := s.Discover(r.Context())
	if err != nil {
		view{
			Status: http.StatusBadGateway,
			Title:  "The connector does not serve OpenID Connect",
			Lead:   "Merge " + OpenIDSettingsFile + " into its configuration. " + err.Error(),
		}.write(w)
	}
	return provider, err == nil
}

func (s TestService) authorize(client *Client, wish Wish, w http.ResponseWriter, r *http.Request) {
	provider, found := s.provider(w, r)
	if !found {
		return
	}
	attempt := client.Begin(provider)
	address, err := attempt.Request(wish)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	http.SetCookie(w, &http.Cookie{
		Name:     attemptCookie,
		Value:    attempt.Secret,
		Path:     "/",
		Secure:   true,
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
	})
	s.Journal.start(w, r.PostFormValue("who"))
	http.Redirect(w, r, address, http.StatusSeeOther)
}

func (s TestService) callBack(client *Client, w http.ResponseWriter, r *http.Request) {
	provider, found := s.provider(w, r)
	if !found {
		return
	}
	attempt := Attempt{Client: client, Provider: provider}
	if cookie, err := r.Cookie(attemptCookie); err == nil {
		attempt.Secret = cookie.Value
	}
	page := s.page("Logged in", client.About+" has verified the ID token and UserInfo.")
	_, visit := s.Journal.read(r)
	if visit.sent != nil {
		page.Tables = []table{{"sent", "What the member state sent", visit.sent}}
	}
	got, err := attempt.Finish(r.Context(), r.URL.Query())
	if err != nil {
		page.Title, page.Lead = "Not logged in", err.Error()
	} else {
		page.showResult(visit.sent, claimRows(got))
	}
	page.write(w)
}

// claimRows leaves out the claims that only serve the protocol.
func claimRows(got Received) (rows []field) {
	claims := got.UserInfo.Claims.With(got.IDToken.Claims).
		With(Object{"iss": nil, "aud": nil, "iat": nil, "exp": nil, "nonce": nil, "auth_time": nil})
	for _, name := range slices.Sorted(maps.Keys(claims)) {
		rows = append(rows, field{Name: name[strings.LastIndexByte(name, '/')+1:], Value: claims.Text(name)})
	}
	return rows
}
