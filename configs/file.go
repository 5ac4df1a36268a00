package configs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

const maxFileBytes = 1 << 20

// entry is one value of a settings file, as it was written.
type entry struct {
	key, text, source string
	// blank marks a key with nothing after it: an empty section, or the default.
	blank bool
	// markup marks what YAML does not read as one plain value: a list, a mapping
	// in a setting's place, a tag, or an anchor on nothing.
	markup bool
}

// readFile flattens a YAML file into dotted keys. Viper's own reader would turn
// the password 0123 into 83, keep either one of max_stops and MAX_STOPS, and
// forget the lines.
func readFile(path string) ([]entry, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("read the settings: %w", err)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("read the settings: %w", err)
	}
	if len(text) > maxFileBytes {
		return nil, fmt.Errorf("%s is over the limit of 1 MB for a settings file", path)
	}
	return parseFile(path, text)
}

func parseFile(path string, text []byte) ([]entry, error) {
	var entries []entry
	for decoder := yaml.NewDecoder(bytes.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return entries, nil
		} else if err != nil {
			return nil, syntaxError(path, err)
		}
		switch top := document.Content[0]; {
		case top.Kind == yaml.MappingNode:
			entries = flatten(entries, path, "", top)
		case top.Tag != "!!null":
			return nil, fmt.Errorf("%s line %d: expected settings as YAML, with lines such as `rules:` and, indented, `max_stops: 5`", path, top.Line)
		}
	}
}

// An unquoted password that starts with * is read as an anchor, and quoted back.
var anchorName = regexp.MustCompile(`anchor '.*'`)

func syntaxError(path string, err error) error {
	cause := anchorName.ReplaceAllString(strings.TrimPrefix(err.Error(), "yaml: "), "anchor")
	if strings.Contains(cause, "UTF-8") {
		return fmt.Errorf("%s is not UTF-8 text: save it as UTF-8", path)
	}
	return fmt.Errorf("%s is not valid YAML: %s (indent with spaces, and quote a value that starts with @ or *)", path, cause)
}

func flatten(entries []entry, path, prefix string, mapping *yaml.Node) []entry {
	declared := declare(&Settings{})
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		name, value := mapping.Content[i], mapping.Content[i+1]
		key := prefix + strings.ToLower(name.Value)
		isSetting := slices.ContainsFunc(declared, func(s setting) bool { return s.key == key })
		if value.Kind == yaml.MappingNode && !isSetting {
			entries = flatten(entries, path, key+".", value)
			continue
		}
		if value.Kind == yaml.AliasNode {
			value = value.Alias
		}
		markup := value.Kind != yaml.ScalarNode || !strings.HasPrefix(value.Tag, "!!") || value.Anchor != "" && value.Value == ""
		entries = append(entries, entry{
			key: key, text: value.Value, source: fmt.Sprintf("%s line %d", path, name.Line),
			blank: value.Tag == "!!null" && !markup, markup: markup,
		})
	}
	return entries
}
