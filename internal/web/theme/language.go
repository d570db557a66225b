package theme

import (
	"embed"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"example.org/eidas-connector/internal/files/textfile"
)

// Language is a language of the pages.
type Language struct {
	Texts
	Tag language.Tag
	// Name is its own name for itself.
	Code, Name, Direction string
}

// Base returns the code without any region or script.
func (l *Language) Base() string {
	base, _, _ := strings.Cut(l.Code, "-")
	return base
}

//go:embed texts
var builtInTexts embed.FS

const maxTexts = 32 << 10

func newLanguage(tag language.Tag, texts Texts) *Language {
	l := &Language{
		Texts:     texts,
		Tag:       tag,
		Code:      tag.String(),
		Name:      cases.Title(tag, cases.NoLower).String(display.Self.Name(tag)),
		Direction: "ltr",
	}
	if script, _ := tag.Script(); slices.Contains([]string{"Arab", "Hebr", "Thaa"}, script.String()) {
		l.Direction = "rtl"
	}
	return l
}

func builtIn(code string) *Language {
	var texts Texts
	source, _ := builtInTexts.ReadFile("texts/" + code + ".yaml")
	_, _ = texts.read(source) // a test shows that each file is whole
	return newLanguage(language.MustParse(code), texts)
}

// parsedLanguages has English, and then the others by their codes. Tests start thousands of connectors.
var parsedLanguages = sync.OnceValue(func() []Language {
	languages := []Language{*builtIn("en")}
	files, _ := builtInTexts.ReadDir("texts") // it is embedded
	for _, file := range files {
		if code := strings.TrimSuffix(file.Name(), ".yaml"); code != "en" {
			languages = append(languages, *builtIn(code))
		}
	}
	return languages
})

// builtInLanguages returns copies, which an operator's files may change.
func builtInLanguages() (languages []*Language) {
	for _, parsed := range parsedLanguages() {
		languages = append(languages, &parsed)
	}
	return languages
}

// Limit keeps only the languages with these codes, and English.
func (t *Theme) Limit(codes []string) error {
	for _, code := range codes {
		if t.Language(code) == nil {
			return fmt.Errorf("there is no language %q: use a code such as sv or de", code)
		}
	}
	t.Languages = slices.DeleteFunc(t.Languages, func(l *Language) bool {
		return l.Code != "en" && !slices.Contains(codes, l.Code)
	})
	return nil
}

// AddLanguage reads a file of texts that is named for its language. Over a
// built-in language it changes single texts. In another, the keys that it
// returns are missing, and stay English.
func (t *Theme) AddLanguage(path string) (missing []string, err error) {
	name := filepath.Base(path)
	tag, err := language.Parse(strings.TrimSuffix(name, filepath.Ext(name)))
	if err != nil || display.Self.Name(tag) == "" {
		return nil, fmt.Errorf("%s is not named for a language, as de.yaml is", path)
	}
	source, err := textfile.ReadFile(path, maxTexts)
	if err != nil {
		return nil, err
	}
	existing, texts := t.Language(tag.String()), builtIn("en").Texts
	if existing != nil {
		texts = existing.Texts
	}
	missing, err = texts.read(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if existing != nil {
		existing.Texts = texts
		return nil, nil
	}
	t.Languages = append(t.Languages, newLanguage(tag, texts))
	return missing, nil
}

var placeholder = regexp.MustCompile(`\{\w+\}`)

// read replaces the texts that a file has, and returns the keys of the others.
func (t *Texts) read(source []byte) (missing []string, err error) {
	text, err := textfile.DecodeSettings(source)
	if err != nil {
		return nil, err
	}
	root, err := textfile.ParseYAML(text)
	if err != nil {
		return nil, err
	}
	if root == nil || root.Kind != yaml.MappingNode {
		return nil, errors.New("it must have a line of key: text for each text")
	}
	unread := map[string]reflect.Value{}
	for field, value := range reflect.ValueOf(t).Elem().Fields() {
		unread[field.Tag.Get("key")] = value
		missing = append(missing, field.Tag.Get("key"))
	}
	for pair := range slices.Chunk(root.Content, 2) {
		key, value := pair[0], pair[1]
		target, known := unread[key.Value]
		if !known {
			return nil, fmt.Errorf("line %d: the key %q is unknown or given twice", key.Line, key.Value)
		}
		if value.Kind != yaml.ScalarNode || value.Tag == "!!null" || strings.TrimSpace(value.Value) == "" {
			return nil, fmt.Errorf(
				"line %d: %s needs one text; put it in quotes if it starts with a brace", key.Line, key.Value,
			)
		}
		if wanted := placeholder.FindString(target.String()); !strings.Contains(value.Value, wanted) {
			return nil, fmt.Errorf("line %d: %s must keep %s", key.Line, key.Value, wanted)
		}
		target.SetString(strings.TrimSpace(value.Value))
		delete(unread, key.Value)
	}
	return slices.DeleteFunc(missing, func(key string) bool { return !unread[key].IsValid() }), nil
}

// Fill puts a value in a text's placeholder.
func Fill(text, value string) string { return placeholder.ReplaceAllLiteralString(text, value) }
