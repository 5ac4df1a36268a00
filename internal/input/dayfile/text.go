package dayfile

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxText bounds a code or a name, in bytes.
const maxText = 500

// tidy makes cells that look the same be the same: one form of accents, single
// plain spaces, and none of the marks that cannot be seen.
func tidy(cell string) string {
	plain := true
	for i := 0; i < len(cell) && plain; i++ {
		c := cell[i]
		plain = c > ' ' && c < 0x7f || c == ' ' && i > 0 && i < len(cell)-1 && cell[i-1] != ' '
	}
	if plain {
		return cell
	}
	cell = strings.Map(func(r rune) rune {
		if strings.ContainsRune("\x00\x1a\u00ad\u200b\u200e\u200f\u202a\u202c\ufeff", r) {
			return -1
		}
		return r
	}, cell)
	return norm.NFC.String(strings.Join(strings.Fields(cell), " "))
}

// fold reduces a heading to lower-case words without accents: "Service_Minutes"
// and "service (minutes)" both give "service minutes", and "m³" gives "m3".
func fold(heading string) string {
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r == 'ς':
			return 'σ'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return ' '
	}, norm.NFKD.String(heading))), " ")
}

// squash is fold without the spaces, so that "ServiceMinutes" matches too.
func squash(heading string) string { return strings.ReplaceAll(fold(heading), " ", "") }

// words makes a set of the squashed names in a comma-separated list.
func words(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.SplitSeq(list, ",") {
		if word = squash(word); word != "" {
			set[word] = true
		}
	}
	return set
}

// isBroken reports a cell in which a spreadsheet shows an error.
func isBroken(cell string) bool {
	if !strings.HasPrefix(cell, "#") {
		return false
	}
	return strings.HasPrefix(cell, "###") || brokenCells[squash(cell)]
}

var brokenCells = words("n/a, ref, value, div/0, name, num, null, spill, calc, uncalculated, δ/υ, τιμή, αναφ, διαιρ/0, όνομα")
