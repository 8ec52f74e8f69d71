"""Contact loads: a crush on the bench, or a vehicle's crash tests."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from rules.clauses import Clause, Confirmed, Limit, at_least
from rules.fields import Confirmation, LogFile, NonNegative, Positive, Record, entry
from rules.judge import Judge
from rules.kinds.reess.crash import Crash, CrashTest
from rules.kinds.reess.criteria import Criteria
from rules.kinds.reess.inputs import Results, Start
from rules.kinds.reess.safety_test import SafetyTest, restrict_to_vehicle_type
from rules.kinds.reess.steps import Steps, follow, followed
from rules.numbers import show
from rules.requirement import confirmations
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier


class Basis(Record):
    basis: (
        Literal["component", "vehicle_specific_component", "vehicle", "mixed", "approved_vehicle"] | None
    ) = entry(
        "Basis",
        choices={
            "component": "component test",
            "vehicle_specific_component": "component test for one vehicle type",
            "vehicle": "vehicle crash tests",
            "mixed": "a crash test in one direction, a component test for that vehicle in the other",
            "approved_vehicle": "a vehicle with crash approvals",
        },
    )
    crash_approval: Confirmation | None = entry(
        "The high voltage vehicle is approved for front and side impact"
    )
    near_rear_edge: bool | None = entry("Mounted in the zone next to the vehicle's rear edge")
    rear_integrity: Confirmation | None = entry("Its integrity at the rear of the vehicle is demonstrated")


class Crush(Start, Basis):
    fixed_as_recommended: bool | None = entry("Fixed to the fixture as the manufacturer recommends")
    vehicle_force: Confirmation | None = entry(
        "The force and any vehicle structure stand for the vehicle, as agreed",
        hint="A force of its own comes from the vehicle's crash tests or their simulation.",
    )
    declared_force_kn: Positive | None = entry("Declared force", "kN", hint="Only if it replaces the text's.")
    log: LogFile | None = entry("Log of the force")
    force_kn: NonNegative | None = entry("Force applied", "kN")
    onset_s: NonNegative | None = entry("Onset time", "s")
    hold_s: NonNegative | None = entry("Hold time", "s")
    plate_mm: Positive | None = entry("Longer side of the crush plate", "mm")
    directions_as_decided: bool | None = entry("Crushed horizontally, in the directions decided on")
    crash: Crash | None = entry("Crash tests")


class MechanicalIntegrityInputs(Results, Crush):
    pass


@dataclass(frozen=True, kw_only=True)
class MechanicalIntegrity(SafetyTest):
    """`front_mm` and `rear_mm` are the distances from the vehicle's edges that a component test imposes.

    `undeclared_force_kn` is given where a vehicle's own force always replaces `force_kn`: it is the force
    that will do while no figure is declared for that.
    """

    key = "mechanical_integrity"
    inputs = MechanicalIntegrityInputs

    choice: Clause
    vehicle_specific: Clause
    rear_zone: Confirmed
    crash: CrashTest
    vehicle_force: Confirmed
    undeclared_force_kn: Limit | None = None
    front_mm: Limit
    rear_mm: Limit
    declared_force: Clause
    force_kn: Limit
    onset_s: Limit
    hold_s: Limit
    criteria: Criteria

    def check(self, judge: Judge) -> None:
        allowed = ("component", "vehicle_specific_component", "vehicle", "mixed")
        approved = ("approved_vehicle",) if self.crash.approval else ()
        if judge.expect("basis", (*allowed, *approved), self.choice, Status.INVALID) is False:
            return
        basis = judge.get("basis")
        if basis == "component":
            self._restrict_mounting(judge)
        elif basis:
            self._check_for_one_vehicle(judge)
        if basis == "approved_vehicle" and self.crash.approval:
            judge.confirmed("crash_approval", self.crash.approval)
            return
        if basis in ("vehicle", "mixed"):
            self.crash.check(judge)
        if basis in ("vehicle_specific_component", "mixed"):
            judge.confirmed("vehicle_force", self.vehicle_force, Status.INVALID)
        if basis == "vehicle":
            self.criteria.check(judge, but="leakage")
        else:
            super().check(judge)

    def _check_for_one_vehicle(self, judge: Judge) -> None:
        restrict_to_vehicle_type(judge, self.vehicle_specific, "mechanical integrity was shown for it alone")
        declared = judge.need("near_rear_edge", Clause(self.rear_zone.number))
        installed_mm = getattr(judge.evaluation.dossier.test("reess"), "rear_mm", None)
        if declared or (installed_mm is not None and not self.rear_mm.allows(installed_mm)):
            judge.confirmed("rear_integrity", self.rear_zone)

    def _restrict_mounting(self, judge: Judge) -> None:
        front, rear = (show(limit.low or 0, limit.unit) for limit in (self.front_mm, self.rear_mm))
        zone = f"at least {front} behind the vehicle's front edge and at least {rear} ahead of its rear edge"
        judge.restrict("mounting_zone", self.front_mm, f"To be mounted {zone}.")
        if declared_kn := judge.get("declared_force_kn"):
            message = f"In a crash, the contact force on the REESS must not exceed {show(declared_kn, 'kN')}."
            judge.restrict("max_crush_force", self.declared_force, message, declared_kn)

    def check_stress(self, judge: Judge) -> None:
        due, applied_kn = self.force_due(judge), judge.get("force_kn")
        figures = dict(self._figures(due))
        if due is self.undeclared_force_kn and applied_kn is not None and not due.allows(applied_kn):
            judge.need("declared_force_kn", Clause(due.number, reading=due.reading))
            del figures["force_kn"]
        follow(judge, figures)

    def force_due(self, judge: Judge) -> Limit:
        for_one_vehicle = judge.get("basis") in ("vehicle_specific_component", "mixed")
        if declared_kn := judge.get("declared_force_kn"):
            clause = self.vehicle_force if for_one_vehicle else self.declared_force
            return at_least(declared_kn, "kN", clause.number)
        return self.undeclared_force_kn if for_one_vehicle and self.undeclared_force_kn else self.force_kn

    def _figures(self, force_kn: Limit) -> Steps:
        return {"force_kn": force_kn, "onset_s": self.onset_s, "hold_s": self.hold_s}

    def example_stress(self, dossier: Dossier) -> dict[str, Any]:
        return {
            "basis": "component",
            "near_rear_edge": False,
            **followed(self._figures(self.force_kn)),
            **confirmations("rear_integrity", "vehicle_force"),
            **self.crash.example(),
        }
