"""Where a test can cite a log, and how each cited one stands."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dossiers.models import Attachment, Dossier, Revision
from jobs.models import Job
from reports.assembly import document_of, evaluation_of
from reports.logs.source import StoredLogs
from reports.models import LogLayout, LogReading
from rules.evaluation import Evaluation
from rules.fields import describe
from rules.logs.source import Unavailable
from rules.logs.supply import Place
from traces.answers import Question
from web.languages import translated


@dataclass(frozen=True)
class Slot:
    """A place for a log in the run that counts. `is_new` marks one in a list item that is not there yet."""

    dossier: Dossier
    place: Place
    attachment: Attachment | None = None
    reading: LogReading | None = None
    is_new: bool = False

    @property
    def path(self) -> str:
        return self.place.path

    @property
    def label(self) -> str:
        direction = getattr(self.place.judge.record, "direction", None)
        label = translated(self.place.label)
        return f"{label} ({translated(direction)})" if direction else label

    @property
    def cited(self) -> dict[str, Any]:
        return self.place.log.model_dump(exclude_none=True) if self.place.log else {}

    @property
    def answers(self) -> dict[str, Any]:
        return self.place.log.answers.model_dump(exclude_defaults=True) if self.place.log else {}

    @property
    def state(self) -> str:
        return self.reading.state if self.reading else "unavailable" if self.place.log else "empty"

    @property
    def found(self) -> dict[str, Any]:
        return self.reading.found if self.reading else {}

    @property
    def cause(self) -> str:
        return self.found.get("error") or (self.place.unavailable.cause if self.place.unavailable else "")

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.place.derived.warnings if self.place.derived else ()

    @property
    def questions(self) -> list[Question]:
        return [Question.model_validate(each) for each in self.found.get("questions", ())]

    @property
    def job(self) -> Job | None:
        return self.reading.job if self.reading and self.state == LogReading.State.READING else None

    @property
    def layout_key(self) -> dict[str, Any] | None:
        """What the laboratory's answers for this file's layout are kept under."""
        if not (self.found.get("signature") and self.place.query):
            return None
        return {
            "laboratory_id": self.dossier.technical_service_id,
            "signature": self.found["signature"],
            "derivation": self.place.query.derivation,
        }

    @cached_property
    def layout(self) -> LogLayout | None:
        key = self.layout_key
        return LogLayout.objects.select_related("answered_by").filter(**key).first() if key else None

    @property
    def is_remembered(self) -> bool:
        return bool(self.answers) and self.layout is not None and self.layout.answers == self.answers


def slots_of(revision: Revision, requirement: str, evaluation: Evaluation | None = None) -> list[Slot]:
    """`evaluation` saves making one, where the caller has the revision's."""
    evaluation, slots = evaluation or evaluation_of(revision), []
    logs = evaluation.logs
    assert isinstance(logs, StoredLogs)
    for place in evaluation.log_places(requirement):
        attachment = reading = None
        if place.log and place.query:
            with suppress(Unavailable):
                reading = logs.reading(place.log, place.query)
        if place.log:
            attachment = logs.files.get(place.log.file or "")
        slots.append(Slot(revision.dossier, place, attachment, reading))
    return slots + _in_further_items(revision, evaluation, requirement, {each.path for each in slots})


def _in_further_items(revision: Revision, evaluation: Evaluation, key: str, known: set[str]) -> list[Slot]:
    """So that a pulse or a discharge can begin with its log."""
    model, record = evaluation.requirements[key].inputs, evaluation.dossier.test(key)
    specs = describe(model).values() if model else ()
    lists = [each.name for each in specs if each.many and each.model and "log" in each.model.model_fields]
    if not lists:
        return []
    inputs = record.model_dump(exclude_none=True) if record else {}
    longer: dict[str, Any] = inputs | {name: [*inputs.get(name, ()), {}] for name in lists}
    places = Evaluation(document_of(revision, trying={key: longer})).log_places(key)
    return [Slot(revision.dossier, place, is_new=True) for place in places if place.path not in known]
