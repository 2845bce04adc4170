package labels

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"solidgait/core/trial"
)

// longest is the number of letters from which a label is not read.
const longest = 80

// The costs of the pieces of a reading. The cheapest reading wins.
const (
	wordCost     = 10
	shortCost    = 5  // more, for an abbreviation that is not listed
	letterCost   = 3  // more, for a single letter
	crossingCost = 14 // more, for a piece that runs over a break, as in "R.M.Mal"
	capitalCost  = 2  // in its place, where only a word's capital may break: "LKNEin"
	unknownCost  = 60 // for a run of letters that is passed over

	// sideWorth is how much dearer a reading may be for giving a side: LMKNE is the
	// left medial knee and ANKL the left ankle, though "LM" and "ankl" are known too.
	sideWorth = 20
)

// letters returns a label's letters and digits in lower case without accents,
// and for each place in them the cost of a piece that runs over it: zero unless
// a separator, a capital or a digit breaks there.
func letters(label string) (text string, breaks []int) {
	var kept []rune
	for _, r := range norm.NFKD.String(strings.ReplaceAll(label, "ß", "ss")) {
		if !unicode.Is(unicode.Mn, r) {
			kept = append(kept, r)
		}
	}
	var out []byte
	for i, r := range kept {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			continue
		}
		breaks = append(breaks, breakAt(kept, i))
		if r > unicode.MaxASCII {
			r = '?'
		}
		out = append(out, byte(unicode.ToLower(r)))
	}
	return string(out), append(breaks, crossingCost)
}

func breakAt(label []rune, i int) int {
	r := label[i]
	switch {
	case i == 0 || unicode.IsDigit(r) != unicode.IsDigit(label[i-1]) || !unicode.IsDigit(r) && !unicode.IsLetter(label[i-1]):
		return crossingCost
	case unicode.IsUpper(r) && unicode.IsLower(label[i-1]):
		return crossingCost
	case unicode.IsUpper(r) && i+1 < len(label) && unicode.IsLower(label[i+1]):
		return capitalCost
	}
	return 0
}

// split cuts a label into the known words that explain it most cheaply. What is
// unknown is passed over only from break to break, so that no word is found
// inside another.
func split(label string) []piece {
	text, breaks := letters(label)
	if len(text) > longest {
		return nil
	}
	// The cheapest readings up to each place, without a side and with one; cost 0 is none.
	best := make([][2]reading, len(text)+1)
	best[0][0].cost = 1
	for from := range len(text) {
		crossed := 0
		for to := from + 1; to <= len(text); to++ {
			if p, cost, ok := pieceOf(text[from:to], breaks[from] > 0 && breaks[to] > 0 && crossed == 0, from == 0); ok {
				extend(&best[to], &best[from], p, cost+crossed)
			}
			crossed += breaks[to]
		}
	}
	plain, sided := &best[len(text)][0], &best[len(text)][1]
	midline := slices.ContainsFunc(plain.pieces(), func(p piece) bool { return p.site == Sacrum || p.site == Pelvis || p.site == UpperBody })
	if sided.cost == 0 || plain.cost > 0 && (plain.cost+sideWorth < sided.cost || midline && plain.cost < sided.cost) {
		return plain.pieces()
	}
	return sided.pieces()
}

// reading is a list of pieces, held by its last.
type reading struct {
	cost   int
	last   piece
	before *reading
}

func extend(to, from *[2]reading, p piece, cost int) {
	for sided := range from {
		before := &from[sided]
		if p.side != trial.NoSide {
			sided = 1
		}
		if before.cost > 0 && (to[sided].cost == 0 || before.cost+cost < to[sided].cost) {
			to[sided] = reading{before.cost + cost, p, before}
		}
	}
}

func (r *reading) pieces() (pieces []piece) {
	for ; r.before != nil; r = r.before {
		pieces = append(pieces, r.last)
	}
	slices.Reverse(pieces)
	return pieces
}

// pieceOf returns what a stretch of text stands for. whole says that it runs
// from one break to the next, and first that it starts the label.
func pieceOf(text string, whole, first bool) (p piece, cost int, ok bool) {
	if p, ok = vocabulary()[text]; ok {
		cost = wordCost
		switch {
		case p.shortened:
			cost += shortCost
		case len(text) == 1 && p.side != trial.NoSide && !whole && !first: // LMEPI does not end with an I
			cost += 2*letterCost + 1
		case len(text) == 1:
			cost += letterCost
		case len(text) == 2 && p.side != trial.NoSide && !whole: // LIMH starts with L, not with "li"
			cost += letterCost + 1
		}
		return p, cost, true
	}
	if !whole {
		return p, 0, false
	}
	if number, err := strconv.Atoi(text); err == nil {
		return piece{number: number}, wordCost, true
	}
	return piece{}, unknownCost, true
}
