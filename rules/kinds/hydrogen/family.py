"""Whether the test of one vehicle covers another: it does when all their listed parameters are the same."""

from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from rules.clauses import Clause, Confirmed
from rules.exhibits import Column, Table, Verbatim
from rules.fields import Confirmation, Count, Percent, Positive, Record, Text, describe, entry
from rules.forms import value_at
from rules.judge import Judge
from rules.numbers import show
from rules.requirement import confirmations
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier


class Parameters(Record):
    trade_name: Text | None = entry("Trade name or mark of the battery")
    couples: Text | None = entry("Electrochemical couples")
    cells: Count | None = entry("Number of cells")
    subsystems: Count | None = entry("Number of modules or subsystems")
    nominal_voltage_v: Positive | None = entry("Nominal voltage", "V")
    energy_kwh: Positive | None = entry("Energy", "kWh")
    gas_combination_percent: Percent | None = entry("Gas combination rate", "%")
    ventilation: Text | None = entry("Ventilation")
    cooling: Text | None = entry("Cooling system", hint="Write “none” where there is none.")
    charger_parts: Text | None = entry("Make and type of the charger's parts")
    charger_power_kw: Positive | None = entry("Nominal output of the charger", "kW")
    charge_voltage_v: Positive | None = entry("Maximum charge voltage", "V")
    charge_current_a: Positive | None = entry("Maximum charge current of the charger", "A")
    control_unit: Text | None = entry("Make and type of the control unit", hint="Or “none”.")
    diagram: Text | None = entry("Diagram of operation, controls and safety", hint="Its number and revision.")
    charge_periods: Text | None = entry("Characteristics of the charge periods")


class Family(Record):
    tested_type: Text | None = entry("Vehicle type that was tested")
    tested: Parameters | None = entry("Tested vehicle")
    this: Parameters | None = entry("This vehicle")
    interactions: Confirmation | None = entry("No interaction of parameters makes the emissions differ")


# The parameters that are characteristics of the type, and so are not entered a second time.
_CHARACTERISTICS = {
    "trade_name": "reess.trade_name",
    "couples": "reess.cell_chemistry",
    "cells": "reess.cell_count",
    "subsystems": "reess.module_count",
    "nominal_voltage_v": "reess.nominal_voltage_v",
    "gas_combination_percent": "reess.gas_combination_percent",
    "cooling": "reess.thermal_management",
    "charger_parts": "vehicle.charger_parts",
    "charger_power_kw": "vehicle.charger_power_kw",
    "charge_voltage_v": "vehicle.charger_voltage_v",
    "charge_current_a": "vehicle.charger_current_a",
    "control_unit": "vehicle.charger_control_unit",
    "charge_periods": "vehicle.charge_periods",
}

Value = str | int | Decimal


@dataclass(frozen=True, kw_only=True)
class FamilyComparison:
    extension: Clause
    interactions: Confirmed
    parameters: Clause

    def check(self, judge: Judge) -> None:
        if not judge.need("tested_on_other_type", self.extension):
            return
        family = judge.at("family")
        tested_type = family.need("tested_type", self.extension)
        tested, this = family.at("tested", named=True), family.at("this", named=True)
        pairs = {name: (tested.need(name, self.parameters), self._own(this, name)) for name in tested.specs}
        same = {
            name: self._compare(family, name, theirs, ours)
            for name, (theirs, ours) in pairs.items()
            if theirs is not None and ours is not None
        }
        sound = family.confirmed("interactions", self.interactions, Status.INVALID)

        differing = [name for name, alike in same.items() if not alike]
        covers: bool | None = None
        if differing or sound is False:
            covers = False
            family.invalid(self.extension, "The test does not cover this vehicle, which needs its own.")
        elif sound and tested_type and len(same) == len(pairs):
            covers = True
            family.passed(self.extension, f"The test of {tested_type} covers this vehicle of its family.")
        judge.report("family", {"covers": covers, "differing": differing})
        judge.exhibit(self._table(pairs, same))

    def _own(self, this: Judge, name: str) -> Value | None:
        block, _, field = _CHARACTERISTICS.get(name, "").partition(".")
        declared: Value | None = getattr(this, block).get(field) if block else None
        return this.need(name, self.parameters) if declared is None else declared

    def _compare(self, family: Judge, name: str, tested: Value, own: Value) -> bool:
        label, field = describe(Parameters)[name].label, f"tested.{name}"
        if _plain(tested) == _plain(own):
            family.passed(self.parameters, f"{label}: {_shown(name, own)} in both vehicles.", field)
            return True
        message = f"{label}: {_shown(name, tested)} was tested, but this vehicle has {_shown(name, own)}."
        family.invalid(self.parameters, message, field)
        return False

    def _table(self, pairs: dict[str, tuple[Value | None, Value | None]], same: dict[str, bool]) -> Table:
        results = {True: "same", False: "differs", None: None}
        rows = [
            [
                describe(Parameters)[name].label,
                *(None if value is None else _shown(name, value) for value in pair),
                results[same.get(name)],
            ]
            for name, pair in pairs.items()
        ]
        columns = [Column(label) for label in ("Parameter", "Tested vehicle", "This vehicle", "Result")]
        return Table("Family comparison", self.parameters.number, columns, rows)

    def example(self, dossier: "Dossier") -> dict[str, Any]:
        declared = {name: value_at(dossier, source) for name, source in _CHARACTERISTICS.items()}
        parameters = {
            "cells": 96,
            "subsystems": 8,
            "energy_kwh": 18,
            "gas_combination_percent": 30,
            "ventilation": "Forced, by a duct to the outside",
            "charger_parts": "Examplecharge OB-3",
            "charger_power_kw": 3,
            "charge_voltage_v": 400,
            "charge_current_a": 16,
            "control_unit": "Examplecharge CU-1",
            "diagram": "OB-3-100, revision B",
            "charge_periods": "Constant power, then constant current",
        } | {name: value for name, value in declared.items() if value is not None}
        family = {"tested_type": "SP-0", "tested": parameters, "this": parameters}
        return {"tested_on_other_type": False, "family": family | confirmations("interactions")}


def _plain(value: Value) -> Value:
    """Capitals and spacing do not make two texts differ."""
    return " ".join(value.casefold().split()) if isinstance(value, str) else value


def _shown(name: str, value: Value) -> str:
    return Verbatim(value) if isinstance(value, str) else show(value, describe(Parameters)[name].unit)
