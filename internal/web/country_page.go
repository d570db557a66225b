package web

import (
	"cmp"
	"html/template"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/web/theme"
)

const (
	countryCookie = "country"
	countryMemory = 180 * 24 * time.Hour
)

type buttonKey struct {
	language *theme.Language
	country  eidas.Country
	obstacle login.Obstacle
	last     bool
}

type countryButton struct {
	order string
	html  template.HTML
}

// button is made once. It is the same for every user, and thirty would cost more than the rest of a login.
func (s *Site) button(key buttonKey) (countryButton, error) {
	if made, found := s.prepared.buttons.Load(key); found {
		return made.(countryButton), nil
	}
	t := key.language
	name := t.CountryName(key.country)
	own, ownLanguage := theme.OwnName(key.country)
	view := struct {
		Code                            eidas.Country
		Name, Names, Note, NoteLanguage string
		Flag                            template.HTML
		Disabled                        bool
	}{
		Code: key.country, Name: name, Flag: theme.Flag(key.country), Disabled: key.obstacle != login.None,
		Names: strings.Join([]string{name, own, s.Theme.Languages[0].CountryName(key.country), string(key.country)}, "|"),
	}
	// What can be chosen comes first, and before it all the last choice.
	rank := "1"
	switch {
	case view.Disabled:
		rank, view.Note = "2", map[login.Obstacle]string{login.LevelTooLow: t.LevelTooLow, login.NotServed: t.NotServed, login.OutOfOrder: t.OutOfOrder}[key.obstacle]
	case key.last:
		rank, view.Note = "0", t.LastUsed
	case own != name:
		view.Note, view.NoteLanguage = own, ownLanguage
	}
	var html strings.Builder
	if err := pages.ExecuteTemplate(&html, "button", view); err != nil {
		return countryButton{}, err
	}
	made := countryButton{rank + t.SortKey(name), template.HTML(html.String())} //nolint:gosec // a template wrote it
	s.prepared.buttons.Store(key, made)
	return made, nil
}

func (s *Site) countryButtons(c echo.Context, t *theme.Language, choices []login.Choice) (_ []template.HTML, err error) {
	last := eidas.Country(cookieValue(c, s.cookieName(countryCookie)))
	buttons := make([]countryButton, len(choices))
	for i, choice := range choices {
		if buttons[i], err = s.button(buttonKey{t, choice.Country, choice.Obstacle, choice.Country.Same(last)}); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(buttons, func(a, b countryButton) int { return cmp.Compare(a.order, b.order) })
	list := make([]template.HTML, len(buttons))
	for i, button := range buttons {
		list[i] = button.html
	}
	return list, nil
}

type link struct{ Address, Text string }

type providerRow struct{ Key, Name string }

func (s *Site) addProviders(view *page, step login.Step) {
	t := view.T
	view.Title, view.Lead = t.ProviderTitle, theme.Fill(t.ProviderLead, t.CountryName(step.Hub))
	for _, provider := range step.Providers {
		view.Providers = append(view.Providers, providerRow{provider.Key, cmp.Or(provider.Names.In(t.Code, "en"), provider.ID)})
	}
	slices.SortFunc(view.Providers, func(a, b providerRow) int { return cmp.Compare(a.Name, b.Name) })
	step.Hub = ""
	view.Back = s.pageURL(step)
}

func (s *Site) showCountries(c echo.Context, t *theme.Language, step login.Step) (err error) {
	status, view := http.StatusOK, s.servicePage(t, t.ChooseTitle, step)
	if view.Countries, err = s.countryButtons(c, t, step.Choices); err != nil {
		return err
	}
	view.Searchable, view.Ping = len(step.Choices) > 1, step.Ping
	switch {
	case step.Hub != "":
		s.addProviders(&view, step)
	case len(step.Choices) == 0:
		view.Lead = t.NoCountries
	case view.Signing:
		view.Lead = t.ChooseLeadSigning
	default:
		view.Lead = t.ChooseLead
	}
	for _, choice := range step.Choices {
		if choice.IsHub && choice.Obstacle == login.None {
			view.Hubs = append(view.Hubs, link{view.Action + "&hub=" + string(choice.Country), theme.Fill(t.RegisterIn, t.CountryName(choice.Country))})
		}
	}
	slices.SortFunc(view.Hubs, func(a, b link) int { return cmp.Compare(a.Text, b.Text) })
	if step.Declined {
		status, view.Alert = http.StatusBadRequest, t.Declined
	} else if step.Country != "" {
		view.Alert = theme.Fill(map[login.Shortfall]string{login.LevelNotReached: t.FellShort, login.GaveUp: t.GaveUp, login.Pending: t.Pending}[step.Shortfall], t.CountryName(step.Country))
	}
	if step.UserMessages != nil {
		message := pickMessage(step.UserMessages, t)
		view.TextLanguage = message.Language
		if view.Text, err = message.Text.Render(); err != nil {
			return err
		}
	}
	return s.render(c, status, "country", view)
}
