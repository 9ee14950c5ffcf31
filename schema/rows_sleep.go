package schema

import "time"

// SleepSource is what gave the rough window in which a night's sleep was sought.
type SleepSource string

// The sources.
const (
	SleepDiary SleepSource = "diary"
	SleepHDCZA SleepSource = "hdcza"
	// SleepUsual is the mean clock times of the recording's other nights.
	SleepUsual SleepSource = "usual"
	// SleepLying is the longest time for which a hip or a thigh was lying.
	SleepLying SleepSource = "lying"
	// SleepTakenOff is the longest time for which the device was off or at rest.
	SleepTakenOff SleepSource = "taken_off"
	// SleepCorrection is a reviewer's onset and wake.
	SleepCorrection SleepSource = "correction"
)

// Night is the main sleep period that follows one evening.
type Night struct {
	Origin
	Date   Date        `col:"date" doc:"The local date of the night's evening"`
	Valid  bool        `col:"valid" doc:"True if the night can be trusted. Only valid nights go into means"`
	Reason string      `col:"reason" doc:"Why the night is not valid"`
	Source SleepSource `col:"source" doc:"What guided the search for sleep: diary, hdcza, usual (the mean of the other nights), lying, taken_off or correction"`

	Doubtful       bool   `col:"doubtful" doc:"True if onset or wake is likely to be wrong, so that a person should look. The night may still be valid"`
	Doubt          string `col:"doubt" doc:"Why the night is doubtful"`
	Corrected      bool   `col:"corrected" doc:"True if a correction set or dropped the night, or marked wear in it"`
	ArithmeticOnly bool   `col:"arithmetic_only" doc:"True if the method has been checked for its arithmetic only, and not against real sleep"`

	Detected        bool   `col:"detected" doc:"True if onset and wake come from sustained inactivity, and false if they are the guide's own times"`
	FromRecordingID string `col:"from_recording_id" doc:"The recording in which sleep was sought; null if the diary alone was used"`
	FromSite        Site   `col:"from_site" doc:"The site of that recording"`

	Onset      time.Time `col:"onset" doc:"Start of the sleep period"`
	Wake       time.Time `col:"wake" doc:"End of the sleep period"`
	Midpoint   time.Time `col:"midpoint" doc:"Half way from onset to wake"`
	OnsetLocal string    `col:"onset_local" doc:"Onset on the local clock, with its UTC offset"`
	WakeLocal  string    `col:"wake_local" doc:"Wake on the local clock, with its UTC offset"`
	NightMeasures

	Bouts        Null[int] `col:"sleep_bouts" doc:"Bouts of sustained inactivity in the sleep period"`
	DaySleeper   bool      `col:"day_sleeper" doc:"True if the guide runs past noon, so that the night was taken from 18:00 to 18:00"`
	InvalidHours float64   `col:"invalid_hours" unit:"h" doc:"Time in the night's 24 hours that was not worn or not recorded, where sleep was sought"`
	GuideOnset   time.Time `col:"guide_onset" doc:"Start of the guide: the diary's bed time if source is diary"`
	GuideWake    time.Time `col:"guide_wake" doc:"End of the guide"`
}

// NightMeasures describes a night, or the mean of several nights. Every field is a [Float].
type NightMeasures struct {
	SleepHours    Float `col:"sleep_hours" unit:"h" doc:"Sustained inactivity in the sleep period; from a diary alone, the whole period"`
	PeriodHours   Float `col:"sleep_period_hours" unit:"h" doc:"Time from onset to wake"`
	WASOMin       Float `col:"waso_min" unit:"min" doc:"Wake after sleep onset: the period less the sleep and the time not worn"`
	EfficiencyPct Float `col:"sleep_efficiency_percent" unit:"%" doc:"Sleep as a share of the worn part of the period, or of time in bed where that is known"`
	OnsetHour     Float `col:"sleep_onset_hour" unit:"h" doc:"Local clock time of onset, counted from the midnight that starts the night's date: 25.5 is 01:30"`
	WakeHour      Float `col:"sleep_wake_hour" unit:"h" doc:"Local clock time of waking, counted likewise: 31 is 07:00"`
	MidpointHour  Float `col:"sleep_midpoint_hour" unit:"h" doc:"Local clock time of the midpoint, counted likewise"`

	UnwornMin  Float `col:"unworn_min" unit:"min" doc:"Time in the sleep period that was not worn or not recorded, which is neither sleep nor waking"`
	InBedHours Float `col:"time_in_bed_hours" unit:"h" doc:"Time in bed, from a diary that gives it or from lying"`
	LatencyMin Float `col:"sleep_latency_min" unit:"min" doc:"Time from going to bed to onset, where time in bed is known"`
}

// SleepMeans is the mean of valid nights.
type SleepMeans struct {
	ValidNights int `col:"valid_nights" doc:"Valid nights. The measures of sleep are means over these"`
	NightMeasures
}

// Nights is the table of nights.
var Nights = newTable[Night]("nights",
	"One row for each night in which a device was worn and sleep could be sought, "+
		"in it or in the person's wrist recording or diary.")

// DiaryDifference compares the diary with the detected sleep, over the cohort.
type DiaryDifference struct {
	Event        string `col:"event" doc:"onset or wake"`
	Participants int    `col:"participants" doc:"Participants with a valid night that has both a diary and detected sleep"`
	Nights       int    `col:"nights" doc:"Their nights"`
	MeanMin      Float  `col:"mean_difference_min" unit:"min" doc:"Diary minus detected time, as the mean of the participants' means: negative if the diary is earlier"`
	SDMin        Float  `col:"sd_min" unit:"min" doc:"Standard deviation of the participants' means"`
	LowerMin     Float  `col:"ci_lower_min" unit:"min" doc:"Lower end of the mean's 95% interval, from Student's t. Needs two participants"`
	UpperMin     Float  `col:"ci_upper_min" unit:"min" doc:"Upper end of that interval"`
}

// DiaryAgreement is the table of differences between diaries and detected sleep.
var DiaryAgreement = newTable[DiaryDifference]("diary_agreement",
	"The cohort's mean difference between diary and detected times of sleep onset and waking.")
