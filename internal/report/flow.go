package report

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

// flowStep is a box of the participant flow, with those who were left out of it.
type flowStep struct {
	Title, Detail string
	Losses        []loss
	// Like names an earlier step that lost the same people for the same reasons.
	Like string
}

type loss struct{ Count, Reason, Who string }

// losses gathers one analysis's exclusions by their reasons, with the numbers in those taken out.
type losses map[string]*leftOut

type leftOut struct {
	reason             string // the least of them, as an example
	varies             bool
	people, recordings map[string]bool
	// names holds each person with their visit.
	names map[string]bool
	// wholePeople is true if any exclusion is not of one recording.
	wholePeople bool
}

var numbers = regexp.MustCompile(`\d+(\.\d+)?`)

const (
	maxReasons  = 5
	maxExamples = 10
)

func (l losses) add(who schema.Origin, reason string) {
	kind := numbers.ReplaceAllString(reason, "#")
	if l[kind] == nil {
		l[kind] = &leftOut{
			reason:     reason,
			people:     map[string]bool{},
			recordings: map[string]bool{},
			names:      map[string]bool{},
		}
	}
	group := l[kind]
	group.varies = group.varies || reason != group.reason
	group.reason = min(group.reason, reason)
	group.people[who.ParticipantID] = true
	group.recordings[who.RecordingID] = true
	group.names[personName(who)] = true
	group.wholePeople = group.wholePeople || who.RecordingID == ""
}

// list gives the commonest reasons, and then the rest together. The noun is the word for a wear.
func (l losses) list(noun string) []loss {
	sorted := slices.SortedFunc(maps.Values(l), func(a, b *leftOut) int {
		return cmp.Or(cmp.Compare(len(b.people), len(a.people)), cmp.Compare(a.reason, b.reason))
	})
	if len(sorted) > maxReasons+1 {
		others := &leftOut{reason: "other reasons, given in the tables", wholePeople: true,
			people: map[string]bool{}, names: map[string]bool{}}
		for _, group := range sorted[maxReasons:] {
			maps.Copy(others.people, group.people)
			maps.Copy(others.names, group.names)
		}
		sorted = append(sorted[:maxReasons], others)
	}
	var list []loss
	for _, group := range sorted {
		ids := slices.Sorted(maps.Keys(group.names))
		who := strings.Join(ids[:min(len(ids), maxExamples)], ", ")
		if len(ids) > maxExamples {
			who += " and " + thousands(len(ids)-maxExamples) + " more"
		}
		list = append(list, loss{
			Count: choose(group.wholePeople, counted(len(group.people), "participant"),
				counted(len(group.recordings), noun)),
			Reason: choose(group.varies, "for example, ", "") + clip(group.reason),
			Who:    clip(who),
		})
	}
	return list
}

func flowSection(s *source, c *cohort) section {
	lost := map[string]losses{}
	scan(s, schema.Exclusions, func(e schema.Exclusion) {
		if lost[e.Analysis] == nil {
			lost[e.Analysis] = losses{}
		}
		lost[e.Analysis].add(e.Origin, e.Reason)
	})
	delete(lost, schema.Summaries.Name) // the summaries themselves say who is not included

	out := section{ID: "flow", Title: "Who is in each analysis", Flow: c.firstSteps()}
	step := func(analysis, detail string) {
		next := flowStep{Title: analysisName(analysis), Detail: detail, Losses: lost[analysis].list(c.wears.noun())}
		sameLosses := func(f flowStep) bool { return len(f.Losses) > 0 && slices.Equal(f.Losses, next.Losses) }
		if i := slices.IndexFunc(out.Flow, sameLosses); i >= 0 {
			next.Losses = nil
			next.Like = out.Flow[i].Title
		}
		out.Flow = append(out.Flow, next)
		delete(lost, analysis)
	}
	if len(lost) > 0 {
		out.Lead = "Someone who loses a recording may still count through another. " +
			"The tables summaries and exclusions name everyone."
	}
	for _, a := range c.analyses {
		if a.Done || len(lost[a.Name]) > 0 {
			step(a.Name, choose(a.Done, counted(a.Participants, "participant"), "not done"))
		}
	}
	for _, analysis := range slices.Sorted(maps.Keys(lost)) {
		step(analysis, "")
	}
	return out
}

// firstSteps gives the root of the flow, and the branch that every study has.
func (c *cohort) firstSteps() []flowStep {
	root := flowStep{Title: counted(c.read, "recording") + " read", Detail: counted(len(c.participants), "participant")}
	if c.wears.anyJoined() {
		root.Detail += ", " + counted(c.wears.count(), "wear") + " once files are joined"
	}
	if c.failed > 0 {
		root.Losses = []loss{{Count: counted(c.failed, "file"), Reason: "failed, as listed above"}}
	}
	people := len(where(slices.Collect(maps.Values(c.participants)), func(included bool) bool { return included }))
	return []flowStep{root, {
		Title:  "Activity, sleep and energy",
		Detail: counted(people, "participant") + ", " + counted(c.included, c.wears.noun()),
		Losses: c.tooLittleWear.list(c.wears.noun()),
	}}
}

func skippedSection(c *cohort) section {
	out := section{ID: "skipped", Title: "Analyses not done"}
	b := block{Reading: "Every analysis that the inputs allow is done. These need more.", Source: "analyses"}
	t := b.table("", "Analysis", "Why")
	skipped := where(c.analyses, func(a schema.Analysis) bool { return !a.Done })
	for _, alike := range groups(skipped, func(a schema.Analysis) string { return a.Reason }) {
		names := distinct(alike, func(a schema.Analysis) string { return analysisName(a.Name) })
		t.row(label(strings.Join(names, "; ")), label(capital(alike[0].Reason)))
	}
	out.add(b)
	return out
}
