"""Lists, declared once for their page and their API route."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import Designation, Organisation, Role, User
from rules.catalogue import RULEBOOKS
from web.columns import MomentColumn, WordsColumn
from web.languages import retold, translated_lazy
from web.lists import Listing

RULEBOOK_CHOICES = [(key, translated_lazy(rulebook.title)) for key, rulebook in RULEBOOKS.items()]


class OrganisationTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Name"), linkify=True)
    kind = tables.Column(_("Kind"))
    place = tables.Column(_("Place"))
    code = tables.Column(_("Prefix"))
    party_number = tables.Column(_("Contracting party"))

    def render_party_number(self, value: int) -> str:
        return f"E{value}"


class DirectoryTable(OrganisationTable):
    name = tables.Column(_("Name"), linkify=("accounts:directory-entry", [tables.A("pk")]))

    class Meta:
        sequence = ["name", "..."]


class OrganisationListing(Listing):
    name = "organisations"
    table = OrganisationTable
    search_fields = ["search_text"]
    sorts = {column: column for column in ["name", "place", "code", "party_number"]}
    default_sort = "name"

    is_technical_service = django_filters.BooleanFilter(label=_("Technical service"))
    is_authority = django_filters.BooleanFilter(label=_("Authority"))


class DirectoryListing(OrganisationListing):
    name = "directory"
    table = DirectoryTable

    rulebook = django_filters.ChoiceFilter(
        label=_("Designated for"), choices=RULEBOOK_CHOICES, method="designated_for"
    )

    def designated_for(
        self, queryset: QuerySet[Organisation], name: str, value: str
    ) -> QuerySet[Organisation]:
        return queryset.filter(pk__in=Designation.objects.filter(rulebook=value).values("technical_service"))


class PersonTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Name"), linkify=("accounts:person", [tables.A("pk")]))
    email = tables.Column(_("E-mail address"))
    is_active = tables.Column(_("Account"))
    has_two_factor = tables.Column(_("Two-factor sign-in"))
    last_login = MomentColumn(_("Last sign-in"))

    def render_is_active(self, record: User) -> StrOrPromise:
        if not record.is_active:
            return _("Closed")
        return _("Administrator") if record.is_administrator else _("Open")

    def render_has_two_factor(self, value: bool) -> StrOrPromise:
        return _("On") if value else _("Off")


class PersonListing(Listing):
    name = "people"
    table = PersonTable
    search_fields = ["search_text"]
    sorts = {column: column for column in ["name", "email", "last_login"]}
    default_sort = "name"

    is_active = django_filters.BooleanFilter(label=_("Can sign in"))
    is_administrator = django_filters.BooleanFilter(label=_("Administrator"))


class MemberTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Name"), accessor="user__name")
    email = tables.Column(_("E-mail address"), accessor="user__email")
    role = tables.Column(_("Role"))


class RoleListing(Listing):
    role = django_filters.ChoiceFilter(
        label=_("Role"), choices=[(role.name.lower(), role.label) for role in Role], method="with_role"
    )

    def with_role(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return queryset.filter(role=Role[value.upper()])


class MemberListing(RoleListing):
    name = "members"
    table = MemberTable
    search_fields = ["user__search_text"]
    sorts = {"name": "user__name", "email": "user__email", "role": "role"}


class InvitationTable(tables.Table):  # type: ignore[misc]
    email = tables.Column(_("E-mail address"))
    role = tables.Column(_("Role"))
    expires_at = MomentColumn(_("Expires"))


class InvitationListing(RoleListing):
    name = "invitations"
    table = InvitationTable
    search_attributes = ["email"]
    sorts = {column: column for column in ["email", "role", "expires_at"]}


class AccreditationTable(tables.Table):  # type: ignore[misc]
    manufacturer = tables.Column(_("Manufacturer"))
    representative = tables.Column(_("Representative"))


class AccreditationListing(Listing):
    name = "accreditations"
    table = AccreditationTable
    search_attributes = ["manufacturer", "representative"]
    sorts = {column: f"{column}__name" for column in ["manufacturer", "representative"]}


class DesignationTable(tables.Table):  # type: ignore[misc]
    authority = tables.Column(_("Authority"))
    technical_service = tables.Column(_("Technical service"))
    rulebook = WordsColumn(_("Rulebook"), accessor="rulebook_title")


class DesignationListing(Listing):
    name = "designations"
    table = DesignationTable
    search_attributes = ["authority", "technical_service", "rulebook_title"]
    sorts = {
        "authority": "authority__name",
        "technical_service": "technical_service__name",
        "rulebook": "rulebook",
    }

    rulebook = django_filters.ChoiceFilter(
        label=_("Rulebook"), choices=[(key, translated_lazy(book.name)) for key, book in RULEBOOKS.items()]
    )


class ChangeTable(tables.Table):  # type: ignore[misc]
    at = MomentColumn(_("Time"))
    actor = tables.Column(_("Person"), accessor="actor__name")
    text = tables.Column(_("Event"))

    def render_text(self, value: str) -> str:
        return retold(value)


class ChangeListing(Listing):
    name = "history"
    table = ChangeTable
    search_attributes = ["text", "actor"]
    sorts = {"at": "at", "actor": "actor__name"}


class TokenTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Name"))
    created_at = MomentColumn(_("Created"))
    expires_at = MomentColumn(_("Expires"))
    last_used_at = MomentColumn(_("Last used"))


class TokenListing(Listing):
    name = "tokens"
    table = TokenTable
    search_attributes = ["name"]
    sorts = {column: column for column in ["name", "created_at", "expires_at", "last_used_at"]}
