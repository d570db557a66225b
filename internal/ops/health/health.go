// Package health describes how a running connector stands. The JSON names are
// those of /status.
package health

import "time"

// Status is the whole picture at one moment.
type Status struct {
	Version      string        `json:"version"`
	Ready        bool          `json:"ready"`
	Components   []Component   `json:"components"`
	Countries    []Country     `json:"countries"`
	Sources      []Source      `json:"sources"`
	Certificates []Certificate `json:"certificates"`
	// ServiceProviders counts those of the Services that can be served.
	ServiceProviders int       `json:"service_providers"`
	Services         []Service `json:"services"`
	// Clients are those of OpenID Connect: all in files, and the federation's that have been looked up.
	Clients []Service `json:"clients,omitempty"`
	// Providers are the configured issuers of wallets' PIDs.
	Providers []Provider `json:"pid_providers,omitempty"`
}

// Provider is an issuer of wallets' PIDs.
type Provider struct {
	Name    string `json:"name"`
	Country string `json:"country"`
	Level   string `json:"level"`
	Verdict
}

// Failing counts the components that do not work.
func (s Status) Failing() (count int) {
	for _, component := range s.Components {
		if !component.Healthy {
			count++
		}
	}
	return count
}

// Service is a Swedish service that the metadata names.
type Service struct {
	EntityID string `json:"entity_id"`
	Verdict
	Notes []string `json:"notes,omitempty"`
}

// Verdict says whether something works, and if not, why.
type Verdict struct {
	Healthy bool   `json:"healthy"`
	Problem string `json:"problem,omitempty"`
}

// Judge returns the verdict for an error, which may be nil.
func Judge(err error) Verdict {
	if err != nil {
		return Verdict{Problem: err.Error()}
	}
	return Verdict{Healthy: true}
}

// Component is a part that the connector depends on.
type Component struct {
	Name string `json:"name"`
	// Vital is set if no login can succeed without it.
	Vital bool `json:"vital"`
	Verdict
}

// Country is a member state's node.
type Country struct {
	Code       string    `json:"country"`
	EntityID   string    `json:"entity_id"`
	Levels     []string  `json:"levels"`
	ValidUntil time.Time `json:"valid_until,omitzero"`
	Verdict
}

// Source is a source of metadata. One that fails may still have a copy InUse.
type Source struct {
	Side       string    `json:"side"`
	Location   string    `json:"location"`
	InUse      bool      `json:"in_use"`
	Confirmed  time.Time `json:"confirmed,omitzero"`
	ValidUntil time.Time `json:"valid_until,omitzero"`
	Verdict
}

// Certificate is one of ours or a trust anchor, named by its configuration key.
type Certificate struct {
	Key       string    `json:"key"`
	NotBefore time.Time `json:"not_before"`
	NotAfter  time.Time `json:"not_after"`
	// Kind is as "RSA-3072", and Fingerprint the certificate's SHA-256 in hex.
	Kind        string `json:"kind"`
	Fingerprint string `json:"sha256"`
}
