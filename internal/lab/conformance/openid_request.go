package conformance

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
)

// Client is an OpenID client that scenarios can play.
type Client struct {
	Name     string  `yaml:"name"`
	Metadata Members `yaml:"metadata"`
	// Federated registers it with the trust anchor, and not in a file.
	Federated bool `yaml:"federated"`
}

// OpenID makes a login one by OpenID Connect.
type OpenID struct {
	Client string `yaml:"client"`
	// Parameters change the plain request, and Send says how it travels.
	Parameters Members `yaml:"parameters"`
	Send       string  `yaml:"send"`
	// SignRequest has the claims of a signRequest that is a JWT of its own.
	SignRequest Members `yaml:"sign_request"`
	Spoil       Spoil   `yaml:"spoil"`
}

// Spoil is what the client does wrong.
type Spoil struct {
	// Parameters change the request once more, or its request object.
	Parameters Members `yaml:"parameters"`
	// Token changes the token request, and Assertion the claims of the client assertion in it.
	Token     Members `yaml:"token"`
	Assertion Members `yaml:"assertion"`
	Twist     string  `yaml:"twist"`
}

var (
	sendings     = []string{"", "post", "signed", "unsigned", "encrypted", "signed-encrypted", "pushed"}
	openIDTwists = []string{
		"", "stranger-signs-request", "stranger-signs-assertion", "unsigned-request", "unsigned-assertion",
		"code-again", "assertion-again", "other-client", "wrong-access-token", "no-access-token",
	}
)

func (o *OpenID) validate() error {
	return cmp.Or(oneOf("send", o.Send, sendings), oneOf("spoil's twist", o.Spoil.Twist, openIDTwists))
}

func (v *visit) beginOpenID() error {
	client, known := v.peers.clients[cmp.Or(v.OpenID.Client, "plain")]
	if !known {
		return fmt.Errorf("there is no client %q", v.OpenID.Client)
	}
	line := *v.connector.provider
	line.Line = v.connector.newBrowser()
	v.attempt = client.Begin(&line)
	sent := v.attempt.Parameters()
	maps.Copy(v.variables, variables{
		"client":       client.ID,
		"redirect_uri": client.RedirectURI,
		"state":        sent.Text("state"),
		"nonce":        sent.Text("nonce"),
	})
	return nil
}

// keyFor returns the client's key, or a stranger's under that twist.
func (v *visit) keyFor(strangerTwist string) keys.Pair {
	if v.OpenID.Spoil.Twist == strangerTwist {
		return v.peers.federation.Signer
	}
	return v.attempt.Signing
}

func (v *visit) signForRequest(claims mock.Object) (string, error) {
	if v.OpenID.Spoil.Twist == "unsigned-request" {
		return mock.UnsignedJWT(claims), nil
	}
	return mock.SignJWT(v.keyFor("stranger-signs-request"), nil, claims)
}

func (v *visit) noteJSON(title string, object mock.Object) {
	text, _ := json.MarshalIndent(object, "", "  ") // it has been JSON before
	v.note(title, text)
}

// authorizationParameters returns those that the browser carries.
func (v *visit) authorizationParameters() (_ mock.Object, err error) {
	o, a := v.OpenID, v.attempt
	good := a.Parameters().With(o.Parameters.object(v.variables))
	if o.SignRequest.isGiven() {
		token, err := v.signForRequest(o.SignRequest.object(v.variables))
		if err != nil {
			return nil, err
		}
		good[mock.SignRequestName] = mock.JSON(token)
	}
	spoilt := o.Spoil.Parameters.object(v.variables)
	if slices.Contains([]string{"", "post", "pushed"}, o.Send) {
		v.noteJSON("The client's request", good.With(spoilt))
		return good.With(spoilt), nil
	}

	claims := a.Envelope().With(good).With(spoilt)
	v.noteJSON("The client's request object", claims)
	object := string(mock.JSON(claims))
	switch o.Send {
	case "unsigned":
		object = mock.UnsignedJWT(claims)
	case "signed", "signed-encrypted":
		object, err = v.signForRequest(claims)
	}
	if err == nil && (o.Send == "encrypted" || o.Send == "signed-encrypted") {
		object, err = a.Encrypt(object)
	}
	// Core wants the first three outside too. The others let an error come back.
	outside := mock.Object{"request": mock.JSON(object)}
	for _, name := range []string{"client_id", "response_type", "scope", "redirect_uri", "state"} {
		outside[name] = good[name]
	}
	return outside, err
}

// firstOpenIDStep returns nil if a pushed request has been refused.
func (v *visit) firstOpenIDStep(ctx context.Context) (step, error) {
	parameters, err := v.authorizationParameters()
	if err != nil {
		return nil, err
	}
	a := v.attempt
	if v.OpenID.Send == "pushed" {
		credentials, err := a.Credentials(a.Signing, mock.Object{"aud": mock.JSON(a.Issuer())})
		if err != nil {
			return nil, err
		}
		answer, err := v.call(ctx, "pushed_authorization_request", parameters.With(credentials))
		if err != nil || answer == nil {
			return nil, err
		}
		if answer["request_uri"] == nil {
			return nil, errors.New("the answer to a pushed request has no request_uri")
		}
		parameters = mock.Object{"client_id": mock.JSON(a.ID), "request_uri": answer["request_uri"]}
	}
	return func(ctx context.Context) (*mock.Page, error) {
		if v.OpenID.Send == "" || v.OpenID.Send == "pushed" {
			return v.browser.Get(ctx, a.URL(parameters))
		}
		return v.browser.Post(ctx, a.Endpoint("authorization"), parameters.Form())
	}, nil
}
