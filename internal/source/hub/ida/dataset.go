package ida

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/plaintext"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmltree"
)

// Name is the name of an attribute.
type Name string

// The attributes of the matching dataset, of an authentication event and of a fraud event.
const (
	FirstName       Name = "MDS_firstname"
	MiddleName      Name = "MDS_middlename"
	Surname         Name = "MDS_surname"
	DateOfBirth     Name = "MDS_dateofbirth"
	Gender          Name = "MDS_gender"
	CurrentAddress  Name = "MDS_currentaddress"
	PreviousAddress Name = "MDS_previousaddress"
	IPAddress       Name = "TXN_IPAddress"
	GPG45Status     Name = "FECI_GPG45Status"
	FraudEventID    Name = "FECI_IDPFraudEventID"
)

// Value is one AttributeValue.
type Value struct {
	Text    string
	Address Address
	// From and To are dates of a year, a month or a day, or "".
	From, To string
	Language string
	Order    int // 0 if there is none
	Verified bool
}

// Address is a value of AddressType. The PostCode is of either kind.
type Address struct {
	Lines          []string
	PostCode, UPRN string
}

// Current is false for a value that has ended, may have ended, or has not begun.
func (v Value) Current(now time.Time) bool {
	today := now.UTC().Format(time.DateOnly)
	return v.From <= today[:len(v.From)] && (v.To == "" || v.To > today[:len(v.To)])
}

// Dataset is the attributes of an assertion. One with a faulty value has none,
// since that value could have been the current one.
type Dataset struct {
	Values map[Name][]Value
	Faults map[Name]error
}

// types has the rule of each attribute's type, from section 2.4.
var types = map[Name]func(*xmltree.Element, *Value) error{
	FirstName: readName, MiddleName: readName, Surname: readName,
	DateOfBirth: readDate, Gender: readGender, CurrentAddress: readAddress, PreviousAddress: readAddress,
	// The schema's 7 characters at least would refuse ::1.
	IPAddress: text(2, 128), GPG45Status: text(4, 8), FraudEventID: text(12, 100),
}

// maxValues is for one attribute with its history. Each value is compared with every other.
const maxValues = 64

// Read goes by Name alone, and ignores attributes that the profile does not have.
func Read(assertion *xmltree.Element) Dataset {
	d := Dataset{map[Name][]Value{}, map[Name]error{}}
	for _, statement := range assertion.Children(protocol.SAML, "AttributeStatement") {
		for _, attribute := range statement.Children(protocol.SAML, "Attribute") {
			name := Name(attribute.Attr("Name"))
			if d.Values[name] == nil && (name == GPG45Status || name == FraudEventID) {
				d.Values[name] = []Value{} // even an empty one is a sign of fraud
			}
			for _, element := range attribute.Children(protocol.SAML, "AttributeValue") {
				if types[name] == nil || element.Text() == "" && !element.HasElements() {
					continue
				}
				if len(d.Values[name]) == maxValues {
					d.Faults[name] = fmt.Errorf("is over the limit of %d values", maxValues)
					break
				}
				value, err := readMarks(element)
				err = cmp.Or(err, types[name](element, &value))
				if err != nil {
					d.Faults[name] = err
				}
				d.Values[name] = append(d.Values[name], value)
			}
		}
	}
	for name := range d.Faults {
		delete(d.Values, name)
	}
	return d
}

// Has reports whether the assertion had an attribute, good or faulty.
func (d Dataset) Has(name Name) bool { return d.Values[name] != nil || d.Faults[name] != nil }

// IsMatchingDataset reports whether the assertion describes a person.
func (d Dataset) IsMatchingDataset() bool {
	return slices.ContainsFunc(
		[]Name{FirstName, MiddleName, Surname, DateOfBirth, Gender, CurrentAddress, PreviousAddress}, d.Has,
	)
}

// HasFraudCodes reports whether the assertion has an attribute of a fraud event.
func (d Dataset) HasFraudCodes() bool { return d.Has(GPG45Status) || d.Has(FraudEventID) }

// Only returns the text of an attribute that has one value, or "".
func (d Dataset) Only(name Name) string {
	if values := d.Values[name]; len(values) == 1 {
		return values[0].Text
	}
	return ""
}

// readMarks takes the marks in any namespace, so that no To can go unnoticed.
func readMarks(element *xmltree.Element) (Value, error) {
	value, seen := Value{Text: element.Text(), Language: "en-GB"}, map[string]bool{}
	for _, attr := range element.Attrs {
		mark, good := xmltree.Trim(attr.Value), !seen[attr.Local]
		seen[attr.Local] = true
		switch attr.Local {
		case "From":
			value.From, good = mark, good && isDate(mark)
		case "To":
			value.To, good = mark, good && isDate(mark)
		case "Language":
			value.Language = mark
		case "Order":
			value.Order, _ = strconv.Atoi(mark)
			good = good && value.Order > 0
		case "Verified":
			value.Verified = mark == "true" || mark == "1"
			good = good && (value.Verified || mark == "false" || mark == "0")
		}
		if !good {
			return Value{}, fmt.Errorf("has a bad or repeated %s", attr.Local)
		}
	}
	return value, nil
}

var dateForm = regexp.MustCompile(`^\d{4}(-\d\d(-\d\d)?)?$`)

func isDate(text string) bool {
	if !dateForm.MatchString(text) {
		return false
	}
	_, err := time.Parse(time.DateOnly[:len(text)], text)
	return err == nil
}

func text(least, most int) func(*xmltree.Element, *Value) error {
	return func(element *xmltree.Element, _ *Value) error {
		if length := utf8.RuneCountInString(element.Text()); element.HasElements() || length < least || length > most {
			return fmt.Errorf("has a value that is not a text of %d to %d characters", least, most)
		}
		return nil
	}
}

func readName(element *xmltree.Element, value *Value) error {
	if plaintext.HasControl(value.Text) {
		return errors.New("has a control character")
	}
	return text(1, 100)(element, value)
}

func readDate(element *xmltree.Element, value *Value) error {
	if element.HasElements() || !isDate(value.Text) || strings.HasPrefix(value.Text, "0000") {
		return errors.New("has a value that is not a year, a month or a day")
	}
	return nil
}

var genders = map[string]eidas.GenderValue{
	"Male":          eidas.Male,
	"Female":        eidas.Female,
	"Not Specified": eidas.Unspecified,
}

func readGender(element *xmltree.Element, value *Value) error {
	if element.HasElements() || genders[value.Text] == "" {
		return errors.New("has a value that is not Male, Female or Not Specified")
	}
	return nil
}

var addressParts = map[string]int{"Line": 100, "PostCode": 20, "InternationalPostCode": 20, "UPRN": 12}

// readAddress lets any PostCode pass: real providers send some outside the schema's pattern.
func readAddress(element *xmltree.Element, value *Value) error {
	address := &value.Address
	for part := range element.Elements() {
		if err := text(1, addressParts[part.Local])(part, nil); err != nil || plaintext.HasControl(part.Text()) {
			return errors.New("has a part that is unknown, empty or overlong, or has a control character")
		}
		switch part.Local {
		case "Line":
			address.Lines = append(address.Lines, part.Text())
		case "UPRN":
			address.UPRN = part.Text()
		default:
			address.PostCode = cmp.Or(address.PostCode, part.Text())
		}
	}
	if len(address.Lines) < 1 || len(address.Lines) > 5 {
		return errors.New("has an address without 1 to 5 lines")
	}
	value.Text = strings.Join(address.Lines, ", ") + "\n" + address.PostCode // to compare by
	return nil
}
