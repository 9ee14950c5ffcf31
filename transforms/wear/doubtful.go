package wear

import "github.com/actibeam/actibeam/schema"

// period is a stretch of wear or non-wear. It may span gaps, which count as neither.
type period struct {
	schema.Interval
	// seconds is the time in it that has samples.
	seconds int64
	nonwear bool
}

// extend appends a period, joining it to the last if they are of one kind.
func extend(periods []period, next period) []period {
	if n := len(periods); n > 0 && periods[n-1].nonwear == next.nonwear {
		periods[n-1].EndS = next.EndS
		periods[n-1].seconds += next.seconds
		return periods
	}
	return append(periods, next)
}

// discardDoubtful applies GGIR's rule for short wear among non-wear, which is
// more often a device being carried or posted than worn. Each of its three
// passes sees the discards of the one before.
func discardDoubtful(periods []period) []period {
	for range 3 {
		var next []period
		for i, p := range periods {
			p.nonwear = p.nonwear || isDoubtful(periods, i)
			next = extend(next, p)
		}
		periods = next
	}
	return periods
}

func isDoubtful(periods []period, i int) bool {
	wearS := periods[i].seconds
	last := len(periods) - 1
	switch {
	case last == 0:
		return false
	case i == 0:
		return wearS < 10*blockS // at most nine whole blocks
	case i == last:
		return wearS < 12*blockS
	}
	before := periods[i-1]
	share := float64(wearS) / float64(before.seconds+periods[i+1].seconds)
	inLastDay := before.seconds > hourS && before.StartS >= periods[last].EndS-24*hourS
	return wearS < 6*hourS && share < 0.3 || wearS < 3*hourS && (share < 0.8 || inLastDay)
}
