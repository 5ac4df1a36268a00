package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/fuelplan/fuelplan/solver/model"
)

const progressSteps = 1000

// progress is a bar that shows only on a terminal, and leaves no trace. The zero value shows nothing.
type progress struct{ bar *progressbar.ProgressBar }

func newProgress(w io.Writer, steps int, label string, more ...progressbar.Option) progress {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return progress{}
	}
	return progress{progressbar.NewOptions(steps, append(more,
		progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(label), progressbar.OptionSetWidth(20),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetPredictTime(false))...)}
}

// newCounter shows a count that has no known end.
func newCounter(w io.Writer, label string) progress {
	return newProgress(w, -1, label, progressbar.OptionShowCount(), progressbar.OptionSetSpinnerChangeInterval(0))
}

// newSearchBar shows a search; hand its search method to Options.Progress.
func newSearchBar(w io.Writer) progress { return newProgress(w, progressSteps, "planning") }

// A bar that cannot be drawn is no reason to stop, so its errors are dropped.

func (p progress) add(n int) {
	if p.bar != nil {
		_ = p.bar.Add(n)
	}
}

func (p progress) search(state model.Progress) {
	if p.bar == nil {
		return
	}
	label := "best " + state.Best.String()
	if state.Unserved > 0 {
		label += fmt.Sprintf(", %d left out", state.Unserved)
	}
	p.bar.Describe(label)
	_ = p.bar.Set(min(progressSteps-1, int(state.Done*progressSteps)))
}

func (p progress) close() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
