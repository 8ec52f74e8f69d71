"""A new revision against the approved one (R100 7.1)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from approval.models import Approval, Decision
from approval.selectors import standing_decision
from approval.statement import state_pictures, written_party
from dossiers.models import Revision
from reports.assembly import evaluation_of
from reports.statement import Submission, state_parties
from rules import jsontext
from rules.characteristics.lines import shown
from rules.evaluation import Evaluation
from rules.forms import is_characteristic
from rules.impact import Impact, impact
from web.languages import in_english, translated

# No form prints these as an item, yet each is part of what an approval's number stands for.
_BOUND_TO_THE_NUMBER = {
    "reess.vehicle_categories",
    "tests.reess.approval",
    "restrictions",
}


@dataclass(frozen=True)
class Difference:
    """`defines_type` is the clause that makes it an aspect of the type, if one does."""

    field: str
    label: str
    old: str
    new: str
    item: str = ""
    defines_type: str = ""


@dataclass
class Comparison:
    revision: Revision
    standing: Decision

    @classmethod
    def of(cls, revision: Revision) -> "Comparison":
        return cls(revision, standing_decision(Approval.objects.get(dossier=revision.dossier_id)))

    @cached_property
    def submission(self) -> Submission:
        return Submission.of(self.revision)

    @cached_property
    def _evaluations(self) -> tuple[Evaluation, Evaluation]:
        return evaluation_of(self.standing.revision), evaluation_of(self.revision)

    @cached_property
    def impact(self) -> Impact:
        return impact(*self._evaluations)

    @cached_property
    def differences(self) -> list[Difference]:
        with in_english():  # A decision states them, and the digest covers them.
            return [each for each in self._compared() if each.old != each.new]

    @property
    def differences_to_read(self) -> list[Difference]:
        """The same, in the reader's language."""
        differing = {each.field for each in self.differences}
        return [each for each in self._compared() if each.field in differing]

    def _compared(self) -> list[Difference]:
        return [*self._characteristics(), *self._parties(), *self._pictures(), self._restrictions()]

    @property
    def digest(self) -> str:
        """Names all that an officer read before deciding."""
        return jsontext.digest([self.submission.digest, [vars(each) for each in self.differences]])

    @property
    def on_the_form(self) -> list[Difference]:
        """The differences that a revision cannot carry, since it leaves the communication as it is."""
        form = self.revision.dossier.part.communication
        printed = {*form.title_fields, *(item.field for item in form.items)} if form else set()
        if "decision.reess" in printed:
            printed.add("reess.description")
        return [each for each in self.differences if each.field in printed | _BOUND_TO_THE_NUMBER]

    def _characteristics(self) -> Iterator[Difference]:
        forms = reversed(self.revision.dossier.part.information)
        numbers = {field: item.number for form in forms for item in form.items for field in item.fields}
        for change in self.impact.changes:
            if is_characteristic(change.field):
                old, new = (shown(each.dossier, change.field, translated) for each in self._evaluations)
            else:
                old, new = _citation(change.old), _citation(change.new)
            label, number = translated(change.label), numbers.get(change.field, "")
            yield Difference(change.field, label, old, new, number, change.defines_type)

    def _parties(self) -> Iterator[Difference]:
        old, new = self.standing.statement["parties"], state_parties(self.revision.dossier)
        for name, label in (("manufacturer", _("Manufacturer")), ("representative", _("Representative"))):
            yield Difference(f"parties.{name}", label, written_party(old[name]), written_party(new[name]))

    def _pictures(self) -> Iterator[Difference]:
        old, new = self.standing.statement["pictures"], state_pictures(self.revision)
        forms = reversed(self.revision.dossier.part.information)
        items = {item.pictures: item for form in forms for item in form.items if item.pictures}
        for slot, item in items.items():
            label = _("Pictures: %(item)s") % {"item": translated(item.label)}
            yield Difference(f"pictures.{slot}", label, _listed(old, slot), _listed(new, slot), item.number)

    def _restrictions(self) -> Difference:
        old = "\n".join(translated(each["message"]) for each in self.standing.verdict["restrictions"])
        new = "\n".join(translated(each.message) for each in self.submission.verdict.restrictions)
        return Difference("restrictions", _("Installation restrictions"), old, new)


def _listed(pictures: list[dict[str, Any]], slot: str) -> str:
    """Within a dossier a file's name stands for its content."""
    own = (each for each in pictures if each["slot"] == slot)
    return "\n".join(" – ".join(filter(None, [each["name"], each["caption"]])) for each in own)


def _citation(values: dict[str, Any] | None) -> str:
    if not values:
        return ""
    restrictions = (
        f"{each.get('code', '').replace('_', ' ')} {each.get('value', '')}".strip()
        for each in values["restrictions"]
    )
    return "\n".join([values["number"], ", ".join(values["vehicle_categories"]), *restrictions])
