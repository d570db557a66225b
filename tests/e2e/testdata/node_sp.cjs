// A service on one of the two Node.js libraries: node node_sp.cjs PRODUCT SETTINGS PORT
const http = require("node:http");
const { spawnSync } = require("node:child_process");

const [product, settingsFile, port] = process.argv.slice(2);
const relayState = "back to /private?a=1&b=2";

function nodeSAML() {
  const { saml, metadata } = require(settingsFile);
  const { SAML } = require("@node-saml/node-saml");
  const variant = (options) => new SAML({ ...saml.options, ...options });
  const byPost = variant({ authnRequestBinding: "HTTP-POST", entryPoint: saml.options.entryPoint.replace("Redirect", "POST") });
  return {
    metadata: () => metadata,
    redirect: () => saml.getAuthorizeUrlAsync(relayState, undefined, {}),
    bare: () => saml.getAuthorizeUrlAsync("", undefined, {}),
    passive: () => variant({ passive: true }).getAuthorizeUrlAsync("", undefined, {}),
    post: () => byPost.getAuthorizeFormAsync(relayState),
    accept: async (form) => (await saml.validatePostResponseAsync(form)).profile?.attributes ?? "nobody is logged in",
  };
}

function samlify() {
  require("samlify").setSchemaValidator({
    validate: async (xml) => {
      if (spawnSync("xmllint", ["--noout", "-"], { input: xml }).status !== 0) throw new Error("not XML");
    },
  });
  const { idp, sp } = require(settingsFile);
  return {
    metadata: () => sp.getMetadata(),
    redirect: () => sp.createLoginRequest(idp, "redirect", { relayState }).context,
    bare: () => sp.createLoginRequest(idp, "redirect").context,
    post: () => {
      const { entityEndpoint, context } = sp.createLoginRequest(idp, "post");
      return `<form method="post" action="${entityEndpoint}"><input type="hidden" name="SAMLRequest" value="${context}"></form>`;
    },
    accept: async (body) => (await sp.parseLoginResponse(idp, "post", { body })).extract.attributes,
  };
}

const service = { "node-saml": nodeSAML, samlify }[product]();

http.createServer(async (request, response) => {
  const step = request.url.slice(1);
  try {
    if (step === "acs") {
      const form = Object.fromEntries(new URLSearchParams(Buffer.concat(await request.toArray()).toString()));
      response.end(JSON.stringify(await service.accept(form)));
    } else if (step === "metadata" || step === "post") {
      response.end(await service[step]());
    } else {
      response.writeHead(303, { Location: await service[step]() }).end();
    }
  } catch (error) {
    response.end(`refused: ${error}`);
  }
}).listen(port, "127.0.0.1");
