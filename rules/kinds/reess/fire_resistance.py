"""Fire from outside: a pool of petrol, or an LPG burner."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from rules.clauses import Clause, Confirmed, Limit
from rules.fields import Celsius, Confirmation, LogFile, NonNegative, Record, entry
from rules.judge import Judge
from rules.kinds.reess.inputs import Results, Start
from rules.kinds.reess.safety_test import SafetyTest, restrict_to_vehicle_type
from rules.kinds.reess.steps import Steps, follow, followed, typical
from rules.numbers import show
from rules.requirement import Answer, Precondition
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier


class Basis(Record):
    basis: Literal["component", "vehicle"] | None = entry(
        "Basis", choices={"component": "component test", "vehicle": "mounted as in the vehicle"}
    )
    method: Literal["pool", "lpg"] | None = entry(
        "Method", choices={"pool": "petrol pool", "lpg": "LPG burner"}
    )


class Exposure(Start, Basis):
    fixture: Confirmation | None = entry(
        "The fixture copies the mounting in the vehicle",
        hint="With the parts that affect the course of a fire.",
    )
    grating: Confirmation | None = entry("On the prescribed grating, the way up that it is designed for")
    pan: Confirmation | None = entry(
        "Pan and fuel as prescribed",
        hint="Enough petrol, burning over the whole pan, at the due height below.",
    )
    fuel_l_m2: NonNegative | None = entry("Fuel in the pan", "l/m2")
    pan_overhang_cm: NonNegative | None = entry("The pan reaches beyond the device by", "cm")
    pan_wall_cm: NonNegative | None = entry("The pan's wall stands above the fuel by", "cm")
    open_air: bool | None = entry("Tested in the open air")
    wind_km_h: NonNegative | None = entry("Wind at the level of the pan", "km/h")
    fuel_c: Celsius | None = entry("Temperature of the fuel", "degC")
    ignition_distance_m: NonNegative | None = entry("Distance from the device at ignition", "m")
    preheat_s: NonNegative | None = entry("Phase A, pre-heating", "s")
    direct_s: NonNegative | None = entry("Phase B, direct exposure", "s")
    indirect_s: NonNegative | None = entry("Phase C, indirect exposure", "s")
    longer_direct_agreed: bool | None = entry(
        "A longer phase B in place of phase C is agreed to be as severe"
    )
    screen_height_cm: NonNegative | None = entry("The screen stands above the fuel by", "cm")
    screen: Confirmation | None = entry("The screen's bricks, frame and gaps are as prescribed")
    not_extinguished: bool | None = entry("The device was left to burn, and not extinguished")
    as_designed: bool | None = entry("Placed over the burner the way up that it is designed for")
    flame_height_cm: NonNegative | None = entry("Height of the flame without the device", "cm")
    flame_overhang_cm: NonNegative | None = entry("The flame reaches beyond the device by", "cm")
    sensors: Confirmation | None = entry("The flame's sensors are placed, read and averaged as prescribed")
    log: LogFile | None = entry("Log of the flame's temperatures")
    reach_800_s: NonNegative | None = entry("Time until the flame was hot enough", "s")
    flame_min_c: Celsius | None = entry("Lowest average temperature from then on", "degC")
    flame_max_c: Celsius | None = entry("Highest average temperature", "degC")
    exposure_s: NonNegative | None = entry("Exposure at that temperature", "s")
    cooled_to_ambient: bool | None = entry(
        "Watched until its surface was back at ambient temperature",
        hint="If not, the observation period is the time for which it was seen to cool.",
    )


class FireResistanceInputs(Results, Exposure):
    pass


@dataclass(frozen=True, kw_only=True)
class PoolFire:
    """`longer_direct_s` is phase B with no phase C. Without `warm_fuel_c`, phase A is always due."""

    setup: Steps
    wind_km_h: Limit | None = None
    warm_fuel_c: Limit | None = None
    preheating: Steps
    direct_s: Limit
    indirect_s: Limit
    screen: Steps
    longer_direct_s: Limit
    longer_direct_agreed: Clause | None = None
    cooling_h: Limit

    def check(self, judge: Judge) -> None:
        follow(judge, self.setup)
        if self.wind_km_h:
            open_air = judge.need("open_air", Clause(self.wind_km_h.number))
            if open_air is not False:
                (judge if open_air else judge.trial()).condition("wind_km_h", self.wind_km_h)
        self._check_preheating(judge)
        self._check_exposure(judge)
        _check_cooling(judge, self.cooling_h)

    def _check_preheating(self, judge: Judge) -> None:
        if self.warm_fuel_c is None:
            follow(judge, self.preheating)
            return
        clause = Clause(self.warm_fuel_c.number)
        fuel_c = judge.need("fuel_c", clause)
        if fuel_c is not None and self.warm_fuel_c.allows(fuel_c):
            judge.passed(clause, f"Fuel at {show(fuel_c, 'degC')} needs no pre-heating.", "fuel_c")
        else:
            follow(judge.trial() if fuel_c is None else judge, self.preheating)

    def _check_exposure(self, judge: Judge) -> None:
        direct_s, indirect_s = judge.get("direct_s", self.direct_s), judge.get("indirect_s", self.indirect_s)
        screened = indirect_s is not None and self.indirect_s.allows(indirect_s)
        if screened or direct_s is None or not self.longer_direct_s.allows(direct_s):
            follow(judge, {"direct_s": self.direct_s, "indirect_s": self.indirect_s, **self.screen})
            return
        judge.condition("direct_s", self.longer_direct_s)
        if self.longer_direct_agreed:
            judge.expect("longer_direct_agreed", True, self.longer_direct_agreed, Status.INVALID)

    def example(self) -> dict[str, Any]:
        limits = {"wind_km_h": self.wind_km_h, "fuel_c": self.warm_fuel_c}
        phases = {"direct_s": self.direct_s, "indirect_s": self.indirect_s}
        given = {name: limit for name, limit in limits.items() if limit}
        figures = followed(self.setup, given, self.preheating, phases, self.screen)
        return {"open_air": True, "longer_direct_agreed": False, **figures}


@dataclass(frozen=True, kw_only=True)
class Burner:
    """`interval_s` is the time between the averages of a log."""

    setup: Steps
    interval_s: Limit
    reach_s: Limit
    flame_c: Limit
    exposure_s: Limit
    cooling_h: Limit

    @property
    def figures(self) -> Steps:
        flame = {"flame_min_c": self.flame_c, "flame_max_c": self.flame_c}
        return {"reach_800_s": self.reach_s, **flame, "exposure_s": self.exposure_s}

    def check(self, judge: Judge) -> None:
        follow(judge, {**self.setup, **self.figures})
        _check_cooling(judge, self.cooling_h)


def _check_cooling(judge: Judge, cooling_h: Limit) -> None:
    clause = Clause(cooling_h.number)
    cooled = judge.get("cooled_to_ambient", clause)
    if cooled:
        judge.passed(
            clause, "Watched until its surface was back at ambient temperature.", "cooled_to_ambient"
        )
        return
    hours = judge.get("observation_h", cooling_h)
    if cooled is None and hours is not None and not cooling_h.allows(hours):
        judge.need("cooled_to_ambient", clause)
    else:
        judge.condition("observation_h", cooling_h)


@dataclass(frozen=True, kw_only=True)
class Mounting:
    """The choice between a test as in the vehicle, which limits the approval, and one on a grating."""

    choice: Clause
    fixture: Confirmed
    limits_approval: Clause
    grating: Confirmed


@dataclass(frozen=True, kw_only=True)
class FireResistance(SafetyTest):
    key = "fire_resistance"
    inputs = FireResistanceInputs

    mounting: Mounting | None = None
    method: Clause
    pool: PoolFire
    burner: Burner | None = None

    def is_on_vehicle(self, judge: Judge) -> bool:
        return self.mounting is not None and judge.get("basis") == "vehicle"

    def check_stress(self, judge: Judge) -> None:
        basis = self.mounting and judge.need("basis", self.mounting.choice)
        burner = None if basis == "vehicle" else self.burner
        allowed = judge.expect(
            "method", ("pool", "lpg") if burner else ("pool",), self.method, Status.INVALID
        )
        method = judge.get("method")
        if self.mounting and basis == "vehicle":
            judge.confirmed("fixture", self.mounting.fixture, Status.INVALID)
            restrict_to_vehicle_type(
                judge, self.mounting.limits_approval, "the fire test copied its mounting"
            )
        elif self.mounting and basis and method != "lpg":
            judge.confirmed("grating", self.mounting.grating, Status.INVALID)
        if burner and method == "lpg":
            burner.check(judge)
        elif allowed is not False:
            self.pool.check(judge)

    def example_stress(self, dossier: Dossier) -> dict[str, Any]:
        inputs = {"method": "pool", "cooled_to_ambient": True, "observation_h": typical(self.pool.cooling_h)}
        if self.mounting:
            supports = followed({"fixture": self.mounting.fixture, "grating": self.mounting.grating})
            inputs |= {"basis": "component", **supports}
        return (
            inputs
            | self.pool.example()
            | (followed(self.burner.setup, self.burner.figures) if self.burner else {})
        )


@dataclass(frozen=True)
class WithinReachOfFire(Precondition):
    """A REESS mounted as high as `clause` says is exempt, and must stay there, unless it was tested."""

    clause: Limit

    def ask(self, judge: Judge) -> Answer | None:
        height_m = judge.reess.need("lowest_point_m", Clause(self.clause.number))
        if height_m is None:
            return None
        height = show(height_m, "m")
        if not self.clause.allows(height_m):
            return Answer(True, f"Its casing is {height} above the ground.")
        if judge.record is not None and judge.record.model_dump(exclude_none=True):
            reason = f"Its casing is {height} above the ground, but the manufacturer chose to have it tested."
            return Answer(True, reason)
        least = show(self.clause.low or 0, self.clause.unit)
        message = f"To be mounted with the lowest surface of its casing more than {least} above the ground."
        judge.restrict("mounting_height", self.clause, message)
        return Answer(False, f"Its casing is {height} above the ground, which is more than {least}.")
