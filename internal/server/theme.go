package server

import (
	"cmp"
	"fmt"
	"strings"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/web/theme"
)

func (f *findings) loadTheme(pages config.Pages, operator config.Organization) *theme.Theme {
	l := theme.Default()
	l.Accent = cmp.Or(theme.Colour(pages.AccentColor), l.Accent)
	l.Header = cmp.Or(theme.Colour(pages.HeaderColor), l.Header)
	l.AccessibilityURL, l.PrivacyURL = pages.AccessibilityURL, pages.PrivacyURL
	name := text(operator.DisplayName, text(operator.Name, metadata.Text{}))
	l.Operator.Swedish, l.Operator.English, l.SupportEmail = name.Swedish, name.English, operator.SupportEmail
	if pages.Logo != "" {
		var err error
		l.Logo, err = theme.LoadLogo(string(pages.Logo))
		f.check("pages.logo", err)
	}
	for i, path := range pages.Languages {
		missing, err := l.AddLanguage(string(path))
		f.check(fmt.Sprintf("pages.languages.%d", i), err)
		if len(missing) > 0 {
			f.warnings = append(
				f.warnings, fmt.Sprintf("%s leaves these texts in English: %s", path, strings.Join(missing, ", ")),
			)
		}
	}
	if pages.OnlyLanguages != nil {
		f.check("pages.only_languages", l.Limit(pages.OnlyLanguages))
	}
	return l
}
