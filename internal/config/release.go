package config

import (
	"cmp"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"example.org/eidas-connector/attrsets"
)

// Release says in what form attributes reach SPs.
type Release struct {
	IdentityNumber   string                     `key:"identity_number" oneof:"personalIdentityNumber mappedPersonalIdentityNumber"`
	Scope            string                     `key:"scope"`
	BundleName       string                     `key:"safeb64_name"`
	ServiceProviders map[string]ServiceProvider `key:"service_providers"`
}

// ServiceProvider holds the exceptions for one SP or OpenID client.
type ServiceProvider struct {
	Profile               string      `key:"profile" oneof:"sweden-connect openfed safeb64"`
	BindingProcesses      []string    `key:"binding_processes"`
	AllowPing             bool        `key:"allow_ping"`
	AllowForeignAssertion bool        `key:"allow_foreign_assertion"`
	AllowSignApproval     bool        `key:"allow_sign_approval"`
	Matching              OwnMatching `key:"matching"`
	Wallet                OwnWallet   `key:"wallet"`
}

// scopeForm is that of the OASIS Subject Identifier Attributes Profile, in lower case.
var scopeForm = regexp.MustCompile(`^[0-9a-z][0-9a-z.-]{0,126}$`)

func (r *reader) validateRelease(c *Config) {
	release := &c.Release
	for _, entityID := range slices.Sorted(maps.Keys(release.ServiceProviders)) {
		path, sp := "release.service_providers."+entityID, release.ServiceProviders[entityID]
		r.validateProcesses(path+".binding_processes", sp.BindingProcesses)
		r.require(path+".matching.service", sp.Matching.Service != "" || sp.Matching == OwnMatching{})
		r.validateEntered(path+".matching.entered_attribute", sp.Matching.Attribute)
		r.require(path+".matching.label", sp.Matching.Attribute == "" || sp.Matching.Label != Text{})
		if sp.AllowPing && sp.Matching.Service != "" {
			r.report(path+".allow_ping", "a test identity must not reach a matching service")
		}
		if base, err := url.Parse(c.BaseURL); err == nil && sp.Profile == "openfed" {
			release.Scope = cmp.Or(release.Scope, base.Hostname())
		}
	}
	release.Scope = strings.ToLower(release.Scope)
	if release.Scope != "" && !scopeForm.MatchString(release.Scope) {
		r.report("release.scope", "%q is not a domain name such as connector.example.se", release.Scope)
	}
	name := attrsets.Name(release.BundleName)
	uri, err := url.Parse(release.BundleName)
	if err != nil || uri.Scheme == "" || strings.Contains(release.BundleName, " ") ||
		name.FriendlyName() != string(name) {
		r.report("release.safeb64_name", "%q is not a URI of its own", release.BundleName)
	}
	if c.UsesMatching() && len(c.National.Encryption) == 0 {
		r.report("national.encryption", "required for matching: a matching service encrypts its answer")
	}
}
