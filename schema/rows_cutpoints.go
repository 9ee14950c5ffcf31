package schema

// Cutpoint is a set of thresholds translated from a reference site.
type Cutpoint struct {
	Metric Metric `col:"metric" doc:"The metric that the thresholds apply to"`
	Site   Site   `col:"site" doc:"The site that they apply to"`

	LightMg        Float `col:"light_mg" unit:"mg" doc:"Light activity starts at this value; null for counts"`
	ModerateMg     Float `col:"moderate_mg" unit:"mg" doc:"Moderate activity starts at this value"`
	VigorousMg     Float `col:"vigorous_mg" unit:"mg" doc:"Vigorous activity starts at this value"`
	LightCounts    Float `col:"light_counts" unit:"counts/5s" doc:"Light activity starts at this value; null for a metric in mg"`
	ModerateCounts Float `col:"moderate_counts" unit:"counts/5s" doc:"Moderate activity starts at this value"`
	VigorousCounts Float `col:"vigorous_counts" unit:"counts/5s" doc:"Vigorous activity starts at this value"`

	Unit          string `col:"unit" doc:"Unit of the intervals"`
	LightLower    Float  `col:"light_lower" doc:"Lower end of the light threshold's 95% bootstrap interval"`
	LightUpper    Float  `col:"light_upper" doc:"Upper end of that interval"`
	ModerateLower Float  `col:"moderate_lower" doc:"Lower end of the moderate threshold's interval"`
	ModerateUpper Float  `col:"moderate_upper" doc:"Upper end of that interval"`
	VigorousLower Float  `col:"vigorous_lower" doc:"Lower end of the vigorous threshold's interval"`
	VigorousUpper Float  `col:"vigorous_upper" doc:"Upper end of that interval"`

	ReferenceSite         Site    `col:"reference_site" doc:"The site whose minutes were matched"`
	ReferenceMetric       Metric  `col:"reference_metric" doc:"The metric there"`
	ReferenceLight        float64 `col:"reference_light_threshold" doc:"The reference's light threshold, in its metric's unit"`
	ReferenceModerate     float64 `col:"reference_moderate_threshold" doc:"Its moderate threshold"`
	ReferenceVigorous     float64 `col:"reference_vigorous_threshold" doc:"Its vigorous threshold"`
	ReferenceSedentaryMin Float   `col:"reference_sedentary_min" unit:"min" doc:"The reference site's mean sedentary time per day"`
	ReferenceLightMin     Float   `col:"reference_light_min" unit:"min" doc:"Its mean light activity per day"`
	ReferenceModerateMin  Float   `col:"reference_moderate_min" unit:"min" doc:"Its mean moderate activity per day"`
	ReferenceVigorousMin  Float   `col:"reference_vigorous_min" unit:"min" doc:"Its mean vigorous activity per day"`

	Period       string     `col:"period" doc:"The time that the minutes cover: waking or 24h"`
	Rule         string     `col:"rule" doc:"How the set was selected: concordance, migueles2019 or sedentary_first"`
	OnEdge       Null[bool] `col:"on_edge" doc:"A better threshold may lie beyond those that were tried"`
	Draws        int        `col:"bootstrap_draws" doc:"Resamples of participants behind the intervals"`
	Participants int        `col:"participants" doc:"Participants that the set was selected on"`
	Reason       string     `col:"reason" doc:"Why values are null"`

	AgeGroup    AgeGroup `col:"age_group" doc:"adult or child, whose published thresholds were the reference; null if the study gave its own for all ages"`
	MinAgeYears Float    `col:"min_age_years" unit:"years" doc:"Age of the youngest participant that the set was selected on"`
	MaxAgeYears Float    `col:"max_age_years" unit:"years" doc:"Age of the oldest"`
}

// Thresholds returns where light, moderate and vigorous activity start, in the
// metric's [Metric.SiteUnit], and whether all three are known.
func (c Cutpoint) Thresholds() ([3]float64, bool) {
	light := c.LightMg
	moderate := c.ModerateMg
	vigorous := c.VigorousMg
	if c.Metric.Combines() == BySum {
		light = c.LightCounts
		moderate = c.ModerateCounts
		vigorous = c.VigorousCounts
	}
	return [3]float64{light.Value, moderate.Value, vigorous.Value}, light.Valid && moderate.Valid && vigorous.Valid
}

