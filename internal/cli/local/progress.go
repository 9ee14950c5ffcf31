package local

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/actibeam/actibeam/schema"
)

// lineEvery is the least time between two lines of progress in a log.
const lineEvery = 5 * time.Second

// progress observes a run, and shows a bar on a terminal or plain lines in a log.
// The time left is reckoned from bytes, since files differ in size.
type progress struct {
	w    io.Writer
	bars *mpb.Progress
	bar  *mpb.Bar
	// afterFiles says what the run does once its files are read.
	afterFiles string

	mutex             sync.Mutex
	files, filesDone  int
	bytes, bytesDone  int64
	started, lastLine time.Time
	cause             error
	// cohortSteps counts the elements that are done in each step of the cohort stage.
	cohortSteps map[string]int
}

// analysesFollow is what a whole run says once its files are read. A part of one has nothing to add.
const analysesFollow = "; now the participants and the cohort"

// startProgress starts to show the progress through some inputs. Close it at the end.
func startProgress(w io.Writer, inputs []schema.Input, afterFiles string) *progress {
	p := &progress{
		w:           w,
		afterFiles:  afterFiles,
		files:       len(inputs),
		started:     time.Now(),
		lastLine:    time.Now(),
		cohortSteps: map[string]int{},
	}
	for _, input := range inputs {
		p.bytes += weight(input)
	}
	if file, isFile := w.(*os.File); isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.bars = mpb.New(mpb.WithOutput(w), mpb.WithWidth(40))
		// The bar has one step more than the files, for the analyses that follow them.
		p.bar = p.bars.AddBar(p.bytes+1,
			mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return p.status(time.Now()) })))
	}
	return p
}

// weight is an input's share of the work. Even an empty file costs something.
func weight(input schema.Input) int64 { return input.SizeBytes + 1<<20 }

func (p *progress) status(now time.Time) string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	status := fmt.Sprintf("%d of %d files", p.filesDone, p.files)
	switch p.filesDone {
	case p.files:
		return status + " read" + p.afterFiles
	case 0:
		return status
	}
	left := time.Duration(float64(now.Sub(p.started)) * float64(p.bytes-p.bytesDone) / float64(p.bytesDone))
	return fmt.Sprintf("%s, about %s left", status, max(left.Round(time.Second), time.Second))
}

// Ingested moves the bar, or prints a line if one is due.
func (p *progress) Ingested(input schema.Input) { p.ingestedAt(input, time.Now()) }

func (p *progress) ingestedAt(input schema.Input, now time.Time) {
	p.mutex.Lock()
	p.filesDone++
	p.bytesDone += weight(input)
	due := now.Sub(p.lastLine) >= lineEvery || p.filesDone == p.files && now.Sub(p.started) >= lineEvery
	if due {
		p.lastLine = now
	}
	p.mutex.Unlock()
	if p.bar != nil {
		p.bar.IncrInt64(weight(input))
	} else if due {
		fmt.Fprintln(p.w, p.status(now))
	}
}

// CohortStep shows the count beside the bar, or prints it if a line is due.
func (p *progress) CohortStep(what string, total int) { p.cohortStepAt(what, total, time.Now()) }

func (p *progress) cohortStepAt(what string, total int, now time.Time) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.cohortSteps[what]++
	status := fmt.Sprintf("the cohort: %d of %d %s", p.cohortSteps[what], total, what)
	if total == 0 {
		status = fmt.Sprintf("the cohort: %d %s", p.cohortSteps[what], what)
	}
	p.afterFiles = "; " + status
	if p.bar == nil && now.Sub(p.lastLine) >= lineEvery {
		p.lastLine = now
		fmt.Fprintln(p.w, status)
	}
}

// Tidying shows the status beside the bar, or prints it.
func (p *progress) Tidying(status string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.afterFiles = "; " + status
	if p.bar == nil {
		fmt.Fprintln(p.w, status)
	}
}

// Stopped keeps the first error, from which any others follow.
func (p *progress) Stopped(err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.cause == nil {
		p.cause = err
	}
}

// close removes the bar, and returns what stopped the run, if that is known.
func (p *progress) close() error {
	if p.bar != nil {
		p.bar.Abort(true)
		p.bars.Wait()
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.cause
}
