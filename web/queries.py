"""Queries that every visit repeats. Django takes longer to write their SQL than a database to answer it."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db.models import Model, QuerySet

P = ParamSpec("P")
M = TypeVar("M", bound=Model)

MOST_KEPT = 500


def written_once(build: Callable[P, QuerySet[M]]) -> Callable[P, list[M]]:
    """Keep the SQL for each set of arguments, and read its rows afresh on every call.

    `build` may depend on nothing but its arguments, and cannot use `select_related` or `values`.
    """

    @lru_cache(MOST_KEPT)
    def written(*args: Any, **kwargs: Any) -> tuple[type[M], str, tuple[Any, ...]] | None:
        queryset = build(*args, **kwargs)
        try:
            return queryset.model, *queryset.query.sql_with_params()
        except EmptyResultSet:
            return None

    @wraps(build)
    def rows(*args: P.args, **kwargs: P.kwargs) -> list[M]:
        match written(*args, **kwargs):
            case model, sql, parameters:
                return list(model._base_manager.raw(sql, parameters))
        return []

    return rows
