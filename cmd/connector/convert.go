package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/memberstate"
	"example.org/eidas-connector/internal/protocol"
	"example.org/eidas-connector/internal/textfile"
	"example.org/eidas-connector/internal/xmlsec"
)

const defaultProfile = "sweden-connect"

func convertCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "convert FILE",
		Short: "Convert a member state's Assertion or Response offline, without verifying it",
		Long: `Convert a member state's Assertion or Response offline, without verifying it.

FILE is XML or base64, or - for standard input. Where a login would fail, what
could be converted is still printed, and the exit status is 1.`,
		Args: cobra.ExactArgs(1),
	}
	asJSON := command.Flags().Bool("json", false, "print JSON")
	policyFile := policyFlag(command)
	profile := command.Flags().String("profile", defaultProfile, "the release profile")
	keyFile := command.Flags().String("key", "", "a PEM private key that decrypts the assertion")
	command.PreRunE = func(*cobra.Command, []string) error {
		if *profile != defaultProfile {
			return fmt.Errorf("unknown profile %q: there is only %s", *profile, defaultProfile)
		}
		return nil
	}
	command.RunE = job(func(command *cobra.Command, args []string) error {
		policy, err := loadPolicy(*policyFile)
		if err != nil {
			return err
		}
		command.PrintErrln("note: the input is trusted as it is; no signature, time or audience is verified")
		claimed, err := readAssertion(args[0], command.InOrStdin(), *keyFile)
		if err != nil {
			return err
		}
		person, warnings, personErr := eidas.ReadPerson(claimed.Attributes)
		attributes, err := login.Attributes(person, claimed.AssertionID, policy)
		switch {
		case person.Identifier == "":
			err = nil // personErr says so
		case err == nil && personErr == nil:
			err = attrsets.EidasNaturalPerson.Check(attributes, attributes)
		}
		if *asJSON {
			return errors.Join(personErr, err, printJSON(command.OutOrStdout(), attributes, warnings))
		}
		for _, attribute := range attributes {
			for _, value := range attribute.Values {
				printAttribute(command.OutOrStdout(), attribute.Name.FriendlyName(), value)
			}
		}
		for _, warning := range warnings {
			command.PrintErrln("warning:", warning)
		}
		return errors.Join(personErr, err)
	})
	return command
}

func readAssertion(file string, stdin io.Reader, keyFile string) (memberstate.Unverified, error) {
	var private []xmlsec.PrivateKey
	if keyFile != "" {
		key, err := keys.LoadPrivateKey(keyFile)
		if err != nil {
			return memberstate.Unverified{}, err
		}
		private = append(private, key)
	}
	limit := 4 * protocol.MessageLimits.Bytes // room for base64 in UTF-16
	var (
		data []byte
		err  error
	)
	if file == "-" {
		data, err = textfile.ReadAll(stdin, limit)
	} else {
		data, err = textfile.ReadFile(file, limit)
	}
	if err != nil {
		return memberstate.Unverified{}, err
	}
	claimed, err := memberstate.ReadUnverified(data, private)
	switch {
	case errors.Is(err, memberstate.ErrEncrypted):
		err = fmt.Errorf("%w: name the private key with --key", err)
	case errors.Is(err, xmlsec.ErrDecryption):
		err = fmt.Errorf("%w: the assertion is damaged, or is not for the key in %s", err, keyFile)
	}
	return claimed, err
}

func printJSON(out io.Writer, attributes attrsets.Attributes, warnings []eidas.Warning) error {
	result := struct {
		Attributes map[string][]string `json:"attributes"`
		Warnings   []string            `json:"warnings"`
	}{map[string][]string{}, []string{}}
	for _, attribute := range attributes {
		result.Attributes[attribute.Name.FriendlyName()] = attribute.Values
	}
	for _, warning := range warnings {
		result.Warnings = append(result.Warnings, warning.String())
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}
