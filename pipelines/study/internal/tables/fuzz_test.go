package tables

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/codecs/table"
)

func FuzzTables(f *testing.F) {
	f.Add("id,age,sex,height_cm,weight_kg,protein_energy_pct\nA,50,f,165,68,100\n")
	f.Add("ID,D1_date,D1_inbed,D2_date,D2_wakeup,onset_N3\nA,2024-05-13,23:15,2024-05-14,7:30,0.5\n")
	f.Add("id,date,time,vo2,vco2,activity\nA,2024-05-06,10:00,0.3,0.2,rest\n")
	f.Add("id,hours_after_dose,d2h,d18o,deuterium_dose_g,deuterium_dose_ppm,oxygen18_dose_g,oxygen18_dose_ppm\n" +
		"A,4,772,106,5,998000,8,950000\n")
	f.Add("path,id,site,timezone,sample\na.cwa,A,hip,UTC,validation\n")
	f.Add("serial,gain_x,gain_y,gain_z,offset_x,offset_y,offset_z,metric,from_site,to_site,intercept,slope\n" +
		"1,1,1,1,0,0,0,enmo,hip,thigh,1,2\n")
	f.Add("path,id,site,visit,wear_start,wear_end,wear_end_time\na.cwa,A,hip,1,2024-05-06,7/5/24,9:30\n")
	f.Add("id,visit,height,weight\nA,1,5 ft 7 in,11 st\nA,2,1.7,70 kg\n")
	f.Add("id,date,nap_start,nap_end,bed,,wake\nA,2024-05-06,1400,1430,10,pm,2430\n")
	f.Add("id,time,timezone\nA,2024-05-08 12:00,America/Los_Angeles\nA,2024-05-07,UTC\n")
	f.Add("id,action,date,start,end,segment\nA,set_night,2024-05-06,23:00,7:00,x\nA,worn,,2024-05-07 9:00,10:00,y\n")
	for _, path := range first(filepath.Glob("testdata/*/*")) {
		f.Add(string(first(os.ReadFile(path))))
	}
	f.Fuzz(func(t *testing.T, content string) {
		ctx := t.Context()
		path := t.TempDir() + "/t.csv"
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
		s := New(table.Options{})
		for _, err := range []error{
			second(s.ReadParticipants(ctx, path)),
			second(s.ReadDiary(ctx, path)),
			second(s.ReadCalorimetry(ctx, path)),
			second(s.ReadDLW(ctx, path)),
			second(s.ReadManifest(ctx, path, true)),
			second(s.ReadCalibrations(ctx, path)),
			second(s.ReadEquations(ctx, path)),
			second(s.ReadCutpoints(ctx, path)),
			second(s.ReadZoneChanges(ctx, path)),
			second(s.ReadCorrections(ctx, path)),
			second(s.ReadActivities(ctx, path)),
		} {
			if err != nil && !strings.HasPrefix(err.Error(), path) {
				t.Errorf("the error does not name the file: %v", err)
			}
		}
		people, _ := s.People(Recorded{})
		for _, person := range people {
			for i, night := range person.Diary {
				if i > 0 && night.Date <= person.Diary[i-1].Date ||
					night.BedS.Valid && night.WakeS.Valid && night.WakeS.Value <= night.BedS.Value {
					t.Errorf("the diary is out of order: %v", person.Diary)
				}
			}
		}
	})
}

func first[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func second[T any](_ T, err error) error { return err }
