"""What waits for whom, and since when. An application adds to `SECTIONS` in `AppConfig.ready`."""

import datetime
from collections.abc import Collection, Iterable, Iterator
from functools import partial, reduce
from operator import or_
from uuid import UUID

from django.conf import settings
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, Role, User
from accounts.selectors import organisation_ids
from dossiers.models import Dossier, Stage
from dossiers.models.dossiers import TURNS, in_turn_of, on_any_side
from dossiers.sections import ENOUGH, Filled, Row, Section, filled
from web.languages import translated
from web.queries import written_once

NEXT_STEPS = {
    Stage.DRAFT: _("Describe the type and apply"),
    Stage.ASSESSMENT: _("Assess the change"),
    Stage.TESTING: _("Enter the tests and sign the report"),
    Stage.DECISION: _("Grant, refuse or send back"),
}

# Their rows are called with the user.
SECTIONS: list[Section] = []

# For each stage, the moment before which a dossier that is overdue in it arrived there.
_Deadlines = tuple[tuple[Stage, datetime.datetime], ...]


def days_allowed() -> dict[Stage, int]:
    """For each stage that has a time."""
    return {Stage(stage): days for stage, days in settings.STAGE_DAYS.items() if days}


def due_on(dossier: Dossier) -> datetime.date | None:
    """The last day on which the present stage is not overdue, in the reader's time zone."""
    days = days_allowed().get(Stage(dossier.stage))
    return timezone.localdate(dossier.stage_since) + datetime.timedelta(days) if days else None


def overdue() -> Q:
    return _past(_deadlines())


def _deadlines() -> _Deadlines:
    midnight = timezone.localtime().replace(hour=0, minute=0, second=0, microsecond=0)
    return tuple((stage, midnight - datetime.timedelta(days)) for stage, days in days_allowed().items())


def _past(deadlines: _Deadlines) -> Q:
    return reduce(or_, (Q(stage=stage, stage_since__lt=since) for stage, since in deadlines), Q(pk__in=[]))


def waiting_for_others(organisations: Collection[UUID]) -> Q:
    return Q(stage__in=list(TURNS)) & ~in_turn_of(organisations)


def work_queue(user: User) -> dict[str, Filled]:
    """Nothing waits for a viewer, who can take no step."""
    reading, acting = tuple(organisation_ids(user)), tuple(organisation_ids(user, Role.EDITOR))
    own = [
        ("mine", _("Waiting for you"), 10, "turn=mine", _in_turn(acting)),
        ("overdue", _("Overdue"), 11, "overdue=true", _overdue(reading, _deadlines())),
        ("others", _("Waiting for others"), 90, "turn=others", _with_others(reading, acting)),
    ]
    names = _party_names(dossier for *_shown, dossiers in own for dossier in dossiers)
    address = reverse("dossiers")
    sections = [
        Section(
            key, title, partial(_rows, dossiers, names, acting), order, f"{address}?{query}&sort=stage_since"
        )
        for key, title, order, query, dossiers in own
    ]
    queue = filled([*sections, *SECTIONS], user)
    further = queue.keys() - {key for key, *_rest in own}
    queue["overdue"].rows += (row for key in sorted(further) for row in queue[key].rows if row.days_overdue)
    queue["overdue"].rows.sort(key=lambda row: -row.days_overdue)
    return queue


@written_once
def _in_turn(acting: tuple[UUID, ...]) -> QuerySet[Dossier]:
    return _longest_waiting(in_turn_of(acting))


@written_once
def _overdue(reading: tuple[UUID, ...], deadlines: _Deadlines) -> QuerySet[Dossier]:
    return _longest_waiting(on_any_side(reading) & _past(deadlines))


@written_once
def _with_others(reading: tuple[UUID, ...], acting: tuple[UUID, ...]) -> QuerySet[Dossier]:
    return _longest_waiting(on_any_side(reading) & ~in_turn_of(acting))


def _longest_waiting(condition: Q) -> QuerySet[Dossier]:
    return Dossier.objects.filter(condition, stage__in=list(TURNS)).order_by("stage_since", "pk")[:ENOUGH]


def _party_names(dossiers: Iterable[Dossier]) -> dict[UUID, str]:
    """Read apart: PostgreSQL would join the names to every row before it sorts and cuts the list."""
    parties = {each for dossier in dossiers for each in _named_in(dossier)}
    return dict(Organisation.objects.filter(pk__in=parties).values_list("pk", "name"))


def _named_in(dossier: Dossier) -> list[UUID]:
    assert dossier.turn is not None
    return [dossier.manufacturer_id, *dossier.organisation_ids(dossier.turn)]


def _rows(
    dossiers: list[Dossier], names: dict[UUID, str], acting: Collection[UUID], user: User
) -> Iterator[Row]:
    for dossier in dossiers:
        assert dossier.turn is not None
        step = str(NEXT_STEPS[Stage(dossier.stage)])
        in_turn = dossier.organisation_ids(dossier.turn)
        if not set(acting) & set(in_turn):
            step = gettext("With %(organisation)s") % {"organisation": names[in_turn[0]]}
        yield Row(
            title=dossier.name,
            url=dossier.get_absolute_url(),
            note=" · ".join(
                [step, dossier.reference, translated(dossier.book.name), names[dossier.manufacturer_id]]
            ),
            icon=dossier.icon,
            status=dossier.verdict if dossier.stage != Stage.DRAFT else "",
            due_on=due_on(dossier),
            dossier_id=dossier.pk,
        )
