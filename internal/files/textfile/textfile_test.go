package textfile_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.org/eidas-connector/internal/files/textfile"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestEveryUnicodeFormGivesTheSameText(t *testing.T) {
	const text = `<?xml version="1.0" encoding="UTF-8"?><a>Åsa Ω 𝟘</a>`
	for _, form := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, decode := range []func([]byte) (string, error){textfile.Decode, textfile.DecodeSettings, textfile.DecodeXML} {
			if got, err := decode(testenv.Must(form.NewEncoder().Bytes([]byte(text)))); got != text {
				t.Errorf("%v: %q, %v", form, got, err)
			}
		}
	}
}

func TestACodePageIsFollowedWhenDeclaredAndNeverGuessed(t *testing.T) {
	got, err := textfile.DecodeXML([]byte("<?xml version='1.0' encoding='windows-1250'?><a>D\xec\xe8\xedn</a>"))
	testenv.OK(t, err)
	testenv.Contains(t, got, "Děčín")

	for source, cause := range map[string]string{
		"<a>\n\xc5sa</a>": "line 2 is not UTF-8",
		"<?xml version='1.0' encoding='ISO-8859-1'?><a>Åsa</a>": "reads as UTF-8",
		"<?xml version='1.0' encoding='klingon'?><a/>":          "klingon is not supported",
		"\xff\xfe<\x00a": "damaged",
	} {
		_, err := textfile.DecodeXML([]byte(source))
		testenv.Refused(t, err, cause)
	}
}

func TestSettingsMayHaveACodePageInCommentsOnly(t *testing.T) {
	if got, err := textfile.DecodeSettings([]byte("# f\xf6r\r\na: b # \xe5\r\n")); got != "# f?r\na: b # ?\n" {
		t.Errorf("%q, %v", got, err)
	}
	for _, source := range []string{"a: b\nname: V\xe4st", "a: b\nname: 'x # \xe4'"} {
		_, err := textfile.DecodeSettings([]byte(source))
		testenv.Refused(t, err, "line 2")
	}
}

func TestReadingStopsAtTheLimit(t *testing.T) {
	path := testenv.Write(t, t.TempDir(), "file", strings.Repeat("x", 10))
	testenv.Must(textfile.ReadFile(path, 10))
	_, err := textfile.ReadFile(path, 9)
	testenv.Refused(t, err, path+": over the limit of 9 bytes")
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00"))
	f.Add([]byte("<?xml version='1.0' encoding='latin1'?>\xe5 # \xe5"))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, decode := range []func([]byte) (string, error){textfile.Decode, textfile.DecodeSettings, textfile.DecodeXML} {
			if text, err := decode(data); err == nil && !utf8.ValidString(text) {
				t.Fatalf("%q gives %q", data, text)
			}
		}
	})
}
