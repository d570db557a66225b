package fromjava

import (
	"cmp"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strings"
	"time"
)

func (t *translator) server() {
	t.out.set("base_url", t.BaseURL)
	t.out.setText("listen", net.JoinHostPort(t.get("server.address"), t.get("server.port")))
	adminHost := cmp.Or(t.get("management.server.address"), "127.0.0.1")
	t.out.setText("admin_listen", net.JoinHostPort(adminHost, t.get("management.server.port")))
	t.out.set("secret_file", "keys/secret")
	t.out.set("data_dir", "data")
	if tls := t.tls(); !tls.isEmpty() {
		t.out.setSection("tls", tls)
	} else {
		t.toDo("it serves plain HTTP: set tls, or name the proxy in front of it in trusted_proxies")
	}
	t.out.set("limits.login_time", t.duration("server.servlet.session.timeout", "s"))
	t.out.set("limits.clock_skew", t.duration("saml.idp.clock-skew-adjustment", "ms"))
	t.out.set("limits.message_age", t.duration("saml.idp.max-message-age", "ms"))
	t.out.set("pages.accessibility_url", t.get("ui.accessibility-url"))

	// These are listed as left unless they are what we do anyway.
	for name, ours := range map[string]string{
		"connector.country":                 "SE",
		"saml.idp.endpoints.metadata":       "/metadata/idp.xml",
		"saml.idp.endpoints.post-authn":     "/profile/SAML2/POST/SSO",
		"saml.idp.endpoints.redirect-authn": "/profile/SAML2/Redirect/SSO",
		"connector.eidas.preferred-binding": "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST",
		"saml.idp.base-url":                 t.BaseURL,
	} {
		if value := t.get(name); value != "" && strings.TrimRight(value, "/") != ours {
			t.Left = append(t.Left, fmt.Sprintf("%s, which is %s here", name, ours))
		}
	}
	slices.Sort(t.Left)
}

func (t *translator) tls() section {
	pair := newSection()
	if t.get("server.ssl.enabled") == "false" {
		return pair
	}
	if bundle := t.get("server.ssl.bundle"); bundle != "" {
		pem, jks := "spring.ssl.bundle.pem."+bundle, "spring.ssl.bundle.jks."+bundle
		pair.set("cert", t.path(pem+".keystore.certificate"))
		pair.set("key", t.path(pem+".keystore.private-key"))
		pair.set("store", t.path(jks+".keystore.location"))
		pair.setText("password", t.get(jks+".keystore.password"))
		pair.setText("alias", t.get(jks+".key.alias"))
		pair.setText("key_password", t.get(jks+".key.password"))
		return pair
	}
	pair.set("cert", t.path("server.ssl.certificate"))
	pair.set("key", t.path("server.ssl.certificate-private-key"))
	pair.set("store", t.path("server.ssl.key-store"))
	pair.setText("password", t.get("server.ssl.key-store-password"))
	pair.setText("alias", t.get("server.ssl.key-alias"))
	pair.setText("key_password", t.get("server.ssl.key-password"))
	return pair
}

func (t *translator) texts(path, name string) {
	t.out.setText(path+".sv", t.get(name+".sv"))
	t.out.setText(path+".en", t.get(name+".en"))
}

func (t *translator) first(name string) string { return cmp.Or(t.get(name+".0"), t.get(name)) }

func (t *translator) organization() {
	const metadata = "saml.idp.metadata."
	t.texts("organization.name", metadata+"organization.names")
	t.texts("organization.display_name", metadata+"organization.display-names")
	t.out.set(
		"organization.url", cmp.Or(t.get(metadata+"organization.urls.sv"), t.get(metadata+"organization.urls.en")),
	)
	t.out.setText("organization.number", t.get(metadata+"organization.number"))
	for _, kind := range []string{"support", "technical", "administrative", "billing", "security", "other"} {
		name, contact := metadata+"contact-persons."+kind, newSection()
		if email := t.first(name + ".email-addresses"); email != "" {
			contact.set("type", kind)
			contact.set("email", strings.TrimPrefix(email, "mailto:"))
			contact.setText("given_name", t.get(name+".given-name"))
			contact.setText("surname", t.get(name+".surname"))
			contact.setText("telephone", t.first(name+".telephone-numbers"))
			t.out.add("organization.contacts", contact)
		}
	}
}

// national has the settings under "Behaving as it does" in docs/operators/from-java.md.
func (t *translator) national() {
	entityID := t.get("saml.idp.entity-id")
	if entityID == "" {
		t.toDo("saml.idp.entity-id is not set here: set national.entity_id to it, or every NameID changes")
	}
	t.out.set("national.entity_id", entityID)
	t.out.set("national.name_id", "digg")
	t.out.set("national.require_signed_requests", t.get("saml.idp.requires-signed-requests"))
	t.out.set("national.required_attributes", "ignore")
	t.out.set("national.allow_requested_attributes", "true")
	t.out.set("national.principal_selection", "signing")
	t.out.set("national.authenticating_authority", "country")
	limit := t.duration("saml.idp.sso-duration-limit", "ms")
	if length, _ := time.ParseDuration(limit); length > 0 {
		t.out.set("national.single_sign_on", limit)
	}
	t.texts("national.display_name", "saml.idp.metadata.ui-info.display-names")
	for _, provider := range t.items("saml.idp.metadata-providers") {
		t.metadataSource("national.metadata", provider)
	}
	if !t.has("saml.idp.metadata-providers") {
		t.localFolder("national.metadata", "metadata/service-providers")
	}
	t.out.set("release.identity_number", "mappedPersonalIdentityNumber")
	for _, entityID := range t.list("connector.idp.ping-whitelist") {
		t.out.in("release", "service_providers", entityID).set("allow_ping", "true")
	}
}