// Cutpoints is the table of selected sets.
var Cutpoints = newTable[Cutpoint]("cutpoints",
	"The set of thresholds selected for each site and metric (Migueles 2019).")

// BandAgreement compares the daily minutes in one band with the reference site's.
type BandAgreement struct {
	Metric Metric `col:"metric" doc:"The metric"`
	Site   Site   `col:"site" doc:"The site"`
	Period string `col:"period" doc:"The time that the minutes cover: waking or 24h"`
	Band   string `col:"band" doc:"sedentary, light, moderate or vigorous"`
	Unit   string `col:"unit" doc:"Unit of the thresholds"`
	Lower  Float  `col:"lower_threshold" doc:"The band starts at this value; null for sedentary, and when each fold has its own"`
	Upper  Float  `col:"upper_threshold" doc:"The band ends just below this value; null if it has no end, and when each fold has its own"`

	ReferenceMin   Float `col:"reference_min" unit:"min" doc:"Mean minutes per day at the reference site, by its own thresholds"`
	ReferenceSDMin Float `col:"reference_sd_min" unit:"min" doc:"Their standard deviation between participants"`
	SiteMin        Float `col:"site_min" unit:"min" doc:"Mean minutes per day in this band at this site"`
	SiteSDMin      Float `col:"site_sd_min" unit:"min" doc:"Their standard deviation between participants"`

	DifferenceMin     Float `col:"difference_min" unit:"min" doc:"Mean difference, this site minus the reference"`
	PairedLowerMin    Float `col:"paired_lower_min" unit:"min" doc:"Lower end of its paired 95% interval"`
	PairedUpperMin    Float `col:"paired_upper_min" unit:"min" doc:"Upper end of that interval"`
	TwoSampleLowerMin Float `col:"two_sample_lower_min" unit:"min" doc:"Lower end of Welch's 95% interval, which ignores the pairing as Migueles 2019 did"`
	TwoSampleUpperMin Float `col:"two_sample_upper_min" unit:"min" doc:"Upper end of that interval"`

	Concordance      Float `col:"concordance" doc:"Lin's concordance correlation; null if the minutes do not vary"`
	ConcordanceLower Float `col:"concordance_lower" doc:"Lower end of its 95% interval"`
	ConcordanceUpper Float `col:"concordance_upper" doc:"Upper end of that interval"`
	PercentError     Float `col:"error_of_means_percent" unit:"%" doc:"100 × |mean difference| / reference mean, which Migueles 2019 calls MAPE"`
	MAPE             Float `col:"mape_percent" unit:"%" doc:"Mean of each participant's absolute percent error"`
	MAPEParticipants int   `col:"mape_participants" doc:"Participants in mape_percent: those with reference minutes above zero"`
	Participants     int   `col:"participants" doc:"Participants that the row rests on"`

	PairedP    Float    `col:"paired_p" doc:"Two-sided p of the paired t test of no difference; null if the differences do not vary"`
	TwoSampleP Float    `col:"two_sample_p" doc:"Two-sided p of Welch's t test, which ignores the pairing as Migueles 2019 did"`
	AgeGroup   AgeGroup `col:"age_group" doc:"The age group of the set, as in cutpoints"`
}

// TriedBand is a band that the search tried.
type TriedBand struct {
	BandAgreement
	Selected bool `col:"selected" doc:"The band belongs to the selected set"`
}

// CutpointGrid is the table of bands tried.
var CutpointGrid = newTable[TriedBand]("cutpoint_grid",
	"Agreement with the reference site for every band that the cut-point search tried.")

// ValidatedBand is a selected band, judged on people who played no part in selecting it.
type ValidatedBand struct {
	BandAgreement
	Validation string    `col:"validation" doc:"sample (the manifest's validation sample) or folds (each participant judged by a search without their fold)"`
	Folds      Null[int] `col:"folds" doc:"Number of folds"`
}

// CutpointValidation is the table of validated bands.
var CutpointValidation = newTable[ValidatedBand]("cutpoint_validation",
	"Agreement of the selected cut-points in people who played no part in selecting them.")
