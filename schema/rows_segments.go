package schema

import "time"

// WholeSegment describes all of a segment, whether awake or asleep. Every field is a [Float].
type WholeSegment struct {
	WholeSedentaryMin  Float `col:"whole_sedentary_min" unit:"min" doc:"Time below the light threshold in the whole segment, sleep included"`
	WholeLightMin      Float `col:"whole_light_min" unit:"min" doc:"Light activity in the whole segment, sleep included"`
	WholeModerateMin   Float `col:"whole_moderate_min" unit:"min" doc:"Moderate activity in the whole segment, sleep included"`
	WholeVigorousMin   Float `col:"whole_vigorous_min" unit:"min" doc:"Vigorous activity in the whole segment, sleep included"`
	WholeMVPAMin       Float `col:"whole_mvpa_min" unit:"min" doc:"MVPA in the whole segment, sleep included"`
	WholeMVPABout1Min  Float `col:"whole_mvpa_bout1_min" unit:"min" doc:"Time in MVPA bouts of at least 1 minute, sought inside the segment alone"`
	WholeMVPABout5Min  Float `col:"whole_mvpa_bout5_min" unit:"min" doc:"Time in MVPA bouts of at least 5 minutes, sought inside the segment alone"`
	WholeMVPABout10Min Float `col:"whole_mvpa_bout10_min" unit:"min" doc:"Time in MVPA bouts of at least 10 minutes, sought inside the segment alone"`
}

// Segment is a part of one local date.
type Segment struct {
	Origin
	Date      Date      `col:"date" doc:"The local date"`
	Segment   string    `col:"segment" doc:"Its clock times, such as 09:00-15:00, or its name in the diary"`
	Source    string    `col:"source" doc:"clock or diary"`
	Weekend   bool      `col:"weekend" doc:"True on a day of the weekend"`
	Valid     bool      `col:"valid" doc:"True if half of the recorded part was worn and, where sleep is known, nine tenths of it is waking time"`
	Reason    string    `col:"reason" doc:"Why the segment is not valid, or why values are null"`
	Complete  bool      `col:"complete" doc:"True if the recording covers all of the segment"`
	DayValid  bool      `col:"day_valid" doc:"True if the date is valid in days"`
	Corrected bool      `col:"corrected" doc:"True if a correction changed it"`
	Start     time.Time `col:"start_time" doc:"Start of the segment"`
	End       time.Time `col:"end_time" doc:"End of the segment"`
	Cutpoints string    `col:"cutpoints" doc:"Name of the cut-point set behind the minutes"`
	TimeUseMeasures
	WholeSegment
}

// Segments is the table of parts of days.
var Segments = newTable[Segment]("segments",
	"One row for each part of each worn day, by clock times or from a diary of activities. "+
		"Values include imputed time.")

// SegmentMean is a mean of one segment over a wear's days.
type SegmentMean struct {
	Origin
	Segment string `col:"segment" doc:"Its clock times, such as 09:00-15:00, or its name in the diary"`
	Source  string `col:"source" doc:"clock or diary"`
	MeanOfDays
	WholeDays int `col:"whole_days" doc:"Days in the means of the whole_ columns: those that are valid in days"`
	TimeUseMeasures
	WholeSegment
}

// SegmentMeans is the table of each wear's means of segments.
var SegmentMeans = newTable[SegmentMean]("segment_means",
	"Four means for each wear and segment, over the days on which the segment is valid and complete.")
