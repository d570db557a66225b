package preview

import (
	"crypto"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.org/eidas-connector/attrsets"
	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/login"
	"example.org/eidas-connector/internal/source/wallet/mdoc"
	"example.org/eidas-connector/internal/source/wallet/pid"
	"example.org/eidas-connector/internal/source/wallet/sdjwt"
	"example.org/eidas-connector/prid"
)

// AsPresentation returns the text of a wallet's presentation or vp_token, and "" for any other input.
func AsPresentation(data []byte) string {
	text, _ := textfile.Decode(data) // what can't be decoded is no presentation
	text = strings.Join(strings.Fields(text), "")
	start, _ := base64.RawURLEncoding.DecodeString(text[:min(4, len(text))])
	isCBORMap := len(start) > 1 && start[0]>>5 == 5 && start[1]>>5 == 3 // its first key is text
	if strings.HasPrefix(text, "{") || strings.HasPrefix(text, "ey") && strings.Contains(text, "~") || isCBORMap {
		return text
	}
	return ""
}

// ConvertPresentation is [Convert] for a wallet's PID. It holds the PID against
// the certificate that comes with it, and checks no trust, time, status or holder.
func ConvertPresentation(text string, options Options) (result Result, _ error) {
	claims, notPID, err := readPresentation(text)
	if err != nil {
		return result, err
	}
	person, warnings, personErr := claims.Person()
	for _, warning := range warnings {
		result.Warnings = append(result.Warnings, warning.String())
	}
	country, countryErr := claims.Country()
	naming := pid.Naming{Provider: options.Provider, Country: country, AsNode: options.AsNode}
	if countryErr == nil && naming.Provider == "" && !naming.AsNode {
		naming.Provider = strings.ToLower(string(country)) + "-pid"
		result.Warnings = append(result.Warnings, fmt.Sprintf(
			"the identifier and the prid are those of a provider named %s: name yours with --provider",
			naming.Provider,
		))
	}
	var identifierErr, pridErr error
	if countryErr == nil {
		person.Identifier, identifierErr = naming.Identifier(claims, person.DateOfBirth)
	}
	known := convert.Person(person)
	if person.Identifier != "" {
		known, pridErr = login.Attributes(person, "", options.Policy)
	}
	known = known.With(attrsets.TransactionIdentifier) // a login makes one up
	if known.Get(attrsets.Prid) != nil {
		known = known.With(attrsets.PridPersistence, string(prid.ClassC))
	}
	if country == "SE" {
		countryErr = errors.New("a Swedish PID is refused, since it calls for other attributes")
	}
	profileErr := result.release(known, convert.NewBundle(known, nil), options.Profile)
	return result, errors.Join(notPID, countryErr, personErr, identifierErr, pridErr, profileErr)
}

// readPresentation returns the claims, and apart from them why a login would not take them for a PID.
func readPresentation(text string) (_ pid.Claims, notPID, _ error) {
	if strings.HasPrefix(text, "{") {
		all, err := presentationsIn([]byte(text))
		if err != nil {
			return nil, nil, err
		}
		claims, notPID, err := readPresentation(all[0])
		if len(all) > 1 {
			notPID = errors.Join(fmt.Errorf("the vp_token has %d presentations, not one", len(all)), notPID)
		}
		return claims, notPID, err
	}
	if !strings.Contains(text, "~") {
		return readMdoc(text)
	}
	issued, err := sdjwt.Read(text, func(header jws.Header) (crypto.PublicKey, error) { return ownKey(header.Chain) })
	credential := issued.Unbound()
	if !strings.HasPrefix(credential.Type, "urn:eudi:pid:") && !slices.Contains(credential.OtherTypes, pid.BaseType) {
		notPID = fmt.Errorf(
			"its vct is %.100q, which a login takes only if the provider's types have it", credential.Type,
		)
	}
	return pid.FromSDJWT(credential.Claims), notPID, err
}

// presentationsIn reads a vp_token, alone or in a decrypted response.
func presentationsIn(data []byte) (all []string, _ error) {
	var response struct {
		Token map[string][]string `json:"vp_token"`
	}
	if jws.Unmarshal(data, &response) != nil || response.Token == nil {
		_ = jws.Unmarshal(data, &response.Token) // with a fault it has none
	}
	for _, id := range slices.Sorted(maps.Keys(response.Token)) {
		all = append(all, response.Token[id]...)
	}
	if all == nil || strings.HasPrefix(all[0], "{") {
		return nil, errors.New("the JSON is no vp_token, which has a list of presentations for each query")
	}
	return all, nil
}

func readMdoc(text string) (_ pid.Claims, notPID, _ error) {
	documents, err := mdoc.Split(text)
	if err != nil {
		return nil, nil, fmt.Errorf("the DeviceResponse: %w", err)
	}
	if len(documents) != 1 {
		notPID = fmt.Errorf("the DeviceResponse has %d documents, not one", len(documents))
	}
	for _, presented := range documents {
		issued, err := presented.Read(ownKey)
		if err != nil || issued.Unbound().Type == pid.DocType {
			return pid.FromMdoc(issued.Unbound().Elements[pid.DocType]), notPID, err
		}
	}
	return nil, nil, errors.New("the DeviceResponse has no document of the type " + pid.DocType)
}

func ownKey(chain [][]byte) (crypto.PublicKey, error) {
	if len(chain) == 0 {
		return nil, errors.New("it comes with no certificate")
	}
	certificate, err := keys.ParseCertificate(chain[0])
	return certificate.Key, err
}