func (t *translator) metadataSource(path, name string) {
	source, location := newSection(), t.path(name+".location")
	source.set("location", location)
	trust := t.path(name + ".validation-certificate")
	source.set("trust", trust)
	if trust == "" && strings.HasPrefix(location, "http") {
		t.toDo("%s has no validation-certificate, and a download needs one: set trust in %s", name, path)
	}
	if t.get(name+".mdq") == "true" {
		t.toDo("%s uses MDQ, which is not supported: name the whole aggregate in %s", name, path)
	}
	t.out.add(path, source)
	if host := t.get(name + ".http-proxy.host"); host != "" {
		proxy := url.URL{Scheme: "http", Host: net.JoinHostPort(host, cmp.Or(t.get(name+".http-proxy.port"), "80"))}
		if user := t.get(name + ".http-proxy.user-name"); user != "" {
			proxy.User = url.UserPassword(user, t.get(name+".http-proxy.password"))
		}
		t.out.set("metadata.proxy", proxy.String())
	}
}

func (t *translator) localFolder(path, folder string) {
	source := newSection()
	source.set("location", folder)
	t.out.add(path, source)
	t.toDo("%s: no source was found, so it is the empty folder %s", path, folder)
}

func (t *translator) memberStates() {
	t.out.set("eidas.entity_id", t.get("connector.eidas.entity-id"))
	t.out.set("eidas.optional_attributes", "requested")
	if t.has("connector.eu-metadata.location") {
		t.metadataSource("eidas.metadata", "connector.eu-metadata")
	} else {
		t.localFolder("eidas.metadata", "metadata/countries")
	}
	for _, country := range t.list("connector.eidas.skip-scoping-for") {
		t.out.in("eidas", "countries", strings.ToUpper(country)).set("skip_scoping", "true")
	}
	policy := t.path("connector.prid.policy-resource")
	if policy == "" {
		policy, t.LacksPolicy = "prid-policy.yaml", true
		t.toDo(
			"prid.policy: none was found. Put the old policy in prid-policy.yaml: a country without a rule is refused",
		)
	}
	t.out.set("prid.policy", policy)
	t.out.set("prid.unlisted", "refuse")
}

func (t *translator) numbers() {
	const idm, oauth = "connector.idm.", "connector.idm.oauth2."
	if t.get(idm+"active") != "true" {
		return
	}
	t.out.set("binding.source", "idm")
	t.out.set("binding.idm.url", cmp.Or(t.get(idm+"api-base-url"), t.get(idm+"service-url")))
	t.out.set("binding.idm.client_id", t.get(oauth+"client-id"))
	t.out.set("binding.idm.resource_id", t.get(oauth+"resource-id"))
	t.out.set("binding.idm.issuer", t.get(oauth+"server.issuer"))
	t.out.set("binding.idm.token_endpoint", t.get(oauth+"client.token-endpoint"))
	t.out.setList("binding.idm.check_scopes", t.list(oauth+"check-scopes"))
	t.out.setList("binding.idm.get_scopes", t.list(oauth+"get-scopes"))
	if pair := t.credential(oauth + "credential"); !pair.isEmpty() {
		t.out.setSection("binding.idm.signing", pair)
	}
}

func (t *translator) storage() {
	// The old log has another format, so ours gets a file of its own.
	if t.get("saml.idp.audit.file.log-file") != "" {
		t.out.set("audit.file", "data/audit.jsonl")
	}
	const redis = "spring.data.redis."
	scheme := "redis://"
	if t.get(redis+"ssl.enabled") == "true" {
		scheme = "rediss://"
	}
	nodes := slices.Concat(t.list(redis+"cluster.nodes"), t.list(redis+"sentinel.nodes"))
	if host := t.get(redis + "host"); host != "" && nodes == nil && !t.has(redis+"url") {
		nodes = []string{net.JoinHostPort(host, cmp.Or(t.get(redis+"port"), "6379"))}
	}
	if nodes == nil {
		t.out.set("store.redis.url", t.get(redis+"url"))
		return
	}
	t.out.set("store.redis.url", strings.TrimSuffix(scheme+nodes[0]+"/"+t.get(redis+"database"), "/"))
	t.out.setList("store.redis.addresses", nodes[1:])
	if t.has(redis + "cluster.nodes") {
		t.out.set("store.redis.mode", "cluster")
	}
	t.out.setText("store.redis.master_name", t.get(redis+"sentinel.master"))
	t.out.setText("store.redis.username", t.get(redis+"username"))
	t.out.setText("store.redis.password", t.get(redis+"password"))
}
