// Package average takes means that pass over unknown values: of numbers, and of rows field by field.
package average

import (
	"reflect"
	"sync"

	"github.com/actibeam/actibeam/schema"
)

// floatFields holds the indices of each row type's [schema.Float] fields.
var floatFields sync.Map

func fieldsOf[Row any]() [][]int {
	rowType := reflect.TypeFor[Row]()
	if indices, ok := floatFields.Load(rowType); ok {
		return indices.([][]int)
	}
	var indices [][]int
	for _, field := range reflect.VisibleFields(rowType) {
		if field.Type == reflect.TypeFor[schema.Float]() {
			indices = append(indices, field.Index)
		}
	}
	floatFields.Store(rowType, indices)
	return indices
}

func field[Row any](row *Row, index []int) *schema.Float {
	value, _ := reflect.TypeAssert[*schema.Float](reflect.ValueOf(row).Elem().FieldByIndex(index).Addr())
	return value
}

// Of averages each [schema.Float] field of a struct over the rows in which it is
// known. A field that is known in no row is unknown, and other fields are zero.
func Of[Row any](rows []Row) Row { return Weighted(rows, nil) }

// Weighted is [Of] with a weight for each row. If weights is nil, all are 1.
func Weighted[Row any](rows []Row, weights []float64) Row {
	var mean Row
	for _, index := range fieldsOf[Row]() {
		var sum, total float64
		for i := range rows {
			weight := 1.0
			if weights != nil {
				weight = weights[i]
			}
			if value := field(&rows[i], index); value.Valid {
				sum += weight * value.Value
				total += weight
			}
		}
		*field(&mean, index) = schema.Finite(sum / total)
	}
	return mean
}
