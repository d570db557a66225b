package integration

import (
	"encoding/pem"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/config"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/server"
)

func (r *rig) check(now time.Time, env ...string) server.Report {
	settings := testenv.Must(config.Load(filepath.Join(r.folder, "connector.yaml"), append(env, "CONNECTOR_BASE_URL=https://connector.invalid")))
	return server.Check(r.t.Context(), settings, func() time.Time { return now })
}

func TestEveryProductionCountryCanBeUsedWithTheDefaults(t *testing.T) {
	aggregate := testenv.Corpus(t, "eu-metadata/aggregate-prod-2023.xml")
	for kind, signature := range map[keys.Kind]string{keys.RSA3072: "sha256-rsa-MGF1", keys.P256: "ecdsa-sha256"} {
		r := newRig(t, setup{ownKeys: map[string]keys.Kind{"sp": kind}})
		var usable []string
		for _, country := range r.check(time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC), "CONNECTOR_EIDAS_METADATA_0_LOCATION="+aggregate).Countries {
			if country.Problem == nil {
				usable = append(usable, country.Name[:2])
				testenv.Contains(t, fmt.Sprint(country.Facts), "we sign with "+signature)
				equal(t, country.Name+" may refuse us", strings.Contains(fmt.Sprint(country.Notes), "no protocol version"), false)
			}
		}
		equal(t, "the countries", strings.Join(usable, " "), "CZ DE DK EE ES IT LI LU LV NL PT SK")
	}
}

func TestCheckWarnsOfSignersThatCanSpeakForAnyCountry(t *testing.T) {
	r := newRig(t, setup{})
	sources := []string{"CONNECTOR_EIDAS_METADATA_0_TRUST=sp.crt", "CONNECTOR_EIDAS_METADATA_1_LOCATION=sps", "CONNECTOR_EIDAS_METADATA_1_TRUST=enc.crt"}
	testenv.Contains(t, fmt.Sprint(r.check(time.Now(), sources...).Warnings), "several signed sources without country")
	if warnings := fmt.Sprint(r.check(time.Now(), append(sources, "CONNECTOR_EIDAS_METADATA_1_COUNTRY=XA")...).Warnings); strings.Contains(warnings, "several") {
		t.Error(warnings)
	}
}

// OpenSSL makes each key and xmlsec1 signs with it: Go's own code takes no part in that.
func TestANodeThatSignsWithBrainpoolLogsIn(t *testing.T) {
	openssl := testenv.Program(t, "openssl", "openssl")
	for _, curve := range []string{"brainpoolP256r1", "brainpoolP384r1", "brainpoolP512r1"} {
		keyFile := filepath.Join(t.TempDir(), "key.pem")
		certificate, _ := pem.Decode(testenv.Run(t, openssl, "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:"+curve,
			"-nodes", "-subj", "/CN=XA", "-keyout", keyFile))
		r := newRig(t, setup{states: func(states map[eidas.Country]*mock.MemberState) {
			states["XA"].Signing.Chain = [][]byte{certificate.Bytes}
		}})
		testenv.Contains(t, fmt.Sprint(r.check(time.Now()).Countries[0].Facts), curve)

		v := r.visit().begin().choose("XA")
		template := parse(v.sealed(v.draft()))
		signatureOf(template).Remove(signatureOf(template).Child(xmlsec.DS, "KeyInfo"))
		response := testenv.XMLSec1(t, xmltree.Marshal(template), "--sign", "--id-attr:ID", "Response", "--privkey-pem", keyFile)
		equal(t, "the prid", v.deliver(response).released()["prid"], "XA:1234567890")
	}
}
