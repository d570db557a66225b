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

func (s *Site) write(out *bytes.Buffer, name string, page view) error {
	base := page.base()
	base.Theme, base.Style, base.Brand, base.out = s.Theme, s.prepared.style, s.prepared.brand, out
	return pages.ExecuteTemplate(out, name, page)
}

func (s *Site) render(c echo.Context, status int, name string, page view) error {
	return send(c, status, func(out *bytes.Buffer) error {
		err := s.write(out, name, page)
		fits := out.Len()+len(s.Theme.Logo.Content) <= maxPage
		if err != nil || fits || page.base().Logo == "" {
			return err
		}
		page.base().Logo = "" // an inline one can be half of the page
		out.Reset()
		return s.write(out, name, page)
	})
}

// allowHandOver lets the page post a form to a peer.
func (s *Site) allowHandOver(c echo.Context) {
	c.Response().Header().Set(echo.HeaderContentSecurityPolicy, s.prepared.handOverPolicy)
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
	made, view := new(frame), &layout{T: key.language, Title: key.language.ToService}
	if key.to != "" {
		view.Title = theme.Fill(view.T.ToCountry, view.T.CountryName(key.to))
	}
	if err := cmp.Or(
		s.write(&made.before, "handover top", view),
		s.write(&made.after, "handover bottom", view),
	); err != nil {
		return nil, err
	}
	s.prepared.frames.Store(key, made)
	return made, nil
}

func (s *Site) handOver(c echo.Context, next login.HandOver) error {
	if next.Message.Form == nil {
		// There is no page to protect, and the message in the address needs the room.
		c.Response().Header().Set(echo.HeaderContentSecurityPolicy, "default-src 'none'; frame-ancestors 'none'")
		return c.Redirect(http.StatusSeeOther, next.Message.URL)
	}
	s.allowHandOver(c)
	around, err := s.frame(frameKey{s.language(c), next.To})
	if err != nil {
		return err
	}
	return send(c, http.StatusOK, func(out *bytes.Buffer) error {
		out.Write(around.before.Bytes())
		err := pages.ExecuteTemplate(out, "handover form", next.Message.URL)
		writeFields(out, &next.Message)
		out.Write(around.after.Bytes())
		return err
	})
}

// writeFields is no template, whose escaping of a message costs as much as its encryption.
func writeFields(out *bytes.Buffer, message *login.Message) {
	for _, field := range message.Form {
		out.WriteString(`<input type="hidden" name="` + html.EscapeString(field.Name) + `" value="`)
		out.WriteString(html.EscapeString(field.Value))
		out.WriteString(`">`)
	}
}

func fields(message *login.Message) template.HTML {
	var out bytes.Buffer
	writeFields(&out, message)
	return template.HTML(out.String()) //nolint:gosec // each value is escaped
}
