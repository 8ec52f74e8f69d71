"""An acceleration corridor, and whether a pulse stays inside it."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import MAX_PREC, Context, Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import TypeAlias

from rules import exhibits
from rules.clauses import Clause, Limit
from rules.judge import Judge
from rules.numbers import Exact, show
from rules.verdict import Status

Corners: TypeAlias = tuple[tuple[int, int | str], ...]
# Points of (ms, g), joined by straight lines.
Line: TypeAlias = Sequence[tuple[Decimal, Decimal]]
# A height on a line, as dividend and divisor. Fractions would be as exact, and several times slower.
Height: TypeAlias = tuple[Decimal, Decimal]

_ZERO, _ONE = Decimal(0), Decimal(1)
_UNROUNDED, _FOR_RANKING = Context(prec=MAX_PREC), Context(prec=12)
_AXES = exhibits.Axis("Time", "ms"), exhibits.Axis("Acceleration", "g")
_MARKS = "A mark stands where the pulse comes nearest to each line, or strays furthest beyond it."


@dataclass(frozen=True)
class Corridor:
    """Corners in ms and g. The manufacturer may ask for a pulse that goes over the upper line."""

    clause: Clause
    lower: Corners
    upper: Corners

    @cached_property
    def lines(self) -> tuple[Line, Line]:
        lower, upper = ([(Decimal(ms), Decimal(g)) for ms, g in each] for each in (self.lower, self.upper))
        return lower, upper

    def check(self, judge: Judge, pulse: Line, corridor: str) -> None:
        """Hold the pulse against each line at the point where it comes nearest, or strays furthest."""
        lower, upper = self.lines
        trace, lines = exhibits.Series("Pulse", pulse), exhibits.Corridor("Corridor", lower, upper)
        title = f"{judge.prefix}Corridor for {corridor}"
        at_lower, at_upper = _tightest(pulse, lower, side=1), _tightest(pulse, upper, side=-1)
        marks = exhibits.Stretch("Lower line", at_lower[0]), exhibits.Stretch("Upper line", at_upper[0])
        judge.exhibit(
            exhibits.Graph(
                title, self.clause.number, *_AXES, (trace,), corridors=(lines,), stretches=marks, note=_MARKS
            )
        )
        (start_ms, start_g), (end_ms, end_g) = pulse[0], pulse[-1]
        if (start_ms > upper[0][0] and start_g > 0) or (end_ms < upper[-1][0] and end_g > 0):
            span = f"{show(upper[0][0])} to {show(upper[-1][0], 'ms')}"
            message = f"The trace is cut short: it must cover {span}, or start and end at rest."
            judge.invalid(self.clause, message, "points")
            return
        ms, g, bound = at_lower
        limit = Limit(self.clause.number, unit="g", low=bound, reading=self.clause.reading)
        judge.compare(
            f"Lower line for {corridor}, at {show(ms, 'ms')}", g, limit, Status.INVALID, name="points"
        )
        ms, g, bound = at_upper
        limit = Limit(self.clause.number, unit="g", high=bound, on_request="higher")
        judge.compare(
            f"Upper line for {corridor}, at {show(ms, 'ms')}", g, limit, Status.INVALID, name="points"
        )

    def example(self) -> list[list[Decimal]]:
        """A pulse with the lower line's timing, midway between the two plateaus and a little wider."""
        lower, upper = self.lines
        (rise, _), (first, low), (last, _), (fall, _) = lower
        g = (low + max(g for _, g in upper)) / 2
        shape = [[rise - 5, _ZERO], [first - 2, g], [last + 5, g], [fall + 5, _ZERO]]
        return [[upper[0][0], _ZERO], *shape, [upper[-1][0], _ZERO]]


def upright(points: Sequence[Sequence[Decimal]]) -> Line | None:
    """The pulse with its main peak positive. None where the points are no trace in time."""
    if len(points) < 2 or any(later[0] < earlier[0] for earlier, later in pairwise(points)):
        return None
    flip = max((g for _, g in points), key=Decimal.copy_abs) < 0
    return [(ms, g.copy_negate() if flip and g else g) for ms, g in points]


def _tightest(pulse: Line, line: Line, *, side: int) -> tuple[Decimal, Exact, Exact]:
    """Time, pulse and line where the pulse has least clearance above the line (side 1) or below it (-1)."""

    def rank(meeting: tuple[Decimal, Height, Height]) -> tuple[bool, Decimal]:
        _, (g, g_divisor), (bound, divisor) = meeting
        # The quotient is rounded, but its sign is exact.
        clearance = _FOR_RANKING.divide(side * (g * divisor - bound * g_divisor), g_divisor * divisor)
        # That a pulse clears a line where either is at 0 g tells nothing.
        return not (bound and g) and clearance >= 0, clearance

    with localcontext(_UNROUNDED):
        ms, *heights = min(_meetings(pulse, line), key=rank)
    g, bound = (top if divisor == 1 else Fraction(top) / Fraction(divisor) for top, divisor in heights)
    return ms, g, bound


def _meetings(pulse: Line, line: Line) -> Iterator[tuple[Decimal, Height, Height]]:
    """Time, pulse and line at every corner of either. Two straight pieces lie furthest apart at an end."""
    for ms, g in pulse:
        if line[0][0] <= ms <= line[-1][0]:
            yield ms, (g, _ONE), _at(line, ms)
    for ms, bound in line:
        yield ms, _at(pulse, ms), (bound, _ONE)


def _at(line: Line, ms: Decimal) -> Height:
    """Before its first point and after its last, a trace is at rest."""
    index = bisect_left(line, ms, key=itemgetter(0))
    if index < len(line) and line[index][0] == ms:
        return line[index][1], _ONE
    if index in (0, len(line)):
        return _ZERO, _ONE
    (t0, g0), (t1, g1) = line[index - 1], line[index]
    return g0 * (t1 - ms) + g1 * (ms - t0), t1 - t0
