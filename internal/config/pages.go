package config

import (
	"example.org/eidas-connector/internal/trust"
	"example.org/eidas-connector/internal/web/theme"
)

// Pages is how the pages look and read.
type Pages struct {
	Languages        []Path   `key:"languages"`
	OnlyLanguages    []string `key:"only_languages"`
	Logo             Path     `key:"logo"`
	AccentColor      string   `key:"accent_color"`
	HeaderColor      string   `key:"header_color"`
	AccessibilityURL string   `key:"accessibility_url"`
	PrivacyURL       string   `key:"privacy_url"`
}

func (r *reader) validatePages(pages *Pages) {
	if accent := r.validateColour("pages.accent_color", &pages.AccentColor); accent != "" {
		if err := accent.CheckAsAccent(); err != nil {
			r.report("pages.accent_color", "%v", err)
		}
	}
	r.validateColour("pages.header_color", &pages.HeaderColor)
	if pages.PrivacyURL != "" && !trust.IsURL(pages.PrivacyURL) {
		r.report("pages.privacy_url", "not an http or https URL")
	}
	if pages.AccessibilityURL != "" && !trust.IsURL(pages.AccessibilityURL) {
		r.report("pages.accessibility_url", "not an http or https URL")
	}
}

// validateColour refuses an empty value too, which is what an unquoted # leaves.
func (r *reader) validateColour(path string, text *string) theme.Colour {
	if _, given := r.origins[path]; !given {
		return ""
	}
	colour, err := theme.ParseColour(*text)
	*text = string(colour)
	if err != nil {
		r.report(path, "%v", err)
	}
	return colour
}
