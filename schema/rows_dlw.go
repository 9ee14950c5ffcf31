package schema

import "time"

// DLWIsotope is one working of a participant's doses and enrichments.
type DLWIsotope struct {
	ParticipantID string     `col:"participant_id" doc:"Identifier of the participant, as text"`
	Visit         string     `col:"visit" doc:"The occasion on which the participant was measured; null if the study names none"`
	Method        string     `col:"method" doc:"multi_point or two_point"`
	Equation      string     `col:"equation" doc:"schoeller or speakman"`
	Chosen        bool       `col:"chosen" doc:"True for the method and equation in the settings"`
	KdPerH        Float      `col:"kd_per_h" unit:"1/h" doc:"Elimination rate of deuterium"`
	KoPerH        Float      `col:"ko_per_h" unit:"1/h" doc:"Elimination rate of oxygen-18"`
	NdMol         Float      `col:"nd_mol" unit:"mol" doc:"Dilution space of deuterium"`
	NoMol         Float      `col:"no_mol" unit:"mol" doc:"Dilution space of oxygen-18"`
	PoolRatio     Float      `col:"pool_ratio" doc:"nd_mol over no_mol"`
	RateRatio     Float      `col:"rate_ratio" doc:"ko_per_h over kd_per_h"`
	PoolRatioOK   Null[bool] `col:"pool_ratio_ok" doc:"Whether pool_ratio is within 1.00 to 1.07"`
	RateRatioOK   Null[bool] `col:"rate_ratio_ok" doc:"Whether rate_ratio is within 1.1 to 1.7"`
	CO2MolH       Float      `col:"co2_mol_h" unit:"mol/h" doc:"Carbon dioxide production"`
	CO2LDay       Float      `col:"co2_l_day" unit:"L/day" doc:"Carbon dioxide production"`
	FoodQuotient  Float      `col:"food_quotient" doc:"From the diet, or the setting when there is none"`
	TEEMJDay      Float      `col:"tee_mj_day" unit:"MJ/day" doc:"Total energy expenditure"`
	Reason        string     `col:"reason" doc:"Why the results are null"`

	DeuteriumResidualSD Float `col:"deuterium_residual_sd_percent" unit:"%" doc:"Scatter of the deuterium samples about their line; multi_point only"`
	Oxygen18ResidualSD  Float `col:"oxygen18_residual_sd_percent" unit:"%" doc:"Scatter of the oxygen-18 samples about their line; multi_point only"`
	TEESE               Float `col:"tee_se_mj_day" unit:"MJ/day" doc:"Standard error of total energy, from that scatter; multi_point only"`
	TEELower            Float `col:"tee_lower_mj_day" unit:"MJ/day" doc:"Lower end of its 95% interval"`
	TEEUpper            Float `col:"tee_upper_mj_day" unit:"MJ/day" doc:"Upper end of its 95% interval"`
}

// DLWIsotopes is the table of isotope results.
var DLWIsotopes = newTable[DLWIsotope]("dlw_isotopes",
	"One row for each participant with doses and enrichments, each method and each equation.")

// DLWSample is how one sample of body water fits the others.
type DLWSample struct {
	ParticipantID     string  `col:"participant_id" doc:"Identifier of the participant, as text"`
	Visit             string  `col:"visit" doc:"The occasion on which the participant was measured; null if the study names none"`
	HoursAfterDose    float64 `col:"hours_after_dose" unit:"h" doc:"When the sample was taken"`
	DeuteriumResidual Float   `col:"deuterium_residual_percent" unit:"%" doc:"How far the excess of deuterium lies above the fitted line. Needs three samples"`
	Oxygen18Residual  Float   `col:"oxygen18_residual_percent" unit:"%" doc:"The same for oxygen-18"`
	Used              bool    `col:"used" doc:"False if the sample was left out of the results"`
	Reason            string  `col:"reason" doc:"What is wrong with the sample, if it is outlying or repeated"`
}

// DLWSamples is the table of residuals.
var DLWSamples = newTable[DLWSample]("dlw_samples",
	"One row for each sample after a dose, with its residuals from the multi-point fit.")

