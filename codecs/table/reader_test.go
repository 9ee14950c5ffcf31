package table_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

var visits = table.Spec{Name: "visits", Columns: []table.Column{
	table.ParticipantColumn,
	{Name: "date", Required: true},
	{Name: "weight_kg", Unit: "kg"},
	table.SiteColumn.Optional(),
}}

const (
	clean     = "participant_id,date,weight_kg,site\n007,2024-04-03,72.5,hip\nZoë,2024-04-25,,wrist_nondominant\n"
	cleanRows = "007 2024-04-03 {72.5 true} hip\nZoë 2024-04-25 {0 false} wrist_nondominant\n"
)

// read gives a line for each row of a table of visits.
func read(content string, options table.Options) (rows string, warnings []string, err error) {
	r, err := table.Open("visits", strings.NewReader(content), int64(len(content)), visits, options)
	if err != nil {
		return "", nil, err
	}
	defer r.Close()
	var lines strings.Builder
	for r.Next() {
		fmt.Fprintln(&lines, r.ID(r.Index("participant_id")), r.Date(r.Index("date")).Value,
			r.Float(r.Index("weight_kg")), r.Site(r.Index("site")))
	}
	return lines.String(), r.Warnings(), r.Err()
}

func wantClean(t *testing.T, name, content string) {
	t.Helper()
	if rows, _, err := read(content, table.Options{}); rows != cleanRows || err != nil {
		t.Errorf("%s: got\n%swith error %v", name, rows, err)
	}
}

func wantError(t *testing.T, content string, parts ...string) {
	t.Helper()
	_, _, err := read(content, table.Options{})
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("the error lacks %q:\n%v", part, err)
		}
	}
}

func TestTruthInAnotherLanguageIsRefusedWithAdvice(t *testing.T) {
	const content = "id;worn\nA;WAHR\n"
	r, err := table.Open("flags", strings.NewReader(content), int64(len(content)), table.Spec{}, table.Options{})
	must(t, err)
	defer r.Close()
	for r.Next() {
		r.Bool(r.Index("worn"))
	}
	const want = `flags, row 2, column worn: "WAHR" is neither true nor false: ` +
		"write 1 or 0, or the English words true or false"
	if err := r.Err(); err == nil || err.Error() != want {
		t.Errorf("error = %v, want %s", err, want)
	}
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content)) // A buffer takes anything.
	w.Close()
	return packed.String()
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	change := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(change(",", "\t", "\n", "\r\n"))
	header, body, _ := strings.Cut(clean, "\n")
	for name, content := range map[string]string{
		"clean":                   clean,
		"gzip":                    gzipped(clean),
		"byte-order mark":         "\ufeff" + clean,
		"Excel's Unicode text":    utf16,
		"Windows-1252":            change("ë", "\xeb"),
		"separate accents":        change("ë", "e\u0308"),
		"old Mac line ends":       change("\n", "\r"),
		"semicolons":              "sep=;\n" + change(",", ";", ".", ","),
		"quoted decimal comma":    change("72.5", `"72,5"`),
		"bars and spaces":         change(",", " | "),
		"titles":                  "Visits, 5\" of \"them\"\nExported:,2024-06-01\n\n,Body,,\n" + clean,
		"empty rows and columns":  ",,,,,\n," + change("\n", ",\n,,,,,\n  \n,"),
		"header in words":         "Subject ID ,DATE,Weight (kg),Wear location\n" + body,
		"row of units":            "id,date,weight_kg,site\n,,[kg],\n" + body,
		"units in cells":          change("72.5", "72.5 kg"),
		"totals":                  clean + "Total,,72.5,\n",
		"joined files":            change("hip\n", "hip\n"+header+"\n"),
		"missing values":          change(",,", ",#N/A,"),
		"spelt sites":             change("hip", "Right waist", "wrist_nondominant", "Non-dominant\u00a0wrist"),
		"day first":               change("2024-04-03", "03/04/2024", "2024-04-25", "25/04/2024"),
		"month first":             change("2024-04-03", "4/3/24", "2024-04-25", "4/25/24"),
		"serial dates":            change("2024-04-03", "45385", "2024-04-25", "45407"),
		"midnight with an offset": change("2024-04-03", "2024-04-03T00:00:00+02:00"),
		"text kept by a formula":  change("007", `="007"`),
		"a note of two lines":     change("site\n", "site,note\n", "hip\n", "hip,\"late,\nvery\"\n"),
	} {
		wantClean(t, name, content)
	}
}

