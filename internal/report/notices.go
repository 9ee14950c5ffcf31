package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// mostRepeats is how many notices with one message are listed singly. More are said once, with a count.
const mostRepeats = 3

// noticeFindings gives a finding for each topic of notice.
func noticeFindings(s *source, c *cohort) []*finding {
	// about holds whom each message of each topic is about.
	about := map[string]map[string][]schema.Origin{}
	scan(s, schema.Notices, func(n schema.Notice) {
		if n.Topic == "join_mismatch" { // The finding made from join_checks says this.
			return
		}
		if about[n.Topic] == nil {
			about[n.Topic] = map[string][]schema.Origin{}
		}
		about[n.Topic][n.Message] = append(about[n.Topic][n.Message], n.Origin)
	})
	var findings []*finding
	for _, topic := range slices.Sorted(maps.Keys(about)) {
		f := &finding{
			Title:  topicName(topic),
			Source: schema.Notices.Name,
			head:   []string{"Participant", "Site", "Message"},
			// Most notices, such as one of an assumed site, are true of a whole study.
			needsNoPage: topic != "parcel",
		}
		for message, origins := range about[topic] {
			f.addNotices(message, origins, c.who)
		}
		findings = append(findings, f)
	}
	return findings
}

// addNotices adds the notices that share a message. The commonest messages are listed first.
func (f *finding) addNotices(message string, origins []schema.Origin, who func(schema.Origin) cell) {
	slices.SortFunc(origins, schema.Origin.Compare)
	shown := len(origins)
	text := label(message)
	if shown > mostRepeats {
		shown = 1
		text.Detail = "(The same is said of " + thousands(len(origins)-shown) + " more.)"
		text.Prose = true
	}
	for _, origin := range origins[:shown] {
		f.add(float64(len(origins)), who(origin), named(cmp.Or(origin.Site, unknown)), text)
	}
	for _, origin := range origins[shown:] {
		f.Count++
		f.merged++
		f.participants[origin.ParticipantID] = true
	}
}

// topicNames holds the title under which each topic of notice is listed.
var topicNames = map[string]string{
	"absent_file":           "Files in the manifest that were not found",
	"activity_diary":        "Diaries of activities whose dates were not worn",
	"calorimetry_adults":    "Rules for children, applied to adults",
	"calorimetry_breaths":   "Breaths left out",
	"calorimetry_cutpoints": "Cut-points not tested against calorimetry",
	"calorimetry_epoch":     "Epochs longer than in van Loo 2018",
	"calorimetry_join":      "Calorimetry that may be out of step with the recording",
	"calorimetry_lag":       "Analysers whose clock may be wrong",
	"calorimetry_metric":    "Cut-points not tested, for want of a metric",
	"calorimetry_rest":      "Doubtful resting tests",
	"calorimetry_side":      "Cut-points for another wrist, tested against calorimetry",
	"collision":             "Several files for one person and site",
	"column_assumed":        "Columns whose meaning was assumed",
	"corrections":           "Corrections that changed nothing",
	"cutpoint_reference":    "Reference thresholds that may not fit",
	"cutpoints":             "Cut-points that may not fit",
	"diary_dates":           "Diaries whose dates may be wrong",
	"diary_undated":         "Diaries without dates",
	"dlw_negative_aee":      "Negative activity energy by doubly labelled water",
	"dlw_pairing":           "Doubly labelled water that may not belong to the wear",
	"dlw_quality":           "Isotope ratios outside the quality limits",
	"dlw_rest":              "Doubtful resting energy for doubly labelled water",
	"dlw_sample":            "Isotope samples that are outlying or repeated",
	"dlw_saved_equations":   "Saved equations, and the people whom they were fitted on",
	"empty_columns":         "Columns that are empty",
	"energy_age":            "Ages outside those of the energy models",
	"epoch_length":          "Epochs that are long, or of several lengths",
	"file_names":            "Participants taken from the names of files",
	"implausible_value":     "Implausible values, not used",
	"imputed_epochs":        "Epochs that another program may have imputed",
	"joined":                "Doubts about files joined into one wear",
	"lacks_column":          "Columns that a table lacks",
	"left_out_epochs":       "Epochs that an earlier run left out",
	"manifest":              "Doubts about the manifest",
	"naps":                  "Naps that were not sought",
	"near_match":            "Identifiers that nearly match",
	"no_wear_flag":          "Tables of epochs that do not say what was worn",
	"not_joined":            "Files that were not joined into one wear",
	"parcel":                "Devices that seem to have been in the post",
	"part_days":             "Valid days that cover under 24 hours",
	"passed_over":           "Stray files passed over",
	"program_fault":         "Faults in the program",
	"same_content":          "Files with the same content",
	"site_assumed":          "Site assumed",
	"site_differs":          "Sites that differ from the file's own",
	"table":                 "Doubts about the input tables",
	"timezone_assumed":      "Time zone assumed",
	"timezone_offset_only":  "Time zone known only as an offset",
	"unchecked_sleep":       "Sleep by a method checked for arithmetic only",
	"unknown_night":         "Valid days whose evening or morning has no night",
	"unlike_epochs":         "Sites compared at different epoch lengths",
	"unmatched_ids":         "Identifiers in one table but not another",
	"unmatched_visits":      "Visits in one table but not another",
	"unused_columns":        "Columns that were not used",
	"visit_names":           "Too many names of visits",
	"wear_dates":            "Wear dates that miss the recording",
	"wear_period":           "Doubts about the part of a wear that was kept",
}

func topicName(topic string) string { return cmp.Or(topicNames[topic], capital(words(topic))) }
