package columnar

import (
	"io"
	"iter"
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

const microsecondsPerSecond = 1e6

// epochCells points to the columns of a frame of epochs, which it finds by name.
// A column that the frame lacks is nil.
type epochCells struct {
	time, state, measuredState, coverage, held *schema.Cells
	numbers                                    []numberCells
	classes                                    []classCells
}

// numberCells is the column of a metric that is a number.
type numberCells struct {
	schema.Cells
	metric schema.Metric
}

// classCells is the column of a metric that is a class, which is stored by its name.
type classCells struct {
	schema.Cells
	metric schema.Metric
	names  []string
}

// cellsNamed returns the frame's column that has a name, or nil.
func cellsNamed(layout schema.Layout, frame schema.Frame, name string) *schema.Cells {
	i := slices.IndexFunc(layout.Columns, func(column schema.Column) bool { return column.Name == name })
	if i < 0 {
		return nil
	}
	return &frame.Columns[i]
}

func findEpochCells(layout schema.Layout, frame schema.Frame) epochCells {
	cells := epochCells{
		time:          cellsNamed(layout, frame, "time"),
		state:         cellsNamed(layout, frame, "state"),
		measuredState: cellsNamed(layout, frame, "measured_state"),
		coverage:      cellsNamed(layout, frame, "coverage_fraction"),
		held:          cellsNamed(layout, frame, "held_fraction"),
	}
	for _, metric := range schema.AllMetrics() {
		column := cellsNamed(layout, frame, metric.Column())
		switch {
		case column == nil:
		case metric.Classes() == nil:
			cells.numbers = append(cells.numbers, numberCells{Cells: *column, metric: metric})
		default:
			cells.classes = append(cells.classes, classCells{Cells: *column, metric: metric, names: metric.Classes()})
		}
	}
	return cells
}

// store puts an epoch in a row of a frame that has every column.
func (c *epochCells) store(row int, epoch *schema.Epoch) {
	c.time.Ints[row] = epoch.TimeS * microsecondsPerSecond
	c.state.Texts[row] = epoch.State.String()
	c.measuredState.Null[row] = !epoch.LeftOut
	if epoch.LeftOut {
		c.state.Texts[row] = schema.LeftOutState
		c.measuredState.Texts[row] = epoch.State.String()
	}
	for i := range c.numbers {
		column := &c.numbers[i]
		storeNumber(&column.Cells, row, epoch.Values[column.metric])
	}
	for i := range c.classes {
		column := &c.classes[i]
		column.store(row, epoch.Values[column.metric])
	}
	storeNumber(c.coverage, row, epoch.Coverage)
	storeNumber(c.held, row, epoch.Held)
}

// load sets those parts of an epoch that the frame has columns for.
func (c *epochCells) load(row int, epoch *schema.Epoch) {
	epoch.TimeS = c.time.Ints[row] / microsecondsPerSecond
	stateName := c.state.Texts[row]
	epoch.LeftOut = stateName == schema.LeftOutState
	if epoch.LeftOut {
		stateName = c.measuredState.Texts[row]
	}
	if stateName != epoch.State.String() {
		epoch.State = stateNamed(stateName)
	}
	if c.coverage != nil {
		epoch.Coverage = loadNumber(c.coverage, row)
		epoch.Held = loadNumber(c.held, row)
	}
	for i := range c.numbers {
		column := &c.numbers[i]
		epoch.Values[column.metric] = loadNumber(&column.Cells, row)
	}
	for i := range c.classes {
		column := &c.classes[i]
		epoch.Values[column.metric] = column.load(row)
	}
}

// stateNamed returns the state that has a name. An unknown one is missing.
func stateNamed(name string) schema.State {
	for _, state := range schema.AllStates() {
		if state.String() == name {
			return state
		}
	}
	return schema.Missing
}

func (c *classCells) store(row int, value float64) {
	known := value >= 0 && value < float64(len(c.names))
	c.Null[row] = !known
	if known {
		c.Texts[row] = c.names[int(value)]
	}
}

func (c *classCells) load(row int) float64 {
	if c.Null[row] {
		return math.NaN()
	}
	class := slices.Index(c.names, c.Texts[row])
	if class < 0 {
		return math.NaN()
	}
	return float64(class)
}

// storeNumber makes a null of NaN and the infinities, which alone give NaN when multiplied by 0.
func storeNumber(cells *schema.Cells, row int, value float64) {
	cells.Floats[row] = value
	cells.Null[row] = math.IsNaN(value * 0)
}

func loadNumber(cells *schema.Cells, row int) float64 {
	if cells.Null[row] {
		return math.NaN()
	}
	return cells.Floats[row]
}

// WriteEpochs writes one recording's file of the epochs table.
func WriteEpochs(w io.Writer, format Format, origin schema.Origin, epochs iter.Seq2[*schema.Epoch, error]) error {
	file, err := NewWriter(w, format, schema.Epochs)
	if err != nil {
		return err
	}
	frame := schema.Epochs.NewFrame(frameRows)
	for name, text := range origin.Texts() {
		key := cellsNamed(schema.Epochs, frame, name)
		for row := range frameRows {
			key.Texts[row] = text
			key.Null[row] = text == ""
		}
	}
	cells := findEpochCells(schema.Epochs, frame)
	row := 0
	for epoch, err := range epochs {
		if err != nil {
			return err
		}
		cells.store(row, epoch)
		row++
		if row == frameRows {
			if err := file.Write(frame); err != nil {
				return err
			}
			row = 0
		}
	}
	if err := file.Write(head(frame, row)); err != nil {
		return err
	}
	return file.Close()
}

// ReadEpochs appends to series the epochs of a file made by [WriteEpochs], less those that
// are left out. It reads only the columns of the metrics that the series has.
func ReadEpochs(r io.ReaderAt, size int64, series *schema.Series) error {
	return ScanEpochs(r, size, series.Metrics(), func(epoch *schema.Epoch) error {
		if epoch.LeftOut {
			return nil
		}
		return series.Append(epoch)
	})
}

// ScanEpochs calls visit with each epoch of a file made by [WriteEpochs], and reuses the epoch
// afterwards. It reads the time, the state and the given metrics; all other values are NaN.
func ScanEpochs(r io.ReaderAt, size int64, metrics []schema.Metric, visit func(*schema.Epoch) error) error {
	wanted := []string{"time", "state", "measured_state"}
	for _, metric := range metrics {
		wanted = append(wanted, metric.Column())
	}
	layout := schema.Layout{Name: schema.Epochs.Name}
	for _, column := range schema.Epochs.Columns {
		if slices.Contains(wanted, column.Name) {
			layout.Columns = append(layout.Columns, column)
		}
	}
	return scanEpochs(r, size, layout, visit)
}

// ScanWholeEpochs is [ScanEpochs] for every metric, with the coverage too.
func ScanWholeEpochs(r io.ReaderAt, size int64, visit func(*schema.Epoch) error) error {
	return scanEpochs(r, size, schema.Epochs, visit)
}

func scanEpochs(r io.ReaderAt, size int64, layout schema.Layout, visit func(*schema.Epoch) error) error {
	epoch := schema.MissingEpoch(0)
	return Scan(r, size, layout, func(frame schema.Frame) error {
		cells := findEpochCells(layout, frame)
		for row := range frame.Rows {
			cells.load(row, &epoch)
			if err := visit(&epoch); err != nil {
				return err
			}
		}
		return nil
	})
}
