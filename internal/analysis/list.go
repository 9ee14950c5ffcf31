package analysis

import "github.com/actibeam/actibeam/schema"

// The analyses of each person.
var (
	Days = declare(Declaration{
		Name:  "days",
		Title: "Days",
		Tables: tables(schema.Days.Layout, schema.Nights.Layout, schema.Summaries.Layout, schema.WeekParts.Layout,
			schema.Corrections.Layout, schema.EnergyDays.Layout),
		Needs:  "a recording",
		DryRun: "days, sleep, activity and activity energy",
	})
	TotalEnergy = declare(Declaration{
		Name:         "total_energy",
		Title:        "Resting and total energy",
		Needs:        "age, sex, height and weight (--participants)",
		DryRun:       "resting and total energy",
		AllowsPerson: hasBody,
	})
	Diary = declare(Declaration{
		Name:         "diary_agreement",
		Title:        "Diary against detected sleep",
		Tables:       tables(schema.DiaryAgreement.Layout),
		Needs:        "a sleep diary (--diary) with both times for a night on which sleep was detected at a wrist",
		DryRun:       "agreement with the diary",
		AllowsPerson: func(person schema.Person) bool { return person.Diary != nil },
	})
)

// The analyses of what repeats within a person.
var (
	DayReliability = declare(Declaration{
		Name:   "day_reliability",
		Title:  "Day-to-day reliability",
		Tables: tables(schema.DayReliabilities.Layout),
		Needs:  "an included wear with two valid days",
	})
	Visits = declare(Declaration{
		Name:   "repeatability",
		Title:  "Change and repeatability between visits",
		Tables: tables(schema.Repeatabilities.Layout, schema.VisitChanges.Layout),
		Needs:  "people with included wears at one site in two or more visits (visit in the manifest)",
	})
)

const twoSites = "recordings of the same people at two or more sites"

// The analyses between sites.
var (
	Harmonisation = declare(Declaration{
		Name:  "harmonisation",
		Title: "Equations between sites",
		Tables: tables(schema.Harmonisations.Layout, schema.HarmonisationsWithoutDLW.Layout,
			schema.HarmonisationErrors.Layout, schema.JoinChecks.Layout),
		Needs:       twoSites,
		DryRun:      "harmonisation, comparability and cut-points between sites",
		DryRunHint:  " (--manifest)",
		AllowsSites: hasTwoKnownSites,
	})
	Maps = declare(Declaration{
		Name:   "harmonisation_maps",
		Title:  "Equipercentile maps",
		Tables: tables(schema.HarmonisationMaps.Layout, schema.HarmonisationValidation.Layout),
		Needs:  twoSites,
	})
	Comparability = declare(Declaration{
		Name:  "comparability",
		Title: "Sites and metrics compared",
		Tables: tables(schema.SiteMeans.Layout, schema.SharedVariances.Layout, schema.Profiles.Layout,
			schema.SiteCharacteristics.Layout),
		Needs: twoSites,
	})
	SPM = declare(Declaration{
		Name:   "spm",
		Title:  "Where sites differ (SPM)",
		Tables: tables(schema.SPMTests.Layout, schema.SPMCurves.Layout, schema.SPMClusters.Layout),
		Needs:  twoSites,
	})
	Cutpoints = declare(Declaration{
		Name:   "cutpoints",
		Title:  "Cut-point search",
		Tables: tables(schema.Cutpoints.Layout, schema.CutpointGrid.Layout),
		Needs:  twoSites,
	})
	CutpointValidation = declare(Declaration{
		Name:   "cutpoint_validation",
		Title:  "Validation of cut-points",
		Tables: tables(schema.CutpointValidation.Layout),
		Needs:  "selected cut-points, and a validation sample or at least three participants to fold",
	})
	SavedEquations = declare(Declaration{
		Name:   "harmonised",
		Title:  "Saved equations applied",
		Tables: tables(schema.HarmonisedMeans.Layout, schema.HarmonisedDraws.Layout),
		Needs:  "equations from an earlier run (--saved-equations)",
	})
	OwnEquations = declare(Declaration{
		Name:  "harmonised_own",
		Title: "This study's equations applied",
		Needs: "an equation of this study's own that no saved one takes the place of",
	})
	Mapped = declare(Declaration{
		Name:   "mapped",
		Title:  "Maps applied",
		Tables: tables(schema.MappedSummaries.Layout),
		Needs:  "maps from an earlier run (--saved-maps), or people who lack a site that this study's own maps lead to",
	})
)

// The analyses against a criterion.
var (
	DLW = declare(Declaration{
		Name:  "dlw",
		Title: "Doubly labelled water (DLW)",
		Tables: tables(schema.DLWIsotopes.Layout, schema.DLWCriteria.Layout, schema.DLWPairs.Layout,
			schema.DLWAgreements.Layout, schema.DLWRegressions.Layout, schema.DLWSamples.Layout,
			schema.DLWOverlaps.Layout, schema.DLWSubgroups.Layout, schema.DLWContrasts.Layout),
		Needs:        "a table of doubly labelled water (--dlw)",
		DryRun:       "agreement with doubly labelled water",
		AllowsPerson: func(person schema.Person) bool { return person.DLW.Valid },
	})
	DLWStudyEquations = declare(Declaration{
		Name:  "dlw_study_equations",
		Title: "DLW, this study's equations",
		Needs: "a site other than the non-dominant wrist, " +
			"harmonised to that wrist in people without doubly labelled water",
	})
	DLWSensitivity = declare(Declaration{
		Name:   "dlw_sensitivity",
		Title:  "DLW, measured rest alone",
		Tables: tables(schema.DLWSensitivity.Layout),
		Needs: "measured resting energy: ree_mj_day in the participants table, " +
			"or resting tests in a calorimetry table",
	})
	Calorimetry = declare(Declaration{
		Name:  "calorimetry",
		Title: "Indirect calorimetry",
		Tables: tables(schema.CalorimetryRests.Layout, schema.CalorimetryWindows.Layout,
			schema.CalorimetryActivities.Layout, schema.CalorimetryContingency.Layout, schema.CalorimetryKappas.Layout,
			schema.CalorimetryAccuracies.Layout, schema.CalorimetryMinutes.Layout, schema.CalorimetryAgreements.Layout,
			schema.CalorimetryThresholds.Layout, schema.CalorimetryLags.Layout),
		Needs:        "a table of breaths (--calorimetry)",
		DryRun:       "cut-points against calorimetry",
		AllowsPerson: func(person schema.Person) bool { return person.Breaths != nil },
	})
)

func tables(layouts ...schema.Layout) []schema.Layout { return layouts }

func hasBody(person schema.Person) bool {
	return person.AgeYears.Valid && person.Sex != "" && person.HeightCm.Valid && person.WeightKg.Valid
}

func hasTwoKnownSites(sites []schema.Site) bool {
	known := 0
	for _, site := range sites {
		if site != "" && site != schema.UnknownSite {
			known++
		}
	}
	return known > 1
}
