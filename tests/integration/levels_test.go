package integration

import (
	"strings"
	"testing"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

var shortLevel = strings.NewReplacer("http://eidas.europa.eu/", "", "substantial", "sub")

func (v *visit) askedLevels() string {
	return find(v.sent, "RequestedAuthnContext").Attr("Comparison") + " " + shortLevel.Replace(texts(v.sent, "AuthnContextClassRef"))
}

func publishing(uris ...string) setup {
	return setup{states: func(states map[eidas.Country]*mock.MemberState) { states["XA"].Levels = uris }}
}

func TestEveryLevelMapsToAndFromEveryOther(t *testing.T) {
	var uris []string
	for _, level := range eidas.Levels() {
		uris = append(uris, level.URI())
	}
	r := newRig(t, publishing(uris...))
	// The columns are the member state's answer: non-notified low, notified low, and so on upwards.
	for wish, want := range map[string]string{
		"exact eidas-low":                            "low low low low low low",
		"exact eidas-nf-low":                         "- nf-low - nf-low - nf-low",
		"exact eidas-sub":                            "- - sub sub sub sub",
		"exact eidas-nf-sub":                         "- - - nf-sub - nf-sub",
		"exact eidas-high":                           "- - - - high high",
		"exact eidas-nf-high":                        "- - - - - nf-high",
		"minimum eidas-low":                          "low nf-low sub nf-sub high nf-high",
		"minimum eidas-nf-low":                       "- nf-low - nf-sub - nf-high",
		"minimum eidas-sub":                          "- - sub nf-sub high nf-high",
		"minimum eidas-nf-sub":                       "- - - nf-sub - nf-high",
		"minimum eidas-high":                         "- - - - high nf-high",
		"minimum eidas-nf-high":                      "- - - - - nf-high",
		"exact loa3 eidas-nf-low eidas-high":         "- nf-low - nf-low high high",
		" eidas-sub eidas-nf-sub eidas-nf-high loa4": "- - sub nf-sub sub nf-high",
	} {
		words := strings.Split(wish, " ")
		var got []string
		for _, uri := range uris {
			v := r.visit().begin(levels(words[0], words[1:]...)).choose("XA").answer(setText("AuthnContextClassRef", uri))
			if find(v.response(), "EncryptedAssertion") == nil {
				v.wantStatus(saml.StatusResponder, saml.StatusNoAuthnContext, uri)
				got = append(got, "-")
			} else {
				got = append(got, strings.TrimPrefix(texts(v.assertion(), "AuthnContextClassRef"), swedishLoA+"eidas-"))
			}
		}
		equal(t, wish, strings.Join(got, " "), want)
	}
}

func TestTheLevelAskedForFitsWhatTheNodePublishes(t *testing.T) {
	const misspelt = "http://eidas.europa.eu/LoA/NotNotified/substantial"
	for _, c := range []struct {
		published  []string
		wish, want string
	}{
		{[]string{notifiedHigh.URI()}, "eidas-nf-low", "minimum LoA/low"},
		{[]string{notifiedHigh.URI()}, "eidas-sub", "minimum LoA/sub"},
		{[]string{"High", notifiedHigh.URI(), nonNotifiedSub.URI()}, "eidas-high", "minimum LoA/high"},
		{[]string{notifiedHigh.URI(), nonNotifiedSub.URI()}, "eidas-nf-sub", "minimum LoA/sub"},
		{[]string{nonNotifiedSub.URI()}, "eidas-sub", "exact NotNotified/LoA/sub LoA/sub NotNotified/LoA/high LoA/high"},
		{[]string{misspelt}, "eidas-sub", "exact LoA/NotNotified/sub LoA/sub NotNotified/LoA/high LoA/high"},
		{nil, "eidas-nf-high", "minimum LoA/high"},
		{[]string{"High"}, "eidas-nf-high", "minimum LoA/high"},
		{[]string{"urn:own-scheme"}, "eidas-low", "disabled"},
		{[]string{misspelt}, "eidas-nf-low", "disabled"},
		{[]string{"High", notifiedLow.URI()}, "eidas-sub", "disabled"},
	} {
		v := newRig(t, publishing(c.published...)).visit().begin(levels("exact", c.wish))
		if c.want == "disabled" {
			testenv.Contains(t, v.offered(), "[XA]")
			continue
		}
		equal(t, "the request", v.choose("XA").askedLevels(), c.want)
		equal(t, "the level", texts(v.answer().assertion(), "AuthnContextClassRef"), swedishLoA+c.wish)
	}
}

func TestALevelThatWasNotAskedForIsRefused(t *testing.T) {
	r := newRig(t, setup{})
	for _, edit := range []func(*element){
		setText("AuthnContextClassRef", "http://eidas.europa.eu/LoA/NotNotified/high"),
		setText("AuthnContextClassRef", "http://eidas.europa.eu/LoA/test"),
		remove("AuthnContextClassRef"),
	} {
		// The SP would take a non-notified level, but XA was asked for a notified one.
		r.visit().begin(levels("exact", "eidas-low")).choose("XA").answer(edit).wantStatus(saml.StatusResponder, saml.StatusNoAuthnContext, "requested level")
	}
}

func TestALevelCountsForNoMoreThanTheNodePublishes(t *testing.T) {
	r := newRig(t, setup{})
	v := r.visit().begin(levels("exact", "eidas-sub", "eidas-nf-high")).choose("XC").answer(setText("AuthnContextClassRef", notifiedHigh.URI()))
	equal(t, "the level", texts(v.assertion(), "AuthnContextClassRef"), swedishLoA+"eidas-sub")
}

func TestTheDefaultLevelsAndMinimumAreConfigurable(t *testing.T) {
	silent := remove("RequestedAuthnContext")
	equal(t, "by default", newRig(t, setup{}).visit().begin(silent).offered(), "XA XB XC")

	r := newRig(t, setup{
		env: []string{"NATIONAL_DEFAULT_LEVELS=eidas-nf-high", "NATIONAL_ALLOW_MINIMUM=false"},
		states: func(states map[eidas.Country]*mock.MemberState) {
			states["XC"] = newState("XC", keys.P256, notifiedHigh)
		},
	})
	equal(t, "as configured", r.visit().begin(silent).offered(), "XA XC [XB]")
	r.visit().begin(levels("minimum", "eidas-sub")).wantStatus(saml.StatusRequester, saml.StatusNoAuthnContext, "Comparison")
}
