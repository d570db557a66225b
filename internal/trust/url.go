package trust

import (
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
