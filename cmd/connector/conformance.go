package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/conformance"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testbed"
	"example.org/eidas-connector/internal/server"
	"example.org/eidas-connector/internal/server/scaffold"
)

type conformanceRun struct {
	target                                   conformance.Target
	folder, only, junit, html, table, anchor string
	more                                     []string
	list, prepare, plainRSA                  bool
}

func conformanceCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "conformance", Short: "Test a connector against the specifications, from outside", Args: cobra.NoArgs,
		Long: `Test a connector against the specifications, from outside.

With no target it tests a connector that it starts itself. For another one, run
--prepare, have the connector trust what that writes, and give its two metadata URLs.`,
	}
	var run conformanceRun
	flags := command.Flags()
	flags.StringVar(&run.target.IDPMetadata, "idp-metadata", "", "the URL of the target's IdP metadata")
	flags.StringVar(&run.target.SPMetadata, "sp-metadata", "", "the URL of the target's eIDAS metadata")
	flags.StringVar(&run.target.Issuer, "issuer", "", "the target's issuer, if it is an OpenID Provider too")
	flags.StringVar(
		&run.anchor,
		"anchor",
		"",
		"the loopback address to serve an OpenID trust anchor and wallets' status lists on",
	)
	flags.BoolVar(
		&run.plainRSA, "plain-rsa", false, "have member states sign with RSA PKCS#1, for a product without ECDSA",
	)
	flags.StringVar(&run.target.CAFile, "ca-file", "", "the CA certificates of the target's TLS")
	flags.StringSliceVar(
		&run.target.Features,
		"features",
		nil,
		"what the target is set up for: "+strings.Join(conformance.Declared, ", "),
	)
	flags.StringVar(
		&run.folder, "dir", "conformance-data", "the folder for the suite's keys, and for what the target must trust",
	)
	flags.BoolVar(&run.prepare, "prepare", false, "write that folder, and exit")
	flags.StringArrayVar(&run.more, "scenarios", nil, "a file or a folder with more scenarios")
	flags.StringVar(&run.only, "run", "", "only the scenarios whose ID matches this regular expression")
	flags.BoolVar(&run.list, "list", false, "print the scenarios, and exit")
	flags.StringVar(&run.junit, "junit", "", "write JUnit XML to this file")
	flags.StringVar(&run.html, "html", "", "write a report with every message to this file")
	flags.StringVar(&run.table, "table", "", "write the table of requirements to this file, in Markdown")
	command.MarkFlagsRequiredTogether("idp-metadata", "sp-metadata")
	command.PreRunE = func(*cobra.Command, []string) error {
		for _, feature := range run.target.Features {
			if !slices.Contains(conformance.Declared, feature) {
				return fmt.Errorf("unknown feature %q: use %s", feature, strings.Join(conformance.Declared, ", "))
			}
		}
		_, err := regexp.Compile(run.only)
		return err
	}
	command.RunE = job(func(command *cobra.Command, _ []string) error { return run.do(command) })
	return command
}

func (r conformanceRun) do(command *cobra.Command) error {
	ctx, out := command.Context(), command.OutOrStdout()
	suite, err := conformance.Load(r.more...)
	if err != nil {
		return err
	}
	only := regexp.MustCompile(r.only)
	scenarios := slices.DeleteFunc(slices.Clone(suite.Scenarios), func(s *conformance.Scenario) bool {
		return !only.MatchString(s.ID)
	})
	if len(scenarios) == 0 {
		return errors.New("--run matches no scenario")
	}
	if r.list {
		for _, s := range scenarios {
			fmt.Fprintf(out, "%s\t%s\t%s\n", s.ID, printable(s.Requirement.Source()), printable(s.Requirement.Text))
		}
		return nil
	}
	if slices.Contains(r.target.Features, "status-lists") && r.anchor == "" {
		return errors.New("the feature status-lists needs --anchor, where the lists are served")
	}
	var peers *conformance.Peers
	if r.prepare || r.target.IDPMetadata != "" {
		peers, err = r.preparePeers(ctx, suite)
		if err == nil {
			command.PrintErrf("%s has what the connector must trust.\n", filepath.Join(r.folder, mock.SettingsFile))
		}
	} else {
		var stop func()
		peers, r.target, stop, err = startOwnTarget(ctx, suite)
		defer stop()
	}
	if err != nil || r.prepare {
		return err
	}
	done := 0
	report := peers.Run(ctx, r.target, scenarios, func(result conformance.Result) {
		done++
		command.PrintErrf("%3d/%d %-14s %s\n", done, len(scenarios), result.Verdict, result.ID)
	})
	return errors.Join(
		save(r.junit, report.WriteJUnit),
		save(r.html, report.WriteHTML),
		save(r.table, report.WriteTable),
		summarize(out, report),
	)
}

