package studyfile_test

import (
	"strings"
	"testing"

	"github.com/actibeam/actibeam/pipelines/study/internal/studyfile"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/recording"
)

type settings struct {
	Recording recording.Params `yaml:",inline"`
	Daily     daily.Params     `yaml:"daily"`
}

func FuzzApply(f *testing.F) {
	f.Add("epoch: 5\nmetrics: enmo, counts\ncalibration: off\nwear.rule: “none”\n")
	f.Add("daily:\n\tactivity:\n\t\town_cutpoints: &a [{name: \"a\\b\", site: hip, light_mg: 1}]\n\tenergy: " +
		"{models: *a}\n")
	f.Fuzz(func(t *testing.T, content string) {
		var s settings
		file, err := studyfile.Parse("study.yaml", strings.NewReader(content))
		if err == nil {
			_, err = studyfile.Apply(file, &s, map[string]string{"impute": "daily.days.impute"})
		}
		if err != nil && !strings.HasPrefix(err.Error(), "study.yaml") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
