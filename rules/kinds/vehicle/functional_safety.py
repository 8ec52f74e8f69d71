"""The vehicle does not move by accident, and its driver knows what state it is in."""

from dataclasses import dataclass
from typing import Any

from rules.characteristics.categories import Category
from rules.clauses import Clause, Confirmed, Limit
from rules.fields import Confirmation, Count, Record, entry
from rules.judge import Judge
from rules.requirement import Requirement, confirmations
from rules.verdict import Status


class FunctionalSafetyInputs(Record):
    engine_propels_at_start: bool | None = entry("A combustion engine always provides the power at start-up")
    ready_indicated: bool | None = entry("The driver is shown when the vehicle is ready to drive")
    engine_propels_on_leaving: bool | None = entry(
        "A combustion engine always provides the power while the driver leaves"
    )
    leaving_signal: bool | None = entry("A driver who leaves it ready to drive gets a signal")
    passengers: Count | None = entry("Passengers that it can carry, besides the driver")
    seat_signal: bool | None = entry("The signal comes as soon as the driver leaves the seat")
    has_inlet: bool | None = entry("A charging cable can be plugged into the vehicle")
    cable_prevents_use: bool | None = entry("Its fixed charging cable, in use, keeps anyone from riding it")
    immobile_when_plugged_in: bool | None = entry(
        "It cannot drive off while plugged in",
        hint="Tried with the connector that the manufacturer specifies.",
    )
    has_reverse: bool | None = entry("It can be driven backwards")
    direction_shown: bool | None = entry("The driver is shown the selected drive direction")
    reverse_blocked: bool | None = entry("Reverse cannot be engaged while it moves forwards")
    start_actions: Count | None = entry("Deliberate, distinct actions to make it ready to drive")
    stop_actions: Count | None = entry("Actions to switch it off")
    reduced_power_indicated: bool | None = entry("The driver is shown reduced power and a low charge")
    indication_described: Confirmation | None = entry(
        "The manufacturer has described when power is reduced and how that is shown"
    )


def _has_engine(judge: Judge, name: str, clause: Clause) -> bool:
    claimed, evaluation = bool(judge.need(name, clause)), judge.evaluation
    warnings = "driver_warnings" in evaluation.requirements and evaluation.dossier.test("driver_warnings")
    if claimed and getattr(warnings, "pure_electric", None):
        judge.invalid(clause, "The vehicle is declared pure electric, so it has no combustion engine.", name)
    return claimed


@dataclass(frozen=True, kw_only=True)
class SeatSignal:
    """Vehicles of these categories, for this many `passengers`, signal when the driver leaves the seat."""

    categories: tuple[Category, ...]
    passengers: Limit

    def check(self, judge: Judge) -> None:
        clause = Clause(self.passengers.number)
        if judge.vehicle.need("category", clause) in self.categories:
            passengers = judge.need("passengers", clause)
            if passengers is not None and self.passengers.allows(passengers):
                judge.expect("seat_signal", True, clause, Status.FAIL)


@dataclass(frozen=True, kw_only=True)
class AdditionalSafety:
    start_actions: Limit
    stop_actions: Limit
    reduced_power: Clause
    indication_described: Confirmed

    def check(self, judge: Judge) -> None:
        judge.criterion("start_actions", self.start_actions)
        judge.criterion("stop_actions", self.stop_actions)
        judge.expect("reduced_power_indicated", True, self.reduced_power, Status.FAIL)
        judge.confirmed("indication_described", self.indication_described)


@dataclass(frozen=True, kw_only=True)
class FunctionalSafety(Requirement):
    """`engine_on_leaving` and `fixed_cable` are exemptions that only some texts grant."""

    key = "functional_safety"
    inputs = FunctionalSafetyInputs

    ready: Clause
    leaving: Clause
    engine_on_leaving: Clause | None = None
    seat_signal: SeatSignal | None = None
    plugged_in: Clause
    fixed_cable: Clause | None = None
    direction: Clause
    reverse: Clause | None = None
    additional: AdditionalSafety | None = None

    def check(self, judge: Judge) -> None:
        if _has_engine(judge, "engine_propels_at_start", self.ready):
            judge.exempt(self.ready, "With a combustion engine running, readiness need not be shown.")
        else:
            judge.expect("ready_indicated", True, self.ready, Status.FAIL)
        self._leaving(judge)
        self._plugged_in(judge)
        self._direction(judge)
        if self.additional:
            self.additional.check(judge)

    def _leaving(self, judge: Judge) -> None:
        if self.engine_on_leaving and _has_engine(judge, "engine_propels_on_leaving", self.engine_on_leaving):
            judge.exempt(self.engine_on_leaving, "With a combustion engine running, no signal is needed.")
            return
        judge.expect("leaving_signal", True, self.leaving, Status.FAIL)
        if self.seat_signal:
            self.seat_signal.check(judge)

    def _plugged_in(self, judge: Judge) -> None:
        if self._can_be_plugged_in(judge) is False:
            judge.exempt(self.plugged_in, "The vehicle is never plugged in.")
        elif self.fixed_cable and judge.need("cable_prevents_use", self.fixed_cable):
            judge.exempt(self.fixed_cable, "The fixed charging cable keeps anyone from using the vehicle.")
        else:
            judge.expect("immobile_when_plugged_in", True, self.plugged_in, Status.FAIL)

    def _can_be_plugged_in(self, judge: Judge) -> bool | None:
        """A supply that is not earthed counts too, so `conductive_charging` cannot rule it out."""
        if judge.vehicle.need("conductive_charging", self.plugged_in):
            return True
        external: bool | None = judge.reess.need("externally_charged", self.plugged_in)
        by_dc = getattr(judge.reess.record, "dc_charging", None)
        return (by_dc or external) and judge.need("has_inlet", self.plugged_in)

    def _direction(self, judge: Judge) -> None:
        if self.reverse and judge.need("has_reverse", self.reverse) is False:
            judge.exempt(self.reverse, "The vehicle only drives forwards, so no direction is selected.")
            return
        judge.expect("direction_shown", True, self.direction, Status.FAIL)
        if self.reverse:
            judge.expect("reverse_blocked", True, self.reverse, Status.FAIL)

    def example(self, dossier: object) -> dict[str, Any]:
        return {
            "engine_propels_at_start": False,
            "ready_indicated": True,
            "engine_propels_on_leaving": False,
            "leaving_signal": True,
            "passengers": 4,
            "seat_signal": True,
            "has_inlet": True,
            "cable_prevents_use": False,
            "immobile_when_plugged_in": True,
            "has_reverse": True,
            "direction_shown": True,
            "reverse_blocked": True,
            "start_actions": 2,
            "stop_actions": 1,
            "reduced_power_indicated": True,
            **confirmations("indication_described"),
        }
