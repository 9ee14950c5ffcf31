package stats

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/testkit"
)

// gotAndWant runs a command on a case of a harmonize package, and reads the case's expected JSON.
func gotAndWant[Got, Want any](t *testing.T, command, name, flags string) (got Got, want Want) {
	t.Helper()
	stem := testkit.Root("harmonize", command, "testdata", name)
	stdout, stderr, err := execute(append([]string{command, stem + ".csv", "--json"}, strings.Fields(flags)...)...)
	if err != nil || stderr != "" {
		t.Fatal(err, stderr)
	}
	expected, err := os.ReadFile(stem + ".json")
	if err != nil {
		t.Fatal(err)
	}
	if json.Unmarshal([]byte(stdout), &got) != nil || json.Unmarshal(expected, &want) != nil {
		t.Fatal("not JSON:", stdout)
	}
	return got, want
}

func TestMixedGivesLme4sFits(t *testing.T) {
	for i, flags := range []string{
		"", "--method ml", "--random-slope", "--random-slope --method ML", "--predictor sqrt(dominant)",
	} {
		got, cases := gotAndWant[mixedFit, struct{ Fits []mixedFit }](t, "mixed",
			"wrist_pairs", "--response nondominant --predictor dominant "+flags)
		want := cases.Fits[i]
		want.N = 3338
		want.Groups = 40
		want.Response = "nondominant"
		want.Group = "participant"
		want.Name = strings.TrimSuffix(want.Name, "_two_predictors")
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-5, 1e-6)); diff != "" {
			t.Error(flags, diff)
		}
	}
}

func TestSPMGivesSpm1dsTests(t *testing.T) {
	type test struct {
		spmResult
		Inferences []spmResult `json:"inference"`
	}
	for _, c := range []struct {
		name, flags     string
		test, inference int
	}{
		{"paired", "", 0, 0}, {"paired", "--one-tailed", 0, 1}, {"two_sample", "", 1, 0},
		{"sorted_days", "--test two_sample_equal_variance", 1, 0},
	} {
		got, cases := gotAndWant[spmResult, struct{ Tests []test }](t, "spm", c.name, c.flags)
		want := cases.Tests[c.test]
		if diff := cmp.Diff(want.Map, got.Map, cmpopts.EquateApprox(1e-9, 0)) +
			cmp.Diff(want.Inferences[c.inference].Inference, got.Inference, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Error(c, diff)
		}
	}
}

const (
	mixedFlags = "mixed --response y --predictor x"
	twoCurves  = "group,participant,q0,q1\na,1,1,2\nb,1,0,0\na,2,3,1\nb,2,0,0\n"
)

func TestMixedAndSPMAreReadable(t *testing.T) {
	for _, c := range []struct{ args, content, stdout, stderr string }{
		{
			mixedFlags, "ID;X;Y\n007;1;2,5\n007;2;4,5\n007;3;NA\n7;1;3,5\n7;2;5,5\n",
			"exact within every participant", "1 of 5 rows",
		},
		{mixedFlags, "id,x,y\n1,1,1\n1,2,3\n1,3,2\n2,1,8\n2,2,7\n2,3,9\n", "0.5  SE 0.5", ""},
		{"spm", twoCurves + "a,3,2,4\nb,3,0,0\n", "No cluster", ""},
		{
			"spm", "site,id,am,pm\nHip,1,1,2\nhip,2,2,1\nhip,3,1,1\nwrist,4,50,51\nwrist,5,51,50\nwrist,6,50,50\n",
			`"wrist" is higher`, "",
		},
	} {
		stdout, stderr, err := executeOn(t, c.content, strings.Fields(c.args)...)
		if err != nil || !strings.Contains(stdout, c.stdout) || !strings.Contains(stderr, c.stderr) {
			t.Errorf("%s on %q: %v\n%s%s", c.args, c.content, err, stdout, stderr)
		}
	}
}

func TestMixedAndSPMRefuseWrongInput(t *testing.T) {
	for _, c := range []struct{ args, content, message string }{
		{"mixed", "id,x,y\n", "--response and --predictor"},
		{mixedFlags + " --method gls", "id,x,y\n", "reml or ml"},
		{mixedFlags, "id,x,y\n1,1,2\n1,2,5\n1,3,3\n", "two participants"},
		{mixedFlags, "id,x,y\n1,4,2\n1,4,5\n2,4,3\n2,4,1\n", "constant"},
		{mixedFlags + " --predictor sqrt(x)", "id,x,y\n1,-4,2\n", "negative"},
		{"spm", twoCurves, "three pairs"},
		{"spm", twoCurves + "a,3,1,1\n", "one group only"},
		{"spm", twoCurves + "a,2,1,1\n", "already has a curve"},
		{"spm", twoCurves + "c,2,1,1\n", "two groups"},
		{"spm", twoCurves + "a,3,,1\n", "q0"},
		{"spm", "group,participant\na,1\nb,1\n", "two nodes"},
		{"spm --alpha 5", twoCurves, "--alpha"},
		{"spm --test welch", twoCurves, "use paired"},
	} {
		_, _, err := executeOn(t, c.content, strings.Fields(c.args)...)
		if exit.Status(err) != exit.WrongInput || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s on %q: got %v, want %q", c.args, c.content, err, c.message)
		}
	}
}
