package server

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/ops/health"
)

func auditFolder(c *config.Config) string { return filepath.Join(string(c.DataDir), "audit") }

func auditOptions(c *config.Config, secret keys.Secret, now func() time.Time) audit.Options {
	return audit.Options{
		File: string(c.Audit.File), StateFolder: auditFolder(c), Sync: c.Audit.Sync, Secret: secret, Now: now,
	}
}

// RecordCommand audits what a command does. A command's stdout is not the server's,
// so without an audit file the event is left for the server to pass on.
func RecordCommand(c *config.Config, event audit.Event) error {
	if c.Audit.File == "" {
		return audit.Leave(auditFolder(c), event, time.Now())
	}
	secret, err := keys.LoadSecret(string(c.SecretFile))
	if err != nil {
		return err
	}
	log, _, err := audit.Open(auditOptions(c, secret, time.Now))
	if err != nil {
		return fmt.Errorf("the audit log can't be written: %w", err)
	}
	return errors.Join(log.Record(event), log.Close())
}

// BindingTag names a binding in the audit log. Only who has the secret can tell whose it is.
func BindingTag(c *config.Config, prid string) (string, error) {
	secret, err := keys.LoadSecret(string(c.SecretFile))
	return hex.EncodeToString(secret.Derive("binding tags").Sum(prid)[:8]), err
}

func (s *Server) collectCommands(ctx context.Context) {
	for tick := time.Tick(s.config.Metadata.Poll); ; {
		audit.Collect(auditFolder(s.config), s.record)
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
	}
}

// note audits a change that has been made already.
func (s *Server) note(event audit.Event) {
	if err := s.record(event); err != nil {
		s.log.Error("an audit event is lost", "event", event.Kind, "error", err.Error())
	}
}

// noteKeys audits the certificates that have come into use or gone out of it.
func (s *Server) noteKeys(before, after []health.Certificate) {
	onlyIn := func(these, those []health.Certificate) (names []string) {
		for _, certificate := range these {
			if !slices.Contains(those, certificate) {
				names = append(names, certificate.Key+" "+certificate.Fingerprint)
			}
		}
		return names
	}
	event := audit.Event{Kind: audit.KeyChange, Added: onlyIn(after, before), Removed: onlyIn(before, after)}
	if event.Added != nil || event.Removed != nil {
		s.note(event)
	}
}
