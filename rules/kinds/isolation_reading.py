"""One measurement of isolation resistance, by a meter or by the voltmeter method."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from rules.clauses import Clause, Limit
from rules.fields import NonNegative, Positive, Record, entry
from rules.judge import Judge
from rules.numbers import Exact, show
from rules.verdict import Status


class IsolationReading(Record):
    method: Literal["meter", "voltmeter"] | None = entry(
        "Method", choices={"meter": "isolation meter", "voltmeter": "voltmeter and known resistor"}
    )
    resistance_ohm: NonNegative | None = entry("Resistance read", "ohm")
    over_range: bool | None = entry("The meter read over its range")
    test_voltage_v: NonNegative | None = entry("Voltage applied", "V")
    meter_max_v: Positive | None = entry("Highest voltage that the meter can apply", "V")
    ub_v: NonNegative | None = entry("Voltage across the poles, Vb", "V")
    u1_v: NonNegative | None = entry("Negative side to ground, V1", "V")
    u2_v: NonNegative | None = entry("Positive side to ground, V2", "V")
    loaded_side: Literal["negative", "positive"] | None = entry("Side that Ro was put on")
    loaded_v: NonNegative | None = entry("That side's voltage with Ro in place", "V")
    ro_ohm: Positive | None = entry("Known resistor, Ro", "ohm")
    voltmeter_ohm: Positive | None = entry("Internal resistance of the voltmeter", "ohm")


@dataclass(frozen=True)
class Resistance:
    ohm: Exact
    working: str = ""
    lower_bound: bool = False

    def per_volt(
        self, judge: Judge, minimum: Limit, reference_v: Exact, label: str = "Isolation resistance"
    ) -> Fraction | None:
        """Judge it against a minimum in ohm/V. None where the meter's range ends below that minimum."""
        value = Fraction(self.ohm) / Fraction(reference_v)
        quotient = f"{show(self.ohm, 'ohm')} / {show(reference_v, 'V')} = {minimum.show(value)}"
        working = f"{self.working}; {quotient}" if self.working else quotient
        met = judge.compare(label, value, minimum, Status.FAIL, working=working, lower_bound=self.lower_bound)
        return None if self.lower_bound and not met else value


@dataclass(frozen=True, kw_only=True)
class IsolationMethod:
    """An annex on measuring isolation.

    `meter_range` and `applied` are multiples of the reference voltage, by which the annex also divides;
    `source` is a multiple of the nominal voltage.
    """

    clause: Clause
    meter_range: Limit
    applied: Limit
    source: Limit
    voltmeter: Limit
    formula: Clause

    def ohm_per_v(
        self, reading: Judge, minimum: Limit, *, reference_v: Exact | None, nominal_v: Exact | None
    ) -> Fraction | None:
        """Judge a reading against a minimum in ohm/V. None where it is incomplete or cannot be used."""
        resistance = self.resistance(reading, reference_v=reference_v, nominal_v=nominal_v)
        if resistance is None or reference_v is None:
            return None
        return resistance.per_volt(reading, minimum, reference_v, "Resistance per volt")

    def resistance(
        self, reading: Judge, *, reference_v: Exact | None, nominal_v: Exact | None
    ) -> Resistance | None:
        """The resistance that a valid reading shows. The caller says so where a voltage is not given."""
        match reading.need("method", self.clause):
            case "meter":
                return self._by_meter(reading, reference_v)
            case "voltmeter":
                return self._by_voltmeter(reading, nominal_v)
        return None

    def _by_meter(self, reading: Judge, reference_v: Exact | None) -> Resistance | None:
        ohm, over_range = reading.need("resistance_ohm", self.clause), reading.get("over_range")
        usable = _condition_per_volt(reading, "test_voltage_v", self.applied, reference_v)
        if reading.get("meter_max_v", self.clause) is not None:
            usable &= _condition_per_volt(reading, "meter_max_v", self.meter_range, reference_v)
        return Resistance(ohm, lower_bound=bool(over_range)) if usable and ohm is not None else None

    def _by_voltmeter(self, reading: Judge, nominal_v: Exact | None) -> Resistance | None:
        usable = _condition_per_volt(reading, "ub_v", self.source, nominal_v)
        names = ("u1_v", "u2_v", "loaded_side", "loaded_v", "ro_ohm")
        u1, u2, side, loaded, ro = given = [reading.need(name, self.formula) for name in names]
        usable &= bool(reading.condition("voltmeter_ohm", self.voltmeter))
        if None in given:
            return None
        due, unloaded, symbol = ("negative", u1, "V1") if u1 >= u2 else ("positive", u2, "V2")
        if side != due:
            reading.invalid(self.formula, f"With these voltages Ro belongs on the {due} side.", "loaded_side")
            return None
        if not 0 < loaded < unloaded:
            message = f"With Ro in place the voltage must be above 0 and below {show(unloaded, 'V')}."
            reading.invalid(self.formula, message, "loaded_v")
            return None
        if not usable:
            return None
        ub = reading.get("ub_v")
        if unloaded > ub:
            message = f"{symbol} cannot be above the {show(ub, 'V')} across the poles."
            reading.invalid(self.formula, message, "u1_v" if due == "negative" else "u2_v")
            return None
        ohm = Fraction(ro) * Fraction(ub) * (1 / Fraction(loaded) - 1 / Fraction(unloaded))
        working = (
            f"Ri = Ro × Vb × (1/{symbol}′ − 1/{symbol}) = "
            f"{show(ro)} × {show(ub)} × (1/{show(loaded)} − 1/{show(unloaded)}) = {show(ohm, 'ohm')}"
        )
        return Resistance(ohm, working)


def _condition_per_volt(reading: Judge, name: str, multiple: Limit, volts: Exact | None) -> bool:
    if volts is None:
        reading.need(name, Clause(multiple.number))
        return False
    return bool(reading.condition(name, multiple.times(volts, "V")))
