package pnrbinding_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/pnrbinding"
)

const (
	header = "prid,personalIdentityNumber,binding,eidasPersonIdentifier\n"
	clean  = header + "XA:1234567890,195006262546,urn:x:a;urn:x:b,XA/SE/1234567890\nXB:0ab-000123,197010632391,urn:x:a,\n"
	excel  = "Kopplingar för år 2026;;;;\r\n;;;;\r\nNamn;PRID;Personnummer;Binding;eidasPersonIdentifier\r\n" +
		"Åsa Testperson;XA:1234567890;19500626-2546;\"urn:x:a;urn:x:b\";XA/SE/1234567890\r\n;;;;\r\nÖrjan Testperson;xb:0AB-000123;197010632391;urn:x:a;\r\n"
)

func read(t *testing.T, text string) (found []pnrbinding.Binding) {
	t.Helper()
	rows, faults, err := pnrbinding.ReadCSV(strings.NewReader(text), now)
	if err != nil || faults != nil {
		t.Fatal(err, faults)
	}
	for _, row := range rows {
		found = append(found, row.Binding)
	}
	return found
}

func write(found []pnrbinding.Binding) string {
	var out bytes.Buffer
	err := pnrbinding.WriteCSV(&out, func(yield func(pnrbinding.Binding, error) bool) {
		for _, binding := range found {
			if !yield(binding, nil) {
				return
			}
		}
	})
	return testenv.Must(out.String(), err)
}

func TestAFileAsASpreadsheetSavesItReadsAsACleanOne(t *testing.T) {
	want := []pnrbinding.Binding{
		{Prid: "XA:1234567890", Number: "195006262546", Processes: []string{"urn:x:a", "urn:x:b"}, Identifier: "XA/SE/1234567890"},
		{Prid: "XB:0ab-000123", Number: "197010632391", Processes: []string{"urn:x:a"}},
	}
	for name, text := range map[string]string{
		"clean": clean, "UTF-8 with a mark": "\ufeff" + excel, "a separator line": "sep=;\n" + excel,
		"Windows-1252":     testenv.Must(charmap.Windows1252.NewEncoder().String(excel)),
		"Unicode text":     testenv.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))),
		"old Mac":          strings.ReplaceAll(clean, "\n", "\r"),
		"a repeated row":   clean + "XB:0ab-000123,701063-2391,urn:x:a\n",
		"a guarded number": strings.Replace(clean, "195006262546", `"=""195006262546"""`, 1),
		"an export":        write(want),
	} {
		if got := read(t, text); !slices.EqualFunc(got, want, pnrbinding.Binding.Equal) {
			t.Errorf("%s gave %v", name, got)
		}
	}
}

func TestEveryBadRowIsNamedWithItsLine(t *testing.T) {
	bad := [][2]string{
		{`XA:2222222222,"1,95E+11",urn:x:a`, "personalIdentityNumber: a spreadsheet has rounded it"},
		{"XA:3333333333,195006262547,urn:x:a", "personalIdentityNumber: the check digit"},
		{"XA:4444444444,195006262546,", "binding: missing"},
		{"=cmd(),195006262546,=1+1", "prid: not a prid"},
		{"XA:1234567890,197309069289,urn:x:a", "conflict: line 2"},
		{"XA:5555555555,195006262546,urn:x:a,XB/SE/5555555555", "eidasPersonIdentifier: it is of another country"},
		{"XA:6666666666,195006262546,urn:x:a,XA/SE/\xe56666666666", "eidasPersonIdentifier: it has letters in an unknown code page"},
		{"XA:7777777777,195006262546,urn:x:a,XA/SE/7;=1+1", "eidasPersonIdentifier: it is too long, or has control characters or what a spreadsheet"},
		{"XA:8888888888,195006262546,urn:x:a,XA/SE/8,8", "there are more cells than columns"},
		{`XA:9999999999,"195006262546,urn:x:a`, "a quotation mark"},
		{"XA:0000000000,195006262547,urn:x:a", "personalIdentityNumber: the check digit"},
	}
	text := clean
	for _, row := range bad {
		text += row[0] + "\n"
	}
	rows, faults, err := pnrbinding.ReadCSV(strings.NewReader(text), now)
	if err != nil || len(rows) != 2 || len(faults) != len(bad) {
		t.Fatal(err, rows, faults)
	}
	for i, fault := range faults {
		testenv.Refused(t, fault, fmt.Sprintf("line %d: %s", i+4, bad[i][1]))
	}
}

