package labelled

import (
	"encoding/csv"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// row is a row of a table of truth, by the names of its columns.
type row map[string]string

func readRows(path string) ([]row, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s is not a table: %w", path, err)
	}
	if len(records) == 0 {
		return nil, fmt.Errorf("%s is empty", path)
	}
	rows := make([]row, len(records)-1)
	for i := range rows {
		rows[i] = row{}
		for j, name := range records[0] {
			rows[i][name] = records[i+1][j]
		}
	}
	return rows, nil
}

// interval reads the columns start and seconds.
func (r row) interval() (schema.Interval, error) {
	start, err := time.Parse(time.DateTime, r["start"])
	if err != nil {
		return schema.Interval{}, err
	}
	seconds, err := strconv.ParseInt(r["seconds"], 10, 64)
	return schema.Interval{StartS: start.Unix(), EndS: start.Unix() + seconds}, err
}
