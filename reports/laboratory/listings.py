import datetime

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from reports.models import Instrument
from web.columns import MomentColumn
from web.lists import Listing
from web.templatetags.ui import badge

NOTICE = datetime.timedelta(days=30)


def standing_today(instrument: Instrument) -> tuple[StrOrPromise, str]:
    """A label and its tone. No verdict depends on it: a test is judged by its own day."""
    today = timezone.localdate()
    if not instrument.in_service:
        return _("Out of service"), "quiet"
    if instrument.calibration_on(today) is None:
        return _("Out of calibration"), "danger"
    if instrument.calibrated_until and instrument.calibrated_until <= today + NOTICE:
        return _("Due soon"), "warning"
    return _("In calibration"), "success"


class InstrumentTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Instrument"), linkify=True)
    serial_number = tables.Column(_("Serial number"))
    technical_service = tables.Column(_("Technical service"), accessor="technical_service__name")
    calibrated_until = MomentColumn(_("Calibrated until"))
    in_service = tables.Column(_("Today"))

    def render_in_service(self, record: Instrument) -> str:
        label, tone = standing_today(record)
        return badge(str(label), tone)

    def value_in_service(self, record: Instrument) -> str:
        return str(standing_today(record)[0])


class InstrumentListing(Listing):
    name = "instruments"
    table = InstrumentTable
    search_fields = ["search_text"]
    sorts = {column: column for column in ["name", "serial_number", "calibrated_until"]}
    default_sort = "name"

    due = django_filters.BooleanFilter(label=_("Due within 30 days"), method="is_due")
    in_service = django_filters.BooleanFilter(label=_("In service"))

    def is_due(self, queryset: QuerySet[Instrument], name: str, value: bool) -> QuerySet[Instrument]:
        due = Q(calibrated_until=None) | Q(calibrated_until__lte=timezone.localdate() + NOTICE)
        return queryset.filter(due if value else ~due)


class NamedInstrumentTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Instrument"))
    serial_number = tables.Column(_("Serial number"))
    calibrated_until = MomentColumn(_("Calibrated until"))


class NamedInstrumentListing(Listing):
    """For every side of a dossier, so without what the laboratory keeps to itself."""

    name = "instruments"
    table = NamedInstrumentTable
    search_attributes = ["name", "serial_number"]
    sorts = InstrumentListing.sorts


class CalibrationTable(tables.Table):  # type: ignore[misc]
    certificate = tables.Column(_("Certificate"))
    calibrated_by = tables.Column(_("Calibrated by"))
    valid_from = MomentColumn(_("Valid from"))
    valid_until = MomentColumn(_("Valid until"))
    added_at = MomentColumn(_("Added"))
    withdrawn_at = MomentColumn(_("Withdrawn"))
    withdrawn_reason = tables.Column(_("Why it was withdrawn"))


class CalibrationListing(Listing):
    name = "calibrations"
    table = CalibrationTable
    search_attributes = ["certificate", "calibrated_by", "withdrawn_reason"]
    sorts = {column: column for column in ["certificate", "valid_until", "added_at"]}
    default_sort = "-added_at"

    stands = django_filters.BooleanFilter("withdrawn_at", "isnull", label=_("Stands"))
