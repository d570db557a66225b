// wallet.mjs PORT runs a PID issuer and a wallet, both made of the OpenWallet Foundation's packages.
// GET /ca gives the issuer's CA. GET /wallet?client_id=…&request_uri=…&format=…&entry=… presents a PID.
import { createHash, randomBytes, webcrypto } from "node:crypto";
import { createServer } from "node:http";
import * as vp from "@openid4vc/openid4vp";
import { setGlobalConfig } from "@openid4vc/utils";
import * as mdoc from "@owf/mdoc";
import { StatusList, createHeaderAndPayload } from "@owf/token-status-list";
import * as x509 from "@peculiar/x509";
import { SDJwtVcInstance } from "@sd-jwt/sd-jwt-vc";
import { DcqlQuery } from "dcql";
import * as jose from "jose";

setGlobalConfig({ allowInsecureUrls: true });
x509.cryptoProvider.set(webcrypto);
const base = `http://127.0.0.1:${process.argv[2]}`;
const docType = "eu.europa.ec.eudi.pid.1";
const es256 = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const newKey = () => webcrypto.subtle.generateKey(es256, true, ["sign", "verify"]);
const sha256 = data => new Uint8Array(createHash("sha256").update(typeof data === "string" ? data : new Uint8Array(data)).digest());
const sign = async (key, data) => new Uint8Array(await webcrypto.subtle.sign(es256, key.privateKey, data));
const signText = key => async text => jose.base64url.encode(await sign(key, Buffer.from(text)));

const [caKey, issuerKey, holderKey] = await Promise.all([newKey(), newKey(), newKey()]);
const now = Math.floor(Date.now() / 1000), month = 30 * 86400;
const validity = { notBefore: new Date((now - 60) * 1000), notAfter: new Date((now + month) * 1000), signingAlgorithm: es256 };
const ca = await x509.X509CertificateGenerator.createSelfSigned({
  ...validity, name: "CN=Test PID CA,C=XW", keys: caKey,
  extensions: [new x509.BasicConstraintsExtension(true), await x509.SubjectKeyIdentifierExtension.create(caKey.publicKey)],
});
const pidSignerStatement = Buffer.from("30153013060604008e4601063009060704008bec4e0101", "hex");
const authority = await x509.AuthorityKeyIdentifierExtension.create(caKey.publicKey);
const leaf = await x509.X509CertificateGenerator.create({
  ...validity, subject: "CN=Test PID signer,C=XW", issuer: ca.subject, publicKey: issuerKey.publicKey, signingKey: caKey.privateKey,
  extensions: [authority, new x509.Extension("1.3.6.1.5.5.7.1.3", false, pidSignerStatement)],
});
const x5c = [leaf.toString("base64")];

const common = {
  personal_administrative_number: "1234567890", family_name: "Testperson", given_name: "Alfa", issuing_country: "XW", sex: 2,
  place_of_birth: { locality: "Testville" },
};
const sdClaims = {
  ...common, birthdate: "1980-05-17", nationalities: ["XW"],
  address: { street_address: "Example Street 22", locality: "Testville", postal_code: "123 45" },
};
const mdocClaims = {
  ...common, birth_date: new mdoc.DateOnly("1980-05-17"), nationality: ["XW"],
  resident_street: "Example Street 22", resident_city: "Testville", resident_postal_code: "123 45",
};

// disclosed returns what dcql picks for the request, of the PID in one format.
function disclosed(request, credential) {
  const query = DcqlQuery.parse(request.dcql_query);
  DcqlQuery.validate(query);
  const trusted = { type: "aki", values: [Buffer.from(authority.keyId, "hex").toString("base64url")] };
  const result = DcqlQuery.query(query, [{ ...credential, authority: trusted, cryptographic_holder_binding: true }]);
  if (!result.can_be_satisfied) throw new Error("the query can't be satisfied");
  const [id, match] = Object.entries(result.credential_matches).find(([, match]) => match.success);
  return [id, match.valid_credentials[0].claims.valid_claim_sets[0].output];
}

async function presentSDJWT(request, entry) {
  const instance = new SDJwtVcInstance({
    signer: signText(issuerKey), signAlg: "ES256", kbSigner: signText(holderKey), kbSignAlg: "ES256",
    hasher: sha256, hashAlg: "sha-256", saltGenerator: () => randomBytes(16).toString("base64url"),
  });
  const vct = "urn:eudi:pid:1", status = { status_list: { idx: entry, uri: `${base}/status` } };
  const credential = await instance.issue(
    { vct, iat: now, exp: now + month, cnf: { jwk: await jose.exportJWK(holderKey.publicKey) }, status, ...sdClaims },
    { _sd: Object.keys(sdClaims), address: { _sd: Object.keys(sdClaims.address) } }, { header: { x5c } });
  const [id, claims] = disclosed(request, { credential_format: "dc+sd-jwt", vct, claims: sdClaims });
  const frameOf = object => Object.fromEntries(Object.keys(object).map(name => [name, name === "address" ? frameOf(object[name]) : true]));
  const kb = { payload: { iat: Math.floor(Date.now() / 1000), aud: request.client_id, nonce: request.nonce } };
  return { [id]: [await instance.present(credential, frameOf(claims), { kb })] };
}

