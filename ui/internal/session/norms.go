package session

import (
	"cmp"
	"context"

	"solidgait/core/analysis"
	"solidgait/core/gait"
)

// Norms holds the normal bands.
type Norms struct {
	*notifier
	jobs    *Jobs
	bands   *gait.Bands
	usual   *gait.Bands // the laboratory's
	file    string
	loading *job
}

// Bands returns the normal bands that are loaded, or else the laboratory's, or nil.
func (n *Norms) Bands() *gait.Bands { return cmp.Or(n.bands, n.usual) }

// Load reads normal bands and then calls done. An empty path removes them.
func (n *Norms) Load(path, speed string, done func()) {
	n.jobs.stop(n.loading)
	n.loading = n.jobs.start("Reading normal bands", func(context.Context, Progress) (finish func(), err error) {
		var bands *gait.Bands
		if path != "" {
			bands, err = analysis.ReadBands(path, speed)
		}
		return func() {
			n.bands, n.file = bands, path
			done()
			n.emit(References)
		}, err
	})
}
