package integration

import (
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/base64"
	"errors"
	"strings"
	"testing"
	"time"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/testenv"
)

// reload changes key files, and waits for the connector to have taken them.
func (r *rig) reload(change func()) {
	before := strings.Count(r.log.String(), "the keys reloaded")
	change()
	testenv.Eventually(r.t, "the keys are reloaded", func() bool { return strings.Count(r.log.String(), "the keys reloaded") > before })
}

func (r *rig) replaceKey(name string, pair keys.Pair) {
	r.reload(func() { testenv.WriteKey(r.t, r.folder, name, pair) })
	r.ownKeys[name] = pair
}

func encoded(pair keys.Pair) string { return base64.StdEncoding.EncodeToString(pair.Chain[0]) }

func TestASigningKeyRollsOverForSPsThatHaveNotFetchedSince(t *testing.T) {
	idp := testenv.Key(keys.RSA2048, "next IdP")
	r := newRig(t, setup{files: map[string]string{"next-idp.crt": string(idp.CertificatePEM())}, env: []string{"NATIONAL_NEXT_SIGNING_CERT=next-idp.crt"}})
	underWay := r.visit().begin().choose("XA")
	r.replaceKey("idp", idp)
	underWay.answer().assertion() // crewjam/saml has only the metadata from before
	equal(t, "the published keys", len(all(parse(r.get("/metadata/idp.xml")), "KeyDescriptor")), 1)

}

func TestACAsKeyIsNeverPublishedAsOurNext(t *testing.T) {
	ca, next := testenv.Key(keys.P256, "CA"), testenv.Key(keys.P256, "next SP")
	template := &x509.Certificate{Subject: pkix.Name{CommonName: "next"}}
	next.Chain = [][]byte{testenv.Must(x509.CreateCertificate(rand.Reader, template, testenv.Must(x509.ParseCertificate(ca.Chain[0])), next.Key.Public(), ca.Key))}
	own, issuer := string(next.CertificatePEM()), string(ca.CertificatePEM())
	r := newRig(t, setup{files: map[string]string{"next.crt": own + issuer, "reversed.crt": issuer + own}, env: []string{"EIDAS_NEXT_SIGNING_CERT=next.crt"}})
	published := string(r.get("/metadata/sp"))
	testenv.Contains(t, published, encoded(next))
	equal(t, "the CA is published", strings.Contains(published, encoded(ca)), false)
	testenv.Refused(t, errors.Join(r.check(time.Now(), "CONNECTOR_EIDAS_NEXT_SIGNING_CERT=reversed.crt").Problems...), "begins with a CA's certificate")
}

func TestAReplacedDecryptionKeyKeepsWorking(t *testing.T) {
	r, next := newRig(t, setup{}), testenv.Key(keys.RSA3072, "next encryption")
	r.replaceKey("enc", next)
	r.visit().logIn().assertion()
	published := r.get("/metadata/sp")
	testenv.Contains(t, string(published), encoded(next))
	testenv.OK(t, r.states["XA"].Trust(published))
	r.visit().logIn().assertion()
}

func TestHalfAChangeOfKeysIsNotTaken(t *testing.T) {
	r := newRig(t, setup{})
	testenv.Write(t, r.folder, "idp.crt", testenv.Key(keys.RSA2048, "next IdP").CertificatePEM())
	testenv.Eventually(t, "the fault is shown", func() bool {
		return strings.Contains(r.admin("/status").Body.String(), "holds no certificate for the key")
	})
	r.visit().logIn().assertion()
}

// The value is that of: printf %s 'https://sp.invalid/metadata!urn:idp!XA:1234567890' | openssl sha256 -binary | base64
func TestTheNameIDOfTheJavaConnector(t *testing.T) {
	r := newRig(t, setup{env: []string{"NATIONAL_NAME_ID=digg", "NATIONAL_ENTITY_ID=urn:idp"}})
	equal(t, "the NameID", texts(r.visit().logIn().assertion(), "NameID"), "CyhkY5WN2h+x1Rnt4pITHQqCjqkFQlEi4Y6+s+5yn2U=")
}
