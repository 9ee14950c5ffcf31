package e2e

import (
	"net/http"
	"os/exec"
	"path"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/storage/gcstest"
)

const cloudInputs, cloudOutput = "gs://data/raw", "gs://results/results"

// cloud is a stand-in for Cloud Storage that holds a cohort at cloudInputs.
type cloud struct {
	*gcstest.Server
	t *testing.T
}

func newCloud(t *testing.T, c cohort, moreBuckets ...string) cloud {
	server := gcstest.Start(t, append(moreBuckets, "data", "results")...)
	server.Use(t)
	for name := range filesIn(t, c.dir) {
		server.Put("data", "raw/"+name, []byte(readFile(t, c.dir, name)))
	}
	return cloud{server, t}
}

// run returns a run of the cohort, not yet started.
func (c cloud) run(out string, flags ...string) *exec.Cmd {
	cmd := command(c.t, append([]string{"run", cloudInputs, "--out", out}, flags...)...)
	cmd.Env = append(cmd.Env, c.Env())
	return cmd
}

// download copies cloudOutput to a new folder.
func (c cloud) download() string {
	c.Intercept(nil)
	dir := c.t.TempDir()
	files, err := storage.List(c.t.Context(), cloudOutput)
	must(c.t, err)
	for _, file := range files {
		content, err := storage.ReadFile(c.t.Context(), file.Path)
		must(c.t, err)
		writeFile(c.t, dir, strings.TrimPrefix(file.Path, cloudOutput), string(content))
	}
	return dir
}

// refuseUnpaid answers as a requester-pays bucket does unless the project "payer" pays, and reports whether it did so.
func refuseUnpaid(w http.ResponseWriter, r *http.Request) bool {
	if r.URL.Query().Get("userProject") == "payer" || r.Header.Get("X-Goog-User-Project") == "payer" {
		return false
	}
	gcstest.Refuse(w, http.StatusBadRequest, "Bucket is a requester pays bucket but no user project provided.")
	return true
}

func isInputDownload(r *http.Request) bool {
	return gcstest.IsDownload(r) && strings.HasSuffix(r.URL.Path, ".cwa")
}

func TestCloudRunDownloadsEachInputOnce(t *testing.T) {
	c := newCohort(t, 3, time.Hour)
	bucket := newCloud(t, c)
	const people = "participant_id,age,sex,height_cm,weight_kg\nPrivate00001,50,f,165,68\n"
	bucket.Put("data", "people.csv", []byte(people))
	var mutex sync.Mutex
	downloads := map[string]int{}
	bucket.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if refuseUnpaid(w, r) {
			return
		}
		if isInputDownload(r) {
			mutex.Lock()
			downloads[path.Base(r.URL.Path)]++
			mutex.Unlock()
		}
		next.ServeHTTP(w, r)
	})
	mentions(t, finish(t, 1, bucket.run(cloudOutput)).stderr, "--billing-project")
	flags := []string{"--billing-project", "payer", "--participants", "gs://data/people.csv"}
	mentions(t, finish(t, 0, bucket.run(cloudOutput, flags...)).stdout, "3 done")
	again := finish(t, 0, bucket.run(cloudOutput, flags...))
	out := bucket.download()
	wantCounts(t, again, out, 0, 3, 0)
	mutex.Lock()
	defer mutex.Unlock()
	for person := range 3 {
		if n := downloads[cohortFile(person)]; n != 1 {
			t.Errorf("%s was downloaded %d times", cohortFile(person), n)
		}
	}
	sameTables(t, runStudy(t, 0, c.dir, "--participants", writeFile(t, t.TempDir(), "people.csv", people)), out, "path")
}

func TestCloudRunOutlastsPassingFaults(t *testing.T) {
	c := newCohort(t, 3, time.Hour)
	bucket := newCloud(t, c)
	var requests, cuts atomic.Int64
	bucket.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		switch n := requests.Add(1) % 11; {
		case n == 1:
			gcstest.Refuse(w, http.StatusTooManyRequests, "slow down")
		case n == 5:
			gcstest.Refuse(w, http.StatusServiceUnavailable, "backend error")
		case n == 8, isInputDownload(r) && cuts.Add(1) < 6:
			gcstest.Alter(w, r, next, gcstest.Half) // an upload is kept, but its answer is lost
		default:
			next.ServeHTTP(w, r)
		}
	})
	ended := finish(t, 0, bucket.run(cloudOutput))
	out := bucket.download()
	wantCounts(t, ended, out, 3, 0, 0)
	sameTables(t, runStudy(t, 0, c.dir), out, "path")
}

func TestCloudFaultIsNeverABadFile(t *testing.T) {
	bucket := newCloud(t, newCohort(t, 2, time.Hour))
	out := t.TempDir()
	bucket.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if isInputDownload(r) && path.Base(r.URL.Path) == cohortFile(1) {
			gcstest.Refuse(w, http.StatusUnauthorized, "the token has expired")
			return
		}
		next.ServeHTTP(w, r)
	})
	mentions(t, finish(t, 1, bucket.run(out, "--workers", "1")).stderr, "expired", "resume")
	if isFinished(t, out) {
		t.Error("the run is marked finished")
	}
	bucket.Intercept(nil)
	mentions(t, finish(t, 0, bucket.run(out)).stdout, "0 failed")
}
