"""Sealing with pyHanko: PAdES inside a PDF, or CMS beside any bytes."""

import asyncio
from datetime import UTC, datetime
from io import BytesIO

from asn1crypto import keys, x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers.functions import sign_pdf
from pyhanko.sign.signers.pdf_cms import PdfCMSSignedAttributes, SimpleSigner
from pyhanko.sign.signers.pdf_signer import PdfSignatureMetadata
from pyhanko_certvalidator.registry import SimpleCertificateStore

from documents.certificates import Credentials

DIGEST = "sha256"
# Besides the certificates: the longest RSA signature, the signed attributes, and the issuer's name twice.
SIGNATURE_BYTES = 6_000


def seal_pdf(pdf: bytes, credentials: Credentials, *, reason: str = "", place: str = "") -> bytes:
    metadata = PdfSignatureMetadata(
        field_name="Seal",
        md_algorithm=DIGEST,
        subfilter=SigSeedSubFilter.PADES,
        reason=reason or None,
        location=place or None,
    )
    output = BytesIO()
    # In hexadecimal digits. Left to find the size itself, pyHanko would sign twice.
    room = 2 * (sum(len(each.public_bytes(Encoding.DER)) for each in credentials.chain) + SIGNATURE_BYTES)
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    sign_pdf(writer, metadata, _signer(credentials), bytes_reserved=room, output=output)
    return output.getvalue()


def seal_detached(content: bytes, credentials: Credentials) -> bytes:
    """DER, as `openssl cms -verify -binary -inform DER` reads it."""
    attributes = PdfCMSSignedAttributes(signing_time=datetime.now(UTC))
    # A verifier uses its own copy of the root, so damage to one in the seal would go unnoticed.
    signer = _signer(credentials, embed_root=False)
    signing = signer.async_sign_general_data(content, DIGEST, signed_attr_settings=attributes)
    return bytes(asyncio.run(signing).dump())


def _signer(credentials: Credentials, *, embed_root: bool = True) -> SimpleSigner:
    chain = [x509.Certificate.load(each.public_bytes(Encoding.DER)) for each in credentials.chain]
    key = credentials.private_key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    store = SimpleCertificateStore.from_certs(  # type: ignore[no-untyped-call]
        [each for each in chain[1:] if embed_root or not each.self_issued]
    )
    return SimpleSigner(chain[0], keys.PrivateKeyInfo.load(key), store)
