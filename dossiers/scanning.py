"""Handing an upload to the operator's malware scanner, where there is one."""

import logging
import shutil
import subprocess
import tempfile
from typing import IO

from django.conf import settings
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)

PATIENCE_S = 120
# The exit statuses of ClamAV's scanners. Any other means that the file was not scanned.
CLEAN, INFECTED = 0, 1


def scanner_objection(file: IO[bytes]) -> str | None:
    """A file that could not be scanned is refused too."""
    if not settings.UPLOAD_SCAN_COMMAND:
        return None
    try:
        done = _scan(file)
    except (OSError, subprocess.TimeoutExpired) as error:
        logger.error("The malware scanner failed: %s", error)
    else:
        said = done.stdout[-500:].decode(errors="replace").strip()
        if done.returncode == CLEAN:
            return None
        if done.returncode == INFECTED:
            logger.warning("The malware scanner refused a file: %s", said)
            return _("The malware scanner refused this file.")
        logger.error("The malware scanner ended with status %d: %s", done.returncode, said)
    return _("The file could not be checked for malware, so it was not kept. Try again later.")


def _scan(file: IO[bytes]) -> subprocess.CompletedProcess[bytes]:
    # An upload may be in memory or in a bucket, and the scanner needs a real file to read from.
    with tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as copy:
        file.seek(0)
        shutil.copyfileobj(file, copy)
        copy.flush()
        copy.seek(0)
        return subprocess.run(
            settings.UPLOAD_SCAN_COMMAND,
            stdin=copy,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=PATIENCE_S,
            check=False,
        )
