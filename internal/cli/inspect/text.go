package inspect

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/schema"
)

// mostLines is how many runs and gaps the text lists.
const mostLines = 20

func (s *summary) writeText(w io.Writer) error {
	out := terminal.Columns(w)
	for _, fact := range s.facts() {
		writeFact(out, fact[0], fact[1])
	}
	for _, warning := range s.Quality.Warnings {
		writeFact(out, "Warning", warning)
	}
	for _, notice := range s.Notices {
		writeFact(out, "Notice", notice)
	}
	fmt.Fprint(out, "\nFrom\tTo\tLength\tContent\n")
	runs := s.Runs
	gaps := s.Gaps
	for range min(mostLines, len(runs)+len(gaps)) {
		if len(gaps) == 0 || len(runs) > 0 && runs[0].First < gaps[0].Start {
			r := runs[0]
			fmt.Fprintf(out, "%s\t%s\t%s\t%d samples\n", r.First, r.Last, length(r.Last-r.First), r.Samples)
			runs = runs[1:]
		} else {
			g := gaps[0]
			fmt.Fprintf(out, "%s\t%s\t%s\tgap: %s\n", g.Start, g.End, length(g.End-g.Start), g.Cause)
			gaps = gaps[1:]
		}
	}
	if left := len(runs) + len(gaps); left > 0 {
		fmt.Fprintf(out, "... and %d more; --json lists them all.\n", left)
	}
	return out.Flush()
}

// facts gives names and values. A value that the file lacks is empty.
func (s *summary) facts() [][2]string {
	given := func(value schema.Float, format string) string {
		if !value.Valid {
			return ""
		}
		return fmt.Sprintf(format, value.Value)
	}
	q := s.Quality
	return [][2]string{
		{"Format", s.Format},
		{"Maker", string(s.Maker)},
		{"Model", s.Model},
		{"Serial number", s.Serial},
		{"Firmware", s.Firmware},
		{"Subject code", s.SubjectCode},
		{"Site", string(s.Site)},
		{"Rate", fmt.Sprintf("%.5g Hz (measured %.5g Hz)", s.RateHz, s.MeasuredRateHz)},
		{"Range", given(s.RangeG, "±%g g")},
		{"Clock", s.clock()},
		{"Samples", fmt.Sprintf("%d, from %s to %s (%s)", s.Samples, s.First, s.Last, length(s.Last-s.First))},
		{"Mean", fmt.Sprintf("x %.4f g, y %.4f g, z %.4f g", s.MeanG[0], s.MeanG[1], s.MeanG[2])},
		{"Temperature", given(s.MeanTemperatureC, "%.1f °C on average")},
		{"Runs", fmt.Sprint(len(s.Runs))},
		{"Gaps", cmp.Or(s.gapTotals(), "none")},
		{
			"Blocks",
			fmt.Sprintf("%d: %d damaged, %d repeated, %d backdated", q.Units, q.Damaged, q.Duplicates, q.Backdated),
		},
	}
}

func (s *summary) clock() string {
	switch {
	case !s.ClockOffsetS.Valid:
		return "local time; the file gives no UTC offset"
	case s.WearerOffsetS.Valid && s.WearerOffsetS != s.ClockOffsetS:
		return schema.OffsetName(s.ClockOffsetS.Value) + "; the wearer was at " +
			schema.OffsetName(s.WearerOffsetS.Value)
	}
	return schema.OffsetName(s.ClockOffsetS.Value)
}

func (s *summary) gapTotals() string {
	count := map[schema.GapCause]int{}
	total := map[schema.GapCause]clockTime{}
	for _, g := range s.Gaps {
		count[g.Cause]++
		total[g.Cause] += g.End - g.Start
	}
	var parts []string
	for _, cause := range slices.Sorted(maps.Keys(count)) {
		parts = append(parts, fmt.Sprintf("%d %s (%s)", count[cause], cause, length(total[cause])))
	}
	return strings.Join(parts, ", ")
}

func length(ns clockTime) time.Duration { return time.Duration(ns).Round(100 * time.Millisecond) }
