package initialise

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/cli/preview"
	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/filenames"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// entry is a row of the manifest.
type entry struct {
	filenames.Name
	path string
	// side is that of a wrist whose site says only whether it is dominant.
	side schema.Side
	// source says where the identifier came from, and doubts what the user should check.
	source string
	doubts []string
}

// scanned is what was found of some files. Its lists are in the order of the plan's inputs.
type scanned struct {
	plan    study.Plan
	headers []study.Glimpse
	entries []entry
}

// scan finds the recordings under some paths, and makes their rows for a manifest in dir.
func scan(ctx context.Context, settings study.Settings, paths []string, dir string) (scanned, error) {
	written := settings.Pattern
	settings.Pattern = "{id}" // Each input's participant is then its name without extensions.
	plan, err := study.Prepare(ctx, settings, paths, "")
	if err != nil {
		return scanned{}, err
	}
	_, headers, err := study.ReadHeaders(ctx, plan)
	if err != nil {
		return scanned{}, err
	}
	entries := entriesByUsualNames(plan.Inputs, headers)
	if written != "" {
		pattern, err := filenames.Compile(written)
		if err != nil {
			return scanned{}, err
		}
		entries = entriesByPattern(plan.Inputs, pattern)
	}
	for i, input := range plan.Inputs {
		entries[i].path = input.Path
		if way, err := storage.Rel(dir, input.Path); err == nil && !strings.HasPrefix(way, "../../../") {
			entries[i].path = way
		}
		entries[i].place(input.Site, headers[i].Header.Site)
	}
	return scanned{plan, headers, entries}, nil
}

// entriesByPattern takes each file's participant from the pattern or, if it does not fit, from its name.
func entriesByPattern(inputs []schema.Input, pattern filenames.Pattern) []entry {
	entries := make([]entry, len(inputs))
	for i, input := range inputs {
		e := entry{Name: filenames.SplitSite(input.ParticipantID), source: "name"}
		if name, err := pattern.Match(filepath.ToSlash(input.Path), input.ParticipantID); err != nil {
			e.doubts = []string{err.Error() + ", so its name is used"}
		} else {
			name.Site = cmp.Or(name.Site, e.Site)
			e = entry{Name: name, source: "pattern"}
		}
		entries[i] = e
	}
	return entries
}

// entriesByUsualNames takes each file's participant from its header, or else from its name.
func entriesByUsualNames(inputs []schema.Input, headers []study.Glimpse) []entry {
	stems := make([]string, len(inputs))
	for i, input := range inputs {
		stems[i] = input.ParticipantID
	}
	entries := make([]entry, len(inputs))
	for i, usual := range filenames.Recognise(stems) {
		e := entry{Name: filenames.SplitSite(stems[i]), source: "name"}
		if usual.Source != "" {
			e.Name = usual.Name
			e.Site = cmp.Or(inputs[i].Site, usual.Site)
		}
		if code := cell.Clean(headers[i].Header.SubjectCode); code != "" {
			if code != e.ParticipantID {
				e.doubts = []string{fmt.Sprintf("its header says participant %s, which is used, but its name says %s; "+
					"a run with no manifest would go by the name", code, e.ParticipantID)}
			}
			e.ParticipantID = code
			e.source = "header"
		}
		entries[i] = e
	}
	return entries
}

// place joins the site in the file's name with the study's and the header's.
// Where one says which side a wrist is on and another whether it is dominant, both are kept.
func (e *entry) place(studySite, headerSite schema.Site) {
	if e.Site == schema.UnknownSite {
		e.Site = ""
	}
	switch nameSide, headerSide := filenames.SideOf(e.Site), filenames.SideOf(headerSite); {
	case filenames.Contradicts(e.Site, headerSite, ""):
		e.doubts = append(e.doubts,
			fmt.Sprintf("its name says %s, which is used, but its header says %s", e.Site, headerSite))
	case filenames.DominantHand(nameSide, headerSite) != "":
		e.Site = headerSite
		e.side = nameSide
	case filenames.DominantHand(headerSide, e.Site) != "":
		e.side = headerSide
	}
	e.Site = cmp.Or(e.Site, studySite, headerSite)
}

// shownEntries is how many rows of the manifest, and how many doubts of a kind, are printed.
const shownEntries = 20

// write prints the first rows, and the files that would fail.
func (s scanned) write(w io.Writer) {
	columns := terminal.Columns(w)
	head := "  file\tparticipant\tfrom\tsite"
	hasVisits := slices.ContainsFunc(s.entries, func(e entry) bool { return e.Visit != "" })
	if hasVisits {
		head += "\tvisit"
	}
	fmt.Fprintln(columns, head)
	for _, e := range s.entries[:min(len(s.entries), shownEntries)] {
		fmt.Fprintf(columns, "  %s\t%s\t%s\t%s",
			terminal.Printable(e.path), terminal.Printable(e.ParticipantID), e.source, cmp.Or(e.Site, "?"))
		if hasVisits {
			fmt.Fprintf(columns, "\t%s", terminal.Printable(e.Visit))
		}
		fmt.Fprintln(columns)
	}
	columns.Flush()
	if len(s.entries) > shownEntries {
		fmt.Fprintf(w, "  and %d more\n", len(s.entries)-shownEntries)
	}
	preview.WriteFailures(w, s.plan.Inputs, s.headers)
}

// doubts lists what the user should check in some new rows. earlier holds the rows that the manifest has already.
func doubts(earlier, added []entry) []string {
	var found []string
	unplaced := 0
	for _, e := range added {
		for _, doubt := range e.doubts {
			found = append(found, e.path+": "+doubt)
		}
		if e.Site == "" || e.Site == schema.UnknownSite {
			unplaced++
		}
	}
	if len(found) > shownEntries {
		found = append(found[:shownEntries], fmt.Sprintf("and %d more like these", len(found)-shownEntries))
	}
	found = append(found, collisions(earlier, added)...)
	if unplaced > 0 {
		found = append(found, fmt.Sprintf("no site was found for %s: fill it in, or a non-dominant wrist is assumed",
			phrase.Count(unplaced, "file")))
	}
	return found
}

// collisions names the files that share a participant, a visit and a site with an added one.
func collisions(earlier, added []entry) []string {
	// Identifiers that differ only in case may be one person, or a slip.
	keyOf := func(e entry) schema.Origin {
		return schema.Origin{ParticipantID: strings.ToLower(e.ParticipantID), Visit: e.Visit, Site: e.Site}
	}
	paths := map[schema.Origin][]string{}
	for _, e := range slices.Concat(earlier, added) {
		paths[keyOf(e)] = append(paths[keyOf(e)], fmt.Sprintf("%s (%s)", e.path, e.ParticipantID))
	}
	var found []string
	for _, e := range added {
		shared := paths[keyOf(e)]
		delete(paths, keyOf(e))
		site := cmp.Or(e.Site, schema.UnknownSite)
		switch {
		case len(shared) < 2:
		case e.Visit != "":
			found = append(found,
				fmt.Sprintf("these files have the same participant, site (%s) and visit, and will be joined "+
					"into one wear: %s", site, strings.Join(shared, ", ")))
		default:
			found = append(found,
				fmt.Sprintf("collision: these files have the same participant and site (%s); if they are from "+
					"different people, edit the manifest or use --pattern; if from one, give each its visit: %s",
					site, strings.Join(shared, ", ")))
		}
	}
	return found
}
