package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// CheckEncoding refuses a name that Read would not know.
func CheckEncoding(name string) error {
	if name == "" {
		return nil
	}
	_, err := encodingNamed(name)
	return err
}

// encodingNamed knows the names that browsers do, and those of DOS such as cp850.
func encodingNamed(name string) (encoding.Encoding, error) {
	if code, err := htmlindex.Get(name); err == nil {
		return code, nil
	}
	if code, _ := ianaindex.IANA.Encoding(name); code != nil {
		return code, nil
	}
	return nil, fmt.Errorf("%q is not an encoding; use a name such as windows-1252 or windows-1253", name)
}

// decode gives UTF-8. What the file itself shows comes before the named
// encoding, so that one option can serve a folder of mixed files.
func decode(data []byte, named string) (text []byte, detected string, err error) {
	code := wideEncoding(data)
	if code == nil {
		data = bytes.TrimPrefix(data, []byte("\ufeff"))
		if utf8.Valid(data) {
			return data, "", nil
		}
		if code, detected, err = codePage(data, named); err != nil {
			return nil, "", err
		}
	}
	if text, err = code.NewDecoder().Bytes(data); err != nil {
		return nil, "", fmt.Errorf("decoding the text: %w", err)
	}
	if at := bytes.IndexRune(text, utf8.RuneError); at >= 0 {
		return nil, "", fmt.Errorf("line %d is damaged, or in another encoding than the rest; save the file as CSV UTF-8", lineAt(text, at))
	}
	return text, detected, nil
}

// wideEncoding knows UTF-16 by its mark, or by the zero half of every separator and digit.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(head)/8 && zeros[1] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(head)/8 && zeros[0] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	}
	return nil
}

// codePage tells Windows-1253 from Windows-1252 by whether the words are spelt
// as Greek or as Western European words are, and refuses what is neither.
func codePage(data []byte, named string) (encoding.Encoding, string, error) {
	if named != "" {
		code, err := encodingNamed(named)
		return code, "", err
	}
	var words, greek, western, foreign, unicodeWords, longest, seen int
	for word := range bytes.FieldsFuncSeq(data, endsWord) {
		if utf8.Valid(word) {
			if utf8.RuneCount(word) < len(word) {
				unicodeWords++
			}
			continue
		}
		if seen++; seen > 10_000 {
			break
		}
		asGreek, asWestern := spell(charmap.Windows1253, word), spell(charmap.Windows1252, word)
		if plainSigns.MatchString(string(asWestern)) && string(asGreek) == string(asWestern) {
			continue
		}
		words++
		if isGreek(asGreek) {
			greek++
			longest = max(longest, len(asGreek))
		}
		if isWestern(asWestern) {
			western++
		} else if strings.ContainsAny(strings.ToLower(string(asWestern)), otherLetters) {
			foreign++
		}
	}
	line := lineAt(data, firstInvalid(data))
	switch {
	case bytes.IndexByte(data, 0) >= 0:
		return nil, "", errors.New("this is neither a CSV file nor an XLSX workbook")
	case unicodeWords*4 > seen:
		return nil, "", fmt.Errorf("line %d is not UTF-8 as the rest of the file is; type it again and save the file as CSV UTF-8", line)
	case words == 0:
		return charmap.Windows1252, "", nil
	case longest >= 4 && greek*3 >= words*2:
		return charmap.Windows1253, "Windows-1253 (Greek)", nil
	case greek == 0 && foreign == 0 && western*10 >= words*9:
		return charmap.Windows1252, "Windows-1252 (Western European)", nil
	}
	return nil, "", fmt.Errorf("line %d is not UTF-8, and its letters do not show the encoding; "+
		"pass --encoding windows-1252 (Western), windows-1253 (Greek), windows-1250 (Central European), "+
		"windows-1251 (Cyrillic), windows-1254 (Turkish) or another, or save the file as CSV UTF-8", line)
}

func endsWord(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }

// spell decodes a word, without the signs around it.
func spell(page *charmap.Charmap, word []byte) []rune {
	letters := make([]rune, len(word))
	for i, b := range word {
		letters[i] = page.DecodeByte(b)
	}
	return []rune(strings.Trim(string(letters), "«»“”‘’€°–—…\u00a0"))
}

