"""The protection tests: short circuit, overcharge, over-discharge, heat and overcurrent."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from rules.clauses import Clause, at_least
from rules.judge import Judge
from rules.kinds.reess import protection_inputs
from rules.kinds.reess.currents import Current
from rules.kinds.reess.endings import Endings
from rules.kinds.reess.safety_test import SafetyTest
from rules.kinds.reess.steps import Steps, follow, followed

if TYPE_CHECKING:
    from rules.document import Dossier


@dataclass(frozen=True, kw_only=True)
class Chamber:
    """Heated to where the protection acts or, without one, to the highest operating temperature."""

    protected: Clause
    unprotected: Clause

    def check(self, judge: Judge) -> None:
        protected = judge.need("has_protection", self.protected)
        if protected is False:
            if judge.get("ended_by") == "protection":
                judge.invalid(
                    self.unprotected, "A protection ended the test, but none is declared.", "has_protection"
                )
            clause, due_c = self.unprotected, judge.reess.need("max_operating_c", self.unprotected)
        else:
            clause, due_c = self.protected, judge.need("threshold_c", self.protected)
        if due_c is None or protected is None:
            judge.need("chamber_c", clause)
        else:
            judge.condition("chamber_c", at_least(due_c, "degC", clause.number))

    def example(self, dossier: Dossier) -> dict[str, Any]:
        hottest_c = dossier.reess and dossier.reess.max_operating_c
        return {"has_protection": True, "threshold_c": hottest_c, "chamber_c": hottest_c}


@dataclass(frozen=True, kw_only=True)
class Procedure:
    steps: Steps = field(default_factory=dict)
    current: Current | None = None
    chamber: Chamber | None = None
    endings: Endings

    def check(self, judge: Judge) -> None:
        follow(judge, self.steps)
        for part in (self.current, self.chamber, self.endings):
            if part:
                part.check(judge)

    def example(self, dossier: Dossier) -> dict[str, Any]:
        inputs = followed(self.steps) | self.endings.example()
        if self.current:
            inputs["current_a"] = self.current.example(dossier)
        return inputs | (self.chamber.example(dossier) if self.chamber else {})


@dataclass(frozen=True, kw_only=True)
class ProtectionTest(SafetyTest):
    """`on_vehicle` holds what takes the place of `procedure` where a complete vehicle is tested."""

    procedure: Procedure
    on_vehicle: Mapping[str, Procedure] = field(default_factory=dict)

    def check_stress(self, judge: Judge) -> None:
        if procedure := self.procedure_followed(judge):
            procedure.check(judge)

    def procedure_followed(self, judge: Judge) -> Procedure | None:
        if not (self.on_vehicle and self.is_on_vehicle(judge)):
            return self.procedure
        name: str | None = next(iter(self.on_vehicle))
        if len(self.on_vehicle) > 1:
            name = judge.need("vehicle_procedure", Clause(self.clause))
        return self.on_vehicle[name] if name else None

    def example_stress(self, dossier: Dossier) -> dict[str, Any]:
        inputs: dict[str, Any] = {"ended_by": "protection"}
        for name, procedure in self.on_vehicle.items():
            inputs |= {"vehicle_procedure": name, **procedure.example(dossier)}
        return inputs | self.procedure.example(dossier)


@dataclass(frozen=True, kw_only=True)
class ShortCircuit(ProtectionTest):
    key = "short_circuit"
    inputs = protection_inputs.ShortCircuitInputs


@dataclass(frozen=True, kw_only=True)
class Overcharge(ProtectionTest):
    key = "overcharge"
    inputs = protection_inputs.OverchargeInputs


@dataclass(frozen=True, kw_only=True)
class OverDischarge(ProtectionTest):
    key = "over_discharge"
    inputs = protection_inputs.OverDischargeInputs


@dataclass(frozen=True, kw_only=True)
class OverTemperature(ProtectionTest):
    key = "over_temperature"
    inputs = protection_inputs.OverTemperatureInputs


@dataclass(frozen=True, kw_only=True)
class Overcurrent(ProtectionTest):
    key = "overcurrent"
    inputs = protection_inputs.OvercurrentInputs
