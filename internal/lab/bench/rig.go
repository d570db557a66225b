// Package bench drives whole logins against a connector in a process of its
// own, so that the work of the SP and the member state is not counted.
package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testbed"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/server/scaffold"
)

// Setup describes the connector to measure.
type Setup struct {
	// Program is the connector's binary.
	Program string
	// Keys is the kind of the connector's keys, and PeerKeys that of the others'.
	Keys, PeerKeys keys.Kind
	// Front is "oidc" for OpenID Connect. Otherwise it is SAML.
	Front string
	// Source is "wallet" for wallets. Otherwise it is a node.
	Source string
	// Profile, unless empty, is the file for its CPU profile.
	Profile string
	// Variables change its configuration.
	Variables []string
}

// Rig is a running connector with its peers.
type Rig struct {
	*testbed.Bed
	*peers
	// Startup is the time from starting the process until it was ready.
	Startup time.Duration

	setup   Setup
	admin   string
	process *exec.Cmd
	ended   chan struct{}
}

// LogFile is the name of the connector's log, which has its audit events too.
const LogFile = "connector.log"

// Start returns when the connector is ready. Close stops it.
func Start(ctx context.Context, setup Setup) (*Rig, error) {
	bed, err := testbed.New(slog.New(slog.DiscardHandler))
	if err != nil {
		return nil, err
	}
	r := &Rig{Bed: bed, setup: setup}
	if err := r.start(ctx); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Rig) start(ctx context.Context) (err error) {
	public, publicErr := r.Listen(ctx)
	admin, adminErr := r.Listen(ctx)
	lists, listsErr := r.Listen(ctx)
	if err := cmp.Or(publicErr, adminErr, listsErr); err != nil {
		return err
	}
	r.peers, err = newPeers(r.Folder, r.setup, "http://"+lists.Addr().String())
	if err != nil {
		return err
	}
	if r.issuer != nil {
		r.Add(server.Site{Listener: lists, Handler: r.issuer})
	}
	base := "http://" + public.Addr().String()
	r.admin = "http://" + admin.Addr().String()
	settings := fmt.Sprintf("admin_listen: %s\n", admin.Addr())
	if err := cmp.Or(
		r.Configure(
			base, scaffold.Keys{National: r.setup.Keys, EIDAS: r.setup.Keys, Wallet: r.issuer != nil}, settings,
		),
		public.Close(),
		admin.Close(),
	); err != nil {
		return err
	}
	if err := r.launch(ctx); err != nil {
		return err
	}
	idp, eidas, err := mock.TargetAt(base).Fetch(ctx, r.newBrowser())
	if err != nil {
		return err
	}
	if r.client != nil {
		r.provider, err = mock.Discover(ctx, r.newBrowser(), base)
	}
	return cmp.Or(err, r.trust(idp, eidas))
}

func (r *Rig) launch(ctx context.Context) error {
	log, err := os.Create(r.Path(LogFile))
	if err != nil {
		return err
	}
	defer log.Close()
	//nolint:gosec // it is this program
	process := exec.CommandContext(ctx, r.setup.Program, "serve", "--config", r.Path(scaffold.ConfigFile))
	if r.setup.Profile != "" {
		process.Args = append(process.Args, "--cpu-profile", r.setup.Profile)
	}
	// A node's own settings would lead the benchmark to its keys, its Redis and its collector.
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "CONNECTOR_") || strings.HasPrefix(v, "OTEL_")
	})
	process.Env, process.Stdout, process.Stderr = slices.Concat(inherited, r.setup.Variables), log, log
	started := time.Now()
	if err := process.Start(); err != nil {
		return err
	}
	r.process, r.ended = process, make(chan struct{})
	go func() { _ = process.Wait(); close(r.ended) }()
	for browser := r.newBrowser(); time.Since(started) < time.Minute; {
		if page, err := browser.Get(ctx, r.admin+"/readyz"); err == nil && page.Status == http.StatusOK {
			r.Startup = time.Since(started)
			return nil
		}
		select {
		case <-r.ended:
			said, _ := os.ReadFile(r.Path(LogFile))
			return fmt.Errorf("the connector has ended: %s", said)
		case <-time.After(2 * time.Millisecond):
		}
	}
	return errors.New("the connector is not ready after a minute")
}

// PID returns the ID of the connector's process.
func (r *Rig) PID() int { return r.process.Process.Pid }

// Close stops the connector and removes its files.
func (r *Rig) Close() {
	if r.process != nil {
		// Only a profile needs an orderly end. Either call fails if it has ended already.
		if r.setup.Profile == "" || r.process.Process.Signal(os.Interrupt) != nil {
			_ = r.process.Process.Kill()
		}
		<-r.ended
	}
	r.Bed.Close()
}
