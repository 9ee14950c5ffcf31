package report

import (
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/internal/report/chart"
)

// These bounds keep the report's size from growing with the study.
const (
	maxPanels     = 24  // in a figure
	maxRows       = 150 // in a table of results
	maxCases      = 20  // in a list of the worst cases
	maxPoints     = 250 // in a scatter plot
	maxDots       = 40  // in a row, before a histogram takes their place
	maxTextLength = 400 // characters of a cell
)

// document is a page, as the template takes it.
type document struct {
	Title, Subtitle string
	// Home links a recording's page back to the report.
	Home     string
	Tiles    []tile
	Sections []section
	Version  string
	// Review is the editor of a wear's page, which follows its first
	// section. The report has none, and so runs no script.
	Review *review
}

// tile is a headline number.
type tile struct{ Value, Label string }

type section struct {
	ID, Title, Lead string
	Findings        []*finding
	Flow            []flowStep
	Blocks          []block
	Paragraphs      []string
	References      []string
}

// block is a figure or a table, with a line on how to read it.
type block struct {
	Title, Reading string
	// Source names the output tables that hold all the numbers.
	Source string
	// Folded blocks open on a click.
	Folded bool
	// Stacked panels take the page's whole width, and Tiled tables stand side by side.
	Stacked, Tiled bool
	Panels         []panel
	OmittedPanels  int
	Tables         []*table
	// hasHistogram is true if a distribution has too many values for a dot each.
	hasHistogram bool
}

// panel is a drawn chart. Name is that of its file, without the extension.
type panel struct {
	Name string
	SVG  template.HTML
}

// add adds the blocks that have something to show.
func (s *section) add(blocks ...block) {
	for _, b := range blocks {
		b.Tables = slices.DeleteFunc(b.Tables, func(t *table) bool { return len(t.Rows) == 0 })
		if len(b.Panels)+len(b.Tables) > 0 {
			s.Blocks = append(s.Blocks, b)
		}
	}
}

// draw adds a chart to the block, under a file name made of the words given.
func (b *block) draw(c *chart.Chart, name ...string) {
	if len(b.Panels) == maxPanels && !b.Stacked {
		b.OmittedPanels++
		return
	}
	b.Panels = append(b.Panels, panel{fileName(name), template.HTML(c.SVG())})
}

// table starts a table in the block.
func (b *block) table(caption string, head ...string) *table {
	b.Tables = append(b.Tables, &table{Caption: caption, Head: head})
	return b.Tables[len(b.Tables)-1]
}

type table struct {
	Caption     string
	Head        []string
	Rows        [][]cell
	OmittedRows int
	// Stacked sets each detail beneath its number.
	Stacked bool
}

func (t *table) row(cells ...cell) {
	if len(t.Rows) == maxRows {
		t.OmittedRows++
		return
	}
	t.Rows = append(t.Rows, cells)
}

// Numeric reports whether a column holds numbers, which are set to the right.
func (t *table) Numeric(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []cell) bool { return column < len(row) && row[column].Numeric })
}

// explained adds a last column for the reasons why values are missing, if any row has one.
// Every row must end with its reason.
func (t *table) explained() {
	if slices.ContainsFunc(t.Rows, func(row []cell) bool { return row[len(row)-1].Text != "" }) {
		t.Head = append(t.Head, "Note")
		return
	}
	for i, row := range t.Rows {
		t.Rows[i] = row[:len(row)-1]
	}
}

type cell struct {
	Text string
	// Detail follows the text in a quieter type, and Tip shows under the pointer.
	Detail, Tip, Link string
	Numeric, Strong   bool
	// Heading names the cell where a narrow screen shows its row as a line of text.
	Heading string
	// Prose may wrap.
	Prose bool
	// Shade darkens the background, from 0 to 5.
	Shade int
	// participantID is set if the cell names a participant.
	participantID string
}

// Class gives the cell's classes in the style sheet.
func (c cell) Class() string {
	return strings.TrimSpace(choose(c.Numeric, " n", "") +
		choose(c.Strong, " strong", "") +
		choose(c.Prose, " wrap", "") +
		choose(c.Text == unknown && !c.Numeric, " none", "") +
		choose(c.Shade > 0, " s"+strconv.Itoa(c.Shade), ""))
}
