package table_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
)

func Example() {
	file := strings.NewReader("Visits, spring 2024\n\nSubject;Date;Weight (kg)\n007;03/04/2024;72,5\n" +
		"008;25/04/2024;heavy\n")
	spec := table.Spec{Columns: []table.Column{table.ParticipantColumn, {Name: "date"}, {Name: "weight_kg"}}}
	r, err := table.Open("visits.csv", file, file.Size(), spec, table.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	id := r.Index("participant_id")
	date := r.Index("date")
	weight := r.Index("weight_kg")
	for r.Next() {
		fmt.Println(r.ID(id), r.Date(date).Value, r.Float(weight))
	}
	fmt.Println(r.Err())
	// Output:
	// 007 2024-04-03 {72.5 true}
	// 008 2024-04-25 {0 false}
	// visits.csv, row 5, column Weight (kg): "heavy" is not a number
}
