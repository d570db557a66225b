package web

import (
	"bytes"
	"cmp"
	"html"
	"html/template"
	"net/http"
	"strconv"
	"sync"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/web/theme"
)

// maxPage is for a page with the operator's logo.
const maxPage = 100_000

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// send gives the length, which saves the client the chunks and us a write.
func send(c echo.Context, status int, write func(*bytes.Buffer) error) error {
	out := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(out)
	out.Reset()
	if err := write(out); err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderContentLength, strconv.Itoa(out.Len()))
	return c.HTMLBlob(status, out.Bytes())
}

func (s *Site) write(out *bytes.Buffer, name string, view *page) error {
	view.Theme, view.Style, view.Brand, view.out = s.Theme, s.prepared.style, s.prepared.brand, out
	return pages.ExecuteTemplate(out, name, view)
}

func (s *Site) render(c echo.Context, status int, name string, view page) error {
	return send(c, status, func(out *bytes.Buffer) error {
		if err := s.write(out, name, &view); err != nil || out.Len()+len(s.Theme.Logo.Content) <= maxPage || view.Logo == "" {
			return err
		}
		view.Logo = "" // an inline one can be half of the page
		out.Reset()
		return s.write(out, name, &view)
	})
}

type frameKey struct {
	language *theme.Language
	to       eidas.Country // "" for the SP
}

// frame is what stands around the message on the hand-over page. It is the same for every user.
type frame struct{ before, after bytes.Buffer }

func (s *Site) frame(key frameKey) (*frame, error) {
	if made, found := s.prepared.frames.Load(key); found {
		return made.(*frame), nil
	}
	made, view := new(frame), &page{T: key.language, Title: key.language.ToService}
	if key.to != "" {
		view.Title = theme.Fill(view.T.ToCountry, view.T.CountryName(key.to))
	}
	if err := cmp.Or(s.write(&made.before, "handover top", view), s.write(&made.after, "handover bottom", view)); err != nil {
		return nil, err
	}
	s.prepared.frames.Store(key, made)
	return made, nil
}

func (s *Site) handOver(c echo.Context, step login.Step) error {
	around, err := s.frame(frameKey{s.language(c), step.Country})
	if err != nil {
		return err
	}
	return send(c, http.StatusOK, func(out *bytes.Buffer) error {
		out.Write(around.before.Bytes())
		err := pages.ExecuteTemplate(out, "handover form", step.Message.URL)
		writeFields(out, step.Message)
		out.Write(around.after.Bytes())
		return err
	})
}

// writeFields is no template, whose escaping of a message costs as much as its encryption.
func writeFields(out *bytes.Buffer, message *protocol.Outbound) {
	hidden := func(name, value string) {
		out.WriteString(`<input type="hidden" name="` + name + `" value="`)
		out.WriteString(html.EscapeString(value))
		out.WriteString(`">`)
	}
	if hidden(string(message.Field), message.Message); message.RelayState != "" {
		hidden("RelayState", message.RelayState)
	}
	if message.Registration {
		hidden("registration", "true")
	}
}

func fields(message *protocol.Outbound) template.HTML {
	var out bytes.Buffer
	writeFields(&out, message)
	return template.HTML(out.String()) //nolint:gosec // each value is escaped
}
