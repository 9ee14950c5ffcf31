package harmonize

import (
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/schema"
)

// Result holds the cohort's tables.
type Result struct {
	Harmonisation []schema.Harmonisation
	// WithoutDLW holds the equations fitted on the people without doubly
	// labelled water. It is empty when nobody has that measurement.
	WithoutDLW []schema.Harmonisation
	Errors     []schema.HarmonisationError
	Maps       []schema.MapPoint
	Methods    []schema.MethodAgreement

	Characteristics []schema.SiteCharacteristic
	Means           []schema.SiteMean
	SharedVariance  []schema.SharedVariance
	Profiles        []schema.ProfilePoint
	SPM             []schema.SPMTest
	SPMCurves       []schema.SPMNode
	SPMClusters     []schema.SPMCluster

	Cutpoints  []schema.Cutpoint
	Grid       []schema.TriedBand
	Validation []schema.ValidatedBand

	Analyses   []schema.Analysis
	Exclusions []schema.Exclusion
	Notices    []schema.Notice
}

// Frames returns the rows of every table.
func (r Result) Frames() []schema.Frame {
	return []schema.Frame{
		schema.Harmonisations.Frame(r.Harmonisation),
		schema.HarmonisationsWithoutDLW.Frame(r.WithoutDLW),
		schema.HarmonisationErrors.Frame(r.Errors),
		schema.HarmonisationMaps.Frame(r.Maps),
		schema.HarmonisationValidation.Frame(r.Methods),
		schema.SiteCharacteristics.Frame(r.Characteristics),
		schema.SiteMeans.Frame(r.Means),
		schema.SharedVariances.Frame(r.SharedVariance),
		schema.Profiles.Frame(r.Profiles),
		schema.SPMTests.Frame(r.SPM),
		schema.SPMCurves.Frame(r.SPMCurves),
		schema.SPMClusters.Frame(r.SPMClusters),
		schema.Cutpoints.Frame(r.Cutpoints),
		schema.CutpointGrid.Frame(r.Grid),
		schema.CutpointValidation.Frame(r.Validation),
		schema.Analyses.Frame(r.Analyses),
		schema.Exclusions.Frame(r.Exclusions),
		schema.Notices.Frame(r.Notices),
	}
}

func (r *Result) append(other Result) {
	r.Harmonisation = append(r.Harmonisation, other.Harmonisation...)
	r.WithoutDLW = append(r.WithoutDLW, other.WithoutDLW...)
	r.Errors = append(r.Errors, other.Errors...)
	r.Maps = append(r.Maps, other.Maps...)
	r.Methods = append(r.Methods, other.Methods...)
	r.Characteristics = append(r.Characteristics, other.Characteristics...)
	r.Means = append(r.Means, other.Means...)
	r.SharedVariance = append(r.SharedVariance, other.SharedVariance...)
	r.Profiles = append(r.Profiles, other.Profiles...)
	r.SPM = append(r.SPM, other.SPM...)
	r.SPMCurves = append(r.SPMCurves, other.SPMCurves...)
	r.SPMClusters = append(r.SPMClusters, other.SPMClusters...)
	r.Cutpoints = append(r.Cutpoints, other.Cutpoints...)
	r.Grid = append(r.Grid, other.Grid...)
	r.Validation = append(r.Validation, other.Validation...)
	r.Analyses = append(r.Analyses, other.Analyses...)
	r.Exclusions = append(r.Exclusions, other.Exclusions...)
	r.Notices = append(r.Notices, other.Notices...)
}

// Reduction is what one person gives: sums for the cohort, and rows of their own.
type Reduction struct {
	Sums       Sums
	JoinChecks []schema.JoinCheck
	Harmonised []schema.HarmonisedMean
	Draws      []schema.HarmonisedDraw
	Mapped     []schema.MappedSummary
	Exclusions []schema.Exclusion
	Notices    []schema.Notice
}

// Frames returns the rows of every table.
func (r Reduction) Frames() []schema.Frame {
	return []schema.Frame{
		schema.JoinChecks.Frame(r.JoinChecks),
		schema.HarmonisedMeans.Frame(r.Harmonised),
		schema.HarmonisedDraws.Frame(r.Draws),
		schema.MappedSummaries.Frame(r.Mapped),
		schema.Exclusions.Frame(r.Exclusions),
		schema.Notices.Frame(r.Notices),
	}
}

// addAnalysis records an analysis as done if it rests on anybody, and otherwise as skipped for a reason.
func (r *Result) addAnalysis(declared analysis.Declaration, participants int, reason string) {
	r.Analyses = append(r.Analyses, declared.Row(participants, reason))
}

func (r *Result) notify(topic, format string, args ...any) {
	r.Notices = append(r.Notices, schema.Notice{Topic: topic, Message: fmt.Sprintf(format, args...)})
}

func (r *Reduction) exclude(origin schema.Origin, reason string, analyses ...string) {
	for _, row := range exclusions(origin, reason, analyses...) {
		if !slices.Contains(r.Exclusions, row) {
			r.Exclusions = append(r.Exclusions, row)
		}
	}
}

func (r *Reduction) notify(origin schema.Origin, topic, format string, args ...any) {
	r.Notices = append(r.Notices, schema.Notice{Origin: origin, Topic: topic, Message: fmt.Sprintf(format, args...)})
}

func exclusions(origin schema.Origin, reason string, analyses ...string) []schema.Exclusion {
	rows := make([]schema.Exclusion, len(analyses))
	for i, name := range analyses {
		rows[i] = schema.Exclusion{Origin: origin, Analysis: name, Reason: reason}
	}
	return rows
}
