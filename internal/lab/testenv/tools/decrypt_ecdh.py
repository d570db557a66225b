"""decrypt_ecdh.py KEY.pem FILE prints an ECDH-ES, AES-GCM plaintext, by pyca/cryptography."""

import base64
import sys
from xml.etree import ElementTree

from cryptography.hazmat.primitives import hashes, keywrap, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.concatkdf import ConcatKDFHash


def main(key_file: str, message_file: str) -> None:
    with open(key_file, "rb") as pem:
        key = serialization.load_pem_private_key(pem.read(), None)
    data = ElementTree.parse(message_file).getroot()
    encrypted_key = data.find("{*}KeyInfo/{*}EncryptedKey")

    curve = encrypted_key.find(".//{*}NamedCurve").get("URI").removeprefix("urn:oid:")
    point = base64.b64decode(encrypted_key.findtext(".//{*}PublicKey"))
    originator = ec.EllipticCurvePublicKey.from_encoded_point(ec.get_curve_for_oid(ec.ObjectIdentifier(curve))(), point)

    parameters = encrypted_key.find(".//{*}ConcatKDFParams")
    info = b"".join(bytes.fromhex(parameters.get(name))[1:] for name in ("AlgorithmID", "PartyUInfo", "PartyVInfo"))
    bits = int(encrypted_key.find("{*}EncryptionMethod").get("Algorithm")[-3:])
    wrapper = ConcatKDFHash(hashes.SHA256(), bits // 8, info).derive(key.exchange(ec.ECDH(), originator))

    content_key = keywrap.aes_key_unwrap(wrapper, base64.b64decode(encrypted_key.findtext("{*}CipherData/{*}CipherValue")))
    sealed = base64.b64decode(data.findtext("{*}CipherData/{*}CipherValue"))
    sys.stdout.buffer.write(AESGCM(content_key).decrypt(sealed[:12], sealed[12:], None))


main(*sys.argv[1:])
