package report

import (
	"bytes"
	"testing"
)

func TestSharedLegendShowsNamesAndShades(t *testing.T) {
	legend := func(name string, shades ...Shade) []byte {
		return RenderLegend([]*Chart{{Series: []Series{{Name: name}}, Shades: shades}}, 400, 1, Style{}).Pix
	}
	if bytes.Equal(legend("Testfirst"), legend("Testsecond")) {
		t.Error("two names give the same legend")
	}
	if bytes.Equal(legend("Left"), legend("Left", Shade{Level: Fault})) {
		t.Error("a fault's shade is not listed")
	}
}
