package config

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/login"
)

// MatchingService is the configuration of "connector match serve".
type MatchingService struct {
	BaseURL  string  `key:"base_url"`
	EntityID string  `key:"entity_id"`
	Listen   string  `key:"listen"`
	TLS      KeyPair `key:"tls"`
	DataDir  Path    `key:"data_dir"`

	Signing    KeyPair   `key:"signing"`
	Encryption []KeyPair `key:"encryption"`

	Connectors        []Source `key:"connectors"`
	IdentityProviders []Source `key:"identity_providers"`
	Metadata          Metadata `key:"metadata"`
	AcceptUnsigned    bool     `key:"accept_unsigned_assertions"`

	Register         Path   `key:"register"`
	RegisterEncoding string `key:"register_encoding"`
	EnteredAttribute string `key:"entered_attribute"`
	AdmitUnknown     bool   `key:"admit_unknown"`
}

// LoadMatchingService is [Load] for a matching service.
func LoadMatchingService(path string, environment []string) (*MatchingService, error) {
	folder := filepath.Dir(path)
	c := &MatchingService{
		Listen:   "127.0.0.1:8081",
		DataDir:  defaults(folder).DataDir,
		Metadata: defaults(folder).Metadata,
	}
	return loadFile(path, environment, c, func(r *reader, c *MatchingService) {
		r.validateBaseURL(&c.BaseURL)
		c.EntityID = cmp.Or(c.EntityID, c.BaseURL+"/metadata")
		r.validateListen("listen", c.Listen)
		r.validatePair("tls", c.TLS, false)
		r.validatePair("signing", c.Signing, true)
		r.require("encryption", len(c.Encryption) > 0)
		r.validatePairs("encryption", c.Encryption)
		r.validateSources("connectors", c.Connectors, false)
		r.validateSources("identity_providers", c.IdentityProviders, false)
		r.validateProxy(c.Metadata)
		r.require("register", c.Register != "")
		if _, err := textfile.CodePage(c.RegisterEncoding); c.RegisterEncoding != "" && err != nil {
			r.report("register_encoding", "%v", err)
		}
		r.validateEntered("entered_attribute", c.EnteredAttribute)
	})
}

// Matching is how the connector calls matching services.
type Matching struct {
	Timeout time.Duration `key:"timeout"`
	CAFile  Path          `key:"ca_file"`
}

// OwnMatching names an SP's own matching service.
type OwnMatching struct {
	Service   string `key:"service"`
	Attribute string `key:"entered_attribute"`
	Label     Text   `key:"label"`
}

// Enrolment names the matching service that confirms a stated number.
type Enrolment struct {
	Service string `key:"service"`
	Process string `key:"process"`
}

const defaultProcess = "urn:x-eidas-connector:binding:register-match"

var enteredName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,63}$`)

func (r *reader) validateEntered(path, name string) {
	if name == login.SwedishNumber {
		r.report(
			path,
			"a Swedish number is public, so it can't tell namesakes apart: binding.source matching has it confirmed instead",
		)
	} else if name != "" && !enteredName.MatchString(name) {
		r.report(path, "use letters and digits, as in customerNumber")
	}
}

// UsesMatching reports whether any matching service is called.
func (c *Config) UsesMatching() bool { return len(c.MatchingServices()) > 0 }

// MatchingServices returns the entityIDs of those that are called.
func (c *Config) MatchingServices() (entityIDs []string) {
	for _, sp := range c.Release.ServiceProviders {
		entityIDs = append(entityIDs, sp.Matching.Service)
	}
	entityIDs = append(entityIDs, c.Binding.Matching.Service)
	slices.Sort(entityIDs)
	return slices.DeleteFunc(slices.Compact(entityIDs), func(entityID string) bool { return entityID == "" })
}
