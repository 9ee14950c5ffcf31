package validate

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/dlw"
)

const topicPairing = "dlw_pairing"

const (
	// usualDLWDays is the length taken for a measurement of which only one end is known.
	usualDLWDays = 14
	// oneOccasionDays is the longest time between the starts of wears that an undated measurement could all belong to.
	oneOccasionDays = 21
)

// candidate is a wear that the doubly labelled water may be paired with.
type candidate struct {
	*timeline.Timeline
	row schema.DLWOverlap
}

func (c *candidate) startS() int64 { return c.Series.Extent().StartS }

// pairing decides which of a visit's wears are compared with its doubly labelled water.
type pairing struct {
	params dlw.Params
	person schema.Person
	wears  []*candidate

	exclusions []schema.Exclusion
	notices    []schema.Notice
	// missed says that no wear overlaps the measurement's dates, if that is so.
	missed string
}

func pairWears(params dlw.Params, person schema.Person, timelines []*timeline.Timeline) *pairing {
	p := &pairing{params: params, person: person}
	for _, t := range timelines {
		extent := t.Series.Extent()
		p.wears = append(p.wears, &candidate{t, schema.DLWOverlap{
			Origin:    t.Origin,
			Paired:    true,
			WornHours: timeline.Hours(t.WornS()),
			WearStart: time.Unix(extent.StartS, 0).UTC(),
			WearEnd:   time.Unix(extent.EndS, 0).UTC(),
		}})
	}
	slices.SortStableFunc(p.wears, func(a, b *candidate) int { return cmp.Compare(a.startS(), b.startS()) })
	if p.dated() {
		p.matchDates()
	}
	p.needEnoughWear()
	if !p.dated() {
		p.needOneOccasion()
	}
	for _, site := range schema.AllSites() {
		p.chooseAmong(site)
	}
	p.noteWhatWasAssumed()
	return p
}

func (p *pairing) dated() bool { return p.person.DLW.Value.Start.Valid || p.person.DLW.Value.End.Valid }

// paired lists the wears that are still in, in order of time.
func (p *pairing) paired() []*candidate {
	return slices.DeleteFunc(slices.Clone(p.wears), func(c *candidate) bool { return !c.row.Paired })
}

func (p *pairing) exclude(c *candidate, reason string) {
	c.row.Paired = false
	c.row.Reason = reason
	p.exclusions = append(p.exclusions, schema.Exclusion{Origin: c.Origin, Analysis: dlw.Analysis, Reason: reason})
}

func (p *pairing) notice(who schema.Origin, format string, args ...any) {
	p.notices = append(p.notices, schema.Notice{
		Origin:  who,
		Topic:   topicPairing,
		Message: fmt.Sprintf(format, args...),
	})
}

// period is the time of a dated measurement, whose wall-clock times are read in zone.
// It is not whole if its length had to be assumed.
func period(data schema.DLW, zone *time.Location) (over schema.Interval, whole bool) {
	over = schema.Interval{StartS: data.Start.Value.In(zone).Unix(), EndS: data.End.Value.In(zone).Unix()}
	lengthS := int64(usualDLWDays * timeline.DayS)
	if n := len(data.Samples); n > 0 {
		lengthS = int64(data.Samples[n-1].HoursAfterDose * timeline.HourS)
	}
	switch {
	case !data.End.Valid:
		over.EndS = over.StartS + lengthS
	case !data.Start.Valid:
		over.StartS = over.EndS - lengthS
	}
	return over, data.Start.Valid && data.End.Valid || len(data.Samples) > 0
}

func dates(over schema.Interval, zone *time.Location) string {
	date := func(timeS int64) schema.Date { return schema.DateOf(time.Unix(timeS, 0).In(zone)) }
	return fmt.Sprintf("%s to %s", date(over.StartS), date(max(over.StartS, over.EndS-1)))
}

// matchDates keeps the wears that overlap the measurement. Another wear is
// named in the exclusions only if its site is left with none.
func (p *pairing) matchDates() {
	for _, c := range p.wears {
		over, _ := period(p.person.DLW.Value, c.Zone)
		extent := c.Series.Extent()
		sharedS := c.Series.Seconds(schema.Worn, over)
		c.row.DLWStart = time.Unix(over.StartS, 0).UTC()
		c.row.DLWEnd = time.Unix(over.EndS, 0).UTC()
		c.row.OverlapHours = schema.Known(timeline.Hours(sharedS))
		c.row.ShareOfWear = schema.Finite(float64(sharedS) / float64(c.WornS()))
		c.row.ShareOfDLW = schema.Finite(float64(sharedS) / float64(over.Seconds()))

		gapDays := float64(max(extent.StartS-over.EndS, over.StartS-extent.EndS, 0)) / timeline.DayS
		if sharedS == 0 && (p.params.LongestGapDays == 0 || gapDays > p.params.LongestGapDays) {
			c.row.Paired = false
			c.row.Reason = fmt.Sprintf("the worn time (within %s) does not overlap the doubly labelled water (%s): "+
				"check the dates, and look for a missing file", dates(extent, c.Zone), dates(over, c.Zone))
		}
	}
	matched := p.paired()
	for _, c := range p.wears {
		if !slices.ContainsFunc(matched, func(other *candidate) bool { return other.Site == c.Site }) {
			p.exclude(c, c.row.Reason)
		}
	}
	if len(matched) == 0 && len(p.wears) > 0 {
		p.missed = p.wears[0].row.Reason
	}
}

