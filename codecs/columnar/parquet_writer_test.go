package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/actibeam/actibeam/schema"
)

var everyEncoding = schema.Layout{Name: "test", Columns: []schema.Column{
	{Name: "text", Kind: schema.KindText},
	{Name: "float", Kind: schema.KindFloat},
	{Name: "counts_x", Kind: schema.KindFloat},
	{Name: "whole", Kind: schema.KindInt},
	{Name: "bool", Kind: schema.KindBool},
	{Name: "time", Kind: schema.KindTime},
	{Name: "date", Kind: schema.KindDate},
}}

// randomFrame has values that rise with level, and the given share of nulls.
func randomFrame(random *rand.Rand, rows, level int, nullShare float64) schema.Frame {
	frame := everyEncoding.NewFrame(rows)
	for i, column := range everyEncoding.Columns {
		cells := &frame.Columns[i]
		for row := range rows {
			cells.Null[row] = random.Float64() < nullShare
			x := level + random.IntN(200) - 100
			switch column.Kind {
			case schema.KindText:
				cells.Texts[row] = fmt.Sprint("é", x)
			case schema.KindFloat:
				cells.Floats[row] = float64(x) / 4
			case schema.KindBool:
				cells.Ints[row] = int64(x & 1)
			default:
				cells.Ints[row] = int64(x)
			}
		}
	}
	return frame
}

// A query passes over a row group by its statistics, so wrong ones would lose rows in silence.
// The right ones are found here from the values that parquet-go reads, in its own order.
func TestEachRowGroupHasItsTrueBoundsAndNulls(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var file bytes.Buffer
	writer, err := NewWriter(&file, Parquet, everyEncoding)
	if err != nil {
		t.Fatal(err)
	}
	written := 0
	for i, rows := range []int{1, 0, 7, 20_000, 9001, 40_000, 70_000, 3, 500} {
		written += rows
		err = errors.Join(err, writer.Write(randomFrame(random, rows, 40*i, []float64{0, 1, 0.3}[i%3])))
	}
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	opened, err := parquet.OpenFile(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil || opened.NumRows() != int64(written) || len(opened.RowGroups()) != 3 {
		t.Fatalf("the file did not open with its %d rows in three groups: %v", written, err)
	}
	for g, group := range opened.RowGroups() {
		for i, chunk := range group.ColumnChunks() {
			least, greatest, nulls := scanChunk(t, chunk, group.NumRows())
			stated := opened.Metadata().RowGroups[g].Columns[i].MetaData.Statistics
			sameBounds := len(stated.MinValue)+len(stated.MaxValue) == 0
			if !least.IsNull() {
				kind := chunk.Type().Kind()
				sameBounds = chunk.Type().Compare(kind.Value(stated.MinValue), least) == 0 &&
					chunk.Type().Compare(kind.Value(stated.MaxValue), greatest) == 0
			}
			if !sameBounds || stated.NullCount != nulls {
				t.Errorf("group %d, %s: stated %+v, want %v to %v and %d nulls",
					g, everyEncoding.Columns[i].Name, stated, least, greatest, nulls)
			}
		}
	}
}

func scanChunk(t *testing.T, chunk parquet.ColumnChunk, rows int64) (least, greatest parquet.Value, nulls int64) {
	t.Helper()
	reader := parquet.NewColumnChunkValueReader(chunk)
	defer reader.Close()
	values := make([]parquet.Value, 1000)
	for rows > 0 {
		n, err := reader.ReadValues(values)
		rows -= int64(n)
		if err != nil && (rows > 0 || !errors.Is(err, io.EOF)) {
			t.Fatal(err)
		}
		for _, value := range values[:n] {
			if value.IsNull() {
				nulls++
				continue
			}
			if least.IsNull() || chunk.Type().Compare(value, least) < 0 {
				least = value.Clone()
			}
			if greatest.IsNull() || chunk.Type().Compare(value, greatest) > 0 {
				greatest = value.Clone()
			}
		}
	}
	return least, greatest, nulls
}

// orderedGroup keeps a layout's order of columns; parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func TestAFileWithoutRowsIsTheOneThatParquetGoWrites(t *testing.T) {
	for _, layout := range append(schema.Layouts(), everyEncoding) {
		root := orderedGroup{Group: parquet.Group{}}
		for _, column := range layout.Columns {
			node := parquet.Optional(parquetNode(layout.Name, column))
			root.Group[column.Name] = node
			root.fields = append(root.fields, parquet.Group{column.Name: node}.Fields()...)
		}
		var want, got bytes.Buffer
		if err := parquet.NewWriter(&want, parquet.NewSchema(layout.Name, root)).Close(); err != nil {
			t.Fatal(err)
		}
		writer, err := newParquetWriter(&got, layout)
		if err == nil {
			err = writer.Close()
		}
		if err != nil || !bytes.Equal(want.Bytes(), got.Bytes()) {
			t.Fatalf("%s: %v\n got %q\nwant %q", layout.Name, err, &got, &want)
		}
	}
}
