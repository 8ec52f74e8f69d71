"""Finding part of a word in a column of `web.text.fold` text, by an index where the database has one.

A trigram index needs three letters. So on PostgreSQL a second one covers the text with an X after each
character, in which "qz" is "qXzX". Folded text has no capitals, so that matches nothing else.
No index finds a single letter.
"""

import logging
from collections.abc import Iterable
from functools import partial
from typing import Any, TypeVar

from django.db import DatabaseError, connection, migrations, transaction
from django.db.models import Case, F, Func, Model, Q, QuerySet, Subquery, TextField, When
from django.db.models.lookups import Contains, IsNull

logger = logging.getLogger(__name__)

SPREAD = r"regexp_replace(%(expressions)s, '(.)', '\1X', 'g')"
RECENT = 1_000

M = TypeVar("M", bound=Model)


def holding(pieces: Iterable[str], field: str = "search_text") -> Q:
    """Rows that hold every piece."""
    return Q(*(_holding(piece, field) for piece in pieces))


def _holding(piece: str, field: str) -> Q:
    plain = Q((f"{field}__contains", piece))
    if len(piece) != 2 or connection.vendor != "postgresql":
        return plain
    # Where rows are read one by one, the plain test spares most of them the slow one.
    return plain & Q(Contains(Func(field, template=SPREAD, output_field=TextField()), "X".join(piece) + "X"))


def newest_matching(rows: QuerySet[M], condition: Q, by: str, count: int) -> list[M]:
    """The first that match, in descending order of the indexed field `by`.

    Left to itself, PostgreSQL guesses between walking that order and sorting all matches, and a wrong guess
    reads the whole table. So this walks the newest rows only. Where those hold too few matches, there are
    seldom many to sort.
    """
    order = dict.fromkeys([f"-{by}", "-pk"])
    edge = rows.model._base_manager.order_by(f"-{by}").values(by)[RECENT : RECENT + 1]
    # No index can serve a condition inside CASE, or an order that begins with a needless key.
    recent = rows.filter(Case(When(condition, then=True), default=False), **{f"{by}__gt": Subquery(edge)})
    if len(found := list(recent.order_by(*order)[:count])) == count:
        return found
    return list(rows.filter(condition).order_by(IsNull(F("pk"), True), *order)[:count])


def text_index(name: str, table: str, *, spread: bool = False) -> migrations.RunPython:
    """For a migration. Without the index a search still works, by reading every row."""
    indexed = SPREAD % {"expressions": "search_text"} if spread else "search_text"
    # With `fastupdate`, new rows would wait in a list that every search has to read.
    create = f"CREATE INDEX {name} ON {table} USING gin (({indexed}) gin_trgm_ops) WITH (fastupdate = off)"
    return migrations.RunPython(partial(_run, create), partial(_run, f"DROP INDEX IF EXISTS {name}"))


def _run(statement: str, apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor != "postgresql":
        return
    try:
        with transaction.atomic(schema_editor.connection.alias):
            schema_editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            schema_editor.execute(statement)
    except DatabaseError as error:
        logger.warning("Searching many rows will be slow without the extension pg_trgm: %s", error)
