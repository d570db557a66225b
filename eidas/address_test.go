package eidas_test

import (
	"encoding/base64"
	"strings"
	"testing"
	"unicode/utf8"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/lab/testenv"
)

func encode(fragment string) string { return base64.StdEncoding.EncodeToString([]byte(fragment)) }

var addressFragments = map[string]string{
	"undeclared prefix":  "<eidas:PostName>Žďár &amp; Co</eidas:PostName><eidas:PostCode>591 01</eidas:PostCode>",
	"order, empty, CRLF": "<n:PostCode>591 01</n:PostCode>\r\n<n:Thoroughfare></n:Thoroughfare>\r\n<n:PostName> Žďár &amp; Co </n:PostName>\r\n",
	"wrapper and extra":  `<?xml version="1.0"?><root xmlns="urn:x"><FullCvaddress>x</FullCvaddress><PostName>Žďár <!---->&amp; Co</PostName><PostCode>591 01</PostCode></root>`,
}

func TestAddressesAreReadAsNodesSendThem(t *testing.T) {
	for name, fragment := range addressFragments {
		value := encode(fragment)
		got, err := eidas.ParseAddress("\n  " + value[:10] + "\r\n\t " + value[10:])
		if want := (eidas.Address{PostName: "Žďár & Co", PostCode: "591 01"}); got != want {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestAnAddressThatIsNotEscapedIsReadAsItStands(t *testing.T) {
	for _, name := range []string{"Smith & Sons", "B&Q", "R&D; wing 2", "1 < 2 > 0", "The <Old> Mill", "&nbsp;"} {
		got, err := eidas.ParseAddress(encode("<e:LocatorName>" + name + "</e:LocatorName>\n<e:PostName>Cork</e:PostName>\n"))
		if want := (eidas.Address{LocatorName: name, PostName: "Cork"}); got != want {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestABadAddressIsRefusedWithTheCause(t *testing.T) {
	for value, cause := range map[string]string{
		"<PostName>x</PostName>":                                 "not base64",
		encode("<e:PostCode>1</e:Postcode>"):                     "not well-formed",
		encode("<PostName>D\xec\xe8\xedn</PostName>"):            "UTF-8",
		encode("<e:FullCvaddress>x</e:FullCvaddress>"):           "no known address part",
		encode("<e:PostName/>"):                                  "no known address part",
		encode("<!DOCTYPE a><PostName>x</PostName>"):             "DTD",
		encode("<PostName>x<b>y</b></PostName>"):                 "elements inside PostName",
		encode("<PostName>x</PostName><PostName>y</PostName>"):   "two different values",
		encode(strings.Repeat("<PostName>x</PostName>", 10_000)): "over the limit",
	} {
		_, err := eidas.ParseAddress(value)
		testenv.Refused(t, err, cause)
	}
}

func FuzzParseAddress(f *testing.F) {
	for _, fragment := range addressFragments {
		f.Add(fragment)
	}
	f.Fuzz(func(t *testing.T, fragment string) {
		address, err := eidas.ParseAddress(encode(fragment))
		if (err == nil) == (address == eidas.Address{}) {
			t.Fatalf("%q gives %+v and %v", fragment, address, err)
		}
		for name, value := range address.Parts() {
			if !utf8.ValidString(value) || value != strings.TrimSpace(value) {
				t.Fatalf("%s is %q", name, value)
			}
		}
	})
}
