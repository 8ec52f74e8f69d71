"""An issuer that cannot seal is found at the start, not at its first signature."""

from collections.abc import Sequence
from typing import Any

from django.core import checks
from django.db import connection
from django.utils import timezone

from accounts.selectors import directory
from documents.models import SealKey


def check_issuers(databases: Sequence[str] | None = None, **kwargs: Any) -> list[checks.CheckMessage]:
    """A key runs out by itself, so that only warns: one issuer's lapse must not lock out all the others."""
    from documents.certificates import validity_problem

    if not databases or SealKey._meta.db_table not in connection.introspection.table_names():
        return []
    keys = {key.issuer: key for key in SealKey.objects.filter(retired_at=None)}
    found: list[checks.CheckMessage] = []
    for issuer, name in directory().values_list("pk", "name"):
        key = keys.get(str(issuer))
        if key is None:
            hint = f"Run `homologa seal generate {issuer}`, or `homologa seal load {issuer} FILE.p12`."
            found.append(checks.Error(f"{name} has no seal key.", hint=hint, id="reports.E001"))
        elif problem := validity_problem(key.valid_from, key.valid_until, timezone.now()):
            hint = f"Its manager can replace the key, or run `homologa seal generate {issuer} --replace`."
            found.append(checks.Warning(f"{name} cannot seal. {problem}", hint=hint, id="reports.W001"))
    return found