// DLWOverlap sets one wear beside the dates of the doubly labelled water.
type DLWOverlap struct {
	Origin
	Paired       bool      `col:"paired" doc:"True if the wear was paired with the measurement"`
	Reason       string    `col:"reason" doc:"Why it was not"`
	DLWStart     time.Time `col:"dlw_start" doc:"Start of the measurement; null if it has no dates"`
	DLWEnd       time.Time `col:"dlw_end" doc:"End of the measurement"`
	WearStart    time.Time `col:"wear_start" doc:"Start of the wear"`
	WearEnd      time.Time `col:"wear_end" doc:"End of the wear"`
	WornHours    float64   `col:"worn_hours" unit:"h" doc:"Time that was worn"`
	OverlapHours Float     `col:"overlap_hours" unit:"h" doc:"Worn time within the measurement's dates"`
	ShareOfWear  Float     `col:"overlap_fraction_of_wear" doc:"overlap_hours as a share of the worn time"`
	ShareOfDLW   Float     `col:"overlap_fraction_of_dlw" doc:"overlap_hours as a share of the measurement"`
}

// DLWOverlaps is the table of which wears were paired with doubly labelled water.
var DLWOverlaps = newTable[DLWOverlap]("dlw_overlap",
	"One row for each wear of a participant with usable doubly labelled water: whether the two were paired, "+
		"and how far they overlap.")

// DLWCriterion is a participant's energy expenditure by doubly labelled water.
type DLWCriterion struct {
	ParticipantID     string `col:"participant_id" doc:"Identifier of the participant, as text"`
	Visit             string `col:"visit" doc:"The occasion on which the participant was measured; null if the study names none"`
	TEEMJDay          Float  `col:"tee_mj_day" unit:"MJ/day" doc:"Total energy expenditure"`
	TEESE             Float  `col:"tee_se_mj_day" unit:"MJ/day" doc:"Its standard error, if it is from isotopes by the multi-point method"`
	TEESource         string `col:"tee_source" doc:"given or isotopes"`
	AEEKJDayKg        Float  `col:"aee_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy expenditure"`
	AEESource         string `col:"aee_source" doc:"given, or derived as total less resting energy and thermogenesis"`
	REEMJDay          Float  `col:"ree_mj_day" unit:"MJ/day" doc:"Resting energy over 24 hours, lowered for sleep"`
	REESource         string `col:"ree_source" doc:"breaths, given, or predicted when nothing was measured"`
	REEVisits         int    `col:"ree_visits" doc:"Visits with a measured resting energy"`
	PredictedREEMJDay Float  `col:"predicted_ree_mj_day" unit:"MJ/day" doc:"Mean of the predictions of resting energy"`
	Predictions       string `col:"ree_predictions" doc:"The predictions that the inputs allowed"`
	MeasuredREEMJDay  Float  `col:"measured_ree_mj_day" unit:"MJ/day" doc:"Mean of the measured visits, lowered for sleep"`
	MeasuredAEE       Float  `col:"aee_measured_ree_kj_day_kg" unit:"kJ/day/kg" doc:"Activity energy from measured_ree_mj_day, for the sensitivity analysis"`
	SleepHours        Float  `col:"sleep_hours" unit:"h" doc:"Mean time asleep each night"`
	SleepSource       string `col:"sleep_source" doc:"diary, detected or assumed"`
	DITMJDay          Float  `col:"dit_mj_day" unit:"MJ/day" doc:"Diet-induced thermogenesis"`
	DITSource         string `col:"dit_source" doc:"diet or assumed"`
	WeightKg          Float  `col:"weight_kg" unit:"kg" doc:"Weight that activity energy is divided by"`
	BodyFatPercent    Float  `col:"body_fat_percent" unit:"%" doc:"Fat mass as a percentage of weight"`
	BodyFatSource     string `col:"body_fat_source" doc:"given or isotopes"`
	Reason            string `col:"reason" doc:"Why total or activity energy is null"`
}

// DLWCriteria is the table of criterion values.
var DLWCriteria = newTable[DLWCriterion]("dlw_criterion",
	"One row for each visit of a participant with doubly labelled water: total energy expenditure and its parts.")

// DLWComparison names one comparison of an estimate with doubly labelled water.
type DLWComparison struct {
	Site      string         `col:"site" doc:"A site, or several joined by +, whose estimates are then averaged"`
	Metric    Metric         `col:"metric" doc:"Metric that the model takes"`
	Model     EnergyForm     `col:"model" doc:"linear or quadratic"`
	Equations EquationSource `col:"equations" doc:"published, study (its harmonisation put into the non-dominant wrist model) or supplied, as in the energy table"`
	Outcome   string         `col:"outcome" doc:"aee for activity energy or tee for total energy"`
	Unit      string         `col:"unit" doc:"Unit of the outcome: kJ/day/kg or MJ/day"`
}

