// Package strictjson reads JSON that people may have edited. It refuses what
// encoding/json passes over in silence, and its errors name the line.
package strictjson

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Peek is json.Unmarshal with errors that name the line.
func Peek[T any](text string, into *T) error {
	err := json.Unmarshal([]byte(text), into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return errorAt(text, syntax.Offset-1, "%v; look for a comma, quote or bracket too many or too few", syntax)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := wrong.Field[strings.LastIndex(wrong.Field, ".")+1:]
		return errorAt(text, wrong.Offset, "%q must be %s", cmp.Or(key, "the file"), inWords(wrong.Type))
	}
	return err
}

// Unmarshal is Peek that also refuses an unknown key, a key given twice, null
// in a list or a map, and an entry of a list that lacks a key. An entry needs
// every key that is always written, except those named as optional.
// A struct's keys match in any letter case, and a map's are taken as they are.
func Unmarshal[T any](text string, into *T, optional ...string) error {
	if !json.Valid([]byte(text)) {
		return Peek(text, into)
	}
	c := checker{text, json.NewDecoder(strings.NewReader(text)), optional}
	if err := c.value(reflect.TypeFor[T](), "the file", false); err != nil {
		return err
	}
	return Peek(text, into)
}

func errorAt(text string, offset int64, format string, args ...any) error {
	line := 1 + strings.Count(text[:min(max(int(offset), 0), len(text))], "\n")
	return fmt.Errorf("line %d: %s", line, fmt.Sprintf(format, args...))
}

func inWords(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Struct, reflect.Map:
		return "keys and values in { }"
	case reflect.Slice:
		return "a list in [ ]"
	case reflect.Float64:
		return "a number"
	case reflect.Int:
		return "a whole number"
	case reflect.Bool:
		return "true or false"
	}
	return "text in quotes"
}

// checker walks valid JSON beside the type that it is to fill.
type checker struct {
	text     string
	decoder  *json.Decoder
	optional []string
}

// ahead returns where the next key or value starts, and the text from there.
func (c checker) ahead() (offset int64, rest string) {
	rest = strings.TrimLeft(c.text[c.decoder.InputOffset():], " \t\r\n,:")
	return int64(len(c.text) - len(rest)), rest
}

func (c checker) value(t reflect.Type, name string, listed bool) error {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	start, rest := c.ahead()
	switch kind := t.Kind(); {
	case rest[0] == '{' && (kind == reflect.Struct || kind == reflect.Map):
		return c.object(t, name, listed)
	case rest[0] == '[' && kind == reflect.Slice:
		return c.list(t, name)
	case rest[0] == 'n':
		return errorAt(c.text, start, "%s must be %s, not null", name, inWords(t))
	}
	err := c.decoder.Decode(reflect.New(t).Interface())
	if _, wrong := errors.AsType[*json.UnmarshalTypeError](err); wrong {
		return errorAt(c.text, start, "%s must be %s", name, inWords(t))
	} else if err != nil {
		return errorAt(c.text, start, "%v", err)
	}
	return nil
}

// skip passes a bracket or a null, which valid JSON always yields.
func (c checker) skip() { _, _ = c.decoder.Token() }

func (c checker) list(t reflect.Type, name string) error {
	c.skip()
	for n := 1; c.decoder.More(); n++ {
		if err := c.value(t.Elem(), fmt.Sprintf("entry %d of %s", n, name), true); err != nil {
			return err
		}
	}
	c.skip()
	return nil
}

func (c checker) object(t reflect.Type, name string, listed bool) error {
	start, _ := c.ahead()
	fields := c.fields(t)
	seen := map[string]bool{} // true if it has a value
	for c.skip(); c.decoder.More(); {
		at, _ := c.ahead()
		token, _ := c.decoder.Token()
		key, _ := token.(string)
		f := field{key: key}
		if i := slices.IndexFunc(fields, func(f field) bool { return strings.EqualFold(f.key, key) }); i >= 0 {
			f = fields[i]
		} else if t.Kind() == reflect.Map {
			f.kind = t.Elem()
		} else {
			return errorAt(c.text, at, "the key %q is unknown in %s", key, name)
		}
		if _, twice := seen[f.key]; twice {
			return errorAt(c.text, at, "the key %q is given twice in %s", f.key, name)
		}
		_, rest := c.ahead()
		if seen[f.key] = rest[0] != 'n' || t.Kind() == reflect.Map; !seen[f.key] {
			c.skip()
		} else if err := c.value(f.kind, fmt.Sprintf("%q", key), false); err != nil {
			return err
		}
	}
	c.skip()
	for _, f := range fields {
		if listed && f.needed && !seen[f.key] {
			entry := strings.Join(strings.Fields(c.text[start:c.decoder.InputOffset()]), " ")
			return errorAt(c.text, start, "%s has no %q: %.100s", name, f.key, entry)
		}
	}
	return nil
}

type field struct {
	key    string
	kind   reflect.Type
	needed bool
}

// fields returns the tagged fields of a struct and of those that it embeds untagged.
func (c checker) fields(t reflect.Type) (all []field) {
	if t.Kind() != reflect.Struct {
		return nil
	}
	for f := range t.Fields() {
		if key, options, _ := strings.Cut(f.Tag.Get("json"), ","); key != "" {
			all = append(all, field{key, f.Type, options == "" && !slices.Contains(c.optional, key)})
		} else if f.Anonymous {
			all = append(all, c.fields(f.Type)...)
		}
	}
	return all
}
