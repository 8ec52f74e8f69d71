"""A vehicle's REESS: approved already or judged in this dossier, and installed within its restrictions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from rules.characteristics.categories import Category
from rules.clauses import Clause, Confirmed, Limit, at_most
from rules.fields import Confirmation, NonNegative, Record, Text, describe, entry
from rules.judge import Judge
from rules.kinds.vehicle.lists import possibly_none
from rules.numbers import Exact
from rules.requirement import Answer, Precondition, Requirement, confirmations
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier

# A vehicle has requirements of its own under these keys.
_THE_VEHICLES_OWN = ("scope", "hydrogen")


class CitedRestriction(Record):
    code: Literal["specific_vehicle_type", "mounting_zone", "max_crush_force", "mounting_height"] | None = (
        entry(
            "Restriction",
            choices={
                "specific_vehicle_type": "one vehicle type only",
                "max_crush_force": "highest contact force",
            },
        )
    )
    value: NonNegative | None = entry("Figure", hint="A force in kN, or a height in m.")
    clause: Text | None = entry("Clause")
    message: Text | None = entry("Wording")


class CitedApproval(Record):
    number: Text | None = entry("Approval number", hint="Without one, the REESS is tested in this dossier.")
    status: Literal["granted", "extended", "refused", "withdrawn", "discontinued"] | None = entry(
        "Status of the approval", choices={"discontinued": "production definitively discontinued"}
    )
    vehicle_categories: list[Category] | None = entry("Vehicle categories that it covers")
    restrictions: list[CitedRestriction] | None = entry("Installation restrictions")


class InstallationInputs(Record):
    approval: CitedApproval | None = entry("Approval of the REESS")
    installed_as_instructed: Confirmation | None = entry(
        "Installed as its manufacturer instructs and as its approval describes",
        hint="The approval must be one under Part II of this same text.",
    )
    same_vehicle_type: Confirmation | None = entry("This is the vehicle type that the REESS is limited to")
    front_mm: NonNegative | None = entry("Distance from the front edge of the vehicle", "mm")
    rear_mm: NonNegative | None = entry("Distance from the rear edge of the vehicle", "mm")
    lowest_point_m: NonNegative | None = entry("Lowest point of the casing above the ground", "m")
    contact_force_kn: NonNegative | None = entry("Highest contact force on the REESS in a crash", "kN")
    contact_force_agreed: Confirmation | None = entry(
        "The contact force comes from crash tests or their simulation, and is agreed"
    )


def cited_approval(judge: Judge) -> str | None:
    """The number of the REESS approval that the vehicle's dossier cites, if it cites one."""
    inputs = judge.evaluation.dossier.test(ReessInstallation.key)
    if not isinstance(inputs, InstallationInputs) or inputs.approval is None:
        return None
    return (inputs.approval.number or "").strip() or None


@dataclass(frozen=True)
class NoApprovalCited(Precondition):
    def ask(self, judge: Judge) -> Answer:
        if cited := cited_approval(judge):
            return Answer(False, f"It is covered by approval {cited} of the REESS.")
        return Answer(True, "No approval of the REESS is cited, so it is tested with the vehicle.")


def unless_approved(requirements: Iterable[Requirement], clause: Clause) -> tuple[Requirement, ...]:
    """A REESS's requirements as a vehicle has them: they apply only where no approval is cited."""
    return tuple(
        replace(each, only_if=(NoApprovalCited(clause), *each.only_if))
        for each in requirements
        if each.key not in _THE_VEHICLES_OWN
    )


@dataclass(frozen=True, kw_only=True)
class Mounting:
    """What the restrictions on where a REESS is mounted ask of a vehicle."""

    front: Limit
    rear: Limit
    height: Limit
    contact_force: Confirmed


