package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

// show gives a file's rows as "line:cell|cell", or what is wrong with it.
func show(data, encoding string) string {
	sheets, err := parse([]byte(data), encoding)
	if err != nil {
		return err.Error()
	}
	var rows []string
	for _, s := range sheets {
		for row := range s.Rows {
			if row.Err != nil {
				row.Cells = []string{"error"}
			}
			rows = append(rows, fmt.Sprintf("%d:%s", row.Line, strings.Join(row.Cells, "|")))
		}
	}
	return strings.Join(rows, " ")
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func encode(code encoding.Encoding, text string) string { return must(code.NewEncoder().String(text)) }

func TestSeparatorsQuotesAndLineEnds(t *testing.T) {
	for data, want := range map[string]string{
		"a,b\n1,2":                     "1:a|b 2:1|2",
		"\ufeffa;b\r\n1,5;2,5\r\n":     "1:a|b 2:1,5|2,5",
		"a\tb\r\t2\r":                  "1:a|b 2:|2",
		"sep=;\r\na,x;b\r\n1,5;2":      "2:a,x|b 3:1,5|2",
		"Title; more\n\na,b\n,\n1,2\n": "1:Title; more 3:a|b 5:1|2",
		"a,b\n1,x|y\n2,x|y\n":          "1:a|b 2:1|x|y 3:2|x|y",
		"a, b\n\"x\ny\", \"1,5\"\nc,d": "1:a|b 2:x\ny|1,5 4:c|d",
		"a,b\n1,The \"Oak\"\n2,x\n":    "1:a|b 2:1|The \"Oak\" 3:2|x",
		"a,b\n1,\"open\n2,x\n":         "1:a|b 2:error",
	} {
		if got := show(data, ""); got != want {
			t.Errorf("%q gave %q, not %q", data, got, want)
		}
	}
}

func TestEncodingsAreToldApartOrRefused(t *testing.T) {
	for _, c := range []struct {
		code encoding.Encoding
		text string
	}{
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "Βόλος"},
		{unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "Βόλος"},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "Volos é"},
		{charmap.Windows1253, "Πρατήριο «Νέα Ιωνία» 3 m³"},
		{charmap.Windows1253, "ΠΕΤΡΕΛΑΙΟ ΘΕΡΜΑΝΣΗΣ"},
		{charmap.Windows1253, "αμόλυβδη"},
		{charmap.Windows1253, "Βόλος Λάρισα Αλμυρός Στυλίδα Άμφισσα Πτολεμαΐδα Ηγουμενίτσα"},
		{charmap.Windows1252, "Café Müller à Besançon"},
		{charmap.Windows1252, "Heizöl"},
		{charmap.Windows1252, "4 € per m³"},
	} {
		if got := show(encode(c.code, "name,x\n"+c.text+",1"), ""); got != "1:name|x 2:"+c.text+"|1" {
			t.Errorf("%v: %s", c.code, got)
		}
	}
	for page, texts := range map[*charmap.Charmap][]string{
		charmap.Windows1254: {"Kurşunsuz", "Gazyağı", "İzmir", "Çankırı Gölü"},
		charmap.Windows1250: {"Białystok", "Dębica", "Poznań", "Plzeň", "Přerov", "Děčín", "Győr", "Motorină", "Braşov", "Čakovec"},
		charmap.Windows1257: {"Rīga", "Dīzeļdegviela", "Panevėžys", "Klaipėda"},
		charmap.Windows1255: {"סולר"},
		charmap.Windows1251: {"Дизель", "БЕНЗИН", "Дизель Дизель Бензин", "ДТ", "Мазут", "Керосин", "Пловдив", "Киев", "Пермь", "ДИЗЕЛ", "Казань"},
		charmap.Windows1256: {"ديزل", "بنزين"},
		charmap.CodePage850: {"Heizöl", "Gasóleo", "Café Müller"},
		charmap.Macintosh:   {"Heizöl", "Gasóleo", "Café Müller"},
	} {
		for _, text := range texts {
			if got := show(encode(page, "name\n"+text), ""); !strings.Contains(got, "--encoding") {
				t.Errorf("%s in %v gave %s", text, page, got)
			}
		}
	}
	for _, text := range []string{"Gasóleo São João", "A Coruña Ibáñez", "Mâcon Røyken", "Liège Châteauroux Nîmes", "Tromsø Næstved Århus", "Città Niccolò", "Straße Nº"} {
		if got := show(encode(charmap.Windows1252, "name\n"+text), ""); got != "1:name 2:"+text {
			t.Errorf("%s gave %s", text, got)
		}
	}
	russian := encode(charmap.Windows1251, "name\nДизельное топливо")
	for _, data := range []string{russian, encode(simplifiedchinese.GBK, "name\n柴油加油站"), encode(charmap.Windows1253, "name\nΑ1")} {
		if got := show(data, ""); !strings.Contains(got, "line 2") || !strings.Contains(got, "--encoding") {
			t.Errorf("%q gave %s", data, got)
		}
	}
	if got := show(russian, "windows-1251"); got != "1:name 2:Дизельное топливо" {
		t.Errorf("with the option: %s", got)
	}
	if got := show(encode(charmap.CodePage850, "name\nHeizöl"), "cp850"); got != "1:name 2:Heizöl" {
		t.Errorf("from DOS: %s", got)
	}
	if got := show("Βόλος\nCaf\xe9", ""); !strings.Contains(got, "line 2 is not UTF-8 as the rest") {
		t.Errorf("with a stray byte: %s", got)
	}
}