// isGreek holds a word to rules of spelling that Cyrillic or Chinese text, read
// as Greek, soon breaks.
func isGreek(word []rune) bool {
	accents := 0
	for i, r := range word {
		if !unicode.Is(unicode.Greek, r) || !unicode.IsLetter(r) || r == 'ΰ' || r == 'ς' && i < len(word)-1 ||
			i > 0 && unicode.IsUpper(r) && unicode.IsLower(word[i-1]) {
			return false
		}
		if strings.ContainsRune("άέήίόύώΐΆΈΉΊΌΎΏ", r) {
			accents++
		}
	}
	if len(word) < 4 {
		return accents <= 1
	}
	if !greekSyllables.MatchString(strings.ToLower(string(word))) {
		return false
	}
	last := word[len(word)-1]
	if unicode.IsUpper(last) {
		return accents <= 1 && strings.ContainsRune("ΑΕΗΙΟΥΩΣΝΛ", last)
	}
	return accents == 1 && strings.ContainsRune("αεηιουωάέήίόύώςνλ", last)
}

// greekSyllables matches a word whose consonants stand together only as Greek has them. Д, и
// and з read as δ, θ and η, so that Russian has vowels where Greek has none, and the reverse.
var greekSyllables = regexp.MustCompile(strings.NewReplacer("V", "[αεηιουωάέήίόύώϊϋΐ]", "O",
	`(?:[βγδζθκλμνξπρστφχψ]|[βγδθκπτφχ]ρ|[βγθκπφχ][λν]|σ[βγθκμπτφχ][ρλ]?|μπ[ρλ]?|ντρ?|γκ[ρλ]?|τ[σζμ]|[κπφχ]τ|[φχ]θ|μν|[βγ]δ)`).Replace(
	`^O?V+(?:(?:[γλμνρ]?O|ββ|κκ|ππ|σσ|ττ|[δθκχ]μ|δν|κ[βδθπστφχ][ρλ]?|σδ|ν?τλ|χθρ)V+)*[ςσνλρ]?$`))

// plainSigns is a word whose signs mean the same in every code page, such as m³ and l’eau.
var plainSigns = regexp.MustCompile(`^(.|(?i:[a-z]|’|\x{a0}|[€°£–…®©™]|\bm[²³])*)$`)

// westernLetters matches the accented letters where Western languages put them. The same
// bytes are other letters in Turkish, Central European and Baltic text: ş reads as þ, ř as
// ø and ę as ê. Those in the first set are the same letter in all that have them.
var westernLetters = regexp.MustCompile(strings.NewReplacer("V", "[aeiouyáéíóú]", "C", "[b-df-hj-np-tv-xz]").Replace(
	`(?:^|V)ñV|[äöüßéáíóúôå’´\x{a0}]|ç(?:[aou]|ão|ões)|ã[oe]|õe|à$|C[òù]$|oû|[aeo]ï|[aoé]ë|œu|æC|(?:^|C)ø(?:C|y)|nøy|Cø$|^n[º°]$|` +
		`è(?:C{1,2}e|s$|que)|^è$|ê(?:[tmn]e|che|[st]$)|(?:^|[ao]|^n)î|â(?:t|ch|co|que|mara|on)`))

// otherLetters are what ğ, ş, ı, ő, ű, ł, ą and ż become when they are read as Western.
const otherLetters = "ðþýõû³¹¿"

// isWestern wants accented letters among plain ones, each in a place that it can have.
func isWestern(word []rune) bool {
	text := strings.ToLower(string(word))
	foreign := func(r rune) bool { return r >= utf8.RuneSelf }
	plain := strings.ContainsFunc(text, func(r rune) bool { return !foreign(r) })
	return (plain || text == "à") && !strings.ContainsFunc(westernLetters.ReplaceAllString(text, ""), foreign)
}

func firstInvalid(data []byte) int {
	at := 0
	for at < len(data) {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	return at
}

func lineAt(text []byte, offset int) int { return bytes.Count(text[:offset], []byte("\n")) + 1 }
