"""A dossier's decisions and production checks, as lists."""

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from approval.models import Decision
from web.columns import MomentColumn, YesNoColumn
from web.lists import Listing


class DecisionTable(tables.Table):  # type: ignore[misc]
    decided_at = MomentColumn(_("Time"))
    title = tables.Column(_("Decision"))
    number = tables.Column(_("Number"))
    decided_by = tables.Column(_("Decided by"), accessor="statement__signatory")
    reason = tables.Column(_("Reason"))


class DecisionListing(Listing):
    name = "decisions"
    table = DecisionTable
    search_attributes = ["title", "number", "reason", "statement__signatory", "change"]
    sorts = {column: column for column in ["decided_at", "number"]}

    kind = django_filters.ChoiceFilter(label=_("Decision"), choices=Decision.Kind.choices)


class ProductionCheckTable(tables.Table):  # type: ignore[misc]
    checked_on = MomentColumn(_("Date"))
    checked_by = tables.Column(_("Checked by"), accessor="checked_by__name")
    satisfactory = YesNoColumn(_("Satisfactory"))
    notes = tables.Column(_("What was checked"))


class ProductionCheckListing(Listing):
    name = "production-checks"
    table = ProductionCheckTable
    search_attributes = ["notes", "checked_by"]
    sorts = {"checked_on": "checked_on"}
    default_sort = "-checked_on"

    satisfactory = django_filters.BooleanFilter(label=_("Satisfactory"))
