package storage_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/storage/gcstest"
)

func TestA403IsAnObjectsOwnOnlyIfOthersCanBeRead(t *testing.T) {
	const (
		lacksRole = "worker@example.org does not have storage.objects.get access to the Google Cloud Storage object."
		noBilling = "The billing account for the owning project is disabled in state closed"
	)
	isObject := func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, ".cwa") }
	isOurs := func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, "quota.cwa") }
	isOurDownload := func(r *http.Request) bool { return isOurs(r) && gcstest.IsDownload(r) }
	for name, c := range map[string]struct {
		other   string
		refused func(*http.Request) bool
		reason  string
		isFault bool
	}{
		"one object":                {"raw/1/b.cwa", isOurs, lacksRole, false},
		"one object's content":      {"raw/1/b.cwa", isOurDownload, lacksRole, false},
		"one alone in its folder":   {"raw/2/b.cwa", isOurs, lacksRole, false},
		"one named in the refusal":  {"raw/1/b.cwa", isOurs, "no access to raw/1/quota.cwa", false},
		"every object":              {"raw/1/b.cwa", isObject, lacksRole, true},
		"every object's content":    {"raw/1/b.cwa", gcstest.IsDownload, lacksRole, true},
		"the only object":           {"raw/1/quota.cwa", isOurs, lacksRole, true},
		"everything":                {"raw/1/b.cwa", func(*http.Request) bool { return true }, lacksRole, true},
		"billing, for a short time": {"raw/1/b.cwa", isOurs, noBilling, true},
	} {
		server := startCloud(t)
		server.Put("bucket", "raw/1/quota.cwa", []byte("samples"))
		server.Put("bucket", c.other, []byte("samples"))
		if name == "every object" {
			server.Put("bucket", "raw/1/people.csv", []byte("id"))
		}
		server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			switch {
			case !c.refused(r):
				next.ServeHTTP(w, r)
			case gcstest.IsDownload(r):
				w.WriteHeader(http.StatusForbidden)
				fmt.Fprintf(w, "<Error><Code>AccessDenied</Code><Message>Access denied.</Message>"+
					"<Details>%s</Details></Error>", c.reason)
			default:
				gcstest.Refuse(w, http.StatusForbidden, c.reason)
			}
		})
		_, err := storage.Fetch(t.Context(), "gs://bucket/raw/1/quota.cwa")
		if storage.IsFault(err) != c.isFault || errors.Is(err, fs.ErrPermission) == c.isFault {
			t.Errorf("%s: got %v; want a fault: %v", name, err, c.isFault)
		} else if !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: Google's reason is missing from %v", name, err)
		}
	}
}

func TestA403ForTooManyRequestsIsRetried(t *testing.T) {
	var requests atomic.Int64
	startCloud(t).Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if requests.Add(1) > 1 {
			next.ServeHTTP(w, r)
			return
		}
		w.WriteHeader(http.StatusForbidden)
		_, _ = io.WriteString(w, `{"error": {"code": 403, "message": "Slow down", `+
			`"errors": [{"reason": "rateLimitExceeded"}]}}`)
	})
	check(t, storage.WriteFile(t.Context(), object, nil))
}

func TestRemovalsGoOnAtOnceAndAreCounted(t *testing.T) {
	const files = 32
	server := startCloud(t)
	var urls []string
	for i := range files {
		server.Put("bucket", fmt.Sprint(i), nil)
		urls = append(urls, fmt.Sprint("gs://bucket/", i))
	}
	// No removal is answered until all have arrived.
	var arrived atomic.Int64
	all := make(chan struct{})
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if arrived.Add(1) == files {
			close(all)
		}
		<-all
		next.ServeHTTP(w, r)
	})
	counted := 0
	check(t, storage.RemoveEach(t.Context(), urls, func(done, total int) {
		if counted++; done != counted || total != files {
			t.Errorf("report %d says %d of %d", counted, done, total)
		}
	}))
	wantListed(t, "gs://bucket")
	if counted != files {
		t.Errorf("%d removals were reported", counted)
	}
}
