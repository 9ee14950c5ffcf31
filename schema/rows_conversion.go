package schema

// Conversion says what an equation or a map converts: one metric, from one site
// to another, or from one make of device to another at the same site.
type Conversion struct {
	Metric    Metric `col:"metric" doc:"The metric"`
	FromSite  Site   `col:"from_site" doc:"The measured site"`
	ToSite    Site   `col:"to_site" doc:"The predicted site"`
	FromMaker Maker  `col:"from_maker" doc:"The measured make of device; null unless two makes at one site are compared"`
	ToMaker   Maker  `col:"to_maker" doc:"The predicted make of device"`
}

// Conversion returns what the equation converts.
func (h Harmonisation) Conversion() Conversion {
	return Conversion{
		Metric:    h.Metric,
		FromSite:  h.FromSite,
		ToSite:    h.ToSite,
		FromMaker: h.FromMaker,
		ToMaker:   h.ToMaker,
	}
}

// HarmonisationError describes how well an equation predicts a person's mean.
type HarmonisationError struct {
	Conversion
	Period string `col:"period" doc:"24h, waking or sleeping, over the valid days; worn, over the joined windows"`
	Unit   string `col:"unit" doc:"Unit of the means and errors"`

	LeftOutBias     Float `col:"left_out_bias" doc:"Mean of predicted minus measured, with each person left out of the fit in turn"`
	LeftOutRMSE     Float `col:"left_out_rmse" doc:"Root mean square of those errors"`
	LeftOutCoverage Float `col:"left_out_coverage_percent" unit:"%" doc:"People left out whose mean lay in its 95% prediction interval"`

	FromMean    Float `col:"from_mean" doc:"Mean of the participants' means at from_site"`
	FromSD      Float `col:"from_sd" doc:"Their standard deviation"`
	ToMean      Float `col:"to_mean" doc:"Mean of the participants' means at to_site"`
	ToSD        Float `col:"to_sd" doc:"Their standard deviation"`
	PredictedSD Float `col:"predicted_sd" doc:"Standard deviation of the equation's predictions of those means"`

	MeansIntercept  Float `col:"means_intercept" doc:"Intercept of the least-squares line through the participants' means"`
	MeansSlope      Float `col:"means_slope" doc:"Slope of that line"`
	MeansResidualSD Float `col:"means_residual_sd" doc:"Standard deviation of the means about that line"`
	JointHours      Float `col:"joint_hours" unit:"h" doc:"Harmonic mean of the joined time behind a person's mean; for the period worn only"`

	Participants int    `col:"participants" doc:"Participants that the row rests on"`
	Reason       string `col:"reason" doc:"Why values are null"`
}

// HarmonisationErrors is the table of the errors of predicted means.
var HarmonisationErrors = newTable[HarmonisationError]("harmonisation_errors",
	"The error of a person's mean as each equation predicts it, also when that person is left out of the fit.")

// HarmonisedDraw is one plausible value of a recording's mean at another site.
type HarmonisedDraw struct {
	Origin
	Conversion
	Period     string  `col:"period" doc:"As in the table harmonised"`
	Unit       string  `col:"unit" doc:"Unit of the value"`
	Imputation int     `col:"imputation" doc:"Number of the imputed data set, from 1"`
	Value      float64 `col:"value" doc:"The drawn mean at to_site"`
}

// HarmonisedDraws is the table of draws for multiple imputation.
var HarmonisedDraws = newTable[HarmonisedDraw]("harmonised_draws",
	"Draws of each harmonised mean, for multiple imputation. Empty unless harmonisation.imputation.draws is set.")

// MapPoint is a point of an equipercentile map.
type MapPoint struct {
	Conversion
	EpochS       Null[int64] `col:"epoch_s" unit:"s" doc:"Length of the epochs that the map is for"`
	Unit         string      `col:"unit" doc:"Unit of the two values"`
	Percentile   Float       `col:"percentile" doc:"Share of the epochs that lie below both values, from 0 to 100"`
	FromValue    Float       `col:"from_value" doc:"That percentile at from_site"`
	ToValue      Float       `col:"to_value" doc:"That percentile at to_site"`
	Participants int         `col:"participants" doc:"Participants that the map rests on"`
	Reason       string      `col:"reason" doc:"Why there is no map; it then has this one row"`
}

