package tables

import (
	"context"
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/filenames"
	"github.com/actibeam/actibeam/schema"
)

// ManifestRow is what a manifest says of one file.
type ManifestRow struct {
	// Row is the row's number, and Path is as it was written.
	Row                        int
	Path, ParticipantID, Visit string
	Site                       schema.Site
	// DominantHand is known where the row gives both the side and the dominance of a wrist.
	DominantHand             schema.Side
	Timezone, DeviceTimezone string
	Sample                   schema.Sample
	// WearStart is the first moment of the wear, and WearEnd the first moment after it.
	WearStart, WearEnd schema.Null[schema.Stamp]
}

// manifestSpec describes a manifest. It may lack a column of sites only if the study gives sites in another way.
func manifestSpec(haveSite bool) table.Spec {
	site := table.SiteColumn
	site.Required = !haveSite
	return table.Spec{Name: manifestTable, Columns: slices.Concat([]table.Column{
		table.PathColumn, table.ParticipantColumn, site, table.VisitColumn,
		column("timezone", "", "tz"), column("device_timezone", ""), column("sample", ""), column("side", ""),
	}, wearColumns("start"), wearColumns("end"))}
}

// ReadManifest returns a manifest's rows, even if some have faults. See manifestSpec for haveSite.
func (s *Study) ReadManifest(ctx context.Context, path string, haveSite bool) ([]ManifestRow, error) {
	var rows []ManifestRow
	_, err := s.read(ctx, path, manifestSpec(haveSite), func(t sheet) error {
		t.columns.explained[t.Index("timezone")] = true // The command init leaves it for the user to fill in.
		zones := map[string]string{}
		for t.Next() {
			row := ManifestRow{
				Row:            t.Row(),
				Path:           t.ID(t.Index("path")),
				ParticipantID:  t.ID(t.Index("participant_id")),
				Visit:          t.visit(),
				Site:           t.siteWithSide(),
				Timezone:       t.zone(t.Index("timezone"), zones),
				DeviceTimezone: t.zone(t.Index("device_timezone"), zones),
				Sample:         t.sample(t.Index("sample")),
			}
			side, _ := cell.Side(t.Text(t.Index("side"))) // The column may also say dominant, or be about a hip.
			row.DominantHand = filenames.DominantHand(side, row.Site)
			row.WearStart, row.WearEnd = t.wearDates()
			rows = append(rows, row)
		}
		return nil
	})
	return rows, err
}

// siteWithSide reads a site, which for a wrist may go on in a column called side.
func (t sheet) siteWithSide() schema.Site {
	site := t.Site(t.Index("site"))
	side := t.Index("side")
	if cell.Key(t.Text(t.Index("site"))) != "wrist" || t.Missing(side) {
		return site
	}
	site, err := cell.Site(t.Text(side) + " wrist")
	if err != nil {
		t.Problem(side, "is not a side: write left, right, dominant or non-dominant")
	}
	return site
}

// sample reads the part of a cut-point study that a file belongs to, or "".
func (t sheet) sample(column int) schema.Sample {
	if t.Missing(column) {
		return ""
	}
	sample, err := cell.Sample(t.Text(column))
	if err != nil {
		t.Problem(column, "%v", err)
	}
	return sample
}
