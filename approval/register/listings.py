"""The register's lists, for their pages and their API routes."""

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from approval.models import Approval
from approval.numbering import agency_parts
from approval.numbers import parse_typed
from dossiers.models import Dossier
from rules.catalogue import RULEBOOKS
from rules.rulebook import Ending
from web.columns import MomentColumn
from web.languages import translated_lazy
from web.lists import ComputedListing, Listing
from web.searching import holding
from web.templatetags.ui import badge
from web.text import fold

# Neither supplement nor extension tells one approval from another.
_COLUMNS = {"party": "party", "regulation": "regulation", "series": "amendments", "sequence": "sequence"}


def numbered(text: str) -> Q | None:
    """The approvals that a number or mark could mean, by indexed columns; None if the text is neither."""
    if parts := agency_parts(text):
        return Q(series=parts[0], sequence=parts[1])
    if not (typed := parse_typed(text)):
        return None
    found = Q(**{_COLUMNS[name]: value for name, value in typed.known.items() if name in _COLUMNS})
    return found & Q(subject=Dossier.Subject.REESS) if typed.reess else found


def is_whole_number(text: str) -> bool:
    typed = parse_typed(text)
    return bool(agency_parts(text) or (typed and typed.sequence and (typed.party or typed.regulation)))


class RegisterTable(tables.Table):  # type: ignore[misc]
    number = tables.Column(_("Number"), linkify=True, attrs={"a": {"class": "identifier"}})
    holder = tables.Column(_("Holder"))
    type_name = tables.Column(_("Type"))
    subject = tables.Column(_("Kind"))
    status = tables.Column(_("Status"))
    decided_on = MomentColumn(_("Date"))

    def render_status(self, value: str, record: Approval) -> str:
        return badge(value, record.tone)

    def value_status(self, record: Approval) -> str:
        return record.get_status_display()


class RegisterListing(Listing):
    name = "register"
    table = RegisterTable
    search_fields = ["search_text"]
    sorts = {column: column for column in ["number", "holder", "decided_on"]}
    default_sort = "-decided_on"

    status = django_filters.ChoiceFilter(label=_("Status"), choices=Approval.Status.choices)
    subject = django_filters.ChoiceFilter(label=_("Kind"), choices=Dossier.Subject.choices)
    rulebook = django_filters.ChoiceFilter(
        label=_("Rulebook"),
        choices=[
            (key, translated_lazy(book.name))
            for key, book in RULEBOOKS.items()
            if book.ending is not Ending.REPORT
        ],
    )

    def search(self, queryset: QuerySet[Approval], name: str, value: str) -> QuerySet[Approval]:
        """A type may be called “E4” or “2000”, so words count wherever the text is not surely a number."""
        number, words = numbered(value), holding(fold(value).split())
        if number is None:
            return queryset.filter(words)
        return queryset.filter(number if is_whole_number(value) else number | words)


class IssuerTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Name"), accessor="organisation__name")
    party_number = tables.Column(_("Contracting party"), accessor="organisation__party_number")
    fingerprints = tables.Column(_("SHA-256"))

    def render_fingerprints(self, value: list[str]) -> str:
        return "\n".join(value)


class IssuerListing(ComputedListing):
    name = "certificates"
    table = IssuerTable
    search_attributes = ["organisation", "fingerprints"]
    sorts = {column: f"organisation__{column}" for column in ["name", "party_number"]}
