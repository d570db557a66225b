package server

import (
	"context"
	"errors"

	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/ops/audit"
)

func (s *Server) watchFiles(ctx context.Context, keyWatcher *filewatch.Watcher) {
	poll := s.config.Metadata.Poll
	keysReloaded := s.reloads.keys.reporter("the keys", s.log)
	fileReloaded := s.reloads.numberFile.reporter("the binding file", s.log)
	s.background.Go(func() {
		s.AwaitMetadata(ctx)
		if ctx.Err() == nil {
			for _, warning := range s.unknownExceptions() {
				s.log.Warn(warning)
			}
		}
	})
	s.background.Go(func() { s.policy.watch(ctx, poll, s.log, s.reloads.policy.reporter("the prid policy", s.log)) })
	s.background.Go(func() {
		before, report := s.certificates, s.reloads.trust.reporter("the trusted certificates", s.log)
		s.trustFiles.watch(ctx, func(err error) {
			after := *s.trustFiles.certificates.Load()
			s.noteKeys(before, after)
			before = after
			report(err)
		}, s.serviceProviders, s.nodes)
	})
	if s.openID != nil {
		s.watchOpenID(ctx)
	}
	if s.wallets != nil {
		s.background.Go(func() { s.watchWalletTrust(ctx) })
	}
	s.background.Go(func() { s.watchHazards(ctx) })
	s.background.Go(func() { s.collectCommands(ctx) })
	s.background.Go(func() {
		keyWatcher.Run(ctx, poll, func() {
			err := s.reloadKeys()
			keysReloaded(err)
			if err != nil {
				keyWatcher.Again() // the cause may be a token, which comes back with no change of file
			}
		})
	})
	if s.local != nil && s.local.File != nil {
		s.background.Go(func() {
			s.local.File.Watch(ctx, poll, func(err error) {
				if err == nil {
					s.note(audit.Event{
						Kind:     audit.BindingChange,
						Outcome:  audit.Reloaded,
						Location: string(s.config.Binding.File),
						Count:    len(s.local.File.Table()),
					})
				}
				fileReloaded(err)
			})
		})
	}
}

// reloadKeys takes all keys or none. The secret is never reloaded, since NameIDs derive from it.
func (s *Server) reloadKeys() error {
	own := loadOwnKeys(s.config, s.secret)
	if own.problems == nil {
		previous := s.sides.Load().ownKeys
		own.inherit(previous)
		s.use(own)
		s.noteKeys(previous.certificates, own.certificates)
	}
	return errors.Join(own.problems...)
}
