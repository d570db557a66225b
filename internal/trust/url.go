package trust

import (
	"errors"
	"net/netip"
	"net/url"
	"strings"
)

// IsURL reports whether location is an absolute http or https URL.
func IsURL(location string) bool {
	parsed, err := url.Parse(location)
	return err == nil && (parsed.Scheme == "https" || parsed.Scheme == "http") && parsed.Host != ""
}

// IsLoopback reports whether a host name or address stays on this machine.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return err == nil && address.IsLoopback() || strings.HasSuffix("."+strings.ToLower(host), ".localhost")
}

// CheckSecureURL says why a URL is not one to fetch from or to send a user to, or returns nil.
func CheckSecureURL(location string) error {
	parsed, err := url.Parse(location)
	switch {
	case err != nil || !IsURL(location) || parsed.Hostname() == "" || strings.ContainsAny(location, " \\"):
		return errors.New("not an https URL")
	case parsed.User != nil || strings.Contains(location, "#"):
		return errors.New("the URL has a user name or a fragment")
	case strings.ContainsFunc(parsed.Host, func(r rune) bool { return r > '~' }):
		// Two such names can differ, and be one in lower case.
		return errors.New("its host must be in ASCII, as xn--…")
	case parsed.Scheme == "http" && !IsLoopback(parsed.Hostname()):
		return errors.New("it must be https: http is only for a loopback host")
	}
	return nil
}

// OnLoopback reports whether a URL stays on this machine.
func OnLoopback(location string) bool {
	parsed, err := url.Parse(location)
	return err == nil && IsLoopback(parsed.Hostname())
}
