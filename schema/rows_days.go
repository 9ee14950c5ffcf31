package schema

// Day is one local date of a recording.
type Day struct {
	Origin
	Date         Date    `col:"date" doc:"The date where the device was worn"`
	Weekend      bool    `col:"weekend" doc:"True on a day of the weekend"`
	DayHours     float64 `col:"day_hours" unit:"h" doc:"Time from this midnight to the next: 23 or 25 when the clocks change"`
	Hours        float64 `col:"hours" unit:"h" doc:"The part of the day that lies between the start and end of the recording"`
	ValidHours   float64 `col:"valid_hours" unit:"h" doc:"Time that was worn"`
	Valid        bool    `col:"valid" doc:"True if the day has enough worn time. Only valid days go into means"`
	ImputedHours float64 `col:"imputed_hours" unit:"h" doc:"Time filled in from the same clock time on other days"`
	Reason       string  `col:"reason" doc:"Why the day is not valid"`
	Corrected    bool    `col:"corrected" doc:"True if a correction dropped the day, marked wear in it, or changed a night at either end"`
	Cutpoints    string  `col:"cutpoints" doc:"Name of the cut-point set behind the minutes"`
	DayMeasures
}

// Days is the table of days.
var Days = newTable[Day]("days", "One row for each local date of each wear, valid or not. "+
	"Values include imputed time. "+
	"A valid first or last day is completed to a whole day; any other covers its recorded part.")

// Summary is a whole wear.
type Summary struct {
	Origin
	AnalysedAs  Site   `col:"analysed_as" doc:"The site whose methods were used"`
	SiteAssumed bool   `col:"site_assumed" doc:"True if the site or the wrist's dominance is unknown, so that a non-dominant wrist was assumed"`
	Included    bool   `col:"included" doc:"True if there is enough wear to trust the values"`
	Reason      string `col:"reason" doc:"Why the recording is not included"`
	Corrected   bool   `col:"corrected" doc:"True if a correction changed any of its days or nights"`

	FirstDate Null[Date] `col:"first_date" doc:"The first local date of the wear"`
	LastDate  Null[Date] `col:"last_date" doc:"The last local date of the wear"`

	EpochS           int64   `col:"epoch_s" unit:"s" doc:"Length of the epochs analysed: 5 unless those recorded were longer"`
	Days             int     `col:"days" doc:"Local dates that the recording touches"`
	ValidDays        int     `col:"valid_days" doc:"Valid days. The day's measures are means over these; with none, only the metrics' means are given, over all worn time"`
	ValidWeekendDays int     `col:"valid_weekend_days" doc:"Valid days at the weekend"`
	Hours            float64 `col:"hours" unit:"h" doc:"Length of the recording"`
	ValidHours       float64 `col:"valid_hours" unit:"h" doc:"Time that was worn"`
	ImputedHours     float64 `col:"imputed_hours" unit:"h" doc:"Time imputed in the valid days"`

	Cutpoints       string       `col:"cutpoints" doc:"Name of the cut-point set behind the minutes"`
	CutpointsMetric Null[Metric] `col:"cutpoints_metric" doc:"The metric that it classifies"`
	LightFromMg     Float        `col:"light_from_mg" unit:"mg" doc:"Where light activity starts (in counts for a set of counts)"`
	ModerateFromMg  Float        `col:"moderate_from_mg" unit:"mg" doc:"Where moderate activity starts"`
	VigorousFromMg  Float        `col:"vigorous_from_mg" unit:"mg" doc:"Where vigorous activity starts"`
	ActivityReason  string       `col:"activity_reason" doc:"Why some measures of activity are null"`
	MovementReason  string       `col:"movement_reason" doc:"Why some measures of steps or postures are null"`
	DayMeasures

	AverageDayENMOMg      Float `col:"average_day_enmo_mg" unit:"mg" doc:"Mean ENMO over all worn time, each clock time weighted equally"`
	WeekdayENMOMg         Float `col:"weekday_enmo_mg" unit:"mg" doc:"Mean ENMO on valid weekdays. week_parts has the other measures"`
	WeekendENMOMg         Float `col:"weekend_enmo_mg" unit:"mg" doc:"Mean ENMO on valid weekend days"`
	WeekdayMVPAMin        Float `col:"weekday_mvpa_min" unit:"min" doc:"Mean MVPA on valid weekdays"`
	WeekendMVPAMin        Float `col:"weekend_mvpa_min" unit:"min" doc:"Mean MVPA on valid weekend days"`
	InterdailyStability   Float `col:"interdaily_stability" doc:"IS: how alike the days are, from 0 to 1. Needs two whole days"`
	IntradailyVariability Float `col:"intradaily_variability" doc:"IV: how broken up rest and activity are, about 2 for noise. Needs one whole day"`

	SleepMeans
	SleepReason string `col:"sleep_reason" doc:"Why there is no valid night"`

	REEMJDay     Float  `col:"ree_mj_day" unit:"MJ/day" doc:"Predicted resting energy expenditure"`
	REEEquation  string `col:"ree_equation" doc:"The equation that predicted it"`
	EnergyReason string `col:"energy_reason" doc:"Why resting or activity energy is missing"`
}

// Summaries is the table of recordings' summaries.
var Summaries = newTable[Summary]("summaries",
	"One row for each wear, included or not: means over its valid days and nights.")

// WeekPart is the weekdays or the weekend of a recording.
type WeekPart struct {
	Origin
	Part      string `col:"part" doc:"weekday or weekend. A night goes with the morning on which it ends"`
	Included  bool   `col:"included" doc:"True if the recording has enough wear to trust the values"`
	ValidDays int    `col:"valid_days" doc:"Valid days in this part of the week"`
	DayMeasures
	SleepMeans
}

// WeekParts is the table of weekday and weekend means.
var WeekParts = newTable[WeekPart]("week_parts",
	"Two rows for each wear: means over its valid weekdays, and over its valid weekend days.")
