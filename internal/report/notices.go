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
	if shown > mostRepeats {
		shown = 1
		message += " (The same is said of " + thousands(len(origins)-shown) + " more.)"
	}
	for _, origin := range origins[:shown] {
		f.add(float64(len(origins)), who(origin), named(cmp.Or(origin.Site, unknown)), label(message))
	}
	for _, origin := range origins[shown:] {
		f.Count++
		f.merged++
		f.participants[origin.ParticipantID] = true
	}
}

var topicNames = map[string]string{
	"absent_file": "Files in the manifest that were not found", "collision": "Several files for one person and site", "same_content": "Files with the same content",
	"near_match": "Identifiers that nearly match", "unmatched_ids": "Identifiers in one table but not another",
	"implausible_value": "Implausible values, not used", "table": "Doubts about the input tables", "diary_undated": "Diaries without dates",
	"site_assumed": "Site assumed", "site_differs": "Sites that differ from the file's own",
	"timezone_assumed": "Time zone assumed", "timezone_offset_only": "Time zone known only as an offset",
	"cutpoints": "Cut-points that may not fit", "energy_age": "Ages outside those of the energy models",
	"dlw_quality": "Isotope ratios outside the quality limits", "dlw_negative_aee": "Negative activity energy by doubly labelled water",
	"calorimetry_epoch": "Epochs longer than in van Loo 2018", "calorimetry_breaths": "Breaths left out",
	"calorimetry_metric": "Cut-points not tested, for want of a metric", "calorimetry_cutpoints": "Cut-points not tested against calorimetry",
	"unmatched_visits": "Visits in one table but not another", "wear_dates": "Wear dates that miss the recording",
	"diary_dates": "Diaries whose dates may be wrong", "file_names": "Participants taken from the names of files",
	"unlike_epochs": "Sites compared at different epoch lengths", "cutpoint_reference": "Reference thresholds that may not fit",
	"passed_over": "Stray files passed over", "manifest": "Doubts about the manifest",
	"dlw_pairing":         "Doubly labelled water that may not belong to the wear",
	"dlw_sample":          "Isotope samples that are outlying or repeated",
	"dlw_rest":            "Doubtful resting energy for doubly labelled water",
	"dlw_saved_equations": "Saved equations, and the people whom they were fitted on",
	"calorimetry_lag":     "Analysers whose clock may be wrong",
	"calorimetry_rest":    "Doubtful resting tests",
	"calorimetry_adults":  "Rules for children, applied to adults",
	"parcel":              "Devices that seem to have been in the post",
	"wear_period":         "Doubts about the part of a wear that was kept",
	"joined":              "Doubts about files joined into one wear",
	"not_joined":          "Files that were not joined into one wear",
	"unchecked_sleep":     "Sleep by a method checked for arithmetic only",
	"naps":                "Naps that were not sought",
	"visit_names":         "Too many names of visits",
	"calorimetry_join":    "Calorimetry that may be out of step with the recording",
}

func topicName(topic string) string { return cmp.Or(topicNames[topic], capital(words(topic))) }
