package c3d

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"solidgait/core/trial"
)

// set replaces a parameter and its continuations by parts, keeping its
// spelling and descriptions.
func (ps *parameters) set(key string, parts ...trial.Parameter) {
	for n := 1; ; n++ {
		partKey := key
		if n > 1 {
			partKey += strconv.Itoa(n)
		}
		i := ps.index(partKey)
		switch {
		case n > len(parts) && i < 0:
			return
		case n > len(parts):
			*ps = slices.Delete(*ps, i, i+1)
			continue
		case i < 0:
			group, name, _ := strings.Cut(partKey, ":")
			i, *ps = len(*ps), append(*ps, trial.Parameter{Group: group, Name: name})
		}
		p, part := &(*ps)[i], parts[n-1]
		p.Width, p.Dimensions, p.Numbers, p.Strings = part.Width, part.Dimensions, part.Numbers, part.Strings
	}
}

func (ps *parameters) setText(key, text string) {
	ps.set(key, trial.Parameter{Width: charType, Dimensions: []int{min(len(text), maxDimension)}, Strings: []string{text}})
}

func (ps *parameters) setFloat(key string, v float64) {
	ps.set(key, trial.Parameter{Width: floatType, Numbers: []float64{v}})
}

func (ps *parameters) setWords(key string, words ...int) {
	p := trial.Parameter{Width: wordType}
	for _, w := range words {
		p.Numbers = append(p.Numbers, float64(int16(w)))
	}
	ps.set(key, p)
}

// maxListed keeps a list of 255 texts within a record's 15-bit offset.
const maxListed = 126

// setTexts sets a list of any length, in parts of 255.
func (ps *parameters) setTexts(key string, texts []string) {
	var parts []trial.Parameter
	for _, part := range chunks(texts, maxDimension) {
		width := 1
		for _, text := range part {
			width = min(max(width, len(text)), maxListed)
		}
		parts = append(parts, trial.Parameter{Width: charType, Dimensions: []int{width, len(part)}, Strings: part})
	}
	ps.set(key, parts...)
}

// setNumbers sets a list of any length whose entries have per numbers each.
func (ps *parameters) setNumbers(key string, width, per int, numbers []float64) {
	var parts []trial.Parameter
	for _, part := range chunks(numbers, per*maxDimension) {
		dimensions := []int{per, len(part) / per}
		if per == 1 {
			dimensions = dimensions[1:]
		}
		parts = append(parts, trial.Parameter{Width: width, Dimensions: dimensions, Numbers: part})
	}
	ps.set(key, parts...)
}

// chunks returns one chunk even of an empty list.
func chunks[T any](list []T, size int) [][]T {
	if len(list) == 0 {
		return [][]T{nil}
	}
	return slices.Collect(slices.Chunk(list, size))
}

// section returns the parameter section, in whole blocks.
func (ps parameters) section() ([]byte, error) {
	b := []byte{1, signature, 0, byte(intel)}
	ids := map[string]int{}
	for _, p := range ps {
		group := strings.ToUpper(p.Group)
		if ids[group] == 0 {
			if ids[group] = len(ids) + 1; len(ids) > math.MaxInt8 {
				return nil, errors.New("C3D cannot hold more than 127 parameter groups")
			}
			b = appendRecord(b, p.Group, -ids[group], false, nil, p.GroupDescription)
		}
		value, ok := encodeValue(p)
		if !ok {
			return nil, fmt.Errorf("parameter %s:%s is too large for C3D", p.Group, p.Name)
		}
		b = appendRecord(b, p.Name, ids[group], p.Locked, value, p.Description)
	}
	b = append(b, 0, 0, 0, 0) // a record without a name ends the chain
	b = append(b, padding(len(b))...)
	if len(b) > maxParameterBytes {
		return nil, errors.New("the labels and parameters are too large for C3D")
	}
	b[2] = byte(min(len(b)/blockSize, maxDimension))
	return b, nil
}

func appendRecord(b []byte, name string, id int, locked bool, value []byte, description string) []byte {
	if name = clip(name, math.MaxInt8); name == "" {
		name = "_"
	}
	description = clip(description, maxDimension)
	length := len(name)
	if locked {
		length = -length
	}
	b = append(append(b, byte(length), byte(id)), name...)
	b = binary.LittleEndian.AppendUint16(b, uint16(2+len(value)+1+len(description)))
	return append(append(append(b, value...), byte(len(description))), description...)
}

// clip shortens text to n bytes without cutting a character in two.
func clip(text string, n int) string { return strings.ToValidUTF8(text[:min(len(text), n)], "") }

func encodeValue(p trial.Parameter) (b []byte, ok bool) {
	width, dimensions := shape(p)
	b = []byte{byte(width), byte(len(dimensions))}
	for _, d := range dimensions {
		if d > maxDimension {
			return nil, false
		}
		b = append(b, byte(d))
	}
	if width == charType {
		for _, text := range p.Strings {
			text = clip(text, at(dimensions, 0, 1))
			b = append(append(b, text...), strings.Repeat(" ", at(dimensions, 0, 1)-len(text))...)
		}
	}
	for _, v := range p.Numbers {
		switch width {
		case byteType:
			b = append(b, byte(int(v)))
		case wordType:
			b = binary.LittleEndian.AppendUint16(b, uint16(int(v)))
		case floatType:
			b = appendFloat(b, v)
		}
	}
	return b, len(dimensions) <= maxRank && len(b) <= maxWord-maxDimension-3
}

// elements returns how many an array of these dimensions holds.
func elements(dimensions []int) int {
	n := 1
	for _, d := range dimensions {
		n *= d
	}
	return n
}

// shape returns the stored type and dimensions, mended to fit the values.
func shape(p trial.Parameter) (width int, dimensions []int) {
	if p.Width != charType && p.Strings == nil {
		if width, dimensions = p.Width, p.Dimensions; width != byteType && width != wordType {
			width = floatType
		}
		if elements(dimensions) != len(p.Numbers) {
			dimensions = []int{len(p.Numbers)}
		}
		return width, dimensions
	}
	length := at(p.Dimensions, 0, 1)
	outer := p.Dimensions[min(len(p.Dimensions), 1):]
	if len(p.Dimensions) == 2 || elements(outer) != len(p.Strings) {
		outer = []int{len(p.Strings)}
	}
	if len(outer) != 1 || len(p.Strings) <= maxDimension {
		for _, text := range p.Strings { // UTF-8 may be longer than the code page was
			length = min(max(length, len(text)), maxDimension)
		}
	}
	return charType, append([]int{length}, outer...)
}
