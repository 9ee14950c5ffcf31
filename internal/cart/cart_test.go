package cart_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/xuri/excelize/v2"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/cart"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

func read(content string) (cart.Test, error) {
	return cart.Read(strings.NewReader(content), int64(len(content)), table.Options{})
}

func mustRead(t *testing.T, content string) cart.Test {
	t.Helper()
	test, err := read(content)
	if err != nil {
		t.Fatal(err)
	}
	return test
}

func startOf(test cart.Test) string {
	if !test.Start.Valid {
		return ""
	}
	return test.Start.Value.In(time.UTC).Format(time.DateTime)
}

// The expected values are from a separate reading in Python, with openpyxl 3.1.5, ElementTree and csv.
func TestRealExportsMatchASeparateReading(t *testing.T) {
	for _, c := range []struct {
		file, start, lastActivity        string
		breaths                          int
		vo2LMin, vco2LMin, firstS, lastS float64
	}{
		{"cosmed.xlsx", "", "", 390, 2.2890769652566827, 2.4537206596701875, 0, 920},
		{"cortex.xlsx", "", "", 792, 1.9693977272727254, 2.0485580808080806, 4.8, 1756},
		{"cortex.xml", "2019-04-19 02:49:00", "Erwärmung", 13, 0.23859653192019703, 0.2136868369949544, 9, 70},
		{"cosmed_k5.csv.gz", "", "", 433, 0.9775006008817559, 0.9852235681702082, 0, 1370},
	} {
		t.Run(c.file, func(t *testing.T) {
			content, err := os.ReadFile(testkit.Shared(t, "real", "carts", c.file))
			if err != nil {
				t.Fatal(err)
			}
			test := mustRead(t, string(content))
			if len(test.Breaths) != c.breaths || startOf(test) != c.start || len(test.Warnings) > 0 {
				t.Fatalf("%d breaths from %q, with warnings %q", len(test.Breaths), startOf(test), test.Warnings)
			}
			var vo2, vco2 float64
			for _, b := range test.Breaths {
				vo2 += b.VO2LMin / float64(c.breaths)
				vco2 += b.VCO2LMin / float64(c.breaths)
			}
			last := test.Breaths[c.breaths-1]
			testkit.NearRelative(t, "mean VO2", vo2, c.vo2LMin, 1e-12)
			testkit.NearRelative(t, "mean VCO2", vco2, c.vco2LMin, 1e-12)
			testkit.Near(t, "first time", test.Breaths[0].Elapsed.Seconds(), c.firstS, 1e-9)
			testkit.Near(t, "last time", last.Elapsed.Seconds(), c.lastS, 1e-9)
			if last.Activity != c.lastActivity {
				t.Errorf("the last activity is %q", last.Activity)
			}
		})
	}
}

// workbook stores each cell that is a number as one.
func workbook(t testing.TB, rows ...[]any) string {
	t.Helper()
	return fill(t, excelize.NewFile(), rows)
}

// workbookFrom1904 is a workbook that counts its days from 1904, as those of Excel for the Mac once did.
func workbookFrom1904(t testing.TB, rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	if err := book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}); err != nil {
		t.Fatal(err)
	}
	return fill(t, book, rows)
}

