"""What the operator is told when a real TLS server's certificate is refused."""

import socket
import ssl
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from robot.settings.transport import Relay
from robot.transport import remote

PEM = serialization.Encoding.PEM


def write_certificates(folder, fault):
    """An authority and a server's pair, sound but for one fault."""
    keys = {name: ec.generate_private_key(ec.SECP256R1()) for name in ("ca", "server")}
    start = datetime.now(UTC) + timedelta(days={"expired": -30, "early": 5}.get(fault, -1))

    def issue(name, *extensions):
        subject, issuer = (x509.Name.from_rfc4514_string(f"CN={n}.example.org") for n in (name, "ca"))
        end = start + timedelta(days=10)
        builder = x509.CertificateBuilder(issuer, subject, keys[name].public_key(), 1 + len(name), start, end)
        for extension, critical, lost_by in extensions:
            builder = builder if fault == lost_by else builder.add_extension(extension, critical)
        return builder.sign(keys["ca"], hashes.SHA256()).public_bytes(PEM)

    public = keys["ca"].public_key()
    authority = issue(
        "ca",
        (x509.BasicConstraints(True, None), fault != "not critical", None),
        (x509.KeyUsage(*[False] * 5, True, True, False, False), True, "no key usage"),
        (x509.SubjectKeyIdentifier.from_public_key(public), False, None),
    )
    name = x509.DNSName("example.org") if fault == "name" else x509.IPAddress(ip_address("127.0.0.1"))
    server = issue(
        "server",
        (x509.SubjectAlternativeName([name]), False, None),
        (x509.AuthorityKeyIdentifier.from_issuer_public_key(public), False, "no key identifier"),
    )
    key = keys["server"].private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (folder / "ca.pem").write_bytes(authority)
    (folder / "server.pem").write_bytes(key + server)


def advice(folder, fault):
    """Empty when the certificate is accepted."""
    write_certificates(folder, fault)
    client = remote.tls_context(folder, Relay("127.0.0.1", ca_file="" if fault == "unknown" else "ca.pem"))
    if sys.version_info < (3, 13):
        client.verify_flags |= ssl.VERIFY_X509_STRICT
    server = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    server.load_cert_chain(folder / "server.pem")
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor(1) as thread:
        line = socket.create_connection(listener.getsockname(), 30)
        thread.submit(lambda: server.wrap_socket(listener.accept()[0], server_side=True).close())
        try:
            client.wrap_socket(line, server_hostname="127.0.0.1").close()
        except ssl.SSLError as error:
            return str(remote.explain(error, remote.Login()))
    return ""


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("no key usage", "keyUsage=critical,keyCertSign"),
        ("not critical", "basicConstraints=critical,CA:TRUE"),
        ("no key identifier", "authorityKeyIdentifier=keyid"),
        ("name", "`host` must be the name"),
        ("expired", "have it renewed"),
        ("early", "check this machine's clock"),
        ("unknown", "authority is unknown"),
    ],
)
def test_a_refused_certificate_gets_the_advice_that_mends_it(tmp_path, fault, words):
    assert advice(tmp_path, "none") == ""
    said = advice(tmp_path, fault)
    assert said.startswith("the certificate is not trusted")
    assert words in said
    assert ("`ca_file`" in said, "`host`" in said) == (fault == "unknown", fault == "name")
