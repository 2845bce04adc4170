package analysis

import (
	"errors"
	"os"
	"path/filepath"
	"time"
)

// CheckDraft returns when the draft that SaveDraft kept for the trial at an
// absolute path was last edited, without reading the trial's frames. The time is
// zero if there is none or its work has been saved. The error says why Draft
// would not return it.
func CheckDraft(folder, trialPath string) (edited time.Time, err error) {
	r := &Recording{Path: trialPath}
	info, err := os.Stat(r.draftPath(folder))
	if err != nil {
		return time.Time{}, nil //nolint:nilerr // there is no draft
	}
	edited = info.ModTime()
	draft, _, err := readReview(r.draftPath(folder), filepath.Dir(trialPath))
	if err != nil {
		return edited, err
	}
	if r.Hash, err = HashFile(trialPath); err != nil {
		return edited, err
	}
	if r.Hash != draft.SHA256 {
		return edited, errors.New("the trial's file has changed since, so the work does not fit it")
	}
	if r.loadReview(); draft.Equal(r.Review) {
		return time.Time{}, nil
	}
	return edited, nil
}
