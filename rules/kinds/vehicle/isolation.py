"""Isolation resistance between each high voltage bus and the electrical chassis."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from rules.clauses import Clause, Confirmed
from rules.fields import Confirmation, Positive, Record, Text, entry
from rules.judge import Judge
from rules.kinds.isolation_reading import IsolationMethod, IsolationReading, Resistance
from rules.kinds.vehicle.buses import IsolatedBus, IsolationMinimums
from rules.numbers import show
from rules.requirement import Requirement, confirmations
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier


class _OnBus(Record):
    bus: Text | None = entry("Bus", hint="Its name among the vehicle's characteristics.")
    part: Text | None = entry("Part of the bus", hint="Only where the bus is measured part by part.")
    part_working_voltage_v: Positive | None = entry("The part's own working voltage, if lower", "V")


class BusReading(IsolationReading, _OnBus):
    """The order of the bases puts the bus first on the form."""


class IsolationInputs(Record):
    readings: list[BusReading] | None = entry("Readings")
    circuit: Confirmation | None = entry(
        "The readings cover each whole circuit, and no change made for them alters its isolation"
    )


def named_bus(judge: Judge, buses: list[IsolatedBus], clause: Clause) -> IsolatedBus | None:
    """The bus that a record's `bus` field names."""
    name = judge.need("bus", clause)
    if name is None:
        return None
    found = [bus for bus in buses if bus.name and bus.name.strip() == name.strip()]
    if found:
        return found[0]
    if buses and all(bus.name or bus.exemption for bus in buses):
        names = ", ".join(f"“{bus.name}”" for bus in buses if bus.name)
        others = f"It has {names}." if names else "It has none."
        judge.invalid(clause, f"The vehicle has no bus named “{name}”. {others}", "bus")
    return None


@dataclass(frozen=True, kw_only=True)
class BusIsolation:
    """A round of readings that must cover `every_bus`. A bus measured in parts is `divided`."""

    minimums: IsolationMinimums
    method: IsolationMethod
    every_bus: Clause
    divided: Clause

    def lowest(self, judge: Judge, name: str, buses: list[IsolatedBus]) -> Fraction | None:
        """Judge the list of readings in the field `name`, and return the lowest usable one in ohm/V."""
        readings: dict[IsolatedBus, list[Judge]] = {bus: [] for bus in buses}
        listed = judge.need(name, self.every_bus)
        for reading in judge.each(name):
            if bus := named_bus(reading, buses, self.every_bus):
                readings[bus].append(reading)
            else:
                self.method.resistance(reading, reference_v=None, nominal_v=None)
        values = []
        for bus, its_readings in readings.items():
            if bus.exemption:
                message = f"Bus “{bus.name or 'without a name'}” needs no reading: {bus.exemption}."
                judge.exempt(self.minimums.clause, message, name)
            elif its_readings:
                values += self._bus(judge, bus, its_readings)
            elif bus.name and listed is not None:
                message = f"{judge.specs[name].label}: there is none for bus “{bus.name}”."
                judge.incomplete(self.every_bus, message, name)
        return min((value for value in values if value is not None), default=None)

    def _bus(self, judge: Judge, bus: IsolatedBus, readings: list[Judge]) -> list[Fraction | None]:
        measured = [(reading, self._resistance(reading, bus)) for reading in readings]
        if bus.minimum is None or bus.working_v is None:
            return []
        label = f"Isolation resistance of bus “{bus.name}”"
        values = [
            resistance.per_volt(reading, bus.minimum, bus.working_v, label)
            for reading, resistance in measured
            if resistance
        ]
        parts = [resistance for reading, resistance in measured if resistance and reading.get("part")]
        if len(parts) > 1:
            whole = _in_parallel(parts)
            values.append(whole.per_volt(judge, bus.minimum, bus.working_v, f"{label}, all parts together"))
        return values

    def _resistance(self, reading: Judge, bus: IsolatedBus) -> Resistance | None:
        reference_v = bus.working_v
        if reading.get("part", self.divided) and (own_v := reading.get("part_working_voltage_v")):
            reference_v = reference_v and min(reference_v, own_v)
        if bus.nominal_v is None and reading.get("method") == "voltmeter":
            message = f"The nominal voltage of bus “{bus.name}” is not given."
            reading.vehicle.incomplete(Clause(self.method.source.number), message, "buses")
        return self.method.resistance(reading, reference_v=reference_v, nominal_v=bus.nominal_v)


def _in_parallel(parts: list[Resistance]) -> Resistance:
    ohms = [Fraction(part.ohm) for part in parts]
    total = 1 / sum((1 / ohm for ohm in ohms), Fraction()) if all(ohms) else Fraction()
    working = f"Ri = 1 / ({' + '.join(f'1/{show(ohm)}' for ohm in ohms)}) = {show(total, 'ohm')}"
    return Resistance(total, working, lower_bound=any(part.lower_bound for part in parts))


def example_readings(dossier: Dossier, resistance_ohm: int) -> list[dict[str, Any]]:
    buses = dossier.vehicle.buses if dossier.vehicle else None
    return [
        {"bus": bus.name, "method": "meter", "resistance_ohm": resistance_ohm, "test_voltage_v": 1000}
        for bus in buses or ()
    ]


@dataclass(frozen=True, kw_only=True)
class Isolation(Requirement):
    key = "isolation"
    inputs = IsolationInputs

    readings: BusIsolation
    circuit: Confirmed

    def check(self, judge: Judge) -> None:
        lowest = self.readings.lowest(judge, "readings", self.readings.minimums.buses(judge))
        if lowest is not None:
            judge.report("isolation_ohm_per_v", lowest)
        judge.confirmed("circuit", self.circuit, Status.INVALID)

    def example(self, dossier: Dossier) -> dict[str, Any]:
        return {"readings": example_readings(dossier, 48_000_000), **confirmations("circuit")}
