package theme

import (
	"encoding/xml"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/testenv"
)

func TestEveryLanguageIsWholeAndKeepsThePlaceholders(t *testing.T) {
	var codes []string
	english := reflect.ValueOf(builtIn("en").Texts)
	for _, built := range builtInLanguages() {
		codes = append(codes, built.Code)
		texts := builtIn("en").Texts
		if missing := testenv.Must(texts.read(testenv.Read(t, "texts/"+built.Code+".yaml"))); len(missing) > 0 || texts != built.Texts {
			t.Errorf("%s lacks %v", built.Code, missing)
		}
		for field, value := range reflect.ValueOf(texts).Fields() {
			text, source := value.String(), english.FieldByName(field.Name).String()
			if !slices.Equal(placeholder.FindAllString(text, -1), placeholder.FindAllString(source, -1)) {
				t.Errorf("%s of %s has other placeholders than the English: %s", field.Name, built.Code, text)
			}
			if built.Code != "en" && text == source && len(text) > 20 {
				t.Errorf("%s of %s is still English", field.Name, built.Code)
			}
		}
		if name := built.CountryName("DE"); built.Name == "" || name == "" || name == "DE" {
			t.Errorf("%s calls itself %q, and Germany %q", built.Code, built.Name, name)
		}
	}
	// The EU's 24, Icelandic and Norwegian.
	if got := strings.Join(codes, " "); got != "en bg cs da de el es et fi fr ga hr hu is it lt lv mt nb nl pl pt ro sk sl sv" {
		t.Errorf("the languages are %s", got)
	}
}

func TestABadLanguageFileIsRefusedWithItsCause(t *testing.T) {
	for _, c := range []struct{ name, content, cause string }{
		{"german.yaml", "cancel: a", "not named for a language"},
		{"de.yaml", "", "key: text"},
		{"de.yaml", "cancel: a\ncancle: b", `line 2: the key "cancle"`},
		{"de.yaml", "cancel: a\ncancel: b", "given twice"},
		{"de.yaml", "to_country: {country}", "in quotes"},
		{"de.yaml", "to_country: Weiter nach {Land}", "must keep {country}"},
		{"de.yaml", "cancel: \xe4", "UTF-8"},
	} {
		_, err := Default().AddLanguage(testenv.Write(t, t.TempDir(), c.name, c.content))
		testenv.Refused(t, err, c.cause)
	}
}

func TestALanguageKnowsItsNameAndDirection(t *testing.T) {
	l := Default()
	testenv.Must(l.AddLanguage(testenv.Write(t, t.TempDir(), "AR.yml", "cancel: إلغاء")))
	if arabic := l.Language("ar"); arabic.Name != "العربية" || arabic.Direction != "rtl" || arabic.CountryName("EL") != "اليونان" {
		t.Errorf("got %s, %s, %s", arabic.Name, arabic.Direction, arabic.CountryName("EL"))
	}
}

func TestColoursKeepTheirContrast(t *testing.T) {
	testenv.OK(t, Default().Accent.CheckAsAccent())
	testenv.Refused(t, testenv.Must(ParseColour("#FC0")).CheckAsAccent(), "too light")
	// The greys on each side of WCAG's limit against white.
	if Colour("#767676").contrast(white) < minContrast || Colour("#777777").contrast(white) >= minContrast {
		t.Error("the contrast is not WCAG's")
	}
	for _, text := range []string{"", "red", "#12345", "0;}a{b", "+12345"} {
		_, err := ParseColour(text)
		testenv.Refused(t, err, "not a colour")
	}
}

func TestEveryFlagIsWellFormed(t *testing.T) {
	for country := range flags {
		testenv.OK(t, xml.Unmarshal([]byte(Flag(country)), new(struct{})))
	}
	if Flag("EL") != Flag("GR") {
		t.Error("Greece has no flag under its eIDAS code")
	}
}

func TestALogoMustBeAnImage(t *testing.T) {
	_, err := LoadLogo(testenv.Write(t, t.TempDir(), "logo.png", "<html>"))
	testenv.Refused(t, err, "not an SVG")
	if image := testenv.Must(LoadLogo(testenv.Write(t, t.TempDir(), "logo", "\x89PNG\r\n\x1a\n"))); image.MediaType != "image/png" {
		t.Error(image.MediaType)
	}
}

func FuzzTexts(f *testing.F) {
	f.Add([]byte("cancel: a\nto_country: '{country}'"))
	f.Fuzz(func(t *testing.T, source []byte) {
		texts := builtIn("en").Texts
		if _, err := texts.read(source); err == nil && (texts.Cancel == "" || Fill(texts.ToCountry, "") == texts.ToCountry) {
			t.Errorf("%q has lost a text", source)
		}
	})
}
