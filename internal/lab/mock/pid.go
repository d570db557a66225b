package mock

import (
	"encoding/json"
	"time"

	"github.com/fxamacker/cbor/v2"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
)

// The formats of a PID.
const (
	SDJWT = "dc+sd-jwt"
	Mdoc  = "mso_mdoc"
)

// Holder is a fictional citizen with a wallet.
type Holder struct {
	Label string
	// Claims have their names in an SD-JWT VC.
	Claims Object
}

// Holders returns the personas as wallets know them, and one whom only a wallet can have.
func Holders(country eidas.Country) []Holder {
	basics := func(number, given, family, born string) Object {
		return Object{
			"personal_administrative_number": JSON(number),
			"given_name":                     JSON(given),
			"family_name":                    JSON(family),
			"birthdate":                      JSON(born),
			"issuing_country":                JSON(country),
			"nationalities":                  JSON([]eidas.Country{country}),
			"place_of_birth":                 JSON(Object{"country": JSON(country)}),
		}
	}
	return []Holder{
		{"Alfa Testperson, with every attribute", basics("1234567890", "Alfa", "Testperson", "1980-05-17").With(Object{
			"birth_given_name":  JSON("Alfa"),
			"birth_family_name": JSON("Example"),
			"place_of_birth":    JSON(Object{"locality": JSON("Testville"), "country": JSON(country)}),
			"nationalities":     JSON([]eidas.Country{country, "FI"}),
			"sex":               JSON(2),
			"email":             JSON("alfa@example.org"),
			"phone_number":      JSON("+46701740605"),
			"address": JSON(Object{
				"street_address": JSON("Example Street 22"),
				"locality":       JSON("Testville"),
				"postal_code":    JSON("123 45"),
				"country":        JSON(country),
			}),
		})},
		{"Vita Dokimi, with the mandatory attributes", basics("AB-000123", "Vita", "Dokimi", "1992-11-03")},
		{"Gamma Beispiel, with a partial birth date", basics("0123456789", "Gamma", "Beispiel", "1964-00-00")},
		{"Delta Exempel, with no personal number", basics("", "Delta", "Exempel", "1988-02-29").
			With(Object{"personal_administrative_number": nil})},
	}
}

// Showing is a PID and its presentation, before anything is signed. A test can bend each part.
type Showing struct {
	Format string
	// Claims are those that are disclosed.
	Claims Object
	// Type is the vct or the docType.
	Type        string
	From, Until time.Time
	// StatusList and IdentifierList, unless empty, are addresses. Entry is the PID's place in either.
	StatusList, IdentifierList string
	Entry                      int
	// HolderKey is in the PID, and Prover signs the presentation.
	Signer, HolderKey, Prover keys.Pair

	// The presentation is made for this request, at BoundAt.
	Request WalletRequest
	BoundAt time.Time
	Edits   ShowingEdits
}

// ShowingEdits change a part of a presentation as it is made. A nil one changes nothing.
type ShowingEdits struct {
	// These are for an SD-JWT VC. Hidden are more disclosures that the issuer signs.
	Header, Issued, BindingHeader, Binding Object
	Hidden                                 []json.RawMessage
	Disclosures                            func([]string) []string

	// These are for an mdoc. Algorithm is that of both signatures.
	Security, Document, DeviceResponse func(Map)
	Items                              func([]cbor.RawMessage) []cbor.RawMessage
	Algorithm                          int

	// Presentation changes the finished text, and Response what is encrypted.
	Presentation func(string) string
	Response     func(Object) Object
}

func edited[T any](value T, edit func(T) T) T {
	if edit == nil {
		return value
	}
	return edit(value)
}

// Present signs the PID and its proof of possession.
func (s *Showing) Present() (presentation string, err error) {
	if s.Format == Mdoc {
		presentation, err = s.deviceResponse()
	} else {
		presentation, err = s.sdJWT()
	}
	return edited(presentation, s.Edits.Presentation), err
}
