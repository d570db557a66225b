package register

import (
	"bufio"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
)

const (
	header = "id,givenName,surname,dateOfBirth,previousSurnames,number\n"
	people = header + `1,Åsa-Maj,O'Brien,1980-05-17,Strauß|Łoś,K-1
2,Ann,Alund,19900101,,K-2
3,Twin,Test,1970-01-01,,K-3
4,TWIN,TEST,1970-01-01,,K-4
5,Vague,Test,1960-03-04,,K-5
6,Vague,Test,1960-00-00,,K-6
2,Ann,Former,1990-01-01,,K-2
`
)

func person(given, surname string, born eidas.Date) Person {
	return Person{Names: []Name{{given, surname}}, DateOfBirth: born}
}

func TestFind(t *testing.T) {
	r := testenv.Must(Read(strings.NewReader(people), "number"))
	for _, c := range []struct {
		Person
		want string
	}{
		{person("asa maj", "OʼBRIEN", "1980-05-17"), "[1] []"},
		{person("A\u030asamaj", "Strauss", "1980-05-17"), "[1] []"},
		{person("Asa-Maj", "Los", "1980-05-17"), "[1] []"},
		{Person{Names: []Name{{"Ann", "Alund"}, {"Ann", "Former"}}, DateOfBirth: "1990-01-01"}, "[2] []"},
		{person("Åsa", "O'Brien", "1980-05-17"), "[] []"},
		{person("Anna", "Lund", "1990-01-01"), "[] []"},
		{person("Ann", "Alund", "1990-01-02"), "[] []"},
		{person("Twin", "Test", "1970-01-01"), "[3 4] []"},
		{person("Vague", "Test", "1960-03-04"), "[5] [6]"},
		{person("Vague", "Test", "1960-00-00"), "[] []"},
		{person("", "-", "1960-03-04"), "[] []"},
	} {
		if certain, doubtful := r.Find(c.Person); fmt.Sprint(certain, doubtful) != c.want {
			t.Errorf("%v gives %v %v, want %s", c.Person, certain, doubtful, c.want)
		}
	}
	got := fmt.Sprint(r.FindByValue(person("Twin", "New", "1970-01-01"), "k 4"), r.FindByValue(person("Test", "Twin", "1970-01-01"), "K-4"),
		r.FindByValue(person("Twin", "Test", "1970-01-02"), "K-4"), r.FindByValue(person("Twin", "Test", "1970-01-01"), "-"), r.Has("6"), r.Has("7"))
	if got != "[4] [] [] [] true false" {
		t.Error(got)
	}
}

func TestWhatLooksAlikeIsToldApart(t *testing.T) {
	r := testenv.Must(Read(strings.NewReader(header+"1,राम,A,1980-01-01,\"Old, Müller\",NULL\n2,राम,Muller,0000-00-00\n"), "number"))
	other, _ := r.Find(person("रीमा", "A", "1980-01-01"))
	certain, doubtful := r.Find(person("राम", "Muller", "1980-01-01"))
	if got := fmt.Sprint(other, certain, doubtful, r.FindByValue(person("राम", "B", "1980-01-01"), "null")); got != "[] [1] [2] []" {
		t.Error(got)
	}
}

func TestAFileAsPeopleSaveIt(t *testing.T) {
	for name, text := range map[string]string{
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(people, "\n", "\r\n"),
		"old Mac":      strings.ReplaceAll(people, "\n", "\r"),
		"semicolons":   "Customers on 2026-01-01;;;;;\n\n" + strings.ReplaceAll(people, ",", ";") + ";;;;;\n",
		"UTF-16":       testenv.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(people, ",", "\t"))),
		"capitals":     strings.Replace(people, header, "ID, Given name, SURNAME, date_of_birth, Previous surnames, Number\n", 1),
	} {
		r, err := Read(strings.NewReader(text), "number")
		testenv.OK(t, err)
		if found, _ := r.Find(person("Asa Maj", "Los", "1980-05-17")); r.Rows() != 7 || len(found) != 1 || !r.Holds("2", "K２") {
			t.Errorf("%s gives %d rows and %v", name, r.Rows(), found)
		}
	}
}

func TestAFaultyFileIsRefusedWhole(t *testing.T) {
	for text, cause := range map[string]string{
		"":                                                          "no header row",
		header:                                                      "no row below",
		"id,surname,dateOfBirth\n":                                  "no column givenName",
		"1,A,B,1980-01-01\n" + people:                               "line 1 is a person",
		people + "7,\xc5sa,B,1980-01-01\n":                          "line 9: column 2 has letters in an unknown code page",
		people + "7,A,B,03/04/1980\n":                               "line 9: the dateOfBirth",
		people + "1.95E+11,A,B,1980-01-01":                          "rounded",
		people + ",A,B,1980-01-01\n":                                "id is missing",
		people + "7,A,B,C,1980-01-01,,K\n":                          "more cells",
		people + "7,\"A,B,1980-01-01\n":                             "line 9: a quotation mark",
		people + "7,\"A\nB\",C,1980-01-01\n":                        "line break",
		people + "7.0,A,B,1980-01-01\n":                             "formatted as a number",
		people + "7,A,B,1980-01-01,,1.001\n":                        "formatted as a number",
		people + "#N/A,A,B,1980-01-01\n":                            "id is missing",
		people + "7,,,1980-01-01\n":                                 "both names",
		people + "7,A,M?ller,1980-01-01\n":                          "lost a letter",
		people + "7,A,MÃ¼ller,1980-01-01\n":                         "lost a letter",
		"1|A|B|1980-01-01\n" + people:                               "line 1 is a person",
		"id,givenName,surname,dateOfBirth,number,previousSurname\n": "column 6 seems to hold former names",
		"id,givenName,surname,dateOfBirth,number,note\n1,A,B,1980-01-01,,\"x\n2,A,B,1980-01-01,,x\"\n": "one cell of several rows",
		"PK\x03\x04": "workbook",
	} {
		_, err := Read(strings.NewReader(text), "number")
		testenv.Refused(t, err, cause)
	}
}

