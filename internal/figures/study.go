package figures

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Study is a paper's experiment with the paper's own settings.
type Study struct {
	Tables   []*Table
	Figures  []*Figure
	StandIns []string // phrases: what takes the place of the paper's unpublished inputs
}

var studies = map[string]func(ctx context.Context, seed uint64) (*Study, error){
	"cheze": chezeStudy, "challis": challisStudy, "cereatti": cereattiStudy, "duprey": dupreyStudy,
}

// Names returns the names of the studies.
func Names() []string { return slices.Sorted(maps.Keys(studies)) }

// Run runs a study on one seed or more, counting up from the first. Its tables
// are the means over them, and its figures those of the first.
func Run(ctx context.Context, name string, first uint64, seeds int) (*Study, error) {
	run, ok := studies[name]
	if !ok {
		return nil, fmt.Errorf("there is no study %q; choose from %s", name, strings.Join(Names(), ", "))
	}
	result, err := run(ctx, first)
	if err != nil || seeds < 2 {
		return result, err
	}
	bySeed := make([][]*Table, len(result.Tables))
	for i, t := range result.Tables {
		bySeed[i] = append(bySeed[i], t)
	}
	for n := 1; n < seeds; n++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s, err := run(ctx, first+uint64(n))
		if err != nil {
			return nil, err
		}
		for i, t := range s.Tables {
			bySeed[i] = append(bySeed[i], t)
		}
	}
	for i, tables := range bySeed {
		result.Tables[i] = average(tables)
	}
	return result, nil
}

func findingsTable() *Table {
	return &Table{Name: "findings", Title: "The paper's findings", Columns: []Column{{Name: "holds", Unit: "% of seeds"}}}
}
