package schema

import "time"

// CalorimetryRest is what one MET is in one visit.
type CalorimetryRest struct {
	ParticipantID    string `col:"participant_id" doc:"Identifier of the participant, as text"`
	Visit            string `col:"visit" doc:"The visit, or its date if the table names none"`
	Session          string `col:"session" doc:"The laboratory visit as the calorimetry table names it, or its date if the table names none"`
	MeasuredKcalMin  Float  `col:"measured_kcal_min" unit:"kcal/min" doc:"Measured resting energy"`
	MeasuredSource   string `col:"measured_source" doc:"this_visit, or other_visits for the mean of those that have a rest"`
	PredictedKcalMin Float  `col:"predicted_kcal_min" unit:"kcal/min" doc:"Resting energy by Schofield 1985"`
	Reason           string `col:"reason" doc:"Why either is null"`
}

// CalorimetryRests is the table of resting energy in the laboratory.
var CalorimetryRests = newTable[CalorimetryRest]("calorimetry_rest",
	"One MET, measured and predicted, for each laboratory visit.")

// CalorimetryWindow is one window of calorimetry beside one recording.
type CalorimetryWindow struct {
	Origin
	Time         time.Time `col:"time" doc:"Start of the window"`
	Visit        string    `col:"visit" doc:"The visit, or its date if the table names none"`
	Session      string    `col:"session" doc:"The laboratory visit as the calorimetry table names it, or its date if the table names none"`
	Activity     string    `col:"activity" doc:"The activity"`
	Breaths      int       `col:"breaths" doc:"Breaths averaged"`
	VO2LMin      float64   `col:"vo2_l_min" unit:"L/min" doc:"Mean oxygen uptake"`
	VCO2LMin     float64   `col:"vco2_l_min" unit:"L/min" doc:"Mean carbon dioxide output"`
	KcalMin      float64   `col:"energy_kcal_min" unit:"kcal/min" doc:"Energy expenditure by Weir's equation"`
	MeasuredMET  Float     `col:"measured_met" unit:"MET" doc:"Energy over measured resting energy"`
	PredictedMET Float     `col:"predicted_met" unit:"MET" doc:"Energy over predicted resting energy"`
	ENMO         Float     `col:"enmo_mg" unit:"mg" doc:"Mean ENMO"`
	ENMOa        Float     `col:"enmoa_mg" unit:"mg" doc:"Mean ENMOa"`
	LFENMO       Float     `col:"lfenmo_mg" unit:"mg" doc:"Mean LFENMO"`
	MAD          Float     `col:"mad_mg" unit:"mg" doc:"Mean of the epochs' MAD"`
	BFEN         Float     `col:"bfen_mg" unit:"mg" doc:"Mean BFEN"`
	HPFVM        Float     `col:"hpfvm_mg" unit:"mg" doc:"Mean HPFVM"`
}

// CalorimetryWindows is the joined data that the other calorimetry tables rest on.
var CalorimetryWindows = newTable[CalorimetryWindow]("calorimetry_windows",
	"One row for each window of calorimetry and each recording that was worn throughout it.")

// CalorimetryLag is the delay of oxygen uptake behind one recording's movement in one laboratory visit.
type CalorimetryLag struct {
	Origin
	Session     string     `col:"session" doc:"The laboratory visit as the calorimetry table names it, or its date if the table names none"`
	CorrectionS float64    `col:"correction_s" unit:"s" doc:"What the settings took from each breath's time"`
	LagS        Float      `col:"lag_s" unit:"s" doc:"How long oxygen uptake comes after movement, once that is done. It includes the body's own delay"`
	Correlation Float      `col:"correlation" doc:"Correlation of energy with the square root of movement at that lag"`
	Usual       Null[bool] `col:"usual" doc:"False if the lag is clearly outside -15 to 50 s, so that a clock is probably wrong"`
	Reason      string     `col:"reason" doc:"Why the lag is null"`
}

// CalorimetryLags is the table that checks the clocks of the laboratory.
var CalorimetryLags = newTable[CalorimetryLag]("calorimetry_lags",
	"The lag between movement and oxygen uptake: one row for each laboratory visit and each recording that covers it.")

// CalorimetryActivity describes the energy cost of an activity.
type CalorimetryActivity struct {
	Activity string `col:"activity" doc:"The activity"`
	Ages     string `col:"ages" doc:"all, under_10 or 10_and_over"`
	Spread
}

// CalorimetryActivities is van Loo's table of metabolic data.
var CalorimetryActivities = newTable[CalorimetryActivity]("calorimetry_activities",
	"Energy, oxygen uptake and METs in each activity, from each participant's mean.")

