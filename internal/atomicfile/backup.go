package atomicfile

import (
	"crypto/sha256"
	"fmt"
	"io"
)

// Backup keeps a file's content beside it, under a name of its own that ends in ".bak".
func Backup(path string, content []byte) error {
	sum := sha256.Sum256(content)
	return Write(fmt.Sprintf("%s.%x.bak", path, sum[:4]), func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}
