package columnar

import (
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/actibeam/actibeam/schema"
)

// numberCodec compresses plain floats to about the size that BYTE_STREAM_SPLIT would. That
// encoding is cheaper to write, but Spark 3.5 and fastparquet cannot read it.
var numberCodec = &pageZstd{}

// parquetNode gives a column's type and encoding. Use only encodings that every reader in
// the manual can decode. A column is compressed with Snappy unless its node says otherwise.
func parquetNode(table string, column schema.Column) parquet.Node {
	switch column.Kind {
	case schema.KindText:
		return parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
	case schema.KindFloat:
		if hasFewValues(column) {
			return parquet.Encoded(parquet.Leaf(parquet.DoubleType), &parquet.RLEDictionary)
		}
		return parquet.Compressed(parquet.Leaf(parquet.DoubleType), numberCodec)
	case schema.KindBool:
		return parquet.Leaf(parquet.BooleanType)
	case schema.KindTime:
		if table == schema.Epochs.Name {
			return parquet.Encoded(parquet.Timestamp(parquet.Microsecond), &evenSteps{})
		}
		return parquet.Timestamp(parquet.Microsecond)
	case schema.KindDate:
		return parquet.Date()
	}
	return parquet.Int(64)
}

// hasFewValues reports whether a column of floats repeats a few values, as whole counts
// and the shares of an epoch do. A dictionary is then both smaller and quicker.
func hasFewValues(column schema.Column) bool {
	switch column.Name {
	case "counts_x", "counts_y", "counts_z", "steps", "coverage_fraction", "held_fraction":
		return true
	}
	return false
}

// describeColumn returns a column's element of the file's schema. Every column may hold nulls.
func describeColumn(name string, node parquet.Node) format.SchemaElement {
	kind := node.Type()
	element := format.SchemaElement{Name: name}
	element.RepetitionType.Set(format.Optional)
	element.Type.Set(*kind.PhysicalType())
	if bits := kind.Length(); bits > 0 {
		element.TypeLength.Set(int32(bits))
	}
	if logical := kind.LogicalType(); logical != nil {
		element.LogicalType = *logical
	}
	if converted := kind.ConvertedType(); converted != nil {
		element.ConvertedType.Set(*converted)
	}
	return element
}

// emptyFooter returns the metadata of a file that has a layout's columns, and no rows yet.
func emptyFooter(layout schema.Layout) format.FileMetaData {
	root := format.SchemaElement{Name: layout.Name}
	root.NumChildren.Set(int32(len(layout.Columns)))
	footer := format.FileMetaData{
		Version:          2,
		Schema:           []format.SchemaElement{root},
		RowGroups:        []format.RowGroup{},
		KeyValueMetadata: []format.KeyValue{},
		CreatedBy:        parquet.DefaultWriterConfig().CreatedBy,
	}
	for _, column := range layout.Columns {
		node := parquetNode(layout.Name, column)
		footer.Schema = append(footer.Schema, describeColumn(column.Name, node))
		footer.ColumnOrders = append(footer.ColumnOrders, *node.Type().ColumnOrder())
	}
	return footer
}
