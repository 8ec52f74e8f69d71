"""The other rulebooks, as a list."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from rules.markets import Market, Need
from web.columns import STATUS_CHOICES, StatusColumn
from web.lists import ComputedListing

COUNTED = [Need.CARRIES_OVER.value, Need.REPEAT.value, Need.MISSING.value]


class NeedColumn(tables.Column):  # type: ignore[misc]
    """How many requirements have the need that the column is named after."""

    empty_values = ()

    def render(self, record: Market, bound_column: tables.columns.BoundColumn) -> int:
        return len(record.with_need(Need(bound_column.name)))


class MarketTable(tables.Table):  # type: ignore[misc]
    rulebook = tables.Column(_("Rulebook"), accessor="rulebook__name")
    status = StatusColumn(_("As it stands"))
    carries_over = NeedColumn(_("Carries over"))
    repeat = NeedColumn(_("To be repeated"))
    missing = NeedColumn(_("Missing"))
    out_of_scope = NeedColumn(_("Outside its scope"))


class MarketListing(ComputedListing):
    name = "markets"
    table = MarketTable
    search_attributes = ["rulebook__id", "rulebook__name", "rulebook__title"]
    sorts = {"rulebook": "rulebook__name"} | {need: need for need in COUNTED}

    status = django_filters.ChoiceFilter(label=_("As it stands"), choices=STATUS_CHOICES)

    def value_of(self, row: Market, attribute: str) -> Any:
        return (
            len(row.with_need(Need(attribute))) if attribute in COUNTED else super().value_of(row, attribute)
        )
