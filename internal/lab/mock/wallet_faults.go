package mock

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fxamacker/cbor/v2"
	"github.com/go-jose/go-jose/v4"

	"example.org/eidas-connector/internal/keys"
)

// WalletFault is a way to spoil a presentation. A connector must log nobody in by it.
type WalletFault struct {
	Name, About string
	// Format, unless empty, is the only one that it applies to.
	Format string
	// NeedsStatus is set if the issuer must serve its lists.
	NeedsStatus bool
	apply       func(*Showing, *Issuer)
}

func stranger() keys.Pair {
	pair, _ := keys.Generate(keys.P256, "stranger") // with no key, signing fails
	return pair
}

func walletFault(format, name, about string, apply func(*Showing)) WalletFault {
	return WalletFault{Name: name, About: about, Format: format, apply: func(s *Showing, _ *Issuer) { apply(s) }}
}

func statusFault(name, about string, apply func(*Showing, *Issuer)) WalletFault {
	return WalletFault{Name: name, About: about, NeedsStatus: true, apply: apply}
}

func listFault(fault, about string) WalletFault {
	return statusFault("list-"+fault, about, func(s *Showing, i *Issuer) { s.StatusList = i.StatusURL + "/" + fault })
}

func hidden(content string) func(*Showing) {
	return func(s *Showing) { s.Edits.Hidden = []json.RawMessage{json.RawMessage(content)} }
}

func setting(name string, value cbor.RawMessage) func(Map) { return func(m Map) { m[name] = value } }

// WalletFaults are all the faults.
var WalletFaults = slices.Concat(commonFaults, statusFaults, sdJWTFaults, mdocFaults)

var commonFaults = []WalletFault{
	walletFault("", "unknown-issuer", "An issuer that nobody trusts", func(s *Showing) { s.Signer = stranger() }),
	walletFault("", "forged", "The issuer's certificate, and another's signature", func(s *Showing) {
		s.Signer.Key = stranger().Key
	}),
	{
		Name:  "not-a-signer",
		About: "A certificate from the right CA, for another purpose",
		apply: func(s *Showing, i *Issuer) {
			s.Signer = i.Clerk
		},
	},
	walletFault("", "stolen", "A copy of the PID, without its key", func(s *Showing) { s.Prover = stranger() }),
	walletFault("", "other-nonce", "Made for another request", func(s *Showing) { s.Request.Nonce += "x" }),
	walletFault("", "other-verifier", "Made for another verifier", func(s *Showing) {
		s.Request.ClientID, s.Request.Origin = "x509_hash:another", strings.Replace(s.Request.Origin, "//", "//not-", 1)
	}),
	walletFault("", "other-state", "The state of another request", func(s *Showing) { s.Request.State += "x" }),
	walletFault("", "expired", "A PID that has expired", func(s *Showing) {
		s.From, s.Until = time.Now().Add(-2*time.Hour), time.Now().Add(-time.Hour)
	}),
	walletFault("", "not-yet-valid", "A PID that is not valid yet", func(s *Showing) {
		s.From, s.Until = time.Now().Add(time.Hour), time.Now().Add(2*time.Hour)
	}),
	walletFault("", "no-status", "A PID that lasts 25 hours and has no status", func(s *Showing) {
		s.StatusList, s.Until = "", s.From.Add(25*time.Hour)
	}),
	walletFault("", "other-type", "A credential that is no PID", func(s *Showing) { s.Type = "org.example.card" }),
	walletFault("", "other-country", "A PID in another country's name", func(s *Showing) {
		s.Claims["issuing_country"] = JSON("XZ")
	}),
	walletFault(
		"",
		"greek-name",
		"A name in Greek script alone",
		func(s *Showing) { s.Claims["given_name"] = JSON("Άλφα") },
	),
	walletFault("", "two-presentations", "Two presentations for one query", func(s *Showing) {
		s.Edits.Response = func(response Object) Object {
			var token map[string][]string
			_ = json.Unmarshal(response["vp_token"], &token) // it was made here
			for id, one := range token {
				token[id] = slices.Repeat(one, 2)
			}
			return response.With(Object{"vp_token": JSON(token)})
		}
	}),
	walletFault(
		"",
		"other-cipher",
		"A cipher that was not offered",
		func(s *Showing) { s.Request.Cipher = jose.A128CBC_HS256 },
	),
}

var statusFaults = []WalletFault{
	statusFault("revoked", "A PID that has been revoked", func(s *Showing, _ *Issuer) { s.Entry = revokedEntry }),
	statusFault("past-the-list", "An index past the end of the list", func(s *Showing, _ *Issuer) { s.Entry = 16 }),
	listFault("down", "A status list that can't be fetched"),
	listFault("expired", "A status list that has expired"),
	listFault("another", "Another status list than the PID names"),
	listFault("stranger", "A status list from a stranger"),
	listFault("forged", "A status list with a wrong signature"),
	listFault("mistyped", "A status list of another type"),
	listFault("bomb", "A status list that inflates to 17 MiB"),
	{
		Name: "revoked-identifier", About: "A PID on the list of revoked identifiers", Format: Mdoc, NeedsStatus: true,
		apply: func(s *Showing, i *Issuer) { s.IdentifierList, s.Entry = i.StatusURL+"/identifiers", revokedEntry },
	},
}

