//go:build linux && amd64

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
)

// fakeGcloud keeps a file for each thing that is made, and refuses to make it twice.
// It does not know a new account until more than a minute of fakeSleep has passed.
const fakeGcloud = `#!/bin/bash
cd "$(dirname "$0")"
echo "$*" >>log
words="$*"
kind=${words%% create *}
kind=made-${kind%% describe *}
case $words in
  *" create "*) [[ ! -e $kind ]] && touch "$kind" ;;
  *" describe "*) [[ -e $kind ]] ;;
  "storage buckets list"*) echo "$OWN_BUCKET" ;;
  *add-iam-policy-binding*actibeam-worker@*) (($(<clock) > 65)) && echo "$*" >>granted ;;
esac
`

const fakeSleep = `#!/bin/bash
cd "$(dirname "$0")"
echo $(($(<clock) + $1)) >clock
`

func TestDataflowSetupWaitsForItsAccountAndCanBeRunAgain(t *testing.T) {
	tools := t.TempDir()
	writeFile(t, tools, "clock", "0")
	must(t, os.Chmod(writeFile(t, tools, "gcloud", fakeGcloud), 0o755))
	must(t, os.Chmod(writeFile(t, tools, "sleep", fakeSleep), 0o755))
	setup := func(ownBucket string) *exec.Cmd {
		cmd := exec.Command(testkit.Root("deploy", "dataflow", "setup.sh"), "user:me@example.org")
		cmd.Env = []string{
			"PATH=" + tools + string(filepath.ListSeparator) + os.Getenv("PATH"), "OWN_BUCKET=" + ownBucket,
			"PROJECT=study", "BILLING_PROJECT=payer",
			"REGION=europe-west2", "DATA_BUCKET=data", "RESULTS_BUCKET=results",
		}
		return cmd
	}
	for range 2 {
		finish(t, 0, setup("study-actibeam-staging"))
		if waitedS := strings.TrimSpace(readFile(t, tools, "clock")); waitedS != "70" {
			t.Errorf("setup.sh has waited %s s, want a minute and one pause, in the first run alone", waitedS)
		}
	}
	const worker = " --member serviceAccount:actibeam-worker@study.iam.gserviceaccount.com --role "
	mentions(t, readFile(t, tools, "granted"), "gs://data"+worker+"roles/storage.objectViewer",
		"payer"+worker+"roles/serviceusage.serviceUsageConsumer", "study"+worker+"roles/dataflow.worker")
	mentions(t, readFile(t, tools, "log"), "payer --member user:me@example.org --role roles/serviceusage.")
	mentions(t, finish(t, 1, setup("another")).stderr, "does not belong to the project")
}
