"""Queries that every visit repeats. Django takes longer to write their SQL than a database to answer it."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, TypeVarTuple

from django.core.exceptions import EmptyResultSet
from django.db.models import Model, QuerySet

Args = TypeVarTuple("Args")
M = TypeVar("M", bound=Model)

MOST_KEPT = 500


def written_once(build: Callable[[*Args], QuerySet[M]]) -> Callable[[*Args], list[M]]:
    """Keep the SQL for each set of arguments, and read its rows afresh on every call.

    `build` may depend on nothing but its arguments, and cannot use `select_related` or `values`.
    """

    @lru_cache(MOST_KEPT)
    def written(*args: *Args) -> tuple[type[M], str, tuple[Any, ...]] | None:
        queryset = build(*args)
        try:
            return queryset.model, *queryset.query.sql_with_params()
        except EmptyResultSet:
            return None

    @wraps(build)
    def rows(*args: *Args) -> list[M]:
        match written(*args):
            case model, sql, parameters:
                return list(model._base_manager.raw(sql, parameters))
        return []

    return rows
