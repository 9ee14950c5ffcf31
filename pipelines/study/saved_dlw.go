package study

import (
	"context"
	"fmt"

	"github.com/actibeam/actibeam/transforms/energy"
)

const topicSavedDLW = "dlw_saved_equations"

// keepSavedFromTheirOwnValidation sees to it that saved equations are not tested
// against the doubly labelled water of anyone who helped to fit them.
func (p *planner) keepSavedFromTheirOwnValidation(ctx context.Context) error {
	s := &p.Settings
	withDLW := map[string]bool{}
	for _, person := range p.People {
		if person.DLW.Valid {
			withDLW[person.ID] = true
		}
	}
	if len(s.Daily.Energy.SavedHarmonisations) == 0 || len(withDLW) == 0 || s.Validation.DLW.SavedIndependent {
		return nil
	}
	fitting, err := p.tables.ReadFitting(ctx, s.SavedEquations)
	if err != nil {
		return fmt.Errorf("cannot tell whom the saved equations were fitted on: %w", err)
	}
	var inFit, unmarked int
	for id := range withDLW {
		if fitting.AtTwoSites[id] {
			inFit++
		}
		if fitting.AtTwoSites[id] && !fitting.WithDLW[id] {
			unmarked++
		}
	}
	const (
		ownInstead = "so everyone with doubly labelled water gets this run's own equations instead, if there are any"
		override   = "If they come from other people, set validation.dlw.saved_equations_independent"
	)
	settings := &s.Daily.Energy
	switch {
	case !fitting.Known && !fitting.Exported:
		p.notice("", topicSavedDLW, "the table of saved equations does not say whom they were fitted on. They are "+
			"validated against doubly labelled water, which is fair only if nobody who has it was among those people")
	case !fitting.Known:
		settings.SavedFittedOnDLW = true
		p.notice("", topicSavedDLW, "the saved equations are a copy of an output table, which does not say whom they "+
			"were fitted on, %s. Give the whole output folder. %s", ownInstead, override)
	case unmarked > 0:
		settings.SavedFittedOnDLW = true
		p.notice("", topicSavedDLW,
			"the run that saved the equations had %d of the people with doubly labelled water, "+
				"going by their identifiers, %s. %s", inFit, ownInstead, override)
	case inFit > 0:
		settings.SavedFittedOnDLW = true
		settings.SavedWithoutDLW = energy.ToNondominantWrist(fitting.WithoutDLW)
		p.notice("", topicSavedDLW,
			"the run that saved the equations had %d of the people with doubly labelled water, "+
				"so everyone who has it gets that run's harmonisation_without_dlw instead", inFit)
	}
	return nil
}
