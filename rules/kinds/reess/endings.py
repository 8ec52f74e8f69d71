"""How a protection test may end: by the protection, at a steady temperature, or at an end point."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from rules.clauses import Clause, Confirmed, Limit
from rules.judge import Judge
from rules.kinds.reess.steps import followed
from rules.kinds.reess.subsystem import nominal_voltage_v
from rules.numbers import show
from rules.verdict import Status

EndedBy: TypeAlias = Literal["protection", "temperature_stable", "limit", "operator"]


@dataclass(frozen=True, kw_only=True)
class Stable:
    """A temperature that changes little through a window. With `criterion`, one that does not fails."""

    change_c: Limit
    window_h: Limit
    held_h: Limit | None = None
    criterion: bool = False

    def check(self, judge: Judge) -> None:
        long_enough = judge.condition("stable_h", self.window_h)
        if self.criterion and long_enough:
            judge.criterion("stable_change_c", self.change_c)
        else:
            judge.condition("stable_change_c", self.change_c)
        if self.held_h:
            judge.condition("held_after_stable_h", self.held_h)

    def example(self) -> dict[str, Any]:
        held = {"held_after_stable_h": self.held_h} if self.held_h else {}
        return followed({"stable_change_c": self.change_c, "stable_h": self.window_h}, held)


@dataclass(frozen=True)
class EndPoint:
    """A figure at which the test stops, if nothing stopped it before.

    An upper limit may be a multiple of a characteristic (`times`), and a lower one a step above it (`above`).
    An `optional` figure counts where it is given, and is not asked for.
    """

    name: str
    limit: Limit
    times: str = ""
    above: str = ""
    optional: bool = False

    def check(self, judge: Judge) -> None:
        if self.times or self.above:
            self._check_against_the_reess(judge)
        elif not self.optional or judge.get(self.name, self.limit) is not None:
            judge.condition(self.name, self.limit)

    def _check_against_the_reess(self, judge: Judge) -> None:
        spec, clause = judge.specs[self.name], Clause(self.limit.number)
        if self.times == "nominal_voltage_v":
            base = nominal_voltage_v(judge, clause, needed=True)
        else:
            base = judge.reess.need(self.times or self.above, clause)
        if base is None:
            judge.need(self.name, clause)
            return
        if self.times:
            limit = self.limit.times(base, spec.unit)
            working = (
                f"{show(base, spec.unit)} × {show(self.limit.high or 0)} = {show(limit.high or 0, spec.unit)}"
            )
        else:
            step = self.limit.low or 0
            limit = replace(self.limit, low=Fraction(base) + Fraction(step))
            working = f"{show(base, spec.unit)} + {show(step, spec.unit)} = {show(limit.low or 0, spec.unit)}"
        if (value := judge.need(self.name, limit)) is not None:
            judge.compare(spec.label, value, limit, Status.INVALID, name=self.name, working=working)


@dataclass(frozen=True, kw_only=True)
class Endings:
    """The protection may always end a test. Any one of `end_points` is enough, or another that is `agreed`.

    With `must_interrupt`, a test that runs to its end point shows that the protection failed. With
    `in_time`, so does one that passed its end point before the protection acted, unless a later was agreed.
    """

    clause: Clause
    stable: Stable | None = None
    end_points: tuple[EndPoint, ...] = ()
    agreed: Confirmed | None = None
    must_interrupt: Clause | None = None
    in_time: Confirmed | None = None

    def check(self, judge: Judge) -> None:
        allowed = ["protection"]
        allowed += ["temperature_stable"] if self.stable else []
        allowed += ["limit"] if self.end_points else []
        judge.expect("ended_by", allowed, self.clause, Status.INVALID)
        match judge.get("ended_by"):
            case "temperature_stable" if self.stable:
                self.stable.check(judge)
            case "limit" if self.end_points:
                if self._reached(judge) and self.must_interrupt:
                    judge.failed(
                        self.must_interrupt, "The protection did not interrupt the current.", "ended_by"
                    )
            case "protection" if self.must_interrupt:
                judge.passed(self.must_interrupt, "The protection interrupted the current.", "ended_by")
                if self.in_time:
                    self._check_in_time(judge, self.in_time)

    def _check_in_time(self, judge: Judge, clause: Confirmed) -> None:
        figures = [(end, judge.need(end.name, Clause(clause.number))) for end in self.end_points]
        overrun = [(end, value) for end, value in figures if value is not None and end.limit.allows(value)]
        if judge.get("later_end_agreed", clause) is not None and overrun:
            judge.confirmed("later_end_agreed", clause)
            return
        if not overrun and all(value is not None for _, value in figures):
            judge.passed(Clause(clause.number), "It acted before the end point.", "ended_by")
        for end, value in overrun:
            label, figure = judge.specs[end.name].label, end.limit.show(value)
            message = f"{label}: {figure}, so the protection acted only past the end point."
            judge.failed(clause, message, end.name)

    def example(self) -> dict[str, Any]:
        """Figures for the other ways to end, as far as they are the same for every REESS."""
        fixed = {
            end.name: end.limit for end in self.end_points if not (end.times or end.above or end.optional)
        }
        figures = followed(fixed)
        if self.in_time:
            figures = {name: figure * 4 // 5 for name, figure in figures.items()}
        return figures | (self.stable.example() if self.stable else {})

    def _reached(self, judge: Judge) -> bool:
        trials = [judge.trial() for _ in self.end_points]
        for end_point, trial in zip(self.end_points, trials, strict=True):
            end_point.check(trial)
        if self.agreed and judge.get("end_point_agreed", self.agreed) is not None:
            trials.append(judge.trial())
            trials[-1].confirmed("end_point_agreed", self.agreed, Status.INVALID)
        by_status: dict[Status, list[Judge]] = {}
        for trial in trials:
            if trial.outcome.findings:
                by_status.setdefault(trial.outcome.status, []).append(trial)
        # An end point that is not given may be the one that was reached.
        best = by_status.get(Status.PASS) or by_status.get(Status.INCOMPLETE) or trials
        for trial in best:
            judge.adopt(trial)
        return Status.PASS in by_status
