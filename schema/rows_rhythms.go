package schema

// Rhythm describes a wear's daily rhythm of activity and sleep.
type Rhythm struct {
	Origin
	Included  bool   `col:"included" doc:"True if the wear has enough worn time to trust the values, as in summaries"`
	Reason    string `col:"reason" doc:"Why values are null"`
	Corrected bool   `col:"corrected" doc:"True if a correction changed it"`

	CosinorDays  Float `col:"cosinor_days" unit:"d" doc:"Worn time that the cosinors and the relative amplitude rest on"`
	Mesor        Float `col:"cosinor_mesor" unit:"ln(1+mg)" doc:"Mean level of a 24-hour cosine fitted to ln(1 + ENMO) in each worn minute"`
	Amplitude    Float `col:"cosinor_amplitude" unit:"ln(1+mg)" doc:"Height of its peak above the mesor"`
	PeakHour     Float `col:"cosinor_peak_hour" unit:"h" doc:"Local clock time of its peak, from 0 to 24"`
	AcrophaseRad Float `col:"cosinor_acrophase_rad" unit:"rad" doc:"That time as an angle, from 0 to 2π"`
	R2           Float `col:"cosinor_r2" doc:"Share of variance that the cosine explains"`

	ExtendedMinimum   Float `col:"extended_minimum" unit:"ln(1+mg)" doc:"Lower level of the extended cosinor, which is a logistic function of a cosine"`
	ExtendedAmplitude Float `col:"extended_amplitude" unit:"ln(1+mg)" doc:"Distance from its lower to its upper level"`
	ExtendedMesor     Float `col:"extended_mesor" unit:"ln(1+mg)" doc:"Half way between those levels"`
	ExtendedAlpha     Float `col:"extended_alpha" doc:"Its width, from -1 to 1: lower means a longer active time"`
	ExtendedBeta      Float `col:"extended_beta" doc:"Its steepness, which is poorly determined when it is large"`
	ExtendedPeakHour  Float `col:"extended_peak_hour" unit:"h" doc:"Local clock time of its peak, from 0 to 24"`
	ExtendedUpHour    Float `col:"extended_up_hour" unit:"h" doc:"Local clock time at which it rises through its mesor, from 0 to 24"`
	ExtendedDownHour  Float `col:"extended_down_hour" unit:"h" doc:"Local clock time at which it falls through its mesor: 25.5 is 01:30"`
	ExtendedR2        Float `col:"extended_r2" doc:"Share of variance that it explains"`
	ExtendedPseudoF   Float `col:"extended_pseudo_f" doc:"Its gain over the plain cosinor, as an F ratio"`

	RelativeAmplitude Float `col:"relative_amplitude" doc:"(M10 - L5) / (M10 + L5) of the average day, from 0 to 1"`
	L5Mg              Float `col:"average_day_l5_mg" unit:"mg" doc:"Mean ENMO in the least active 5 hours of the average day"`
	M10Mg             Float `col:"average_day_m10_mg" unit:"mg" doc:"Mean ENMO in its most active 10 hours"`

	SleepRegularity      Float     `col:"sleep_regularity_index" doc:"How often sleep or waking is the same 24 hours later: 100 always, 0 by chance (GGIR's SRI2)"`
	SleepRegularityPairs Null[int] `col:"sleep_regularity_day_pairs" doc:"Pairs of dates that the index rests on"`
	RestRegularity       Float     `col:"rest_regularity_index" doc:"The same for all sustained inactivity, by day too (GGIR's SRI1)"`
	SocialJetLagHours    Float     `col:"social_jet_lag_hours" unit:"h" doc:"Midpoint of sleep on nights that end at the weekend, less that on other nights"`

	DFAExponent     Float `col:"dfa_exponent" doc:"Scaling exponent of detrended fluctuation of ENMO in minutes: 0.5 for noise (GGIR's SSP)"`
	DFAShort        Float `col:"dfa_short_exponent" doc:"That exponent over boxes of up to 90 minutes"`
	DFALong         Float `col:"dfa_long_exponent" doc:"That exponent over boxes of 120 to 600 minutes"`
	ActivityBalance Float `col:"activity_balance_index" doc:"exp(-e² |dfa_exponent - 1|), from 0 to 1 (GGIR's ABI)"`
}

// Rhythms is the table of daily rhythms.
var Rhythms = newTable[Rhythm]("rhythms",
	"One row for each wear: its daily rhythm of activity, and the regularity of its sleep.")
