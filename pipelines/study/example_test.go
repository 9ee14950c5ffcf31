package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

func ExampleLoad() {
	flags := study.Overrides{Protocol: "white2019", Site: "Dominant wrist", EpochS: schema.Known(1)}
	settings, err := study.Load(context.Background(), "", flags)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(settings.Site, settings.Recording.EpochS, settings.Recording.Wear.Rule,
		settings.Daily.Days.MinWornHours)
	// Output: wrist_dominant 1 white2019 72
}
