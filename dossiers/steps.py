"""Every business action is a step: lock the dossier, check role and stage, change it, write history."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Accreditation, Organisation, Role, User
from accounts.selectors import memberships_of, remembering_memberships
from dossiers.chain import hash_of
from dossiers.models import Dossier, Event, Revision, Side, Stage
from dossiers.signals import event_recorded, revision_changed
from dossiers.words import with_words
from rules import jsontext
from web.errors import Conflict, NotAllowed, Refusal


@dataclass
class Step:
    """A locked dossier, and who acts on it. Nobody does where the product itself takes the step."""

    dossier: Dossier
    by: User | None = None
    organisation: Organisation | None = None
    moved: bool = False

    @cached_property
    def revision(self) -> Revision:
        return self.dossier.current_revision()

    def move_to(self, stage: Stage) -> None:
        self.dossier.stage, self.dossier.stage_since = stage, timezone.now()
        self.moved = True

    def make_findable(self, *texts: str) -> None:
        self.dossier.search_text = with_words(self.dossier.search_text, *texts)

    def verdict_may_differ(self) -> None:
        self.revision.changes += 1
        self.revision.save()
        revision_changed.send(Revision, revision=self.revision)

    def record(self, verb: str, wording: str, /, **details: Any) -> Event:
        """Write history and save the dossier. `wording`, marked with `gettext_noop`, follows a name.

        Everyone who takes part, now or later, can read the details.
        """
        dossier = self.dossier
        event = Event(
            dossier=dossier,
            position=dossier.history_length + 1,
            at=timezone.now(),
            actor=self.by,
            actor_name=self.by.name if self.by else "",
            organisation_name=self.organisation.name if self.organisation else "",
            verb=verb,
            wording=wording,
            details=jsontext.loads(jsontext.dumps(details)),  # Hash them as they will be read back.
            previous_hash=dossier.history_hash,
        )
        event.hash = hash_of(event.content())
        event.save()
        dossier.history_length, dossier.history_hash, dossier.updated_at = (
            event.position,
            event.hash,
            event.at,
        )
        dossier.save()
        event_recorded.send(Event, event=event, moved=self.moved)
        self.moved = False
        return event


@contextmanager
def locked(dossier: Dossier) -> Iterator[Step]:
    """A step that the product itself takes. `dossier` is brought up to date under the lock."""
    with transaction.atomic(), remembering_memberships(False):
        dossier.refresh_from_db(from_queryset=Dossier.objects.select_for_update(no_key=True))
        yield Step(dossier)


@contextmanager
def step_on(
    dossier: Dossier, by: User, *sides: Side, stages: Collection[Stage] = Stage, role: Role = Role.EDITOR
) -> Iterator[Step]:
    """A step by a person with at least `role` on one of `sides`, while the dossier is in one of `stages`."""
    with locked(dossier):
        organisation = acting_organisation(dossier, by, *sides, role=role)
        if organisation is None:
            if acting_organisation(dossier, by, *Side, role=Role.VIEWER) is None:
                raise Http404
            raise NotAllowed(
                _("This step is for the %(sides)s, and needs the role “%(role)s” there.")
                % {"sides": _(" or the ").join(str(side.label) for side in sides), "role": role.label}
            )
        if dossier.stage not in stages:
            raise Refusal(
                _("This step cannot be taken at the dossier's present stage, “%(stage)s”.")
                % {"stage": dossier.get_stage_display()}
            )
        yield Step(dossier, by, organisation)


def acting_organisation(
    dossier: Dossier, user: User, *sides: Side, role: Role = Role.EDITOR
) -> Organisation | None:
    """The organisation for which the person can act on one of these sides, if any."""
    own = {each.organisation_id: each.organisation for each in memberships_of(user) if each.role >= role}
    for side in sides:
        for organisation_id in filter(own.__contains__, dossier.organisation_ids(side)):
            represents = side == Side.APPLICANT and organisation_id != dossier.manufacturer_id
            mandate = {"manufacturer_id": dossier.manufacturer_id, "representative_id": organisation_id}
            if not represents or Accreditation.objects.filter(**mandate).exists():
                return own[organisation_id]
    return None


def require_version(*, read: int, stored: int) -> None:
    if read != stored:
        raise Conflict(_("Someone else has saved this since you opened it. Nothing of yours was saved."))


def require_reason(reason: str) -> str:
    if not reason.strip():
        raise ValidationError({"reason": _("Give the reason.")})
    return reason.strip()
