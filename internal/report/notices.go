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
