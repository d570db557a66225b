// Package server builds the connector from its configuration: it plugs the fronts and the sources into
// the login flow, and keeps keys and metadata fresh. [New] returns one that is ready to serve, and
// [Check] loads the same for "connector check" without serving.
package server

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"

	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/files/filewatch"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/numbers"
	"example.org/eidas-connector/internal/ops/audit"
	"example.org/eidas-connector/internal/ops/basis"
	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/ops/telemetry"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/store"
	"example.org/eidas-connector/internal/web"
)

// Environment is what a server takes from its process.
type Environment struct {
	Log *slog.Logger
	Now func() time.Time
	// AuditStream takes the audit log if no file is configured.
	AuditStream io.Writer
	// Queue, unless nil, stands in for [web.RunQueue].
	Queue func() int
	// These, unless nil, say what is wrong with the process's log and its traces.
	LogProblem, TracingProblem func() error
	// Advise is set by the demo alone. See [web.Site].
	Advise func(cause string) []string
}

// Server is a connector. Its metadata, keys, prid policy and binding file stay
// fresh until it is closed.
type Server struct {
	Public, Admin http.Handler

	config *config.Config
	*material
	env Environment
	log *slog.Logger
	now func() time.Time

	serviceProviders, nodes *metadata.Registry
	openID                  *openID  // nil if it is off
	wallets                 *wallets // nil if they are off
	sides                   atomic.Pointer[sides]

	redis      redis.UniversalClient // nil with the in-process store
	backend    store.Backend
	local      *numbers.Local // nil unless it is the source
	remembered *basis.Memory
	audit      *audit.Log
	record     func(audit.Event) error
	metrics    *telemetry.Metrics
	shares     *store.Shares
	limiter    *web.Limiter
	admission  *web.Admission

	trustFiles *trustFiles
	reloads    struct{ keys, trust, policy, numberFile reloadOutcome }
	queries    health.Outcomes
	draining   atomic.Bool
	stop       context.CancelFunc
	background sync.WaitGroup
}

// load reads every file, and lists the problems in the server's findings.
func load(c *config.Config, env Environment) (*Server, *ownKeys) {
	s := &Server{
		config:   c,
		material: loadMaterial(c),
		env:      env,
		log:      env.Log,
		now:      env.Now,
		record:   func(audit.Event) error { return nil },
	}
	own := loadOwnKeys(c, s.secret)
	s.problems, s.warnings = append(s.problems, own.problems...), append(s.warnings, own.warnings...)
	s.openID, s.wallets = s.loadOpenID(), s.loadWallets()
	s.backend = store.Local{
		Memory: store.NewMemory(c.Limits.PendingLogins, s.now),
		Claims: store.NewClaims(string(c.DataDir), s.now),
	}
	s.redis = s.connectRedis(c.Store.Redis)
	if s.redis != nil {
		s.backend = store.Redis{Client: s.redis, Prefix: c.Store.Redis.Prefix, RetryTime: 4 * c.Store.Redis.Timeout}
	}
	s.remembered = &basis.Memory{DataDir: string(c.DataDir), Redis: s.redis, Prefix: c.Store.Redis.Prefix}
	if c.Binding.IsStored() {
		s.local = s.openLocal(c, s.redis, s.secret)
		s.local.File = s.openNumberFile(c.Binding.File)
	}
	return s, own
}

