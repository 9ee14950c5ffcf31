package daily

import (
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// The topics of this stage's notices.
const (
	TopicSiteAssumed = "site_assumed"
	TopicPartDays    = "part_days"
	TopicCutpoints   = "cutpoints"
	TopicEnergyAge   = "energy_age"

	topicParcel         = "parcel"
	topicWearPeriod     = "wear_period"
	topicCorrections    = "corrections"
	topicUncheckedSleep = "unchecked_sleep"
)

func (r *Result) notice(t *timeline.Timeline, topic, message string) {
	r.Notices = append(r.Notices, schema.Notice{Origin: t.Origin, Topic: topic, Message: message})
}

// noticeAssumedSite says when a wear was analysed as a non-dominant wrist without being known to be one.
func (r *Result) noticeAssumedSite(t *timeline.Timeline) {
	switch {
	case t.AnalysedAs() == t.Site:
	case t.Site.IsWrist():
		r.notice(t, TopicSiteAssumed, "the wearer's handedness is unknown, so this wrist was analysed as the "+
			"non-dominant one: give handedness in the participants table")
	default:
		r.notice(t, TopicSiteAssumed, "the site is unknown, so the recording was analysed as a non-dominant wrist: "+
			"give the site in a manifest, or with --site")
	}
}

// noticePartDays says when the valid days cover well under 24 hours on average.
func (r *Result) noticePartDays(t *timeline.Timeline, analysedHours schema.Float) {
	const nearlyWholeHours = 23
	if analysedHours.Valid && analysedHours.Value < nearlyWholeHours {
		r.notice(t, TopicPartDays, fmt.Sprintf(
			"the valid days cover %.1f hours on average, as the rest was neither worn nor imputed: "+
				"their means and minutes are not over 24 hours (see days.zero_never_worn)", analysedHours.Value))
	}
}

// noticeUncheckedSleep says when a wear's nights come from a method that real sleep has not tested.
func (r *Result) noticeUncheckedSleep(t *timeline.Timeline, nights []schema.Night) {
	if slices.ContainsFunc(nights, func(n schema.Night) bool { return n.ArithmeticOnly }) {
		r.notice(t, topicUncheckedSleep, "its nights were found without a wrist that was worn at night, "+
			"by a method that has been checked for its arithmetic only (see arithmetic_only in nights)")
	}
}
