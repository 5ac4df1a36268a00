package spec

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// value is a JSON value that knows its place in the file. Its methods do nothing
// once the file has a fault, and nil stands for a key that is absent.
type value struct {
	file   *file
	parent *value
	key    string // in an object; in a list, index
	index  int
	offset int
	// token is a scalar, or the delimiter that opens a list or an object.
	token json.Token
	items []*value
}

// file is a text and its first fault.
type file struct {
	text   []byte
	values int
	err    error
}

const (
	deepest    = 12
	mostValues = 1_000_000
)

func (f *file) fail(offset int, place, format string, args ...any) {
	if f.err == nil {
		line := 1 + bytes.Count(f.text[:min(offset, len(f.text))], []byte("\n"))
		f.err = fmt.Errorf("line %d: %s%s", line, place, fmt.Sprintf(format, args...))
	}
}

func parse(text []byte) (*value, error) {
	f := &file{text: text}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, errors.New("line 1: the file is empty")
	}
	if !utf8.Valid(text) {
		f.fail(bytes.IndexRune(text, utf8.RuneError), "", "the text is not UTF-8; save the file as UTF-8")
		return nil, f.err
	}
	// The whole text is checked first, as only this check tells where a fault is.
	if syntax, bad := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); bad {
		f.fail(max(int(syntax.Offset)-1, 0), "", "this is not JSON: %s%s", syntax, hint(text, int(syntax.Offset)-1))
		return nil, f.err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	root := &value{file: f}
	root.read(decoder, 0)
	return root, f.err
}

// hint names the habits of other formats that JSON does not allow.
func hint(text []byte, at int) string {
	if at < 0 || at >= len(text) {
		return ""
	}
	switch c, _ := utf8.DecodeRune(text[at:]); {
	case c == '/' || c == '#':
		return " (JSON has no comments)"
	case strings.ContainsRune("'‘’“”", c):
		return ` (write text between straight double quotes: ")`
	case c == '\u00a0':
		return " (that is a no-break space; type a plain one)"
	case (c == '}' || c == ']') && bytes.HasSuffix(bytes.TrimSpace(text[:at]), []byte(",")):
		return " (remove the comma before it)"
	}
	return ""
}

func (v *value) read(decoder *json.Decoder, depth int) {
	next := func() json.Token {
		token, err := decoder.Token()
		if err != nil && !errors.Is(err, io.EOF) {
			v.fail("%v", err)
		}
		return token
	}
	v.token, v.offset = next(), int(decoder.InputOffset())
	if v.file.values++; v.file.values > mostValues {
		v.file.fail(v.offset, "", "the file has more than %d values, which is the limit", mostValues)
	}
	if _, nested := v.token.(json.Delim); !nested {
		return
	}
	if depth == deepest {
		v.fail("lists and objects are nested more than %d deep", deepest)
	}
	for v.ok() && decoder.More() {
		item := &value{file: v.file, parent: v, index: len(v.items)}
		if v.isObject() {
			item.key, _ = next().(string)
		}
		item.read(decoder, depth+1)
		v.items = append(v.items, item)
	}
	next()
}

func (v *value) ok() bool       { return v != nil && v.file.err == nil }
func (v *value) isObject() bool { return v.token == json.Delim('{') }
func (v *value) isList() bool   { return v.token == json.Delim('[') }

// path is like demand[0].binomial.p.
func (v *value) path() string {
	switch {
	case v.parent == nil:
		return ""
	case v.parent.isList():
		return fmt.Sprintf("%s[%d]", v.parent.path(), v.index)
	}
	return strings.TrimPrefix(v.parent.path()+"."+short(v.key), ".")
}

func short(text string) string {
	if letters := []rune(text); len(letters) > 40 {
		return string(letters[:40]) + "…"
	}
	return text
}

func (v *value) fail(format string, args ...any) {
	if !v.ok() {
		return
	}
	place := v.path()
	if place != "" {
		place += ": "
	}
	v.file.fail(v.offset, place, format, args...)
}

func (v *value) shown() string {
	switch token := v.token.(type) {
	case json.Delim:
		return map[json.Delim]string{'{': "an object", '[': "a list"}[token]
	case string:
		return "the text " + strconv.Quote(short(token))
	case nil:
		return "null"
	}
	return short(fmt.Sprint(v.token))
}

// object checks that the value has only these keys, each once.
func (v *value) object(keys ...string) *value {
	if v.ok() && !v.isObject() {
		v.fail("expected an object with %s, found %s", strings.Join(keys, ", "), v.shown())
	}
	for i := 0; v.ok() && i < len(v.items); i++ {
		item := v.items[i]
		if !slices.Contains(keys, item.key) {
			item.fail("unknown key; the keys here are %s", strings.Join(keys, ", "))
		}
		if slices.ContainsFunc(v.items[:i], func(other *value) bool { return other.key == item.key }) {
			item.fail("the key is given twice")
		}
	}
	return v
}

// get finds a key of an object. Null counts as absent.
func (v *value) get(key string) *value {
	for i := 0; v.ok() && i < len(v.items); i++ {
		if v.items[i].key == key && v.items[i].token != nil {
			return v.items[i]
		}
	}
	return nil
}

func (v *value) need(key string) *value {
	item := v.get(key)
	if item == nil {
		v.fail("%s is missing", key)
	}
	return item
}

func (v *value) list(least, most int) []*value {
	switch {
	case !v.ok():
	case !v.isList():
		v.fail("expected a list, found %s", v.shown())
	case least == most && len(v.items) != least:
		v.fail("the list has %d entries, and needs %d", len(v.items), least)
	case len(v.items) < least || len(v.items) > most:
		v.fail("the list has %d entries; the limit is %d to %d", len(v.items), least, most)
	default:
		return v.items
	}
	return nil
}

// number gives least for a value that is absent or wrong.
func (v *value) number(least, most float64) float64 {
	if !v.ok() {
		return least
	}
	text, isNumber := v.token.(json.Number)
	x, err := text.Float64()
	switch {
	case !isNumber:
		v.fail("expected a number, found %s", v.shown())
	case err != nil || x < least || x > most:
		v.fail("%s is not from %s to %s", v.shown(), plain(least), plain(most))
	default:
		return x
	}
	return least
}

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (v *value) whole(least, most int) int {
	x := v.number(float64(least), float64(most))
	if x != math.Trunc(x) {
		v.fail("%s is not a whole number", v.shown())
	}
	return int(x)
}

func (v *value) numbers(least, most int, largest float64) []float64 {
	var list []float64
	for _, item := range v.list(least, most) {
		list = append(list, item.number(0, largest))
	}
	return list
}

// name is a short text that is safe to print.
func (v *value) name() string {
	if !v.ok() {
		return ""
	}
	text, isText := v.token.(string)
	switch text = strings.TrimSpace(text); {
	case !isText:
		v.fail("expected a text, found %s", v.shown())
	case text == "" || utf8.RuneCountInString(text) > 100:
		v.fail("a name has 1 to 100 characters")
	case strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }):
		v.fail("a name may not hold control characters")
	}
	return text
}
