"""The tests that customer and supplier agree on, and the samples that each is run on."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from rules.clauses import Clause, Confirmed
from rules.exhibits import Cell, Column, Table, Verbatim
from rules.fields import Confirmation, Record, Text, entry
from rules.judge import Judge
from rules.requirement import Answer, Precondition, Requirement, confirmations
from rules.verdict import Finding, Status

if TYPE_CHECKING:
    from rules.document import Dossier


@dataclass(frozen=True)
class Planned(Precondition):
    """A dossier without a plan has every test planned."""

    def ask(self, judge: Judge) -> Answer:
        plan = judge.evaluation.dossier.plan
        if plan is None:
            return Answer(True, "No plan narrows the tests.")
        if judge.outcome.key in plan:
            return Answer(True, "It is in the agreed plan.")
        return Answer(False, "It is not in the plan that customer and supplier agreed.")


def if_planned(tests: Iterable[Requirement], clause: Clause) -> tuple[Requirement, ...]:
    return tuple(replace(each, only_if=(Planned(clause), *each.only_if)) for each in tests)


class Samples(Record):
    preconditioning: Text | None = entry("Samples for pre-conditioning")
    standard_cycle: Text | None = entry("Samples for the standard cycle")
    capacity: Text | None = entry("Samples for energy and capacity")
    capacity_by_temperature: Text | None = entry("Samples for capacity at other temperatures")
    pulse_power: Text | None = entry("Samples for power and internal resistance")
    no_load_loss: Text | None = entry("Samples for no-load loss")
    storage_loss: Text | None = entry("Samples for loss at storage")
    cycle_life: Text | None = entry("Samples for cycle life")
    vibration: Text | None = entry("Samples for vibration")
    mechanical_shock: Text | None = entry("Samples for mechanical shock")
    drop: Text | None = entry("Samples for the drop")
    thermal_shock: Text | None = entry("Samples for thermal shock")
    water_immersion: Text | None = entry("Samples for water immersion")
    fire_resistance: Text | None = entry("Samples for fire")
    over_temperature: Text | None = entry("Samples for overtemperature")
    short_circuit: Text | None = entry("Samples for the short circuit")
    overcharge: Text | None = entry("Samples for overcharge")
    over_discharge: Text | None = entry("Samples for over-discharge")
    dewing: Text | None = entry("Samples for dewing")
    salt_spray: Text | None = entry("Samples for salt spray")


class PlanInputs(Record):
    agreement: Confirmation | None = entry(
        "Customer and supplier agreed the tests, their order and the samples"
    )
    samples: Samples | None = entry("Sample numbers", hint="Such as 6, or 1–20.")


@dataclass(frozen=True, kw_only=True)
class AgreedPlan(Requirement):
    """`general` and `tests` give the samples that the text suggests. Only `tests` can be left out."""

    key = "agreed_plan"
    inputs = PlanInputs

    agreement: Confirmed
    samples: Clause
    general: Mapping[str, str]
    tests: Mapping[str, str]

    def check(self, judge: Judge) -> None:
        judge.confirmed("agreement", self.agreement, Status.INVALID)
        samples, evaluation = judge.at("samples"), judge.evaluation
        rows: list[list[Cell]] = []
        due = []
        for key, suggested in {**self.general, **self.tests}.items():
            if key not in evaluation.requirements:
                continue
            outcome, agreed = evaluation.outcome(key), "not run"
            if outcome.applies is not False:
                due.append(key)
                if typed := samples.need(key, self.samples):
                    samples.passed(self.samples, f"{samples.specs[key].label}: sample numbers {typed}.", key)
                agreed = typed and Verbatim(typed)
            rows.append([outcome.title, outcome.clause, suggested, agreed])
        judge.outcome.findings.append(self._size([key for key in due if key in self.tests]))
        columns = [Column(label) for label in ("Test", "Clause", "Samples suggested", "Samples agreed")]
        judge.exhibit(Table("Test plan", self.samples.number, columns, rows))

    def _size(self, tests: list[str]) -> Finding:
        if not tests:
            message = "The plan holds no test that applies to this battery."
            return Finding(Status.INCOMPLETE, self.samples, message, "plan")
        message = f"Tests planned that apply to this battery: {len(tests)} of {len(self.tests)}."
        return Finding(Status.PASS, self.samples, message, "plan")

    def example(self, dossier: Dossier) -> dict[str, Any]:
        return confirmations("agreement") | {"samples": {**self.general, **self.tests}}
