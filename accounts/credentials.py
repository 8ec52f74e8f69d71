"""The secrets in tokens, invitations and second factors."""

import base64
import hashlib
import secrets

from cryptography.fernet import Fernet
from django.utils.crypto import salted_hmac


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest_of(secret: str) -> str:
    # 256 random bits cannot be guessed, so they need neither a salt nor a slow hash.
    return hashlib.sha256(secret.encode()).hexdigest()


def second_factor_cipher(passphrase: str) -> Fernet:
    key = salted_hmac("accounts.two_factor", "", secret=passphrase, algorithm="sha256")
    return Fernet(base64.urlsafe_b64encode(key.digest()))
