package server

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.org/eidas-connector/internal/ops/health"
	"example.org/eidas-connector/internal/ops/version"
	"example.org/eidas-connector/internal/saml/metadata"
	"example.org/eidas-connector/internal/store/redisconn"
)

// vitals judges what every login needs.
func (s *Server) vitals(ctx context.Context) []health.Component {
	var tokens error
	for _, key := range s.sides.Load().inToken {
		tokens = errors.Join(tokens, key.Ping())
	}
	vital := func(name string, err error) health.Component {
		return health.Component{Name: name, Vital: true, Verdict: health.Judge(err)}
	}
	return []health.Component{
		vital("national.metadata", s.serviceProviders.Snapshot().Ready()),
		vital("eidas.metadata", s.nodes.Snapshot().Ready()),
		vital("store", s.pingStore(ctx)),
		vital("audit", s.audit.Ping()),
		vital("keys", tokens),
	}
}

func (s *Server) pingStore(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, s.config.Store.Redis.Timeout)
	defer cancel()
	return s.backend.Ping(ctx)
}

func (s *Server) pingNumbers(ctx context.Context, source numberSource) error {
	ctx, cancel := context.WithTimeout(ctx, s.config.Binding.Timeout)
	defer cancel()
	return source.ping(ctx)
}

func (s *Server) ready(ctx context.Context) error {
	if s.draining.Load() {
		return errors.New("shutting down")
	}
	var faults []error
	for _, component := range s.vitals(ctx) {
		if !component.Healthy {
			faults = append(faults, fmt.Errorf("%s: %s", component.Name, component.Problem))
		}
	}
	return errors.Join(faults...)
}

func (s *Server) status(ctx context.Context) health.Status {
	current, serviceProviders, nodes := s.sides.Load(), s.serviceProviders.Snapshot(), s.nodes.Snapshot()
	status := health.Status{
		Version: version.Number, Components: s.vitals(ctx), Countries: []health.Country{},
		Sources:      append(sourceHealth("national", serviceProviders), sourceHealth("eidas", nodes)...),
		Certificates: slices.Concat(current.certificates, *s.trustFiles.certificates.Load()),
	}
	status.Ready = !s.draining.Load() && status.Failing() == 0 // so far it has only the vital ones
	add := func(name string, verdict health.Verdict) {
		status.Components = append(status.Components, health.Component{Name: name, Verdict: verdict})
	}
	add("key_files", s.reloads.keys.verdict())
	add("trust_files", s.reloads.trust.verdict())
	add("prid.policy", s.reloads.policy.verdict())
	if current.numbers.Source != nil {
		add("binding", health.Judge(s.pingNumbers(ctx, current.numbers)))
	}
	if s.config.UsesMatching() {
		add("matching", health.Judge(errors.Join(s.checkMatching(current), s.queries.Problem(failedQuery))))
	}
	if s.config.Binding.File != "" {
		add("binding.file", s.reloads.numberFile.verdict())
	}
	for _, found := range s.hazards(ctx, current) {
		add(found.name, health.Judge(found.err))
	}
	if s.openID != nil {
		status.Components = append(status.Components, s.openIDComponents(current)...)
		for _, finding := range s.explainClients(current, false) {
			status.Clients = append(status.Clients, finding.service())
		}
	}
	if s.wallets != nil {
		s.addWalletStatus(current, &status)
	}
	status.Services = current.services(serviceProviders, s.config.Binding.Source != "")
	for _, service := range status.Services {
		if service.Healthy {
			status.ServiceProviders++
		}
	}
	for _, node := range nodes.Nodes {
		country := health.Country{
			Code: string(node.Country), EntityID: node.ID, Levels: []string{}, ValidUntil: node.ValidUntil,
			Verdict: health.Judge(current.explainNode(node, s.policy.get()).Problem),
		}
		profile := current.profile(node.Country)
		party, _ := profile.Terms(node) // the verdict has the error
		for _, level := range profile.Explain(party).Levels {
			country.Levels = append(country.Levels, levelName(level))
		}
		status.Countries = append(status.Countries, country)
	}
	return status
}

// judgedServices saves judging a whole federation at each scrape.
type judgedServices struct {
	snapshot *metadata.Snapshot
	services []health.Service
}

func (s *sides) services(snapshot *metadata.Snapshot, withNumbers bool) []health.Service {
	if judged := s.judged.Load(); judged != nil && judged.snapshot == snapshot {
		return judged.services
	}
	services := make([]health.Service, len(snapshot.ServiceProviders))
	for i, sp := range snapshot.ServiceProviders {
		services[i] = s.explainServiceProvider(sp, withNumbers).service()
	}
	s.judged.Store(&judgedServices{snapshot, services})
	return services
}

func (f Finding) service() health.Service {
	return health.Service{EntityID: f.Name, Verdict: health.Judge(f.Problem), Notes: f.Notes}
}

func sourceHealth(side string, snapshot *metadata.Snapshot) (sources []health.Source) {
	for _, source := range snapshot.Sources {
		failure := source.Failure
		if failure == nil && !source.InUse {
			failure = errors.New("not loaded yet")
		}
		sources = append(sources, health.Source{
			Side:       side,
			Location:   source.Location,
			InUse:      source.InUse,
			Confirmed:  source.Confirmed(),
			ValidUntil: source.ValidUntil,
			Verdict:    health.Judge(failure),
		})
	}
	return sources
}

// checkBackEnds adds to the findings what a running server would only show in its status.
func (s *Server) checkBackEnds(ctx context.Context, current *sides) {
	s.check("store.redis", s.pingStore(ctx))
	if current.numbers.Source != nil {
		s.check("binding", s.pingNumbers(ctx, current.numbers))
	}
	if s.config.Audit.File != "" {
		s.check("audit.file", checkWritable(string(s.config.Audit.File)))
	}
	if s.local != nil && s.redis != nil && redisconn.Inspect(ctx, s.redis).NoAppendLog {
		s.warnings = append(
			s.warnings, "store.redis holds the bindings and has appendonly off, so a restart of it loses some or all",
		)
	}
	s.remembered.ReadOnly = true
	isLoaded := s.problems == nil
	for _, found := range s.hazards(ctx, current) {
		switch {
		case found.err == nil, !isLoaded: // what could not be loaded would look changed
		case found.isGrave:
			s.check(found.name, found.err)
		default:
			s.warnings = append(s.warnings, found.name+": "+found.err.Error())
		}
	}
}

// checkWritable tries the file, or else the nearest folder above it that exists.
func checkWritable(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	for errors.Is(err, fs.ErrNotExist) && filepath.Dir(path) != path {
		path = filepath.Dir(path)
		file, err = os.CreateTemp(path, ".check-")
		if err == nil {
			return errors.Join(file.Close(), os.Remove(file.Name()))
		}
	}
	if err != nil {
		return err
	}
	return file.Close()
}
