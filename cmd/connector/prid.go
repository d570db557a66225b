package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/prid"
)

func pridCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "prid ID...",
		Short: "Print the prid and its persistence class for each PersonIdentifier",
		Long: `Print the prid and its persistence class for each PersonIdentifier.

Among several identifiers, one that is refused gets an empty line, so that no
prid ends up beside another person's identifier.`,
		Example: "  connector prid NO/SE/05068907693 --policy prid-policy.yaml",
		Args:    cobra.MinimumNArgs(1),
	}
	name := command.Flags().String("algorithm", "", "use this algorithm, whatever the policy says")
	policyFile := policyFlag(command)
	var algorithm prid.Algorithm
	command.PreRunE = func(*cobra.Command, []string) (err error) {
		if *name != "" {
			algorithm, err = prid.ParseAlgorithm(*name)
		}
		return err
	}
	command.RunE = job(func(command *cobra.Command, identifiers []string) error {
		policy, err := loadPolicy(*policyFile)
		if err != nil {
			return err
		}
		var refusals []error
		for _, identifier := range identifiers {
			line, err := pridLine(eidas.Identifier(strings.TrimSpace(identifier)), policy, algorithm)
			if err != nil {
				refusals = append(refusals, fmt.Errorf("%q: %w", identifier, err))
			}
			if err == nil || len(identifiers) > 1 {
				fmt.Fprintln(command.OutOrStdout(), line)
			}
		}
		return errors.Join(refusals...)
	})
	return command
}

func pridLine(identifier eidas.Identifier, policy prid.Policy, algorithm prid.Algorithm) (string, error) {
	origin, _, err := identifier.Countries()
	if err != nil {
		return "", err
	}
	rule, err := policy.Rule(origin)
	if err != nil {
		return "", err
	}
	value, err := cmp.Or(algorithm, rule.Algorithm).Generate(identifier)
	if err != nil {
		return "", err
	}
	return value + "\t" + string(rule.Persistence), nil
}

func policyFlag(command *cobra.Command) *string {
	return command.Flags().
		String("policy", "", "the prid policy file; without one, every country has default-eIDAS and class C")
}

func loadPolicy(file string) (prid.Policy, error) {
	if file == "" {
		return prid.Policy{}, nil
	}
	return prid.LoadPolicy(file)
}