// Classifier names one comparison of cut-points with calorimetry.
type Classifier struct {
	Site      Site   `col:"site" doc:"Where the device was worn"`
	Cutpoints string `col:"cutpoints" doc:"The set of cut-points; study_roc is this study's own, each participant classified by thresholds found without them"`
	Metric    Metric `col:"metric" doc:"Metric that the cut-points take"`
	METBasis  string `col:"met_basis" doc:"measured or predicted: the resting energy that is one MET"`
}

// CalorimetryCell is one cell of a contingency table.
type CalorimetryCell struct {
	Classifier
	Overall      bool   `col:"overall" doc:"True for the table of all activities together"`
	Activity     string `col:"activity" doc:"The activity; null in the overall table"`
	Actual       string `col:"actual" doc:"Intensity by calorimetry: non_mvpa, moderate or vigorous"`
	Predicted    string `col:"predicted" doc:"Intensity by the cut-points"`
	Count        int    `col:"count" doc:"Windows"`
	RowPercent   Float  `col:"row_percent" unit:"%" doc:"Share of the windows of this actual intensity; null if there are none"`
	Participants int    `col:"participants" doc:"Participants in the table"`
}

// CalorimetryContingency holds the contingency tables.
var CalorimetryContingency = newTable[CalorimetryCell]("calorimetry_contingency",
	"Intensity by calorimetry against intensity by cut-points, overall and by activity: one row for each cell.")

// Classified is a statistic of classification with both kinds of interval.
type Classified struct {
	Estimate       Float  `col:"estimate" doc:"The statistic"`
	Lower          Float  `col:"lower" doc:"Lower end of the 95% interval that treats windows as independent"`
	Upper          Float  `col:"upper" doc:"Upper end of that interval"`
	BootstrapLower Float  `col:"bootstrap_lower" doc:"Lower end of the 95% interval from resampling participants"`
	BootstrapUpper Float  `col:"bootstrap_upper" doc:"Upper end of that interval"`
	Rating         string `col:"rating" doc:"Rating of a kappa or an AUC, in the words of van Loo 2018"`
	Windows        int    `col:"windows" doc:"Windows classified"`
	Participants   int    `col:"participants" doc:"Participants"`
	Reason         string `col:"reason" doc:"Why any value is null"`
}

// CalorimetryKappa is one kappa.
type CalorimetryKappa struct {
	Classifier
	Weights string `col:"weights" doc:"unweighted, linear or quadratic"`
	Classified
}

// CalorimetryKappas is the table of kappas.
var CalorimetryKappas = newTable[CalorimetryKappa]("calorimetry_kappa",
	"Cohen's kappa of the three intensities, for each set of cut-points and each weighting.")

// CalorimetryAccuracy is one measure of how well MVPA is told from the rest.
type CalorimetryAccuracy struct {
	Classifier
	Statistic string `col:"statistic" doc:"sensitivity, specificity (Wilson's intervals) or auc (DeLong's)"`
	Classified
}

// CalorimetryAccuracies is the table of sensitivity, specificity and AUC.
var CalorimetryAccuracies = newTable[CalorimetryAccuracy]("calorimetry_accuracy",
	"Sensitivity, specificity and AUC for moderate-to-vigorous activity, for each set of cut-points.")

// CalorimetryTime is one participant's time in an intensity.
type CalorimetryTime struct {
	ParticipantID string `col:"participant_id" doc:"Identifier of the participant, as text"`
	Classifier
	Intensity    string  `col:"intensity" doc:"non_mvpa, moderate, vigorous or mvpa"`
	CriterionMin float64 `col:"criterion_min" unit:"min" doc:"Time by calorimetry, over all visits"`
	EstimateMin  float64 `col:"estimate_min" unit:"min" doc:"Time by the cut-points, in the same windows"`
}

// CalorimetryMinutes is the table behind the Bland-Altman plots.
var CalorimetryMinutes = newTable[CalorimetryTime]("calorimetry_minutes",
	"One row for each participant in each row of calorimetry_agreement, for plots.")

