"""pysaml2_sp.py PORT FOLDER runs an SP on unmodified pysaml2."""

import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs

from saml2 import BINDING_HTTP_POST, BINDING_HTTP_REDIRECT, metadata, saml, samlp, xmldsig
from saml2.client import Saml2Client
from saml2.config import SPConfig

PORT, FOLDER = int(sys.argv[1]), sys.argv[2]
BASE = f"http://127.0.0.1:{PORT}"
KEY = {"key_file": f"{FOLDER}/sp.key", "cert_file": f"{FOLDER}/sp.crt"}
LEVEL = "http://id.elegnamnden.se/loa/1.0/eidas-nf-sub"

CONFIG = SPConfig().load(
    {
        "entityid": f"{BASE}/metadata",
        **KEY,
        "encryption_keypairs": [KEY],
        "metadata": {"local": [f"{FOLDER}/connector.xml"]},
        "entity_category": ["http://id.elegnamnden.se/ec/1.0/eidas-naturalperson"],
        "allow_unknown_attributes": True,
        "service": {
            "sp": {
                "endpoints": {"assertion_consumer_service": [(f"{BASE}/acs", BINDING_HTTP_POST)]},
                "authn_requests_signed": True,
                "want_response_signed": True,
                "want_assertions_signed": True,
            }
        },
    }
)
CLIENT = Saml2Client(CONFIG)
outstanding: dict[str, str] = {}


class Handler(BaseHTTPRequestHandler):
    def answer(self, body: str, status: int = 200, location: str = "") -> None:
        self.send_response(status)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        if location:
            self.send_header("Location", location)
        self.end_headers()
        self.wfile.write(body.encode())

    def do_GET(self) -> None:
        if self.path == "/metadata":
            return self.answer(str(metadata.entity_descriptor(CONFIG)))
        binding = BINDING_HTTP_POST if self.path == "/post" else BINDING_HTTP_REDIRECT
        request_id, sent = CLIENT.prepare_for_authenticate(
            binding=binding,
            relay_state="back to /private?a=1&b=2",
            sigalg=xmldsig.SIG_RSA_SHA256,
            digest_alg=xmldsig.DIGEST_SHA256,
            requested_authn_context=samlp.RequestedAuthnContext(
                authn_context_class_ref=[saml.AuthnContextClassRef(LEVEL)], comparison="exact"
            ),
        )
        outstanding[request_id] = "/"
        if binding == BINDING_HTTP_POST:
            return self.answer(sent["data"])
        self.answer("", 303, dict(sent["headers"])["Location"])

    def do_POST(self) -> None:
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        try:
            response = CLIENT.parse_authn_request_response(form["SAMLResponse"][0], BINDING_HTTP_POST, outstanding)
        except Exception as error:
            return self.answer(f"refused: {type(error).__name__} {error}", 403)
        level, authorities, _ = response.authn_info()[0]
        lines = [f"{name}={'|'.join(values)}" for name, values in response.ava.items()]
        self.answer("\n".join([*lines, f"level={level}", f"authority={authorities[0]}", f"relay={form['RelayState'][0]}"]))


HTTPServer(("127.0.0.1", PORT), Handler).serve_forever()
