package e2e

import (
	"net/http"
	"path"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/storage/gcstest"
)

// lacksRole is how Google refuses an account that may not read an object.
const lacksRole = "worker@example.org does not have storage.objects.get access to the Google Cloud Storage object."

// byPattern places the files by their names alone, so that the workers are the first to open them.
const byPattern = "--pattern={id}"

// refuseInputs answers 403 to every request about an input whose name ends in suffix, and counts the inputs asked for.
func (c cloud) refuseInputs(suffix, reason string) (asked func() int) {
	var mutex sync.Mutex
	names := map[string]bool{}
	c.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if !strings.HasSuffix(r.URL.Path, suffix) {
			next.ServeHTTP(w, r)
			return
		}
		mutex.Lock()
		defer mutex.Unlock()
		names[path.Base(r.URL.Path)] = true
		gcstest.Refuse(w, http.StatusForbidden, reason)
	})
	return func() int {
		mutex.Lock()
		defer mutex.Unlock()
		return len(names)
	}
}

func TestCloudRefusalOfEveryInputStopsTheRunAndOfOneDoesNot(t *testing.T) {
	bucket := newCloud(t, newCohort(t, 20, time.Minute))
	out := t.TempDir()
	for reason, mostAsked := range map[string]int{
		lacksRole: 9,
		"The billing account for the owning project is disabled": 1,
	} {
		asked := bucket.refuseInputs(".cwa", reason)
		mentions(t, finish(t, 1, bucket.run(out, "--workers", "20", byPattern)).stderr, reason, "workers' own")
		if isFinished(t, out) || asked() > mostAsked {
			t.Errorf("%s: %d inputs were asked for; finished: %v", reason, asked(), isFinished(t, out))
		}
	}
	bucket.refuseInputs(cohortFile(0), lacksRole)
	wantCounts(t, finish(t, 3, bucket.run(out)), out, 19, 0, 1)
	openOutput(t, out).want("SELECT reason FROM recordings WHERE status = 'failed'",
		"there is no permission to read the file: "+lacksRole)
}

func TestCloudPatienceIsASettingAndAFlag(t *testing.T) {
	bucket := newCloud(t, newCohort(t, 1, time.Minute))
	bucket.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if isInputDownload(r) {
			gcstest.Refuse(w, http.StatusTooManyRequests, "the egress quota is spent")
			return
		}
		next.ServeHTTP(w, r)
	})
	// Each pause is about twice the last, so a second of them is at most nine attempts.
	const gaveUp = `the storage failed [5-9] times running \(--patience .*egress quota`
	for _, flags := range [][]string{
		{"--study", writeFile(t, t.TempDir(), "study.yaml", "patience: 1s\n")},
		{"--study", writeFile(t, t.TempDir(), "study.yaml", "patience: 1h\n"), "--patience", "1s"},
	} {
		stderr := finish(t, 1, bucket.run(t.TempDir(), flags...)).stderr
		if !regexp.MustCompile(gaveUp).MatchString(stderr) {
			t.Errorf("%v gave:\n%s", flags, stderr)
		}
	}
	for _, wrong := range []string{"10", "-1m", "5ms"} {
		mentions(t, finish(t, 2, bucket.run(t.TempDir(), "--patience", wrong)).stderr, "patience")
	}
}

func TestCloudRunReadsNoObjectForEveryInputAndSaysHowToGetTheReport(t *testing.T) {
	const inputs = 24
	bucket := newCloud(t, newCohort(t, inputs, time.Minute))
	// The permit is counted from the first download to the last.
	var downloads, permitReads atomic.Int64
	bucket.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if isInputDownload(r) {
			downloads.Add(1)
		}
		n := downloads.Load()
		if n > 0 && n < inputs && gcstest.IsDownload(r) && strings.Contains(r.URL.Path, "/permits/") {
			permitReads.Add(1)
		}
		next.ServeHTTP(w, r)
	})
	stdout := finish(t, 0, bucket.run(cloudOutput, "--workers", "1", byPattern)).stdout
	mentions(t, stdout, "gcloud storage cp '"+cloudOutput+"/report.html' .")
	if permitReads.Load() > inputs/4 || strings.Contains(stdout, "browser") {
		t.Errorf("the permit was read %d times, and the summary is:\n%s", permitReads.Load(), stdout)
	}
}
