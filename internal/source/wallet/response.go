package wallet

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"

	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys/jwe"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/store"
)

// maxResponse has room for a portrait that nobody asked for.
const maxResponse = 256 << 10

// Refusal says why a response is not accepted. It quotes nothing of the response.
type Refusal struct{ error }

// content is what a response says (OpenID4VP, sections 8.1 and 8.5).
type content struct {
	Presentations map[string][]string `json:"vp_token"`
	State         string              `json:"state"`
	Error         string              `json:"error"`
}

// Receive takes the form that a wallet has posted, and returns the address that it is to open in the browser.
// An error is a [Refusal] unless the fault is ours. After either, the exchange still waits for its answer.
func (s *Source) Receive(ctx context.Context, form url.Values) (redirectURI string, _ error) {
	x, said, err := s.open(ctx, form)
	if err == nil && said.State != x.ID {
		err = Refusal{errors.New("its state is not that of the request")}
	}
	code, err := s.conclude(ctx, x, said, byLink, err)
	if err != nil {
		return "", err
	}
	return s.BaseURL + ReturnPath + "?" + url.Values{"token": {x.Token}, "response_code": {code}}.Encode(), nil
}

// ReceiveFromBrowser takes what the Digital Credentials API gave our page, and returns the response code.
// It returns "" for a response that is refused, which [Source.Verify] then tells the login.
func (s *Source) ReceiveFromBrowser(ctx context.Context, response string) (code string, _ error) {
	x, said, err := s.open(ctx, url.Values{"response": {response}})
	code, err = s.conclude(ctx, x, said, throughBrowser, err)
	if _, isRefused := errors.AsType[Refusal](err); isRefused {
		return "", nil
	}
	return code, err
}

// open finds the exchange that a form answers, and decrypts it. Only an error may come unencrypted.
func (s *Source) open(ctx context.Context, form url.Values) (x exchange, said content, _ error) {
	if !form.Has("response") && form.Get("error") != "" {
		x, err := s.find(ctx, form.Get("state"))
		return x, content{State: form.Get("state"), Error: form.Get("error")}, err
	}
	if len(form["response"]) != 1 || len(form.Get("response")) > maxResponse {
		return x, said, Refusal{fmt.Errorf("it must have one encrypted response, of at most %d bytes", maxResponse)}
	}
	message, err := jwe.Parse(form.Get("response"))
	if err != nil {
		return x, said, Refusal{err}
	}
	x, err = s.find(ctx, message.KeyID)
	if err != nil {
		return x, said, err
	}
	if message.Algorithm != jose.ECDH_ES || !slices.Contains(ciphers, message.Cipher) {
		return x, said, Refusal{errors.New("it is not encrypted with ECDH-ES, and A128GCM or A256GCM")}
	}
	plaintext, err := message.Decrypt(x.privateKey)
	if err != nil {
		return x, said, Refusal{err}
	}
	if jws.Unmarshal(plaintext, &said) != nil {
		return x, said, Refusal{errors.New("its vp_token is not an object with a list of presentations for each query")}
	}
	return x, said, nil
}

// conclude judges a response that has been opened, or records why it has not. It returns the response code.
func (s *Source) conclude(ctx context.Context, x exchange, said content, way route, err error) (string, error) {
	var result outcome
	if err == nil {
		result, err = s.judge(ctx, x, said, way)
	}
	if err == nil {
		err = s.close(ctx, x)
	}
	if errors.Is(err, ErrUnknown) {
		err = Refusal{err}
	}
	if err != nil {
		s.noteRefusal(ctx, x, err)
		return "", err
	}
	return s.keepOutcome(ctx, x, result)
}

// noteRefusal audits only the first refusal in a real exchange, so that a stranger can't fill the log.
func (s *Source) noteRefusal(ctx context.Context, x exchange, cause error) {
	s.Log.Warn("a wallet's response is refused", "reference", x.Login, "sp", x.Service, "error", cause.Error())
	mark := store.Entry{Key: s.Store.Key("wallet refusal", x.ID), Lifetime: s.Lifetime}
	if x.ID == "" || errors.Is(s.Store.Mark(ctx, mark), store.ErrSeen) {
		return
	}
	err := s.Audit(audit.Event{
		Kind: audit.ForeignResponse, Outcome: audit.Refused, Reason: cause.Error(),
		Reference: x.Login, SP: x.Service, Country: string(x.Country), Node: newOffer(x.Country).ID,
	})
	if err != nil {
		s.Log.Error("an audit event is lost", "event", audit.ForeignResponse, "error", err.Error())
	}
}

// walletErrors are the codes of OpenID4VP, section 8.5. Any other is a stranger's text, and stays out of the log.
var walletErrors = []string{
	"access_denied", "invalid_client", "invalid_request", "invalid_request_uri_method", "invalid_scope",
	"invalid_transaction_data", "vp_formats_not_supported", "wallet_unavailable",
}

func declined(code string) outcome {
	if !slices.Contains(walletErrors, code) {
		code = "an unknown error"
	}
	return outcome{Shortfall: login.NothingShown, Reason: "the wallet answered " + code}
}
