package assets

import _ "embed"

// Icon is the application's icon as a 512-pixel PNG, rendered from icon.svg.
//
//go:embed icon.png
var Icon []byte
