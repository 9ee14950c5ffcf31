package schema

import "time"

// DayType says where the days of the time-use tables start.
type DayType string

// The types of day.
const (
	// WakeToWake is a waking time and the night after it.
	WakeToWake DayType = "wake_to_wake"
	// MidnightToMidnight is a local date.
	MidnightToMidnight DayType = "midnight"
	// OnsetToOnset is a night and the waking time after it.
	OnsetToOnset DayType = "onset_to_onset"
)

// TimeUseMeasures describes a day or a segment of one, or the mean of several. Every field is a [Float].
type TimeUseMeasures struct {
	LengthMin          Float `col:"length_min" unit:"min" doc:"Recorded length: awake_min plus sleep_period_min"`
	AwakeMin           Float `col:"awake_min" unit:"min" doc:"Time outside the sleep period: the four intensities, nap_min and unclassified_min"`
	SleepPeriodMin     Float `col:"sleep_period_min" unit:"min" doc:"Time from onset to wake: sleep_min, night_waking_min and night_unworn_min"`
	SleepMin           Float `col:"sleep_min" unit:"min" doc:"Sustained inactivity in the sleep period"`
	NightWakingMin     Float `col:"night_waking_min" unit:"min" doc:"Worn time in the sleep period that is not sleep"`
	NightUnwornMin     Float `col:"night_unworn_min" unit:"min" doc:"Time in the sleep period that was not worn, so is neither sleep nor waking"`
	LongWakings        Float `col:"long_wakings" doc:"Wakings of 5 minutes or more in the sleep period"`
	SleepEfficiencyPct Float `col:"sleep_efficiency_percent" unit:"%" doc:"Sleep as a share of the worn part of the sleep period"`
	NapMin             Float `col:"nap_min" unit:"min" doc:"Naps from the diary, and those detected if that was asked for"`
	Naps               Float `col:"naps" doc:"Number of those naps"`

	SedentaryMin    Float `col:"sedentary_min" unit:"min" doc:"Waking time below the light threshold, each epoch by its own intensity"`
	LightMin        Float `col:"light_min" unit:"min" doc:"Waking light activity, likewise"`
	ModerateMin     Float `col:"moderate_min" unit:"min" doc:"Waking moderate activity, likewise"`
	VigorousMin     Float `col:"vigorous_min" unit:"min" doc:"Waking vigorous activity, likewise"`
	MVPAMin         Float `col:"mvpa_min" unit:"min" doc:"Waking moderate or vigorous activity (MVPA), likewise"`
	UnclassifiedMin Float `col:"unclassified_min" unit:"min" doc:"Waking time that has no value, even by imputation, or no cut-point"`

	SedentaryUnboutedMin Float `col:"sedentary_unbouted_min" unit:"min" doc:"Waking sedentary time that lies in no bout"`
	LightUnboutedMin     Float `col:"light_unbouted_min" unit:"min" doc:"Waking light activity that lies in no bout"`
	ModerateUnboutedMin  Float `col:"moderate_unbouted_min" unit:"min" doc:"Waking moderate activity that lies in no bout"`
	VigorousUnboutedMin  Float `col:"vigorous_unbouted_min" unit:"min" doc:"Waking vigorous activity that lies in no bout"`

	// The bouts of the default lengths. Those of any length are in [TimeUseClasses].
	SedentaryBouts30Min     Float `col:"sedentary_bouts_30_min" unit:"min" doc:"Time in sedentary bouts of 30 minutes or more, breaks included"`
	SedentaryBouts20To30Min Float `col:"sedentary_bouts_20_30_min" unit:"min" doc:"Time in sedentary bouts of 20 to 30 minutes, breaks included"`
	SedentaryBouts10To20Min Float `col:"sedentary_bouts_10_20_min" unit:"min" doc:"Time in sedentary bouts of 10 to 20 minutes, breaks included"`
	LightBouts10Min         Float `col:"light_bouts_10_min" unit:"min" doc:"Time in light bouts of 10 minutes or more, breaks included"`
	LightBouts5To10Min      Float `col:"light_bouts_5_10_min" unit:"min" doc:"Time in light bouts of 5 to 10 minutes, breaks included"`
	LightBouts1To5Min       Float `col:"light_bouts_1_5_min" unit:"min" doc:"Time in light bouts of 1 to 5 minutes, breaks included"`
	MVPABouts10Min          Float `col:"mvpa_bouts_10_min" unit:"min" doc:"Time in MVPA bouts of 10 minutes or more, breaks included"`
	MVPABouts5To10Min       Float `col:"mvpa_bouts_5_10_min" unit:"min" doc:"Time in MVPA bouts of 5 to 10 minutes, breaks included"`
	MVPABouts1To5Min        Float `col:"mvpa_bouts_1_5_min" unit:"min" doc:"Time in MVPA bouts of 1 to 5 minutes, breaks included"`

	SedentaryBouts30     Float `col:"sedentary_bouts_30_count" doc:"Number of sedentary bouts of 30 minutes or more"`
	SedentaryBouts20To30 Float `col:"sedentary_bouts_20_30_count" doc:"Number of sedentary bouts of 20 to 30 minutes"`
	SedentaryBouts10To20 Float `col:"sedentary_bouts_10_20_count" doc:"Number of sedentary bouts of 10 to 20 minutes"`
	LightBouts10         Float `col:"light_bouts_10_count" doc:"Number of light bouts of 10 minutes or more"`
	LightBouts5To10      Float `col:"light_bouts_5_10_count" doc:"Number of light bouts of 5 to 10 minutes"`
	LightBouts1To5       Float `col:"light_bouts_1_5_count" doc:"Number of light bouts of 1 to 5 minutes"`
	MVPABouts10          Float `col:"mvpa_bouts_10_count" doc:"Number of MVPA bouts of 10 minutes or more"`
	MVPABouts5To10       Float `col:"mvpa_bouts_5_10_count" doc:"Number of MVPA bouts of 5 to 10 minutes"`
	MVPABouts1To5        Float `col:"mvpa_bouts_1_5_count" doc:"Number of MVPA bouts of 1 to 5 minutes"`

	UnwornPct              Float `col:"unworn_percent" unit:"%" doc:"Share of the recorded length that was not worn"`
	UnwornAwakePct         Float `col:"unworn_awake_percent" unit:"%" doc:"Share of waking time that was not worn, and so is imputed"`
	UnwornSleepPeriodPct   Float `col:"unworn_sleep_period_percent" unit:"%" doc:"Share of the sleep period that was not worn"`
	ENMOMg                 Float `col:"enmo_mg" unit:"mg" doc:"Mean ENMO, sleep included"`
	ENMOAwakeMg            Float `col:"enmo_awake_mg" unit:"mg" doc:"Mean ENMO outside the sleep period"`
	ENMOAsleepMg           Float `col:"enmo_asleep_mg" unit:"mg" doc:"Mean ENMO in the sleep period"`
	MX60Mg                 Float `col:"mx_60min_mg" unit:"mg" doc:"ENMO exceeded in the most active 60 minutes"`
	MX30Mg                 Float `col:"mx_30min_mg" unit:"mg" doc:"ENMO exceeded in the most active 30 minutes"`
	Gradient               Float `col:"intensity_gradient" doc:"Slope of ln(minutes) on ln(ENMO) in bins of 25 mg, sleep included"`
	GradientIntercept      Float `col:"intensity_gradient_intercept" doc:"Intercept of that line"`
	GradientAwake          Float `col:"intensity_gradient_awake" doc:"That slope for waking time alone"`
	GradientAwakeIntercept Float `col:"intensity_gradient_awake_intercept" doc:"Intercept of the line for waking time"`

	Fragmentation
}

