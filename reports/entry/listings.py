"""A dossier's test plan and its runs, as lists."""

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from reports.models import Run
from rules.document import INPUTS, Tests
from rules.fields import describe
from web.columns import STATUS_CHOICES, MomentColumn, StatusColumn, WordsColumn, YesNoColumn
from web.languages import translated, translated_lazy
from web.lists import ComputedListing, Listing

TEST_CHOICES = [(key, translated_lazy(describe(Tests)[key].label)) for key in INPUTS]


class PlanTable(tables.Table):  # type: ignore[misc]
    clause = tables.Column(_("Clause"))
    title = WordsColumn(_("Requirement"))
    applies = YesNoColumn(_("Applies"))
    reason = WordsColumn(_("Why"))
    sample = tables.Column(_("Sample"), accessor="run__sample")
    tested_on = MomentColumn(_("Date"), accessor="run__tested_on")
    status = StatusColumn(_("Status"))


class PlanListing(ComputedListing):
    name = "tests"
    table = PlanTable
    search_attributes = ["requirement", "clause", "title", "run__sample"]
    sorts = {"title": "title", "tested_on": "run__tested_on", "status": "status"}

    status = django_filters.ChoiceFilter(label=_("Status"), choices=STATUS_CHOICES)
    applies = django_filters.BooleanFilter(label=_("Applies"))


class RunTable(tables.Table):  # type: ignore[misc]
    requirement = tables.Column(
        _("Test"), linkify=("dossier-test", [tables.A("dossier_id"), tables.A("requirement")])
    )
    number = tables.Column(_("Run"))
    counts = YesNoColumn(_("Counts"))
    sample = tables.Column(_("Sample"))
    tested_on = MomentColumn(_("Date"), attrs={"td": {"class": "clause"}})
    deviations = tables.Column(_("Deviations"), attrs={"td": {"class": "user-text"}})
    repeat_reason = tables.Column(_("Why repeated"), attrs={"td": {"class": "user-text"}})

    def render_requirement(self, record: Run) -> str:
        return translated(record.title)


class RunListing(Listing):
    name = "runs"
    table = RunTable
    search_attributes = ["title", "sample", "deviations", "repeat_reason"]
    sorts = {column: column for column in ["requirement", "sample", "tested_on"]}

    requirement = django_filters.ChoiceFilter(label=_("Test"), choices=TEST_CHOICES)
    counts = django_filters.BooleanFilter(label=_("Counts"))
