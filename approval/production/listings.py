"""Lists, declared once for their page and their API route."""

import datetime

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from approval.models import Approval
from approval.production.selectors import overdue
from reports.entry.listings import TEST_CHOICES
from web.columns import STATUS_CHOICES, MomentColumn, StatusColumn, WordsColumn, YesNoColumn
from web.lists import Listing
from web.templatetags import ui


class RecordTable(tables.Table):  # type: ignore[misc]
    number = tables.Column(_("No."))
    title = WordsColumn(_("Test"), linkify=True)
    sample = tables.Column(_("Sample"))
    batch = tables.Column(_("Batch"))
    tested_on = MomentColumn(_("Tested"))
    organisation = tables.Column(_("Recorded by"), accessor="organisation__name")
    status = StatusColumn(_("Result"))


class RecordListing(Listing):
    name = "production-records"
    table = RecordTable
    search_fields = ["search_text"]
    sorts = {"number": "number", "tested_on": "tested_on"}
    default_sort = "-number"

    requirement = django_filters.ChoiceFilter(label=_("Test"), choices=TEST_CHOICES)
    status = django_filters.ChoiceFilter(label=_("Result"), choices=STATUS_CHOICES)


class InspectionTable(tables.Table):  # type: ignore[misc]
    inspected_on = MomentColumn(_("Date"))
    production_unit = tables.Column(_("Production unit"))
    entered_by = tables.Column(_("Recorded by"), accessor="entered_by__name")
    records_presented = YesNoColumn(_("Records presented"))
    samples_taken = tables.Column(_("Samples taken"))
    satisfactory = YesNoColumn(_("Satisfactory"))
    findings = tables.Column(_("Findings"))


class InspectionListing(Listing):
    name = "inspections"
    table = InspectionTable
    search_attributes = ["production_unit", "findings", "entered_by"]
    sorts = {column: column for column in ["inspected_on", "production_unit"]}
    default_sort = "-inspected_on"

    satisfactory = django_filters.BooleanFilter(label=_("Satisfactory"))


class NonConformityTable(tables.Table):  # type: ignore[misc]
    number = tables.Column(_("No."))
    what = tables.Column(_("What was found"))
    opened_on = MomentColumn(_("Found"))
    is_corrected = YesNoColumn(_("Corrected"))
    is_shown_to_conform = YesNoColumn(_("Shown to conform"))
    closed_on = MomentColumn(_("Closed"))


class NonConformityListing(Listing):
    name = "non-conformities"
    table = NonConformityTable
    search_attributes = ["what"]
    sorts = {column: column for column in ["number", "opened_on", "closed_on"]}
    default_sort = "-number"

    is_open = django_filters.BooleanFilter("closed_on", "isnull", label=_("Open"))


class InspectionDueTable(tables.Table):  # type: ignore[misc]
    number = tables.Column(_("Approval"), linkify=("dossier-production", [tables.A("dossier_id")]))
    type_name = tables.Column(_("Type"))
    holder = tables.Column(_("Holder"))
    last_inspected_on = MomentColumn(_("Last inspected"))
    due_on = tables.Column(_("Inspection due"))
    has_non_conformity = tables.Column(_("Non-conformity"))

    def value_due_on(self, value: datetime.date) -> datetime.date:
        return value

    def render_due_on(self, value: datetime.date) -> str:
        late = ui.badge(gettext("Overdue"), "danger", "clock") if value < timezone.localdate() else ""
        return format_html("{} {}", ui.moment(value), late)

    def value_has_non_conformity(self, value: bool) -> str:
        return gettext("Open") if value else gettext("None open")

    def render_has_non_conformity(self, value: bool) -> str:
        return ui.badge(self.value_has_non_conformity(value), "danger" if value else "quiet")


class InspectionDueListing(Listing):
    name = "inspections-due"
    table = InspectionDueTable
    search_fields = ["search_text"]
    sorts = {"number": "number", "holder": "holder", "due_on": "due_on"}
    default_sort = "due_on"

    overdue = django_filters.BooleanFilter(label=_("Overdue"), method="by_lateness")
    has_non_conformity = django_filters.BooleanFilter(label=_("Open non-conformity"))

    def by_lateness(self, queryset: QuerySet[Approval], name: str, value: bool) -> QuerySet[Approval]:
        return overdue(queryset) if value else queryset.exclude(pk__in=overdue(queryset).values("pk"))
