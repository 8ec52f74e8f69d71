"""Lists, declared once for their page and their API route."""

from typing import Any
from uuid import UUID

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.template.defaultfilters import filesizeformat
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.models import Role
from accounts.selectors import organisation_ids
from dossiers import queue
from dossiers.history import changes_in
from dossiers.models import Dossier, Event, Notification, Stage, Topic
from dossiers.models.dossiers import DossierQuerySet, in_turn_of
from dossiers.notifying import ROUTINE_VERBS
from dossiers.search import matching_dossiers
from jobs.models import State
from rules.catalogue import RULEBOOKS
from rules.rulebook import Ending
from web.columns import STATUS_CHOICES, MomentColumn, StatusColumn, WordsColumn
from web.languages import retold, translated, translated_lazy
from web.lists import ComputedListing, Listing


class DossierTable(tables.Table):  # type: ignore[misc]
    reference = tables.Column(_("Reference"), attrs={"td": {"class": "clause"}})
    name = tables.Column(_("Type"), attrs={"td": {"class": "type-name"}})
    subject = tables.Column(_("Subject"), visible=False)
    rulebook = tables.Column(_("Rulebook"), accessor="book__name", visible=False)
    manufacturer = tables.Column(_("Manufacturer"), accessor="manufacturer__name")
    technical_service = tables.Column(
        _("Technical service"), accessor="technical_service__name", visible=False
    )
    authority = tables.Column(_("Authority"), accessor="authority__name", visible=False)
    number = tables.Column(_("Number"), attrs={"td": {"class": "clause"}})
    stage = tables.Column(_("Stage"))
    verdict = StatusColumn(_("Verdict"))
    stage_since = MomentColumn(_("In this stage since"), attrs={"cell": {"class": "clause if-room"}})
    updated_at = MomentColumn(_("Last change"), attrs={"cell": {"class": "clause if-room"}})

    def render_name(self, record: Dossier) -> str:
        facts = (
            record.get_absolute_url(),
            record.name,
            record.get_subject_display(),
            translated(record.book.name),
        )
        return format_html('<a href="{}">{}</a><small>{} · {}</small>', *facts)

    def value_name(self, value: str) -> str:
        return value


