package maker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/export/internal/layout"
	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/device"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// empatica is the file ACC.csv of an Empatica E4. It has no names. Its first row has
// the start in UTC and its second has the rate, each once for every axis.
var empatica = exporter{readHeader: readEmpatica}

const (
	empaticaUnitsPerG = 64
	empaticaRangeG    = 2
)

func readEmpatica(head layout.Head, settings layout.Settings) (*layout.Layout, error) {
	startLine := slices.IndexFunc(head.Lines, func(cells []string) bool {
		return thrice(cells) != "" || layout.HoldsSample(cells)
	})
	rateLine := head.NextFilled(startLine + 1)
	if startLine < 0 || rateLine >= len(head.Lines) {
		return nil, nil
	}
	startText := thrice(head.Lines[startLine])
	start, err := cell.Stamp(startText, "")
	if unixS, isNumber := rows.Number(startText); isNumber {
		start, err = cell.Serial(unixS)
	}
	rateHz, _ := rows.Number(thrice(head.Lines[rateLine]))
	if err != nil || start.Ns <= 0 || limits.Rate(rateHz) != nil {
		return nil, nil
	}
	digits, _, rounded := strings.Cut(strings.ToLower(startText), "e+")
	if rounded && len(digits) < len("1.714986000") {
		return nil, fmt.Errorf("%w: it is Empatica's export, but a spreadsheet has rounded its start to %s; "+
			"use the original file", refusal.ErrDamaged, startText)
	}
	l := layout.New(head.Text, settings)
	l.Header = schema.Header{
		Format:       "empatica_csv",
		Maker:        device.Empatica,
		Model:        "E4",
		RateHz:       rateHz,
		RangeG:       schema.Known[float64](empaticaRangeG),
		ClockOffsetS: schema.Known(0),
	}
	l.HasMakerHeader = true
	l.StartNs = schema.Known(start.Ns)
	l.StartRowsAt(head, rateLine+1)
	x := layout.Filled(head.Lines[rateLine])[0]
	l.Columns.Axes = [3]int{x, x + 1, x + 2}
	l.Columns.Width = x + 3
	l.PerG = empaticaUnitsPerG
	l.Unit = layout.UnitOfScale(empaticaUnitsPerG) // So that values which were converted are refused.
	return l, nil
}

// thrice returns the value of a row that has one value three times and no other, or else nothing.
func thrice(cells []string) string {
	values := slices.DeleteFunc(slices.Clone(cells), func(value string) bool { return value == "" })
	if len(values) != 3 || values[0] != values[1] || values[0] != values[2] {
		return ""
	}
	return values[0]
}
