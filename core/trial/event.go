package trial

// Side is a side of the body. Its value is the sign s that lets left and right
// share one formula.
type Side int8

// The sides.
const (
	Left   Side = 1
	NoSide Side = 0
	Right  Side = -1
)

// Sides lists left, then right, in the order of Side.Index.
var Sides = [2]Side{Left, Right}

// Sign returns +1 on the left and −1 on the right.
func (s Side) Sign() float64 { return float64(s) }

// Index returns 0 for Left and 1 for Right.
func (s Side) Index() int { return int(1-s) / 2 }

// Letter returns "L", "R" or "".
func (s Side) Letter() string { return [...]string{"R", "", "L"}[s+1] }

// String returns "left", "right" or "".
func (s Side) String() string { return [...]string{"right", "", "left"}[s+1] }

// EventKind is what happened at an event.
type EventKind uint8

// The kinds of event.
const (
	OtherEvent EventKind = iota
	FootStrike
	FootOff
)

// String returns "event", "foot strike" or "foot off".
func (k EventKind) String() string { return [...]string{"event", "foot strike", "foot off"}[k] }

// EventOrigin is where an event came from.
type EventOrigin uint8

// The origins of an event.
const (
	Stored    EventOrigin = iota // read from the file
	Detected                     // found from the markers
	Edited                       // placed or moved by the user
	FromPlate                    // where a clean contact with a force plate begins or ends
)

// String returns "stored", "detected", "edited" or "plate".
func (o EventOrigin) String() string { return [...]string{"stored", "detected", "edited", "plate"}[o] }

// Event is a labelled instant.
type Event struct {
	Kind   EventKind
	Side   Side
	Label  string  // as the file words it
	Time   float64 // seconds on the trial's clock; Trial.Index gives its frame
	Origin EventOrigin

	Context, Description string // as the file words them, if it does
}
