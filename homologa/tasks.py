"""Clearing away what nobody needs any more."""

import time
from contextlib import suppress
from datetime import timedelta
from io import StringIO
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.utils.translation import gettext_lazy as _

from homologa.storage import DRAFTS
from jobs.registry import Queue, task

ABANDONED_AFTER_S = 24 * 3600


@task(queue=Queue.MAIL, title=_("Remove expired sessions and broken uploads"), every=timedelta(hours=6))
def leftovers_remove() -> None:
    call_command("clearsessions")
    call_command("clear_usersessions", stdout=StringIO())
    for folder in (Path(settings.FILE_UPLOAD_TEMP_DIR), Path(settings.MEDIA_ROOT, DRAFTS)):
        for path in folder.glob("*"):
            with suppress(FileNotFoundError):  # An upload that has just finished.
                if time.time() - path.stat().st_mtime > ABANDONED_AFTER_S:
                    path.unlink()
