package trust

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"syscall"

	"example.org/eidas-connector/internal/files/textfile"
)

const (
	maxRedirects = 5

	maxCRL           = 32 << 20
	maxSmallDownload = 1 << 20 // an OCSP answer or a certificate
)

// target is what to download.
type target struct {
	url         string
	maxBytes    int
	ocspRequest []byte
	known       validators
	// accept is the media type to ask for, or "".
	accept string
	// direct refuses a redirect.
	direct bool
}

// StatusError is an answer with another status than 200.
type StatusError int

func (s StatusError) Error() string { return fmt.Sprintf("the server answered with status %d", int(s)) }

// Get downloads a small document that a login waits for. It follows no
// redirect, so the address that the caller has checked is the one that is asked.
func (c *Client) Get(ctx context.Context, location, mediaType string, maxBytes int) ([]byte, error) {
	got, err := c.download(ctx, target{url: location, maxBytes: maxBytes, accept: mediaType, direct: true})
	return got.body, err
}

// Follow is [Client.Get] for an address from a trusted party, whose server may redirect.
func (c *Client) Follow(ctx context.Context, location, mediaType string, maxBytes int) ([]byte, error) {
	got, err := c.download(ctx, target{url: location, maxBytes: maxBytes, accept: mediaType})
	return got.body, err
}

// NewHTTPClient returns the HTTP client for documents and revocation data. A nil
// proxy means that of the environment, and nil roots those of the system.
func NewHTTPClient(proxy *url.URL, roots *x509.CertPool) *http.Client {
	transport := &http.Transport{
		Proxy:             http.ProxyFromEnvironment,
		DialContext:       (&net.Dialer{Control: refuseLinkLocal}).DialContext,
		TLSClientConfig:   &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: roots},
		DisableKeepAlives: true, // requests are minutes apart
	}
	if proxy != nil {
		transport.Proxy = http.ProxyURL(proxy)
	}
	return &http.Client{Transport: transport, CheckRedirect: checkRedirect}
}

// refuseLinkLocal keeps a URL that a peer chose away from a cloud's instance services.
func refuseLinkLocal(_, address string, _ syscall.RawConn) error {
	if target, err := netip.ParseAddrPort(address); err != nil || target.Addr().Unmap().IsLinkLocalUnicast() {
		return errors.New("a link-local address is never fetched")
	}
	return nil
}

func checkRedirect(next *http.Request, earlier []*http.Request) error {
	if len(earlier) > maxRedirects {
		return fmt.Errorf("more than %d redirects", maxRedirects)
	}
	if earlier[len(earlier)-1].URL.Scheme == "https" && next.URL.Scheme != "https" {
		return errors.New("a redirect from https to http")
	}
	return nil
}

// validators make a request conditional.
type validators struct{ etag, lastModified string }

type download struct {
	body       []byte
	unchanged  bool
	validators validators
}

// download gets a URL, or posts an OCSP request to it, within the limits of time and size.
func (c *Client) download(ctx context.Context, t target) (download, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, c.Timeout, fmt.Errorf("no complete answer within %s", c.Timeout))
	defer cancel()
	method := http.MethodGet
	if t.ocspRequest != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, t.url, bytes.NewReader(t.ocspRequest))
	if err != nil {
		return download{}, err
	}
	if t.ocspRequest != nil {
		request.Header.Set("Content-Type", "application/ocsp-request")
	}
	if t.known.etag != "" {
		request.Header.Set("If-None-Match", t.known.etag)
	}
	if t.known.lastModified != "" {
		request.Header.Set("If-Modified-Since", t.known.lastModified)
	}

	if t.accept != "" {
		request.Header.Set("Accept", t.accept)
	}

	client := *c.http.Load()
	if t.direct {
		client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	}
	response, err := client.Do(request)
	if urlError, wrapped := errors.AsType[*url.Error](err); wrapped {
		return download{}, urlError.Err // the caller names the URL
	} else if err != nil {
		return download{}, err
	}
	defer response.Body.Close()
	switch {
	case response.StatusCode == http.StatusNotModified && t.known != validators{}:
		return download{unchanged: true}, nil
	case response.StatusCode != http.StatusOK:
		return download{}, StatusError(response.StatusCode)
	case response.ContentLength > int64(t.maxBytes):
		return download{}, fmt.Errorf("over the limit of %d bytes", t.maxBytes)
	}
	body, err := textfile.ReadSized(response.Body, response.ContentLength, t.maxBytes)
	return download{
		body:       body,
		validators: validators{response.Header.Get("ETag"), response.Header.Get("Last-Modified")},
	}, err
}
