"""Adding files to a dossier, and removing a wrong one."""

import re
import unicodedata
from collections.abc import Callable
from datetime import timedelta
from itertools import count
from pathlib import PurePosixPath

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import Sum
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, User
from dossiers.models import Attachment, Dossier, Side
from dossiers.selectors import attachments, sides_of
from dossiers.steps import acting_organisation, step_on
from dossiers.tasks import stored_file_erase
from dossiers.uploads import require_keepable, store
from jobs.services import job_enqueue
from web.errors import NotAllowed, Refusal

# A backup that is being taken may still need a removed file's bytes.
ERASED_AFTER = timedelta(days=1)

# For what cites a file with no key to it, such as a frozen copy of its hash.
CITATIONS: list[Callable[[Attachment], bool]] = []


def attachment_add(*, dossier: Dossier, by: User, file: "File[bytes]") -> Attachment:
    """Keep a file. The same file again is the same attachment; another under its name gets a new name."""
    # Refuse before storing, but do not hold the lock while a large file is written.
    with step_on(dossier, by, *Side) as step:
        assert step.organisation is not None
    _require_room(step.organisation, file.size)
    require_keepable(file, _plain_name(file.name or ""))
    path, sha256 = store(file, "attachments")
    with step_on(dossier, by, *Side) as step:
        assert step.organisation is not None
        name, twin = _free_name(dossier, _plain_name(file.name or ""), sha256)
        if twin is None:
            attachment = dossier.attachments.create(
                name=name,
                file=path,
                sha256=sha256,
                size_bytes=file.size,
                added_by=by,
                organisation=step.organisation,
            )
            step.record("attached", gettext_noop("added the file %(name)s"), name=name, sha256=sha256)
            return attachment
    default_storage.delete(path)
    return twin


def attachment_remove(*, attachment: Attachment, by: User) -> None:
    """Its name and hash stay in the history."""
    dossier = attachment.dossier
    with step_on(dossier, by, *Side) as step:
        attachment = get_object_or_404(attachments(dossier), pk=attachment.pk)
        step.organisation = acting_organisation(dossier, by, *sides_of(dossier, attachment.organisation_id))
        if step.organisation is None:
            raise NotAllowed(_("Only the side that added a file can remove it."))
        if vars(attachment)["is_cited"] or any(cites(attachment) for cites in CITATIONS):
            raise Refusal(_("A test, a form or a report cites this file, so it stays."))
        attachment.delete()
        wording = gettext_noop("removed the file %(name)s")
        step.record("detached", wording, name=attachment.name, sha256=attachment.sha256)
        erasure = job_enqueue(stored_file_erase, path=attachment.file.name)
        erasure.due_at += ERASED_AFTER
        erasure.save(update_fields=["due_at"])


def _require_room(organisation: Organisation, size_bytes: int) -> None:
    """Uploads that arrive together can pass the quota, each by its own size."""
    if not (quota := settings.UPLOAD_QUOTA_BYTES):
        return
    own = Attachment.objects.filter(organisation=organisation)
    if own.aggregate(used=Sum("size_bytes", default=0))["used"] + size_bytes > quota:
        message = _("%(name)s has no room for this file in its %(gb)g GB. The operator can give it more.")
        raise ValidationError({"file": message % {"name": organisation, "gb": quota / 1e9}})


def _plain_name(given: str) -> str:
    """One that every system can give a file, since a package is unpacked under these names."""
    spaced = re.sub(r"\s", " ", unicodedata.normalize("NFC", given))
    # Devanagari needs its joiners.
    printable = "".join(each for each in spaced if each.isprintable() or each in "\u200c\u200d")
    name = re.sub(r'[<>:"|?*]', "_", PurePosixPath(printable.replace("\\", "/")).name).strip(". ") or "file"
    return f"_{name}" if re.match(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", name, re.IGNORECASE) else name


def _free_name(dossier: Dossier, wanted: str, sha256: str) -> tuple[str, Attachment | None]:
    path = PurePosixPath(wanted)
    stem, suffix = _cut(path.stem, 170), _cut(path.suffix, 20)
    names = {each.name.casefold(): each for each in dossier.attachments.all()}
    for number in count(1):
        name = f"{stem}{suffix}" if number == 1 else f"{stem} ({number}){suffix}"
        taken = names.get(name.casefold())
        if taken is None or taken.sha256 == sha256:
            break
    return name, taken


def _cut(text: str, most_bytes: int) -> str:
    return text.encode()[:most_bytes].decode(errors="ignore").rstrip(" .")
