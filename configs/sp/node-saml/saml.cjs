// @node-saml/node-saml 5, and so passport-saml, which takes the same options.
const { readFileSync } = require("node:fs");
const { SAML, ValidateInResponseTo } = require("@node-saml/node-saml");

const key = readFileSync("/etc/sp/sp.key", "utf8");
const certificate = readFileSync("/etc/sp/sp.crt", "utf8");

const saml = new SAML({
  issuer: "https://sp.example.se/metadata",
  callbackUrl: "https://sp.example.se/acs",
  entryPoint: "https://connector.example.se/idp/profile/SAML2/Redirect/SSO",
  idpIssuer: "https://connector.example.se/idp/metadata/idp.xml",
  idpCert: readFileSync("/etc/sp/connector.crt", "utf8"),
  privateKey: key,
  decryptionPvk: key,
  validateInResponseTo: ValidateInResponseTo.always,
  acceptedClockSkewMs: 60000,
  // The connector refuses the defaults of these four: SHA-1, an e-mail address and a password.
  signatureAlgorithm: "sha256",
  digestAlgorithm: "sha256",
  identifierFormat: "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent",
  authnContext: ["http://id.elegnamnden.se/loa/1.0/eidas-nf-sub"],
});

module.exports = { saml, metadata: saml.generateServiceProviderMetadata(certificate, certificate) };