var empty = must(excelize.NewFile().WriteToBuffer()).Bytes()

// book is a workbook whose first sheet has the given XML inside its root.
func book(sheetXML string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range must(zip.NewReader(bytes.NewReader(empty), int64(len(empty)))).File {
		content := must(io.ReadAll(must(part.Open())))
		if part.Name == "xl/worksheets/sheet1.xml" {
			content = []byte(`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` + sheetXML + `</worksheet>`)
		}
		must(must(w.Create(part.Name)).Write(content))
	}
	must(0, w.Close())
	return out.String()
}

const formulas = `<sheetData><row r="3"><c r="A3"><f>1+1</f><v>2</v></c><c r="B3"><f>1+2</f><v></v></c><c r="C3" t="str"><f>""</f><v></v></c></row></sheetData>`

func TestAWorkbookLosesNothingInSilence(t *testing.T) {
	for sheetXML, want := range map[string]string{
		`<sheetData><row r="1"><c r="A1"><v>1.1000000000000001</v></c><c r="B1"><v>2</v></c></row></sheetData>`: "1:1.1|2",
		formulas: "3:2|" + Uncalculated + "|",
		`<sheetData><row r="1"><c r="A1"><v>2</v></c></row><row r="2"><c`: "cut short",
	} {
		if got := show(book(sheetXML), ""); !strings.Contains(got, want) {
			t.Errorf("%s gave %q", sheetXML, got)
		}
	}
}

func TestInputPastALimitIsRefused(t *testing.T) {
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	must(w.CreateRaw(&zip.FileHeader{Name: "xl/sharedStrings.xml", UncompressedSize64: MaxUnpackedBytes + 1}))
	must(0, w.Close())
	for want, data := range map[string]string{
		"limit of 512 MB":         bomb.String(),
		"limit of 5000000 rows":   strings.Repeat("\n", MaxRows+1),
		"limit of 16384 columns":  strings.Repeat("a,", MaxColumns),
		"limit of 30000000 cells": strings.Repeat("a"+strings.Repeat(",", 9999)+"\n", 3001),
	} {
		if got := show(data, ""); !strings.Contains(got, want) {
			t.Errorf("want %s, got %.80s", want, got)
		}
	}
	file := must(os.Create(filepath.Join(t.TempDir(), "huge.csv")))
	defer file.Close()
	must(0, file.Truncate(MaxFileBytes+1))
	if _, err := Read(file, ""); err == nil || !strings.Contains(err.Error(), "limit of 256 MB") {
		t.Errorf("a huge file gave %v", err)
	}
}

func checkRows(t *testing.T, data string) {
	t.Helper()
	sheets, _ := parse([]byte(data), "")
	for _, s := range sheets {
		last := 0
		for row := range s.Rows {
			if row.Err == nil && (row.Line <= last || blank(row.Cells)) {
				t.Fatalf("after line %d comes %+v", last, row)
			}
			last = row.Line
		}
	}
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{"a,b\n1,\"2\"\n", "sep=;\r\na;b\"", "\xff\xfea\x00", "\xc2\xfc\xeb\xef\xf2;x"} {
		f.Add(seed)
	}
	f.Fuzz(checkRows)
}

func FuzzWorkbook(f *testing.F) {
	f.Add(formulas)
	f.Add(`<sheetData><row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>a</t></is></c></row></sheetData>`)
	f.Fuzz(func(t *testing.T, sheetXML string) { checkRows(t, book(sheetXML)) })
}