func TestNothingIsLostInAColumnThatIsIgnored(t *testing.T) {
	const row = "XA:1234567890;195006262546;urn:x:a;"
	for text, cause := range map[string]string{
		";note\n" + row + "\"\nXA:2222222222;195006262546;urn:x:a;\"": "makes the rows below a part of this one",
		";note\n" + row + "urn:x:b":                                   "more cells than columns", "\n" + row + "dnr:2026-17": "more cells than columns",
		";PersonId\n" + row + "XA/SE/1234567890": "column 4 holds an eidasPersonIdentifier",
	} {
		rows, faults, err := pnrbinding.ReadCSV(strings.NewReader("prid;personnummer;binding"+text), now)
		if err != nil || rows != nil || len(faults) != 1 {
			t.Fatal(text, rows, faults, err)
		}
		testenv.Refused(t, faults[0], cause)
	}
	if got := read(t, "note;prid;personnummer;binding\n\"two\nlines\";"+row+"urn:x:b"); got[0].ProcessList() != "urn:x:a;urn:x:b" {
		t.Errorf("got %v", got)
	}
}

func TestAFileWithoutAClearHeaderIsRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"": "no header row", "XA:1234567890,195006262546,urn:x:a": "no header row", "prid,binding": "no column personalIdentityNumber",
		"prid,personnummer,personalIdentityNumber,binding": "columns 2 and 3 mean the same", "prid,personnummer,binding,eidasId": "column 4 looks like",
		"prid,personnummer,binding;": "split this comma-separated file", "XA:1234567890;195006262546;urn:x:a\nprid;personnummer;binding": "line 1: a row with a prid stands above",
	} {
		_, _, err := pnrbinding.ReadCSV(strings.NewReader(text), now)
		testenv.Refused(t, err, cause)
	}
}

func TestAnExportFailsWithItsSource(t *testing.T) {
	testenv.Refused(t, pnrbinding.WriteCSV(new(bytes.Buffer), func(yield func(pnrbinding.Binding, error) bool) {
		yield(pnrbinding.Binding{}, errors.New("damaged"))
	}), "damaged")
}

// Whatever is read exports as text to a spreadsheet, split at commas or at semicolons, and comes back unchanged.
func FuzzReadCSV(f *testing.F) {
	f.Add(clean)
	f.Add(excel)
	f.Add(header + `XA:1234567890,195006262546,urn:x:a,"XA/SE/1,""2"" ;3"`)
	f.Fuzz(func(t *testing.T, text string) {
		rows, _, _ := pnrbinding.ReadCSV(strings.NewReader(text), now)
		var found []pnrbinding.Binding
		for _, row := range rows {
			found = append(found, row.Binding)
		}
		exported := write(found)
		if !slices.EqualFunc(read(t, exported), found, pnrbinding.Binding.Equal) {
			t.Fatalf("%q changes", exported)
		}
		for _, separator := range ",;" {
			reader := csv.NewReader(strings.NewReader(exported))
			reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = separator, true, -1
			for _, cell := range slices.Concat(testenv.Must(reader.ReadAll())...) {
				if cell != "" && (strings.ContainsAny(cell[:1], "=+-@\t\r") || separator == ',' && strings.Trim(cell, "0123456789") == "") {
					t.Fatalf("a spreadsheet would compute the cell %q", cell)
				}
			}
		}
	})
}

func TestAFileCutInItsLastRowGivesNoOtherBinding(t *testing.T) {
	const process = "http://id.swedenconnect.se/id-binding/process/populationregister"
	columns := map[string]string{"prid": "XA:1234567890ab", "personalIdentityNumber": "195006262546", "binding": process, "eidasPersonIdentifier": "XA/SE/1234567890AB"}
	for _, header := range []string{
		"prid,personalIdentityNumber,binding", "prid,personalIdentityNumber,binding,eidasPersonIdentifier",
		"binding,personalIdentityNumber,prid", "binding,prid,personalIdentityNumber",
	} {
		var cells []string
		for column := range strings.SplitSeq(header, ",") {
			cells = append(cells, columns[column])
		}
		row := strings.Join(cells, ",")
		read := func(last string) ([]pnrbinding.Row, []pnrbinding.RowError) {
			rows, faults, err := pnrbinding.ReadCSV(strings.NewReader(header+"\n"+last), time.Now())
			testenv.OK(t, err)
			return rows, faults
		}
		for length := 1; length < len(row); length++ {
			if rows, _ := read(row[:length]); rows != nil {
				t.Errorf("%q is read as %+v", row[:length], rows[0].Binding)
			}
		}
		// A whole prid looks like the start of a longer one.
		if rows, faults := read(row); (rows == nil) != strings.HasSuffix(header, "prid") {
			t.Errorf("the whole row under %s, without a line end: %v", header, faults)
		}
	}
}