// DLWPair is one participant's point in a comparison.
type DLWPair struct {
	ParticipantID string `col:"participant_id" doc:"Identifier of the participant, as text"`
	Visit         string `col:"visit" doc:"The occasion on which the participant was measured; null if the study names none"`
	DLWComparison
	Criterion      float64 `col:"criterion" doc:"By doubly labelled water, in the row's unit"`
	Estimate       float64 `col:"estimate" doc:"From acceleration, in the row's unit"`
	Error          float64 `col:"error" doc:"Estimate minus criterion"`
	BodyFatPercent Float   `col:"body_fat_percent" unit:"%" doc:"Fat mass as a percentage of weight"`
}

// DLWPairs is the table behind the Bland-Altman plots.
var DLWPairs = newTable[DLWPair]("dlw_pairs", "One row for each participant in each row of dlw_agreement, for plots.")

// DLWAgreement is the agreement of one estimate with doubly labelled water.
type DLWAgreement struct {
	DLWComparison
	N             int   `col:"n" doc:"Participants"`
	CriterionMean Float `col:"criterion_mean" doc:"Mean by doubly labelled water, in the row's unit"`
	CriterionSD   Float `col:"criterion_sd" doc:"Its standard deviation"`
	EstimateMean  Float `col:"estimate_mean" doc:"Mean estimate, in the row's unit"`
	EstimateSD    Float `col:"estimate_sd" doc:"Its standard deviation"`
	Bias          Float `col:"bias" doc:"Mean of estimate minus criterion, in the row's unit"`
	BiasLower     Float `col:"bias_lower" doc:"Lower end of the bias's 95% interval"`
	BiasUpper     Float `col:"bias_upper" doc:"Upper end of the bias's 95% interval"`
	BiasP         Float `col:"bias_p" doc:"p of the paired t test"`
	LoALower      Float `col:"loa_lower" doc:"Lower 95% limit of agreement: bias minus 1.96 SD"`
	LoAUpper      Float `col:"loa_upper" doc:"Upper 95% limit of agreement"`
	LimitIntervals
	RMSE                 Float  `col:"rmse" doc:"Root mean squared error, in the row's unit"`
	RMSEPercent          Float  `col:"rmse_percent" unit:"%" doc:"RMSE as a percentage of criterion_mean"`
	R                    Float  `col:"r" doc:"Pearson's correlation of estimate and criterion"`
	RLower               Float  `col:"r_lower" doc:"Lower end of its 95% interval"`
	RUpper               Float  `col:"r_upper" doc:"Upper end of its 95% interval"`
	TrendIntercept       Float  `col:"proportional_bias_intercept" doc:"Intercept of the line of the error on the criterion"`
	TrendSlope           Float  `col:"proportional_bias_slope" doc:"Slope of that line"`
	TrendP               Float  `col:"proportional_bias_p" doc:"p of that slope"`
	BodyFatN             int    `col:"body_fat_n" doc:"Participants whose body fat is known"`
	BodyFatR             Float  `col:"body_fat_r" doc:"Correlation of the error with body fat percentage"`
	BodyFatP             Float  `col:"body_fat_p" doc:"p of that correlation"`
	CalibrationFactor    Float  `col:"calibration_factor" doc:"Regression calibration factor: the slope of the criterion on the estimate. Divide an association with the estimate by it"`
	CalibrationSE        Float  `col:"calibration_factor_se" doc:"Its standard error"`
	CalibrationLower     Float  `col:"calibration_factor_lower" doc:"Lower end of its 95% interval"`
	CalibrationUpper     Float  `col:"calibration_factor_upper" doc:"Upper end of its 95% interval"`
	CalibrationIntercept Float  `col:"calibration_intercept" doc:"Intercept of that line, in the row's unit"`
	Confirmed            bool   `col:"confirmed" doc:"False if the model rests on a coefficient that could not be confirmed"`
	Reason               string `col:"reason" doc:"Why any statistic is null"`
}

// LimitIntervals holds the exact 95% intervals of two limits of agreement.
type LimitIntervals struct {
	LowerLimitLower Float `col:"loa_lower_ci_lower" doc:"Lower end of the 95% interval of the lower limit of agreement, in that limit's unit"`
	LowerLimitUpper Float `col:"loa_lower_ci_upper" doc:"Upper end of that interval"`
	UpperLimitLower Float `col:"loa_upper_ci_lower" doc:"Lower end of the 95% interval of the upper limit of agreement, in that limit's unit"`
	UpperLimitUpper Float `col:"loa_upper_ci_upper" doc:"Upper end of that interval"`
}

