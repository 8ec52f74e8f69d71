"""A wrong seal passphrase is caught at start, not at the first grant."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.core import checks
from django.db import connection

from documents.errors import NoUsableKey
from documents.models import SealKey

# Keys are derived from it with little or no stretching, so it must be a random secret and not a password.
SHORTEST_PASSPHRASE = 32


def check_passphrase(**kwargs: Any) -> list[checks.CheckMessage]:
    if len(settings.SEAL_PASSPHRASE) >= SHORTEST_PASSPHRASE:
        return []
    message = f"HOMOLOGA_SEAL_PASSPHRASE has fewer than {SHORTEST_PASSPHRASE} characters."
    hint = "Change it to a random one with `homologa passphrase`."
    return [checks.Warning(message, hint=hint, id="documents.W001")]


def check_seal_keys(databases: Sequence[str] | None = None, **kwargs: Any) -> list[checks.CheckMessage]:
    from documents.keys import decrypt

    if not databases or SealKey._meta.db_table not in connection.introspection.table_names():
        return []
    errors: list[checks.CheckMessage] = []
    for key in SealKey.objects.filter(retired_at=None):
        try:
            decrypt(key)
        except NoUsableKey:
            errors.append(
                checks.Error(
                    f"HOMOLOGA_SEAL_PASSPHRASE does not open the seal key of {key.subject}.",
                    hint="Set the passphrase that the key was stored under, or replace the key with "
                    f"`homologa seal generate {key.issuer} --replace`.",
                    id="documents.E001",
                )
            )
    return errors
