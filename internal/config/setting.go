package config

import (
	"errors"
	"fmt"
	"net/netip"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.org/eidas-connector/eidas"
)

// Path is a file or folder. A relative one starts at the configuration's folder.
type Path string

// Location is a URL or a [Path].
type Location string

// Prefix is a range of addresses, or one address.
type Prefix netip.Prefix

// setting is a place in the configuration. The file and the environment both
// reach values through it, so they can't differ in how they read them.
type setting struct {
	path    string // as in "eidas.encryption.0.key"
	value   reflect.Value
	choices []string
}

func (s setting) inner(key string, value reflect.Value) setting {
	return setting{path: strings.TrimPrefix(s.path+"."+key, "."), value: value}
}

func (s setting) isSection() bool {
	return s.value.Kind() == reflect.Struct && s.value.Type() != reflect.TypeFor[Prefix]()
}

func (s setting) key() string { return s.path[strings.LastIndexByte(s.path, '.')+1:] }

func (s setting) fields() (fields []setting) {
	for definition, value := range s.value.Fields() {
		field := s.inner(definition.Tag.Get("key"), value)
		field.choices = strings.Fields(definition.Tag.Get("oneof"))
		fields = append(fields, field)
	}
	return fields
}

// item returns an item of a list, which grows by one if index is just past its end.
func (s setting) item(index int) setting {
	if index == s.value.Len() {
		s.value.Set(reflect.Append(s.value, reflect.Zero(s.value.Type().Elem())))
	}
	return s.inner(strconv.Itoa(index), s.value.Index(index))
}

func (s setting) isByCountry() bool {
	return s.value.Kind() == reflect.Map && s.value.Type().Key() == reflect.TypeFor[eidas.Country]()
}

// changeEntry lets change edit the entry of a map, by country or by entityID.
func (s setting) changeEntry(name string, change func(setting)) {
	if s.value.IsNil() {
		s.value.Set(reflect.MakeMap(s.value.Type()))
	}
	key, entry := reflect.ValueOf(name).Convert(s.value.Type().Key()), reflect.New(s.value.Type().Elem()).Elem()
	if existing := s.value.MapIndex(key); existing.IsValid() {
		entry.Set(existing)
	}
	change(s.inner(name, entry))
	s.value.SetMapIndex(key, entry)
}

func (s setting) set(text, folder string) (err error) {
	text = strings.TrimSpace(text)
	switch target := s.value.Addr().Interface().(type) {
	case *string:
		*target = text
		if len(s.choices) > 0 {
			at := slices.IndexFunc(s.choices, func(choice string) bool { return strings.EqualFold(choice, text) })
			if at < 0 {
				return fmt.Errorf("%q is not one of: %s", text, strings.Join(s.choices, ", "))
			}
			*target = s.choices[at]
		}
	case *Text:
		*target = Text{Swedish: text, English: text}
	case *Path:
		*target = Path(resolve(folder, text))
	case *Location:
		*target = Location(text)
		if !strings.Contains(text, "://") {
			*target = Location(resolve(folder, text))
		}
	case *eidas.Country:
		*target, err = eidas.ParseCountry(text)
	case *Prefix:
		*target, err = parsePrefix(text)
	case *bool:
		*target, err = parseBool(text)
	case *int:
		number, err := strconv.Atoi(strings.ReplaceAll(text, "_", ""))
		if err != nil || number <= 0 || number > 1e9 {
			return fmt.Errorf("%q is not a whole number from 1 to 1000000000", text)
		}
		*target = number
	case *time.Duration:
		duration, err := time.ParseDuration(text)
		if err != nil || duration <= 0 {
			return fmt.Errorf("%q is not a time above zero, such as 30s, 10m or 1h", text)
		}
		*target = duration
	default:
		return errors.New("keys or a list are expected here, not a single value")
	}
	return err
}

func resolve(folder, path string) string {
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}

func parsePrefix(text string) (Prefix, error) {
	if address, err := netip.ParseAddr(text); err == nil {
		return Prefix(netip.PrefixFrom(address, address.BitLen())), nil
	}
	prefix, err := netip.ParsePrefix(text)
	if err != nil {
		return Prefix{}, fmt.Errorf("%q is not an IP address or a range such as 10.0.0.0/8", text)
	}
	return Prefix(prefix), nil
}
