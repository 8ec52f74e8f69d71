"""An on-board charger keeps its insulation after a minute at a high test voltage."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from typing import Any, Literal

from rules.clauses import Clause, Confirmed, Limit, at_least
from rules.fields import Confirmation, NonNegative, Positive, Record, entry
from rules.judge import Judge
from rules.kinds.vehicle.charger_insulation import Insulation, InsulationReading
from rules.kinds.vehicle.derived_limit import DerivedLimit
from rules.numbers import show
from rules.requirement import Requirement, confirmations
from rules.verdict import Status

# √2, rounded up far beyond the digits that a reading can have.
_SCALE = 10**250
_PEAK_FACTOR = Fraction(isqrt(2 * _SCALE**2) + 1, _SCALE)


class _Stress(Record):
    input_v: Positive | None = entry("AC input voltage of the charger, Un", "V")
    current: Literal["ac", "dc"] | None = entry("Kind of test voltage", choices={"ac": "AC", "dc": "DC"})
    applied_v: NonNegative | None = entry("Test voltage", "V")
    frequency_hz: Positive | None = entry("Frequency of the test voltage", "Hz")
    duration_s: NonNegative | None = entry("Time for which it was applied", "s")
    complete_vehicle: Confirmation | None = entry(
        "Applied between all inputs and the chassis of the complete vehicle, with every device connected"
    )


class WithstandVoltageInputs(InsulationReading, _Stress):
    """The order of the bases puts the measurement last on the form."""


@dataclass(frozen=True, kw_only=True)
class WithstandVoltage(Requirement):
    """The AC test voltage is `factor` × (Un + `added_v`), and a DC one is its peak value."""

    key = "withstand_voltage"
    inputs = WithstandVoltageInputs

    voltage: Clause
    factor: int
    added_v: int
    frequencies_hz: tuple[int, ...]
    duration: Limit
    set_up: Confirmed
    insulation: Insulation

    def check(self, judge: Judge) -> None:
        input_v, current = judge.need("input_v", self.voltage), judge.need("current", self.voltage)
        if input_v is None or current is None:
            judge.need("applied_v", self.voltage)
        else:
            self._applied(judge, input_v, current)
        if current == "ac":
            self._frequency(judge)
        judge.condition("duration_s", self.duration)
        judge.confirmed("complete_vehicle", self.set_up, Status.INVALID)
        self.insulation.check(judge)

    def _applied(self, judge: Judge, input_v: Decimal, current: str) -> None:
        rms_v = self.factor * (Fraction(input_v) + self.added_v)
        working = f"{self.factor} × ({show(input_v)} + {self.added_v}) V"
        limit = at_least(rms_v, "V", self.voltage.number)
        if current == "dc":
            limit, working = DerivedLimit(limit.number, unit="V", low=rms_v * _PEAK_FACTOR), f"√2 × {working}"
        if (applied_v := judge.need("applied_v", limit)) is not None:
            label = judge.specs["applied_v"].label
            judge.compare(label, applied_v, limit, Status.INVALID, name="applied_v", working=f"U ≥ {working}")

    def _frequency(self, judge: Judge) -> None:
        if (hertz := judge.need("frequency_hz", self.voltage)) is None:
            return
        label, figure = judge.specs["frequency_hz"].label, show(hertz, "Hz")
        if hertz in self.frequencies_hz:
            judge.passed(self.voltage, f"{label}: {figure}.", "frequency_hz")
        else:
            due = " or ".join(show(each, "Hz") for each in self.frequencies_hz)
            judge.invalid(self.voltage, f"{label}: {figure}; it must be {due}.", "frequency_hz")

    def example(self, dossier: object) -> dict[str, Any]:
        return {
            "input_v": 230,
            "current": "ac",
            "applied_v": 2900,
            "frequency_hz": 50,
            "duration_s": 60,
            "test_voltage_v": 500,
            "resistance_ohm": 250_000_000,
            **confirmations("complete_vehicle"),
        }