// DLWAgreements is White's table of absolute validity.
var DLWAgreements = newTable[DLWAgreement]("dlw_agreement",
	"Agreement with doubly labelled water: one row for each site or combination of sites, metric, model, "+
		"equations and outcome.")

// DLWSensitivity is the same analysis with measured resting energy alone.
var DLWSensitivity = newTable[DLWAgreement]("dlw_sensitivity",
	"The aee rows of dlw_agreement again, with the criterion made from measured resting energy alone.")

// DLWSubgroup is the agreement within one group of participants.
type DLWSubgroup struct {
	Grouping    string `col:"group_by" doc:"sex, age or bmi"`
	Group       string `col:"subgroup" doc:"The sex, the band of age in years, or the class of body mass index in adults"`
	DifferenceP Float  `col:"difference_p" doc:"p of the test that all the groups of this group_by have one bias"`
	DLWAgreement
}

// DLWSubgroups is the table of agreement by sex, age and body mass index.
var DLWSubgroups = newTable[DLWSubgroup]("dlw_subgroups",
	"The rows of dlw_agreement again, by sex, age and body mass index.")

// DLWContrast compares the errors of two estimates in the same people.
type DLWContrast struct {
	DLWComparison
	OtherSite      string         `col:"other_site" doc:"The site of the other estimate"`
	OtherMetric    Metric         `col:"other_metric" doc:"Its metric"`
	OtherModel     EnergyForm     `col:"other_model" doc:"Its model"`
	OtherEquations EquationSource `col:"other_equations" doc:"Its equations"`
	N              int            `col:"n" doc:"Participants who have both estimates"`
	Bias           Float          `col:"bias_difference" doc:"This estimate's bias minus the other's, in the row's unit"`
	BiasLower      Float          `col:"bias_difference_lower" doc:"Lower end of its 95% interval"`
	BiasUpper      Float          `col:"bias_difference_upper" doc:"Upper end of its 95% interval"`
	BiasP          Float          `col:"bias_difference_p" doc:"p of the paired t test"`
	Error          Float          `col:"absolute_error_difference" doc:"This estimate's mean absolute error minus the other's: negative if this one is closer"`
	ErrorLower     Float          `col:"absolute_error_difference_lower" doc:"Lower end of its 95% interval"`
	ErrorUpper     Float          `col:"absolute_error_difference_upper" doc:"Upper end of its 95% interval"`
	ErrorP         Float          `col:"absolute_error_difference_p" doc:"p of the paired t test"`
	Reason         string         `col:"reason" doc:"Why any statistic is null"`
}

// DLWContrasts is the table of paired comparisons between models.
var DLWContrasts = newTable[DLWContrast]("dlw_model_comparisons",
	"Paired comparisons of two models at one site, and of two sites with one model. "+
		"No p is corrected for the number of tests.")

// DLWRegression is one term of a regression of the criterion on mean acceleration.
type DLWRegression struct {
	Outcome  string `col:"outcome" doc:"aee (kJ/day/kg) or tee (MJ/day)"`
	Metric   Metric `col:"metric" doc:"Metric whose diurnally adjusted mean, in mg, is the predictor"`
	Sites    string `col:"sites" doc:"The sites in the regression, joined by +"`
	Term     string `col:"term" doc:"intercept, or a site"`
	Estimate Float  `col:"estimate" doc:"Coefficient, in the outcome's unit (per mg for a site)"`
	SE       Float  `col:"se" doc:"Its standard error"`
	Lower    Float  `col:"lower" doc:"Lower end of its 95% interval"`
	Upper    Float  `col:"upper" doc:"Upper end of its 95% interval"`
	P        Float  `col:"p" doc:"p of its t test"`
	N        int    `col:"n" doc:"Participants"`
	R2       Float  `col:"r2" doc:"Share of the criterion's variance that the regression explains"`
	Residual Float  `col:"residual_sd" doc:"Standard deviation about the regression, in the outcome's unit"`
	Reason   string `col:"reason" doc:"Why any statistic is null"`
}

// DLWRegressions is White's table of relative validity.
var DLWRegressions = newTable[DLWRegression]("dlw_regressions",
	"Regressions of doubly labelled water on mean acceleration at one site and at several: one row for each term.")
