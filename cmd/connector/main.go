// Command connector is a Swedish eIDAS connector: a SAML proxy that lets Swedish
// service providers log in citizens of other European countries.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/eidas-connector/internal/ops/version"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	root := group("connector", "A Swedish eIDAS connector: Swedish services log in foreign citizens through it")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.Version = version.Number
	root.SetVersionTemplate("{{.Version}}\n")
	root.AddCommand(
		demoCommand(),
		initCommand(),
		serveCommand(),
		checkCommand(),
		acknowledgeCommand(),
		keyCommand(),
		convertCommand(),
		pridCommand(),
		bindingCommand(),
		auditCommand(),
		probeCommand(),
		matchCommand(),
		mockCommand(),
		conformanceCommand(),
		benchCommand(),
		&cobra.Command{
			Use: "version", Short: "Print the version", Args: cobra.NoArgs,
			Run: func(command *cobra.Command, _ []string) { fmt.Fprintln(command.OutOrStdout(), version.Number) },
		},
	)

	refuseRepeats(root)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	report(os.Stderr, err)
	if _, failed := errors.AsType[jobError](err); failed {
		return exitFailed
	}
	fmt.Fprintf(os.Stderr, "See '%s --help'.\n", command.CommandPath())
	return exitUsage
}

// group returns a command that only holds others.
func group(name, short string) *cobra.Command {
	return &cobra.Command{Use: name, Short: short, RunE: func(command *cobra.Command, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("unknown command %q", args[0])
		}
		command.PrintErrln(command.UsageString())
		return errors.New("a command is needed")
	}}
}

// refuseRepeats keeps a second --config from replacing the first in silence. People expect the two files to be merged.
func refuseRepeats(command *cobra.Command) {
	if flag := command.Flags().Lookup("config"); flag != nil {
		flag.Value = &singleValue{Value: flag.Value}
	}
	for _, child := range command.Commands() {
		refuseRepeats(child)
	}
}

type singleValue struct {
	pflag.Value
	isSet bool
}

func (v *singleValue) Set(text string) error {
	if v.isSet && text != v.String() {
		return errors.New("it is given twice, and takes one value")
	}
	v.isSet = true
	return v.Value.Set(text)
}

// openInput takes - for stdin.
func openInput(command *cobra.Command, name string) (io.ReadCloser, error) {
	if name == "-" {
		return io.NopCloser(command.InOrStdin()), nil
	}
	return os.Open(name)
}

// jobError is a failure of the job. Every other error is one of usage.
type jobError struct{ error }

func job(do func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		if err := do(command, args); err != nil {
			return jobError{err}
		}
		return nil
	}
}

func report(out io.Writer, err error) {
	for line := range strings.Lines(err.Error()) {
		line = strings.TrimSpace(line)
		if line != "" {
			fmt.Fprintln(out, "connector:", printable(line))
		}
	}
}

// printable keeps others' text from moving a terminal's cursor or forging a line.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.QuoteToGraphic(text)
	}
	return text
}

func printAttribute(out io.Writer, name, value string) {
	fmt.Fprintf(out, "%-29s %s\n", printable(name), printable(value))
}

func requiredFlag(command *cobra.Command, name, usage string) *string {
	value := command.Flags().String(name, "", usage)
	_ = command.MarkFlagRequired(name) // it fails only for an unknown name
	return value
}
