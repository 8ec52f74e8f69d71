"""What the control of production puts into people's work queues."""

from collections.abc import Iterator
from operator import attrgetter
from uuid import UUID

from django.db.models import QuerySet, prefetch_related_objects
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Role, User
from accounts.selectors import memberships_of
from approval.models import Approval, NonConformity
from approval.production.selectors import NOTICE, controlled, first_to_inspect, inspection_due_on
from dossiers.models import Dossier, Side
from dossiers.models.dossiers import on_side
from dossiers.sections import ENOUGH, Row
from web.queries import written_once


def production_rows(user: User) -> Iterator[Row]:
    """The most pressing first. Nothing waits for a viewer, who can take no step."""
    own = [each.organisation for each in memberships_of(user) if each.role >= Role.EDITOR]
    acting, authorities = tuple(each.pk for each in own), [each.pk for each in own if each.is_authority]

    still_open = _non_conformities(acting)
    prefetch_related_objects(still_open, "dossier")
    for found in still_open:
        yield Row(
            title=found.dossier.name,
            url=found.get_absolute_url(),
            note=_("%(what)s: it needs %(lacks)s") % {"what": found, "lacks": found.lacks_text},
            icon="alert-triangle",
            badge=_("Non-conformity"),
            dossier_id=found.dossier_id,
        )

    to_inspect = first_to_inspect(authorities, timezone.localdate() + NOTICE, ENOUGH)
    yield from _rows(to_inspect, _("Inspect production"), is_inspection=True)
    unplanned = sorted(_unplanned(acting), key=attrgetter("pk"))
    yield from _rows(unplanned, _("Write the control plan"), is_inspection=False)


@written_once
def _non_conformities(acting: tuple[UUID, ...]) -> QuerySet[NonConformity]:
    holds, oversees = (on_side(side, acting, "dossier__") for side in (Side.APPLICANT, Side.AUTHORITY))
    in_force = controlled("dossier__approval__")
    return NonConformity.objects.filter(holds | oversees, in_force, closed_on=None)[:ENOUGH]


@written_once
def _unplanned(acting: tuple[UUID, ...]) -> QuerySet[Approval]:
    """In no order: PostgreSQL would walk through every approval in it, for someone who holds none."""
    holds = on_side(Side.APPLICANT, acting, "dossier__")
    return Approval.objects.filter(controlled(), holds, has_control_plan=False)[:ENOUGH]


def _rows(approvals: list[Approval], step: str, *, is_inspection: bool) -> Iterator[Row]:
    if not approvals:
        return
    names = dict(
        Dossier.objects.filter(pk__in=[each.dossier_id for each in approvals]).values_list("pk", "name")
    )
    for approval in approvals:
        assert approval.dossier_id is not None
        yield Row(
            title=names[approval.dossier_id],
            url=reverse("dossier-production", args=[approval.dossier_id]),
            note=f"{step} · {approval.number} · {approval.holder}",
            icon="clipboard-check",
            due_on=inspection_due_on(approval) if is_inspection else None,
            dossier_id=approval.dossier_id,
        )