// Fragmentation says how waking time is broken up, in whole minutes. A fragment
// is a run of minutes of one kind; active is light or MVPA.
type Fragmentation struct {
	SedentaryToActive Float `col:"sedentary_to_active_probability" doc:"Chance that a sedentary minute is followed by an active one"`
	SedentaryToLight  Float `col:"sedentary_to_light_probability" doc:"Chance that a sedentary minute is followed by a light one"`
	SedentaryToMVPA   Float `col:"sedentary_to_mvpa_probability" doc:"Chance that a sedentary minute is followed by one of MVPA"`
	ActiveToSedentary Float `col:"active_to_sedentary_probability" doc:"Chance that an active minute is followed by a sedentary one"`

	SedentaryFragments   Float `col:"sedentary_fragments" doc:"Number of sedentary fragments that another kind follows"`
	SedentaryFragmentMin Float `col:"sedentary_fragment_mean_min" unit:"min" doc:"Mean length of those sedentary fragments"`
	ActiveFragments      Float `col:"active_fragments" doc:"Number of active fragments that another kind follows"`
	ActiveFragmentMin    Float `col:"active_fragment_mean_min" unit:"min" doc:"Mean length of those active fragments"`
	LightFragments       Float `col:"light_fragments" doc:"Number of light fragments that another kind follows"`
	LightFragmentMin     Float `col:"light_fragment_mean_min" unit:"min" doc:"Mean length of those light fragments"`
	MVPAFragments        Float `col:"mvpa_fragments" doc:"Number of MVPA fragments that another kind follows"`
	MVPAFragmentMin      Float `col:"mvpa_fragment_mean_min" unit:"min" doc:"Mean length of those MVPA fragments"`

	SedentarySDMin       Float `col:"sedentary_fragment_sd_min" unit:"min" doc:"Standard deviation of the lengths of sedentary fragments. Needs 10 fragments in all"`
	SedentaryCoV         Float `col:"sedentary_fragment_cov" doc:"Standard deviation over mean of the logarithms of the sedentary lengths"`
	SedentaryGini        Float `col:"sedentary_fragment_gini" doc:"Gini index of the sedentary lengths: 0 if all are equal"`
	SedentaryAlpha       Float `col:"sedentary_fragment_alpha" doc:"Exponent of a power law fitted to the sedentary lengths"`
	SedentaryMedianMin   Float `col:"sedentary_fragment_median_min" unit:"min" doc:"Median sedentary length by that power law"`
	SedentaryAboveMedian Float `col:"sedentary_above_median_fraction" doc:"Share of sedentary time in fragments longer than that median"`

	ActiveSDMin       Float `col:"active_fragment_sd_min" unit:"min" doc:"Standard deviation of the lengths of active fragments. Needs 10 fragments in all"`
	ActiveCoV         Float `col:"active_fragment_cov" doc:"Standard deviation over mean of the logarithms of the active lengths"`
	ActiveGini        Float `col:"active_fragment_gini" doc:"Gini index of the active lengths: 0 if all are equal"`
	ActiveAlpha       Float `col:"active_fragment_alpha" doc:"Exponent of a power law fitted to the active lengths"`
	ActiveMedianMin   Float `col:"active_fragment_median_min" unit:"min" doc:"Median active length by that power law"`
	ActiveAboveMedian Float `col:"active_above_median_fraction" doc:"Share of active time in fragments longer than that median"`
}

