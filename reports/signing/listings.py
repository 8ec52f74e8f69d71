"""The list of reports across dossiers."""

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from reports.models import Report
from rules.catalogue import RULEBOOKS
from web.columns import MomentColumn, StatusColumn
from web.languages import translated_lazy
from web.lists import Listing

RESULTS = [("pass", _("Pass")), ("fail", _("Fail"))]


class ReportTable(tables.Table):  # type: ignore[misc]
    number = tables.Column(_("Number"), linkify=True, attrs={"td": {"class": "text-nowrap"}})
    dossier = tables.Column(_("Dossier"), accessor="dossier__name")
    manufacturer = tables.Column(_("Manufacturer"), accessor="dossier__manufacturer__name")
    rulebook = tables.Column(_("Rulebook"), accessor="dossier__book__name")
    signed_at = MomentColumn(_("Signed"))
    result = StatusColumn(_("Verdict"))
    replaced_by = tables.Column(_("Replaced by"), accessor="replaced_by__number")


class ReportListing(Listing):
    name = "reports"
    table = ReportTable
    search_fields = ["search_text"]
    sorts = {"number": "number", "signed_at": "signed_at"}
    default_sort = "-signed_at"

    rulebook = django_filters.ChoiceFilter(
        "dossier__rulebook",
        label=_("Rulebook"),
        choices=[(key, translated_lazy(book.name)) for key, book in RULEBOOKS.items()],
    )
    verdict = django_filters.ChoiceFilter("result", label=_("Verdict"), choices=RESULTS)
    replaced = django_filters.BooleanFilter(label=_("Replaced"), method="is_replaced")

    def is_replaced(self, queryset: QuerySet[Report], name: str, value: bool) -> QuerySet[Report]:
        return queryset.filter(replacement__isnull=not value)
