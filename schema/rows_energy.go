package schema

// EnergyForm is the shape of an energy model.
type EnergyForm string

// The forms.
const (
	LinearModel    EnergyForm = "linear"
	QuadraticModel EnergyForm = "quadratic"
)

// EquationSource says where an energy equation comes from.
type EquationSource string

// The sources.
const (
	// PublishedEquations are those of White 2019.
	PublishedEquations EquationSource = "published"
	// StudyEquations put a study's harmonisation into the non-dominant wrist's models.
	StudyEquations EquationSource = "study"
	// SuppliedEquations have coefficients from the study file.
	SuppliedEquations EquationSource = "supplied"
)

// EnergyEstimate is one model's estimate from one recording.
type EnergyEstimate struct {
	Origin
	Metric    Metric         `col:"metric" doc:"The metric that the model takes"`
	Model     EnergyForm     `col:"model" doc:"linear or quadratic"`
	Equations EquationSource `col:"equations" doc:"published (White 2019), study (with a harmonisation fitted by this or an earlier run) or supplied (by the study file)"`
	Confirmed bool           `col:"confirmed" doc:"False if a built-in coefficient could not be confirmed against a source"`
	Included  bool           `col:"included" doc:"True if the recording has enough wear to trust the values"`
	Reason    string         `col:"reason" doc:"Why a value is null, or should be read with care"`

	AEEKJDayKg Float `col:"aee_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy expenditure for each kg of body weight"`
	AEEMJDay   Float `col:"aee_mj_day" unit:"MJ/day" doc:"Activity energy expenditure. Needs weight"`
	REEMJDay   Float `col:"ree_mj_day" unit:"MJ/day" doc:"Predicted resting energy expenditure. Needs age, sex, height and weight"`
	TEEMJDay   Float `col:"tee_mj_day" unit:"MJ/day" doc:"Total energy expenditure: (activity + resting) / 0.9"`
	EnergyByIntensity

	MeanMg          Float      `col:"metric_mean_mg" unit:"mg" doc:"Mean of the metric, averaged in the same way as the energy"`
	ValidHours      float64    `col:"valid_hours" unit:"h" doc:"Worn time that the estimate rests on; nothing is imputed"`
	DiurnalAdjusted bool       `col:"diurnal_adjusted" doc:"True if the mean was adjusted for the times of day that were not worn"`
	NegativeShare   Float      `col:"negative_fraction" doc:"Share of epochs in which the model is below zero"`
	PastPeakShare   Float      `col:"past_peak_fraction" doc:"Share of epochs beyond a quadratic model's peak"`
	AgeInRange      Null[bool] `col:"age_in_range" doc:"False outside the ages of White 2019's participants, 40 to 66"`
}

// Energy is the table of energy expenditure.
var Energy = newTable[EnergyEstimate]("energy", "One row for each wear and each energy model of its site.")

// EnergyByIntensity divides activity energy by the intensity that the model gives each epoch.
// The parts sum to the whole.
type EnergyByIntensity struct {
	SedentaryKJDayKg Float `col:"aee_sedentary_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy spent below 1.5 METs by the model, sleep included"`
	LightKJDayKg     Float `col:"aee_light_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy spent from 1.5 up to 3 METs"`
	ModerateKJDayKg  Float `col:"aee_moderate_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy spent from 3 up to 6 METs"`
	VigorousKJDayKg  Float `col:"aee_vigorous_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy spent at 6 METs or more"`
}

// EnergyDay is one model's estimate for one local date.
type EnergyDay struct {
	Origin
	Date       Date           `col:"date" doc:"The date where the device was worn"`
	Metric     Metric         `col:"metric" doc:"The metric that the model takes"`
	Model      EnergyForm     `col:"model" doc:"linear or quadratic"`
	Equations  EquationSource `col:"equations" doc:"published, study or supplied, as in the energy table"`
	Valid      bool           `col:"valid" doc:"True if the day is valid in the days table"`
	ValidHours float64        `col:"valid_hours" unit:"h" doc:"Worn time that the estimate rests on"`
	Reason     string         `col:"reason" doc:"Why the values are null, or should be read with care"`
	AEEKJDayKg Float          `col:"aee_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy expenditure over 24 hours. Needs 3 worn hours in each quarter of the day"`
	EnergyByIntensity
}

// EnergyDays is the table of activity energy by day.
var EnergyDays = newTable[EnergyDay]("energy_days",
	"Activity energy by day and by intensity: one row for each row of energy and each date that has any wear.")
