package study_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/storage/gcstest"
	"github.com/actibeam/actibeam/pipelines/study"
)

func TestAStudyInABucket(t *testing.T) {
	const files = 200
	server := gcstest.Start(t, "b")
	server.Use(t)
	manifest := "path,id,site\n"
	for i := range files {
		server.Put("b", fmt.Sprintf("s/raw/%03d.cwa", i), []byte("x"))
		manifest += fmt.Sprintf("raw\\%03d.cwa,P%[1]d,hip\n", i)
	}
	server.Put("b", "s/m.csv", []byte(manifest))
	server.Put("b", "s/p.csv", []byte("id,age\nP0,30\n"))
	server.Put("b", "s/study.yaml", []byte("manifest: m.csv\nparticipants: p.csv\n"))
	settings, err := study.Load(t.Context(), "gs://b/s/study.yaml", study.Overrides{})
	if err != nil {
		t.Fatal(err)
	}

	var requests atomic.Int64
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		requests.Add(1)
		next.ServeHTTP(w, r)
	})
	for _, paths := range [][]string{nil, {"gs://b/s/"}, {"gs://b/s/raw/*.cwa"}} {
		requests.Store(0)
		plan, err := study.Prepare(t.Context(), settings, paths, "gs://b/out")
		if err != nil || len(plan.Inputs) != files || len(plan.People) != 1 {
			t.Fatalf("%q gave %d inputs, %d people and %v", paths, len(plan.Inputs), len(plan.People), err)
		}
		first := plan.Inputs[0]
		if first.Path != "gs://b/s/raw/000.cwa" || first.StudyPath != "raw/000.cwa" || first.ParticipantID != "P0" ||
			requests.Load() > 20 {
			t.Errorf("%q gave %+v after %d requests", paths, first, requests.Load())
		}
	}

	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.Contains(r.URL.Path, "p.csv") {
			gcstest.Refuse(w, http.StatusServiceUnavailable, "busy")
		} else {
			next.ServeHTTP(w, r)
		}
	})
	impatient := storage.WithOptions(t.Context(), storage.Options{Patience: time.Millisecond})
	if _, err := study.Prepare(impatient, settings, nil, ""); !storage.IsFault(err) {
		t.Errorf("a busy service was taken for a wrong table: %v", err)
	}
}
