package schema

// The metrics. Their numbers are released, so a new one goes last.
const (
	ENMO Metric = iota
	ENMOa
	LFENMO
	MAD
	BFEN
	HPFVM
	AngleZ
	CountsX
	CountsY
	CountsZ
	CountsVM
	AngleX
	AngleY
	Steps
	Posture
	MIMS

	afterLastMetric
)

// MetricCount is the number of metrics. It rises when a release adds one.
const MetricCount = int(afterLastMetric)

const milliG = "mg"

// quantities declares each metric. The epochs table, --metrics, imputation, the daily
// means, the comparison of sites and the methods paragraph all follow from it.
var quantities = [MetricCount]quantity{
	ENMO: {
		name:        "enmo",
		label:       "ENMO",
		column:      "enmo_mg",
		unit:        milliG,
		doc:         "Mean of the vector magnitude minus 1 g, negative values set to zero",
		method:      "the Euclidean norm minus one g, with negative values set to zero (ENMO; van Hees 2013)",
		combines:    ByMean,
		imputed:     ImputedByRoundedMean,
		intensity:   true,
		dailyColumn: "enmo%s_mg",
	},
	ENMOa: {
		name:        "enmoa",
		label:       "ENMOa",
		column:      "enmoa_mg",
		unit:        milliG,
		doc:         "Mean absolute difference between the vector magnitude and 1 g (the GENEA sum, as a mean)",
		method:      "the absolute difference of the norm from one g (ENMOa)",
		combines:    ByMean,
		imputed:     ImputedByRoundedMean,
		intensity:   true,
		dailyColumn: "enmoa%s_mg",
	},
	LFENMO: {
		name:        "lfenmo",
		label:       "LFENMO",
		column:      "lfenmo_mg",
		unit:        milliG,
		doc:         "ENMO of the low-pass filtered axes",
		method:      "ENMO after a {lfenmo_hz} Hz low-pass filter (LFENMO)",
		combines:    ByMean,
		imputed:     ImputedByRoundedMean,
		intensity:   true,
		dailyColumn: "lfenmo%s_mg",
	},
	MAD: {
		name:        "mad",
		label:       "MAD",
		column:      "mad_mg",
		unit:        milliG,
		doc:         "Mean absolute deviation of the vector magnitude from its mean in the epoch",
		method:      "the mean amplitude deviation (MAD)",
		combines:    ByMean,
		imputed:     ImputedByRoundedMean,
		intensity:   true,
		dailyColumn: "mad%s_mg",
	},
	BFEN: {
		name:        "bfen",
		label:       "BFEN",
		column:      "bfen_mg",
		unit:        milliG,
		doc:         "Mean vector magnitude of the band-pass filtered axes",
		method:      "the norm after a {bfen_low_hz} to {bfen_high_hz} Hz band-pass filter (BFEN)",
		combines:    ByMean,
		imputed:     ImputedByRoundedMean,
		intensity:   true,
		dailyColumn: "bfen%s_mg",
	},
	HPFVM: {
		name:        "hpfvm",
		label:       "HPFVM",
		column:      "hpfvm_mg",
		unit:        milliG,
		doc:         "Mean absolute value of the high-pass filtered vector magnitude",
		method:      "the vector magnitude after a {hpfvm_hz} Hz high-pass filter (HPFVM)",
		combines:    ByMean,
		imputed:     ImputedByRoundedMean,
		intensity:   true,
		dailyColumn: "hpfvm%s_mg",
	},
	AngleZ: {
		name:       "angle_z",
		label:      "z angle",
		column:     "angle_z_deg",
		shortNames: []string{"angle", "anglez"},
		unit:       "deg",
		doc:        "Mean angle of the z axis above the horizontal, from 5-second rolling medians",
		combines:   ByMean,
		imputed:    ImputedByMean,
		signed:     true,
		limit:      90,
	},
	AngleX: {
		name:       "angle_x",
		label:      "x angle",
		column:     "angle_x_deg",
		shortNames: []string{"anglex"},
		unit:       "deg",
		doc: "Mean angle of the x axis above the horizontal, like angle_z_deg. " +
			"Only on request, or for sleep from a hip",
		combines:  ByMean,
		imputed:   ImputedByMean,
		signed:    true,
		limit:     90,
		onRequest: true,
	},
	AngleY: {
		name:       "angle_y",
		label:      "y angle",
		column:     "angle_y_deg",
		shortNames: []string{"angley"},
		unit:       "deg",
		doc: "Mean angle of the y axis above the horizontal, like angle_z_deg. " +
			"Only on request, or for sleep from a hip",
		combines:  ByMean,
		imputed:   ImputedByMean,
		signed:    true,
		limit:     90,
		onRequest: true,
	},
	CountsX: {
		name:        "counts_x",
		label:       "counts x",
		column:      "counts_x",
		shortNames:  []string{"counts"},
		unit:        "counts",
		doc:         "ActiGraph counts on the x axis (ActiLife's axis 2)",
		combines:    BySum,
		imputed:     ImputedByMean,
		dailyColumn: "counts_x%s_per_min",
	},
	CountsY: {
		name:        "counts_y",
		label:       "counts y",
		column:      "counts_y",
		shortNames:  []string{"counts"},
		unit:        "counts",
		doc:         "ActiGraph counts on the y axis (ActiLife's axis 1)",
		combines:    BySum,
		imputed:     ImputedByMean,
		dailyColumn: "counts_y%s_per_min",
	},
	CountsZ: {
		name:        "counts_z",
		label:       "counts z",
		column:      "counts_z",
		shortNames:  []string{"counts"},
		unit:        "counts",
		doc:         "ActiGraph counts on the z axis (ActiLife's axis 3)",
		combines:    BySum,
		imputed:     ImputedByMean,
		dailyColumn: "counts_z%s_per_min",
	},
	CountsVM: {
		name:        "counts_vm",
		label:       "counts VM",
		column:      "counts_vm",
		shortNames:  []string{"counts"},
		unit:        "counts",
		doc:         "Vector magnitude of the three axes' counts",
		combines:    BySum,
		imputed:     ImputedByMean,
		method:      "ActiGraph counts (Neishabouri 2022)",
		components:  []Metric{CountsX, CountsY, CountsZ},
		intensity:   true,
		dailyColumn: "counts_vm%s_per_min",
	},
	Steps: {
		name:     "steps",
		label:    "steps",
		column:   "steps",
		unit:     "steps",
		doc:      "Steps taken, by the counter in recordings.steps_method; null unless the device was worn",
		combines: BySum,
		imputed:  ImputedByMedian,
		wornOnly: true,
	},
	Posture: {
		name:       "posture",
		label:      "posture",
		column:     "posture",
		shortNames: []string{"postures"},
		doc: "The commonest of lie, sit, stand, walk, stairs, run and cycle; " +
			"null unless the device was worn on the thigh",
		combines: ByMode,
		classes:  postureNames[:],
		wornOnly: true,
	},
	MIMS: {
		name:        "mims",
		label:       "MIMS",
		column:      "mims",
		unit:        "MIMS",
		doc:         "Monitor-independent movement summary, the unit of NHANES, summed over the epoch. Only on request",
		method:      "the monitor-independent movement summary (MIMS; John 2019)",
		combines:    BySum,
		imputed:     ImputedByMean,
		intensity:   true,
		onRequest:   true,
		dailyColumn: "mims%s_per_min",
	},
}

