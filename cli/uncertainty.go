package cli

import (
	"github.com/spf13/cobra"

	"solidgait/core/analysis"
)

// uncertaintyFlags ask for a 90% band on every angle.
type uncertaintyFlags struct {
	cmd       *cobra.Command
	wanted    bool
	placement float64
}

func addUncertainty(cmd *cobra.Command, usage string) *uncertaintyFlags {
	u := &uncertaintyFlags{cmd: cmd}
	cmd.Flags().BoolVar(&u.wanted, "uncertainty", false, usage)
	cmd.Flags().Float64Var(&u.placement, "placement", analysis.DefaultPlacement, "the SD of marker placement in `MM`; 0 leaves soft tissue alone")
	return u
}

const halfWidthUsage = "add each angle's 90% half-width, as l_knee_flexion_pm and so on"

func (u *uncertaintyFlags) check() error {
	if !u.wanted && u.cmd.Flags().Changed("placement") {
		return usagef("--placement needs --uncertainty")
	}
	if err := analysis.CheckPlacement(u.placement); err != nil {
		return usagef("--placement: %v", err)
	}
	return nil
}

// apply returns the result with bands, if they are wanted.
func (u *uncertaintyFlags) apply(res *analysis.Result) (*analysis.Result, error) {
	if !u.wanted {
		return res, nil
	}
	return res.WithUncertainty(u.cmd.Context(), u.placement)
}