@dataclass(frozen=True, kw_only=True)
class ReessInstallation(Requirement):
    """`meant_for` maps a feature of the vehicle to the REESS's characteristic that must allow for it."""

    key = "reess"
    inputs = InstallationInputs

    approved: Clause
    tested_here: Clause
    instructions: Confirmed
    vehicle_type: Confirmed
    mounting: Mounting | None = None
    meant_for: Mapping[str, str] = field(default_factory=dict)
    # Earlier rulebooks whose REESS approvals a vehicle may still cite.
    deemed_approved_under: tuple[str, ...] = ()
    example_number: str

    def check(self, judge: Judge) -> None:
        approval = judge.at("approval")
        given = [approval.get(name, self.approved) for name in approval.specs]
        if any(given):
            clause, restrictions = self.approved, self._cited(judge, approval)
        else:
            clause, restrictions = self.tested_here, self._tested(judge)
        for feature, allowance in self.meant_for.items():
            if judge.vehicle.need(feature, clause):
                judge.reess.expect(allowance, True, clause, Status.FAIL)
        for code, value in dict.fromkeys(restrictions):
            self._restriction(judge, code, value, clause)

    def _cited(self, judge: Judge, approval: Judge) -> list[tuple[str, Exact | None]]:
        if number := approval.need("number", self.approved):
            judge.report("approval", number.strip())
        approval.expect("status", ("granted", "extended"), self.approved, Status.FAIL)
        _covers_category(approval, "approval", self.approved)
        judge.confirmed("installed_as_instructed", self.instructions)
        restrictions = []
        for each in possibly_none(approval, "restrictions", self.approved):
            code = each.need("code", self.approved)
            read = each.need if code == "max_crush_force" else each.get
            value = read("value", self.approved)
            each.get("clause")
            each.get("message")
            if code:
                restrictions.append((code, value))
        return restrictions

    def _tested(self, judge: Judge) -> list[tuple[str, Exact | None]]:
        _covers_category(judge.reess, "REESS", self.tested_here)
        evaluation = judge.evaluation
        outcomes = [
            evaluation.outcome(each.key)
            for each in evaluation.rulebook.parts["reess"].requirements
            if each.key not in _THE_VEHICLES_OWN
        ]
        for outcome in outcomes:
            if outcome.status is not Status.NOT_APPLICABLE:
                judge.find(outcome.status, self.tested_here, f"{outcome.title}: {outcome.status.value}.")
        return [(each.code, each.value) for outcome in outcomes for each in outcome.restrictions]

    def _restriction(self, judge: Judge, code: str, value: Exact | None, clause: Clause) -> None:
        mounting = self.mounting
        if code == "specific_vehicle_type":
            judge.confirmed("same_vehicle_type", self.vehicle_type)
        elif mounting is None:
            label = describe(CitedRestriction)["code"].show(code)
            judge.invalid(clause, f"No approval under this text has the restriction “{label}”.", "approval")
        elif code == "mounting_zone":
            judge.criterion("front_mm", mounting.front)
            judge.criterion("rear_mm", mounting.rear)
        elif code == "mounting_height":
            stricter = value is not None and mounting.height.allows(value)
            judge.criterion(
                "lowest_point_m", replace(mounting.height, low=value) if stricter else mounting.height
            )
        else:
            if value is None:
                judge.need("contact_force_kn", clause)
            else:
                judge.criterion("contact_force_kn", at_most(value, "kN", mounting.contact_force.number))
            judge.confirmed("contact_force_agreed", mounting.contact_force)

    def example(self, dossier: Dossier) -> dict[str, Any]:
        assert dossier.vehicle is not None
        return {
            "approval": {
                "number": self.example_number,
                "status": "granted",
                "vehicle_categories": [dossier.vehicle.category],
                "restrictions": [{"code": "mounting_zone"}] if self.mounting else [],
            },
            "front_mm": 1100,
            "rear_mm": 900,
            "lowest_point_m": 1.6,
            "contact_force_kn": 40,
            **confirmations("installed_as_instructed", "same_vehicle_type", "contact_force_agreed"),
        }


def _covers_category(holder: Judge, noun: str, clause: Clause) -> None:
    category, covered = holder.vehicle.need("category", clause), holder.need("vehicle_categories", clause)
    if covered == []:
        holder.incomplete(clause, f"The {noun} names no vehicle category.", "vehicle_categories")
    elif covered and category in covered:
        holder.passed(clause, f"The {noun} is for category {category}.", "vehicle_categories")
    elif covered and category:
        message = f"The {noun} is for {', '.join(covered)}, but the vehicle is of category {category}."
        holder.failed(clause, message, "vehicle_categories")