async function presentMdoc(request, entry, encryptionKey) {
  const contextOf = key => ({
    crypto: { random: length => new Uint8Array(randomBytes(length)), digest: ({ bytes }) => sha256(bytes) },
    cose: { sign1: { sign: ({ toBeSigned }) => sign(key, toBeSigned) } },
  });
  const coseKey = async key => mdoc.CoseKey.fromJwk({ ...(await jose.exportJWK(key)), alg: "ES256" });
  const issuerSigned = await new mdoc.Issuer(docType, contextOf(issuerKey)).addIssuerNamespace(docType, mdocClaims).sign({
    signingKey: await coseKey(issuerKey.privateKey), algorithm: mdoc.SignatureAlgorithm.ES256, digestAlgorithm: "SHA-256",
    validityInfo: { signed: validity.notBefore, validFrom: validity.notBefore, validUntil: validity.notAfter },
    deviceKeyInfo: { deviceKey: mdoc.DeviceKey.fromJwk(await jose.exportJWK(holderKey.publicKey)) },
    certificates: [new Uint8Array(leaf.rawData)], status: { statusList: { idx: entry, uri: `${base}/status` } },
  });
  const held = { [docType]: { ...mdocClaims, birth_date: "1980-05-17" } };
  const [id, namespaces] = disclosed(request, { credential_format: "mso_mdoc", doctype: docType, namespaces: held });
  const wanted = Object.fromEntries(Object.keys(namespaces[docType]).map(name => [name, false]));
  const itemsRequest = mdoc.ItemsRequest.create({ docType, namespaces: { [docType]: wanted } });
  const context = contextOf(holderKey);
  const response = await mdoc.Holder.createDeviceResponseForDeviceRequest({
    deviceRequest: mdoc.DeviceRequest.create({ docRequests: [mdoc.DocRequest.create({ itemsRequest })] }),
    sessionTranscript: await mdoc.SessionTranscript.forOid4Vp({
      clientId: request.client_id, nonce: request.nonce, responseUri: request.response_uri,
      jwkThumbprint: jose.base64url.decode(await jose.calculateJwkThumbprint(encryptionKey)),
    }, context),
    documents: [{ issuerSigned, docRequestIndex: 0, signature: { signingKey: await coseKey(holderKey.privateKey) } }],
  }, context);
  return { [id]: [response.encodedForOid4Vp] };
}

const callbacks = {
  hash: sha256,
  fetch,
  getX509CertificateMetadata: () => ({ sanDnsNames: [], sanUriNames: [] }),
  async verifyJwt(signer, { compact }) {
    const key = await jose.importX509(new x509.X509Certificate(signer.x5c[0]).toString("pem"), "ES256", { extractable: true });
    await jose.compactVerify(compact, key);
    return { verified: true, signerJwk: await jose.exportJWK(key) };
  },
  async encryptJwe({ publicJwk, alg, enc, apu, apv }, data) {
    const jwe = await new jose.CompactEncrypt(Buffer.from(data)).setProtectedHeader({ alg, enc, kid: publicJwk.kid })
      .setKeyManagementParameters({ apu: jose.base64url.decode(apu), apv: jose.base64url.decode(apv) })
      .encrypt(await jose.importJWK(publicJwk));
    return { jwe, encryptionJwk: publicJwk };
  },
};

async function answer(link) {
  const { params } = vp.parseOpenid4vpAuthorizationRequest({ authorizationRequest: link.searchParams.get("link") });
  const { authorizationRequestPayload: request } = await vp.resolveOpenid4vpAuthorizationRequest({
    authorizationRequestPayload: params, responseMode: { type: "direct_post" }, callbacks,
  });
  const present = link.searchParams.get("format") === "mso_mdoc" ? presentMdoc : presentSDJWT;
  const token = await present(request, Number(link.searchParams.get("entry")), request.client_metadata.jwks.keys[0]);
  const created = await vp.createOpenid4vpAuthorizationResponse({
    authorizationRequestPayload: request, authorizationResponsePayload: { vp_token: token }, callbacks,
    jarm: {
      encryption: { nonce: randomBytes(16).toString("base64url") },
      serverMetadata: {
        authorization_signing_alg_values_supported: [], authorization_encryption_alg_values_supported: ["ECDH-ES"],
        authorization_encryption_enc_values_supported: ["A256GCM"],
      },
    },
  });
  const { response } = await vp.submitOpenid4vpAuthorizationResponse({ authorizationRequestPayload: request, ...created, callbacks });
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()).redirect_uri;
}

// Entry 3 is revoked.
function statusList() {
  const list = new StatusList(Array.from({ length: 64 }, (_, index) => Number(index === 3)), 1);
  const { header, payload } = createHeaderAndPayload(list, { sub: `${base}/status`, iat: now, ttl: 60 }, { alg: "ES256", x5c });
  return new jose.SignJWT(payload).setProtectedHeader(header).sign(issuerKey.privateKey);
}

createServer(async (request, response) => {
  const address = new URL(request.url, base);
  try {
    if (address.pathname === "/ca") response.end(ca.toString("pem"));
    else if (address.pathname === "/status") response.end(await statusList());
    else response.writeHead(303, { location: await answer(address) }).end();
  } catch (error) {
    response.writeHead(500).end(error.stack);
  }
}).listen(process.argv[2], "127.0.0.1");
