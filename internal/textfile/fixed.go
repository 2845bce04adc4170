package textfile

import (
	"bytes"
	"math"
	"strconv"
)

// appendFixed appends a finite number as strconv's format 'f' does, but with no
// sign on a zero.
func appendFixed(text []byte, v float64, decimals int) []byte {
	if units, ok := inLastPlace(math.Abs(v), decimals); ok {
		if v < 0 && units > 0 {
			text = append(text, '-')
		}
		return appendUnits(text, units, decimals)
	}
	start := len(text)
	text = strconv.AppendFloat(text, v, 'f', decimals, 64)
	if digits := text[start:]; digits[0] == '-' && len(bytes.TrimLeft(digits, "-0.")) == 0 {
		return append(text[:start], digits[1:]...)
	}
	return text
}

// mostDecimals is the most that inLastPlace takes. Ten to that power is exact.
const mostDecimals = 15

// inLastPlace rounds a size to units of its last decimal, where one product
// settles that. Below 2⁵² every half is a float64, so rounding the product may
// bring it onto a half but never across one.
func inLastPlace(size float64, decimals int) (units uint64, ok bool) {
	if decimals < 0 || decimals > mostDecimals {
		return 0, false
	}
	scaled := float64(size * math.Pow10(decimals)) // the conversion forbids a fused operation
	if scaled >= 1<<52 {
		return 0, false
	}
	whole := int64(scaled)
	rest := scaled - float64(whole)
	return uint64(whole + int64(2*rest)), rest != 0.5
}

// appendUnits appends a count of units of the last decimal.
func appendUnits(text []byte, units uint64, decimals int) []byte {
	var digits [mostDecimals + 3]byte // 2⁵² has 16
	i := len(digits)
	for range decimals {
		i--
		digits[i], units = '0'+byte(units%10), units/10
	}
	if decimals > 0 {
		i--
		digits[i] = '.'
	}
	for more := true; more; more = units > 0 {
		i--
		digits[i], units = '0'+byte(units%10), units/10
	}
	return append(text, digits[i:]...)
}
