package config

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"time"

	"example.org/eidas-connector/internal/metadata"
	"example.org/eidas-connector/pnrbinding"
)

// Binding says where Swedish identity numbers come from. With no Source, none is added.
type Binding struct {
	Source    string        `key:"source" oneof:"local idm"`
	File      Path          `key:"file"`
	Consent   bool          `key:"consent"`
	Timeout   time.Duration `key:"timeout"`
	Processes []string      `key:"processes"`
	IDM       IDM           `key:"idm"`
}

// IDM configures the calls to Sweden Connect's Identity Matching API.
type IDM struct {
	URL           string   `key:"url"`
	ClientID      string   `key:"client_id"`
	ResourceID    string   `key:"resource_id"`
	Issuer        string   `key:"issuer"`
	CheckScopes   []string `key:"check_scopes"`
	GetScopes     []string `key:"get_scopes"`
	Signing       KeyPair  `key:"signing"`
	KeyID         string   `key:"key_id"`
	TokenEndpoint string   `key:"token_endpoint"`
	CAFile        Path     `key:"ca_file"`
}

// Release says in what form attributes reach SPs.
type Release struct {
	IdentityNumber   string                     `key:"identity_number" oneof:"personalIdentityNumber mappedPersonalIdentityNumber"`
	ServiceProviders map[string]ServiceProvider `key:"service_providers"`
}

// ServiceProvider holds the exceptions for one SP.
type ServiceProvider struct {
	Profile               string   `key:"profile" oneof:"sweden-connect"`
	BindingProcesses      []string `key:"binding_processes"`
	AllowPing             bool     `key:"allow_ping"`
	AllowForeignAssertion bool     `key:"allow_foreign_assertion"`
}

func (r *reader) validateBinding(b *Binding) {
	if !r.givenUnder("binding") {
		return
	}
	b.Source = cmp.Or(b.Source, "local")
	r.validateProcesses("binding.processes", b.Processes)
	if b.Source != "local" && b.File != "" {
		r.report("binding.file", "only the source local has a file")
	}
	if b.Source != "idm" {
		if r.givenUnder("binding.idm") {
			r.report("binding.idm", "it has no effect unless binding.source is idm")
		}
		return
	}
	r.require("binding.idm.url", b.IDM.URL != "")
	r.validateServiceURL("binding.idm.url", b.IDM.URL)
	r.validateServiceURL("binding.idm.token_endpoint", b.IDM.TokenEndpoint)
	r.validatePair("binding.idm.signing", b.IDM.Signing, false)
}

// validateServiceURL wants TLS, since nothing else protects the answer.
func (r *reader) validateServiceURL(path, text string) {
	parsed, _ := url.Parse(text)
	if text != "" && (!metadata.IsURL(text) || parsed.User != nil || parsed.Scheme == "http" && !metadata.IsLoopback(parsed.Hostname())) {
		r.report(path, "must be an https URL without a password: http is only for a loopback host")
	}
}

func (r *reader) validateProcesses(path string, uris []string) {
	if _, given := r.origins[path]; given && len(uris) == 0 {
		r.report(path, "the list is empty: name the processes to accept, or remove the key to accept all")
	}
	for i, uri := range uris {
		if parsed, _ := pnrbinding.ParseProcesses(uri); !slices.Equal(parsed, []string{uri}) {
			r.report(fmt.Sprintf("%s.%d", path, i), "%q is not one URI", uri)
		}
	}
}

func (r *reader) validateRelease(release Release) {
	for _, entityID := range slices.Sorted(maps.Keys(release.ServiceProviders)) {
		r.validateProcesses("release.service_providers."+entityID+".binding_processes", release.ServiceProviders[entityID].BindingProcesses)
	}
}