func fill(t testing.TB, book *excelize.File, rows [][]any) string {
	t.Helper()
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	var content bytes.Buffer
	if err := book.Write(&content); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestMillilitresWithNoUnitMaySeparateThousands(t *testing.T) {
	test := mustRead(t, "t\tVO2\tVCO2\n0:03\t850\t800\n0:06\t1,250\t1,125\n0:09\t1,500\t1,375\n")
	for i, want := range []float64{0.85, 1.25, 1.5} {
		testkit.Near(t, "VO2 in L/min", test.Breaths[i].VO2LMin, want, 1e-12)
	}
}

// Each layout holds the same two breaths of an invented person.
const (
	detailsBeside = "Last name:,Muster,,Test date:,17/05/2024,t,VO2,VCO2,VO2/Kg\n" +
		"First name:,Erika,,Test time:,9:30 am,hh:mm:ss,ml/min,ml/min,ml/min/Kg\n" +
		"Sex:,F,,,,,,,\n" +
		"Age:,41,,,,00:01:03,1250,1125,17\n" +
		"D.O.B.,12/08/1982,,,,00:01:06,1500,1375,21\n" +
		"Notes:,none,,,,,,,\n"
	german = "Nachname;;Muster\nGeburtsdatum;;12.08.1982\nStartzeit;;07.05.2024 09:30\n\n" +
		"Zeit;V'O2/kg;V'O2 (STPD);V'CO2\nh:mm:ss,ms;ml/min/kg;L/min;L/min\n" +
		"0:01:03,000;17;1,250;1,125\n0:01:06,000;21;1,500;1,375\n"
	spreadsheetXML = `<?xml version="1.0"?><Workbook xmlns:ss="s"><Worksheet><Table>
<Row><Cell ss:MergeAcross="1"><Data>Start Time</Data></Cell><Cell><Data>2024-05-07T09:30:00.000</Data></Cell></Row>
<Row ss:Index="9"><Cell><Data>t</Data></Cell>
	<Cell ss:Index="4"><Data>V’O2</Data></Cell><Cell><Data>V’CO2</Data></Cell></Row>
<Row><Cell ss:MergeAcross="2"><Data>mm:ss</Data></Cell>
	<Cell><Data>L/min</Data></Cell><Cell><Data>L/min</Data></Cell></Row>
<Row><Cell><Data>1:03</Data></Cell>
	<Cell/><Cell/><Cell><Data ss:Type="Number">1.250</Data></Cell><Cell><Data>1,125</Data></Cell></Row>
<Row><Cell><Data>1:06</Data></Cell>
	<Cell/><Cell/><Cell><Data ss:Type="Number">1.5</Data></Cell><Cell><Data>1,375</Data></Cell></Row>
</Table></Worksheet></Workbook>`
)

func TestEveryLayoutGivesTheSameBreaths(t *testing.T) {
	want := []cart.Breath{
		{Elapsed: 63 * time.Second, VO2LMin: 1.25, VCO2LMin: 1.125},
		{Elapsed: 66 * time.Second, VO2LMin: 1.5, VCO2LMin: 1.375},
	}
	for name, c := range map[string]struct {
		content, start string
		warnings       int
	}{
		"details beside":  {content: detailsBeside, start: "2024-05-17 09:30:00"},
		"a doubtful date": {content: strings.Replace(detailsBeside, "17/05", "07/05", 1)},
		"German":          {content: german, start: "2024-05-07 09:30:00"},
		"XML":             {content: spreadsheetXML, start: "2024-05-07 09:30:00"},
		"thousands":       {content: "t;VO2;VCO2\ns;mL/min;mL/min\n63;1.250;1.125\n66;1.500;1.375\n"},
		"units in headings": {content: "Time (min)\tVO₂ (ml/kg/min)\tVO₂ [l/min]\tVCO₂ (STPD) (l/min)\n" +
			"1.05\t17\t1.25\t1.125\n1.1\t21\t1.5\t1.375\n"},
		"no units": {content: "t,VO2,VCO2\n63,1250,1125\n66,1500,1375\n", warnings: 2},
		"gaps and a sum": {
			content:  "t,VO2,VCO2\ns,l/min,l/min\n63,1.25,1.125\n64,-,-\n66,1.5,1.375\nMean,1.3,1.2\n",
			warnings: 2,
		},
		"placeholder dates": {start: "2024-05-07 09:30:00", content: "Test date,2024-05-07\n" +
			"Test time,1899-12-31T09:30:00.000\nt,VO2 (l/min),VCO2 (l/min)\n" +
			"1899-12-31T00:01:03Z,1.25,1.125\n1899-12-31T00:01:06Z,1.5,1.375\n"},
		"a date from 1904": {start: "2024-05-07 09:30:00", content: workbookFrom1904(t,
			[]any{"Test date", 43957, "t", "VO2 (mL/min)", "VCO2 (mL/min)"},
			[]any{"Test Time", 9.5 / 24, 63, 1250, 1125},
			[]any{"", "", 66, 1500, 1375})},
		"a start from 1904": {start: "2024-05-07 09:30:00", content: workbookFrom1904(t,
			[]any{"Start time", 43957 + 9.5/24, "t", "VO2 (mL/min)", "VCO2 (mL/min)"},
			[]any{"", "", 63, 1250, 1125},
			[]any{"", "", 66, 1500, 1375})},
		"fractions of a day": {start: "2024-05-07 09:30:00", content: workbook(t,
			[]any{"Test date", 45419, "t", "VO2", "VCO2"},
			[]any{"Test Time", 9.5 / 24, "s", "mL/min", "mL/min"},
			[]any{"", "", 63.0 / 86400, 1250, 1125},
			[]any{"", "", 66.0 / 86400, 1500, 1375})},
	} {
		t.Run(name, func(t *testing.T) {
			test := mustRead(t, c.content)
			if diff := cmp.Diff(want, test.Breaths, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
				t.Error(diff)
			}
			if startOf(test) != c.start || len(test.Warnings) != c.warnings {
				t.Errorf("start %q, warnings %q", startOf(test), test.Warnings)
			}
		})
	}
}

func TestMarkersNameActivitiesBeforePhasesDo(t *testing.T) {
	const head = "t,VO2,VCO2,Phase,Marker\ns,l/min,l/min,---,---\n"
	for content, want := range map[string]string{
		"0,1,1,REST,\n3,1,1,REST,lying\n6,1,1,EXERCISE,\n9,-,-,EXERCISE,walk\n12,1,1,EXERCISE,\n": "|lying|lying|walk|",
		"0,1,1,NONE,\n3,1,1,REST,\n6,1,1,EXERCISE,---\n":                                          "|REST|EXERCISE|",
	} {
		got := ""
		for _, b := range mustRead(t, head+content).Breaths {
			got += b.Activity + "|"
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFaultsAreNamedWithoutQuotingTheDetails(t *testing.T) {
	for want, content := range map[string]string{
		"no row has the headings":           strings.Replace(detailsBeside, ",VCO2,", ",VE,", 1),
		"neither L/min nor mL/min":          strings.Replace(detailsBeside, "ss,ml/min", "ss,ml/min/kg", 1),
		"row 5: the elapsed time goes back": strings.Replace(detailsBeside, "00:01:06", "00:00:06", 1),
		"taken minutes and seconds":         strings.Replace(detailsBeside, "00:01:06", "00:04:03", 1),
		"has a time and both gases": strings.NewReplacer("1250", "Muster", "1500", "Erika").
			Replace(detailsBeside),
		"damaged or cut short at line 1": `<?xml version="1.0"?><Workbook><Worksheet>&Muster;`,
		"not a spreadsheet":              `<?xml version="1.0"?><Subject>Muster</Subject>`,
		"or 5000000 cells": `<Workbook><Worksheet><Row><Cell Index="4000000000"/></Row>` +
			`</Worksheet></Workbook>`,
		"limit of 1000000 rows": "t,VO2,VCO2\n" + strings.Repeat(",\n", 1_000_000),
		"fit neither":           "t,VO2,VCO2\n1,25,22\n",
	} {
		_, err := read(content)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		} else if strings.Contains(err.Error(), "Muster") || strings.Contains(err.Error(), "1982") {
			t.Errorf("the error quotes the details: %v", err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(detailsBeside)
	f.Add(german)
	f.Add(spreadsheetXML)
	f.Add(workbook(f, []any{"t", "VO2", "VCO2"}, []any{0.0001, 1250, 1125}))
	f.Fuzz(func(t *testing.T, content string) {
		test, err := read(content)
		if (err == nil) != (len(test.Breaths) > 0) {
			t.Fatalf("%d breaths, and the error %v", len(test.Breaths), err)
		}
		var last time.Duration
		for _, b := range test.Breaths {
			if b.Elapsed < last || !schema.Finite(b.VO2LMin).Valid || !schema.Finite(b.VCO2LMin).Valid {
				t.Fatalf("%+v follows %v", b, last)
			}
			last = b.Elapsed
		}
	})
}
