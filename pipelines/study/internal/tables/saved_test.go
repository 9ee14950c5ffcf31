package tables

import (
	"net/http"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/storage/gcstest"
)

// Without its run.json, a table would be used with no errors, and with nothing known of whom it was fitted on.
func TestAFaultOfTheStorageIsNotAnAbsentRunFile(t *testing.T) {
	server := gcstest.Start(t, "b")
	server.Use(t)
	server.Put("b", "out/harmonisation/part.csv", []byte("metric,from_site,to_site,intercept,slope\n"))
	server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.HasSuffix(r.URL.Path, "run.json") {
			gcstest.Refuse(w, http.StatusForbidden, "The billing account is disabled")
		} else {
			next.ServeHTTP(w, r)
		}
	})
	for _, path := range []string{"gs://b/out", "gs://b/out/harmonisation", "gs://b/out/harmonisation/part.csv"} {
		if _, err := New(table.Options{}).ReadFitting(t.Context(), path); !storage.IsFault(err) {
			t.Errorf("the fitting at %s gave the error %v", path, err)
		}
		if _, err := New(table.Options{}).ReadEquationErrors(t.Context(), path); !storage.IsFault(err) {
			t.Errorf("the errors at %s gave the error %v", path, err)
		}
	}
}
