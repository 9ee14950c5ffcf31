package epochtable_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/schema"
)

func ExampleRead() {
	file := strings.NewReader(`participant_id,site,time,enmo_g
007,Non-dominant wrist,2024-05-06 10:00:05,0.0125
007,Non-dominant wrist,2024-05-06 10:00:00,0.25
`)
	recordings := epochtable.Read(context.Background(), file, file.Size(), schema.Input{}, epochtable.DefaultOptions())
	for recording, err := range recordings {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(recording.ParticipantID, recording.Site, recording.EpochS, recording.Err)
		for epoch, err := range recording.Epochs {
			fmt.Println(epoch.TimeS, epoch.State, epoch.Values[schema.ENMO], err)
		}
	}
	// Output:
	// 007 wrist_nondominant 5 <nil>
	// 1714989600 worn 250 <nil>
	// 1714989605 worn 12.5 <nil>
}
