package demo

import "strings"

// remedies say what to change, by a part of a refusal's cause. The first that fits counts.
var remedies = []struct{ cause, change string }{
	{"service is not known", "The request's Issuer must equal the entityID in your metadata, letter for letter. " +
		"Give that metadata with --sp-metadata."},
	{"encryption key", `Add a KeyDescriptor with use="encryption" and a certificate to your metadata. ` +
		"The assertion is always encrypted."},
	{
		"no usable AssertionConsumerService",
		"Add an AssertionConsumerService with the binding HTTP-POST to your metadata.",
	},
	{"metadata can't be used", "Mend what the cause names. connector check --sp-metadata FILE lists every fault."},
	{"return address is not", "The request's AssertionConsumerServiceURL must equal a Location in your metadata, " +
		"with the binding HTTP-POST. localhost and 127.0.0.1 differ."},
	{"must be signed", `Sign the request, or set AuthnRequestsSigned="false" in your metadata.`},
	{
		"signature is refused",
		"Sign with the key of a signing certificate in your metadata, and with SHA-256 or better.",
	},
	{"Destination must be", "Set the request's Destination to the address that it is sent to. " +
		"Your product takes it from the connector's metadata."},
	{"Comparison", `Leave Comparison out of RequestedAuthnContext, or set it to "exact".`},
	{"NameID format", "Ask for a persistent or a transient NameID, or leave NameIDPolicy out."},
	{
		"requested level",
		"Ask for a level such as http://id.elegnamnden.se/loa/1.0/eidas-nf-sub, and pick a country that has it.",
	},
	{"AuthnContext", "Ask for a level such as http://id.elegnamnden.se/loa/1.0/eidas-nf-sub, or for none."},
	{
		"has been used before",
		"Make a new request, with a new ID, for each login. Reloading a page sends the old one again.",
	},
	{"and the time is", "Make a new request for each login, and check the clock of your service."},
	{"requires the attribute", `Remove isRequired="true" from that RequestedAttribute in your metadata.`},
	{
		"requires a Swedish identity number",
		"Log in as Alfa or Vita from XA, who have one, or don't require the number.",
	},
	{"redirect_uri", "The redirect_uri must equal one of redirect_uris in your client's file, letter for letter."},
	{"client", "The client_id must equal the one in a file that is given with --client, and that file must be valid."},
	{"no cookie", "Use one browser all the way, with cookies allowed, and one spelling of the connector's host."},
	{"request can't be read", "Send a SAMLRequest by HTTP-Redirect or HTTP-POST, to that binding's address in the " +
		"connector's metadata."},
}

// advise returns the whole cause of a refusal, which a real connector keeps to its log, and what to change.
func advise(cause string) []string {
	for _, remedy := range remedies {
		if strings.Contains(cause, remedy.cause) {
			return []string{cause, remedy.change}
		}
	}
	return []string{cause, "If your service caused this, docs/troubleshooting.md has more, by the message above."}
}
