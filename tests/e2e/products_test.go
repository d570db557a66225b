package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.org/eidas-connector/internal/lab/mock"
	"example.org/eidas-connector/internal/lab/testenv"
)

func TestPysaml2(t *testing.T) {
	python := testenv.Python(t, "saml2", "python3-pysaml2")
	testenv.Program(t, "xmlsec1", "xmlsec1")
	sp := startNode(t).integrate()
	_, port, _ := strings.Cut(sp.address, ":")
	launch(t, nil, python, "testdata/pysaml2_sp.py", port, sp.folder)
	sp.register("/metadata")

	for _, binding := range []string{"/redirect", "/post"} {
		testenv.Contains(t, logIn(t, sp.url+binding).Body,
			"="+wantPrid+"\n", "sn=Testperson\n", "Thoroughfare=Example%20Street", "level=http://id.elegnamnden.se/loa/1.0/eidas-nf-sub\n",
			"authority="+sp.stateURL+"/metadata\n", "relay=back to /private?a=1&b=2")
	}
	failed := logIn(t, sp.url+"/post", mock.Button{Name: "country", Value: "XA"}, mock.Button{Name: "persona", Value: "none"})
	testenv.Contains(t, failed.Body, "refused: StatusAuthnFailed")
	testenv.Contains(t, logIn(t, sp.url+"/post", mock.Button{Name: "action", Value: "cancel"}).Body, "refused:", "status/1.0/cancel")
	if strings.Contains(sp.log(), "Testperson") || strings.Contains(sp.log(), "1234567890") {
		t.Error("the log holds personal data")
	}
}

const apacheModules = "/usr/lib/apache2/modules/"

// startApache serves a page at /private that shows an environment variable.
func (i integration) startApache(apache, module, settings, variable string, env ...string) {
	i.write("private", `prid=<!--#echo var="`+variable+`" -->`)
	var modules strings.Builder
	for _, name := range []string{"mpm_prefork", "authn_core", "authz_core", "authz_user", "include", "alias"} {
		fmt.Fprintf(&modules, "LoadModule %s_module %smod_%[1]s.so\n", name, apacheModules)
	}
	configuration := i.write("httpd.conf", fmt.Sprintf(`%[1]s
LoadModule %[2]s
ServerName %[3]s
Listen %[3]s
User nobody
Group nogroup
DefaultRuntimeDir %[4]s
PidFile %[4]s/httpd.pid
ErrorLog /dev/stderr
DocumentRoot %[4]s
Options +Includes
SetOutputFilter INCLUDES
Include %[5]s
`, &modules, module, i.address, i.folder, settings))
	// Apache signals its whole process group when it stops, so it needs one of its own.
	launch(i.t, env, apache, "-f", configuration, "-DNO_DETACH")
}

// startShibboleth takes more replacements in the example's settings.
func startShibboleth(t *testing.T, sp integration, variable string, more ...string) {
	t.Helper()
	apache := testenv.Installed(t, "/usr/sbin/apache2", "apache2")
	module := testenv.Installed(t, apacheModules+"mod_shib.so", "libapache2-mod-shib")
	shibd := testenv.Installed(t, "/usr/sbin/shibd", "shibboleth-sp-utils")

	socket := filepath.Join(sp.folder, "shibd.sock")
	logging := "SHIBSP_LOGGING=" + sp.write("logger", "log4j.rootCategory=WARN, out\nlog4j.appender.out=org.apache.log4j.ConsoleAppender\n"+
		"log4j.appender.out.layout=org.apache.log4j.BasicLayout\n")
	sp.example("shibboleth/attribute-map.xml")
	sp.example("shibboleth/attribute-policy.xml")
	settings := sp.example("shibboleth/shibboleth2.xml", append(more,
		`handlerSSL="true" cookieProps="https"`, `handlerSSL="false" cookieProps="http"`,
		"<ApplicationDefaults", `<UnixListener address="`+socket+`"/><ApplicationDefaults`)...)
	launch(t, []string{logging}, shibd, "-F", "-f", "-c", settings, "-p", filepath.Join(sp.folder, "shibd.pid"))
	testenv.Eventually(t, "shibd listens", func() bool { _, err := os.Stat(socket); return err == nil })
	sp.startApache(apache, "mod_shib "+module, sp.example("shibboleth/apache.conf"), variable, logging)
	sp.register("/Shibboleth.sso/Metadata")
}

func TestShibbolethSP(t *testing.T) {
	sp := startNode(t).integrate()
	startShibboleth(t, sp, "prid")
	testenv.Contains(t, logIn(t, sp.url+"/private").Body, "prid="+wantPrid)
}

func TestShibbolethsScopeCheckAcceptsThePairwiseID(t *testing.T) {
	for declared, want := range map[string]string{"connector.example.se": "^prid=[0-9a-f]{64}@connector.example.se$", "other.example.se": `^prid=\(none\)$`} {
		t.Run(declared, func(t *testing.T) {
			sp := startNode(t, "release: {scope: connector.example.se, service_providers: {urn:example:sp: {profile: openfed}}}").integrate()
			more := []string{"https://sp.example.se/shibboleth", "urn:example:sp"}
			if declared != "connector.example.se" { // to show that the check can fail
				sp.write("connector.xml", strings.Replace(string(testenv.Read(t, filepath.Join(sp.folder, "connector.xml"))), "connector.example.se<", declared+"<", 1))
				more = append(more, `<MetadataFilter type="Signature" certificate="/etc/sp/connector.crt"/>`, "")
			}
			startShibboleth(t, sp, "pairwise-id", more...)
			if body := logIn(t, sp.url+"/private").Body; !regexp.MustCompile(want).MatchString(body) {
				t.Error(body)
			}
		})
	}
}

func TestModAuthMellon(t *testing.T) {
	apache := testenv.Installed(t, "/usr/sbin/apache2", "apache2")
	module := testenv.Installed(t, apacheModules+"mod_auth_mellon.so", "libapache2-mod-auth-mellon")
	sp := startNode(t).integrate()
	sp.startApache(apache, "auth_mellon_module "+module+"\nMellonLockFile "+sp.folder+"/mellon.lock", sp.example("mellon/apache.conf"), "MELLON_prid")
	sp.register("/mellon/metadata")

	testenv.Contains(t, logIn(t, sp.url+"/private").Body, "prid="+wantPrid)
}

func TestSimpleSAMLphp(t *testing.T) {
	php := testenv.Program(t, "php", "php-cli")
	pages := testenv.Installed(t, "/usr/share/simplesamlphp/www", "simplesamlphp")
	sp := startNode(t).integrate()
	sp.example("simplesamlphp/authsources.php")
	sp.write("config.php", fmt.Sprintf(`<?php $config = [
		'baseurlpath' => '%[1]s/', 'tempdir' => '%[2]s', 'secretsalt' => 'for this test only', 'logging.handler' => 'errorlog',
		'session.phpsession.savepath' => '%[2]s', 'session.cookie.secure' => false, 'timezone' => 'UTC',
		'metadata.sources' => [['type' => 'xml', 'file' => '%[2]s/connector.xml']],
	];`, sp.url, sp.folder))
	launch(t, []string{"SIMPLESAMLPHP_CONFIG_DIR=" + sp.folder}, php, "-d", "error_reporting=E_ERROR", "-S", sp.address, "-t", pages)
	sp.register("/module.php/saml/sp/metadata.php/connector")

	testenv.Contains(t, logIn(t, sp.url+"/module.php/core/authenticate.php?as=connector").Body, wantPrid, "Thoroughfare=Example%20Street")
}
