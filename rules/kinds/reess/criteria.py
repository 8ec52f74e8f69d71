"""Acceptance criteria: events that must not be seen, and the isolation that must be left."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from rules.clauses import Clause, Confirmed, Limit
from rules.fields import describe
from rules.judge import Judge
from rules.kinds.isolation_reading import IsolationMethod
from rules.kinds.reess.inputs import Observed
from rules.kinds.reess.subsystem import nominal_voltage_v
from rules.requirement import confirmations
from rules.verdict import Status

EXAMPLE_READING = {"method": "meter", "resistance_ohm": 50_000_000, "test_voltage_v": 1000}


@dataclass(frozen=True, kw_only=True)
class Isolation:
    """`per_volt_of` names the voltage that the resistance is divided by."""

    minimum: Limit
    method: IsolationMethod
    per_volt_of: Literal["nominal", "working"] = "nominal"
    or_ipxxb: bool = False

    def check(self, judge: Judge, nominal_v: Decimal | None, working_v: Decimal | None) -> None:
        if not self.or_ipxxb:
            self._measure(judge, nominal_v, working_v)
            return
        measured, clause = judge.trial(), Clause(self.minimum.number)
        self._measure(measured, nominal_v, working_v)
        status, ipxxb = measured.outcome.status, judge.get("ipxxb", clause)
        if status is not Status.PASS and ipxxb and judge.at("observed").get("rupture"):
            judge.adopt(measured)
            judge.invalid(
                clause, "A rupture lets the test finger reach live parts, so IPXXB cannot hold.", "ipxxb"
            )
        elif status is not Status.PASS and ipxxb:
            judge.passed(clause, "IPXXB holds after the test, which stands in for isolation.", "ipxxb")
        elif status is Status.FAIL and ipxxb is None:
            judge.incomplete(clause, "The isolation is too low, so say whether IPXXB holds.", "ipxxb")
        else:
            judge.adopt(measured)

    def _measure(self, judge: Judge, nominal_v: Decimal | None, working_v: Decimal | None) -> None:
        judge.get("isolation", self.minimum)  # So that the form shows the limit before any reading.
        value = self.method.ohm_per_v(
            judge.at("isolation", named=True),
            self.minimum,
            reference_v=nominal_v if self.per_volt_of == "nominal" else working_v,
            nominal_v=nominal_v,
        )
        if value is not None:
            judge.report("isolation_ohm_per_v", value)


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """The three mappings name events of `Observed`: barred for every REESS, or only for some."""

    barred: Mapping[str, Clause]
    high_voltage: Limit | None = None
    barred_at_high_voltage: Mapping[str, Clause] = field(default_factory=dict)
    barred_unless_open_type: Mapping[str, Clause] = field(default_factory=dict)
    isolation: Isolation | None = None

    def check(self, judge: Judge, *, but: str = "") -> None:
        """`but` is an event that the caller judges in another way."""
        observed = judge.at("observed")
        for event, clause in self.barred.items():
            if event != but:
                observed.expect(event, False, clause, Status.FAIL)
        for event, clause in self.barred_unless_open_type.items():
            open_type = judge.reess.need("open_type", clause)
            _bar(observed, event, clause, None if open_type is None else not open_type, "an open type")
        if self.barred_at_high_voltage or self.isolation:
            self._check_at_high_voltage(judge, observed)

    def _check_at_high_voltage(self, judge: Judge, observed: Judge) -> None:
        assert self.high_voltage is not None
        reess, definition = judge.reess, Clause(self.high_voltage.number)
        nominal_v = reess.need("nominal_voltage_v", definition)
        declared_v = reess.need("working_voltage_v", definition)
        # A working voltage declared below the nominal one must not exempt the type.
        highest_v = max(filter(None, (nominal_v, declared_v)), default=None)
        is_high: bool | None = highest_v is not None and self.high_voltage.allows(highest_v)
        if not is_high and None in (nominal_v, declared_v):
            is_high = None
        for event, clause in self.barred_at_high_voltage.items():
            _bar(observed, event, clause, is_high, "a REESS below high voltage")
        if self.isolation is None:
            return
        if is_high is False:
            message = f"Isolation is asked only at a working voltage {self.high_voltage.printed}."
            judge.exempt(Clause(self.isolation.minimum.number), message)
        else:
            # While the voltage is open the reading is asked for, and not held against the type.
            device_v = nominal_voltage_v(judge, definition, needed=False)
            self.isolation.check(judge if is_high else judge.trial(), device_v, declared_v and highest_v)

    def example(self) -> dict[str, Any]:
        return {"observed": _nothing_seen(), "isolation": dict(EXAMPLE_READING), "ipxxb": False}


@dataclass(frozen=True)
class OwnConclusion:
    """For a test with no known criteria: what was seen is recorded, and a person concludes.

    A favourable conclusion must give its reasons where one of the `grave` events was seen.
    """

    clause: Confirmed
    grave: tuple[str, ...] = ("fire", "explosion")

    def check(self, judge: Judge) -> None:
        observed, clause = judge.at("observed"), Clause(self.clause.number)
        answers = {spec.label: observed.need(name, clause) for name, spec in observed.specs.items()}
        if None not in answers.values():
            seen = ", ".join(label.lower() for label, answer in answers.items() if answer) or "no event"
            judge.passed(clause, f"Recorded, and not judged: {seen}.", "observed")
        if judge.confirmed("conclusion", self.clause):
            self._check_reasons(judge, [name for name in self.grave if observed.get(name)])

    def _check_reasons(self, judge: Judge, events: list[str]) -> None:
        if not events:
            return
        seen = " and ".join(events)
        if text := (judge.get("conclusion").note or "").strip():
            message = f"The test is said to be passed despite {seen}: {text}"
            judge.passed(self.clause, message, "conclusion")
        else:
            message = f"The test is said to be passed despite {seen}: give the reasons in the note."
            judge.incomplete(self.clause, message, "conclusion")

    def example(self) -> dict[str, Any]:
        return {"observed": _nothing_seen(), **confirmations("conclusion")}


def _bar(observed: Judge, event: str, clause: Clause, counts: bool | None, exempted: str) -> None:
    if counts:
        observed.expect(event, False, clause, Status.FAIL)
    elif counts is None:
        observed.get(event, clause)
    else:
        observed.exempt(clause, f"{observed.specs[event].label} is no criterion for {exempted}.")


def _nothing_seen() -> dict[str, bool]:
    return dict.fromkeys(describe(Observed), False)
