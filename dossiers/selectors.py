"""Reading a dossier's standing, files and history, and what a person has been told."""

from collections.abc import Collection, Iterator
from typing import Any
from uuid import UUID

from django.db.models import CASCADE, Exists, F, ForeignObjectRel, OuterRef, Q, QuerySet
from django.db.models.expressions import ExpressionWrapper
from django.db.models.fields import BooleanField

from accounts.models import Accreditation, Organisation, Role, User
from accounts.selectors import memberships_in_force, organisation_ids
from dossiers.chain import Break, first_break
from dossiers.models import Attachment, Delivery, Dossier, Event, Notification, Preference, Side, Stage, Topic
from dossiers.models.dossiers import Accredited
from web.queries import written_once


def applicants_for(user: User) -> list[tuple[Organisation, Organisation | None]]:
    """Each manufacturer in whose name the person can open a dossier, with the representative if any."""
    own = organisation_ids(user, Role.EDITOR)
    mandates = Accreditation.objects.filter(representative__in=own).order_by("manufacturer__name")
    return [
        *((organisation, None) for organisation in Organisation.objects.filter(pk__in=own)),
        *(
            (mandate.manufacturer, mandate.representative)
            for mandate in mandates.select_related("manufacturer", "representative")
        ),
    ]


def taking_part(dossier: Dossier, *sides: Side) -> set[UUID]:
    """The organisations that are on these sides now. A representative is one while it is accredited."""
    mandate = Accreditation.objects.filter(
        manufacturer=dossier.manufacturer_id, representative=dossier.representative_id
    )
    return {
        organisation
        for side in sides
        for organisation in dossier.organisation_ids(side)
        if side != Side.APPLICANT or organisation == dossier.manufacturer_id or mandate.exists()
    }


def acting_sides(dossier: Dossier, user: User, role: Role = Role.EDITOR) -> list[Side]:
    own = set(organisation_ids(user, role))
    return [side for side in Side if own & taking_part(dossier, side)]


def sides_of(dossier: Dossier, organisation_id: UUID) -> list[Side]:
    """A test agency is on two."""
    return [side for side in Side if organisation_id in dossier.organisation_ids(side)]


def sent_back(dossier: Dossier) -> Event | None:
    """The event that sent the dossier back to where it is now; `details["reason"]` says why."""
    if dossier.stage not in (Stage.DRAFT, Stage.TESTING):
        return None
    return dossier.events.filter(verb="sent_back", at__gte=dossier.stage_since).last()


def attachments(dossier: Dossier) -> QuerySet[Attachment]:
    """Each says whether it `is_cited`."""
    cited = Q(*_citations(), _connector=Q.OR)
    files = dossier.attachments.select_related("added_by", "organisation")
    return files.annotate(is_cited=ExpressionWrapper(cited, BooleanField()))


def _citations() -> Iterator[Exists]:
    """Any row of any application that points at a file cites it, unless it would go with the file."""
    for relation in Attachment._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel) and not relation.many_to_many:
            model = relation.field.model
            if model._meta.auto_created or relation.on_delete is not CASCADE:
                yield Exists(model._base_manager.filter(**{relation.field.name: OuterRef("pk")}))


def history_break(dossier: Dossier) -> Break | None:
    """Unless the dossier is locked, a step taken since it was read looks like a forged one."""
    return first_break(_exported(dossier), length=dossier.history_length, last_hash=dossier.history_hash)


def _exported(dossier: Dossier) -> Iterator[dict[str, Any]]:
    position = 0
    try:
        for event in dossier.events.iterator():
            position = event.position
            yield event.exported()
    except ValueError:  # The next one's details are no longer JSON.
        yield {"position": position + 1}


def notifications_in_force() -> QuerySet[Notification]:
    """Those whose reader still acts for an organisation that still takes part."""
    member = memberships_in_force().filter(user=OuterRef("user"), organisation=OuterRef("organisation"))
    return _while_taking_part().filter(Exists(member))


def _while_taking_part() -> QuerySet[Notification]:
    return Notification.objects.filter(
        Q(dossier=None)
        | Q(organisation=F("dossier__manufacturer"))
        | Q(organisation=F("dossier__technical_service"))
        | Q(organisation=F("dossier__authority"))
        | Q(Accredited("dossier__manufacturer", "organisation"), organisation=F("dossier__representative"))
    )


def notifications_of(user: User) -> QuerySet[Notification]:
    return _notifications(user.pk, organisation_ids(user))


def _notifications(user_id: int, organisations: Collection[UUID]) -> QuerySet[Notification]:
    return _while_taking_part().filter(user=user_id, organisation__in=organisations)


def unread_count(user: User) -> int:
    return len(_unread(user.pk, tuple(organisation_ids(user))))


@written_once
def _unread(user_id: int, organisations: tuple[UUID, ...]) -> QuerySet[Notification]:
    """No more than the bell can count."""
    return _notifications(user_id, organisations).filter(read_at=None).order_by().only("pk")[:100]


def deliveries_of(user: User) -> dict[str, str]:
    chosen = Preference.objects.filter(user=user).values_list("topic", "delivery")
    return dict.fromkeys(Topic.values, Delivery.EMAIL.value) | dict(chosen)
