"""A discharge at constant current with the charge that follows it, and what is reported of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Field

from rules.clauses import Clause, Confirmed, Limit
from rules.exhibits import Axis, Cell, Column, Exhibit, Graph, Series, Table
from rules.fields import LogFile, NonNegative, Number, Positive, Record, entry
from rules.judge import Judge
from rules.kinds.performance.common import current_at_rate, ratio
from rules.numbers import show
from rules.verdict import Status

SECONDS_PER_HOUR = Decimal(3600)

TraceRow: TypeAlias = Annotated[list[Number], Field(min_length=5, max_length=5)]


class Discharge(Record):
    rate: Literal["C/3", "1C", "2C", "max"] | None = entry("Rate", choices={"max": "maximum current"})
    current_a: Positive | None = entry("Discharge current", "A")
    ah: Positive | None = entry("Capacity discharged", "Ah")
    wh: Positive | None = entry("Energy discharged", "Wh")
    duration_h: Positive | None = entry("Length of the discharge", "h")
    charge_ah: Positive | None = entry("Capacity charged afterwards", "Ah")
    charge_wh: Positive | None = entry("Energy charged afterwards", "Wh")
    charge_h: Positive | None = entry("Length of that charge", "h")
    cell_eodv_v: list[NonNegative] | None = entry("Cell voltages at the end of the discharge", "V")
    trace: list[TraceRow] | None = entry(
        "Course of the discharge and the charge",
        hint="One row for each moment: time in s, current in A, voltage in V, device and ambient in °C.",
    )
    log: LogFile | None = entry("Cycler log")


# What must be reported, and may stand in an attached file instead.
_DETAILS = ("current_a", "duration_h", "charge_ah", "charge_h", "cell_eodv_v", "trace")

_COLUMNS = {
    "current_a": Column("Current", "A"),
    "ah": Column("Discharged", "Ah"),
    "wh": Column("Discharged", "Wh"),
    "average_w": Column("Average power", "W"),
    "charge_ah": Column("Charged", "Ah"),
    "charge_wh": Column("Charged", "Wh"),
    "charge_average_w": Column("Average charge power", "W"),
    "round_trip_percent": Column("Round-trip efficiency", "%"),
}


@dataclass(frozen=True)
class Result:
    """One discharge, read. `values` holds what is given and what follows from it."""

    name: str
    values: dict[str, Any]
    cells_v: Sequence[Decimal]
    trace: Sequence[Sequence[Decimal]]
    lacking: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Discharges:
    """`rates` are multiples of the rated capacity, and `max_rate` a multiple of the maximum current."""

    rates: Mapping[str, Limit]
    max_rate: Limit
    round_trip: Clause
    data: Confirmed

    def current(self, judge: Judge, rate: str, capacity_ah: Decimal | None) -> Limit | None:
        """The current that a rate calls for, where the figure that it rests on is given."""
        multiple, base = (
            (self.max_rate, judge.reess.get("max_current_a"))
            if rate == "max"
            else (self.rates[rate], capacity_ah)
        )
        return None if base is None else multiple.times(base, "A")

    def read(self, discharge: Judge, capacity_ah: Decimal | None) -> Result:
        clause = Clause(self.data.number)
        values = {name: discharge.need(name, clause) for name in ("rate", "ah", "wh", "charge_wh")}
        rate = values["rate"]
        if rate and discharge.get("current_a") is not None:
            self._check_current(discharge, rate, capacity_ah)
        values |= {name: discharge.get(name, clause) for name in _DETAILS}
        lacking = [discharge.specs[name].label.lower() for name in _DETAILS if not values[name]]
        cells_v, trace = values.pop("cell_eodv_v") or (), values.pop("trace") or ()
        if any(later[0] < earlier[0] for earlier, later in pairwise(trace)):
            discharge.invalid(clause, "The times of its course run backwards.", "trace")
            trace = ()
        wh, charge_wh = values["wh"], values["charge_wh"]
        if wh and charge_wh:
            values["round_trip_percent"] = self._round_trip(discharge, wh, charge_wh)
        if wh and values["duration_h"]:
            values["average_w"] = ratio(wh, values["duration_h"])
        if charge_wh and values["charge_h"]:
            values["charge_average_w"] = -ratio(charge_wh, values["charge_h"])
        if cells_v:
            values["eodv_spread_v"] = max(cells_v) - min(cells_v)
        given = {name: value for name, value in values.items() if value is not None}
        return Result(discharge.specs["rate"].show(rate or "rate not given"), given, cells_v, trace, lacking)

    def _check_current(self, discharge: Judge, rate: str, capacity_ah: Decimal | None) -> None:
        if rate != "max":
            current_at_rate(discharge, "current_a", self.rates[rate], capacity_ah)
        elif maximum_a := discharge.reess.need("max_current_a", Clause(self.max_rate.number)):
            discharge.condition("current_a", self.max_rate.times(maximum_a, "A"))

    def _round_trip(self, discharge: Judge, wh: Decimal, charge_wh: Decimal) -> Decimal:
        percent = ratio(100 * wh, charge_wh)
        working = f"{show(wh, 'Wh')} / {show(charge_wh, 'Wh')} = {show(percent, '%')}"
        status, message = Status.PASS, f"Round-trip efficiency: {show(percent, '%')}."
        if wh > charge_wh:
            status, message = Status.INVALID, "More energy was discharged than the charge put back."
        discharge.find(status, self.round_trip, message, "charge_wh", working)
        return percent

    def exhibits(
        self, results: Sequence[Result], where: str, capacity_ah: Decimal | None
    ) -> Iterator[Exhibit]:
        """The discharges at one temperature, which `where` names."""
        clause = self.data.number
        rows: list[list[Cell]] = [[each.name, *map(each.values.get, _COLUMNS)] for each in results]
        yield Table(f"Capacity and energy {where}", clause, [Column("Rate"), *_COLUMNS.values()], rows)
        if capacity_ah and (series := [each for result in results if (each := _by_soc(result, capacity_ah))]):
            axes = Axis("SOC, of the rated capacity", "%"), Axis("Energy discharged", "Wh")
            yield Graph(f"Energy by state of charge {where}", clause, *axes, series)
        if traced := [each for each in results if each.trace]:
            yield from _courses(traced, where, clause)
        if measured := [each for each in results if each.cells_v]:
            yield from _cell_voltages(measured, where, clause)


def lacking(results: Sequence[Result]) -> list[str]:
    return list(dict.fromkeys(label for each in results for label in each.lacking))


def _by_soc(result: Result, capacity_ah: Decimal) -> Series | None:
    """Integrated from the course where there is one; otherwise only the two ends are known."""
    ah = wh = Decimal()
    totals = [(ah, wh)]
    for (start, i0, u0, *_), (end, i1, u1, *_) in pairwise(result.trace):
        if i0 > 0 and i1 > 0:
            ah += (i0 + i1) * (end - start) / (2 * SECONDS_PER_HOUR)
            wh += (i0 * u0 + i1 * u1) * (end - start) / (2 * SECONDS_PER_HOUR)
            totals.append((ah, wh))
    if not (integrated := len(totals) > 1):
        if not {"ah", "wh"} <= result.values.keys():
            return None
        totals.append((result.values["ah"], result.values["wh"]))
    points = [(ratio(100 * (capacity_ah - ah), capacity_ah), round(float(wh), 2)) for ah, wh in totals]
    return Series(result.name, points, "line" if integrated else "markers")


def _courses(results: Sequence[Result], where: str, clause: str) -> Iterator[Graph]:
    def series(column: int, probe: str = "") -> list[Series]:
        return [
            Series(f"{each.name}, {probe}" if probe else each.name, [(r[0], r[column]) for r in each.trace])
            for each in results
        ]

    time = Axis("Time", "s")
    yield Graph(f"Current {where}", clause, time, Axis("Current", "A"), series(1))
    yield Graph(f"Voltage {where}", clause, time, Axis("Voltage", "V"), series(2))
    temperatures = [line for each in ((3, "device"), (4, "ambient")) for line in series(*each)]
    yield Graph(f"Temperatures {where}", clause, time, Axis("Temperature", "degC"), temperatures)


def _cell_voltages(results: Sequence[Result], where: str, clause: str) -> Iterator[Exhibit]:
    series = [Series(each.name, list(enumerate(each.cells_v, start=1)), "markers") for each in results]
    axes = Axis("Measuring point"), Axis("End of discharge voltage", "V")
    yield Graph(f"Dispersion of the cells' end voltages {where}", clause, *axes, series)
    count = max(len(each.cells_v) for each in results)
    rows: list[list[Cell]] = [
        [index + 1, *(each.cells_v[index] if index < len(each.cells_v) else None for each in results)]
        for index in range(count)
    ]
    rows.append(["Spread", *(each.values["eodv_spread_v"] for each in results)])
    columns = [Column("Measuring point"), *(Column(each.name, "V") for each in results)]
    yield Table(f"End of discharge voltages {where}", clause, columns, rows)
