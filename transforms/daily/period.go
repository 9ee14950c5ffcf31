package daily

import (
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/parcel"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// layOut lays out the part of a track that the settings keep, and finds what of that looks like time in the post.
func (r *Result) layOut(p Params, track schema.Track) (*timeline.Timeline, parcel.Found) {
	t := timeline.New(p.Days, track)
	hadTime := len(t.Days) > 0
	keep := func(period schema.Interval) {
		if period != t.Series.Extent() {
			track.Series = t.Series.Cut(period)
			t = timeline.New(p.Days, track)
		}
	}
	if p.WearPeriod.Parcels == timeline.LeaveOutParcels {
		if found := parcel.Find(t); !found.NeverWorn {
			r.noticeParcels(t, found, "It is left out.")
			keep(withoutParcels(t.Series.Extent(), found))
		}
	}
	r.noticeNoActivity(p.WearPeriod, t)
	keep(t.Period(p.WearPeriod))
	switch {
	case len(t.Days) == 0 && hadTime:
		t.Reason = "the settings under wear_period leave no time"
	case len(t.Days) == 0 && (track.StartGiven || track.EndGiven):
		t.Reason = "the wear dates leave no time"
	}
	if p.WearPeriod.Parcels == timeline.IgnoreParcels {
		return t, parcel.Found{}
	}
	found := parcel.Find(t)
	if found.NeverWorn {
		t.Included = false
		t.Reason = "the device seems never to have been worn: it was moved, but seldom turned, as a parcel is"
		r.notice(t, topicParcel, t.Reason+". If it was worn, give wear_start and wear_end in the manifest.")
	} else {
		r.noticeParcels(t, found, "Its days count as worn, which lowers the means. "+
			"Give wear_start and wear_end in the manifest, or set wear_period.parcels to leave_out.")
	}
	return t, found
}

func withoutParcels(period schema.Interval, found parcel.Found) schema.Interval {
	if found.Before.Seconds() > 0 {
		period.StartS = found.Before.EndS
	}
	if found.After.Seconds() > 0 {
		period.EndS = found.After.StartS
	}
	return period
}

// noticeParcels names the days at each end that look like a parcel, and ends with the outcome.
func (r *Result) noticeParcels(t *timeline.Timeline, found parcel.Found, outcome string) {
	local := func(timeS int64) string { return time.Unix(timeS, 0).In(t.Zone).Format("2006-01-02 15:04") }
	for _, posted := range []schema.Interval{found.Before, found.After} {
		if posted.Seconds() > 0 {
			r.notice(t, topicParcel, fmt.Sprintf(
				"the time from %s to %s looks like a parcel in the post: the device was moved, but seldom turned. %s",
				local(posted.StartS), local(posted.EndS), outcome))
		}
	}
}

// noticeNoActivity says when the most active days are asked for of a wear that has no measure of activity.
func (r *Result) noticeNoActivity(p timeline.PeriodParams, t *timeline.Timeline) {
	byActivity := p.Keep == timeline.KeepMostActiveDays || p.Keep == timeline.KeepMostActiveCalendarDays
	if byActivity && !t.Steps.Has(t.IntensityMetric()) {
		r.notice(t, topicWearPeriod,
			"the wear has no metric of intensity, so its first days were kept in place of the most active")
	}
}

// rejectPostedNights makes invalid each night whose middle lies in what looks like a parcel, and
// with it the days of time use that have that night. The parcel may be the wear's own device, or the
// wrist from which the night comes. A reviewer's own onset and wake stand.
//
// parcels holds what was found in each wear of the visit, by recording_id.
func rejectPostedNights(slept *sleep.Result, recordingID string, parcels map[string]parcel.Found) {
	const reason = "the device seems to have been in the post"
	sources := map[schema.Date]string{}
	for _, night := range slept.Nights {
		sources[night.Date] = night.FromRecordingID
	}
	posted := func(date schema.Date, middleS int64) bool {
		return parcels[recordingID].Contains(middleS) || parcels[sources[date]].Contains(middleS)
	}
	for i := range slept.Periods {
		period := &slept.Periods[i]
		if !period.Corrected && posted(period.Date, period.StartS+period.Seconds()/2) {
			period.Trusted = false
			period.Fault = reason + " on the night of " + period.Date.String()
		}
	}
	for i := range slept.Nights {
		night := &slept.Nights[i]
		if night.Valid && night.Source != schema.SleepCorrection && posted(night.Date, night.Midpoint.Unix()) {
			night.Valid = false
			night.Reason = reason
		}
	}
	if slept.Reason == "" && !slices.ContainsFunc(slept.Nights, func(night schema.Night) bool { return night.Valid }) {
		slept.Reason = "no night is valid, as " + reason
	}
}
