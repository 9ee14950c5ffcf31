package schema

// SiteMean describes a metric at a site.
type SiteMean struct {
	Site         Site   `col:"site" doc:"Where the device was worn"`
	Metric       Metric `col:"metric" doc:"The metric"`
	Period       string `col:"period" doc:"24h, waking or sleeping"`
	Unit         string `col:"unit" doc:"Unit of mean and sd"`
	Mean         Float  `col:"mean" doc:"Mean of the participants' means over the days that their sites share"`
	SD           Float  `col:"sd" doc:"Standard deviation between participants"`
	WornHours    Float  `col:"worn_hours" unit:"h" doc:"Mean worn time in the period, per valid day"`
	WornHoursSD  Float  `col:"worn_sd_hours" unit:"h" doc:"Its standard deviation between participants"`
	Participants int    `col:"participants" doc:"Participants that the row rests on"`
	Reason       string `col:"reason" doc:"Why values are null"`
	Days         Float  `col:"days" doc:"Mean number of days behind a participant's mean"`
}

// SiteMeans is the table of means by site.
var SiteMeans = newTable[SiteMean]("site_means",
	"Means and standard deviations by site, metric and period (Migueles 2019).")

// SharedVariance relates the participants' means of two signals.
type SharedVariance struct {
	Between      string `col:"comparison" doc:"sites (one metric at two sites) or metrics (two metrics at one site)"`
	Period       string `col:"period" doc:"24h, waking or sleeping"`
	SiteA        Site   `col:"site_a" doc:"Site of the first signal"`
	MetricA      Metric `col:"metric_a" doc:"Metric of the first signal"`
	SiteB        Site   `col:"site_b" doc:"Site of the second signal"`
	MetricB      Metric `col:"metric_b" doc:"Metric of the second signal"`
	R            Float  `col:"r" doc:"Pearson's correlation"`
	R2           Float  `col:"r2" doc:"Shared variance"`
	R2Lower      Float  `col:"r2_lower" doc:"Lower end of its 95% interval, from Fisher's interval of r"`
	R2Upper      Float  `col:"r2_upper" doc:"Upper end of that interval"`
	P            Float  `col:"p" doc:"Two-sided p of no correlation"`
	Participants int    `col:"participants" doc:"Participants that the row rests on"`
	Reason       string `col:"reason" doc:"Why values are null"`
}

// SharedVariances is the table of shared variance.
var SharedVariances = newTable[SharedVariance]("shared_variance",
	"Shared variance of the participants' means, between sites and between metrics (Migueles 2019).")

// ProfilePoint is half an hour of the cohort's mean day.
type ProfilePoint struct {
	Site         Site    `col:"site" doc:"Where the device was worn"`
	Metric       Metric  `col:"metric" doc:"The metric"`
	StartHour    float64 `col:"start_hour" unit:"h" doc:"Start of the half hour on the local clock, from 0 to 23.5"`
	Unit         string  `col:"unit" doc:"Unit of mean and sd"`
	Mean         Float   `col:"mean" doc:"Mean of the participants' means"`
	SD           Float   `col:"sd" doc:"Standard deviation between participants; null for one"`
	Z            Float   `col:"z" doc:"The mean as a z-score among the day's 48; null if they are all equal"`
	Participants int     `col:"participants" doc:"Participants that the row rests on"`
}

// Profiles is the table of daily profiles.
var Profiles = newTable[ProfilePoint]("profiles",
	"The cohort's day in 30-minute means, for each site and metric (Migueles 2019).")

// SiteContrast names a comparison of one metric between two sites.
type SiteContrast struct {
	Metric       Metric `col:"metric" doc:"The metric"`
	SiteA        Site   `col:"site_a" doc:"The first site; differences are site_a minus site_b"`
	SiteB        Site   `col:"site_b" doc:"The second site"`
	Participants int    `col:"participants" doc:"Participants that the test rests on"`
}

// SPMTest is a statistical parametric map of the sorted daily curves of two sites.
type SPMTest struct {
	SiteContrast
	Test           string    `col:"test" doc:"paired, two_sample_equal_variance or two_sample_unequal_variance"`
	Alpha          float64   `col:"alpha" doc:"Two-tailed significance level"`
	DF             Float     `col:"df" doc:"Degrees of freedom"`
	FWHMPercentile Float     `col:"fwhm_percentile" doc:"Smoothness of the residuals, in percentiles"`
	Threshold      Float     `col:"threshold" doc:"Critical t, from random field theory"`
	Clusters       Null[int] `col:"clusters" doc:"Stretches in which t passes the threshold"`
	PSet           Float     `col:"p_set" doc:"Chance of so many clusters of their size"`
	Reason         string    `col:"reason" doc:"Why values are null, or why part of the curve was not tested"`
}

// SPMTests is the table of SPM tests.
var SPMTests = newTable[SPMTest]("spm",
	"Statistical parametric mapping of the sorted daily curves between sites (Migueles 2019).")

// SPMNode is one point of the curves of an [SPMTest].
type SPMNode struct {
	SiteContrast
	Percentile float64 `col:"percentile" doc:"Middle of this hundredth of the sorted day, from 0.5 to 99.5"`
	Unit       string  `col:"unit" doc:"Unit of the means and standard deviations"`
	MeanA      Float   `col:"mean_a" doc:"Mean curve of site_a"`
	SDA        Float   `col:"sd_a" doc:"Its standard deviation between participants"`
	MeanB      Float   `col:"mean_b" doc:"Mean curve of site_b"`
	SDB        Float   `col:"sd_b" doc:"Its standard deviation between participants"`
	T          Float   `col:"t" doc:"t statistic; null where the curve was not tested"`
	Threshold  Float   `col:"threshold" doc:"Critical t of the whole test"`
}

// SPMCurves is the table of t curves.
var SPMCurves = newTable[SPMNode]("spm_curves", "The sorted daily curves and the t curve of each SPM test.")

// SPMCluster is a stretch in which two sites differ.
type SPMCluster struct {
	SiteContrast
	Sign            int     `col:"sign" doc:"1 where site_a is higher, -1 where it is lower"`
	StartPercentile float64 `col:"start_percentile" doc:"Where t first passes the threshold"`
	EndPercentile   float64 `col:"end_percentile" doc:"Where it comes back"`
	ExtentResels    float64 `col:"extent_resels" doc:"Length of the cluster, in units of smoothness"`
	P               float64 `col:"p" doc:"Chance of a cluster so long"`
}

// SPMClusters is the table of clusters.
var SPMClusters = newTable[SPMCluster]("spm_clusters", "The stretches of the sorted day in which two sites differ.")
