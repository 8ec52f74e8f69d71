"""Changing a dossier by a workbook or a dossier file: all of it, or nothing."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, User
from approval.exchange.changes import Changed, changes_between
from approval.exchange.faults import Fault, Faulty, faults_of
from approval.exchange.parts import Comparison, Part
from approval.exchange.staleness import others_events_since, undone_by
from dossiers.models import Dossier, Event, Side
from dossiers.services.opening import dossier_open
from dossiers.steps import Step, step_on
from reports.assembly import evaluation_of
from reports.models import Instrument
from rules.catalogue import RULEBOOKS
from rules.encodings import ASK
from rules.parsing import MOST_BYTES, Unreadable
from web.errors import Conflict, Refusal
from web.languages import translated
from workbooks.files import DossierFile, read_file

MAX_REQUEST_BYTES = MOST_BYTES + 100_000


@dataclass
class Outcome:
    """`version` is the dossier's as it was found. `conflicts` are others' changes that would be undone."""

    version: int
    changed: list[Changed] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    conflicts: list[Fault] = field(default_factory=list)


def read_upload(file: "File[bytes]", encoding: str = "") -> DossierFile:
    try:
        return read_file(file.read(MOST_BYTES + 1), encoding=encoding or ASK)
    except Unreadable as error:
        raise Faulty(faults_of(error.problems)) from None


def import_preview(*, dossier: Dossier, by: User, file: DossierFile) -> Outcome:
    """The import itself, rolled back: so the preview meets every check that the import will."""
    with transaction.atomic():
        _lock_instruments(dossier, file)
        with step_on(dossier, by, *Side) as step:
            outcome = _import(step, by, file)
        transaction.set_rollback(True)
    dossier.refresh_from_db()
    return outcome


@transaction.atomic
def import_confirm(*, dossier: Dossier, by: User, file: DossierFile, name: str, version: int) -> Outcome:
    """`version` is the preview's."""
    _lock_instruments(dossier, file)
    with step_on(dossier, by, *Side) as step:
        if version != dossier.history_length:
            raise Conflict(_("The dossier has changed since the preview. Nothing was imported."))
        outcome = _import(step, by, file)
        if outcome.conflicts:
            raise Conflict(" ".join(map(str, outcome.conflicts)))
        if outcome.faults:
            raise Faulty(outcome.faults)
        if outcome.changed:
            step.record("imported", gettext_noop("imported those changes from %(name)s"), name=name)
        return outcome


@transaction.atomic
def dossier_open_from_file(
    *,
    by: User,
    file: DossierFile,
    file_name: str,
    name: str,
    manufacturer: Organisation,
    representative: Organisation | None = None,
) -> tuple[Dossier, Outcome]:
    """With no `name`, the dossier is called after its type."""
    document = file.dossier
    described = document.vehicle if document.subject == "vehicle" else document.reess
    dossier = dossier_open(
        by=by,
        name=name or " ".join(((described and described.type_name) or "").split())[:200] or file_name[:200],
        rulebook=document.rulebook,
        subject=document.subject,
        manufacturer=manufacturer,
        representative=representative,
    )
    unstamped = DossierFile(document, file.places)
    return dossier, import_confirm(
        dossier=dossier, by=by, file=unstamped, name=file_name, version=dossier.history_length
    )


def _lock_instruments(dossier: Dossier, file: DossierFile) -> None:
    """A change of calibration locks its instrument before any dossier, so an import must too."""
    if any("instruments" in run for run in file.dossier.as_json().get("runs", {}).values()):
        own = Instrument.objects.filter(technical_service=dossier.technical_service_id)
        list(own.select_for_update(no_key=True))


def _import(step: Step, by: User, file: DossierFile) -> Outcome:
    dossier = step.dossier
    outcome = Outcome(dossier.history_length, faults=list(_mismatches(dossier, file)))
    if outcome.faults:
        return outcome
    before, comparison = evaluation_of(step.revision), Comparison(dossier, by, file.dossier)
    outcome.notes = list(_notes(comparison))
    events = others_events_since(dossier, file.stamp, by) if file.stamp else []
    if events is None:
        outcome.notes.insert(0, _("This workbook was downloaded from another dossier. Is it the right one?"))
    for part in comparison.parts:
        if conflicts := list(_conflicts(part, events or [], file)):
            outcome.conflicts += conflicts
        else:
            outcome.faults += _save(part, file)
    outcome.changed = changes_between(before, evaluation_of(dossier.current_revision()))
    return outcome


def _mismatches(dossier: Dossier, file: DossierFile) -> Iterator[Fault]:
    if file.dossier.rulebook != dossier.rulebook:
        names = {
            "theirs": translated(RULEBOOKS[file.dossier.rulebook].name),
            "ours": translated(dossier.book.name),
        }
        message = _("The file is for %(theirs)s, and this dossier is under %(ours)s.")
        yield Fault(file.place_of("rulebook"), message % names)
    if file.dossier.subject != dossier.subject:
        yield Fault(file.place_of("subject"), _("One is about a REESS, and the other about a vehicle."))


def _notes(comparison: Comparison) -> Iterator[str]:
    wordings = (
        (comparison.too_early, _("Not imported, since the technical service enters tests: %(parts)s.")),
        (comparison.left_out, _("Not imported, since this dossier has no place for it: %(parts)s.")),
        (comparison.kept, _("Kept as it is, since the file says nothing of it: %(parts)s.")),
    )
    return (wording % {"parts": "; ".join(map(translated, titles))} for titles, wording in wordings if titles)


def _conflicts(part: Part, events: list[Event], file: DossierFile) -> Iterator[Fault]:
    message = _("%(person)s changed this after the workbook was downloaded. Download it again.")
    for name in part.fields:
        if event := undone_by(events, part.path, name):
            yield Fault(
                file.place_of(part.path_of(name)), message % {"person": event.actor_name or "Homologa"}
            )


def _save(part: Part, file: DossierFile) -> list[Fault]:
    try:
        with transaction.atomic():
            part.save()
    except Refusal as refusal:
        return [Fault(file.place_of(part.path_of(part.fields[0])), f"{translated(part.title)}: {refusal}")]
    except ValidationError as error:
        return [
            Fault(file.place_of(part.path_of(name)), message)
            for name, found in error.update_error_dict({}).items()
            for message in ValidationError(found).messages
        ]
    return []
