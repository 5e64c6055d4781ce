"""Passwords and signing keys, on argon2-cffi and cryptography.

A user's secret holds an Argon2id hash of the password, and an Ed25519 key in PKCS #8. That is
encrypted under a second Argon2id hash, with a salt of its own, which is never stored.
"""

import json
from collections.abc import Callable
from functools import cache
from secrets import token_hex
from unicodedata import normalize

from argon2 import Parameters, PasswordHasher, extract_parameters, profiles
from argon2.exceptions import Argon2Error
from argon2.low_level import hash_secret_raw
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from ..application.errors import StoreError

COST = profiles.RFC_9106_LOW_MEMORY
"""Of new passwords. Each hash records its own, so this can be raised."""


class Argon2Keyring:
    def new_key(self, password: str) -> tuple[str, str]:
        key, salt = Ed25519PrivateKey.generate(), token_hex(16)
        sealed = key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.BestAvailableEncryption(_stretched(password, salt, COST)),
        )
        hashed = PasswordHasher.from_parameters(COST).hash(_bytes(password))
        secret = {"hash": hashed, "salt": salt, "key": sealed.decode()}
        return key.public_key().public_bytes_raw().hex(), json.dumps(secret)

    def unlocks(self, secret: str | None, password: str) -> bool:
        try:
            hashed = json.loads(secret)["hash"] if secret else _decoy()
            return PasswordHasher().verify(hashed, _bytes(password)) and bool(secret)
        except (Argon2Error, ValueError, LookupError, TypeError):
            return False

    def signer(self, secret: str, password: str, public_key: str) -> Callable[[bytes], str]:
        try:
            held = json.loads(secret)
            stretched = _stretched(password, held["salt"], extract_parameters(held["hash"]))
            key = serialization.load_pem_private_key(held["key"].encode(), stretched)
        except (ValueError, LookupError, TypeError):
            key = None
        if not (
            isinstance(key, Ed25519PrivateKey)
            and key.public_key().public_bytes_raw().hex() == public_key
        ):
            raise StoreError("The stored key is not the one on the record. Set a new password.")
        return lambda message: key.sign(message).hex()

    def has_signed(self, public_key: str, message: bytes, signature: str) -> bool:
        try:
            key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(public_key))
            key.verify(bytes.fromhex(signature), message)
        except (InvalidSignature, ValueError):
            return False
        return True


def _bytes(password: str) -> bytes:
    """One password is the same bytes from any keyboard."""
    return normalize("NFKC", password).encode(errors="replace")


def _stretched(password: str, salt: str, cost: Parameters) -> bytes:
    work = cost.time_cost, cost.memory_cost, cost.parallelism, cost.hash_len, cost.type
    return hash_secret_raw(_bytes(password), bytes.fromhex(salt), *work).hex().encode()


@cache
def _decoy() -> str:
    return PasswordHasher.from_parameters(COST).hash(token_hex())
