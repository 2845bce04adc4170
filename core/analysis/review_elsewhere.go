package analysis

import (
	"fmt"
	"os"
	"path/filepath"

	"solidgait/core/note"
)

// OwnReviews returns the user's own folder for the reviews of trials whose
// folders cannot be written. Open looks there too.
func OwnReviews() (string, error) {
	settings, err := os.UserConfigDir()
	return filepath.Join(settings, "solidgait", "reviews"), err
}

// ownReviewPath goes by the trial's name and content, not its place: a disc may
// come back under another drive letter, and another patient's under the same.
func (r *Recording) ownReviewPath() (string, error) {
	if r.Path == "" {
		return "", errNoFile
	}
	folder, err := OwnReviews()
	return ReviewPath(filepath.Join(folder, fmt.Sprintf("%s.%.16s", filepath.Base(r.Path), r.Hash))), err
}

// ReviewFile returns the file of the saved review: the one beside the trial,
// unless OwnReviews holds a newer one. There may be no such file.
func (r *Recording) ReviewFile() string {
	beside := ReviewPath(r.Path)
	path, err := r.ownReviewPath()
	if err != nil {
		return beside
	}
	own, err := os.Stat(path)
	if err != nil {
		return beside
	}
	if shared, err := os.Stat(beside); err == nil && shared.ModTime().After(own.ModTime()) {
		return beside
	}
	return path
}

// SaveOwnReview is SaveReview into OwnReviews.
func (r *Recording) SaveOwnReview(review Review) error {
	path, err := r.ownReviewPath()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return r.saveReview(path, review)
}

// retireOwnReview sets aside the review in OwnReviews, once one is saved beside the trial.
func (r *Recording) retireOwnReview() {
	path, err := r.ownReviewPath()
	if err == nil {
		_ = os.Rename(path, path+".bak") // if it stays, it is the older of the two
	}
}

// placeNotes tells of a review in OwnReviews, which colleagues do not see.
func (r *Recording) placeNotes() []note.Note {
	own, err := r.ownReviewPath()
	if err != nil || !exists(own) {
		return nil
	}
	switch beside := ReviewPath(r.Path); {
	case r.ReviewFile() == beside:
		return []note.Note{note.New(note.WorthKnowing, "The review beside the trial applies. An older one in your own folder of reviews does not.")}
	case exists(beside):
		return []note.Note{note.New(note.WorthKnowing, "The review in your own folder of reviews applies. Other users see the older one beside the trial.")}
	}
	return []note.Note{note.New(note.WorthKnowing, "The review is kept in your own folder of reviews, not beside the trial, so other users do not see it.")}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
