package fromjava

import (
	"cmp"
	"strings"
)

// credential translates a key pair, given in place or as the name of a bundle. It is empty if there is none that we can use.
func (t *translator) credential(name string) section {
	if bundle := t.get(name + ".bundle"); bundle != "" {
		if t.has("credential.bundles.pem." + bundle) {
			return t.pemPair("credential.bundles.pem." + bundle)
		}
		return t.storedPair("credential.bundles.jks." + bundle)
	}
	if t.has(name + ".pem") {
		return t.pemPair(name + ".pem")
	}
	return t.storedPair(name + ".jks")
}

func (t *translator) pemPair(name string) section {
	pair := newSection()
	t.get(name + ".name") // only a label for logs
	if strings.Contains(t.get(name+".private-key")+t.get(name+".certificates"), "-----BEGIN") {
		t.toDo("%s is written into the file: save its key and certificates as files, and name them", name)
		return pair
	}
	pair.set("cert", t.path(name+".certificates"))
	pair.set("key", t.path(name+".private-key"))
	pair.setText("key_password", t.get(name+".key-password"))
	return pair
}

func (t *translator) storedPair(name string) section {
	pair, store := newSection(), name+".store"
	t.get(name + ".name") // only a label for logs
	if reference := t.get(name + ".store-reference"); reference != "" {
		store = "credential.bundles.keystore." + reference
	}
	if !t.has(store) {
		return pair
	}
	if strings.EqualFold(t.get(store+".type"), "PKCS11") {
		pair.set("cert", t.path(name+".key.certificates"))
		pair.set("pkcs11.module", cmp.Or(t.get(store+".pkcs11.settings.library"), "THE-MODULE"))
		pair.set("pkcs11.token", "THE-TOKEN-LABEL")
		pair.setText("pkcs11.label", t.get(name+".key.alias"))
		pair.setText("pkcs11.pin", t.get(store+".password"))
		t.toDo("%s is in an HSM: fill in pkcs11.module and pkcs11.token, and use a build with PKCS#11", name)
		return pair
	}
	pair.set("store", t.path(store+".location"))
	pair.setText("alias", t.get(name+".key.alias"))
	pair.setText("password", t.get(store+".password"))
	pair.setText("key_password", t.get(name+".key.key-password"))
	return pair
}

// firstCredential returns the first of these that is set, as the Java connector falls back on defaults.
func (t *translator) firstCredential(names ...string) section {
	for _, name := range names {
		if t.has(name) {
			return t.credential(name)
		}
	}
	return newSection()
}

// orNew stands in for a key that the connector can't do without.
func (t *translator) orNew(pair section, setting, file string) section {
	if pair.isEmpty() {
		pair.set("cert", "keys/"+file+".crt")
		pair.set("key", "keys/"+file+".key")
		t.LackingKeys = append(t.LackingKeys, file)
		t.toDo("%s: no key was found, so a new one was made. Name the old one, or give peers new metadata", setting)
	}
	return pair
}

func (t *translator) keys() {
	const idp, sp = "saml.idp.credentials.", "connector.eidas.credentials."
	signing := t.firstCredential(idp+"sign", idp+"default-credential")
	t.out.setSection("national.signing", t.orNew(signing, "national.signing", "idp"))
	t.out.set("national.next_signing_cert", t.path(idp+"future-sign"))
	for _, pair := range []section{t.firstCredential(idp+"encrypt", idp+"default-credential"), t.credential(idp + "previous-encrypt")} {
		if !pair.isEmpty() {
			t.out.add("national.encryption", pair)
		}
	}
	if t.has(idp + "metadata-sign") {
		t.toDo(
			"%smetadata-sign: the IdP's metadata is signed with national.signing here, so tell those who fetch it",
			idp,
		)
	}

	signing = t.firstCredential(sp+"sign", sp+"default-credential", idp+"sign", idp+"default-credential")
	t.out.setSection("eidas.signing", t.orNew(signing, "eidas.signing", "sp"))
	t.out.set("eidas.next_signing_cert", t.path(sp+"future-sign"))
	pair := t.firstCredential(
		sp+"metadata-sign", sp+"default-credential", idp+"metadata-sign", idp+"default-credential",
	)
	if !pair.isEmpty() {
		t.out.setSection("eidas.metadata_signing", pair)
	}
	encryption := t.firstCredential(sp+"encrypt", sp+"default-credential", idp+"encrypt", idp+"default-credential")
	t.out.add("eidas.encryption", t.orNew(encryption, "eidas.encryption", "sp-enc"))
	previous := []string{sp + "previous-encrypt"}
	if !t.has(sp+"encrypt") && !t.has(sp+"default-credential") {
		previous = append(previous, idp+"previous-encrypt")
	}
	if pair := t.firstCredential(previous...); !pair.isEmpty() {
		t.out.add("eidas.encryption", pair)
	}
}