func TestAllProblemsComeAtOnce(t *testing.T) {
	wantError(t, "Title\nparticipant_id,date,weight_kg,site\n,2024-04-31,heavy,hip\n\nB,2024-04-03,72,5,hip\n"+
		"C,2024-04-03,70,elbow\n",
		"visits, row 3, column participant_id: is empty", `row 3, column date: "2024-04-31" is not a date`,
		`row 3, column weight_kg: "heavy" is not a number`, "row 5: has 5 values under 4 column names",
		`row 6, column site: "elbow"`)
}

func TestARepeatedProblemIsSaidOnce(t *testing.T) {
	_, _, err := read("id,date,site\nA,soon,\nA,later,\n"+strings.Repeat("A,soon,\n", 248)+"A,,elbow\n",
		table.Options{})
	lines := strings.Split(fmt.Sprint(err), "\n")
	if len(lines) != 2 || !strings.Contains(lines[1], `row 252, column site: "elbow"`) ||
		!strings.Contains(lines[0], `(250 rows in all; also row 3, column date: "later"; row 4; row 5;`) {
		t.Errorf("got %v", err)
	}
}

func TestWhatCouldBeMisreadIsRefused(t *testing.T) {
	wantError(t, "id,date\nA,03/04/2024\nB,05/04/2024\n", `row 2, column date: "03/04/2024"`, "tables.date_order")
	wantError(t, "id,date\nA,13/04/2024\nB,04/14/2024\n",
		`row 3, column date: "04/14/2024" is not a date in the order dmy`)
	wantError(t, "id\tdate\tweight_kg\nA\t2024-04-03\t1,234\n", `"1,234"`, "tables.decimal")
	wantError(t, "id;date;weight_kg\nA;2024-04-03;1.234\n", `"1.234"`, "tables.decimal")
	wantError(t, "id,date,weight_kg\n,,lb\nA,2024-04-03,150\n", `"lb" is not the unit`)
	wantError(t, "id,date,weight_kg,Weight (kg)\nA,2024-04-03,70,71\n", "two columns of this name")
	wantError(t, "id,date,note\nA,2024-04-03,\"late\nB,2024-04-03,x\nC,2024-04-03,y\n",
		"row 2 has a quotation mark that is not closed")
	wantError(t, "id,date\n\xc8\xe2\xe0\xed,2024-04-03\n", "tables.encoding")
	wantError(t, "id,dtae\nA,2024-04-03\n", `no column is called date (is it "dtae"?)`)
	wantError(t, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .xlsx")
	long := gzipped("id,date\n" + strings.Repeat("A,2024-04-03\n", 9000))
	wantError(t, long[:len(long)-20], "cut short")
}

func TestOptionsSettleDoubtButNotEvidence(t *testing.T) {
	options := table.Options{DateOrder: cell.MonthFirst, Decimal: cell.Comma, Encoding: "cp1251"}
	for content, want := range map[string]string{
		"id\tdate\tweight_kg\n\xc8\xe2\xe0\xed\t03/04/2024\t1,234\n": "Иван 2024-03-04 {1.234 true} \n",
		"id\tdate\tweight_kg\nA\t03/04/2024\t1,234\nB\t13/04/2024\t72.5\n": "A 2024-04-03 {1234 true} \n" +
			"B 2024-04-13 {72.5 true} \n",
	} {
		if rows, _, err := read(content, options); rows != want || err != nil {
			t.Errorf("got %q, %v; want %q", rows, err, want)
		}
	}
}

func TestOtherColumnsShowTheDecimalMark(t *testing.T) {
	for content, want := range map[string]string{
		"id;date;weight_kg;other\nA;45385;998.000;4,957\n":     "{998000 true}",
		"id;date;weight_kg;other\nA;45385;998.000;4.5\n":       "{998 true}",
		"id;date;weight_kg\nA;45385;4.957\nB;45385;998000\n":   "{4.957 true}",
		"id;date;weight_kg\nA;45385;4,957\n":                   "{4.957 true}",
		"id,date,weight_kg,other\nA,45385,\"998,000\",4.957\n": "{998000 true}",
		"id,date,weight_kg\nA,45385,4.957\n":                   "{4.957 true}",
	} {
		if rows, _, err := read(content, table.Options{}); !strings.Contains(rows, want) || err != nil {
			t.Errorf("%q gave %q, %v; want %s", content, rows, err, want)
		}
	}
}

func TestWhatIsAssumedIsSaid(t *testing.T) {
	_, warnings, _ := read("id,date\nZo\xeb,2024-04-03\nTotal,2024-04-03\nB,2024-04-03\nTotal,\n", table.Options{})
	if len(warnings) != 2 || !strings.Contains(warnings[0], `"Zoë" was read as Windows-1252`) ||
		!strings.Contains(warnings[1], "row 5") {
		t.Errorf("warnings = %q", warnings)
	}
}

func TestAHeaderIsFoundByItsShape(t *testing.T) {
	for _, content := range []string{
		"a,b\n1,2\n3,4\n",
		"a;b\n1,5;2,5\n3,5;4,5\n",
		"My data\n\na;b\n1,5;2\n3;4\n",
		"Exported by,Ann\nOn,Monday\n\na,b\n1,2\n3,4\n",
		"a\tb\nmg\tmg\n1\t2\n3\t4\n",
		"a,b\nlight,moderate\nlight,light\n",
	} {
		r, err := table.Open("own", strings.NewReader(content), int64(len(content)), table.Spec{}, table.Options{})
		if err != nil {
			t.Fatal(err)
		}
		rows := 0
		for r.Next() {
			rows++
		}
		if got := strings.Join(r.Header(), " "); got != "a b" || rows != 2 {
			t.Errorf("%q has header %q and %d rows", content, got, rows)
		}
	}
}

func TestLimits(t *testing.T) {
	wantError(t, "id,date\n"+strings.Repeat("x", 3<<20), "longer than the limit of 1 MiB")
	wantError(t, gzipped("id,date\n"+strings.Repeat("\n", 3<<20)), "limit of 1 MiB")
	wantError(t, "id,date\nA,2024-04-03\n"+strings.Repeat(",\n", 2<<20+2), "rows in a run are empty")
	// Members of a gzip file may be joined, so that 4 MB inflate to 4 GB.
	row := gzipped("A,2024-04-03," + strings.Repeat("x", 1<<19) + "\n")
	wantError(t, gzipped("id,date,note\n")+strings.Repeat(row, 8000), "inflates to more than the limit")

	r, err := table.Open("long", strings.NewReader(clean), int64(len(clean)), table.Spec{MaxRows: 1}, table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !r.Next() || r.Next() || !strings.Contains(fmt.Sprint(r.Err()), "limit of 1 rows") {
		t.Errorf("got %v", r.Err())
	}
}

func fuzzTable(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		_, _, err := read(content, table.Options{})
		_, typed := errors.AsType[*table.Error](err)
		if err != nil && (!typed || !strings.HasPrefix(err.Error(), "visits")) {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func FuzzDelimited(f *testing.F) {
	fuzzTable(f, clean, gzipped(clean), "t\nid;date;weight_kg\n;;kg\n\"A\nB\";1/2/24;1.234\nTotal;;\n")
}

func BenchmarkCSV(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		content := "participant_id,site,date,weight_kg\n" + strings.Repeat("S01,hip,2015-09-24 14:35:10,13.09\n", rows)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.SetBytes(int64(len(content)))
			for b.Loop() {
				r, _ := table.Open("visits", strings.NewReader(content), int64(len(content)), visits, table.Options{})
				for r.Next() {
					_, _, _, _ = r.ID(0), r.Site(1), r.Stamp(2), r.Float(3)
				}
			}
		})
	}
}
