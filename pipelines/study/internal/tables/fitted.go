package tables

import (
	"context"
	"errors"
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// Fitting says whose data some saved equations were fitted on.
type Fitting struct {
	// Known is true if the equations lie in the output of the run that fitted them. The rest is then filled in.
	Known bool
	// Exported is true for a copy of such a run's table, and false for a table that the user typed.
	Exported bool
	// AtTwoSites holds everyone who could have been in the fit, and WithDLW those
	// whom that run knew to have doubly labelled water.
	AtTwoSites, WithDLW map[string]bool
	// WithoutDLW holds the equations that it fitted on the others.
	WithoutDLW []schema.Harmonisation
}

// ReadFitting takes a path that [Study.ReadEquations] has read.
func (s *Study) ReadFitting(ctx context.Context, path string) (Fitting, error) {
	places := []string{path}
	// The path may be a table's folder in an output, or a file in that.
	for _, folder := range []string{path, storage.Dir(path)} {
		names := []string{schema.Harmonisations.Name, schema.HarmonisationsWithoutDLW.Name}
		if slices.Contains(names, storage.Base(folder)) {
			places = append(places, storage.Dir(folder))
		}
	}
	run, err := firstOutput(ctx, places...)
	if err != nil {
		return Fitting{}, err
	}
	if run != "" {
		return readFitting(ctx, run)
	}
	var fitting Fitting
	// A study of its own keeps this second reading from giving the table's notices again.
	spec := table.Spec{Name: schema.Harmonisations.Name, Columns: []table.Column{required("slope")}}
	err = New(s.options).readSaved(ctx, path, spec, func(t sheet) {
		fitting.Exported = t.Index("participants") >= 0 || t.Index("windows") >= 0
	})
	return fitting, err
}

func readFitting(ctx context.Context, dir string) (Fitting, error) {
	folder, _, err := output.Open(ctx, dir)
	if err != nil {
		return Fitting{}, err
	}
	f := Fitting{Known: true, AtTwoSites: map[string]bool{}, WithDLW: map[string]bool{}}
	firstSite := map[string]schema.Site{}
	recordingsErr := output.Scan(ctx, folder, schema.Recordings, func(r schema.Recording) error {
		if site, met := firstSite[r.ParticipantID]; !met {
			firstSite[r.ParticipantID] = r.Site
		} else if site != r.Site {
			f.AtTwoSites[r.ParticipantID] = true
		}
		return nil
	})
	criteriaErr := output.Scan(ctx, folder, schema.DLWCriteria, func(c schema.DLWCriterion) error {
		f.WithDLW[c.ParticipantID] = true
		return nil
	})
	equationsErr := output.Scan(ctx, folder, schema.HarmonisationsWithoutDLW, func(h schema.Harmonisation) error {
		if h.Intercept.Valid && h.Slope.Valid {
			f.WithoutDLW = append(f.WithoutDLW, h)
		}
		return nil
	})
	return f, errors.Join(recordingsErr, criteriaErr, equationsErr)
}