// Composition is the day as four parts of 1440 minutes, with their isometric log-ratios.
type Composition struct {
	SleepPartMin     Float     `col:"composition_sleep_min" unit:"min" doc:"Sleep period and naps, scaled so that the four parts add up to 1440"`
	SedentaryPartMin Float     `col:"composition_sedentary_min" unit:"min" doc:"Waking sedentary time, scaled likewise"`
	LightPartMin     Float     `col:"composition_light_min" unit:"min" doc:"Waking light activity, scaled likewise"`
	MVPAPartMin      Float     `col:"composition_mvpa_min" unit:"min" doc:"Waking MVPA, scaled likewise"`
	ILRSleep         Float     `col:"ilr_sleep" doc:"First log-ratio: sleep against sedentary, light and MVPA"`
	ILRSedentary     Float     `col:"ilr_sedentary" doc:"Second log-ratio: sedentary against light and MVPA"`
	ILRLight         Float     `col:"ilr_light" doc:"Third log-ratio: light against MVPA"`
	ZerosReplaced    Null[int] `col:"zeros_replaced" doc:"Parts that were zero, and were given 65% of one epoch for the log-ratios"`
}

// TimeUseDay is one day of one type.
type TimeUseDay struct {
	Origin
	DayType       DayType   `col:"day_type" doc:"wake_to_wake, midnight, or on request onset_to_onset"`
	Date          Date      `col:"date" doc:"The local date. A wake_to_wake day has that of the morning on which it starts"`
	Weekend       bool      `col:"weekend" doc:"True on a day of the weekend"`
	Valid         bool      `col:"valid" doc:"True if the day has waking time, two thirds of it worn, and a sleep period. A midnight day needs 23 recorded hours"`
	Reason        string    `col:"reason" doc:"Why the day is not valid, or why values are null"`
	NightsTrusted bool      `col:"nights_trusted" doc:"True if every night that starts, ends or lies in the day is valid and not doubtful"`
	Corrected     bool      `col:"corrected" doc:"True if a correction changed it"`
	Start         time.Time `col:"start_time" doc:"Start of the day, or of its recorded part"`
	End           time.Time `col:"end_time" doc:"End of the day, or of its recorded part"`
	Cutpoints     string    `col:"cutpoints" doc:"Name of the cut-point set behind the minutes"`
	TimeUseMeasures
	Composition
}

// TimeUse is the table of days divided into sleep and waking behaviours.
var TimeUse = newTable[TimeUseDay]("time_use", "One row for each day of each type, valid or not: "+
	"its sleep, waking intensities, bouts, fragmentation and composition. Values include imputed time. "+
	"A day that is more than a week from all wear has no row.")

