"""What the logs of one test supply: figures for its fields, and findings and graphs of their own."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

from rules.clauses import Clause, Limit
from rules.exhibits import Axis, Band, Graph, Series, Stretch, Verbatim
from rules.fields import LogFile
from rules.judge import Judge
from rules.logs.source import Derived, Unavailable
from rules.numbers import show
from rules.verdict import Status
from traces import queries
from traces.queries import Query, Shown

SECONDS = {"ms": 0.001, "s": 1, "min": 60, "h": 3600}
_MOST_MARKS = 24

# A label with one moment, or with a start and an end, in seconds. Without either it is not drawn.
Mark: TypeAlias = tuple[str, Sequence[float] | None]


@dataclass
class Place:
    """A record that may cite a log. `figures` go by their path from that record, as `initial.ppm`."""

    judge: Judge
    clause: Clause
    query: Query | None
    supplies: Collection[str]
    log: LogFile | None = None
    derived: Derived | None = None
    unavailable: Unavailable | None = None
    figures: dict[str, Any] = field(default_factory=dict)
    # Figures that no typed one may contradict, whatever the status would be.
    undeniable: set[str] = field(default_factory=set)
    # Figures that belong to no field: label, value and unit.
    remarks: list[tuple[str, float, str]] = field(default_factory=list)

    @property
    def path(self) -> str:
        """Of its `log` within the test's inputs: `log`, `pulses.0.log`."""
        return f"{self.judge.path}.log".removeprefix(f"{self.judge.test.path}.")

    @property
    def label(self) -> str:
        return self.judge.prefix + self.judge.specs["log"].label

    @property
    def shown(self) -> Shown:
        return self.derived.shown if self.derived else {}

    def give(self, **figures: Any) -> None:
        """None stands for a figure that the series do not show."""
        self.figures |= {path: value for path, value in figures.items() if value is not None}

    def give_in(self, path: str, **figures: Any) -> None:
        self.give(**{f"{path}.{name}".lstrip("."): value for name, value in figures.items()})

    def remark(self, key: str, label: str, value: float | None, unit: str = "") -> None:
        if value is not None:
            self.remarks.append((label, value, unit))
            if self.judge is self.judge.test:
                self.judge.report(key, exact(value))

    def fault(self, message: str, clause: Clause | None = None) -> None:
        """The log does not prove what it must."""
        name = self.log.file if self.log else ""
        self.judge.invalid(Clause(clause.number) if clause else self.clause, f"{name}: {message}", "log")

    def graph(
        self,
        title: str,
        y: Axis,
        plots: Iterable[Shown],
        *,
        limits: Iterable[Band] = (),
        marks: Iterable[Mark] = (),
        unit: str = "",
    ) -> None:
        """Plots against time, in `unit` or else in one that suits their length."""
        plots = list(plots)
        unit = unit or _unit_of_time(plots[0]["points"])

        def on_axis(time_s: float) -> float:
            return float(f"{time_s / SECONDS[unit]:.9g}")

        series = [
            Series(Verbatim(each["name"]), [(on_axis(x), float(f"{y:.7g}")) for x, y in each["points"]])
            for each in plots
        ]
        stretches = [
            Stretch(label, *(exact(on_axis(at_s)) for at_s in span)) for label, span in marks if span
        ][:_MOST_MARKS]
        note = f"From {self.log.file}." if self.log else ""
        axes = Axis("Time", unit), y
        self.judge.exhibit(
            Graph(
                self.judge.prefix + title,
                self.clause.number,
                *axes,
                series,
                list(limits),
                (),
                stretches,
                note,
            )
        )


class Supply:
    """`judge` stands on the test as typed, and writes into an outcome of its own."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.places: list[Place] = []

    def read(
        self, judge: Judge, clause: Clause, query: Query | None, supplies: Collection[str]
    ) -> Place | None:
        """Offer a place for a log, and get it back if the log is there and shows what was asked.

        `query` is None while something that it rests on is not given.
        """
        place = Place(judge, Clause(clause.number), query, supplies)
        self.places.append(place)
        log: LogFile | None = getattr(judge.record, "log", None)
        if log is None or not log.model_dump(exclude_none=True):
            return None
        place.log, logs = log, judge.evaluation.logs
        try:
            if not (log.file or "").strip():
                raise Unavailable(Status.INCOMPLETE, "Its file is not named.")
            if query is None:
                raise Unavailable(Status.INCOMPLETE, "What it is to be held against is not given.")
            if logs is None:
                raise Unavailable(Status.INCOMPLETE, "The file is not at hand.")
            place.derived = logs.derive(log, query)
        except Unavailable as unavailable:
            place.unavailable = unavailable
            return None
        return place


def exact(value: float, digits: int = 6) -> Decimal:
    return Decimal(f"{value:.{digits}g}")


def band(limit: Limit, judge: Judge) -> queries.Band:
    """A limit as a band, open on the side that the manufacturer asked to pass."""
    opened = limit.on_request if limit.on_request and judge.test.get("at_manufacturer_request") else None
    low, high = (None if end is None else float(end) for end in (limit.low, limit.high))
    return None if opened == "lower" else low, None if opened == "higher" else high


def bound(limit: Limit) -> float:
    """A limit's lower end, or its only one."""
    return float(limit.low if limit.low is not None else limit.high or 0)


def tightest(values: Iterable[float], limit: Limit, judge: Judge) -> float | None:
    """The value that is furthest outside a limit, or else nearest to it."""
    low, high = band(limit, judge)
    ends = [(end, sign) for end, sign in ((low, 1), (high, -1)) if end is not None]
    return min(
        values,
        key=lambda value: min((sign * (value - end) for end, sign in ends), default=-value),
        default=None,
    )


def between(span: Sequence[float], unit: str = "s") -> str:
    return f"from {show(exact(span[0]))} to {show(exact(span[1]), unit)}"


def unread(spans: Iterable[Sequence[float]]) -> list[Mark]:
    return [("No readings", span) for span in spans]


def _unit_of_time(points: Sequence[Sequence[float]]) -> str:
    length_s = points[-1][0] - points[0][0]
    return "ms" if length_s < 1 else "s" if length_s < 7200 else "h"
