"""The cycles that bring a battery to a known state: pre-conditioning once, a standard cycle for each test."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

from rules.clauses import Clause, Limit, at_least
from rules.fields import Celsius, Count, NonNegative, Positive, Record, entry
from rules.judge import Judge
from rules.kinds.conditions import Conditions
from rules.kinds.performance.common import current_at_rate
from rules.kinds.performance.examples import Battery
from rules.kinds.performance.rating import rated_capacity_ah
from rules.numbers import show
from rules.requirement import Requirement

if TYPE_CHECKING:
    from rules.document import Dossier

Regime = Literal["standard", "supplier"]
_REGIMES = {"standard": "the standard rate", "supplier": "the supplier's own regime"}


class PreconditioningInputs(Record):
    ambient_c: Celsius | None = entry("Ambient temperature", "degC")
    discharge_regime: Regime | None = entry("Discharged at", choices=_REGIMES)
    discharge_current_a: Positive | None = entry("Discharge current", "A")
    charged_as_recommended: bool | None = entry("Charged as the supplier recommends")
    fewer_agreed: bool | None = entry("Customer and supplier agreed on fewer cycles")
    cycles: Count | None = entry("Consecutive cycles")
    min_voltage_v: Positive | None = entry("Minimum voltage that the supplier recommends", "V")
    end_voltage_v: NonNegative | None = entry("Lowest voltage at the end of a discharge", "V")


@dataclass(frozen=True, kw_only=True)
class Preconditioning(Requirement):
    key = "preconditioning"
    inputs = PreconditioningInputs

    conditions: Conditions
    rate: Limit
    cycles: Limit
    cycles_if_agreed: Limit
    end_voltage: Clause

    def check(self, judge: Judge) -> None:
        self.conditions.check(judge)
        # It comes before the capacity test, so only the declared rating is known.
        _regime(judge, "discharge", self.rate, judge.reess.get("capacity_ah"))
        judge.condition("cycles", self.cycles_if_agreed if judge.get("fewer_agreed") else self.cycles)
        if minimum_v := judge.need("min_voltage_v", self.end_voltage):
            # A figure that is entered below the supplier's own declaration eases nothing.
            minimum_v = max(minimum_v, judge.reess.get("min_voltage_v") or minimum_v)
            judge.condition("end_voltage_v", at_least(minimum_v, "V", self.end_voltage.number))
        else:
            judge.need("end_voltage_v", self.end_voltage)

    def example(self, dossier: Dossier) -> dict[str, Any]:
        battery = Battery.of(dossier)
        return self.conditions.example() | {
            "ambient_c": 25,
            "discharge_regime": "standard",
            "discharge_current_a": battery.current_a("C/3"),
            "cycles": 3,
            "min_voltage_v": battery.volts("0.75"),
            "end_voltage_v": battery.volts("0.83"),
        }


class StandardCycleInputs(Record):
    before_each_test: bool | None = entry("A discharge and then a charge came before each test")
    ambient_c: Celsius | None = entry("Ambient temperature", "degC")
    gap_h: NonNegative | None = entry("Longest time from a standard cycle to its test", "h")
    discharge_regime: Regime | None = entry("Discharged at", choices=_REGIMES)
    discharge_current_a: Positive | None = entry("Discharge current", "A")
    to_voltage_limit: bool | None = entry("Discharged to the supplier's voltage limit")
    discharge_rest_min: NonNegative | None = entry("Rest after the discharge", "min")
    charge_regime: Regime | None = entry("Charged at", choices=_REGIMES)
    charge_current_a: Positive | None = entry("Charge current, without its sign", "A")
    end_of_charge_specified: bool | None = entry(
        "The supplier specifies the end of charge and its time limits"
    )
    charge_h: Positive | None = entry("Length of the charge", "h")
    charge_rest_min: NonNegative | None = entry("Rest after the charge", "min")


@dataclass(frozen=True, kw_only=True)
class StandardCycle(Requirement):
    """A charge that is longer than `charge_time` is noted, and blocks nothing."""

    key = "standard_cycle"
    inputs = StandardCycleInputs

    conditions: Conditions
    discharge_rate: Limit
    charge_rate: Limit
    charge_time: Limit

    def check(self, judge: Judge) -> None:
        self.conditions.check(judge)
        rating = rated_capacity_ah(judge)
        _regime(judge, "discharge", self.discharge_rate, rating)
        _regime(judge, "charge", self.charge_rate, rating)
        if hours := judge.need("charge_h", self.charge_time):
            length, due = show(hours, "h"), self.charge_time.printed
            if self.charge_time.allows(hours):
                message = f"Length of the charge: {length} meets {due}."
            else:
                message = f"Length of the charge: {length} is noted as longer than {due}."
            judge.passed(self.charge_time, message, "charge_h")

    def example(self, dossier: Dossier) -> dict[str, Any]:
        current_a = Battery.of(dossier).current_a("C/3")
        return self.conditions.example() | {
            "ambient_c": 25,
            "gap_h": 1,
            "discharge_regime": "standard",
            "discharge_current_a": current_a,
            "discharge_rest_min": 60,
            "charge_regime": "standard",
            "charge_current_a": current_a,
            "charge_h": Decimal("3.5"),
            "charge_rest_min": 60,
        }


def _regime(judge: Judge, step: str, rate: Limit, capacity_ah: Decimal | None) -> None:
    clause, name = Clause(rate.number), f"{step}_regime"
    match judge.need(name, clause):
        case "standard":
            current_at_rate(judge, f"{step}_current_a", rate, capacity_ah)
        case "supplier":
            judge.passed(clause, f"The {step} followed the supplier's own regime.", name)
