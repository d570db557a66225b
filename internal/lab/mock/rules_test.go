package mock_test

import (
	"encoding/base64"
	"log/slog"
	"net/url"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testbed"
	"example.org/eidas-connector/internal/lab/testenv"
	"example.org/eidas-connector/internal/saml/protocol"
	"example.org/eidas-connector/internal/saml/xmlsec"
	"example.org/eidas-connector/internal/saml/xmltree"
	"example.org/eidas-connector/internal/server/scaffold"
)

// exchange is what a real connector gives a node, to be spoilt.
type exchange struct {
	*mock.Federation
	metadata, request string
	signer            xmlsec.Signer
}

func newExchange(t *testing.T) exchange {
	bed := testenv.Must(testbed.New(slog.New(slog.DiscardHandler)))
	t.Cleanup(bed.Close)
	listener := testenv.Must(bed.Listen(t.Context()))
	base, browser := "http://"+listener.Addr().String(), mock.NewBrowser()
	f := testenv.Must(mock.NewFederation("https://mock.invalid", t.TempDir(), mock.BuiltIn(), mock.Services[:1]))
	testenv.OK(t, f.Write(bed.Folder, false))
	testenv.OK(t, bed.Configure(base, scaffold.Keys{National: keys.P256, EIDAS: keys.P256}, ""))
	testenv.OK(t, bed.AddConnector(t.Context(), listener))
	idp, metadata, err := mock.TargetAt(base).Fetch(t.Context(), browser)
	testenv.OK(t, err)
	testenv.OK(t, f.Trust(idp, metadata))
	countries := testenv.Must(browser.Get(t.Context(), testenv.Must(f.Providers[0].Request(mock.Wish{Level: "eidas-nf-sub"})).URL))
	request := testenv.Must(countries.Press(t.Context(), "country", "XA")).Fields.Get("SAMLRequest")
	pair := testenv.Must(keys.LoadPair(bed.Path("keys/sp.crt"), bed.Path("keys/sp.key")))
	return exchange{f, string(metadata), string(testenv.Must(base64.StdEncoding.DecodeString(request))), xmlsec.Signer{Key: pair.Key, Certificates: pair.Chain, Method: xmlsec.ECDSASHA256, Digest: xmlsec.SHA256}}
}

func (e exchange) changed(t *testing.T, document, old, replacement string) []byte {
	root := testenv.Must(xmltree.Parse(strings.ReplaceAll(document, old, replacement), protocol.MessageLimits))
	root.Remove(root.Child(xmlsec.DS, "Signature"))
	testenv.OK(t, e.signer.Sign(root, protocol.XS.Prefix))
	return xmltree.Marshal(root)
}

func judge(t *testing.T, state *mock.MemberState, metadata, request []byte) error {
	testenv.OK(t, state.Trust(metadata))
	form := url.Values{"SAMLRequest": {base64.StdEncoding.EncodeToString(request)}}
	_, err := state.ReadRequest(testenv.Must(protocol.FromPost(form, protocol.RequestField)))
	return err
}

func TestAMockNamesTheRuleThatBroke(t *testing.T) {
	e := newExchange(t)
	node := e.States[0]
	testenv.OK(t, judge(t, node, e.changed(t, e.metadata, "", ""), e.changed(t, e.request, "", "")))
	for _, c := range [][3]string{
		{`ForceAuthn="true"`, `ForceAuthn="false"`, "2.4.1: ForceAuthn"},
		{"/XA/sso", "/XB/sso", "Destination"},
		{"/metadata/sp<", "/other<", "the Issuer"},
		{">public<", ">secret<", "4.1: SPType"},
		{`"minimum"`, `"exact"`, "Comparison"},
		{`isRequired="true"`, `isRequired="false"`, "isRequired=true"},
		{"naturalperson/DateOfBirth", "naturalperson/ShoeSize", "not in this node's metadata"},
		{"naturalperson/DateOfBirth", "naturalperson/ShoeSize", "DateOfBirth] must be requested"},
		{"attrname-format:uri", "attrname-format:basic", "NameFormat"},
		{"NameIDPolicy", "Unknown", "schema"},
	} {
		testenv.Refused(t, judge(t, node, []byte(e.metadata), e.changed(t, e.request, c[0], c[1])), c[2])
	}
	for _, c := range [][3]string{
		{`validUntil="2`, `validUntil="1`, "validUntil"},
		{`AuthnRequestsSigned="true"`, `AuthnRequestsSigned="false"`, "AuthnRequestsSigned"},
		{">SE<", "><", "NodeCountry"},
		{` use="signing"`, "", "must have a use"},
	} {
		testenv.Refused(t, judge(t, node, e.changed(t, e.metadata, c[0], c[1]), []byte(e.request)), c[2])
	}
	tampered := func(document string) []byte { return []byte(strings.Replace(document, "true", "1", 1)) }
	testenv.Refused(t, judge(t, node, tampered(e.metadata), []byte(e.request)), "the metadata must be signed")
	testenv.Refused(t, judge(t, node, []byte(e.metadata), tampered(e.request)), "the request must be signed")
	testenv.Refused(t, judge(t, e.States[6], []byte(e.metadata), e.changed(t, e.request, "/XA/", "/XG/")), "refuses Scoping")
}
