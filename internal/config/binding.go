package config

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"time"

	"example.org/eidas-connector/internal/trust"
	"example.org/eidas-connector/pnrbinding"
)

// Binding says where Swedish identity numbers come from. With no Source, none is added.
type Binding struct {
	Source    string        `key:"source" oneof:"local idm matching"`
	File      Path          `key:"file"`
	Consent   bool          `key:"consent"`
	Timeout   time.Duration `key:"timeout"`
	Processes []string      `key:"processes"`
	IDM       IDM           `key:"idm"`
	Matching  Enrolment     `key:"matching"`
}

// IsStored reports whether the connector keeps the bindings itself.
func (b Binding) IsStored() bool { return b.Source == "local" || b.Source == "matching" }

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

func (r *reader) validateBinding(b *Binding) {
	if !r.givenUnder("binding") {
		return
	}
	b.Source = cmp.Or(b.Source, "local")
	r.validateProcesses("binding.processes", b.Processes)
	if !b.IsStored() && b.File != "" {
		r.report("binding.file", "only the source local has a file, and matching, which adds to it")
	}
	if b.Source == "matching" {
		r.require("binding.matching.service", b.Matching.Service != "")
		b.Matching.Process = cmp.Or(b.Matching.Process, defaultProcess)
		r.validateProcesses("binding.matching.process", []string{b.Matching.Process})
	} else if r.givenUnder("binding.matching") {
		r.report("binding.matching", "it has no effect unless binding.source is matching")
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
	if text != "" &&
		(!trust.IsURL(text) || parsed.User != nil || parsed.Scheme == "http" && !trust.IsLoopback(parsed.Hostname())) {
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
