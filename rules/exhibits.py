"""Tables and graphs that go with an outcome, as data. Pages and reports draw them; they decide nothing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias

from rules.clauses import Limit
from rules.numbers import Exact, rounded

Figure: TypeAlias = Exact | float
Cell: TypeAlias = Figure | str | None
Points: TypeAlias = Sequence[tuple[Figure, Figure]]

SIGNIFICANT_DIGITS = 6


class Verbatim(str):
    """A cell or a series' name that a person typed or a file held. A page never translates it."""

    __slots__ = ()


@dataclass(frozen=True)
class Column:
    label: str
    unit: str = ""

    def as_json(self) -> dict[str, Any]:
        return {"label": self.label, "unit": self.unit}


@dataclass(frozen=True)
class Table:
    """A cell holds a figure in its column's unit, a text, or None where there is nothing to show."""

    title: str
    clause: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": "table",
            "title": self.title,
            "clause": self.clause,
            "columns": [column.as_json() for column in self.columns],
            "rows": [[cell if isinstance(cell, str) else _number(cell) for cell in row] for row in self.rows],
            "note": self.note,
        }


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    scale: Literal["linear", "log"] = "linear"

    def as_json(self) -> dict[str, Any]:
        return {"label": self.label, "unit": self.unit, "scale": self.scale}


@dataclass(frozen=True)
class Series:
    """Points in the order in which a line joins them."""

    name: str
    points: Points
    style: Literal["line", "markers", "line_and_markers"] = "line"

    def as_json(self) -> dict[str, Any]:
        return {"name": self.name, "style": self.style, "points": _points(self.points)}


@dataclass(frozen=True)
class Band:
    """The values of y that are allowed at every x. With only one end it is a limit line."""

    label: str
    low: Figure | None = None
    high: Figure | None = None

    @classmethod
    def of(cls, limit: Limit, label: str = "") -> Self:
        return cls(label or limit.printed, limit.low, limit.high)

    def as_json(self) -> dict[str, Any]:
        return {"label": self.label, "low": _number(self.low), "high": _number(self.high)}


@dataclass(frozen=True)
class Corridor:
    """Bounds on y that change with x. Either may be empty, and each has its own corners."""

    label: str
    lower: Points = ()
    upper: Points = ()

    def as_json(self) -> dict[str, Any]:
        return {"label": self.label, "lower": _points(self.lower), "upper": _points(self.upper)}


@dataclass(frozen=True)
class Stretch:
    """A marked range of x, such as a dwell. Without an end it marks one moment."""

    label: str
    start: Figure
    end: Figure | None = None

    def as_json(self) -> dict[str, Any]:
        return {"label": self.label, "start": _number(self.start), "end": _number(self.end)}


@dataclass(frozen=True)
class Graph:
    title: str
    clause: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    bands: Sequence[Band] = ()
    corridors: Sequence[Corridor] = ()
    stretches: Sequence[Stretch] = ()
    note: str = ""

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": "graph",
            "title": self.title,
            "clause": self.clause,
            "x": self.x.as_json(),
            "y": self.y.as_json(),
            "series": [each.as_json() for each in self.series],
            "bands": [each.as_json() for each in self.bands],
            "corridors": [each.as_json() for each in self.corridors],
            "stretches": [each.as_json() for each in self.stretches],
            "note": self.note,
        }


Exhibit: TypeAlias = Table | Graph


def _number(figure: Figure | None) -> int | float | None:
    """A reading keeps its digits and a quotient is rounded, so that either can be printed as it comes."""
    if figure is None or isinstance(figure, int):
        return figure
    number = float(rounded(figure, SIGNIFICANT_DIGITS) if type(figure) is Fraction else figure)
    return number if math.isfinite(number) else None


def _points(points: Points) -> list[list[int | float | None]]:
    pairs = [[_number(x), _number(y)] for x, y in points]
    return [pair for pair in pairs if None not in pair]
