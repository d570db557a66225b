package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/pnrbinding"
)

// numberSource is empty if no source is configured.
type numberSource struct {
	pnrbinding.Source
	ping func(context.Context) error
}

func (f *findings) openLocal(c *config.Config, client redis.UniversalClient, secret keys.Secret) *numbers.Local {
	database := filepath.Join(string(c.DataDir), "bindings.db")
	local := &numbers.Local{Store: numbers.NewSQLite(database)}
	if client != nil {
		local.Store = numbers.NewRedis(client, c.Store.Redis.Prefix, secret)
		if _, err := os.Stat(database); err == nil {
			f.warnings = append(f.warnings, database+" is not used while store.redis is set: "+
				"export its bindings without Redis, import them with it, and then remove the file")
		}
	}
	return local
}

func (f *findings) openNumberFile(path config.Path) *numbers.File {
	if path == "" {
		return nil
	}
	file, err := numbers.OpenFile(string(path))
	f.check("binding.file", err)
	return file
}

// importTimeout is for one batch of an import, which is far larger than a login's call.
const importTimeout = time.Minute

// WithBindings opens the connector's own bindings for a command, as the server
// does, and calls use. Warnings come with the bindings.
func WithBindings(c *config.Config, use func(local *numbers.Local, warnings []string) error) error {
	var (
		found  findings
		secret keys.Secret
		err    error
	)
	if !c.Binding.IsStored() {
		found.warnings = append(
			found.warnings,
			"the configuration has no binding section with the source local or matching, so logins don't use these bindings",
		)
	}
	settings := c.Store.Redis
	settings.Timeout = max(settings.Timeout, importTimeout)
	client := found.connectRedis(settings)
	if client != nil {
		defer client.Close()
		secret, err = keys.LoadSecret(string(c.SecretFile))
		found.check("secret_file", err)
	}
	local := found.openLocal(c, client, secret)
	// A bad file must not stand in the way of removing a wrong binding, or of finding its own faults.
	var file findings
	local.File = file.openNumberFile(c.Binding.File)
	if file.problems != nil {
		found.warnings = append(
			found.warnings, "binding.file can't be read and is left out here: connector check says why",
		)
	}
	if found.problems == nil {
		found.problems = append(found.problems, use(local, found.warnings))
	}
	return errors.Join(append(found.problems, local.Store.Close())...)
}

func (s *Server) newNumberSource(own *ownKeys) numberSource {
	switch {
	case s.local != nil:
		return numberSource{pnrbinding.Lookup(s.local.Find), s.local.Store.Ping}
	case s.config.Binding.Source == "idm" && s.config.Binding.IDM.URL != "" && own.idm.Key != nil:
		idm := s.newIDM(own.idm, own.idmRoots)
		return numberSource{idm, idm.Ping}
	}
	return numberSource{}
}

// newIDM has the defaults of DIGG's connector.
func (s *Server) newIDM(signing keys.Pair, roots *x509.CertPool) *pnrbinding.IDM {
	c, self := s.config.Binding.IDM, entityID(s.config)
	resource := cmp.Or(c.ResourceID, strings.TrimRight(c.URL, "/"))
	idm := &pnrbinding.IDM{
		URL:         c.URL,
		ClientID:    cmp.Or(c.ClientID, self),
		CheckScopes: c.CheckScopes,
		GetScopes:   c.GetScopes,
		Client:      &http.Client{Transport: newTransport(roots)},
		Tokens: pnrbinding.SelfIssued{
			Issuer:   cmp.Or(c.Issuer, self+"/as"),
			Audience: resource,
			Key:      signing.Key,
			KeyID:    c.KeyID,
		},
	}
	if len(idm.CheckScopes) == 0 {
		idm.CheckScopes = []string{resource + "/idrecord_check"}
	}
	if len(idm.GetScopes) == 0 {
		idm.GetScopes = []string{resource + "/idrecord_get"}
	}
	if c.TokenEndpoint != "" {
		idm.Tokens = pnrbinding.TokenEndpoint{
			URL:      c.TokenEndpoint,
			Client:   idm.Client,
			ClientID: idm.ClientID,
			Resource: resource,
			Key:      signing.Key,
			KeyID:    c.KeyID,
		}
	}
	return idm
}

func newTransport(roots *x509.CertPool) *http.Transport {
	return &http.Transport{
		Proxy: http.ProxyFromEnvironment, TLSClientConfig: &tls.Config{MinVersion: tls.VersionTLS12, RootCAs: roots},
		MaxIdleConnsPerHost: 32, IdleConnTimeout: 30 * time.Second,
	}
}

func (s *Server) newNumbers(source numberSource) *login.Numbers {
	c := s.config
	if source.Source == nil {
		return nil
	}
	terms := &login.Numbers{
		Source: telemetry.Source{Source: source.Source}, Consent: c.Binding.Consent, Timeout: c.Binding.Timeout,
		Processes: c.Binding.Processes, ServiceProcesses: map[string][]string{},
	}
	for entityID, sp := range c.Release.ServiceProviders {
		terms.ServiceProcesses[entityID] = sp.BindingProcesses
	}
	if enrolment := c.Binding.Matching; enrolment.Service != "" {
		terms.Enrolment = &login.Enrolment{
			Service: enrolment.Service,
			Process: enrolment.Process,
			Find:    s.local.Find,
			Add:     s.local.Add,
		}
	}
	return terms
}
