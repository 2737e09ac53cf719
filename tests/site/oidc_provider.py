"""A small OpenID Connect provider on loopback. It signs in whoever `claims` describes."""

import base64
import hashlib
import json
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, unquote_plus, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT_ID, CLIENT_SECRET = "fairweek", "client secret"
KEY, OTHER_KEY = (rsa.generate_private_key(65537, 2048) for _ in range(2))


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.issuer = f"http://127.0.0.1:{self.server_port}"
        self.claims = {"sub": "42", "email": "Planner@example.org", "email_verified": True, "name": "From Provider"}
        self.token_changes = {}
        self.signing_key = KEY
        self.authorization = {}
        self.secret = CLIENT_SECRET
        self.decode_credentials = unquote_plus  # RFC 6749, section 2.3.1
        self.clock_ahead = 0
        self.key_name = {"kid": "1"}
        self.other_keys = []
        self.error = {}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, url = self.server, urlsplit(self.path)
        if url.path == "/.well-known/openid-configuration":
            names = ["authorization_endpoint", "token_endpoint", "userinfo_endpoint", "jwks_uri"]
            self.answer({"issuer": provider.issuer} | {name: f"{provider.issuer}/{name}" for name in names})
        elif url.path == "/jwks_uri":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(KEY.public_key(), as_dict=True)
            self.answer({"keys": [*provider.other_keys, key | provider.key_name | {"alg": "RS256", "use": "sig"}]})
        elif url.path == "/authorization_endpoint":
            asked = provider.authorization = dict(parse_qsl(url.query))
            query = urlencode((provider.error or {"code": "the code"}) | {"state": asked["state"]})
            self.answer({}, 302, Location=f"{asked['redirect_uri']}?{query}")
        else:
            self.answer(provider.claims, 200 if self.headers["Authorization"] == "Bearer access" else 401)

    def do_POST(self):
        provider = self.server
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        client = base64.b64decode(self.headers["Authorization"].removeprefix("Basic ")).decode()
        challenge = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).decode()
        if [provider.decode_credentials(part) for part in client.split(":", 1)] != [CLIENT_ID, provider.secret]:
            self.answer({"error": "invalid_client"}, 401)
            return
        if (form["code"], challenge.rstrip("=")) != ("the code", provider.authorization["code_challenge"]):
            self.answer({"error": "invalid_grant"}, 400)
            return
        now = int(time.time() + provider.clock_ahead)
        token = {"iss": provider.issuer, "aud": CLIENT_ID, "sub": provider.claims["sub"], "iat": now, "exp": now + 60}
        token |= {"nonce": provider.authorization["nonce"]} | provider.token_changes
        signed = jwt.encode(token, provider.signing_key, "RS256", provider.key_name)
        self.answer({"access_token": "access", "id_token": signed})

    def answer(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())
