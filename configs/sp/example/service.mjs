// The smallest service that logs a foreign citizen in. It stands on @node-saml/node-saml, which knows nothing of eIDAS.
//
//   node service.mjs IDP_METADATA_URL PORT
//
// It reads sp.key and sp.crt from the current folder, and publishes its own metadata at /metadata.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { SAML } from "@node-saml/node-saml";

const [idpMetadataURL, port] = process.argv.slice(2);
const base = `http://127.0.0.1:${port}`;
const key = readFileSync("sp.key", "utf8"), certificate = readFileSync("sp.crt", "utf8");

// A real service pins the connector's certificate, or verifies the metadata's signature.
const idpMetadata = await (await fetch(idpMetadataURL)).text();
const saml = new SAML({
  issuer: `${base}/metadata`,
  callbackUrl: `${base}/acs`,
  entryPoint: idpMetadata.match(/HTTP-Redirect" Location="([^"]+)/)[1],
  idpCert: idpMetadata.match(/X509Certificate>([^<]+)/)[1],
  decryptionPvk: key,
  identifierFormat: "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent",
  authnContext: ["http://id.elegnamnden.se/loa/1.0/eidas-nf-sub"],
  validateInResponseTo: "always",
});

const pridAttribute = "urn:oid:1.2.752.201.3.4";

createServer(async (request, response) => {
  response.setHeader("content-type", "text/plain; charset=utf-8");
  try {
    if (request.url === "/metadata") {
      response.end(saml.generateServiceProviderMetadata(certificate));
    } else if (request.url === "/acs") {
      const { profile } = await saml.validatePostResponseAsync(Object.fromEntries(new URLSearchParams(await text(request))));
      response.end(`Logged in. The prid is ${profile[pridAttribute]}\n`);
    } else {
      response.writeHead(303, { location: await saml.getAuthorizeUrlAsync("", undefined, {}) }).end();
    }
  } catch (error) {
    response.writeHead(403).end(`Not logged in: ${error.message}\n`);
  }
}).listen(port, "127.0.0.1", () => console.log(`Open ${base}/ to log in.`));