var sdJWTFaults = []WalletFault{
	walletFault(SDJWT, "other-typ", "A JWT of another type", func(s *Showing) { s.Edits.Header = Typed("JWT") }),
	walletFault(SDJWT, "no-binding", "No key binding", func(s *Showing) {
		s.Edits.Presentation = func(text string) string { return text[:strings.LastIndexByte(text, '~')+1] }
	}),
	walletFault(
		SDJWT,
		"binding-typ",
		"A key binding of another type",
		func(s *Showing) { s.Edits.BindingHeader = Typed("JWT") },
	),
	walletFault(
		SDJWT,
		"old-binding",
		"A key binding from an hour ago",
		func(s *Showing) { s.BoundAt = s.BoundAt.Add(-time.Hour) },
	),
	walletFault(
		SDJWT,
		"ancient-binding",
		"A key binding from a month ago, which is outside any verifier's window",
		func(s *Showing) { s.BoundAt = s.BoundAt.AddDate(0, -1, 0) },
	),
	walletFault(
		SDJWT,
		"early-binding",
		"A key binding from the future",
		func(s *Showing) { s.BoundAt = s.BoundAt.Add(time.Hour) },
	),
	walletFault(SDJWT, "other-disclosures", "A key binding for other disclosures", func(s *Showing) {
		s.Edits.Binding = Object{"sd_hash": JSON(Digest("other"))}
	}),
	walletFault(SDJWT, "added-disclosure", "A claim that the issuer has not signed", func(s *Showing) {
		s.Edits.Disclosures = func(all []string) []string { return append(all, Disclosure(JSON("title"), JSON("Dr"))) }
	}),
	walletFault(SDJWT, "disclosure-twice", "One disclosure twice", func(s *Showing) {
		s.Edits.Disclosures = func(all []string) []string { return append(all, all[0]) }
	}),
	walletFault(SDJWT, "digest-twice", "One digest twice", func(s *Showing) {
		s.Edits.Issued = Object{"more": json.RawMessage(`{"_sd": ["same", "same"]}`)}
	}),
	walletFault(SDJWT, "name-twice", "Two family names", hidden(`["salt", "family_name", "Other"]`)),
	walletFault(SDJWT, "reserved-name", "A claim named _sd", hidden(`["salt", "_sd", []]`)),
	walletFault(SDJWT, "nameless-member", "A member's disclosure without a name", hidden(`["salt", "value"]`)),
	walletFault(SDJWT, "hidden-limit", "An nbf that the holder could have left out", hidden(`["salt", "nbf", 1]`)),
	walletFault(
		SDJWT, "weak-digest", "Digests by MD5", func(s *Showing) { s.Edits.Issued = Object{"_sd_alg": JSON("md5")} },
	),
}

var mdocFaults = []WalletFault{
	walletFault(Mdoc, "changed-element", "An element that the issuer has not signed", func(s *Showing) {
		s.Edits.Items = func(all []cbor.RawMessage) []cbor.RawMessage { return append(all, Item(0, "title", CBOR("Dr"))) }
	}),
	walletFault(Mdoc, "element-twice", "One element twice", func(s *Showing) {
		s.Edits.Items = func(all []cbor.RawMessage) []cbor.RawMessage { return append(all, all[0]) }
	}),
	walletFault(Mdoc, "signed-as-other-type", "Another docType under the issuer's signature", func(s *Showing) {
		s.Edits.Security = setting("docType", CBOR("org.example.card"))
	}),
	walletFault(Mdoc, "device-mac", "A MAC in place of the holder's signature", func(s *Showing) {
		proof := Map{"nameSpaces": Embedded(CBOR(Map{})), "deviceAuth": CBOR(Map{"deviceMac": array(CBOR([]byte{}))})}
		s.Edits.Document = setting("deviceSigned", CBOR(proof))
	}),
	walletFault(Mdoc, "error-status", "A DeviceResponse with an error", func(s *Showing) {
		s.Edits.DeviceResponse = setting("status", CBOR(10))
	}),
	walletFault(Mdoc, "two-documents", "Two documents", func(s *Showing) {
		s.Edits.DeviceResponse = func(response Map) {
			document := response["documents"][1:] // after the head of an array of one
			response["documents"] = array(document, document)
		}
	}),
}

// Spoil applies a fault by its name.
func (i *Issuer) Spoil(s *Showing, name string) error {
	at := slices.IndexFunc(WalletFaults, func(fault WalletFault) bool { return fault.Name == name })
	switch {
	case at < 0:
		return fmt.Errorf("there is no fault %q", name)
	case WalletFaults[at].Format != "" && WalletFaults[at].Format != s.Format:
		return fmt.Errorf("the fault %s is for the format %s", name, WalletFaults[at].Format)
	case WalletFaults[at].NeedsStatus && i.StatusURL == "":
		return fmt.Errorf("the fault %s needs an issuer that serves status lists", name)
	}
	WalletFaults[at].apply(s, i)
	return nil
}
