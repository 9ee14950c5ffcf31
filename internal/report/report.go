// Package report makes the pages that people read from an output folder's tables and run.json.
//
// The same tables give the same bytes, however their rows are divided among files.
package report

import (
	"context"
	"embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"sync"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
)

//go:embed page.html page.css review.html review.css review.js
var assets embed.FS

var pageTemplate = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{"thousands": thousands[int]}
	return template.Must(template.New("page.html").Funcs(functions).ParseFS(assets, "*.html", "*.css"))
})

// Write makes report.html in an output folder, and each of its figures as an
// SVG file. The report links to the pages that [WritePages] has drawn.
func Write(ctx context.Context, dir string) error {
	s, err := openSource(ctx, dir)
	if err != nil {
		return err
	}
	doc := compose(s)
	if s.err != nil {
		return fmt.Errorf("making the report: %w", s.err)
	}
	if err := writeFigures(s, doc); err != nil {
		return err
	}
	return writePage(ctx, s.folder.Path(output.ReportFile), doc)
}

// compose makes the report's sections. The methods come last, as the others note in the survey what was used.
func compose(s *source) document {
	c := survey(s)
	sections := []section{
		attentionSection(s, c),
		flowSection(s, c),
		wearSection(s, c),
		activitySection(s, c),
		movementSection(s, c),
		sleepSection(s, c),
		timeUseSection(s, c),
		rhythmSection(s, c),
		reliabilitySection(s),
		visitsSection(s),
		comparabilitySection(s),
		harmonisationSection(s),
		cutpointSection(s),
		dlwSection(s),
		calorimetrySection(s),
		skippedSection(c),
		recordingsSection(c),
		methodsSection(s, c),
	}
	return document{
		Title:    "Accelerometer study report",
		Subtitle: c.subtitle(),
		Tiles:    c.tiles(),
		Version:  s.version,
		Sections: slices.DeleteFunc(sections, func(s section) bool {
			return len(s.Blocks)+len(s.Findings)+len(s.Flow)+len(s.Paragraphs) == 0
		}),
	}
}

func writePage(ctx context.Context, path string, doc document) error {
	return output.WriteFile(ctx, path, func(w io.Writer) error { return pageTemplate().Execute(w, doc) })
}

func writeFigures(s *source, doc document) error {
	for _, section := range doc.Sections {
		for _, b := range section.Blocks {
			for _, p := range b.Panels {
				path := s.folder.Path(output.FiguresDir, p.Name+".svg")
				if err := storage.WriteFile(s.ctx, path, []byte(p.SVG)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// WriteAfterRun makes the report of a run that has just finished. It first draws the pages
// of the first few participants in its list of doubtful nights, so that the list has links.
func WriteAfterRun(ctx context.Context, dir string) error {
	s, err := openSource(ctx, dir)
	if err != nil {
		return err
	}
	var ids []string
	unlinked := &cohort{}
	for _, row := range doubtfulNights(s, unlinked.who).worst {
		if id := row.cells[0].participantID; len(ids) < maxCases && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	if s.err != nil {
		return s.err
	}
	if err := WritePages(ctx, dir, ids); err != nil {
		return err
	}
	return Write(ctx, dir)
}
