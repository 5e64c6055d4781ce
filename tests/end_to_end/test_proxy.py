"""The Caddyfile of docs/server.md, run by Caddy, in front of a real server on loopback."""

import os
import re
import shutil
import socket
import ssl
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection, HTTPSConnection
from pathlib import Path
from urllib.parse import urlencode

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from linewright.infrastructure.importers.intake import import_example
from linewright.infrastructure.throttle import MOST_FROM_SOURCE
from tests.infrastructure.rest.client import PASSWORD, enrol

DOC = Path(__file__).parents[2] / "docs" / "server.md"
# Caddy is to open no other port, ask nobody for a certificate, and leave the system's trust alone.
CONFINED = "{\nadmin off\nauto_https off\nskip_install_trust\ndefault_bind 127.0.0.1\n}\n"


def make_certificate(folder):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=localhost")
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1)
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=1))
        .add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    (folder / "certificate.pem").write_bytes(certificate.public_bytes(pem))
    (folder / "key.pem").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain)
    )


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


@contextmanager
def running(command, port, folder):
    own = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(folder))
    with (folder / "log").open("a") as log:
        process = subprocess.Popen(
            command, cwd=folder, env=os.environ | own, stdout=log, stderr=log
        )
    try:
        while True:
            assert process.poll() is None, (folder / "log").read_text()
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        yield
    finally:
        process.kill()
        process.wait()


def send(connection, path, headers, fields=None):
    with closing(connection):
        form = {"Content-Type": "application/x-www-form-urlencoded"} if fields else {}
        connection.request(
            "POST" if fields else "GET", path, fields and urlencode(fields), headers | form
        )
        response = connection.getresponse()
        response.read()
        return response


@pytest.mark.skipif(not shutil.which("caddy"), reason="the proxy's test needs `caddy` on the PATH")
def test_the_documented_proxy(store, tmp_path, quick_passwords):
    trike, tokens = store.product(import_example(store, "trike")[0]), enrol(store)
    (front, back), text = free_ports(), DOC.read_text(encoding="utf-8")
    own = {
        "lines.example.com": f"localhost:{front}",
        "/etc/caddy/tls": str(tmp_path),
        "/srv/linewright": str(tmp_path),
        "8642": str(back),
    }
    text = re.sub("|".join(own), lambda found: own[found[0]], text)
    (tmp_path / "Caddyfile").write_text(CONFINED + re.search("```caddyfile(.*?)```", text, re.S)[1])
    serve = re.search("^linewright (.* --url .*)", text, re.M)[1].split()
    make_certificate(tmp_path)
    trust = ssl.create_default_context(cafile=tmp_path / "certificate.pem")
    origin = {"Origin": f"https://localhost:{front}"}
    login = {"name": "editor", "password": PASSWORD}

    def tls(source="127.0.0.1"):
        return HTTPSConnection("localhost", front, context=trust, source_address=(source, 0))

    with ExitStack() as servers:
        command = [sys.executable, "-m", "linewright.cli", *serve, "--port", str(back)]
        servers.enter_context(running(command, back, tmp_path))
        servers.enter_context(running(["caddy", "run"], front, tmp_path))

        answer = send(tls(), "/login", origin, login)
        assert (answer.status, answer.headers["Location"]) == (303, "/")
        assert answer.headers["Strict-Transport-Security"]
        cookie, *flags = answer.headers["Set-Cookie"].split("; ")
        assert cookie.startswith("__Host-")
        assert {"Secure", "HttpOnly"} < set(flags)
        edit = {"floor": "70", "expected": trike.revision}
        send(tls(), "/edit/line", origin | {"Cookie": cookie}, edit)
        assert trike.state().change.who == "editor (authenticated)"
        bearer = {"Authorization": f"Bearer {tokens['viewer']}"}
        assert send(tls(), "/api/v1/products/trike/balance", bearer).status == 200

        # Only the proxy can say that a request came over TLS.
        claims = origin | {"Host": f"localhost:{front}", "X-Forwarded-Proto": "https"}
        direct = HTTPConnection("127.0.0.1", back, source_address=("127.0.0.2", 0))
        assert send(direct, "/login", claims, login).status == 403

        # Wrong passwords count against the client's own address, whatever it claims.
        for number in range(MOST_FROM_SOURCE):
            claims = origin | {"X-Forwarded-For": f"127.0.1.{number}"}
            guess = {"name": list(tokens)[number % 4], "password": "a guess"}
            assert send(tls("127.0.0.3"), "/login", claims, guess).status == 401
            if number == MOST_FROM_SOURCE // 2:  # Or the name alone would be throttled.
                assert send(tls(), "/login", origin, login).status == 303
        assert send(tls("127.0.0.3"), "/login", origin, login).status == 429
        assert send(tls(), "/login", origin, login).status == 303

    log = (tmp_path / "log").read_text()
    assert "Ctrl-C stops it" in log
    assert not [each for each in (PASSWORD, cookie.split("=")[1], tokens["viewer"]) if each in log]