// preparePeers serves the trust anchor, if there is one, until ctx ends.
func (r conformanceRun) preparePeers(ctx context.Context, suite *conformance.Suite) (*conformance.Peers, error) {
	setting := conformance.Setting{Folder: r.folder, PlainRSA: r.plainRSA}
	if r.anchor == "" {
		return suite.Prepare(setting)
	}
	setting.AnchorURL = "http://" + r.anchor
	peers, err := suite.Prepare(setting)
	if err != nil || r.prepare {
		return peers, err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", r.anchor)
	if err != nil {
		return nil, err
	}
	go func() { // the scenarios that need it fail if it does
		_ = server.Serve(ctx, slog.New(slog.DiscardHandler), server.Site{Listener: listener, Handler: peers.Served()})
	}()
	return peers, nil
}

// ownSettings turns on every feature. Only the strict algorithms conform to eIDAS 1.4.
const ownSettings = `tls: {cert: tls.crt, key: tls.key}
organization: {support_email: support@example.se, technical_email: technical@example.se}
national: {single_sign_on: 10m}
eidas: {algorithms: strict}
binding: {file: ` + conformance.BindingsFile + `}
`

func startOwnTarget(
	ctx context.Context,
	suite *conformance.Suite,
) (peers *conformance.Peers, target conformance.Target, stop func(), err error) {
	bed, err := testbed.New(slog.New(slog.DiscardHandler))
	if err != nil {
		return nil, target, func() {}, err
	}
	listener, err := bed.Listen(ctx)
	anchor, anchorErr := bed.Listen(ctx)
	err = cmp.Or(err, anchorErr)
	if err == nil {
		peers, err = suite.Prepare(
			conformance.Setting{Folder: bed.Folder, AnchorURL: "http://" + anchor.Addr().String()},
		)
	}
	if err != nil {
		return nil, target, bed.Close, err
	}
	bed.Add(server.Site{Listener: anchor, Handler: peers.Served()})
	base := "https://" + listener.Addr().String() + "/idp"
	err = cmp.Or(
		bed.WriteTLSKey("tls"),
		bed.Configure(
			base,
			scaffold.Keys{National: keys.RSA2048, EIDAS: keys.P256, OpenID: keys.RSA2048, Wallet: true},
			ownSettings,
		),
	)
	if err == nil {
		err = bed.AddConnector(ctx, listener)
	}
	return peers, conformance.Target{
		Target:   mock.TargetAt(base),
		CAFile:   bed.Path("tls.crt"),
		Features: conformance.Declared,
	}, bed.Close, err
}

func save(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o644) //nolint:gosec // a report is for others to read
}

func summarize(out io.Writer, report *conformance.Report) error {
	for _, result := range report.Results {
		// With trouble, hundreds are inconclusive for one reason.
		isTold := result.Verdict == conformance.Inconclusive && (report.Trouble == nil || result.IsMistake)
		if result.Verdict != conformance.Failed && !isTold {
			continue
		}
		fmt.Fprintf(
			out,
			"%s %s (%s)\n  %s\n",
			strings.ToUpper(string(result.Verdict)),
			result.ID,
			printable(result.Requirement.Source()),
			printable(result.Requirement.Text),
		)
		for line := range strings.SplitSeq(result.Grounds(), "\n") {
			fmt.Fprintln(out, " ", printable(line))
		}
	}
	for _, line := range report.Trouble {
		fmt.Fprintln(out, printable(line))
	}
	fmt.Fprintln(out, report.Totals())
	return report.Err()
}
