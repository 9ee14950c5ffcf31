package cli_test

import (
	"io"
	"net/http"
	"path"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/export"
	"github.com/actibeam/actibeam/internal/cli/initialise"
	"github.com/actibeam/actibeam/internal/cli/inspect"
	"github.com/actibeam/actibeam/internal/cli/report"
	"github.com/actibeam/actibeam/internal/storage/gcstest"
)

// A script repeats a command that ends with status 1, and gives up on one that ends with 2.
func TestAFaultOfTheStorageIsNoWrongInput(t *testing.T) {
	server := gcstest.Start(t, "b")
	server.Use(t)
	server.Put("b", "raw/a.csv", []byte("time,enmo_mg\n2024-05-06 10:00:00,20\n2024-05-06 10:00:05,30\n"))
	for _, c := range []struct {
		command func() *cobra.Command
		args    string
		// failing is the file for which the storage fails, and usual the status when it does not.
		failing string
		usual   int
	}{
		{report.Command, "gs://b/out", "run.json", exit.WrongInput},
		{inspect.Command, "gs://b/raw/a.csv", "a.csv", exit.OK},
		{inspect.Command, "gs://b/raw/absent.csv", "absent.csv", exit.WrongInput},
		{inspect.Command, "gs://b/raw/a.csv --study gs://b/absent.yaml", "absent.yaml", exit.WrongInput},
		{export.Command, "gs://b/out --out gs://b/x.csv", "x.csv", exit.WrongInput},
		{initialise.Command, "gs://b/raw --out gs://b/study --force", "diary.csv", exit.OK},
	} {
		for failing, want := range map[string]int{"no file": c.usual, c.failing: exit.Failed} {
			server.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				if path.Base(r.URL.Path) == failing {
					gcstest.Refuse(w, http.StatusForbidden, "The billing account is disabled")
				} else {
					next.ServeHTTP(w, r)
				}
			})
			cmd := c.command()
			cmd.SetOut(io.Discard)
			cmd.SetErr(io.Discard)
			cmd.SetArgs(strings.Fields(c.args))
			if err := cmd.ExecuteContext(t.Context()); exit.Status(err) != want {
				t.Errorf("%s %s, with %s failing: status %d (%v), want %d",
					cmd.Name(), c.args, failing, exit.Status(err), err, want)
			}
		}
	}
}
