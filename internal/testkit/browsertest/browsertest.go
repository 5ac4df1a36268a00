// Package browsertest drives headless Chromium for the tests of pages.
package browsertest

import (
	"context"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

// The widths of the screens that pages must suit, in CSS pixels.
const (
	Desktop = 1280
	Phone   = 360
)

// patience is far beyond what a test takes on a loaded machine.
const patience = 5 * time.Minute

// Browser is one tab. Whatever fails in it fails the test.
type Browser struct {
	// Context is the tab, for the actions that have no method here.
	Context context.Context

	tb       testing.TB
	mu       sync.Mutex
	requests []string
	messages []string
	pointer  [2]float64
}

func find(tb testing.TB) string {
	tb.Helper()
	names := []string{"chromium", "chromium-browser", "google-chrome", "google-chrome-stable"}
	if named := os.Getenv("CHROMIUM"); named != "" {
		names = []string{named}
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	tb.Fatalf("the pages are tested in a real browser, and none of %v is installed: "+
		"run `apt-get install chromium`, or set CHROMIUM to the path of Chromium or Chrome", names)
	return ""
}

// Start opens a browser with an empty profile, and closes it with the test.
func Start(tb testing.TB) *Browser {
	tb.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(find(tb)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-sync", true),
		// Chromium will not start as root with its sandbox on.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, giveUp := context.WithTimeout(context.Background(), patience)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b := &Browser{Context: ctx, tb: tb}
	var listeners sync.WaitGroup
	tb.Cleanup(func() {
		closeTab()
		closeBrowser()
		giveUp()
		listeners.Wait()
	})
	b.Resize(Desktop)

	requests, messages := chromedp.Events(ctx, network.RequestWillBeSent), chromedp.Console(ctx)
	listeners.Go(func() {
		for event, err := range requests {
			if err != nil {
				return
			}
			b.note(&b.requests, event.Request.URL)
		}
	})
	listeners.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			b.note(&b.messages, message.Text)
		}
	})
	return b
}

func (b *Browser) note(list *[]string, text string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	*list = append(*list, text)
}

// Run gives an action's result.
func Run[T any](b *Browser, action chromedp.Action[T]) T {
	b.tb.Helper()
	result, err := chromedp.Run(b.Context, action)
	if err != nil {
		b.tb.Fatalf("in the browser: %v", err)
	}
	return result
}

// Resize sets the width of the window.
func (b *Browser) Resize(width int64) {
	b.tb.Helper()
	Run(b, chromedp.EmulateViewport(width, 900))
}

// Open loads a page.
func (b *Browser) Open(url string) {
	b.tb.Helper()
	Run(b, chromedp.Navigate(url))
}

// Follow clicks the first element that a selector finds, and waits for the page that it leads to.
func (b *Browser) Follow(selector string) {
	b.tb.Helper()
	if len(b.Texts(selector)) == 0 {
		b.tb.Fatalf("the page has no %s", selector)
	}
	if _, err := chromedp.RunResponse(b.Context, chromedp.Click(chromedp.JSPath(first(selector)))); err != nil {
		b.tb.Fatalf("follow %s: %v", selector, err)
	}
}

// Texts gives what a reader sees of each element that a selector finds, with single spaces.
func (b *Browser) Texts(selector string) []string {
	b.tb.Helper()
	return Run(b, chromedp.Evaluate[[]string](`[...document.querySelectorAll(`+strconv.Quote(selector)+`)]
		.map(e => (e.innerText ?? e.textContent).replace(/\s+/g, ' ').trim())`))
}

// Want fails the test unless the elements that a selector finds show each of the texts.
func (b *Browser) Want(selector string, texts ...string) {
	b.tb.Helper()
	shown := strings.Join(b.Texts(selector), "\n")
	for _, text := range texts {
		if !strings.Contains(shown, text) {
			b.tb.Errorf("%s does not show %q, but:\n%s", selector, text, shown)
		}
	}
}

// WantCount fails the test unless a selector finds so many elements.
func (b *Browser) WantCount(selector string, want int) {
	b.tb.Helper()
	if got := len(b.Texts(selector)); got != want {
		b.tb.Errorf("the page has %d of %s, want %d", got, selector, want)
	}
}

// WantFit fails the test if the page scrolls sideways, or a truck or a table
// sticks out of its card, on a phone or on a desktop.
func (b *Browser) WantFit() {
	b.tb.Helper()
	for _, width := range []int64{Phone, Desktop} {
		b.Resize(width)
		wide := Run(b, chromedp.Evaluate[[]string](`[...document.querySelectorAll('html, .card, .sheet, .truck ol')]
			.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => location.pathname + ' ' + e.tagName + '#' + e.id + '.' + e.className)`))
		if len(wide) > 0 {
			b.tb.Errorf("at %d pixels these are too wide: %v", width, wide)
		}
	}
}

// WantQuiet fails the test if any page so far asked for an address outside the
// prefix, or drew a complaint from the browser, such as one of its content policy.
func (b *Browser) WantQuiet(prefix string) {
	b.tb.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.requests) == 0 {
		b.tb.Error("no request was seen, not even a page's own")
	}
	for _, url := range b.requests {
		if !strings.HasPrefix(url, prefix) && !strings.HasPrefix(url, "data:") {
			b.tb.Errorf("a page asked for %s", url)
		}
	}
	for _, message := range b.messages {
		b.tb.Errorf("the browser complained: %s", message)
	}
}

var pdfPage = regexp.MustCompile(`/Type\s*/Page\b`)

// PrintedPages prints the page, and counts the pieces of paper.
func (b *Browser) PrintedPages(paper chromedp.PaperSize) int {
	b.tb.Helper()
	return len(pdfPage.FindAll(Run(b, chromedp.PrintToPDF(chromedp.PDFPaper(paper))), -1))
}
