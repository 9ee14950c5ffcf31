package stats

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/testkit"
)

func execute(args ...string) (stdout, stderr string, err error) {
	var out, warnings bytes.Buffer
	cmd := Command()
	cmd.SilenceUsage = true
	cmd.SilenceErrors = true
	cmd.SetArgs(args)
	cmd.SetOut(&out)
	cmd.SetErr(&warnings)
	err = cmd.Execute()
	return out.String(), warnings.String(), err
}

func executeOn(t *testing.T, content string, args ...string) (stdout, stderr string, err error) {
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return execute(append(args, path)...)
}

func TestAgreementAndKappaGiveTheReferenceJSON(t *testing.T) {
	for command, folder := range map[string]string{"agreement": "agreement", "kappa": "classification"} {
		paths, _ := filepath.Glob(testkit.Root("validate", folder, "testdata", "*.csv"))
		if len(paths) == 0 {
			t.Fatal("no cases for", command)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				stdout, stderr, err := execute(command, path, "--json")
				if err != nil || stderr != "" {
					t.Fatal(err, stderr)
				}
				if !strings.Contains(path, "r2_intervals") {
					testkit.MatchesReference(t, json.RawMessage(stdout), strings.TrimSuffix(path, "csv")+"json",
						1e-9, "printed", "follows_from_table")
				} else if !strings.Contains(stdout, "0.33089139275") {
					t.Errorf("the first interval is not DescTools': %s", stdout)
				}
			})
		}
	}
}

func TestAgreementAndKappaReadUsersTables(t *testing.T) {
	for _, c := range []struct{ args, content, stdout, stderr string }{
		{
			"agreement --reference DLW --test wrist",
			"Pilot\n\nid;DLW;Wrist\n1;10,5;11,5\n2;12;NA\n3;14;17\n", "bias 2 ", "1 of 3 rows",
		},
		{"agreement", "reference,test\n5,6\n", "needs at least 2 observations", ""},
		{"agreement --margin 0.5", "reference,test\n10,11\n12,12\n14,16\n", "within 50%", ""},
		{"agreement", "group,value\nMen,4\nboys,1\nmen,6\nboys,2\n", "boys minus mean of men", ""},
		{
			"kappa", "actual,predicted\nVigorous,light\nlight,Light\nsedentary,sedentary\nlight,light\n",
			"light, vigorous (positive) from sedentary", "",
		},
		{"kappa", "actual,predicted,count\n1,1,5\n2.0,2,3\n4,2,1\n", "Telling 2, 3, 4 (positive)", ""},
		{"kappa --classes sit,walk", "actual,predicted,k\nwalk,walk,8\nsit,sit,9\n", "2 cases", "--count"},
		{"kappa --count k", "actual,predicted,k\n1,1,8\n", "everything is in one class", ""},
	} {
		stdout, stderr, err := executeOn(t, c.content, strings.Fields(c.args)...)
		if err != nil || !strings.Contains(stdout, c.stdout) || !strings.Contains(stderr, c.stderr) ||
			strings.Contains(stdout, "NaN") {
			t.Errorf("%s on %q: %v\n%s%s", c.args, c.content, err, stdout, stderr)
		}
	}
}

func TestAgreementAndKappaRefuseWrongInput(t *testing.T) {
	for _, c := range []struct{ args, content, message string }{
		{"agreement", "x,y\n1,2\n", "--reference and --test"},
		{"agreement", "reference,test\n1,2\n3,four\n", "four"},
		{"agreement", "reference,test\n1,\n", "no row with all"},
		{"agreement", "reference\ttest\n1,234\t2,345\n", "--decimal"},
		{"agreement", "group,value\na,1\nb,2\nc,3\n", "two groups"},
		{"agreement", "n,r2\n42,56\n", "between 0 and 1"},
		{"agreement", "reference,test\n1,1e300\n", "too large"},
		{"agreement --margin 10", "reference,test\n1,2\n", "0.1 is 10%"},
		{"agreement --test reference", "reference,test\n1,2\n", "same column"},
		{"agreement extra.csv", "", "one table"},
		{"kappa", "actual,predicted,count\n1,1,0.25\n", "not a count"},
		{"kappa", "actual,predicted,count\n1,1,\n", "count"},
		{"kappa", "actual,predicted,count\n1,1,3\n,2,900\n", "row 3, column actual"},
		{"kappa", "actual,predicted\nsit,walk\n", "--classes"},
		{"kappa", "actual,predicted\nmoderate,mpa\n", "--classes"},
		{"kappa --classes sit,stand", "actual,predicted\nsit,walk\n", `lacks ["walk"]`},
	} {
		stdout, _, err := executeOn(t, c.content, strings.Fields(c.args)...)
		if exit.Status(err) != exit.WrongInput || !strings.Contains(err.Error(), c.message) || stdout != "" {
			t.Errorf("%s on %q: got %v, want a refusal with %q", c.args, c.content, err, c.message)
		}
	}
}
