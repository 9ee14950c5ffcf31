package study_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// writeFittedRun writes a run in which A and B wore two sites, C wore one, and A had doubly labelled water.
// Its slope is 1.5 in everyone, and 2 without A.
func writeFittedRun(t *testing.T, old output.Folder) {
	t.Helper()
	var recordings []schema.Recording
	for i, id := range []string{"A", "A", "B", "B", "C"} {
		site := []schema.Site{schema.Hip, schema.WristNondominant}[i%2]
		recordings = append(recordings, schema.Recording{Origin: schema.NewOrigin(id, site, "")})
	}
	equation := func(slope float64) []schema.Harmonisation {
		return []schema.Harmonisation{
			{FromSite: schema.Hip, ToSite: schema.WristNondominant, Intercept: known(0), Slope: known(slope)},
		}
	}
	part := old.NewPart("all")
	defer part.Abort()
	err := part.Add(t.Context(), schema.Recordings.Frame(recordings),
		schema.DLWCriteria.Frame([]schema.DLWCriterion{{ParticipantID: "A"}}),
		schema.Harmonisations.Frame(equation(1.5)), schema.HarmonisationsWithoutDLW.Frame(equation(2)))
	if err := errors.Join(err, part.Commit(), old.WriteRun(t.Context(), output.Run{Finished: true})); err != nil {
		t.Fatal(err)
	}
}

func TestSavedEquationsAreNotValidatedOnTheirOwnPeople(t *testing.T) {
	const typed = "metric,from_site,to_site,intercept,slope\nenmo,hip,wrist_nondominant,0,1.5\n"
	const exported = "participants,metric,from_site,to_site,intercept,slope\n2,enmo,hip,wrist_nondominant,0,1.5\n"
	for _, c := range []struct {
		withDLW, saved, notice string
		// slope is what that person gets, or 0 for no saved equation.
		slope float64
	}{
		{"C", "old", "", 1.5},
		{"A", "old", "harmonisation_without_dlw instead", 2},
		{"A", "old/harmonisation", "harmonisation_without_dlw instead", 2},
		{"A", "old/harmonisation/all.parquet", "harmonisation_without_dlw instead", 2},
		{"B", "old", "this run's own equations", 0},
		{"C", "exported.csv", "a copy of an output table", 0},
		{"A", "typed.csv", "does not say whom they were fitted on", 1.5},
	} {
		t.Run(fmt.Sprint(c.withDLW, " ", c.saved), func(t *testing.T) {
			file := c.withDLW + ".cwa"
			folder(t,
				file, "",
				"typed.csv", typed,
				"exported.csv", exported,
				"dlw.csv", "id,tee_mj_day\n"+c.withDLW+",12\n")
			writeFittedRun(t, output.Folder{Dir: "old", Format: columnar.Parquet})
			plan := mustPrepare(t, study.Overrides{DLW: "dlw.csv", SavedEquations: c.saved}, file)
			models := plan.Settings.Daily.Energy
			var slope float64
			for _, link := range models.SavedFor(plan.People[0]) {
				slope = link.Slope
			}
			if others := models.SavedFor(schema.Person{}); slope != c.slope || others[0].Slope != 1.5 {
				t.Errorf("the slope is %g, and the people without DLW get %+v", slope, others)
			}
			if c.notice != "" {
				wantNotice(t, plan.Notices, "dlw_saved_equations", c.notice)
			}
		})
	}
}
