package browsertest

import (
	"strconv"
	"strings"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

func first(selector string) string { return "document.querySelector(" + strconv.Quote(selector) + ")" }

// Await waits until an element that a selector finds is visible and shows a text, on this page or on one that follows it.
func (b *Browser) Await(selector, text string) {
	b.tb.Helper()
	shows := `[...document.querySelectorAll(` + strconv.Quote(selector) + `)].some(e => e.checkVisibility() && e.textContent.includes(` + strconv.Quote(text) + `))`
	for {
		_, err := chromedp.Run(b.Context, chromedp.Poll[bool](`document.readyState === 'complete' && `+shows))
		if err == nil {
			return
		}
		// A page that is left while it is watched gives an error too.
		if b.Context.Err() != nil || strings.Contains(err.Error(), "timeout") {
			b.tb.Fatalf("%s never showed %q (%v); the page has:\n%s", selector, text, err, b.Texts("body"))
		}
	}
}

// Click clicks an element that leads to no other page.
func (b *Browser) Click(selector string) {
	b.tb.Helper()
	b.Await(selector, "")
	Run(b, chromedp.Click(chromedp.JSPath(first(selector))))
}

// Fill sets the values of fields, given as selector and value in turn.
func (b *Browser) Fill(pairs ...string) {
	b.tb.Helper()
	for i := 0; i < len(pairs); i += 2 {
		Run(b, chromedp.Evaluate[string](first(pairs[i])+".value = "+strconv.Quote(pairs[i+1])))
	}
}

// Attach chooses a file for a field.
func (b *Browser) Attach(selector, path string) {
	b.tb.Helper()
	Run(b, chromedp.SetUploadFiles(chromedp.JSPath(first(selector)), []string{path}))
}

// TabTo presses Tab until an element that a selector finds has the focus.
func (b *Browser) TabTo(selector string) {
	b.tb.Helper()
	const mostStops = 200
	for range mostStops {
		if Run(b, chromedp.KeyEvent("\t")); Run(b, chromedp.Evaluate[bool]("document.activeElement.matches("+strconv.Quote(selector)+")")) {
			return
		}
	}
	b.tb.Fatalf("the Tab key never reaches %s", selector)
}

// Enter presses that key.
func (b *Browser) Enter() {
	b.tb.Helper()
	Run(b, chromedp.KeyEvent("\r"))
}

// Drag takes up one element with the mouse and holds it over another. Drop lets it go.
func (b *Browser) Drag(from, to string) {
	b.tb.Helper()
	b.mouse(chromedp.MousePressed, b.middle(from))
	end := b.middle(to)
	b.mouse(chromedp.MouseMoved, [2]float64{end[0] + 1, end[1]})
	b.mouse(chromedp.MouseMoved, end)
}

// Drop ends a Drag.
func (b *Browser) Drop() {
	b.tb.Helper()
	b.mouse(chromedp.MouseReleased, b.pointer)
}

func (b *Browser) middle(selector string) [2]float64 {
	b.tb.Helper()
	return Run(b, chromedp.Evaluate[[2]float64](`(box => [box.x + box.width / 2, box.y + box.height / 2])(`+first(selector)+`.getBoundingClientRect())`))
}

func (b *Browser) mouse(event input.DispatchMouseEventType, at [2]float64) {
	b.tb.Helper()
	b.pointer = at
	Run(b, chromedp.MouseEvent(event, at[0], at[1], chromedp.ButtonLeft, chromedp.ClickCount(1)))
}
