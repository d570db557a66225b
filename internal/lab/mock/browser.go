package mock

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"time"

	"example.org/eidas-connector/internal/files/textfile"
)

const maxPage = 4 << 20

// Browser follows redirects, keeps cookies and submits forms. It has no JavaScript.
type Browser struct {
	Client *http.Client
	Header http.Header
}

// NewBrowser returns a browser with no cookies, which uses no proxy.
func NewBrowser() *Browser {
	jar, _ := cookiejar.New(nil) // it never fails
	return &Browser{
		&http.Client{Jar: jar, Transport: &http.Transport{IdleConnTimeout: time.Second}, Timeout: time.Minute},
		http.Header{},
	}
}

// TrustCAs makes the browser trust the certificates in a file, and no others. An empty path changes nothing.
func (b *Browser) TrustCAs(path string) error {
	if path == "" {
		return nil
	}
	text, err := textfile.ReadFile(path, maxPage)
	roots := x509.NewCertPool()
	if err == nil && !roots.AppendCertsFromPEM(text) {
		err = fmt.Errorf("%s has no certificate in PEM", path)
	}
	b.Client.Transport = &http.Transport{
		IdleConnTimeout: time.Second,
		TLSClientConfig: &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12},
	}
	return err
}

// Get opens a URL.
func (b *Browser) Get(ctx context.Context, target string) (*Page, error) {
	return b.send(ctx, http.MethodGet, target, "")
}

// Download returns a document, which must come with status 200.
func (b *Browser) Download(ctx context.Context, address string) ([]byte, error) {
	page, err := b.Get(ctx, address)
	if err != nil {
		return nil, err
	} else if page.Status != http.StatusOK {
		return nil, fmt.Errorf("%s answers with status %d", address, page.Status)
	}
	return []byte(page.Body), nil
}

// Post sends a form.
func (b *Browser) Post(ctx context.Context, target string, form url.Values) (*Page, error) {
	return b.send(ctx, http.MethodPost, target, form.Encode())
}

// With returns a browser that shares this one's cookies, and sends one more header.
func (b *Browser) With(name, value string) *Browser {
	header := b.Header.Clone()
	header.Set(name, value)
	return &Browser{b.Client, header}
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
	body, err := textfile.ReadAll(response.Body, maxPage)
	if err != nil {
		return nil, err
	}
	page := &Page{
		URL:     response.Request.URL,
		Status:  response.StatusCode,
		Header:  response.Header,
		Body:    string(body),
		browser: b,
	}
	kind := page.Header.Get("Content-Type")
	if strings.HasPrefix(kind, "application/j") || strings.HasSuffix(kind, "+jwt") {
		return page, nil
	}
	return page, page.parse()
}