func (p *pairing) needEnoughWear() {
	enough := p.params.EnoughWornHours
	for _, c := range p.paired() {
		if !c.Included && (enough == 0 || c.row.WornHours < enough) {
			p.exclude(c, c.Reason)
		}
	}
}

// needOneOccasion pairs an undated measurement with nothing if the wears lie
// too far apart for it to belong to them all.
func (p *pairing) needOneOccasion() {
	const advice = "give the measurement's start_date and end_date, or a visit in both tables"
	apart := func(a, b *candidate) bool {
		return max(b.startS()-a.startS(), a.startS()-b.startS()) > oneOccasionDays*timeline.DayS
	}
	during := func(c *candidate) string { return dates(c.Series.Extent(), c.Zone) }
	wears := p.paired()
	if len(wears) == 0 {
		return
	}
	first := wears[0]
	last := wears[len(wears)-1]
	if apart(first, last) {
		reason := fmt.Sprintf(
			"the doubly labelled water has no dates, and could belong to the wear of %s or to that of %s, "+
				"so it was compared with neither: %s", during(first), during(last), advice)
		for _, c := range wears {
			p.exclude(c, reason)
		}
		p.notice(p.person.Origin(), "%s", reason)
		return
	}
	// A day's wear is more than a laboratory session, so it may be a failed attempt at the real thing.
	other := slices.IndexFunc(p.wears, func(c *candidate) bool { return c.row.WornHours >= 24 && apart(first, c) })
	if other >= 0 {
		p.notice(p.person.Origin(), "the doubly labelled water has no dates, and was compared with the wear of %s, "+
			"since that of %s is too short: %s", during(first), during(p.wears[other]), advice)
	}
}

// adviceOnMake says what chose between two devices. A table of epochs may name any
// make, so a misspelt setting shows only here, where it fits neither of them.
func (p *pairing) adviceOnMake(kept, left *candidate) string {
	if p.params.Maker == "" || p.params.Maker == kept.Maker {
		return "the setting validation.dlw.maker chooses the make"
	}
	return fmt.Sprintf("the setting validation.dlw.maker was not followed, since it is %q and the other device's "+
		"make is %s: check its spelling", p.params.Maker, cmp.Or(left.Maker, "unknown"))
}

// chooseAmong keeps one of the devices that were worn at once at a site. Wears that follow each other are all kept.
func (p *pairing) chooseAmong(site schema.Site) {
	wears := slices.DeleteFunc(p.paired(), func(c *candidate) bool { return c.Site != site })
	// The make decides first, so that the same make is chosen for everyone.
	rank := func(c *candidate) string {
		if p.params.Maker != "" && c.Maker == p.params.Maker {
			return ""
		}
		return string(cmp.Or(c.Maker, "unknown"))
	}
	slices.SortFunc(wears, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.row.WornHours, a.row.WornHours), a.Compare(b.Origin))
	})
	var kept []*candidate
	for _, c := range wears {
		at := slices.IndexFunc(kept, c.wornAtOnceWith)
		if at < 0 {
			kept = append(kept, c)
			continue
		}
		reason := fmt.Sprintf(
			"two devices were worn at once at this site, and only recording %s (make: %s) was compared with "+
				"doubly labelled water: %s",
			kept[at].RecordingID, cmp.Or(kept[at].Maker, "unknown"), p.adviceOnMake(kept[at], c))
		p.exclude(c, reason)
		p.notice(c.Origin, "%s", reason)
	}
	if len(kept) > 1 {
		p.notice(kept[0].OfSite(), "%d recordings at this site follow one another, and their estimates were averaged "+
			"by worn time for doubly labelled water: give them one visit to join them into one wear", len(kept))
	}
}

// wornAtOnceWith reports whether two wears share over a tenth of the shorter one's worn time.
func (c *candidate) wornAtOnceWith(other *candidate) bool {
	var sharedS int64
	for _, span := range c.Series.Spans() {
		if span.State == schema.Worn {
			sharedS += other.Series.Seconds(schema.Worn, span.Interval)
		}
	}
	return 10*sharedS > min(c.WornS(), other.WornS())
}

func (p *pairing) noteWhatWasAssumed() {
	wears := p.paired()
	if !p.dated() || len(wears) == 0 {
		return
	}
	if over, whole := period(p.person.DLW.Value, wears[0].Zone); !whole {
		p.notice(p.person.Origin(), "the doubly labelled water has one date, and was taken to last %d days (%s): "+
			"give both start_date and end_date", usualDLWDays, dates(over, wears[0].Zone))
	}
	for _, c := range wears {
		if share := c.row.ShareOfWear.Value; share < 0.5 {
			p.notice(c.Origin, "only %.0f%% of the worn time lies within the doubly labelled water's dates, "+
				"but the whole wear was compared: wear_start and wear_end can cut it to those dates", 100*share)
		}
	}
}
