package export

import (
	"context"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// form is the kind of thing that --out names.
type form uint8

const (
	csvFolder form = iota
	csvFile
	workbook
)

// unwritten has the extensions of files that are not written, each with what to do instead.
// A name that ends with one is refused, since whoever gives it does not want a folder.
var unwritten = map[string]string{
	".dta":      "give a name that ends in .xlsx, and read a sheet with Stata's `import excel, sheet() firstrow`",
	".sav":      spssAdvice,
	".zsav":     spssAdvice,
	".por":      spssAdvice,
	".sas7bdat": sasAdvice,
	".xpt":      sasAdvice,
	".rds":      parquetAdvice,
	".rda":      parquetAdvice,
	".rdata":    parquetAdvice,
	".parquet":  parquetAdvice,
	".arrow":    parquetAdvice,
	".feather":  parquetAdvice,
	".xls":      formsAdvice,
	".xlsm":     formsAdvice,
	".ods":      formsAdvice,
	".tsv":      formsAdvice,
	".txt":      formsAdvice,
	".json":     formsAdvice,
	".gz":       formsAdvice,
	".zip":      formsAdvice,
}

const (
	formsAdvice   = "give a folder, or a name that ends in .xlsx or .csv"
	spssAdvice    = "give a name that ends in .xlsx, and read a sheet with SPSS's File > Import Data > Excel"
	sasAdvice     = "give a name that ends in .xlsx, and read a sheet with SAS's PROC IMPORT"
	parquetAdvice = "R, Python and DuckDB read the run's own tables as they are; otherwise " + formsAdvice
)

// formOf tells from its name what --out is to be. A name that ends with a slash is always a folder.
func formOf(ctx context.Context, out string, tables []schema.Layout) (form, error) {
	extension := strings.ToLower(path.Ext(out))
	if extension == ".xlsx" {
		return workbook, nil
	}
	if advice, refused := unwritten[extension]; refused {
		return 0, fmt.Errorf("%s: %s files are not written: %s", out, extension, advice)
	}
	if extension != ".csv" {
		return csvFolder, nil
	}
	info, _, err := storage.Look(ctx, out)
	if err != nil {
		return 0, err
	}
	if info.IsDir {
		return csvFolder, nil
	}
	if len(tables) > 1 {
		return 0, fmt.Errorf("%s: a CSV file holds one table: name it with --table, such as --table %s, "+
			"or give --out a folder or a name that ends in .xlsx", out, schema.Summaries.Name)
	}
	return csvFile, nil
}

// files returns what writes each of the files, by its path.
func (f form) files(
	ctx context.Context, out string, folder output.Folder, tables []schema.Layout,
) map[string]func(io.Writer) error {
	files := map[string]func(io.Writer) error{}
	if f == workbook {
		files[out] = func(w io.Writer) error { return writeWorkbook(ctx, w, folder, tables) }
		return files
	}
	for _, table := range tables {
		file := out
		if f == csvFolder {
			file = storage.Join(out, table.Name+".csv")
		}
		files[file] = func(w io.Writer) error { return writeCSV(ctx, w, folder, table) }
	}
	return files
}
