package report

import (
	"cmp"

	"github.com/actibeam/actibeam/schema"
)

// wearSurvey says how the files that were read make up wears and visits. Only a
// wear's first file has a summary and a page, and its recording_id names the wear.
type wearSurvey struct {
	// firstFiles holds the name of each wear's first file, and laterFiles the number of any others.
	firstFiles map[string]string
	laterFiles map[string]int
	// wearOf holds the wear of each later file.
	wearOf map[string]string
	// dated holds the wears that have a wear date.
	dated map[string]bool
	// visits holds each participant's visits, without a site or a recording.
	visits map[schema.Origin]bool
}

func newWearSurvey() wearSurvey {
	return wearSurvey{
		firstFiles: map[string]string{},
		laterFiles: map[string]int{},
		wearOf:     map[string]string{},
		dated:      map[string]bool{},
		visits:     map[schema.Origin]bool{},
	}
}

// wearID names a file's wear. In a folder of format version 1, each file is a wear.
func wearID(r schema.Recording) string { return cmp.Or(r.WearID, r.RecordingID) }

func (w *wearSurvey) add(r schema.Recording) {
	id := wearID(r)
	if id == r.RecordingID {
		w.firstFiles[id] = fileCell(r).Text
	} else {
		w.laterFiles[id]++
		w.wearOf[r.RecordingID] = id
	}
	if !r.WearStart.IsZero() || !r.WearEnd.IsZero() {
		w.dated[id] = true
	}
	if r.Visit != "" {
		w.visits[r.OfVisit()] = true
	}
}

func (w *wearSurvey) count() int { return len(w.firstFiles) }

func (w *wearSurvey) anyJoined() bool { return len(w.laterFiles) > 0 }

// noun is the report's word for a wear. A study with one file for each wear needs no second word.
func (w *wearSurvey) noun() string { return choose(w.anyJoined(), "wear", "recording") }

// caption names the wear of a table, unless the study has only one.
func (w *wearSurvey) caption(wear schema.Origin) string {
	return choose(w.count() > 1, recordingName(wear), "")
}

// pageOf names the page that shows a file.
func (w *wearSurvey) pageOf(recordingID string) string {
	return pageName(cmp.Or(w.wearOf[recordingID], recordingID))
}

// files is a cell that names the files of a wear.
func (w *wearSurvey) files(id string) cell {
	return label(withLaterFiles(w.firstFiles[id], w.laterFiles[id]))
}

func withLaterFiles(first string, later int) string {
	return first + choose(later > 0, " and "+counted(later, "later file"), "")
}

// measuredAgain counts the participants who have more than one visit.
func (w *wearSurvey) measuredAgain() int {
	visits := map[string]int{}
	var again int
	for visit := range w.visits {
		visits[visit.ParticipantID]++
		if visits[visit.ParticipantID] == 2 {
			again++
		}
	}
	return again
}

// visitName is empty for a row with no visit.
func visitName(origin schema.Origin) string {
	return choose(origin.Visit == "", "", "visit "+clip(origin.Visit))
}

// personName names a participant, and the visit if there is one.
func personName(origin schema.Origin) string {
	return clip(origin.ParticipantID) + choose(origin.Visit == "", "", " ("+visitName(origin)+")")
}

func recordingName(origin schema.Origin) string {
	return personName(origin) + ", " + words(origin.Site)
}
