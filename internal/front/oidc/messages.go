package oidc

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/web/richtext"
)

// The limits are for all languages together, which are stored with the login.
const (
	maxUserMessage = 8 << 10
	maxSignMessage = 32 << 10
	maxLanguages   = 32
)

// readMessage reads the object of the Request Parameter Extensions, section 2.1. The untagged message comes first.
func readMessage(source []byte, limit int) (messages []login.UserMessage, _ error) {
	var members map[string]json.RawMessage
	if len(source) > 2*limit {
		return nil, fmt.Errorf("it is over the limit of %d bytes", limit)
	}
	var kind struct {
		MediaType string `json:"mime_type"`
	}
	if jws.Unmarshal(source, &members) != nil || jws.Unmarshal(source, &kind) != nil {
		return nil, errors.New("it is not a JSON object of messages")
	}
	format, known := richtext.FormatOf(kind.MediaType)
	if !known {
		return nil, errors.New("its mime_type is neither text/plain nor text/markdown")
	}
	size := 0
	for _, name := range slices.Sorted(maps.Keys(members)) {
		base, tag, isTagged := strings.Cut(name, "#")
		if base != "message" {
			continue
		}
		if _, err := language.Parse(tag); isTagged && err != nil {
			return nil, errors.New("a message's language tag is not valid")
		}
		text, err := decodeMessage(members[name])
		if err != nil {
			return nil, err
		}
		size += len(text) + len(tag)
		if size > limit || len(messages) == maxLanguages {
			return nil, fmt.Errorf("it is over the limit of %d bytes or %d languages", limit, maxLanguages)
		}
		if _, err := (richtext.Text{Format: format, Source: text}).Render(); err != nil {
			return nil, err
		}
		messages = append(
			messages, login.UserMessage{Language: tag, Text: login.Text{Format: string(format), Source: text}},
		)
	}
	if messages == nil {
		return nil, errors.New("it has no message")
	}
	return messages, nil
}

// decodeMessage takes base64 in either alphabet, with or without padding.
func decodeMessage(member json.RawMessage) (string, error) {
	var encoded string
	typeErr := json.Unmarshal(member, &encoded)
	text, err := base64.RawStdEncoding.DecodeString(strings.NewReplacer("-", "+", "_", "/", "=", "").Replace(encoded))
	if typeErr != nil || err != nil || strings.TrimSpace(string(text)) == "" {
		return "", errors.New("a message is empty, or is not base64")
	}
	return string(text), nil
}

// readUserMessage never stops a login. Anyone can put a message in a plain request, so
// one from a client that is known to sign its requests is shown only if it is signed.
func readUserMessage(request *Request, whole assembled) {
	signs := whole.IsSigned || request.client.RequestAlgorithm != "" && request.client.RequestAlgorithm != jws.Unsecured
	switch {
	case whole.Parameters.UserMessage == "" || request.Passive:
	case signs && !whole.OwnUserMessage:
		request.Unshown = errors.New("it is not in a signed request object")
	default:
		request.UserMessages, request.Unshown = readMessage([]byte(whole.Parameters.UserMessage), maxUserMessage)
	}
}

// readSigning follows the Signature Extension, section 5.1.
func (p *Provider) readSigning(request *Request, whole assembled) error {
	given, prompts := whole.Parameters, strings.Fields(whole.Parameters.Prompt)
	switch {
	case request.hasScope(signApprovalScope) != (given.SignRequest != ""):
		return fault(invalidRequest, "the scope signApproval and the parameter signRequest must come together")
	case given.SignRequest == "":
		return nil
	case !slices.Contains(prompts, "login") || !slices.Contains(prompts, "consent"):
		return fault(invalidRequest, "prompt must have login and consent for a signature approval")
	}
	messages, err := p.readSignRequest(request, whole)
	if err != nil {
		return blame(err, invalidRequest, "signRequest")
	}
	request.Signing = &login.Signature{Translations: messages, WholePrincipal: true}
	return nil
}

func (p *Provider) readSignRequest(request *Request, whole assembled) ([]login.UserMessage, error) {
	claims, isSigned := []byte(whole.Parameters.SignRequest), whole.OwnSignRequest
	if !strings.HasPrefix(string(claims), "{") {
		token, err := p.open(request.client, string(claims))
		if err != nil {
			return nil, err
		}
		claims, isSigned = token.claims, token.isSigned()
		if token.ID != "" && isSigned && !whole.IsSigned {
			request.ID, request.FreshFor = p.useOnce(request.client, token.envelope)
		}
	}
	var content struct {
		Data    json.RawMessage `json:"tbs_data"`
		Message json.RawMessage `json:"sign_message"`
		// A nonce ties a token of its own to one request.
		Nonce string `json:"nonce"`
	}
	switch {
	case !isSigned:
		return nil, errors.New("it is neither signed nor in a signed request object")
	case jws.Unmarshal(claims, &content) != nil || content.Message == nil:
		return nil, errors.New("it has no sign_message")
	case content.Nonce != "" && content.Nonce != request.Nonce:
		return nil, errors.New("its nonce is not the request's")
	case content.Data != nil && string(content.Data) != "null":
		return nil, errors.New("it has tbs_data, which a signature approval must not have")
	}
	messages, err := readMessage(content.Message, maxSignMessage)
	if err != nil {
		return nil, fmt.Errorf("its sign_message can't be shown: %w", err)
	}
	return messages, nil
}
