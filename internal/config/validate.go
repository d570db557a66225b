package config

import (
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/mail"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/trust"
)

func (r *reader) validate(c *Config) {
	r.validateBaseURL(&c.BaseURL)
	r.validateListen("listen", c.Listen)
	if c.AdminListen != "" {
		r.validateListen("admin_listen", c.AdminListen)
	}
	if (&http.Cookie{Name: c.CookieName}).Valid() != nil { //nolint:gosec // never sent
		r.report("cookie_name", "use letters, digits and hyphens")
	}
	r.require("secret_file", c.SecretFile != "")
	r.validatePair("tls", c.TLS, false)
	r.validateOrganization(c.Organization)

	r.validatePair("national.signing", c.National.Signing, true)
	r.validatePairs("national.encryption", c.National.Encryption)
	r.validateSources("national.metadata", c.National.Metadata, false)
	if logo := c.National.Logo; logo != (Logo{}) {
		r.require("national.logo.url", logo.URL != "")
		r.require("national.logo.width", logo.Width != 0)
		r.require("national.logo.height", logo.Height != 0)
	}
	for i, name := range c.National.DefaultLevels {
		if _, err := login.ParseLevel(name); err != nil {
			r.report(fmt.Sprintf("national.default_levels.%d", i), "%v", err)
		}
	}

	r.validatePair("eidas.signing", c.EIDAS.Signing, true)
	r.validatePair("eidas.metadata_signing", c.EIDAS.MetadataSigning, false)
	r.require("eidas.encryption", len(c.EIDAS.Encryption) > 0)
	r.validatePairs("eidas.encryption", c.EIDAS.Encryption)
	r.validateSources("eidas.metadata", c.EIDAS.Metadata, true)
	r.validateCountries(c.EIDAS)
	r.validateOIDC(&c.OIDC)
	r.validateWallet(c)
	r.validateBinding(&c.Binding)
	r.validateRelease(c)
	r.validatePages(&c.Pages)
	r.validateRedis(&c.Store.Redis)
	r.validateProxy(c.Metadata)
}

func (r *reader) validateProxy(settings Metadata) {
	if proxy, err := url.Parse(settings.Proxy); settings.Proxy != "" && (err != nil || proxy.Host == "") {
		r.report("metadata.proxy", "not a URL such as http://proxy.example.se:3128")
	}
}

func (r *reader) require(path string, given bool) {
	if !given {
		r.report(path, "required")
	}
}

// givenUnder reports whether any key of a section was given.
func (r *reader) givenUnder(section string) bool {
	for path := range r.origins {
		if strings.HasPrefix(path, section+".") {
			return true
		}
	}
	return false
}

var plainPath = regexp.MustCompile(`^(/[\w~-][\w.~-]*)*$`)

func (r *reader) validateBaseURL(base *string) {
	*base = strings.TrimRight(*base, "/")
	r.require("base_url", *base != "")
	if *base != "" {
		if err := CheckBaseURL(*base); err != nil {
			r.report("base_url", "%v", err)
		}
	}
}

// CheckBaseURL says why a URL can't be the base URL, or returns nil.
func CheckBaseURL(text string) error {
	base, err := url.Parse(text)
	switch {
	case err != nil ||
		!trust.IsURL(text) ||
		base.User != nil ||
		strings.ContainsAny(text, "?#") ||
		!plainPath.MatchString(base.EscapedPath()):
		return fmt.Errorf("%q is not a URL such as https://connector.example.se/idp", text)
	case base.Scheme == "http" && !trust.IsLoopback(base.Hostname()):
		return fmt.Errorf("%q must be https: http is only for a loopback host", text)
	}
	return nil
}

func (r *reader) validateListen(path, address string) {
	if _, port, err := net.SplitHostPort(address); err != nil || port == "" {
		r.report(path, "%q is not an address such as 127.0.0.1:8080 or :8080", address)
	}
}

func (r *reader) validateOrganization(organization Organization) {
	if organization.URL != "" && !trust.IsURL(organization.URL) {
		r.report("organization.url", "not an http or https URL")
	}
	check := func(path, email string) {
		if address, err := mail.ParseAddress(email); email != "" && (err != nil || address.Address != email) {
			r.report(path, "not an e-mail address")
		}
	}
	check("organization.support_email", organization.SupportEmail)
	check("organization.technical_email", organization.TechnicalEmail)
	for i, contact := range organization.Contacts {
		path := fmt.Sprintf("organization.contacts.%d", i)
		r.require(path+".type", contact.Type != "")
		r.require(path+".email", contact.Email != "")
		check(path+".email", contact.Email)
	}
}

func (r *reader) validateSources(path string, sources []Source, hasCountries bool) {
	r.require(path, len(sources) > 0)
	for i, source := range sources {
		path, location := fmt.Sprintf("%s.%d", path, i), string(source.Location)
		r.require(path+".location", location != "")
		if source.Country != "" && !hasCountries {
			r.report(path+".country", "only a source of member states has a country")
		}
		if !strings.Contains(location, "://") {
			continue
		}
		if parsed, _ := url.Parse(location); !trust.IsURL(location) || parsed.User != nil {
			r.report(path+".location", "must be a file, a folder, or an http or https URL without a password")
		} else if source.Trust == "" {
			r.report(path+".trust", "required for a URL: only a local source may go without")
		}
	}
}

func (r *reader) validateCountries(side EIDAS) {
	codes := slices.Sorted(maps.Keys(side.Countries))
	for i, code := range codes {
		path, country := "eidas.countries."+string(code), side.Countries[code]
		for _, earlier := range codes[:i] {
			if earlier.Same(code) {
				r.report(path, "%s and %s are one country", earlier, code)
			} else if country.EntityID != "" && country.EntityID == side.Countries[earlier].EntityID {
				r.report(path+".entity_id", "%s has the same one", earlier)
			}
		}
		if hub, err := country.Hub(); err != nil {
			r.report(path+".levels", "%v", err)
		} else if hub == nil && country.Levels != (HubLevels{}) {
			r.report(path+".levels", "only a country with the profile ida-hub has levels to map")
		}
		if side.Algorithms == "strict" && (country.AllowRSA2048 || country.AllowAESCBC) {
			r.report(path, "no algorithm can be allowed while eidas.algorithms is strict")
		}
	}
}
