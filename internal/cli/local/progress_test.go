package local

import (
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/schema"
)

func TestALogGetsAPlainLineEveryFewSecondsWithTheTimeLeft(t *testing.T) {
	var log strings.Builder
	inputs := make([]schema.Input, 4)
	p := startProgress(&log, inputs, analysesFollow)
	for i, seconds := range []time.Duration{1, 6, 7, 8} {
		p.ingestedAt(inputs[i], p.started.Add(seconds*time.Second))
	}
	const want = "2 of 4 files, about 6s left\n4 of 4 files read; now the participants and the cohort\n"
	if err := p.close(); err != nil || log.String() != want {
		t.Errorf("got %q, %v", log.String(), err)
	}
}

func TestALogFollowsTheCohortStage(t *testing.T) {
	var log strings.Builder
	p := startProgress(&log, nil, analysesFollow)
	p.cohortStepAt("groups read", 0, p.started.Add(6*time.Second))
	for _, seconds := range []time.Duration{7, 12, 13} {
		p.cohortStepAt("fits done", 3, p.started.Add(seconds*time.Second))
	}
	if want := "the cohort: 1 groups read\nthe cohort: 2 of 3 fits done\n"; log.String() != want {
		t.Errorf("got %q", log.String())
	}
}
