package assets

import _ "embed"

// Icon is the application's icon as a 256-pixel PNG, rendered from icon.svg.
//
//go:embed icon.png
var Icon []byte