// CalorimetryAgreement is the agreement of time in one intensity.
type CalorimetryAgreement struct {
	Classifier
	Intensity    string `col:"intensity" doc:"non_mvpa, moderate, vigorous or mvpa"`
	N            int    `col:"n" doc:"Participants"`
	CriterionMin Float  `col:"criterion_min" unit:"min" doc:"Mean time by calorimetry"`
	EstimateMin  Float  `col:"estimate_min" unit:"min" doc:"Mean time by the cut-points"`
	BiasMin      Float  `col:"bias_min" unit:"min" doc:"Mean of estimate minus criterion"`
	LoALowerMin  Float  `col:"loa_lower_min" unit:"min" doc:"Lower 95% limit of agreement"`
	LoAUpperMin  Float  `col:"loa_upper_min" unit:"min" doc:"Upper 95% limit of agreement"`
	LimitIntervals
	TrendSlope             Float      `col:"trend_slope" doc:"Slope of the difference on the mean of the two times"`
	TrendP                 Float      `col:"trend_p" doc:"p of that slope"`
	PercentN               int        `col:"percent_n" doc:"Participants with any such time by calorimetry, on whom the percentages rest"`
	BiasPercent            Float      `col:"bias_percent" unit:"%" doc:"Mean of each difference as a percentage of the criterion"`
	LoALowerPercent        Float      `col:"loa_lower_percent" unit:"%" doc:"Lower limit of agreement of those percentages"`
	LoAUpperPercent        Float      `col:"loa_upper_percent" unit:"%" doc:"Upper limit of agreement of those percentages"`
	PercentLowerLimitLower Float      `col:"loa_lower_ci_lower_percent" unit:"%" doc:"Lower end of the 95% interval of loa_lower_percent"`
	PercentLowerLimitUpper Float      `col:"loa_lower_ci_upper_percent" unit:"%" doc:"Upper end of that interval"`
	PercentUpperLimitLower Float      `col:"loa_upper_ci_lower_percent" unit:"%" doc:"Lower end of the 95% interval of loa_upper_percent"`
	PercentUpperLimitUpper Float      `col:"loa_upper_ci_upper_percent" unit:"%" doc:"Upper end of that interval"`
	MarginMin              Float      `col:"margin_min" unit:"min" doc:"Margin of equivalence: a share of criterion_min"`
	BiasLower90Min         Float      `col:"bias_lower90_min" unit:"min" doc:"Lower end of the bias's 90% interval"`
	BiasUpper90Min         Float      `col:"bias_upper90_min" unit:"min" doc:"Upper end of the bias's 90% interval"`
	EquivalenceP           Float      `col:"equivalence_p" doc:"p of the paired equivalence test"`
	Equivalent             Null[bool] `col:"equivalent" doc:"Whether the bias's 90% interval lies within the margin"`
	EstimateLower90        Float      `col:"estimate_lower90_min" unit:"min" doc:"Lower end of the 90% interval of estimate_min"`
	EstimateUpper90        Float      `col:"estimate_upper90_min" unit:"min" doc:"Upper end of the 90% interval of estimate_min"`
	EquivalentOfMean       Null[bool] `col:"equivalent_unpaired" doc:"Whether that interval lies within the margin of criterion_min, which ignores the pairing"`
	Reason                 string     `col:"reason" doc:"Why any statistic is null"`
}

// CalorimetryAgreements is the table of equivalence and Bland-Altman results.
var CalorimetryAgreements = newTable[CalorimetryAgreement]("calorimetry_agreement",
	"Equivalence and Bland-Altman analysis of time in each intensity, for each set of cut-points.")

// CalorimetryThreshold is a threshold found by ROC analysis of the study's own data.
type CalorimetryThreshold struct {
	Site               Site   `col:"site" doc:"Where the device was worn"`
	Metric             Metric `col:"metric" doc:"The metric"`
	METBasis           string `col:"met_basis" doc:"measured or predicted: the resting energy that is one MET"`
	Intensity          string `col:"intensity" doc:"moderate or vigorous: the intensity that starts at the threshold"`
	ThresholdMg        Float  `col:"threshold_mg" unit:"mg" doc:"The threshold with the largest sensitivity plus specificity"`
	ThresholdLowerMg   Float  `col:"threshold_lower_mg" unit:"mg" doc:"Lower end of its 95% interval, from resampling participants"`
	ThresholdUpperMg   Float  `col:"threshold_upper_mg" unit:"mg" doc:"Upper end of that interval"`
	AUC                Float  `col:"auc" doc:"Area under the metric's whole ROC curve"`
	AUCLower           Float  `col:"auc_lower" doc:"Lower end of its 95% interval, from resampling participants"`
	AUCUpper           Float  `col:"auc_upper" doc:"Upper end of that interval"`
	Sensitivity        Float  `col:"sensitivity" doc:"In the data that gave the threshold"`
	Specificity        Float  `col:"specificity" doc:"In the data that gave the threshold"`
	HeldOutSensitivity Float  `col:"held_out_sensitivity" doc:"With each participant classified by the threshold found without them"`
	HeldOutSpecificity Float  `col:"held_out_specificity" doc:"With each participant classified by the threshold found without them"`
	Windows            int    `col:"windows" doc:"Windows"`
	Participants       int    `col:"participants" doc:"Participants"`
	Reason             string `col:"reason" doc:"Why any value is null"`
}

// CalorimetryThresholds is the table of the study's own thresholds.
var CalorimetryThresholds = newTable[CalorimetryThreshold]("calorimetry_thresholds",
	"The study's own best thresholds by ROC analysis, validated by leaving participants out.")
