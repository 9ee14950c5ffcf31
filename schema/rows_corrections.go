package schema

import "time"

// CorrectionUse says what became of a correction in one wear.
type CorrectionUse struct {
	Origin
	Action  Action     `col:"action" doc:"set_night, drop_night, drop_day, worn or not_worn"`
	Date    Null[Date] `col:"date" doc:"The day, or the evening of the night"`
	Start   time.Time  `col:"start_time" doc:"The night's onset, or the start of the time that is marked"`
	End     time.Time  `col:"end_time" doc:"The night's wake, or the end of the time that is marked"`
	Applied bool       `col:"applied" doc:"False if it meets no wear of this visit. recording_id and site are then null"`
	Note    string     `col:"note" doc:"The reviewer's note"`

	GivenSite        Site   `col:"given_site" doc:"The site that the correction names, if any"`
	GivenRecordingID string `col:"given_recording_id" doc:"The recording that it names, if any"`
	Place            string `col:"place" doc:"Its file and row"`
}

// Corrections is the table of corrections that were given.
var Corrections = newTable[CorrectionUse]("corrections",
	"One row for each of a reviewer's corrections and each wear that it changed, "+
		"in the order in which they were applied.")
