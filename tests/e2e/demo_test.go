package e2e

import (
	"regexp"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestEachTourOfTheDemo(t *testing.T) {
	demo, address := launch(t, nil, binary, "demo"), regexp.MustCompile(`Open (\S+) `)
	testenv.Eventually(t, "the demo serves", func() bool { return address.MatchString(demo.log()) })
	tour := func(service, level, country, persona, typed string) *mock.Page {
		page := testenv.Must(mock.NewBrowser().Get(t.Context(), address.FindStringSubmatch(demo.log())[1]))
		page.Fields.Set("sp", service)
		page.Fields.Set("who", persona)
		page = logInFrom(t, testenv.Must(page.Press(t.Context(), "level", level)), mock.Button{Name: "country", Value: country})
		if country == "XH" {
			page = logInFrom(t, testenv.Must(page.Press(t.Context(), "provider", page.Buttons[0].Value)), mock.Button{})
		}
		if page.Fields.Has("value") {
			page.Fields.Set("value", typed)
		}
		return logInFrom(t, page, mock.Button{Name: "action", Value: "accept"})
	}
	const notified = "eidas-nf-sub"
	testenv.Contains(t, tour("2", notified, "XA", "0", "").Body, "signMessageDigest", "What the member state sent")
	testenv.Contains(t, tour("3", notified, "XD", "0", "").Body, "pairwise-id", "@127.0.0.1")
	testenv.Contains(t, tour("4", notified, "XA", "1", "").Body, "&lt;Original&gt;Δοκιμή")
	testenv.Contains(t, tour("1", "eidas-sub", "XH", "0", "").Body, "MDS_surname", "Alfa Testperson")
	testenv.Contains(t, tour("0", notified, "XD", "0", "19800517-0009").Body, "198005170009", "register-match")
	testenv.Contains(t, tour("5", notified, "XF", "1", "1002").Body, "localIdentifier", "199211030003", "Вита")
	testenv.Contains(t, tour("0", notified, "XG", "0", "").Body, "National eID", "EU Digital Identity Wallet")
	testenv.Contains(t, tour("0", notified, "XB", "2", "").Body, "1964-00-00")
}
