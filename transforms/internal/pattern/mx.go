package pattern

import (
	"github.com/actibeam/actibeam/internal/order"
	"github.com/actibeam/actibeam/schema"
)

// MX returns the value that the most active minutes of some epochs exceed. It is a quantile of the
// time given, which need not be a whole day, and is unknown if that is shorter than the minutes.
// It rearranges the values, which must not hold NaN.
func MX(values []float64, epochS int64, minutes float64) schema.Float {
	share := minutes / (float64(int64(len(values))*epochS) / 60)
	if share > 1 {
		return schema.Float{}
	}
	return schema.Finite(order.Quantile(values, 1-share))
}
