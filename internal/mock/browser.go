package mock

import (
	"context"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"time"
)

// Browser follows redirects, keeps cookies and submits forms. It has no JavaScript.
type Browser struct {
	Client *http.Client
	Header http.Header
}

// NewBrowser returns a browser with no cookies, which uses no proxy.
func NewBrowser() *Browser {
	jar, _ := cookiejar.New(nil) // it never fails
	return &Browser{&http.Client{Jar: jar, Transport: &http.Transport{IdleConnTimeout: time.Second}, Timeout: time.Minute}, http.Header{}}
}

// Get opens a URL.
func (b *Browser) Get(ctx context.Context, target string) (*Page, error) {
	return b.send(ctx, http.MethodGet, target, "")
}

// Post sends a form.
func (b *Browser) Post(ctx context.Context, target string, form url.Values) (*Page, error) {
	return b.send(ctx, http.MethodPost, target, form.Encode())
}

func (b *Browser) send(ctx context.Context, method, target, form string) (*Page, error) {
	request, err := http.NewRequestWithContext(ctx, method, target, strings.NewReader(form))
	if err != nil {
		return nil, err
	}
	request.Header = b.Header.Clone()
	if method == http.MethodPost {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	response, err := b.Client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		return nil, err
	}
	page := &Page{URL: response.Request.URL, Status: response.StatusCode, Header: response.Header, Body: string(body), browser: b}
	return page, page.parse()
}
