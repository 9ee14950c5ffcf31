package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
)

var errTooLong = fmt.Errorf("it has more than the %d rows that a sheet holds: export it as CSV", excelize.TotalRows)

// checkHeights refuses a table that is too long for a sheet, before anything is
// written. It reads one column of each table, and no further than a sheet's height.
func checkHeights(ctx context.Context, folder output.Folder, tables []schema.Layout) error {
	for _, table := range tables {
		table.Columns = table.Columns[:1]
		rows := 1 // The header takes one.
		err := folder.ScanFrames(ctx, table, func(frame schema.Frame) error {
			rows += frame.Rows
			if rows > excelize.TotalRows {
				return errTooLong
			}
			return nil
		})
		if errors.Is(err, errTooLong) {
			return exit.With(exit.WrongInput, fmt.Errorf("table %s: %w", table.Name, errTooLong))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// writeWorkbook gives each table a sheet. Text is stored as text, never as a formula.
func writeWorkbook(ctx context.Context, w io.Writer, folder output.Folder, tables []schema.Layout) error {
	book := excelize.NewFile()
	defer book.Close()
	styles := map[schema.Kind]int{}
	for kind, format := range [...]string{
		schema.KindText: "@",
		schema.KindTime: `yyyy-mm-dd hh:mm:ss "UTC"`,
		schema.KindDate: "yyyy-mm-dd",
	} {
		if format == "" {
			continue
		}
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		if err != nil {
			return err
		}
		styles[schema.Kind(kind)] = style
	}
	if err := book.SetSheetName(book.GetSheetName(0), tables[0].Name); err != nil {
		return err
	}
	for _, table := range tables {
		if err := writeSheet(ctx, book, styles, folder, table); err != nil {
			return fmt.Errorf("table %s: %w", table.Name, err)
		}
	}
	return book.Write(w)
}

func writeSheet(
	ctx context.Context, book *excelize.File, styles map[schema.Kind]int, folder output.Folder, table schema.Layout,
) error {
	if _, err := book.NewSheet(table.Name); err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(table.Name)
	if err != nil {
		return err
	}
	line := make([]any, len(table.Columns))
	number := 1
	for i, column := range table.Columns {
		line[i] = column.Name
	}
	frozenHeader := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := sheet.SetColWidth(1, len(line), 23); err != nil {
		return err
	}
	if err := sheet.SetPanes(frozenHeader); err != nil {
		return err
	}
	if err := sheet.SetRow("A1", line); err != nil {
		return err
	}
	err = eachRow(ctx, folder, table, func(frame schema.Frame, row int) error {
		number++
		for i, column := range table.Columns {
			line[i] = sheetCell(column.Kind, &frame.Columns[i], row, styles[column.Kind])
		}
		return sheet.SetRow(fmt.Sprint("A", number), line)
	})
	if err != nil {
		return err
	}
	return sheet.Flush()
}

func sheetCell(kind schema.Kind, cells *schema.Cells, row, style int) excelize.Cell {
	cell := excelize.Cell{StyleID: style}
	switch {
	case cells.Null[row]:
	case kind == schema.KindText:
		cell.Value = cells.Texts[row]
	case kind == schema.KindFloat:
		cell.Value = cells.Floats[row]
	case kind == schema.KindBool:
		cell.Value = cells.Ints[row] != 0
	case kind == schema.KindTime:
		cell.Value = time.UnixMicro(cells.Ints[row]).UTC()
	case kind == schema.KindDate:
		cell.Value = schema.Date(cells.Ints[row]).UTC()
	default:
		cell.Value = cells.Ints[row]
	}
	return cell
}