// New loads the keys and starts to load peers' metadata. The error lists every problem.
func New(ctx context.Context, c *config.Config, env Environment) (*Server, error) {
	keyWatcher := filewatch.New(keyFiles(c)...)
	trust := newTrustFiles(
		c.Metadata,
		trustedSide{"national.metadata", c.National.Metadata},
		trustedSide{"eidas.metadata", c.EIDAS.Metadata},
	)
	s, own := load(c, env)
	s.trustFiles = trust
	trust.certificates.Store(&s.certificates)
	if s.problems == nil && s.local != nil && s.redis == nil {
		// An import that was killed may have left the disk too full for the audit log.
		_ = s.local.Store.Ping(ctx) // the status tells of a fault
	}
	if s.problems == nil {
		s.openAudit(env.AuditStream)
	}
	if s.problems != nil {
		s.closeBackEnds()
		return nil, errors.Join(s.problems...)
	}
	for _, warning := range s.warnings {
		s.log.Warn(warning)
	}
	// Logins go on while the server drains, so their metadata must too.
	ctx, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	s.metrics = telemetry.NewMetrics(func() health.Status { return s.status(ctx) })
	s.record = s.metrics.Audited(s.audit.Record)
	s.shares = store.NewShares(c.Limits.PendingLogins, c.Limits.LoginTime, s.now)
	s.limiter = &web.Limiter{
		Rate: web.Rate{PerMinute: c.Limits.RequestsPerMinute, IncludeLoopback: c.Limits.LimitLoopback, Now: s.now},
	}
	s.admission = (&web.Admission{MaxQueue: c.Limits.Queue, Queue: env.Queue, Now: s.now})
	if env.Queue == nil {
		s.admission.Queue = web.RunQueue
	}
	s.noteKeys(nil, slices.Concat(own.certificates, s.certificates))
	s.startRegistries(ctx, false)
	s.use(own)
	s.watchFiles(ctx, keyWatcher)

	s.Public = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.draining.Load() {
			// A connection that is kept could be closed just as its next request arrives.
			w.Header().Set("Connection", "close")
		}
		s.sides.Load().handler.ServeHTTP(w, r)
	})
	s.Admin = web.Admin{Ready: s.ready, Status: s.status, Metrics: s.metrics.Handler()}.Handler()
	return s, nil
}

func (s *Server) openAudit(stream io.Writer) {
	options := auditOptions(s.config, s.secret, s.now)
	options.Stream = stream
	log, warning, err := audit.Open(options)
	s.audit = log
	if warning != nil {
		s.warnings = append(s.warnings, warning.Error())
	}
	s.check("audit.file", err)
}

// use makes the keys those of every later request.
func (s *Server) use(own *ownKeys) {
	c, built := s.config, s.newSides(own)
	base, _ := url.Parse(c.BaseURL) // config has checked it
	suppliable := login.Suppliable(c.Binding.Source != "")
	site := &web.Site{
		BaseURL:            base,
		Flow:               s.newFlow(built),
		SAML:               built.idp,
		OpenID:             s.openIDSite(built),
		Wallet:             built.wallets,
		IDPMetadata:        built.idp.Publisher(suppliable, false),
		SigningIDPMetadata: built.idp.Publisher(suppliable, true),
		SPMetadata:         built.sp.Publisher(),
		CookieName:         c.CookieName,
		Limiter:            s.limiter,
		Admission:          s.admission,
		Metrics:            s.metrics,
		Log:                s.log,
		Theme:              s.theme,
		Advise:             s.env.Advise,
	}
	for _, proxy := range c.TrustedProxies {
		site.TrustedProxies = append(site.TrustedProxies, netip.Prefix(proxy))
	}
	built.handler = site.Handler()
	s.sides.Store(built)
}

// Close ends the background work.
func (s *Server) Close() {
	s.stop()
	s.background.Wait() // first, since a reload starts work in the registries
	s.serviceProviders.Wait()
	s.nodes.Wait()
	s.closeBackEnds()
}

// closeBackEnds has no error to give: every write has been checked as it was made.
func (s *Server) closeBackEnds() {
	if s.local != nil {
		_ = s.local.Store.Close()
	}
	if local, inProcess := s.backend.(store.Local); inProcess {
		_ = local.Close()
	}
	if s.redis != nil {
		_ = s.redis.Close()
	}
	if s.audit != nil {
		_ = s.audit.Close()
	}
}
