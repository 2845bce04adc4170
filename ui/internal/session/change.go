package session

// Change is a set of things that have changed.
type Change uint

// The changes.
const (
	Trials     Change = 1 << iota // the list, a review, or whether one is saved
	Shown                         // the trial on show is another, or is read another way
	Result                        // the result on show
	Cursor                        // the current frame
	Playback                      // playing or not, and the speed
	Selected                      // the marker, segment, finding or stretch of frames
	Zoom                          // the frames in view
	Compared                      // the estimators compared, or one of their solutions
	References                    // the normal bands, the uncertainty bands or the overlaid trials
	Dragged                       // whether the what-if is on, and where its marker is
	Moved                         // the what-if's curves
	Pooled                        // a visit, its result, or the conditions on show
	Work                          // the jobs in progress
)

// Has reports whether c holds any of the given changes.
func (c Change) Has(changes Change) bool { return c&changes != 0 }

// notifier is how every part of the session tells the window what has happened.
type notifier struct {
	// OnError gets what went wrong, and OnNotice a sentence on what was done.
	OnError  func(error)
	OnNotice func(string)

	post      func(func())
	listeners []func(Change)
}

// Listen has f called after any of the given changes, with all that changed.
func (n *notifier) Listen(changes Change, f func(Change)) {
	n.listeners = append(n.listeners, func(c Change) {
		if c.Has(changes) {
			f(c)
		}
	})
}

func (n *notifier) emit(c Change) {
	for _, f := range n.listeners {
		f(c)
	}
}
