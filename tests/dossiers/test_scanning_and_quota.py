"""What the operator can set against uploads. The scanner here is a stand-in, not ClamAV."""

import sys

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from dossiers import scanning
from dossiers.services.files import attachment_add, attachment_remove

SCANNER = "import sys; sys.exit(b'harmful' in sys.stdin.buffer.read())"


@pytest.fixture
def add(journey, cast):
    dossier = journey("apply").dossier
    return lambda content, by=cast.engineer: attachment_add(
        dossier=dossier, by=by, file=ContentFile(content, name="notes.txt")
    )


def test_the_scanner_reads_the_whole_file_and_a_clean_one_is_kept_whole(add, settings):
    settings.UPLOAD_SCAN_COMMAND = [sys.executable, "-c", SCANNER]
    clean = b"line\n" * 100_000
    with add(clean).file.open("rb") as kept:
        assert kept.read() == clean
    for content in (b"harmful" + clean, clean + b"harmful"):
        with pytest.raises(ValidationError, match="scanner refused"):
            add(content)


def test_a_file_that_could_not_be_scanned_is_refused(add, settings, monkeypatch):
    monkeypatch.setattr(scanning, "PATIENCE_S", 0.2)
    for settings.UPLOAD_SCAN_COMMAND in (["sh", "-c", "exit 2"], ["no-such-scanner"], ["sleep", "5"]):
        with pytest.raises(ValidationError, match="could not be checked"):
            add(b"clean")


def test_each_organisation_has_its_own_quota_and_a_removed_file_frees_it(add, cast, settings):
    settings.UPLOAD_QUOTA_BYTES = 10
    first = add(b"123456")
    add(b"1234")
    with pytest.raises(ValidationError, match="Example Test House has no room"):
        add(b"1")
    assert add(b"0123456789", by=cast.officer).size_bytes == 10
    attachment_remove(attachment=first, by=cast.engineer)
    assert add(b"1").size_bytes == 1
