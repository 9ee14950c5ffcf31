package tables

import "testing"

// Read as UTC, the sample in Sydney would lie 15 hours after its dose, and not 5.
func TestADoseAndItsSamplesMustShareAClock(t *testing.T) {
	const rows = "id,dose_time,time,deuterium_permille,oxygen18_permille," +
		"deuterium_dose_g,deuterium_dose_ppm,oxygen18_dose_g,oxygen18_dose_ppm\n" +
		"A,2024-07-01T09:00+10:00,2024-07-01 14:00,700,100,8,999000,80,100000\n"
	readOne(t, (*Study).ReadDLW, Conventions{}, rows).wantRefusal(t, "participant A", "UTC offset")
}
