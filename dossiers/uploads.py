"""What may be kept in a dossier, told from the two ends of a file however large it is."""

import codecs
import hashlib
import os
import re
import uuid
from pathlib import PurePosixPath
from typing import IO

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from PIL import Image

from documents import pictures
from dossiers.scanning import scanner_objection

MAX_BYTES = 1_200_000_000
MAX_PICTURE_BYTES = 100_000_000
# A request carries a file with its name and the form's other fields.
MAX_REQUEST_BYTES = MAX_BYTES + 100_000
HEAD_BYTES = 65_536
TAIL_BYTES = 1_000_000

_PROGRAM = re.compile(
    rb"MZ.{0,62}\x00"  # Windows. A table may begin with these letters, but has no NUL.
    rb"|\x7fELF|\xfe\xed\xfa[\xce\xcf]|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe"  # Linux, macOS, Java
    rb"|\x00asm|dex\n0|L\x00\x00\x00\x01\x14\x02\x00"  # WebAssembly, Android, a Windows shortcut
    rb"|(\xef\xbb\xbf)?#! ?/",
    re.DOTALL,
)
_PAGE = re.compile(
    r"<(!doctype\s+(html|svg)|\?xml-stylesheet|(\w+:)?(html|svg|script|iframe))[\s>/]"
    r"|<(a|img|embed|object|meta|link|form|base)\s[^<>]{0,500}\b(href|src|data|action|http-equiv)\s*="
    r"|<\w+[\s/][^<>]{0,500}\bon(load|error|click|focus|toggle)\s*="
    r"|www\.w3\.org/(1999/xhtml|2000/svg)",
    re.IGNORECASE,
)
_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II[*+]\x00|MM\x00[*+]|BM....\x00\x00\x00\x00", re.DOTALL
)
# A computer runs or shows these by their name, whatever they begin with.
_PROGRAM_SUFFIXES = re.compile(
    r"\.(apk|bat|cmd|com|cpl|dll|exe|hta|jar|js|jse|lnk|msi|pif|ps1|reg|scr|sh|vbe|vbs|wsf)"
)
_PAGE_SUFFIXES = re.compile(r"\.([sx]?html?|xht|mht|mhtml|svgz?)")


def require_keepable(file: IO[bytes], name: str) -> None:
    """Raise a ValidationError on `file` that says why it is refused, and what to send instead."""
    reason = _objection(file, PurePosixPath(name).suffix.lower()) or scanner_objection(file)
    file.seek(0)
    if reason:
        raise ValidationError({"file": reason})


def store(file: "File[bytes]", folder: str) -> tuple[str, str]:
    """Save it under a random name. Gives its path in the storage, and its SHA-256."""
    digest, key = hashlib.sha256(), uuid.uuid4().hex
    for chunk in file.chunks():
        digest.update(chunk)
    return default_storage.save(f"{folder}/{key[:2]}/{key}", file), digest.hexdigest()


def _objection(file: IO[bytes], suffix: str) -> str | None:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    head = file.read(HEAD_BYTES)
    if not size:
        return _("The file is empty.")
    if size > MAX_BYTES:
        return _("The file is larger than %(limit)d MB.") % {"limit": MAX_BYTES // 1_000_000}
    if _PROGRAM.match(head) or _PROGRAM_SUFFIXES.fullmatch(suffix):
        return _("This is a program or a script. A dossier keeps documents, pictures and data only.")
    if _is_page(head) or _PAGE_SUFFIXES.fullmatch(suffix):
        return _("This is a web page or an SVG drawing, which can hold scripts. Save it as PDF or PNG.")
    if head.startswith(b"PK\x03\x04"):
        file.seek(max(size - TAIL_BYTES, 0))  # A ZIP file lists its parts at its end.
        if re.search(rb"/vbaProject\.bin|META-INF/MANIFEST\.MF|classes\.dex", file.read()):
            return _("This file holds macros or a program. Save it without them, as XLSX, DOCX or PDF.")
    return _picture_objection(file, size) if _PICTURE.match(head) else None


def _is_page(head: bytes) -> bool:
    is_wide = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = head.decode("utf-16" if is_wide else "utf-8-sig", errors="replace").replace("\x00", "")
    return text.lstrip().startswith("<") and bool(_PAGE.search(text))


def _picture_objection(file: IO[bytes], size: int) -> str | None:
    if size > MAX_PICTURE_BYTES:
        return _("The picture is larger than %(limit)d MB.") % {"limit": MAX_PICTURE_BYTES // 1_000_000}
    too_many = _("The picture has more than %(limit)d megapixels. Scale it down.") % {
        "limit": pictures.MAX_PIXELS // 1_000_000
    }
    file.seek(0)
    try:
        with Image.open(file, formats=pictures.FORMATS) as picture:  # This reads no pixels.
            return too_many if picture.width * picture.height > pictures.MAX_PIXELS else None
    except Image.DecompressionBombError:
        return too_many
    except (OSError, SyntaxError, ValueError):
        return _("The picture is damaged. Save it again, as PNG or JPEG.")
