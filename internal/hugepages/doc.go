// Package hugepages has Linux back the start of the heap with 2 MB pages. In a
// short run, faulting in 4 kB pages one by one can cost more than the work, most
// of all in a virtual machine. A program imports it for that effect alone.
package hugepages