func TestLinksOfFormat1AreKept(t *testing.T) {
	folder := t.TempDir()
	first := NewLinks(folder)
	first.Schema = "CREATE TABLE links (hash TEXT PRIMARY KEY, local TEXT NOT NULL) WITHOUT ROWID; INSERT INTO links VALUES ('ab', '1')"
	testenv.Must(first.Add(t.Context(), "cd", "2"))
	testenv.OK(t, first.Close())

	links := NewLinks(folder)
	defer links.Close()
	got := fmt.Sprint(testenv.Must(links.Add(t.Context(), "ab", "9")), " ", testenv.Must(links.Find(t.Context(), "cd")), " ", testenv.Must(links.Remove(t.Context(), "2")))
	if got != "1 2 1" || testenv.Must(links.Find(t.Context(), "cd")) != "" {
		t.Error(got)
	}
}

func TestABlockedPersonStaysAwayFromAnID(t *testing.T) {
	links := NewLinks(t.TempDir())
	defer links.Close()
	testenv.Must(links.Add(t.Context(), "ab", "1"))
	if testenv.Must(links.Block(t.Context(), "1")) != 1 || testenv.Must(links.Add(t.Context(), "ab", "1")) == "1" {
		t.Error("the link came back")
	}
	if testenv.Must(links.Remove(t.Context(), "1")) != 1 || testenv.Must(links.Add(t.Context(), "ab", "1")) != "1" {
		t.Error("the block can't be lifted")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(people)
	f.Fuzz(func(t *testing.T, text string) {
		r, err := Read(strings.NewReader(text), "number")
		if err != nil {
			return
		}
		for _, e := range r.byID {
			if id, _, _ := strings.Cut(r.records[e.at:], "\x00"); id == "" || !r.Has(id) {
				t.Fatalf("%q is lost", id)
			}
		}
	})
}

// BenchmarkTenMillion reads a register as it is made up, and then looks people up.
func BenchmarkTenMillion(b *testing.B) {
	const rows = 10_000_000
	row := func(i int) (given, surname, born string) {
		return fmt.Sprint("Åsa", i%5000), fmt.Sprint("Lindström", i%90_001), fmt.Sprintf("19%02d-%02d-%02d", i%100, 1+i%12, 1+i%28)
	}
	var r *Register
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			source, sink := io.Pipe()
			go func() {
				out := bufio.NewWriterSize(sink, 1<<20)
				fmt.Fprint(out, header)
				for i := range rows {
					given, surname, born := row(i)
					fmt.Fprintf(out, "19%010d,%s,%s,%s\n", i, given, surname, born)
				}
				sink.CloseWithError(out.Flush())
			}()
			r = testenv.Must(Read(source, ""))
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-kept")
		b.ReportMetric(float64(memory.Sys)/1e6, "MB-peak")
	})
	b.Run("find", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			given, surname, born := row(i * 7919 % rows)
			if found, _ := r.Find(person(given, surname, eidas.Date(born))); len(found) != 1 {
				b.Fatal(found)
			}
		}
	})
}

func TestARowWithHalfANameIsReportedAndMakesANamesakeDoubtful(t *testing.T) {
	r := testenv.Must(Read(strings.NewReader(people+"7,,Alund,1990-01-01,,K-7\n8,Solo,-,1991-01-01,,K-8\n9,Ann,Berg,1990-01-01,-,K-9\n"), "number"))
	if got := fmt.Sprint(r.HalfNamed()); got != "2 [9 10]" {
		t.Errorf("the rows are %s", got)
	}
	if got := fmt.Sprint(r.Find(person("Ann", "Alund", "1990-01-01"))); got != "[2] [7]" {
		t.Errorf("found %s", got)
	}
}

func TestARegisterThatMayBeCutInItsLastRowIsRefused(t *testing.T) {
	for _, text := range []string{people + "7,Ann,Other,1990-01-01", people + "7,Ann,Other,1990-01-01,Al", "givenName,surname,dateOfBirth,number,id\nA,B,1990-01-01,K,100",
		"id,dateOfBirth,number,givenName,surname\n1,1990-01-01,K,Anna,Lind"} {
		_, err := Read(strings.NewReader(text), "number")
		testenv.Refused(t, err, "cut short")
	}
	testenv.Must(Read(strings.NewReader(strings.TrimSpace(people)), "number"))
}
