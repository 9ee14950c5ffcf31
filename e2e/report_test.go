package e2e

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// browser is a tab of headless Chromium that notes what its pages ask for and complain of.
type browser struct {
	ctx                  context.Context
	mutex                sync.Mutex
	requests, complaints []string
}

func openBrowser(t *testing.T) *browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		testkit.Skip(t, "it needs chromium on the PATH")
	}
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(path), chromedp.Headless, chromedp.DisableGPU, chromedp.NoFirstRun,
	}
	for _, flag := range []string{
		"disable-quic", "disable-background-networking",
		"disable-component-update", "disable-sync", "disable-dev-shm-usage",
	} {
		options = append(options, chromedp.Flag(flag, true))
	}
	options = append(options, chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.WSURLReadTimeout(3*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := chromedp.NewExecAllocator(t.Context(), options...)
	t.Cleanup(stop)
	b := &browser{}
	b.ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	if err := chromedp.Listen(b.ctx, b.note); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *browser) note(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(event.Request.URL, "data:") {
			b.requests = append(b.requests, event.Request.URL)
		}
	case *log.EventEntryAdded:
		b.complaints = append(b.complaints, event.Entry.Text)
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, "a script wrote to the console")
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, event.ExceptionDetails.Text)
	}
}

// shownPage is what a reader finds in a page with everything unfolded.
type shownPage struct {
	Text    string   `json:"text"`
	Links   []string `json:"links"`
	Figures int      `json:"figures"`
	Faults  []string `json:"faults"`
}

const inspectPage = `(() => {
	const all = (selector, root = document) => [...root.querySelectorAll(selector)];
	all('details').forEach(details => details.open = true);
	const faults = [];
	for (const svg of all('figure svg')) {
		const frame = svg.getBoundingClientRect(), name = svg.querySelector('title').textContent;
		// Axes and grids are drawn thinner than any data.
		const marks = all('path:not([style*="stroke-width:0.7"])', svg).filter(path => path.getTotalLength() > 0);
		if (frame.width < 250 || frame.height < 60 || marks.length === 0) faults.push('not drawn: ' + name);
		for (const text of all('text', svg)) {
			const box = text.getBoundingClientRect();
			if (box.left < frame.left - 2 || box.right > frame.right + 2) {
				faults.push('cut off in ' + name + ': ' + text.textContent);
			}
		}
	}
	if (document.documentElement.scrollWidth > innerWidth) faults.push('the page is wider than the window');
	// A recording's page has its editor's data and script. The report has no script at all.
	if (all('script, img').length > 2 * all('#review').length) faults.push('text became an element');
	for (const link of all('a[href^="#"]')) {
		if (!document.querySelector(link.hash)) faults.push('no section ' + link.hash);
	}
	const links = all('a:not([href^="#"])').map(link => link.href);
	return {text: document.body.innerText, links, figures: all('figure svg').length, faults};
})()`

func fileURL(parts ...string) string {
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(parts...))}).String()
}

// visit opens a page at a laptop's width and a phone's. It must draw every
// figure, with nothing in the console and no request but for itself.
func (b *browser) visit(t *testing.T, address string) shownPage {
	t.Helper()
	if err := chromedp.Do(b.ctx, chromedp.Navigate(address)); err != nil {
		t.Fatal(err)
	}
	var page shownPage
	for _, width := range []int64{1280, 375} {
		err := chromedp.Do(b.ctx, chromedp.EmulateViewport(width, 800))
		if err == nil {
			page, err = chromedp.Run(b.ctx, chromedp.Evaluate[shownPage](inspectPage))
		}
		if err != nil {
			t.Fatal(err)
		}
		if len(page.Faults) > 0 {
			t.Errorf("%s at %d pixels: %q", address, width, page.Faults)
		}
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if len(b.complaints) > 0 || !slices.Equal(b.requests, []string{address}) {
		t.Errorf("%s asked for %q, and the console says %q", address, b.requests, b.complaints)
	}
	b.requests = nil
	b.complaints = nil
	for _, slip := range []string{"NaN", "%!", "ZgotmplZ"} {
		if strings.Contains(page.Text, slip) {
			t.Errorf("%s shows %q", address, slip)
		}
	}
	return page
}

func TestReportInABrowser(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	t.Run("the demo", func(t *testing.T) {
		out := demoOutput(t)
		page := b.visit(t, fileURL(out, "report.html"))
		files, _ := filepath.Glob(filepath.Join(out, "figures", "*.svg"))
		if page.Figures != len(files) || len(page.Links) == 0 {
			t.Fatalf("%d figures are drawn and %d are files; the links are %q", page.Figures, len(files), page.Links)
		}
		for _, kind := range []string{
			"wear", "enmo", "sleep", "profile-", "spm-", "harmonisation-",
			"cutpoints-", "dlw-aee-", "dlw-tee-", "equivalence-", "mvpa-",
		} {
			ofKind := func(path string) bool { return strings.HasPrefix(filepath.Base(path), kind) }
			if !slices.ContainsFunc(files, ofKind) {
				t.Errorf("there is no figure of the kind %q", kind)
			}
		}
		mentions(t, page.Text, "Shared variance between sites",
			"Contingency tables", "Accelerometer data were processed with actibeam")
		mentions(t, b.visit(t, page.Links[0]).Text, "h worn", "Calibration", "Before")
	})
	t.Run("one file, of someone whose identifier is markup", func(t *testing.T) {
		const id = `<script>alert("x")</script><img src=x>`
		wearer := simulate.FreeLiving(
			simulate.Routine{Start: time.Date(2024, 5, 6, 7, 0, 0, 0, time.UTC), Length: 30 * time.Hour})
		file := simulate.File{
			Path:          "a.cwa",
			ParticipantID: id,
			Recording:     simulate.Recording{Wearer: wearer, Device: simulate.TypicalDevice(devicefile.CWA, 12.5, 1)},
		}
		file.Site = schema.WristNondominant
		out := runStudy(t, 0, "--study", writeSimulated(t, simulate.Study{Files: []simulate.File{file}}))
		runlocal(t, 0, "report", out, "--participant", id)
		page := b.visit(t, fileURL(out, "report.html"))
		mentions(t, page.Text, id, "Day by day", "Night by night", "Analyses not done",
			"--dlw", "No recording has enough wear")
		mentions(t, b.visit(t, page.Links[0]).Text, id+", non-dominant wrist", "Monday 6 May 2024", "Sleep period")
	})
}

func TestReportIsMadeAgainFromTheTables(t *testing.T) {
	t.Parallel()
	from := demoOutput(t)
	to := t.TempDir()
	for _, name := range append(demoTables(), "pages") {
		if name != schema.Epochs.Name {
			if err := os.CopyFS(filepath.Join(to, name), os.DirFS(filepath.Join(from, name))); err != nil {
				t.Fatal(err)
			}
		}
	}
	mentions(t, runlocal(t, 2, "report", to).stderr, to)
	writeFile(t, to, "run.json", readFile(t, from, "run.json"))
	mentions(t, runlocal(t, 2, "report", to, "--participant", "a01").stderr, `"a01"`)
	mentions(t, runlocal(t, 0, "report", to).stdout, filepath.Join(to, "report.html"))
	if readFile(t, to, "report.html") != readFile(t, from, "report.html") {
		t.Error("the same tables in another folder gave another report")
	}
}
