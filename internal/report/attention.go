package report

import (
	"cmp"
	"math"

	"github.com/actibeam/actibeam/schema"
)

// What counts as worth a researcher's look.
const (
	littleWearShare = 2.0 / 3
	poorErrorMg     = 10
	clockOffsetS    = 5
	clockDriftSDay  = 5
	earliestYear    = 2003 // a device whose clock was never set starts in 1970 or 2000
)

// faults holds the findings about single recordings.
type faults struct {
	who func(schema.Origin) cell

	failed       finding
	uncalibrated finding
	littleWear   finding
	notIncluded  finding
	clipped      finding
	damaged      finding
	clocks       finding
	unrelated    finding
}

func newFaults(who func(schema.Origin) cell) *faults {
	head := func(last ...string) []string { return append([]string{"Participant", "Site"}, last...) }
	return &faults{
		who: who,
		failed: finding{
			Title:  "Files that failed",
			Grave:  true,
			Source: "recordings",
			head:   head("File", "Why"),
			Advice: "Nothing from these files is in the results. Mend or download them again, and repeat the run: " +
				"only they are read again.",
		},
		uncalibrated: finding{
			Title:  "Calibration failed or was poor",
			Grave:  true,
			Source: "recordings",
			head:   head("File", "Why"),
			Advice: "These stay in the results, but sensor error can bias their ENMO. " +
				"The setting saved_calibrations takes coefficients from another recording of the same device.",
		},
		littleWear: finding{
			Title:  "Little wear",
			Source: "summaries",
			head:   head("File", "Worn (h)", "Out of (h)"),
			Advice: "Worn for under two thirds of the time that was analysed. " +
				"Days with too little wear are left out of the means.",
		},
		notIncluded: finding{
			Title:  "Too little wear to be included",
			Source: "summaries",
			head:   head("Worn (h)", "Why"),
			Advice: "Their rows are in the tables, marked as not included. " +
				"Calorimetry and the equations between sites can still use them.",
		},
		clipped: finding{
			Title:  "Clipping",
			Source: "recordings",
			head:   head("File", "Clipped (h)"),
			Advice: "The sensor stayed at the end of its range, which usually means a faulty device. " +
				"That time does not count as worn.",
		},
		damaged: finding{
			Title:  "Gaps, damage and other warnings",
			Source: "recordings",
			head:   head("File", "What was found"),
			Advice: "All that could be read was used.",
		},
		clocks: finding{
			Title:  "Clock faults",
			Source: "recordings, join_checks",
			head:   head("What was found"),
			Advice: "A wrong clock shifts days and sleep, and blurs the join between sites.",
		},
		unrelated: finding{
			Title:  "Recordings that may be mislabelled",
			Grave:  true,
			Source: "join_checks",
			head:   head(comparedWith, "Correlation"),
			Advice: "The movement does not follow that of the person's other devices. " +
				"Check the manifest against your log of devices.",
		},
	}
}

func (f *faults) check(r schema.Recording) {
	who := f.who(r.Origin)
	site := named(r.Site)
	file := fileCell(r)
	if r.Status == schema.StatusFailed {
		f.failed.add(0, who, site, file, label(r.Reason))
		return
	}
	switch r.CalStatus {
	case schema.CalibrationOff, "":
	case schema.CalibrationOK, schema.CalibrationSupplied:
		if errorMg := r.CalErrorAfterMg.Value; errorMg > poorErrorMg {
			why := "An error of " + decimal(errorMg, 1) + " mg remains after calibration."
			f.uncalibrated.add(errorMg, who, site, file, label(why))
		}
	default:
		why := capital(cmp.Or(r.CalReason, words(r.CalStatus)))
		f.uncalibrated.add(r.CalErrorBeforeMg.Or(math.Inf(1)), who, site, file, label(why))
	}
	if r.ClippedHours.Value > 0 {
		f.clipped.add(r.ClippedHours.Value, who, site, file, number(r.ClippedHours, 2))
	}
	if r.Warnings != "" || r.Damaged.Value > 0 || r.Truncated.Value {
		found := capital(cmp.Or(r.Warnings, "It is cut short or has damaged blocks."))
		f.damaged.add(float64(r.Damaged.Value), who, site, file, label(found))
	}
	if r.Backdated.Value > 0 {
		f.clocks.add(math.Inf(1), who, site, label("The clock went backwards in "+file.Text+"."))
	}
	if !r.FirstTime.IsZero() && r.FirstTime.Year() < earliestYear {
		date := schema.DateOf(r.FirstTime).String()
		found := file.Text + " starts on " + date + ", so its clock may never have been set."
		f.clocks.add(math.Inf(1), who, site, label(found))
	}
}

