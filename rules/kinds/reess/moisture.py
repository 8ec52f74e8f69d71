"""Water in three forms: immersion, dew and salt spray."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rules.clauses import Clause, Limit
from rules.fields import Confirmation, Count, NonNegative, Percent, Record, Text, entry
from rules.judge import Judge
from rules.kinds.reess.inputs import Results, Start
from rules.kinds.reess.safety_test import SafetyTest
from rules.kinds.reess.steps import followed
from rules.numbers import show
from rules.verdict import Status

if TYPE_CHECKING:
    from rules.document import Dossier


class Immersion(Start):
    submerged: bool | None = entry("Wholly under water at ambient temperature, the way up that it is used")
    salt_percent: Percent | None = entry("Salt in the water, by weight", "%")
    duration_h: NonNegative | None = entry("Time under water", "h")
    reactions_stopped: bool | None = entry("Taken out sooner, because every visible reaction had stopped")


class WaterImmersionInputs(Results, Immersion):
    pass


@dataclass(frozen=True, kw_only=True)
class WaterImmersion(SafetyTest):
    key = "water_immersion"
    inputs = WaterImmersionInputs

    salt_percent: Limit
    duration_h: Limit

    def check_stress(self, judge: Judge) -> None:
        judge.condition("salt_percent", self.salt_percent)
        hours, clause = judge.get("duration_h", self.duration_h), Clause(self.duration_h.number)
        if judge.get("reactions_stopped", clause) and hours and not self.duration_h.allows(hours):
            judge.passed(
                clause, f"Every visible reaction had stopped after {show(hours, 'h')}.", "duration_h"
            )
        else:
            judge.condition("duration_h", self.duration_h)

    def example_stress(self, dossier: Dossier) -> dict[str, Any]:
        return followed({"salt_percent": self.salt_percent, "duration_h": self.duration_h})


class TerminalIsolation(Record):
    positive_ohm: NonNegative | None = entry("Case to positive terminal", "ohm")
    negative_ohm: NonNegative | None = entry("Case to negative terminal", "ohm")


class DampHeat(Start):
    profile: Confirmation | None = entry("Humidity and temperature followed the prescribed profile")
    operating_mode: bool | None = entry(
        "In the prescribed operating mode, or an agreed one if it ran too hot"
    )
    cycles: Count | None = entry("Cycles")
    before: TerminalIsolation | None = entry("Isolation before the test")
    after: TerminalIsolation | None = entry("Isolation after the test")
    functions_as_designed: bool | None = entry(
        "Every function worked as designed, during the test and after it"
    )


class DewingInputs(Results, DampHeat):
    pass


@dataclass(frozen=True, kw_only=True)
class Dewing(SafetyTest):
    key = "dewing"
    inputs = DewingInputs

    functions: Clause
    isolation_recorded: Clause

    def check_stress(self, judge: Judge) -> None:
        judge.expect("functions_as_designed", True, self.functions, Status.FAIL)
        for moment in ("before", "after"):
            terminals = judge.at(moment, named=True)
            for name, spec in terminals.specs.items():
                if (ohm := terminals.need(name, self.isolation_recorded)) is not None:
                    terminals.passed(self.isolation_recorded, f"{spec.label}: {show(ohm, 'ohm')}.", name)

    def example_stress(self, dossier: Dossier) -> dict[str, Any]:
        return {
            "functions_as_designed": True,
            "before": {"positive_ohm": 50_000_000, "negative_ohm": 48_000_000},
            "after": {"positive_ohm": 21_000_000, "negative_ohm": 19_000_000},
        }


class Spray(Start):
    procedure: Text | None = entry("How the test was run", hint="The method, its severity and its duration.")


class SaltSprayInputs(Results, Spray):
    pass


@dataclass(frozen=True, kw_only=True)
class SaltSpray(SafetyTest):
    key = "salt_spray"
    inputs = SaltSprayInputs

    procedure: Clause

    def check_stress(self, judge: Judge) -> None:
        if text := judge.need("procedure", self.procedure):
            judge.passed(self.procedure, f"Recorded, and not judged: {text}", "procedure")

    def example_stress(self, dossier: Dossier) -> dict[str, Any]:
        return {"procedure": "Cyclic salt mist to IEC 60068-2-52, at the severity agreed with the customer."}
