package web

import (
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/internal/files/textfile"
)

const (
	// maxBody fits the largest message in base64 and form encoding.
	maxBody = 1 << 20
	// Real messages stay below largeBody. Few larger ones are read at a time, so
	// that slow uploads can't fill the memory, and can crowd out only each other.
	largeBody      = 64 << 10
	maxLargeBodies = 32
)

var (
	errTooLarge = echo.NewHTTPError(
		http.StatusRequestEntityTooLarge, fmt.Sprintf("the request is over the limit of %d bytes", maxBody),
	)
	errTooManyLarge = echo.NewHTTPError(
		http.StatusServiceUnavailable, fmt.Sprintf("over the limit of %d large requests at a time", maxLargeBodies),
	)
)

func limitBodies() echo.MiddlewareFunc {
	slots := make(chan struct{}, maxLargeBodies)
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			request := c.Request()
			if request.ContentLength > maxBody {
				return errTooLarge
			}
			body := &meteredBody{ReadCloser: request.Body, slots: slots}
			defer body.release()
			request.Body = http.MaxBytesReader(c.Response().Writer, body, maxBody)
			return next(c)
		}
	}
}

// meteredBody takes a slot when it turns out to be large.
type meteredBody struct {
	io.ReadCloser
	slots   chan struct{}
	read    int
	holding bool
}

func (b *meteredBody) Read(buffer []byte) (int, error) {
	if b.read > largeBody && !b.holding {
		select {
		case b.slots <- struct{}{}:
			b.holding = true
		default:
			return 0, errTooManyLarge
		}
	}
	n, err := b.ReadCloser.Read(buffer)
	b.read += n
	return n, err
}

func (b *meteredBody) release() {
	if b.holding {
		<-b.slots
	}
}

func readForm(c echo.Context) (url.Values, error) {
	form, err := parseForm(c.Request())
	tooLarge := new(http.MaxBytesError)
	switch {
	case errors.As(err, &tooLarge):
		return nil, errTooLarge
	case errors.Is(err, errTooManyLarge):
		return nil, errTooManyLarge
	case err != nil:
		return nil, echo.NewHTTPError(http.StatusBadRequest, "the form can't be read")
	}
	return form, nil
}

// parseForm is the standard library's, without its copies of a message as that grows.
func parseForm(request *http.Request) (url.Values, error) {
	if kind, _, _ := mime.ParseMediaType(request.Header.Get(echo.HeaderContentType)); kind != echo.MIMEApplicationForm {
		return url.Values{}, nil
	}
	body, err := textfile.ReadSized(request.Body, min(request.ContentLength, largeBody), maxBody)
	if err != nil {
		return nil, err
	}
	return url.ParseQuery(string(body))
}