class DossierListing(Listing):
    name = "dossiers"
    table = DossierTable
    search_fields = ["search_text"]
    sorts = {"reference": "id"} | {name: name for name in ["name", "number", "stage_since", "updated_at"]}
    default_sort = "-updated_at"

    stage = django_filters.ChoiceFilter(label=_("Stage"), choices=Stage.choices)
    turn = django_filters.ChoiceFilter(
        label=_("Waiting for"), choices=[("mine", _("Me")), ("others", _("Others"))], method="waiting_for"
    )
    overdue = django_filters.BooleanFilter(label=_("Overdue"), method="late")
    rulebook = django_filters.ChoiceFilter(
        label=_("Rulebook"), choices=[(key, translated_lazy(book.name)) for key, book in RULEBOOKS.items()]
    )
    subject = django_filters.ChoiceFilter(label=_("Subject"), choices=Dossier.Subject.choices)
    verdict = django_filters.ChoiceFilter(label=_("Verdict"), choices=STATUS_CHOICES)
    organisation = django_filters.UUIDFilter(
        label=_("Organisation that takes part"), method="shared_with", widget=forms.HiddenInput
    )

    def search(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return queryset.filter(matching_dossiers(value))

    def waiting_for(self, queryset: DossierQuerySet, name: str, value: str) -> DossierQuerySet:
        acting = organisation_ids(self.request.user, Role.EDITOR)
        return queryset.filter(in_turn_of(acting) if value == "mine" else queue.waiting_for_others(acting))

    def late(self, queryset: DossierQuerySet, name: str, value: bool) -> DossierQuerySet:
        return queryset.filter(queue.overdue()) if value else queryset.exclude(queue.overdue())

    def shared_with(self, queryset: DossierQuerySet, name: str, value: UUID) -> DossierQuerySet:
        return queryset.shared_with([value])


class FileTable(tables.Table):  # type: ignore[misc]
    name = tables.Column(_("Name"), linkify=True, attrs={"td": {"class": "user-text"}})
    size_bytes = tables.Column(_("Size"), attrs={"cell": {"class": "number"}})
    added_by = tables.Column(_("Added by"), accessor="added_by__name")
    organisation = tables.Column(_("Organisation"), accessor="organisation__name")
    added_at = MomentColumn(_("Added"), attrs={"td": {"class": "clause"}})
    sha256 = tables.Column(_("SHA-256"), visible=False)
    use = tables.TemplateColumn(
        template_name="dossiers/file_use.html", verbose_name=_("Use"), exclude_from_export=True
    )

    def render_size_bytes(self, value: int) -> str:
        return filesizeformat(value)

    def value_size_bytes(self, value: int) -> int:
        return value


class FileListing(Listing):
    name = "files"
    table = FileTable
    search_attributes = ["name", "added_by", "organisation"]
    sorts = {name: name for name in ["name", "size_bytes", "added_at"]}
    default_sort = "-added_at"

    is_cited = django_filters.BooleanFilter(label=_("Cited"))


class PictureTable(tables.Table):  # type: ignore[misc]
    slot = tables.Column(_("Item"))
    name = tables.Column(_("Name"), accessor="attachment__name")
    caption = tables.Column(_("Caption"))
    sha256 = tables.Column(_("SHA-256"), accessor="attachment__sha256")


class PictureListing(Listing):
    name = "pictures"
    table = PictureTable
    search_attributes = ["caption", "attachment"]
    sorts = {"slot": "slot", "name": "attachment__name", "caption": "caption"}

    slot = django_filters.CharFilter(label=_("Item"), max_length=60)


class EventTable(tables.Table):  # type: ignore[misc]
    position = tables.Column(_("Number"))
    at = MomentColumn(_("Time"))
    actor_name = tables.Column(_("Person"))
    organisation_name = tables.Column(_("Organisation"))
    sentence = tables.Column(_("Event"))
    changes = tables.Column(_("Changes"), empty_values=())
    hash = tables.Column(_("Hash"))

    def render_changes(self, record: Event) -> str:
        return "\n".join(
            f"{each.label}: {each.before or '—'} → {each.after or '—'}" for each in changes_in(record)
        )


class EventListing(Listing):
    name = "history"
    table = EventTable
    search_attributes = ["sentence", "organisation_name", "remark"]
    sorts = {"position": "position"}
    default_sort = "-position"

    milestones = django_filters.BooleanFilter(label=_("Milestones"), method="only_milestones")

    def only_milestones(self, queryset: QuerySet[Event], name: str, value: bool) -> QuerySet[Event]:
        return queryset.exclude(verb__in=ROUTINE_VERBS) if value else queryset.filter(verb__in=ROUTINE_VERBS)


class NotificationTable(tables.Table):  # type: ignore[misc]
    created_at = MomentColumn(_("Time"))
    dossier = tables.Column(_("Dossier"))
    topic = tables.Column(_("Topic"))
    text = tables.Column(_("Text"))
    read_at = MomentColumn(_("Read"))

    def render_text(self, record: Notification) -> str:
        return f"{retold(record.headline)}\n{record.detail}".rstrip()


class NotificationListing(Listing):
    name = "notifications"
    table = NotificationTable
    search_fields = ["search_text", "dossier__search_text"]
    sorts = {"created_at": "created_at"}

    topic = django_filters.ChoiceFilter(label=_("Topic"), choices=Topic.choices)
    is_unread = django_filters.BooleanFilter("read_at", "isnull", label=_("Unread"))


class JobTable(tables.Table):  # type: ignore[misc]
    created_at = MomentColumn(_("Created"))
    title = tables.Column(_("Work"))
    state = tables.Column(_("State"))
    attempts = tables.Column(_("Attempts"))
    error = tables.Column(_("Error"))


class JobListing(Listing):
    name = "jobs"
    table = JobTable
    search_attributes = ["title", "error"]
    sorts = {column: column for column in ["created_at", "state"]}

    state = django_filters.ChoiceFilter(label=_("State"), choices=State.choices)


class RulebookTable(tables.Table):  # type: ignore[misc]
    id = tables.Column(_("Identifier"))
    name = WordsColumn(_("Name"))
    title = WordsColumn(_("Title"))
    ending = tables.Column(_("Ends in"))


class RulebookListing(ComputedListing):
    name = "rulebooks"
    table = RulebookTable
    search_attributes = ["id", "name", "title"]
    sorts = {column: column for column in ["id", "name"]}

    ending = django_filters.ChoiceFilter(
        label=_("Ends in"), choices=[(each.value, each.value) for each in Ending]
    )
