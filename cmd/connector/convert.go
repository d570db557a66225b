package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/preview"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
)

func convertCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "convert FILE",
		Short: "Convert a member state's Assertion or a wallet's PID offline, without verifying it",
		Long: `Convert a member state's Assertion or a wallet's PID offline, without verifying it.

FILE is XML or base64, or - for standard input. It may be from an eIDAS node or
from a hub's provider, and any safeb64 attribute in it is shown decoded. It may
also be a wallet's SD-JWT VC, its DeviceResponse in base64url, or its vp_token. Where a
login would fail, what could be converted is still printed, and the exit status is 1.`,
		Args: cobra.ExactArgs(1),
	}
	var options preview.Options
	asJSON := command.Flags().Bool("json", false, "print JSON")
	policyFile := policyFlag(command)
	command.Flags().
		StringVar(&options.Profile, "profile", preview.Profiles[0], "the release profile: "+strings.Join(preview.Profiles, ", "))
	country := command.Flags().String("country", "GB", "the country of a hub's provider, whose assertion names none")
	command.Flags().BoolVar(&options.ISO9, "iso9", false, "transliterate names that come in Cyrillic alone")
	command.Flags().StringVar(&options.Provider, "provider", "", "the name of a PID's provider under wallet.providers")
	identifier := command.Flags().
		String("identifier", "separate", "that provider's kind of identifier: separate or node")
	keyFile := command.Flags().String("key", "", "a PEM private key that decrypts the assertion")
	command.PreRunE = func(*cobra.Command, []string) (err error) {
		// What the input is needs no saying, but may be said.
		if !slices.Contains(append(preview.Profiles, "eidas", "ida-hub"), options.Profile) {
			return fmt.Errorf("unknown profile %q: use %s", options.Profile, strings.Join(preview.Profiles, ", "))
		}
		options.AsNode = *identifier == "node"
		if !options.AsNode && *identifier != "separate" {
			return fmt.Errorf("--identifier %q is neither separate nor node", *identifier)
		}
		options.Country, err = eidas.ParseCountry(*country)
		if err != nil {
			return fmt.Errorf("--country: %w", err)
		}
		return nil
	}
	command.RunE = job(func(command *cobra.Command, args []string) (err error) {
		options.Policy, err = loadPolicy(*policyFile)
		if err != nil {
			return err
		}
		command.PrintErrln("note: the input is trusted as it is; no signature, time or audience is verified")
		data, err := readInput(command, args[0])
		if err != nil {
			return err
		}
		var result preview.Result
		if presentation := preview.AsPresentation(data); presentation != "" {
			result, err = preview.ConvertPresentation(presentation, options)
		} else if assertion, readErr := readAssertion(data, *keyFile); readErr != nil {
			return readErr
		} else {
			result, err = preview.Convert(assertion, options, time.Now())
		}
		if *asJSON {
			return errors.Join(err, printJSON(command.OutOrStdout(), result))
		}
		for _, attribute := range result.Attributes {
			for _, value := range attribute.Values {
				printAttribute(command.OutOrStdout(), attribute.Name.FriendlyName(), value)
			}
		}
		for _, warning := range result.Warnings {
			command.PrintErrln("warning:", warning)
		}
		return err
	})
	return command
}

func readInput(command *cobra.Command, file string) ([]byte, error) {
	input, err := openInput(command, file)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	data, err := textfile.ReadAll(input, 4*protocol.MessageLimits.Bytes) // room for base64 in UTF-16
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return data, nil
}

func readAssertion(data []byte, keyFile string) (*xmltree.Element, error) {
	var private []xmlsec.PrivateKey
	if keyFile != "" {
		key, err := keys.LoadPrivateKey(keyFile)
		if err != nil {
			return nil, err
		}
		private = append(private, key)
	}
	assertion, err := preview.ReadUnverified(data, private)
	switch {
	case errors.Is(err, preview.ErrEncrypted):
		err = fmt.Errorf("%w: name the private key with --key", err)
	case errors.Is(err, xmlsec.ErrDecryption):
		err = fmt.Errorf("%w: the assertion is damaged, or is not for the key in %s", err, keyFile)
	}
	return assertion, err
}

func printJSON(out io.Writer, converted preview.Result) error {
	result := struct {
		Attributes map[string][]string `json:"attributes"`
		Warnings   []string            `json:"warnings"`
	}{map[string][]string{}, append([]string{}, converted.Warnings...)}
	for _, attribute := range converted.Attributes {
		result.Attributes[attribute.Name.FriendlyName()] = attribute.Values
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}