// checkWear judges a wear whole, and only in the time that was analysed. One of its files may
// well lie unworn before a swap, or outside the wear dates.
func (f *faults) checkWear(s schema.Summary, files cell) {
	if s.ValidHours < littleWearShare*s.Hours {
		f.littleWear.add(-s.ValidHours/s.Hours, f.who(s.Origin), named(s.Site), files,
			number(schema.Known(s.ValidHours), 1), number(schema.Known(s.Hours), 1))
	}
}

func (f *faults) leaveOut(s schema.Summary) {
	f.notIncluded.add(s.ValidHours, f.who(s.Origin), named(s.Site), number(schema.Known(s.ValidHours), 1),
		label(capital(s.Reason)))
}

func (f *faults) checkJoin(j schema.JoinCheck) {
	who := f.who(j.Origin)
	site := named(j.Site)
	if j.Flagged.Value {
		f.unrelated.add(-j.Correlation.Value, who, site, named(j.OtherSite), number(j.Correlation, 2))
		return
	}
	offsetS := math.Abs(j.OffsetS.Value)
	driftSDay := math.Abs(j.DriftSDay.Value)
	if offsetS < clockOffsetS && driftSDay < clockDriftSDay {
		return
	}
	direction := choose(j.OffsetS.Value < 0, "behind", "ahead of")
	found := decimal(offsetS, 0) + " s " + direction + " the " + words(j.OtherSite)
	if driftSDay >= 1 {
		found += ", " + choose(j.DriftSDay.Value < 0, "losing ", "gaining ") + decimal(driftSDay, 0) + " s a day"
	}
	found += choose(j.Corrected, ". Corrected for the equations between sites.", ". Not corrected.")
	f.clocks.add(offsetS+driftSDay, who, site, label(found))
}

func attentionSection(s *source, c *cohort) section {
	f := c.faults
	scan(s, schema.JoinChecks, f.checkJoin)
	all := []*finding{
		&f.failed, &f.unrelated, &f.uncalibrated, &f.clocks,
		doubtfulNights(s, c.who), &f.littleWear, &f.clipped, &f.damaged, &f.notIncluded,
	}
	out := section{ID: "attention", Title: "What needs attention"}
	out.Findings = append(where(all, func(f *finding) bool { return f.Count > 0 }), noticeFindings(s, c)...)
	if len(out.Findings) == 0 {
		out.Paragraphs = []string{
			"Nothing. Every file was read, and no fault was found in calibration, wear or clocks.",
		}
	}
	return out
}

// doubtfulNights lists the nights that a person should look at, the valid ones first since they
// go into the means. A night that a person's other sites share is listed once, for the site that gave it.
func doubtfulNights(s *source, who func(schema.Origin) cell) *finding {
	f := &finding{
		Title:  "Doubtful nights",
		Source: "nights",
		Advice: "Onset or waking may be an hour or more out. A valid night stays in the results until you mend or " +
			"drop it on its recording's page. To draw every such page, run “runlocal report FOLDER --flagged”.",
		head: []string{"Participant", "Site", "Evening", "Valid", "Onset", "Waking", "Why"},
		most: maxRows,
	}
	scan(s, schema.Nights, func(n schema.Night) {
		if !n.Doubtful || n.FromRecordingID != "" && n.FromRecordingID != n.RecordingID {
			return
		}
		var severity float64
		if n.Valid {
			severity = 1
		}
		f.add(severity, who(n.Origin), named(n.Site), label(n.Date.String()),
			label(choose(n.Valid, "Valid", "Not valid")),
			clockCell(n.OnsetHour), clockCell(n.WakeHour), label(capital(n.Doubt)))
	})
	return f
}
