"""Sending a stored file so that a browser never runs it."""

import re
import unicodedata
from typing import IO
from urllib.parse import quote

from django.http import FileResponse

RASTER_SIGNATURES = {
    rb"\x89PNG\r\n\x1a\n": "image/png",
    rb"\xff\xd8\xff": "image/jpeg",
    rb"GIF8[79]a": "image/gif",
    rb"RIFF....WEBP": "image/webp",
}
POLICY = "default-src 'none'; frame-ancestors 'none'"
DIRECTION_CONTROLS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"


def file_response(file: IO[bytes], name: str, *, inline: bool = False, own_pdf: bool = False) -> FileResponse:
    """Send a file as a download.

    `inline` is honoured only for a raster picture, known by its content, and for a PDF that Homologa
    rendered itself (`own_pdf`).
    """
    head = file.read(12)
    file.seek(0)
    shown_as = next(
        (kind for signature, kind in RASTER_SIGNATURES.items() if re.match(signature, head, re.DOTALL)), None
    )
    if own_pdf and head.startswith(b"%PDF-"):
        shown_as = "application/pdf"
    response = FileResponse(file, content_type=shown_as or "application/octet-stream")
    response["Content-Disposition"] = content_disposition(name, inline=inline and bool(shown_as))
    response["X-Content-Type-Options"] = "nosniff"
    response["Cache-Control"] = "no-store"
    # Some browsers do not start their PDF viewer in a sandbox.
    response["Content-Security-Policy"] = POLICY if shown_as == "application/pdf" else f"sandbox; {POLICY}"
    return response


def content_disposition(name: str, *, inline: bool = False) -> str:
    """The header of RFC 6266, with the name in UTF-8 and a plain stand-in for old clients."""
    name = "".join(
        "_" if character in '/\\:*?"<>|' else character
        for character in unicodedata.normalize("NFC", name)
        if unicodedata.category(character) not in {"Cc", "Cs"} and character not in DIRECTION_CONTROLS
    )
    name = name[-200:].strip(". ") or "file"
    plain = re.sub(r"[^A-Za-z0-9 ._()-]", "_", name)
    return f"{'inline' if inline else 'attachment'}; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
