package watch

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/fuelplan/fuelplan/solver/model"
)

func posted(t *testing.T, format Format, send func(*Webhook)) string {
	t.Helper()
	bodies, log := exchange(t, time.Minute, []int{200}, func(hook *Webhook) {
		hook.Format = format
		send(hook)
	})
	if len(bodies) != 1 {
		t.Fatalf("got %q, and the log %q", bodies, log)
	}
	return bodies[0]
}

func leavingOut(n int, station, reason string) func(*Webhook) {
	order := model.Unserved{Station: station, Product: "diesel", Litres: 900, Reason: reason}
	return func(hook *Webhook) {
		hook.Planned("north", &model.Plan{Date: "2024-03-02", Unserved: slices.Repeat([]model.Unserved{order}, n)})
	}
}

func TestGoogleChatGetsOnlyText(t *testing.T) {
	t.Parallel()
	const want = `{"text":"fuelplan: the plan for 2024-03-02 (region north) leaves 1 of its orders unserved\nStation ‹users/all›, 900 l of diesel: too little"}`
	if got := posted(t, GoogleChat, leavingOut(1, "<users/all>", "too little")); got != want {
		t.Errorf("got %s", got)
	}
}

func TestTeamsGetsAnAdaptiveCard(t *testing.T) {
	t.Parallel()
	const want = `{"attachments":[{"content":{"$schema":"http://adaptivecards.io/schemas/adaptive-card.json","body":[` +
		`{"inlines":[{"text":"fuelplan: attempt 2 to plan 2024-03-01 (region north) failed","type":"TextRun"}],"type":"RichTextBlock"},` +
		`{"inlines":[{"text":"bad password hunter2","type":"TextRun"}],"type":"RichTextBlock"}],` +
		`"type":"AdaptiveCard","version":"1.2"},"contentType":"application/vnd.microsoft.card.adaptive"}],"type":"message"}`
	if got := posted(t, Teams, fail); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAChatMessageFitsHoweverMuchIsUnserved(t *testing.T) {
	t.Parallel()
	worst := leavingOut(5000, "7", strings.Repeat("&", 5000)) // JSON takes six bytes for each
	var chat struct{ Text string }
	if err := json.Unmarshal([]byte(posted(t, GoogleChat, worst)), &chat); err != nil {
		t.Fatal(err)
	}
	if n := utf8.RuneCountInString(chat.Text); n > 4096 || !strings.HasSuffix(chat.Text, "4990 more.") {
		t.Errorf("Google Chat gets %d characters: %s", n, chat.Text)
	}
	if n := len(posted(t, Teams, worst)); n > 28_000 {
		t.Errorf("Teams gets %d bytes", n)
	}
}
