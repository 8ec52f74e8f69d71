"""What the commands that use the database do first. Whatever is wrong ends them with a plain message."""

import fcntl
import importlib
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

import django
from django.conf import settings
from django.core import checks
from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import storages
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from homologa.storage import DRAFTS

logger = logging.getLogger(__name__)

# Any number would do; it only has to be the same in every process.
MIGRATION_LOCK = 100

PANGO_MISSING = """\
Homologa needs the Pango library to lay out its documents. Install it, then start again:
  Debian, Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango"""


def django_setup() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = os.environ.get("DJANGO_SETTINGS_MODULE") or "homologa.settings"
    try:
        django.setup()
        with _folder_lock():  # SQLite does not wait for another process that is creating the same file.
            connection.ensure_connection()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except DatabaseError as error:
        sys.exit(f"Cannot open the database: {error}\nCheck DATABASE_URL and HOMOLOGA_DATA_DIR.")
    except PermissionError as error:
        sys.exit(f"This user may not use {error.filename}. Check HOMOLOGA_DATA_DIR, and who owns it.")


def pango_require() -> None:
    """WeasyPrint loads Pango when it is imported, and pip cannot install that."""
    try:
        with redirect_stdout(None):
            importlib.import_module("weasyprint")
    except OSError:
        sys.exit(PANGO_MISSING)


def bucket_require() -> None:
    """Otherwise a wrong bucket or key would first show when someone uploads a file."""
    configuration = settings.STORAGES["default"]
    if "bucket_name" not in configuration.get("OPTIONS", {}):
        return
    from botocore.exceptions import BotoCoreError, ClientError

    try:
        # A storage of its own: forked children must not inherit the default one's connections.
        storages.create_storage(configuration).listdir(DRAFTS)
    except (BotoCoreError, ClientError, ValueError) as error:
        sys.exit(f"Cannot read the bucket: {error}\nCheck HOMOLOGA_S3_BUCKET and the other S3 settings.")


def migrations_pending() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def installation_require() -> None:
    """For a command that only works on what is there, and must not migrate it."""
    django_setup()
    if migrations_pending():
        sys.exit("This version has not run on this database yet. Check HOMOLOGA_DATA_DIR and DATABASE_URL.")


def installation_prepare() -> None:
    """Bring the database up to this version, and refuse to go on with a setting that cannot work."""
    bucket_require()
    with _postgresql_lock() if connection.vendor == "postgresql" else _folder_lock():
        if migrations_pending():
            call_command("migrate", interactive=False, verbosity=0)

    found = checks.run_checks(include_deployment_checks=settings.PRODUCTION, databases=["default"])
    found = [each for each in found if each.is_serious(checks.WARNING) and not each.is_silenced()]
    lines = [f"{each.msg} {each.hint or ''}".strip() for each in found]
    if any(each.is_serious() for each in found):
        sys.exit("\n".join(lines))
    for line in lines:
        logger.warning("%s", line)


@contextmanager
def installation_in_use(*, alone: bool = False) -> Iterator[None]:
    """Servers and workers share a data folder; a restore needs it to itself."""
    with (settings.DATA_DIR / "in-use.lock").open("a") as file:
        try:
            fcntl.flock(file, (fcntl.LOCK_EX if alone else fcntl.LOCK_SH) | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(
                f"Homologa is running on {settings.DATA_DIR}. Stop it first."
                if alone
                else f"A backup is being restored to {settings.DATA_DIR}. Wait for it to finish."
            )
        yield


@contextmanager
def _postgresql_lock() -> Iterator[None]:
    """Processes that start together migrate one after the other, on whichever machine they are."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
    try:
        yield
    finally:
        connection.close()  # The lock ends with the session.


@contextmanager
def _folder_lock() -> Iterator[None]:
    with (settings.DATA_DIR / "start.lock").open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield
