package pnrbinding

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"example.org/eidas-connector/internal/files/textfile"
)

const (
	recordPath = "/api/v1/mrecord/"
	// registeredProcess only says that the user has an account with the service.
	registeredProcess = "http://id.swedenconnect.se/id-binding/process/registered"

	maxAnswerSize = 64 << 10
	tokenMargin   = 10 * time.Second
)

// IDM is a [Source] that calls Sweden Connect's Identity Matching API, as DIGG's
// connector does. The caller's context sets the time limit.
type IDM struct {
	// URL is the service's base, as in "https://sandbox.swedenconnect.se/idm".
	URL    string
	Client *http.Client
	Tokens TokenSource
	// ClientID is the subject of the token for checks. That for a read is the prid.
	ClientID               string
	CheckScopes, GetScopes []string

	lock       sync.Mutex
	checkToken Token
}

// Has implements [Source], with a HEAD request. It can't know whether the query
// will admit the record.
func (s *IDM) Has(ctx context.Context, query Query) (bool, error) {
	err := s.check(ctx, http.MethodHead, query.Prid)
	if errors.Is(err, ErrNone) {
		return false, nil
	}
	return err == nil, err
}

// Ping says why the service can't be used, or returns nil.
func (s *IDM) Ping(ctx context.Context) error {
	if err := s.check(ctx, http.MethodGet, "ping"); errors.Is(err, ErrNone) {
		return errors.New("the Identity Matching API is not at this URL")
	} else if err != nil {
		return err
	}
	return nil
}

// check shares one token until it is about to expire, or is turned down.
func (s *IDM) check(ctx context.Context, method, name string) (err error) {
	s.lock.Lock()
	token := s.checkToken
	s.lock.Unlock()
	if time.Until(token.Expiry) < tokenMargin {
		token, err = s.Tokens.Token(ctx, s.ClientID, s.CheckScopes)
		if err != nil {
			return err
		}
	}
	_, err = s.call(ctx, method, name, token)
	if errors.Is(err, errTurnedDown) {
		token = Token{}
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	s.checkToken = token
	return err
}

// Get implements [Source]. Call it only with the user's consent.
func (s *IDM) Get(ctx context.Context, query Query) (Binding, error) {
	token, err := s.Tokens.Token(ctx, query.Prid, s.GetScopes)
	if err != nil {
		return Binding{}, err
	}
	body, err := s.call(ctx, http.MethodGet, query.Prid, token)
	if err != nil {
		return Binding{}, err
	}
	binding, err := readRecord(body)
	if err != nil {
		return Binding{}, fmt.Errorf("the Identity Matching record is refused: %w", err)
	}
	return query.Admit(binding)
}

func readRecord(body []byte) (binding Binding, err error) {
	var record struct {
		ID       string   `json:"rid"`
		Prid     string   `json:"eidas-user-id"`
		Number   string   `json:"swedish-id"`
		Level    string   `json:"binding-level"`
		Bindings []string `json:"bindings"`
	}
	if json.Unmarshal(body, &record) != nil || record.ID == "" || record.Level == "" {
		return binding, errors.New("it is not JSON with rid and binding-level")
	}
	binding.Prid = record.Prid
	binding.Number, err = ParseNumber(record.Number, time.Now())
	if err != nil {
		return binding, fmt.Errorf("swedish-id: %w", err)
	}
	binding.Processes, err = ParseProcesses(strings.Join(record.Bindings, ";"))
	if err != nil {
		return binding, fmt.Errorf("bindings: %w", err)
	}
	binding.Processes = slices.DeleteFunc(binding.Processes, func(uri string) bool { return uri == registeredProcess })
	return binding, nil
}

func (s *IDM) call(ctx context.Context, method, name string, token Token) ([]byte, error) {
	request, err := http.NewRequestWithContext(
		ctx, method, strings.TrimRight(s.URL, "/")+recordPath+url.PathEscape(name), nil,
	)
	if err != nil {
		return nil, errors.New("the Identity Matching API's URL is malformed")
	}
	request.Header.Set("Authorization", "Bearer "+token.Value)
	status, body, err := exchange(s.Client, request)
	switch {
	case err != nil:
		return nil, fmt.Errorf("the Identity Matching API can't be reached: %w", err)
	case status == http.StatusNotFound:
		return nil, ErrNone
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		return nil, fmt.Errorf("%w, with status %d", errTurnedDown, status)
	case status/100 != 2:
		return nil, fmt.Errorf("the Identity Matching API answered with status %d", status)
	}
	return body, nil
}

var errTurnedDown = errors.New("the Identity Matching API turned our token down")

// exchange follows no redirect, which would carry a credential elsewhere.
func exchange(client *http.Client, request *http.Request) (status int, body []byte, err error) {
	direct := http.Client{}
	if client != nil {
		direct = *client
	}
	direct.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	request.Header.Set("Accept", "application/json")
	response, err := direct.Do(request)
	if urlError, wrapped := errors.AsType[*url.Error](err); wrapped {
		return 0, nil, urlError.Err // the URL holds the prid
	} else if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	body, err = textfile.ReadAll(response.Body, maxAnswerSize)
	return response.StatusCode, body, err
}
