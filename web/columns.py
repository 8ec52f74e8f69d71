"""Columns for a list's table. Each is drawn for the page, and gives a plain value to an export."""

from datetime import date

import django_tables2 as tables
from django.utils.translation import gettext as _

from web.languages import translated
from web.templatetags import ui

STATUS_CHOICES = [(status, label) for status, (label, *_look) in ui.STATUSES.items()]


class MomentColumn(tables.Column):  # type: ignore[misc]
    """A date, or a time in the user's zone."""

    def render(self, value: date) -> str:
        return ui.moment(value)

    def value(self, value: date) -> date:
        return value


class StatusColumn(tables.Column):  # type: ignore[misc]
    """A verdict: pass, fail, invalid, incomplete or not_applicable."""

    def render(self, record: object, bound_column: tables.columns.BoundColumn) -> str:
        # `value` would be the label, where the model's field has choices.
        return ui.status_badge(bound_column.accessor.resolve(record))

    def value(self, record: object, bound_column: tables.columns.BoundColumn) -> str:
        return str(ui.STATUSES[bound_column.accessor.resolve(record)][0])


class YesNoColumn(tables.Column):  # type: ignore[misc]
    def render(self, value: bool) -> str:
        return _("Yes") if value else _("No")


class WordsColumn(tables.Column):  # type: ignore[misc]
    """Words of the rules, such as a requirement's title, in the reader's language."""

    def render(self, value: str) -> str:
        return translated(value)
