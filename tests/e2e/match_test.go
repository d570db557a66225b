package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

// The three commands, set up as docs/testers/mock.md and docs/operators/matching.md say.
func TestMockServeAndMatchTogether(t *testing.T) {
	folder, mocks, node, matcher := t.TempDir(), testenv.FreeAddress(t), "http://"+testenv.FreeAddress(t)+"/idp", testenv.FreeAddress(t)
	mockSettings := testenv.Write(t, folder, "mock.yaml", "listen: "+mocks+"\ndata_dir: .\nconnector: {base_url: '"+node+"'}\ncountries: {XA: {kind: eu-node}, XB: {kind: middleware}}")
	testenv.Run(t, binary, "mock", "--config", mockSettings, "--prepare")
	signer := testenv.Read(t, filepath.Join(folder, "signer.crt"))
	launch(t, nil, binary, "mock", "--config", mockSettings)
	for path, root := range map[string]string{"/XB/metadata": "EntityDescriptor", "/metadata/countries.xml": "EntitiesDescriptor", "/metadata/service-list.xml": "MetadataServiceList"} {
		testenv.XMLSec1Verify(t, signer, root, awaitPage(t, mock.NewBrowser(), "http://"+mocks+path))
	}

	testenv.WriteKey(t, folder, "match", testenv.Key(keys.P256, "match"))
	testenv.Write(t, folder, "register.csv", "id;givenName;surname;dateOfBirth\r\n19500626-2546;Alfa;Testperson;1980-05-17\r\n")
	example := strings.NewReplacer("https://match.example.se", "http://"+matcher, "127.0.0.1:8081", matcher, "keys/", "", "https://md.example.se/eu.xml", "countries.xml",
		"eu.crt", "signer.crt", "https://connector.example.se/idp/metadata/idp.xml, trust: connector.crt", "connector.xml")
	matchSettings := testenv.Write(t, folder, "match.yaml", example.Replace(string(testenv.Read(t, "../../configs/match.yaml"))))
	launch(t, []string{"CONNECTOR_METADATA_POLL=20ms"}, binary, "match", "serve", "--config", matchSettings)
	own := filepath.Join(folder, "node")
	testenv.Run(t, binary, "init", own, "--base-url", node)
	testenv.Write(t, own, "metadata/service-providers/match.xml", awaitPage(t, mock.NewBrowser(), "http://"+matcher+"/metadata"))
	env := []string{
		"CONNECTOR_ADMIN_LISTEN=127.0.0.1:0", "CONNECTOR_BINDING_SOURCE=matching", "CONNECTOR_BINDING_MATCHING_SERVICE=http://" + matcher + "/metadata",
		"CONNECTOR_NATIONAL_METADATA_1_LOCATION=http://" + mocks + "/metadata/service-providers.xml", "CONNECTOR_NATIONAL_METADATA_1_TRUST=../signer.crt",
		"CONNECTOR_EIDAS_METADATA_0_LOCATION=http://" + mocks + "/metadata/service-list.xml", "CONNECTOR_EIDAS_METADATA_0_TRUST=../signer.crt",
	}
	launch(t, env, binary, "serve", "--config", filepath.Join(own, "connector.yaml"))
	testenv.Write(t, folder, "connector.xml", awaitPage(t, mock.NewBrowser(), node+"/metadata/idp.xml"))

	start := testenv.Must(mock.NewBrowser().Get(t.Context(), "http://"+mocks))
	page := logInFrom(t, testenv.Must(start.Press(t.Context(), "level", "eidas-nf-sub")), mock.Button{Name: "country", Value: "XB"}, mock.Button{Name: "persona", Value: "0"})
	page.Fields.Set("value", "195006262546")
	testenv.Contains(t, logInFrom(t, testenv.Must(page.Press(t.Context(), "action", "accept")), mock.Button{}).Body, "195006262546", "register-match")
	testenv.Contains(t, string(testenv.Run(t, binary, "binding", "export", "--config", filepath.Join(own, "connector.yaml"))), "19500626-2546")
	testenv.Contains(t, string(testenv.Run(t, binary, "match", "unlink", "19500626-2546", "--config", matchSettings)), "1 removed")
}
