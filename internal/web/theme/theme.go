// Package theme is what an operator can change in the pages without rebuilding:
// languages, colours and the logo. It also names countries and draws their flags.
package theme

import (
	_ "embed"
	"errors"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"example.org/eidas-connector/internal/files/textfile"
)

// Theme is how the pages look and read.
type Theme struct {
	// Languages starts with English, which is for all whose own is missing.
	Languages                    []*Language
	Logo                         Image
	Accent, Header               Colour
	AccessibilityURL, PrivacyURL string
	// Operator and SupportEmail are empty unless they are configured.
	Operator     struct{ Swedish, English string }
	SupportEmail string
}

// Image is an image file.
type Image struct {
	MediaType string
	Content   []byte
}

//go:embed logo.svg
var builtInLogo []byte

// BuiltInLogo is 64 pixels square.
func BuiltInLogo() Image { return Image{"image/svg+xml", builtInLogo} }

// Default returns the theme of a connector whose operator has changed nothing.
func Default() *Theme {
	return &Theme{
		Languages: builtInLanguages(),
		Logo:      BuiltInLogo(),
		Accent:    "#00558c",
		Header:    white,
	}
}

// Language returns the language with a code, or nil.
func (t *Theme) Language(code string) *Language {
	if at := slices.IndexFunc(t.Languages, func(language *Language) bool { return language.Code == code }); at >= 0 {
		return t.Languages[at]
	}
	return nil
}

// maxLogo keeps a page with its logo under 100 kB.
const maxLogo = 24 << 10

// LoadLogo reads an SVG, PNG, JPEG or WebP file.
func LoadLogo(path string) (Image, error) {
	content, err := textfile.ReadFile(path, maxLogo)
	if err != nil {
		return Image{}, err
	}
	mediaType := http.DetectContentType(content)
	if slices.Contains([]string{"image/png", "image/jpeg", "image/webp"}, mediaType) {
		return Image{mediaType, content}, nil
	}
	if text, _ := textfile.DecodeXML(content); strings.Contains(text, "<svg") {
		return Image{"image/svg+xml", content}, nil
	}
	return Image{}, fmt.Errorf("%s is not an SVG, PNG, JPEG or WebP image", path)
}

// Colour is written #rrggbb.
type Colour string

const (
	white Colour = "#ffffff"
	black Colour = "#000000"
	// ground is the darkest surface that the accent stands on.
	ground Colour = "#f1f4f8"
	// minContrast is that of WCAG 2.2 AA for text.
	minContrast = 4.5
)

// ParseColour reads three or six hexadecimal digits, with or without #.
func ParseColour(text string) (Colour, error) {
	digits := strings.ToLower(strings.TrimPrefix(text, "#"))
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	if _, err := strconv.ParseUint(digits, 16, 32); err != nil || len(digits) != 6 {
		return "", errors.New(`not a colour such as "#00558c"; without the quotes, YAML takes # for a comment`)
	}
	return Colour("#" + digits), nil
}

// CheckAsAccent refuses a colour that links and buttons can't be read in.
func (c Colour) CheckAsAccent() error {
	if contrast := c.contrast(ground); contrast < minContrast {
		return fmt.Errorf(
			"%s is too light: its contrast with the page is %.2f, and WCAG needs %.1f", c, contrast, minContrast,
		)
	}
	return nil
}

// Ink returns black or white, whichever reads best on the colour. One always reaches minContrast.
func (c Colour) Ink() Colour {
	if c.contrast(white) > c.contrast(black) {
		return white
	}
	return black
}

func (c Colour) contrast(other Colour) float64 {
	a, b := c.luminance(), other.luminance()
	return (max(a, b) + 0.05) / (min(a, b) + 0.05)
}

func (c Colour) luminance() (sum float64) {
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		octet, _ := strconv.ParseUint(string(c[1+2*i:3+2*i]), 16, 8)
		if channel := float64(octet) / 255; channel <= 0.04045 {
			sum += weight * channel / 12.92
		} else {
			sum += weight * math.Pow((channel+0.055)/1.055, 2.4)
		}
	}
	return sum
}
