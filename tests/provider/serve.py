"""An OpenID Connect provider on this machine, for the browser's tests. It prints its address, and ends with its input.

It is oidc-provider-mock, made to insist on PKCE and on the client's secret. `PUT /fault/NAME` spoils what it signs next.
"""

import base64
import hashlib
import json
import sys
import threading
from typing import Any

import flask
import oidc_provider_mock
from joserfc import jwt
from joserfc.jwk import RSAKey
from werkzeug.serving import make_server

CLIENT, SECRET = sys.argv[1:]
WRONG_CLAIMS: dict[str, dict[str, Any]] = {
    "nonce": {"nonce": "of another sign-in"},
    "audience": {"aud": ["another-client"]},
    "issuer": {"iss": "http://127.0.0.1:1"},
    "expiry": {"exp": 1_000_000_000},
}

app = oidc_provider_mock.app(require_nonce=True)
challenges: set[str] = set()
fault = "none"


def encoded(data: bytes) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def decoded(part: str) -> Any:
    return json.loads(base64.urlsafe_b64decode(part + "=="))


@app.put("/fault/<name>")
def set_fault(name: str) -> str:
    global fault
    fault = name
    return ""


@app.before_request
def insist() -> tuple[dict[str, str], int] | None:
    request = flask.request
    if request.path == "/oauth2/authorize" and request.args.get("code_challenge_method") == "S256":
        challenges.add(request.args["code_challenge"])
    if request.path != "/oauth2/token":
        return None
    if not request.authorization or (request.authorization.username, request.authorization.password) != (CLIENT, SECRET):
        return {"error": "invalid_client"}, 401
    if encoded(hashlib.sha256(request.form.get("code_verifier", "").encode()).digest()) not in challenges:
        return {"error": "invalid_grant"}, 400
    return None


def spoilt(token: str) -> str:
    header, claims, _ = token.split(".")
    if fault == "signature":
        return jwt.encode(decoded(header), decoded(claims), RSAKey.generate_key(2048))
    if fault == "unsigned":
        return ".".join([encoded(b'{"alg":"none"}'), claims, ""])
    key = RSAKey.import_key(flask.g.oidc_provider_mock_storage.jwk.as_dict(is_private=True))
    return jwt.encode(decoded(header), decoded(claims) | WRONG_CLAIMS.get(fault, {}), key)


@app.after_request
def spoil(response: flask.Response) -> flask.Response:
    # Its pages would fetch a style sheet from another host.
    response.headers["Content-Security-Policy"] = "default-src 'none'"
    if fault == "state" and response.location:
        response.location = response.location.replace("state=", "state=0")
    if flask.request.path == "/oauth2/token" and response.status_code == 200:
        answer = response.get_json()
        response.set_data(json.dumps(answer | {"id_token": spoilt(answer["id_token"])}))
    return response


server = make_server("127.0.0.1", 0, app, threaded=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
print(f"http://127.0.0.1:{server.port}", flush=True)
sys.stdin.read()
