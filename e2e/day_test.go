package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/actibeam/actibeam/internal/testkit"
)

// reviewedID would be a formula in a spreadsheet, and markup in a page.
const reviewedID = `=1+1,"</script>`

// restlessNights writes the epochs of a simulated wrist over three nights from 23:00 to 07:00, in the
// second of which the clocks go forward. From 05:00 in that night the wearer is restless. On the last
// afternoon, two hours of wear are flagged as non-wear.
func restlessNights(t *testing.T) string {
	london, err := time.LoadLocation("Europe/London")
	if err != nil {
		t.Fatal(err)
	}
	var table strings.Builder
	table.WriteString("participant_id,site,time,enmo_mg,angle_z_deg,state\n")
	start := time.Date(2024, 3, 29, 12, 0, 0, 0, london)
	for at := start; at.Before(start.Add(74 * time.Hour)); at = at.Add(5 * time.Second) {
		seconds := at.Unix()
		enmo := 20 + seconds/600%4*30
		angle := seconds/5%2*40 + 30
		tossing := at.Day() == 31 && at.Hour() >= 5 && at.Hour() < 7 && seconds%1200 < 360
		if (at.Hour() >= 23 || at.Hour() < 7) && !tossing {
			enmo = 2
			angle = seconds / 1200 % 2 * -20
		}
		state := "worn"
		if at.Day() == 31 && at.Hour() >= 14 && at.Hour() < 16 {
			state = "nonwear"
		}
		fmt.Fprintf(&table, "\"%s\",wrist_nondominant,%s,%d,%d,%s\n",
			strings.ReplaceAll(reviewedID, `"`, `""`), at.Format(time.RFC3339), enmo, angle, state)
	}
	return writeFile(t, t.TempDir(), "epochs.csv", table.String())
}

func (b *browser) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

// drag moves the mouse, with its button down, between two times of a night's panel.
func (b *browser) drag(t *testing.T, night, from, to string) {
	t.Helper()
	points, err := chromedp.Run(b.ctx, chromedp.Evaluate[[3]float64](fmt.Sprintf(`(() => {
		const night = document.getElementById(%q), track = night.querySelector('.track');
		track.scrollIntoView({block: 'center'});
		const box = track.getBoundingClientRect(), {from, to} = night.dataset;
		const x = time => box.left + box.width * (Date.parse(time) / 1000 - from) / (to - from);
		return [x(%q), x(%q), box.top + 30];
	})()`, "night-"+night, from, to)))
	if err != nil {
		t.Fatal(err)
	}
	left := chromedp.ButtonType(input.MouseButtonLeft)
	b.do(t,
		chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, points[0], points[2], left,
			chromedp.ClickCount(1)),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, points[1], points[2], left),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, points[1], points[2], left,
			chromedp.ClickCount(1)))
}

// save presses the page's button by keyboard, and returns the file that it saves into a folder.
func (b *browser) save(t *testing.T, dir string) string {
	t.Helper()
	downloads := cdpbrowser.SetDownloadBehaviorParams{
		Behavior:     cdpbrowser.SetDownloadBehaviorBehaviorAllow,
		DownloadPath: dir,
	}
	if _, err := chromedp.Call(b.ctx, cdpbrowser.SetDownloadBehavior, downloads); err != nil {
		t.Fatal(err)
	}
	b.do(t, chromedp.Focus(chromedp.CSS("#save")), chromedp.KeyEvent(kb.Enter))
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		files, _ := os.ReadDir(dir)
		if len(files) == 1 && filepath.Ext(files[0].Name()) == ".csv" {
			return readFile(t, dir, files[0].Name())
		}
	}
	t.Fatal("the page saved no table")
	return ""
}

