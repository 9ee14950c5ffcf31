package report

import (
	"maps"
	"slices"
	"strings"
)

// references holds each paper by the way it is cited.
var references = map[string]string{
	"Brage 2013": "Brage S, Westgate K, Wijndaele K, et al. Evaluation of a method for minimising diurnal " +
		"information bias in objective sensor data. Int Conf Amb Mon Phys Act Mov 2013.",
	"Chastin 2010":    "Chastin et al. 2010. doi:10.1016/j.gaitpost.2009.09.002.",
	"Danilevicz 2024": "Danilevicz et al. 2024. doi:10.1186/s12874-024-02255-w.",
	"Esliger 2011":    "Esliger et al. Med Sci Sports Exerc 2011;43:1085.",
	"Henry 2005": "Henry CJ. Basal metabolic rate studies in humans: measurement and development of new equations. " +
		"Public Health Nutr 2005;8:1133–52.",
	"Hildebrand 2014": "Hildebrand M, van Hees VT, Hansen BH, Ekelund U. Age-group comparability of raw " +
		"accelerometer output from wrist- and hip-worn monitors. Med Sci Sports Exerc 2014;46:1816–24.",
	"Hildebrand 2017": "Hildebrand M, et al. Scand J Med Sci Sports 2017;27:1814.",
	"John 2019":       "John et al. 2019. doi:10.1123/jmpb.2018-0068.",
	"Lin 1989": "Lin LI. A concordance correlation coefficient to evaluate reproducibility. " +
		"Biometrics 1989;45:255–68.",
	"Marler 2006": "Marler et al. 2006. doi:10.1002/sim.2466.",
	"Maylor 2022": "Maylor et al. 2022. doi:10.3390/s22249984.",
	"Migueles 2019": "Migueles JH, et al. Comparability of accelerometer signal aggregation metrics across " +
		"placements and dominant wrist cut points for the assessment of physical activity in adults. " +
		"Sci Rep 2019;9:18235.",
	"Neishabouri 2022": "Neishabouri A, Nguyen J, Samuelsson J, et al. " +
		"Quantification of acceleration as activity counts in ActiGraph wearable. Sci Rep 2022;12:11958.",
	"Phillips 2013": "Phillips et al. J Sci Med Sport 2013;16:124.",
	"Phillips 2017": "Phillips et al. 2017. doi:10.1038/s41598-017-03171-4.",
	"Rowlands 2022": "Rowlands et al. 2022. doi:10.1080/02640414.2022.2147134.",
	"Schaefer 2014": "Schaefer et al. Med Sci Sports Exerc 2014;46:826.",
	"Schoeller 1986": "Schoeller DA, Ravussin E, Schutz Y, et al. Energy expenditure by doubly labeled water: " +
		"validation in humans and proposed calculation. Am J Physiol 1986;250:R823–30.",
	"Schofield 1985": "Schofield W. Predicting basal metabolic rate, new standards and review of previous work. " +
		"Hum Nutr Clin Nutr 1985;39 Suppl 1:5–41.",
	"Shrout 1979": "Shrout PE, Fleiss JL. Intraclass correlations: uses in assessing rater reliability. " +
		"Psychol Bull 1979;86:420.",
	"Skotte 2014":      "Skotte et al. 2014: the Acti4 method.",
	"Speakman 2021":    "Speakman JR, et al. Cell Rep Med 2021;2:100203.",
	"Tudor-Locke 2012": "Tudor-Locke et al. 2012. PMID 22207030.",
	"van Hees 2013": "van Hees VT, Gorzelniak L, Dean León EC, et al. " +
		"Separating movement and gravity components in an acceleration signal and implications for the assessment " +
		"of human daily physical activity. PLoS One 2013;8:e61691.",
	"van Hees 2014": "van Hees VT, Fang Z, Langford J, et al. " +
		"Autocalibration of accelerometer data for free-living physical activity assessment using local gravity " +
		"and temperature: an evaluation on four continents. J Appl Physiol 2014;117:738–44.",
	"van Hees 2015": "van Hees VT, Sabia S, Anderson KN, et al. A novel, open access method to assess sleep " +
		"duration using a wrist-worn accelerometer. PLoS One 2015;10:e0142533.",
	"van Hees 2018": "van Hees VT, Sabia S, Jones SE, et al. Estimating sleep parameters using an accelerometer " +
		"without sleep diary. Sci Rep 2018;8:12975.",
	"van Loo 2018": "van Loo CMT, Okely AD, Batterham MJ, et al. Wrist acceleration cut-points for " +
		"moderate-to-vigorous physical activity in youth. Med Sci Sports Exerc 2018;50:609–16.",
	"Weir 1949": "Weir JBV. New methods for calculating metabolic rate with special reference to protein " +
		"metabolism. J Physiol 1949;109:1–9.",
	"White 2016": "White T, Westgate K, Wareham NJ, Brage S. Estimation of physical activity energy expenditure " +
		"during free-living from wrist accelerometry in UK adults. PLoS One 2016;11:e0167472.",
	"White 2019": "White T, Westgate K, Hollidge S, et al. Estimating energy expenditure from wrist and thigh " +
		"accelerometry in free-living adults: a doubly labelled water study. Int J Obes 2019;43:2333.",
}

// cited lists the papers that a text cites, in alphabetical order.
func cited(text string) []string {
	var papers []string
	for _, citation := range slices.SortedFunc(maps.Keys(references), func(a, b string) int {
		return strings.Compare(strings.ToLower(a), strings.ToLower(b))
	}) {
		if strings.Contains(text, citation) {
			papers = append(papers, references[citation])
		}
	}
	return papers
}