// HarmonisationMaps is the table of equipercentile maps.
var HarmonisationMaps = newTable[MapPoint]("harmonisation_maps",
	"Equipercentile maps of an epoch's value between sites, point by point. A map is straight between its points.")

// MethodAgreement says how well one way of converting gives one variable, in people that it was not fitted on.
type MethodAgreement struct {
	Conversion
	Variable string   `col:"variable" doc:"mean, mx_60min, mx_15min, sedentary_min, light_min, moderate_min or vigorous_min"`
	AgeGroup AgeGroup `col:"age_group" doc:"For minutes, the age group whose reference thresholds were used"`
	Method   string   `col:"method" doc:"equation, map or search"`
	Unit     string   `col:"unit" doc:"Unit of the variable; minutes are per 24 hours of joined time"`

	MeasuredMean  Float `col:"measured_mean" doc:"Mean over participants, as measured at to_site"`
	MeasuredSD    Float `col:"measured_sd" doc:"Its standard deviation"`
	PredictedMean Float `col:"predicted_mean" doc:"Mean over participants, as predicted from from_site"`
	PredictedSD   Float `col:"predicted_sd" doc:"Its standard deviation"`
	Bias          Float `col:"bias" doc:"Mean of predicted minus measured"`
	RMSE          Float `col:"rmse" doc:"Root mean square of those errors"`
	Concordance   Float `col:"concordance" doc:"Lin's concordance correlation; null if the variable does not vary"`

	Participants int    `col:"participants" doc:"Participants that the row rests on"`
	Reason       string `col:"reason" doc:"Why values are null"`
}

// HarmonisationValidation is the table that compares the ways of converting.
var HarmonisationValidation = newTable[MethodAgreement]("harmonisation_validation",
	"Equations, maps and searched cut-points side by side, on the joined time of people left out of each fit.")

// MappedSummary describes a recording's valid days after each epoch was mapped to another site.
type MappedSummary struct {
	Origin
	Conversion
	Maps      string `col:"maps" doc:"saved, for the maps of an earlier run, or own"`
	Included  bool   `col:"included" doc:"The recording has enough wear, as in summaries"`
	ValidDays int    `col:"valid_days" doc:"Days that the values are the mean of"`
	Unit      string `col:"unit" doc:"Unit of the mean"`
	Mean      Float  `col:"mean" doc:"Mean of the mapped epochs; over all worn time if no day is valid"`

	Cutpoints    string `col:"cutpoints" doc:"The cut-point set of to_site behind the minutes"`
	SedentaryMin Float  `col:"sedentary_min" unit:"min" doc:"Time below the light threshold over the whole day, sleep included"`
	LightMin     Float  `col:"light_min" unit:"min" doc:"Light activity over the whole day"`
	ModerateMin  Float  `col:"moderate_min" unit:"min" doc:"Moderate activity over the whole day"`
	VigorousMin  Float  `col:"vigorous_min" unit:"min" doc:"Vigorous activity over the whole day"`
	MVPAMin      Float  `col:"mvpa_min" unit:"min" doc:"Moderate or vigorous activity over the whole day"`

	Gradient Float `col:"intensity_gradient" doc:"Slope of ln(minutes) on ln(ENMO) in bins of 25 mg; for ENMO only, as are the MX values"`
	MX480Mg  Float `col:"mx_480min_mg" unit:"mg" doc:"ENMO exceeded in the most active 480 minutes"`
	MX120Mg  Float `col:"mx_120min_mg" unit:"mg" doc:"ENMO exceeded in the most active 120 minutes"`
	MX60Mg   Float `col:"mx_60min_mg" unit:"mg" doc:"ENMO exceeded in the most active 60 minutes"`
	MX30Mg   Float `col:"mx_30min_mg" unit:"mg" doc:"ENMO exceeded in the most active 30 minutes"`
	MX15Mg   Float `col:"mx_15min_mg" unit:"mg" doc:"ENMO exceeded in the most active 15 minutes"`
	MX5Mg    Float `col:"mx_5min_mg" unit:"mg" doc:"ENMO exceeded in the most active 5 minutes"`

	Reason string `col:"reason" doc:"Why values are null, or what was assumed"`
}

// MappedSummaries is the table of recordings carried to another site by a map.
var MappedSummaries = newTable[MappedSummary]("mapped",
	"Each recording's activity as another site would have measured it, by an equipercentile map of every epoch.")
