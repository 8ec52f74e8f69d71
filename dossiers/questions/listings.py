"""A dossier's questions and notes, as a list."""

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from dossiers.models import Message, Side
from web.columns import MomentColumn
from web.lists import Listing


class QuestionTable(tables.Table):  # type: ignore[misc]
    asked_at = MomentColumn(_("Asked"))
    topic = tables.Column(_("About"))
    side = tables.Column(_("Asked by"))
    addressee = tables.Column(_("Asked of"))
    messages = tables.Column(_("Messages"), accessor="shown_messages")
    closed_at = MomentColumn(_("Closed"))

    def render_messages(self, value: list[Message]) -> str:
        note = f" ({_('note')})"
        return "\n".join(f"{each.author.name}{note if each.is_note else ''}: {each.text}" for each in value)


class QuestionListing(Listing):
    name = "questions"
    table = QuestionTable
    search_attributes = ["topic", "shown_messages"]
    sorts = {column: column for column in ["asked_at", "closed_at"]}

    addressee = django_filters.ChoiceFilter(label=_("Asked of"), choices=Side.choices)
    is_open = django_filters.BooleanFilter("closed_at", "isnull", label=_("Open"))
