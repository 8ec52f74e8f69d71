"""An issuer's seal keys. Generating or loading one retires the one before it."""

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from documents import certificates
from documents.certificates import Credentials
from documents.errors import NoUsableKey
from documents.models import SealKey
from web.errors import Conflict

_PEM = serialization.Encoding.PEM


def seal_key_generate(*, issuer: str, name: str) -> SealKey:
    """`name` is the signer that a PDF reader will show."""
    return _make_current(issuer, certificates.generate(name, timezone.now()))


def seal_key_ensure(*, issuer: str, name: str) -> SealKey:
    """Generate a key for an issuer that has none. An expired key is left for a person to replace."""
    return current_key(issuer) or seal_key_generate(issuer=issuer, name=name)


def seal_key_load(*, issuer: str, pkcs12: bytes, password: str) -> SealKey:
    return _make_current(issuer, certificates.read_pkcs12(pkcs12, password, timezone.now()))


def seal_keys_reencrypt(*, passphrase: str) -> int:
    """How many keys are now under this passphrase. Some may have been already."""
    current = SealKey.objects.filter(retired_at=None)
    for key in current:
        try:
            decrypt(key, passphrase)
        except NoUsableKey:
            key.encrypted_key = _encrypt(decrypt(key), passphrase)
            key.save(update_fields=["encrypted_key"])
    return len(current)


def current_key(issuer: str) -> SealKey | None:
    return SealKey.objects.filter(issuer=issuer, retired_at=None).first()


def require_usable_key(issuer: str) -> SealKey:
    """The key that can seal now, or NoUsableKey with the reason. Call it before deciding anything."""
    key = current_key(issuer)
    if key is None:
        raise NoUsableKey(_("The organisation has no seal key. Generate one, or load its own."))
    unlock(key)
    return key


def unlock(key: SealKey) -> Credentials:
    if problem := certificates.validity_problem(key.valid_from, key.valid_until, timezone.now()):
        raise NoUsableKey(problem)
    return decrypt(key)


def decrypt(key: SealKey, passphrase: str = "") -> Credentials:
    try:
        private_key = serialization.load_pem_private_key(
            key.encrypted_key.encode(),
            (passphrase or settings.SEAL_PASSPHRASE).encode(),
            unsafe_skip_rsa_key_validation=True,  # Validated when loaded from its PKCS#12 file.
        )
    except (ValueError, TypeError) as error:
        raise NoUsableKey(_("The installation's seal passphrase does not open the seal key.")) from error
    assert isinstance(private_key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey)
    return Credentials(private_key, _chain(key))


def trust_certificates(issuer: str) -> bytes:
    """PEM for a user's trust store: the top of the chain of every key that the issuer has had."""
    tops = (_chain(key)[-1].public_bytes(_PEM) for key in SealKey.objects.filter(issuer=issuer))
    return b"".join(dict.fromkeys(tops))


def own_certificates(issuer: str | None = None) -> list[bytes]:
    """What this installation trusts: each key's own certificate, since a public CA also certifies others."""
    keys = SealKey.objects.all() if issuer is None else SealKey.objects.filter(issuer=issuer)
    return [_chain(key)[0].public_bytes(_PEM) for key in keys]


def _chain(key: SealKey) -> list[x509.Certificate]:
    return x509.load_pem_x509_certificates(key.certificates.encode())


def _encrypt(credentials: Credentials, passphrase: str) -> str:
    encryption = serialization.BestAvailableEncryption(passphrase.encode())
    return credentials.private_key.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, encryption).decode()


def _make_current(issuer: str, credentials: Credentials) -> SealKey:
    leaf = credentials.chain[0]
    valid_from, valid_until = certificates.validity(credentials.chain)
    try:
        with transaction.atomic():
            SealKey.objects.filter(issuer=issuer, retired_at=None).update(
                retired_at=timezone.now(), encrypted_key=""
            )
            return SealKey.objects.create(
                issuer=issuer,
                subject=certificates.common_name(leaf),
                fingerprint=leaf.fingerprint(hashes.SHA256()).hex(),
                certificates="".join(each.public_bytes(_PEM).decode() for each in credentials.chain),
                encrypted_key=_encrypt(credentials, settings.SEAL_PASSPHRASE),
                valid_from=valid_from,
                valid_until=valid_until,
            )
    except IntegrityError as error:
        raise Conflict(_("Someone else has just replaced the seal key.")) from error
