package export

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
)

func writeCSV(ctx context.Context, w io.Writer, folder output.Folder, table schema.Layout) error {
	file := csv.NewWriter(w)
	line := make([]string, len(table.Columns))
	for i, column := range table.Columns {
		line[i] = column.Name
	}
	if err := file.Write(line); err != nil {
		return err
	}
	err := eachRow(ctx, folder, table, func(frame schema.Frame, row int) error {
		for i, column := range table.Columns {
			line[i] = csvCell(column.Kind, &frame.Columns[i], row)
		}
		return file.Write(line)
	})
	if err != nil {
		return err
	}
	file.Flush()
	return file.Error()
}

func csvCell(kind schema.Kind, cells *schema.Cells, row int) string {
	if cells.Null[row] {
		return ""
	}
	switch kind {
	case schema.KindText:
		return cell.Escape(cells.Texts[row])
	case schema.KindFloat:
		return strconv.FormatFloat(cells.Floats[row], 'g', -1, 64)
	case schema.KindBool:
		return strconv.FormatBool(cells.Ints[row] != 0)
	case schema.KindTime:
		return time.UnixMicro(cells.Ints[row]).UTC().Format(time.RFC3339Nano)
	case schema.KindDate:
		return schema.Date(cells.Ints[row]).String()
	}
	return strconv.FormatInt(cells.Ints[row], 10)
}
