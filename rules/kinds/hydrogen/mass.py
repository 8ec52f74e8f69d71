"""The mass of hydrogen that a sealed chamber gained between two readings."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, NamedTuple

from pydantic import Field

from rules.clauses import Clause, Limit
from rules.fields import NonNegative, Positive, Record, entry
from rules.judge import Judge
from rules.numbers import Exact, show

# No legal limit. The mass is in proportion to the pressure, so one typed in bar would pass anything.
_AIR_KPA = (50, 150)


class Atmosphere(Record):
    ppm: Annotated[NonNegative, Field(le=10**6)] | None = entry("Hydrogen", "ppm")
    kpa: Positive | None = entry("Absolute pressure", "kPa")
    k: Positive | None = entry("Temperature", "K")


class Sample(NamedTuple):
    ppm: Decimal
    kpa: Decimal
    k: Decimal

    @property
    def density(self) -> Fraction:
        return Fraction(self.ppm) * Fraction(self.kpa) / Fraction(self.k)

    def __str__(self) -> str:
        return f"{show(self.ppm)} × {show(self.kpa)} / {show(self.k)}"


class Mass(NamedTuple):
    grams: Fraction
    working: str


@dataclass(frozen=True, kw_only=True)
class MassFormula:
    clause: Clause
    k: Decimal

    def sample(self, record: Judge, name: str, temperature: Limit | None = None) -> Sample | None:
        """One reading of the chamber's air. `temperature` is the limit on it, where there is one."""
        reading = record.at(name, named=True)
        ppm, kpa = reading.need("ppm", self.clause), reading.need("kpa", self.clause)
        k = reading.need("k", temperature or self.clause)
        if k is not None and temperature:
            reading.condition("k", temperature)
        if kpa is not None and not _AIR_KPA[0] <= kpa <= _AIR_KPA[1]:
            message = f"{show(kpa, 'kPa')} is not the absolute pressure of air in a chamber. Check the unit."
            reading.invalid(self.clause, message, "kpa")
            return None
        return None if None in (ppm, kpa, k) else Sample(ppm, kpa, k)

    def gained(
        self, initial: Sample | None, final: Sample | None, *, volume_m3: Exact | None, vout_m3: Exact | None
    ) -> Mass | None:
        if initial is None or final is None or volume_m3 is None or vout_m3 is None:
            return None
        volume = Fraction(volume_m3)
        change = (1 + Fraction(vout_m3) / volume) * final.density - initial.density
        grams = Fraction(self.k) * volume * change / 10**4
        working = (
            "M = k × V × 10⁻⁴ × ((1 + Vout/V) × Cf × Pf / Tf − Ci × Pi / Ti) = "
            f"{show(self.k)} × {show(volume_m3)} × 10⁻⁴ × "
            f"((1 + {show(vout_m3)}/{show(volume_m3)}) × {final} − {initial}) = {show(grams, 'g')}"
        )
        return Mass(grams, working)


def atmosphere(ppm: int) -> dict[str, object]:
    """A reading for an example."""
    return {"ppm": ppm, "kpa": Decimal("101.3"), "k": 293}