func TestANightIsMendedFromItsPage(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	args := []string{"run", restlessNights(t), "--timezone", "Europe/London", "--out", t.TempDir()}
	out := args[len(args)-1]
	runlocal(t, 0, args...)
	const nights = `SELECT date::TEXT, onset_local[12:16], wake_local[12:16], source, valid, doubtful, corrected
			FROM nights ORDER BY date`
	openOutput(t, out).want(nights,
		"2024-03-29|22:59|06:59|hdcza|true|false|false",
		"2024-03-30|22:59|04:59|hdcza|true|true|false",
		"2024-03-31|22:59|06:59|hdcza|true|false|false")

	report := b.visit(t, fileURL(out, "report.html"))
	mentions(t, report.Text, "Doubtful nights", "sleep may have ended later", "The 24-hour day", "Cosinor peak")
	mentions(t, b.visit(t, report.Links[0]).Text, "Night after Saturday 30 March 2024", "0 corrections")

	b.do(t, chromedp.EmulateViewport(1280, 800))
	b.drag(t, "2024-03-30", "2024-03-31T05:00:00+01:00", "2024-03-31T07:00:00+01:00")
	b.drag(t, "2024-03-31", "2024-03-31T14:00:00+01:00", "2024-03-31T15:00:00+01:00")
	b.do(t,
		chromedp.Click(chromedp.CSS(`#night-2024-03-31 [data-mark="worn"]`)),
		// The rest is done by keyboard. Tab leads from the last handle to the first button.
		chromedp.Focus(chromedp.CSS(`#night-2024-03-29 [data-handle="onset"]`)),
		chromedp.KeyEvent(kb.PageUp+kb.ArrowRight),
		chromedp.KeyEvent(kb.Tab+kb.Tab+kb.PageUp+kb.Tab+kb.Tab+kb.Enter),
		chromedp.Focus(chromedp.CSS(`#night-2024-03-31 [data-action="drop_night"]`)), chromedp.KeyEvent(" "),
		chromedp.Focus(chromedp.CSS(`#corrections input`)), chromedp.KeyEvent(`=restless, "a bit"`))
	folder := t.TempDir()
	saved := b.save(t, folder)
	mentions(t, saved, `"'=1+1,""</script>"`, `"'=restless, ""a bit"""`,
		"2024-03-30T22:59:55+00:00,2024-03-31T07:00:00+01:00")

	mentions(t, runlocal(t, 0, append(args, "--corrections", folder)...).stdout, "reused")
	db := openOutput(t, out)
	db.want(nights,
		"2024-03-29|23:16|06:59|correction|true|false|true",
		"2024-03-30|22:59|07:00|correction|true|false|true",
		"2024-03-31|22:59|06:59|hdcza|false|false|true")
	db.want(`SELECT date::TEXT, valid_hours, corrected FROM days ORDER BY date`,
		"2024-03-29|10.25|true", "2024-03-30|24.0|true", "2024-03-31|22.0|true", "2024-04-01|15.0|true")
	db.want(
		`SELECT round(sleep_period_min), corrected FROM time_use
			WHERE day_type = 'wake_to_wake' AND date = '2024-03-30'`, "420.0|true")
	db.want(`SELECT note FROM corrections WHERE note IS NOT NULL`, `=restless, "a bit"`)
	db.want(
		`SELECT count(*), count(class), count(*) FILTER (class = 'sleep') / 12 = (SELECT sum(sleep_min) FROM time_use
		WHERE day_type = 'midnight') FROM epoch_classes`, "53280|53280|true")

	// A page that is drawn again starts from the corrections so far.
	runlocal(t, 0, "report", out, "--participant", reviewedID)
	report = b.visit(t, fileURL(out, "report.html"))
	mentions(t, report.Text, "Manual corrections set the onset and waking of 2 nights")
	mentions(t, b.visit(t, report.Links[0]).Text, "5 corrections")
	if again := b.save(t, t.TempDir()); again != saved {
		t.Errorf("the page now saves\n%s\nwant\n%s", again, saved)
	}
}

// The file is a real night from SleepPy 0.2.21, and the epochs beside it are those of GGIR 3.3-7.
func TestARealRawNight(t *testing.T) {
	t.Parallel()
	theirs := testkit.Shared(t, "real", "night_ggir_epochs.csv.gz")
	db := openOutput(t, runStudy(t, 0, testkit.Shared(t, "real", "night.bin.gz"), "--timezone", "America/New_York",
		"--metrics", "enmo,angle"))
	got := db.numbers(
		`SELECT avg(enmo_mg), 1000 * avg(ENMO), avg(abs(enmo_mg - 1000 * ENMO)), avg(abs(angle_z_deg - anglez))
		FROM epochs JOIN read_csv(` + quoted(theirs) + `, types = {'timestamp': 'TIMESTAMPTZ'}) ON time = timestamp`)
	for i, want := range []float64{41.41, 41.33, 0.41, 0.07} {
		testkit.Near(t, []string{"our ENMO", "GGIR's", "the difference in ENMO", "that in angle"}[i],
			got[i], want, 0.005)
	}
	db.want(`SELECT onset_local[12:19], wake_local[12:19], valid FROM nights`, "00:42:55|08:24:10|true")
}
