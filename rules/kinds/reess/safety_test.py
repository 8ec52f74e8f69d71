"""The course of every safety test: prepare the device, stress it, cycle and watch it, and judge it."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from rules.clauses import Clause, Confirmed, Limit
from rules.judge import Judge
from rules.kinds.reess.criteria import Criteria, OwnConclusion
from rules.kinds.reess.inputs import Device
from rules.kinds.reess.steps import Steps, follow, followed
from rules.kinds.reess.subsystem import is_subsystem
from rules.numbers import show
from rules.requirement import Requirement, confirmations
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier

T = TypeVar("T")


@dataclass(frozen=True)
class TestedDevice:
    """What may be put to the test, and what must be shown where it is less, or other, than the REESS."""

    clause: Confirmed
    allowed: tuple[Device, ...] = ("complete", "subsystem")
    may_be_modified: bool = False
    subsystem: Steps = field(default_factory=dict)

    def check(self, judge: Judge) -> None:
        choice = Clause(self.clause.number)
        allowed = judge.expect("tested_device", self.allowed, choice, Status.INVALID)
        if allowed and judge.get("tested_device") == "subsystem":
            follow(judge, {"subsystem_representative": self.clause, **self.subsystem})
        if self.may_be_modified and judge.need("modified", choice):
            judge.confirmed("modification_harmless", self.clause, Status.INVALID)

    def example(self) -> dict[str, Any]:
        items = confirmations("subsystem_representative", "modification_harmless")
        return {"tested_device": "complete", "modified": False, **items, **followed(self.subsystem)}


@dataclass(frozen=True, kw_only=True)
class SocAdjustment:
    """A starting SOC that depends on how the REESS is charged in service."""

    component_c: Limit
    vehicle_c: Limit
    procedure: Clause
    externally_charged: Limit
    charged_on_board: Limit

    def check(self, judge: Judge, *, on_vehicle: bool) -> None:
        follow(judge, self._steps(self.vehicle_c if on_vehicle else self.component_c))
        external = judge.reess.need("externally_charged", Clause(self.externally_charged.number))
        judge.condition("soc_percent", self.externally_charged if external else self.charged_on_board)

    def _steps(self, temperature: Limit) -> Steps:
        return {"soc_adjustment_c": temperature, "charged_to_highest_soc": self.procedure}

    def example(self) -> dict[str, Any]:
        return followed(self._steps(self.component_c), {"soc_percent": self.externally_charged})


@dataclass(frozen=True)
class StandardCycle:
    """The cycle that follows the stress. `steps` hold where it was done."""

    clause: Clause
    steps: Steps = field(default_factory=dict)
    may_be_inhibited: bool = True

    def check(self, judge: Judge) -> None:
        allowed = ("done", "inhibited") if self.may_be_inhibited else ("done",)
        judge.expect("standard_cycle", allowed, self.clause, Status.INVALID)
        if judge.get("standard_cycle") == "done":
            follow(judge, self.steps)

    def example(self) -> dict[str, Any]:
        return {"standard_cycle": "done", **followed(self.steps)}


@dataclass(frozen=True, kw_only=True)
class ByMass(Generic[T]):
    """One severity for a light device, and another for a heavy one."""

    light_if: Limit
    light: T
    heavy: T

    def choose(self, judge: Judge) -> T | None:
        clause = Clause(self.light_if.number, reading=self.light_if.reading)
        own_kg, whole_kg = judge.get("device_mass_kg"), judge.reess.need("mass_kg", clause)
        if whole_kg is None:
            return None
        if (
            is_subsystem(judge)
            and not self.light_if.allows(whole_kg)
            and not judge.need("device_mass_kg", clause)
        ):
            return None
        # A part cannot outweigh the whole, so a higher figure must not earn the milder test.
        mass_kg = min(own_kg or whole_kg, whole_kg)
        light = self.light_if.allows(mass_kg)
        weight = f"{'light' if light else 'heavy'} (light is {self.light_if.printed})"
        judge.passed(clause, f"At {show(mass_kg, 'kg')} the tested device counts as {weight}.")
        return self.light if light else self.heavy

    def for_example(self, dossier: Dossier) -> T:
        mass_kg = dossier.reess and dossier.reess.mass_kg
        return self.light if mass_kg and self.light_if.allows(mass_kg) else self.heavy


@dataclass(frozen=True, kw_only=True)
class SafetyTest(Requirement):
    """`conditions` hold before and during the stress, and `afterwards` once it is over."""

    device: TestedDevice | None = None
    soc_adjustment: SocAdjustment | None = None
    conditions: Steps
    standard_cycle: StandardCycle | None = None
    afterwards: Steps = field(default_factory=dict)
    criteria: Criteria | OwnConclusion

    @abstractmethod
    def check_stress(self, judge: Judge) -> None:
        """Judge the conditions that are this test's own."""

    @abstractmethod
    def example_stress(self, dossier: Dossier) -> dict[str, Any]:
        """Inputs that meet them, for every branch."""

    def is_on_vehicle(self, judge: Judge) -> bool:
        return self.device is not None and judge.get("tested_device") == "vehicle"

    def check(self, judge: Judge) -> None:
        self.check_conduct(judge)
        self.criteria.check(judge)

    def check_conduct(self, judge: Judge) -> None:
        if self.device:
            self.device.check(judge)
        if self.soc_adjustment:
            self.soc_adjustment.check(judge, on_vehicle=self.is_on_vehicle(judge))
        follow(judge, self.conditions)
        self.check_stress(judge)
        if self.standard_cycle:
            self.standard_cycle.check(judge)
        follow(judge, self.afterwards)

    def example(self, dossier: Dossier) -> dict[str, Any]:
        inputs = followed(self.conditions, self.afterwards) | self.example_stress(dossier)
        for part in (self.device, self.soc_adjustment, self.standard_cycle, self.criteria):
            inputs |= part.example() if part else {}
        assert self.inputs is not None
        return {name: inputs[name] for name in self.inputs.model_fields if name in inputs}


def restrict_to_vehicle_type(judge: Judge, clause: Clause, because: str) -> None:
    message = f"Only for the specific vehicle type for which it was tested: {because}."
    judge.restrict("specific_vehicle_type", clause, message)
