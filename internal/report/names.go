package report

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
)

// inWords holds the prose for those names in the tables that need more than spaces for underscores.
var inWords = map[string]string{
	"wrist_dominant":    "dominant wrist",
	"wrist_nondominant": "non-dominant wrist",
	"wrist_left":        "left wrist",
	"wrist_right":       "right wrist",
	"other":             "other site",
	"unknown":           "unknown site",
	"24h":               "24 hours",
	"aee":               "activity energy",
	"tee":               "total energy",
	"ree":               "resting energy",
	"dit":               "thermogenesis",
	"bmi":               "BMI",
	"vo2":               "oxygen uptake",
	"mvpa":              "MVPA",
	"non_mvpa":          "below MVPA",
	"auc":               "AUC",
	"study_roc":         "this study's own",
	"hdcza":             "arm angle (HDCZA)",
	"wake":              "waking",
	"usual":             "the other nights",
}

// words turns a name from the tables, or several joined by +, into prose.
func words[Name ~string](name Name) string {
	parts := strings.Split(string(name), "+")
	for i, part := range parts {
		if parts[i] = inWords[part]; parts[i] == "" {
			parts[i] = strings.ReplaceAll(part, "_", " ")
		}
	}
	return strings.Join(parts, " + ")
}

// stepNames holds the titles of the steps within an analysis from which the exclusions table can leave someone out.
var stepNames = map[string]string{
	"dlw_aee":                   "DLW, activity energy",
	"dlw_measured_rest":         "DLW, resting test",
	"dlw_repeat":                "DLW, a second visit of one person",
	"dlw_agreement":             "DLW, agreement",
	"calorimetry_measured_met":  "Calorimetry, measured rest",
	"calorimetry_predicted_met": "Calorimetry, predicted rest",
}

func analysisName(name string) string {
	return cmp.Or(analysis.Title(name), stepNames[name], capital(words(name)))
}

// unitSuffixes holds the endings of names that give their unit. The first that fits is taken.
var unitSuffixes = []struct{ suffix, words string }{
	{"_years", "years"},
	{"_cm", "cm"},
	{"_kj_day_kg", "kJ/day/kg"},
	{"_kg", "kg"},
	{"_kg_m2", "kg/m²"},
	{"_percent", "%"},
	{"_mj_day", "MJ/day"},
	{"_kcal_min", "kcal/min"},
	{"_l_min", "L/min"},
	{"_ml_kg_min", "mL/kg/min"},
	{"_met", "MET"},
	{"_mg", "mg"},
}

// variableName turns a name that ends with its unit, such as height_cm, into "Height (cm)".
func variableName(name string) string {
	for _, site := range schema.AllSites() {
		for _, metric := range schema.AllMetrics() {
			if name == traits.Acceleration(site, metric, schema.Float{}).Variable {
				return inUnit(metric.Label()+", "+words(site), "mg")
			}
		}
	}
	for _, unit := range unitSuffixes {
		if quantity, found := strings.CutSuffix(name, unit.suffix); found {
			return inUnit(capital(words(quantity)), unit.words)
		}
	}
	return name
}

var authorAndYear = regexp.MustCompile(`^(\pL+)(\d{4})\b`)

var properNames = strings.NewReplacer(
	"vanloo", "van Loo",
	" actigraph", " ActiGraph",
	" geneactiv", " GENEActiv",
	" genea", " GENEA",
)

// classifierName turns vanloo2018_genea on ENMOa into "Van Loo 2018 GENEA, ENMOa".
func classifierName(c schema.Classifier) string {
	name := strings.TrimSuffix(words(c.Cutpoints), " "+c.Metric.String())
	if authorAndYear.MatchString(name) {
		name = properNames.Replace(authorAndYear.ReplaceAllString(name, "$1 $2"))
	}
	return capital(name) + ", " + c.Metric.Label()
}

// inUnit labels an axis or a column.
func inUnit(quantity, unit string) string { return quantity + " (" + unit + ")" }

var ageGroupWords = map[schema.AgeGroup]string{schema.Adult: " in adults", schema.Child: " in children"}

// ofChildren marks what belongs to the search among children.
func ofChildren(group schema.AgeGroup) string { return choose(group == schema.Child, ", children", "") }
