"""The hydrogen analyser's calibration curve, for each range in use."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import AfterValidator, Field

from rules.clauses import Clause, Confirmed, Limit
from rules.exhibits import Axis, Cell, Column, Graph, Series, Table
from rules.fields import Confirmation, Count, Number, Positive, Record, Text, entry
from rules.judge import Judge
from rules.kinds.hydrogen.polynomial import Polynomial
from rules.numbers import show
from rules.requirement import confirmations
from rules.verdict import Status

# The cost of an exact fit grows steeply with its degree and its digits, and no analyser needs more.
MOST_DEGREE = 6
MOST_POINTS = 50
MOST_RANGES = 10
MOST_DECIMALS = 20
PURE_GAS_PPM = 10**6


def _is_a_gas(row: list[Decimal]) -> list[Decimal]:
    nominal, indicated = row
    if not (0 <= nominal <= PURE_GAS_PPM and abs(indicated) <= PURE_GAS_PPM):
        raise ValueError(f"must be two concentrations of 0 to {PURE_GAS_PPM} ppm")
    if any((Fraction(each) * 10**MOST_DECIMALS).denominator > 1 for each in row):
        raise ValueError(f"must have at most {MOST_DECIMALS} decimals")
    return row


Gas: TypeAlias = Annotated[list[Number], Field(min_length=2, max_length=2), AfterValidator(_is_a_gas)]
Point: TypeAlias = tuple[Fraction, Fraction]


class Range(Record):
    name: Text | None = entry("Name")
    full_scale_ppm: Positive | None = entry("Full scale", "ppm")
    degree: Annotated[Count, Field(ge=1, le=MOST_DEGREE)] | None = entry("Degree of the polynomial")
    points: Annotated[list[Gas], Field(max_length=MOST_POINTS)] | None = entry(
        "Calibration gases", "ppm", hint="One row for each gas: its nominal value, then the value indicated."
    )


class AnalyserCalibration(Record):
    method: Literal["curve", "alternative"] | None = entry(
        "Calibration method", choices={"curve": "least-squares curve", "alternative": "another method"}
    )
    ranges: Annotated[list[Range], Field(max_length=MOST_RANGES)] | None = entry("Ranges in use")
    record: Confirmation | None = entry("Calibration record: date, settings, gases and pressure")
    equivalence: Confirmation | None = entry("The other method is proven to be as accurate")


@dataclass(frozen=True, kw_only=True)
class Analyser:
    """Above the degree `free_degree`, the gases must outnumber the degree by `spare_points`."""

    points: Limit
    highest_gas: Limit
    free_degree: int
    spare_points: Limit
    deviation: Limit
    table: Confirmed
    alternative: Confirmed

    def check(self, analyser: Judge) -> bool:
        """False where a curve shows that the analyser does not measure truly."""
        clause = Clause(self.points.number)
        method = analyser.need("method", clause)
        if method == "alternative":
            analyser.confirmed("equivalence", self.alternative, Status.INVALID)
        if method != "curve":
            return True
        if analyser.need("ranges", clause) == []:
            analyser.incomplete(clause, "Ranges in use: none is given.", "ranges")
        results = [self._range(each) for each in analyser.each("ranges")]
        analyser.confirmed("record", self.table, Status.INVALID)
        return False not in results

    def _range(self, scale: Judge) -> bool | None:
        full_scale = scale.need("full_scale_ppm", Clause(self.highest_gas.number))
        degree = scale.need("degree", Clause(self.spare_points.number))
        rows = scale.need("points", Clause(self.points.number))
        if rows == []:
            scale.incomplete(Clause(self.points.number), "Calibration gases: none is given.", "points")
        if not rows or full_scale is None or degree is None:
            return None
        points = sorted((Fraction(indicated), Fraction(nominal)) for nominal, indicated in rows)
        if not self._enough_gases(scale, points, Fraction(full_scale), degree):
            return None
        if len({indicated for indicated, _ in points}) <= degree:
            message = "Different gases gave the same reading, so no curve can be fitted."
            scale.invalid(Clause(self.spare_points.number), message, "points")
            return False
        curve = Polynomial.fit(points, degree)
        self._exhibit(scale, curve, points, Fraction(full_scale))
        return self._follows_gases(scale, curve, points)

    def _enough_gases(self, scale: Judge, points: list[Point], full_scale: Fraction, degree: int) -> bool:
        gases = {nominal for _, nominal in points}
        enough = scale.compare("Different gases", len(gases), self.points, Status.INVALID, name="points")
        if degree > self.free_degree:
            needed = replace(self.spare_points, low=degree + int(self.spare_points.low or 0))
            label = f"Different gases for a polynomial of degree {degree}"
            enough &= scale.compare(label, len(gases), needed, Status.INVALID, name="points")
        share = 100 * max(gases) / full_scale
        scale.compare(
            "Richest gas, of full scale",
            share,
            self.highest_gas,
            Status.INVALID,
            name="points",
            working=f"{show(max(gases), 'ppm')} / {show(full_scale, 'ppm')} = {show(share, '%')}",
        )
        return enough

    def _follows_gases(self, scale: Judge, curve: Polynomial, points: list[Point]) -> bool:
        indicated, nominal = max(
            (point for point in points if point[1]), key=lambda point: abs(_off(curve(point[0]), point[1]))
        )
        deviation = _off(curve(indicated), nominal)
        return scale.compare(
            f"Largest deviation of the curve, at the gas of {show(nominal, 'ppm')}",
            deviation,
            self.deviation,
            Status.INVALID,
            name="points",
            working=f"C(x) = {curve}; C({show(indicated)}) = {show(curve(indicated), 'ppm')}; "
            f"({show(curve(indicated))} − {show(nominal)}) / {show(nominal)} = {show(deviation, '%')}",
        )

    def _exhibit(self, scale: Judge, curve: Polynomial, points: list[Point], full_scale: Fraction) -> None:
        prefix, clause = scale.prefix, self.table.number
        steps = [(x, curve(x)) for x in (full_scale * percent / 100 for percent in range(101))]
        series = [Series("Least-squares curve", steps), Series("Calibration gases", points, "markers")]
        axes = Axis("Indicated", "ppm"), Axis("True concentration", "ppm")
        scale.exhibit(Graph(f"{prefix}Calibration curve", self.spare_points.number, *axes, series))

        columns = [Column(label, "ppm") for label in ("Nominal", "Indicated", "On the curve")]
        columns += [Column("Indicated less nominal", "%"), Column("Curve less nominal", "%")]
        gases: list[list[Cell]] = [
            [nominal, x, curve(x), *(_off(value, nominal) if nominal else None for value in (x, curve(x)))]
            for x, nominal in points
        ]
        scale.exhibit(Table(f"{prefix}Calibration gases", clause, columns, gases))

        columns = [Column("Reading, of full scale", "%"), *(Column(f"+{n} %", "ppm") for n in range(10))]
        cells: list[Cell] = [*(true for _, true in steps), *[None] * 9]
        grid = [[tens, *cells[tens : tens + 10]] for tens in range(0, 101, 10)]
        note = f"Full scale is {show(full_scale, 'ppm')}."
        scale.exhibit(Table(f"{prefix}True concentration by reading", clause, columns, grid, note))

    def example(self) -> dict[str, Any]:
        gases = [[0, 0], [9000, 9060], [18_000, 18_090], [27_000, 27_080], [36_000, 36_020], [45_000, 44_930]]
        return confirmations("record", "equivalence") | {
            "method": "curve",
            "ranges": [{"name": "Main range", "full_scale_ppm": 50_000, "degree": 2, "points": gases}],
        }


def _off(value: Fraction, nominal: Fraction) -> Fraction:
    """In per cent of the nominal value."""
    return 100 * (value - nominal) / nominal
