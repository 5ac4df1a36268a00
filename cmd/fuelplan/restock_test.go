package main

import (
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

func TestARestockFileIsReadInAnyUnicodeForm(t *testing.T) {
	const text = `{"products": ["πετρέλαιο"]}`
	for name, form := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16LE with no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16BE with no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		saved, err := form.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := readRestockFile(strings.NewReader(saved), "-"); err != nil || string(got) != text {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestARestockFileOverTheLimitIsRefused(t *testing.T) {
	_, err := readRestockFile(bytes.NewReader(make([]byte, 16<<20+1)), "-")
	if err == nil || !strings.Contains(err.Error(), "over the limit of 16 MB") {
		t.Errorf("got %v", err)
	}
}