// MetricMeans holds each metric's mean over the whole day, and over waking and sleeping time.
type MetricMeans struct {
	ENMOMg               Float `col:"enmo_mg" unit:"mg" doc:"Mean ENMO over the whole day"`
	ENMOAwakeMg          Float `col:"enmo_awake_mg" unit:"mg" doc:"Mean ENMO outside the sleep period"`
	ENMOAsleepMg         Float `col:"enmo_asleep_mg" unit:"mg" doc:"Mean ENMO in the sleep period"`
	ENMOaMg              Float `col:"enmoa_mg" unit:"mg" doc:"Mean ENMOa over the whole day"`
	ENMOaAwakeMg         Float `col:"enmoa_awake_mg" unit:"mg" doc:"Mean ENMOa outside the sleep period"`
	ENMOaAsleepMg        Float `col:"enmoa_asleep_mg" unit:"mg" doc:"Mean ENMOa in the sleep period"`
	LFENMOMg             Float `col:"lfenmo_mg" unit:"mg" doc:"Mean LFENMO over the whole day"`
	LFENMOAwakeMg        Float `col:"lfenmo_awake_mg" unit:"mg" doc:"Mean LFENMO outside the sleep period"`
	LFENMOAsleepMg       Float `col:"lfenmo_asleep_mg" unit:"mg" doc:"Mean LFENMO in the sleep period"`
	MADMg                Float `col:"mad_mg" unit:"mg" doc:"Mean MAD over the whole day"`
	MADAwakeMg           Float `col:"mad_awake_mg" unit:"mg" doc:"Mean MAD outside the sleep period"`
	MADAsleepMg          Float `col:"mad_asleep_mg" unit:"mg" doc:"Mean MAD in the sleep period"`
	BFENMg               Float `col:"bfen_mg" unit:"mg" doc:"Mean BFEN over the whole day"`
	BFENAwakeMg          Float `col:"bfen_awake_mg" unit:"mg" doc:"Mean BFEN outside the sleep period"`
	BFENAsleepMg         Float `col:"bfen_asleep_mg" unit:"mg" doc:"Mean BFEN in the sleep period"`
	HPFVMMg              Float `col:"hpfvm_mg" unit:"mg" doc:"Mean HPFVM over the whole day"`
	HPFVMAwakeMg         Float `col:"hpfvm_awake_mg" unit:"mg" doc:"Mean HPFVM outside the sleep period"`
	HPFVMAsleepMg        Float `col:"hpfvm_asleep_mg" unit:"mg" doc:"Mean HPFVM in the sleep period"`
	CountsXPerMin        Float `col:"counts_x_per_min" unit:"counts/min" doc:"Mean counts on the x axis over the whole day"`
	CountsXAwakePerMin   Float `col:"counts_x_awake_per_min" unit:"counts/min" doc:"Mean counts on the x axis outside the sleep period"`
	CountsXAsleepPerMin  Float `col:"counts_x_asleep_per_min" unit:"counts/min" doc:"Mean counts on the x axis in the sleep period"`
	CountsYPerMin        Float `col:"counts_y_per_min" unit:"counts/min" doc:"Mean counts on the y axis over the whole day"`
	CountsYAwakePerMin   Float `col:"counts_y_awake_per_min" unit:"counts/min" doc:"Mean counts on the y axis outside the sleep period"`
	CountsYAsleepPerMin  Float `col:"counts_y_asleep_per_min" unit:"counts/min" doc:"Mean counts on the y axis in the sleep period"`
	CountsZPerMin        Float `col:"counts_z_per_min" unit:"counts/min" doc:"Mean counts on the z axis over the whole day"`
	CountsZAwakePerMin   Float `col:"counts_z_awake_per_min" unit:"counts/min" doc:"Mean counts on the z axis outside the sleep period"`
	CountsZAsleepPerMin  Float `col:"counts_z_asleep_per_min" unit:"counts/min" doc:"Mean counts on the z axis in the sleep period"`
	CountsVMPerMin       Float `col:"counts_vm_per_min" unit:"counts/min" doc:"Mean vector magnitude of counts over the whole day"`
	CountsVMAwakePerMin  Float `col:"counts_vm_awake_per_min" unit:"counts/min" doc:"Mean vector magnitude of counts outside the sleep period"`
	CountsVMAsleepPerMin Float `col:"counts_vm_asleep_per_min" unit:"counts/min" doc:"Mean vector magnitude of counts in the sleep period"`
	MIMSPerMin           Float `col:"mims_per_min" unit:"MIMS/min" doc:"Mean MIMS over the whole day"`
	MIMSAwakePerMin      Float `col:"mims_awake_per_min" unit:"MIMS/min" doc:"Mean MIMS outside the sleep period"`
	MIMSAsleepPerMin     Float `col:"mims_asleep_per_min" unit:"MIMS/min" doc:"Mean MIMS in the sleep period"`
}
