package terminal

import "testing"

func TestPrintableTextStaysOnItsLineAndSteersNothing(t *testing.T) {
	if got, want := Printable("Zoë\r\n\x1b[2J\t1"), "Zoë  ?[2J 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
