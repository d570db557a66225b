// samlify 2. It also needs a schema validator: see samlify.setSchemaValidator.
const { readFileSync } = require("node:fs");
const samlify = require("samlify");

const key = readFileSync("/etc/sp/sp.key", "utf8");
const certificate = readFileSync("/etc/sp/sp.crt", "utf8");

const idp = samlify.IdentityProvider({
  // Fetch it from /metadata/idp.xml?WantAuthnRequestsSigned=true, or samlify refuses to sign.
  metadata: readFileSync("/etc/sp/connector.xml", "utf8"),
  isAssertionEncrypted: true,
  messageSigningOrder: "encrypt-then-sign",
});

const sp = samlify.ServiceProvider({
  entityID: "https://sp.example.se/metadata",
  assertionConsumerService: [{ Binding: samlify.Constants.namespace.binding.post, Location: "https://sp.example.se/acs" }],
  nameIDFormat: ["urn:oasis:names:tc:SAML:2.0:nameid-format:persistent"],
  authnRequestsSigned: true,
  wantMessageSigned: true,
  wantAssertionsSigned: true,
  isAssertionEncrypted: true,
  privateKey: key,
  signingCert: certificate,
  encPrivateKey: key,
  encryptCert: certificate,
  // Without this, samlify looks for a Response to put the signature of a posted request in.
  signatureConfig: { prefix: "ds", location: { reference: "/*/*[local-name(.)='Issuer']", action: "after" } },
  clockDrifts: [-60000, 60000],
});

module.exports = { idp, sp };
