"""Power, resistance and open-circuit voltage, laid out by state of charge and temperature."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from rules.exhibits import Axis, Cell, Column, Exhibit, Graph, Series, Table
from rules.kinds.performance.common import ratio
from rules.kinds.performance.pulse import Figures
from rules.numbers import show

# Each table of figures: its name in the report, its unit there, and the power of ten that leads to it.
_QUANTITIES = {
    "discharge_w": ("Discharge power", "W", 0),
    "charge_w": ("Charge power", "W", 0),
    "discharge_ohm": ("Discharge resistance", "mΩ", 3),
    "charge_ohm": ("Charge resistance", "mΩ", 3),
}
_OCV = "Open-circuit voltage"
_MARK = "* Measured at a current that was reduced to keep within a voltage limit."


@dataclass(frozen=True)
class Run:
    """A pulse in its place in the sequence. `stage` names the temperature, and says if it is the repeat."""

    stage: str
    soc_percent: Decimal
    figures: Figures
    temperature_trace: Sequence[Sequence[Decimal]]


def exhibits(runs: Sequence[Run], graphed_s: str, clause: str) -> Iterator[Exhibit]:
    stages: dict[str, list[Run]] = {}
    for run in sorted(runs, key=lambda run: -run.soc_percent):
        stages.setdefault(run.stage, []).append(run)
    for stage, group in stages.items():
        yield _table(stage, group, clause)
    for name, (label, unit, exponent) in _QUANTITIES.items():
        points = {
            stage: [
                (run.soc_percent, run.figures.tables[name][graphed_s].scaleb(exponent))
                for run in group
                if graphed_s in run.figures.tables[name]
            ]
            for stage, group in stages.items()
        }
        yield _by_soc(f"{label} at {graphed_s} s", Axis(label, unit), points, clause)
    points = {
        stage: [(run.soc_percent, run.figures.ocv_v) for run in group] for stage, group in stages.items()
    }
    yield _by_soc(_OCV, Axis(_OCV, "V"), points, clause)
    series = [
        Series(
            f"{run.stage}, {show(run.soc_percent, '%')}", [(row[0], row[1]) for row in run.temperature_trace]
        )
        for run in runs
        if run.temperature_trace
    ]
    if series:
        yield Graph(
            "Temperature of the device", clause, Axis("Time", "s"), Axis("Temperature", "degC"), series
        )


def deviation(pairs: Sequence[tuple[Run, Run]], clause: str) -> Table:
    """How far the last test at room temperature is from the first."""
    rows: list[list[Cell]] = [
        [
            _label(name, key),
            *(_change(*(run.figures.tables[name].get(key) for run in pair)) for pair in pairs),
        ]
        for name, key in _keys([first for first, _ in pairs])
    ]
    rows.append([_OCV, *(_change(first.figures.ocv_v, last.figures.ocv_v) for first, last in pairs)])
    columns = [Column("Figure"), *(Column(f"At SOC {show(first.soc_percent)}", "%") for first, _ in pairs)]
    return Table("Change from the first test at room temperature to the last", clause, columns, rows)


def _change(first: Decimal | None, last: Decimal | None) -> Decimal | None:
    return None if not first or last is None else ratio(100 * (last - first), first)


def _table(stage: str, runs: Sequence[Run], clause: str) -> Table:
    rows: list[list[Cell]] = [
        [_label(name, key), _QUANTITIES[name][1], *(_cell(run.figures, name, key) for run in runs)]
        for name, key in _keys(runs)
    ]
    rows.append([_OCV, "V", *(run.figures.ocv_v for run in runs)])
    columns = [
        Column("Figure"),
        Column("Unit"),
        *(Column(f"SOC {show(run.soc_percent, '%')}") for run in runs),
    ]
    marked = any(keys for run in runs for keys in run.figures.reduced.values())
    return Table(f"Power and resistance at {stage}", clause, columns, rows, _MARK if marked else "")


def _keys(runs: Sequence[Run]) -> list[tuple[str, str]]:
    """Every figure that one of the runs has, by its time, with the overall one last."""
    return [
        (name, key)
        for name in _QUANTITIES
        for key in sorted(
            {key for run in runs for key in run.figures.tables[name]},
            key=lambda key: float("inf" if key == "overall" else key),
        )
    ]


def _label(name: str, key: str) -> str:
    label = _QUANTITIES[name][0]
    return f"{label}, overall" if key == "overall" else f"{label}, {key} s"


def _cell(figures: Figures, name: str, key: str) -> Cell:
    value = figures.tables[name].get(key)
    if value is None:
        return None
    value = value.scaleb(_QUANTITIES[name][2])
    return f"{show(value)} *" if key in figures.reduced.get(name, ()) else value


def _by_soc(title: str, y: Axis, points: dict[str, list[tuple[Decimal, Decimal]]], clause: str) -> Graph:
    series = [Series(stage, each[::-1], "line_and_markers") for stage, each in points.items()]
    return Graph(title, clause, Axis("State of charge", "%"), y, series)
