// A whole service on openid-client 6. Run it beside its RSA key, sp.key:
//   node service.mjs https://connector.example.se/idp https://sp.example.se 3000
import { createPrivateKey, createPublicKey, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import * as client from "openid-client";

const [issuer, self, port] = process.argv.slice(2);
const level = "http://id.elegnamnden.se/loa/1.0/eidas-nf-sub";

const privateKey = createPrivateKey(readFileSync(new URL("sp.key", import.meta.url)));
const algorithm = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
const key = await crypto.subtle.importKey("jwk", privateKey.export({ format: "jwk" }), algorithm, false, ["sign"]);

// The demo is on plain http. The second entry has every token's signature verified.
const execute = [...(issuer.startsWith("http:") ? [client.allowInsecureRequests] : []), client.enableNonRepudiationChecks];
const config = await client.discovery(
  new URL(issuer), self, { userinfo_signed_response_alg: "RS256" }, client.PrivateKeyJwt(key), { execute },
);

// A real service keeps this in the user's session.
const pending = new Map();

async function logIn(response) {
  const checks = {
    pkceCodeVerifier: client.randomPKCECodeVerifier(),
    expectedState: client.randomState(),
    expectedNonce: client.randomNonce(),
  };
  const signed = await client.buildAuthorizationUrlWithJAR(config, {
    redirect_uri: `${self}/callback`,
    scope: "openid https://id.swedenconnect.se/scope/eidasNaturalPersonIdentity https://id.oidc.se/scope/naturalPersonInfo",
    claims: JSON.stringify({ id_token: { acr: { essential: true, value: level } } }),
    state: checks.expectedState,
    nonce: checks.expectedNonce,
    code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: "S256",
  }, key);
  const pushed = await client.buildAuthorizationUrlWithPAR(config, signed.searchParams);
  const session = randomUUID();
  pending.set(session, checks);
  response.writeHead(303, { Location: pushed.href, "Set-Cookie": `login=${session}; HttpOnly; SameSite=Lax` }).end();
}

async function finish(request, url) {
  const session = /\blogin=([\w-]+)/.exec(request.headers.cookie ?? "")?.[1];
  const checks = pending.get(session);
  if (!pending.delete(session)) throw new Error("no login is under way in this browser");
  const tokens = await client.authorizationCodeGrant(config, url, checks);
  if (tokens.claims().acr !== level) throw new Error("the level is too low");
  const person = await client.fetchUserInfo(config, tokens.access_token, tokens.claims().sub);
  return `Logged in: ${person.name}, prid ${tokens.claims()["https://id.swedenconnect.se/claim/prid"]}`;
}

createServer(async (request, response) => {
  const url = new URL(request.url, self);
  response.setHeader("Content-Type", "text/plain; charset=utf-8");
  try {
    if (url.pathname === "/jwks") {
      response.end(JSON.stringify({ keys: [createPublicKey(privateKey).export({ format: "jwk" })] }));
    } else if (url.pathname === "/callback") {
      response.end(await finish(request, url));
    } else if (url.pathname === "/") {
      await logIn(response);
    } else {
      response.writeHead(404).end();
    }
  } catch (error) {
    response.end(`Refused: ${error.error ?? ""} ${error.error_description ?? error.message}`);
  }
}).listen(port, "127.0.0.1", () => console.log(`Open ${self}/ to log in.`));