// Weighting is a way to take the mean of days.
type Weighting string

// The weightings.
const (
	// PlainMean counts each day once.
	PlainMean Weighting = "plain"
	// WeightedMean gives weekdays and the weekend the shares that they have of a week.
	WeightedMean Weighting = "weighted"
	// WeekdayMean and WeekendMean take one kind of day.
	WeekdayMean Weighting = "weekday"
	WeekendMean Weighting = "weekend"
)

// MeanOfDays says which days a mean was taken of, and how.
type MeanOfDays struct {
	Mean             Weighting `col:"mean" doc:"plain; weighted (5 weekdays to 2 weekend days); weekday; or weekend"`
	Included         bool      `col:"included" doc:"True if the wear has enough worn time to trust the values, as in summaries"`
	ValidDays        int       `col:"valid_days" doc:"Valid days in the mean"`
	ValidWeekendDays int       `col:"valid_weekend_days" doc:"Those of them that are at the weekend"`
}

// TimeUseMean is a mean of a wear's valid days of one type.
type TimeUseMean struct {
	Origin
	DayType DayType `col:"day_type" doc:"wake_to_wake, midnight, or on request onset_to_onset"`
	MeanOfDays
	Reason    string `col:"reason" doc:"Why values are null"`
	Corrected bool   `col:"corrected" doc:"True if a correction changed any day of this type"`
	TimeUseMeasures
	Composition
}

// TimeUseMeans is the table of each wear's means.
var TimeUseMeans = newTable[TimeUseMean]("time_use_means",
	"Four means of the valid days, for each wear and type of day. "+
		"The composition is that of the mean minutes.")

// ClassMeasures describes one class in a day, or the mean of several days.
type ClassMeasures struct {
	Minutes Float `col:"minutes" unit:"min" doc:"Time in the class"`
	Runs    Float `col:"runs" doc:"Unbroken runs of the class: for a class of bouts, the number of bouts"`
	ENMOMg  Float `col:"enmo_mg" unit:"mg" doc:"Mean ENMO in the class"`
}

// ClassDay is one class in one day.
type ClassDay struct {
	Origin
	DayType DayType `col:"day_type" doc:"wake_to_wake, midnight, or on request onset_to_onset"`
	Date    Date    `col:"date" doc:"The date of the day in time_use"`
	Valid   bool    `col:"valid" doc:"True if the day is valid"`
	Class   string  `col:"class" doc:"The class, such as sleep, light_unbouted or mvpa_bouts_5_10"`
	ClassMeasures
}

// TimeUseClasses is the table of classes, which holds bouts of any length.
var TimeUseClasses = newTable[ClassDay]("time_use_classes",
	"One row for each class in each worn day of time_use. A day's minutes add up to its length.")

// ClassMean is a mean of one class over a wear's valid days of one type.
type ClassMean struct {
	Origin
	DayType DayType `col:"day_type" doc:"wake_to_wake, midnight, or on request onset_to_onset"`
	MeanOfDays
	Class string `col:"class" doc:"The class, such as sleep, light_unbouted or mvpa_bouts_5_10"`
	ClassMeasures
}

// TimeUseClassMeans is the table of each wear's means of the classes.
var TimeUseClassMeans = newTable[ClassMean]("time_use_class_means", "Each class's means over a wear's valid days.")

// ClassRun is a run of epochs that share a class.
type ClassRun struct {
	Origin
	Start time.Time `col:"start_time" doc:"Start of the first epoch"`
	End   time.Time `col:"end_time" doc:"End of the last epoch"`
	Class string    `col:"class" doc:"The class, such as sleep, light_unbouted or mvpa_bouts_5_10"`
}

// ClassRuns is the table of each epoch's class.
var ClassRuns = newTable[ClassRun]("class_runs",
	"The class of every epoch, as runs. The view epoch_classes joins them to epochs.")

// Nap is a sleep outside the night's sleep period.
type Nap struct {
	Origin
	Date        Date      `col:"date" doc:"The local date on which it starts"`
	Source      string    `col:"source" doc:"diary or detected"`
	Start       time.Time `col:"start_time" doc:"Its start"`
	End         time.Time `col:"end_time" doc:"Its end"`
	Minutes     float64   `col:"minutes" unit:"min" doc:"Its length"`
	InactiveMin Float     `col:"inactive_min" unit:"min" doc:"Sustained inactivity in it, if that could be sought"`
}

// Naps is the table of naps.
var Naps = newTable[Nap]("naps", "One row for each nap in the diary, and for each that was detected on request.")
