package watch

import (
	"fmt"
	"strings"
)

// Format is the form of a webhook's body.
type Format string

// The formats. The empty value is JSON.
const (
	// JSON is the whole event. Slack shows its text and ignores the rest.
	JSON Format = "json"
	// GoogleChat refuses a message with keys that it does not know.
	GoogleChat Format = "google_chat"
	// Teams takes an Adaptive Card.
	Teams Format = "teams"
)

// A chat message of these sizes is within Google Chat's 4,096 characters and Teams's 28 KB.
const (
	chatOrders    = 10
	chatLineRunes = 300
)

type object = map[string]any

func (f Format) body(e event) any {
	switch f {
	case GoogleChat:
		// In angle brackets, a station's name could be a link, or a mention of everyone.
		return object{"text": strings.NewReplacer("<", "‹", ">", "›").Replace(strings.Join(e.chatLines(), "\n"))}
	case Teams:
		var blocks []object
		for _, line := range e.chatLines() {
			// Unlike a TextBlock, a TextRun is not read as Markdown.
			blocks = append(blocks, object{"type": "RichTextBlock", "inlines": []object{{"type": "TextRun", "text": line}}})
		}
		return object{"type": "message", "attachments": []object{{
			"contentType": "application/vnd.microsoft.card.adaptive",
			"content":     object{"$schema": "http://adaptivecards.io/schemas/adaptive-card.json", "type": "AdaptiveCard", "version": "1.2", "body": blocks},
		}}}
	}
	return e
}

// chatLines tell a person what the event's other keys tell a program.
func (e event) chatLines() []string {
	lines := []string{e.Text}
	if e.Error != "" {
		lines = append(lines, e.Error)
	}
	for _, u := range e.Unserved[:min(len(e.Unserved), chatOrders)] {
		lines = append(lines, fmt.Sprintf("Station %s, %s of %s: %s", u.Station, u.Litres, u.Product, u.Reason))
	}
	if more := len(e.Unserved) - chatOrders; more > 0 {
		lines = append(lines, fmt.Sprintf("The view unserved_orders has %d more.", more))
	}
	for i, line := range lines {
		if runes := []rune(line); len(runes) > chatLineRunes {
			lines[i] = string(runes[:chatLineRunes]) + "…"
		}
	}
	return lines
}
