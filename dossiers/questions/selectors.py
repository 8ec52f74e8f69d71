"""Reading threads. Every way in leaves out other organisations' notes."""

from collections.abc import Iterator
from uuid import UUID

from django.db.models import Case, F, Prefetch, Q, QuerySet, When, prefetch_related_objects
from django.utils.translation import gettext as _

from accounts.models import Role, User
from accounts.selectors import memberships_in_force, organisation_ids
from dossiers.models import Dossier, Message, Question, Side
from dossiers.models.dossiers import on_side
from dossiers.sections import ENOUGH, Row
from web.queries import written_once


def open_questions(dossier: Dossier) -> QuerySet[Question]:
    """The same for every side: no notes."""
    return dossier.questions.filter(closed_at=None).exclude(addressee="")


def threads(dossier: Dossier, user: User) -> QuerySet[Question]:
    """Questions and own notes, open ones first. `shown_messages` are those that this person may read."""
    own = Q(organisation__in=memberships_in_force().filter(user=user).values("organisation"))
    messages = Message.objects.filter(Q(is_note=False) | own).select_related("author", "organisation")
    visible = dossier.questions.filter(~Q(addressee="") | own)
    ordered = visible.order_by(F("closed_at").desc(nulls_first=True), "asked_at", "pk")
    return ordered.prefetch_related(Prefetch("messages", messages, "shown_messages"))


def queue_rows(user: User) -> Iterator[Row]:
    """A question waits for its answer, and then for those who asked to close it."""
    waiting = _waiting_for(tuple(organisation_ids(user, Role.EDITOR)))
    prefetch_related_objects(waiting, "dossier")
    for question in waiting:
        dossier = question.dossier
        yield Row(
            title=question.topic,
            url=question.get_absolute_url(),
            note=f"{dossier.reference} · {dossier.name}",
            icon="message",
            badge=_("Answered") if question.is_answered else _("To answer"),
            dossier_id=dossier.pk,
        )


@written_once
def _waiting_for(acting: tuple[UUID, ...]) -> QuerySet[Question]:
    turn = Case(When(is_answered=True, then="side"), default="addressee")
    mine = Q(*(Q(on_side(side, acting, via="dossier__"), turn=side) for side in Side), _connector=Q.OR)
    return Question.objects.alias(turn=turn).filter(mine, closed_at=None)[:ENOUGH]
