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
		Code:     key.country,
		Name:     name,
		Flag:     theme.Flag(key.country),
		Disabled: key.obstacle != login.None,
		Names: strings.Join(
			[]string{name, own, s.Theme.Languages[0].CountryName(key.country), string(key.country)}, "|",
		),
	}
	// What can be chosen comes first, and before it all the last choice.
	rank := "1"
	switch {
	case view.Disabled:
		notes := map[login.Obstacle]string{
			login.LevelTooLow: t.LevelTooLow,
			login.NotServed:   t.NotServed,
			login.OutOfOrder:  t.OutOfOrder,
		}
		rank, view.Note = "2", notes[key.obstacle]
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

func (s *Site) countryButtons(
	c echo.Context,
	t *theme.Language,
	choices []login.Choice,
) (_ []template.HTML, err error) {
	last := eidas.Country(cookieValue(c, s.cookieName(countryCookie)))
	buttons := make([]countryButton, len(choices))
	for i, choice := range choices {
		buttons[i], err = s.button(buttonKey{t, choice.Country, choice.Obstacle, choice.Country.Same(last)})
		if err != nil {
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

// choiceView is the page of the countries, or of one country's methods or providers.
type choiceView struct {
	layout
	Lead, Alert string
	Ping        bool
	// Text is the service's message to the user.
	Text         template.HTML
	TextLanguage string
	// Message, unless nil, takes the user back to the service.
	Message *login.Message

	Countries  []template.HTML
	Searchable bool
	// Hubs are the countries where a user can register, and Back leads from one to the countries.
	Hubs       []link
	Providers  []providerRow
	Back       string
	HasMethods bool
}

// WriteCountries is for the template, which would copy the longest part of the page three times over.
func (v *choiceView) WriteCountries() template.HTML {
	for _, button := range v.Countries {
		v.out.WriteString(string(button))
	}
	return ""
}

func (s *Site) choiceView(
	c echo.Context,
	step login.Step,
	notices login.Notices,
	address login.GoTo,
) (_ *choiceView, err error) {
	address.State = login.Choosing
	view := &choiceView{
		layout:  s.loginLayout(c, step, address),
		Ping:    notices.Ping,
		Message: notices.GiveUp,
	}
	t := view.T
	if address.Within != "" {
		view.Back = s.pageURL(step.Reference, login.GoTo{State: login.Choosing})
	}
	if notices.GiveUp != nil {
		s.allowHandOver(c)
	}
	if notices.FellShort != "" {
		alerts := map[login.Shortfall]string{
			login.TooLow:  t.FellShort,
			login.GaveUp:  t.GaveUp,
			login.Pending: t.Pending,

			login.NothingShown: t.WalletDeclined,
			login.NoIdentifier: t.WalletNoNumber,
			login.Incomplete:   t.WalletIncomplete,
			login.OtherCountry: t.WalletOtherCountry,
			login.Revoked:      t.WalletRevoked,
			login.Unchecked:    t.WalletUnchecked,
		}
		view.Alert = theme.Fill(alerts[notices.Shortfall], t.CountryName(notices.FellShort))
	}
	if notices.UserMessages != nil {
		message := pickMessage(notices.UserMessages, t)
		view.TextLanguage = message.Language
		view.Text, err = renderText(message.Text)
	}
	return view, err
}

func (s *Site) showProviders(c echo.Context, step login.Step, page login.ProviderPage) error {
	view, err := s.choiceView(c, step, page.Notices, login.GoTo{Within: page.Country, Method: login.ByEID})
	if err != nil {
		return err
	}
	t := view.T
	view.Title, view.Lead = t.ProviderTitle, theme.Fill(t.ProviderLead, t.CountryName(page.Country))
	for _, provider := range page.Providers {
		name := cmp.Or(provider.Names.In(t.Code, "en"), provider.ID)
		view.Providers = append(view.Providers, providerRow{provider.Key, name})
	}
	slices.SortFunc(view.Providers, func(a, b providerRow) int { return cmp.Compare(a.Name, b.Name) })
	return s.render(c, http.StatusOK, "country", view)
}

func (s *Site) showCountries(c echo.Context, step login.Step, page login.CountryPage) error {
	view, err := s.choiceView(c, step, page.Notices, login.GoTo{})
	if err != nil {
		return err
	}
	t := view.T
	view.Countries, err = s.countryButtons(c, t, page.Choices)
	if err != nil {
		return err
	}
	view.Title, view.Searchable = t.ChooseTitle, len(page.Choices) > 1
	switch {
	case len(page.Choices) == 0:
		view.Lead = t.NoCountries
	case view.Signing:
		view.Lead = t.ChooseLeadSigning
	default:
		view.Lead = t.ChooseLead
	}
	for _, choice := range page.Choices {
		if choice.Registers && choice.Obstacle == login.None {
			providers := login.GoTo{State: login.Choosing, Within: choice.Country, Method: login.ByEID}
			address := s.pageURL(step.Reference, providers)
			view.Hubs = append(view.Hubs, link{address, theme.Fill(t.RegisterIn, t.CountryName(choice.Country))})
		}
	}
	slices.SortFunc(view.Hubs, func(a, b link) int { return cmp.Compare(a.Text, b.Text) })
	status := http.StatusOK
	if page.Declined {
		status, view.Alert = http.StatusBadRequest, t.Declined
	}
	return s.render(c, status, "country", view)
}
