"""The pen that a check writes with: it reads fields and leaves a finding for each thing it looks at."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from rules.characteristics.reess import Reess
from rules.characteristics.vehicle import Vehicle
from rules.clauses import Clause, Confirmed, Limit
from rules.exhibits import Exhibit
from rules.fields import Record, describe
from rules.numbers import Exact
from rules.verdict import Finding, Outcome, Restriction, Status

if TYPE_CHECKING:
    from rules.evaluation import Evaluation


class Judge:
    """A view on one record of the dossier, given or not, that writes into one requirement's outcome.

    The methods that decide return True (met), False (missed) or None (not given). A missed *condition*
    makes the test invalid; a missed *criterion* fails the product. Read every field through a judge: what
    a check asks for is what the entry form shows.
    """

    __slots__ = ("evaluation", "model", "outcome", "path", "prefix", "record", "specs", "test")

    def __init__(
        self,
        evaluation: Evaluation,
        outcome: Outcome,
        model: type[Record],
        record: Record | None,
        path: str,
        prefix: str = "",
        test: Judge | None = None,
    ) -> None:
        self.evaluation, self.outcome = evaluation, outcome
        self.model, self.specs, self.record = model, describe(model), record
        self.path, self.prefix = path, prefix
        self.test: Judge = test or self

    # Moving about the dossier

    @property
    def reess(self) -> Judge:
        return self._on(Reess, self.evaluation.dossier.reess, "reess", "")

    @property
    def vehicle(self) -> Judge:
        return self._on(Vehicle, self.evaluation.dossier.vehicle, "vehicle", "")

    def at(self, name: str, *, named: bool = False) -> Judge:
        """A record inside this one. With `named`, messages about it start with its label."""
        spec = self.specs[name]
        assert spec.model is not None
        prefix = f"{self.prefix}{spec.label}: " if named else self.prefix
        return self._on(spec.model, self.get(name), f"{self.path}.{name}", prefix)

    def each(self, name: str) -> list[Judge]:
        """The items of a list. Messages about one start with its `name`, or else its position."""
        spec = self.specs[name]
        assert spec.model is not None
        judges = []
        for index, item in enumerate(self.get(name) or ()):
            title = getattr(item, "name", None) or f"{spec.label}, no. {index + 1}"
            judge = self._on(spec.model, item, f"{self.path}.{name}.{index}", f"{self.prefix}{title}: ")
            if "name" in judge.specs:
                judge.get("name")
            judges.append(judge)
        return judges

    def trial(self) -> Judge:
        """A judge for one of several ways to comply. Its findings count only once they are adopted."""
        real = self.outcome
        scratch = Outcome(real.key, real.title, real.clause, values=real.values, asked=real.asked)
        return Judge(self.evaluation, scratch, self.model, self.record, self.path, self.prefix, self.test)

    def adopt(self, trial: Judge) -> None:
        self.outcome.findings += trial.outcome.findings
        self.outcome.restrictions += trial.outcome.restrictions
        self.outcome.exhibits += trial.outcome.exhibits

    def _on(self, model: type[Record], record: Record | None, path: str, prefix: str) -> Judge:
        return Judge(self.evaluation, self.outcome, model, record, path, prefix, self.test)

    # Reading fields

    def get(self, name: str, clause: Clause | None = None) -> Any:
        """A field that may be left out. Blank text counts as not given."""
        path = f"{self.path}.{self.specs[name].name}"
        if self.outcome.asked.get(path) is None:
            self.outcome.asked[path] = clause
        value = getattr(self.record, name, None)
        return None if isinstance(value, str) and not value.strip() else value

    def need(self, name: str, clause: Clause) -> Any:
        """A field without which the requirement is incomplete."""
        value = self.get(name, clause)
        if value is None:
            self.incomplete(clause, f"{self.specs[name].label}: not given.", name)
        return value

    # Deciding

    def condition(self, name: str, limit: Limit) -> bool | None:
        return self._within(name, limit, Status.INVALID)

    def criterion(self, name: str, limit: Limit) -> bool | None:
        return self._within(name, limit, Status.FAIL)

    def _within(self, name: str, limit: Limit, missed: Status) -> bool | None:
        value = self.need(name, limit)
        if value is None:
            self._requested(limit)
            return None
        return self.compare(self.specs[name].label, value, limit, missed, name=name)

    def compare(
        self,
        label: str,
        value: Exact,
        limit: Limit,
        missed: Status,
        *,
        name: str | None = None,
        working: str | None = None,
        lower_bound: bool = False,
    ) -> bool:
        """Hold a figure against a limit. `lower_bound` is for a meter that read over its range."""
        side, requested = limit.side_missed(value), self._requested(limit)
        shown, due = f"more than {limit.show(value)}" if lower_bound else limit.show(value), limit.printed
        if lower_bound and side != "higher" and (side or limit.high is not None):
            status, said = Status.INVALID, f"{shown} is over the meter's range, and cannot show {due}"
        elif side is None:
            status, said = Status.PASS, f"{shown} meets {due}"
        elif side == limit.on_request and requested:
            status, said = Status.PASS, f"{shown} is, at the manufacturer's request, {side} than {due}"
        else:
            status, said = missed, f"{shown} does not meet {due}"
        message = f"{self.prefix}{label}: {said}."
        finding = Finding(status, limit, message, self._path(name), value, working, missed is Status.FAIL)
        self.outcome.findings.append(finding)
        return status is Status.PASS

    def _requested(self, limit: Limit) -> bool:
        return limit.on_request is not None and self.test.get("at_manufacturer_request") is True

    def expect(
        self, name: str, wanted: bool | Collection[str], clause: Clause, missed: Status
    ) -> bool | None:
        """Hold a yes-or-no field against the answer due, or a choice against those allowed."""
        value = self.need(name, clause)
        if value is None:
            return None
        spec = self.specs[name]
        allowed = (wanted,) if isinstance(wanted, bool) else wanted
        met = value in allowed
        if met:
            message = f"{spec.label}: {spec.show(value)}."
        else:
            message = f"{spec.label}: {spec.show(value)}; it must be {' or '.join(map(spec.show, allowed))}."
        return self._decide(met, missed, clause, message, name)

    def confirmed(self, name: str, clause: Confirmed, missed: Status = Status.FAIL) -> bool | None:
        """A checklist item passes only with the file that shows it and the person who confirmed it."""
        item, label = self.need(name, clause), self.specs[name].label
        if item is None:
            return None
        if item.met is False:
            message = f"{label}: not met. {item.note}".strip() if item.note else f"{label}: not met."
            return self._decide(False, missed, clause, message, name)
        file, person = (item.file or "").strip(), (item.confirmed_by or "").strip()
        needs = {"an answer": item.met, "the file that shows it": file, "who confirmed it": person}
        if lacking := [what for what, given in needs.items() if not given]:
            self.incomplete(clause, f"{label}: needs {' and '.join(lacking)}.", name)
            return None
        return self._decide(True, missed, clause, f"{label}: confirmed by {person}, shown by {file}.", name)

    def _decide(self, met: bool, missed: Status, clause: Clause, message: str, name: str) -> bool:
        self.find(Status.PASS if met else missed, clause, message, name)
        self.outcome.findings[-1].criterion = missed is Status.FAIL
        return met

    # Writing findings and results

    def find(
        self,
        status: Status,
        clause: Clause,
        message: str,
        name: str | None = None,
        working: str | None = None,
    ) -> None:
        self.outcome.findings.append(
            Finding(status, clause, self.prefix + message, self._path(name), None, working)
        )

    def passed(self, clause: Clause, message: str, name: str | None = None) -> None:
        self.find(Status.PASS, clause, message, name)

    def failed(self, clause: Clause, message: str, name: str | None = None) -> None:
        self.find(Status.FAIL, clause, message, name)

    def invalid(self, clause: Clause, message: str, name: str | None = None) -> None:
        self.find(Status.INVALID, clause, message, name)

    def incomplete(self, clause: Clause, message: str, name: str | None = None) -> None:
        self.find(Status.INCOMPLETE, clause, message, name)

    def exempt(self, clause: Clause, message: str, name: str | None = None) -> None:
        self.find(Status.NOT_APPLICABLE, clause, message, name)

    def report(self, key: str, value: Any) -> None:
        """Publish a derived figure under the requirement's `values`."""
        self.outcome.values[key] = value

    def exhibit(self, exhibit: Exhibit) -> None:
        """Publish a table or a graph, for the page and the report."""
        self.outcome.exhibits.append(exhibit)

    def restrict(self, code: str, clause: Clause, message: str, value: Exact | None = None) -> None:
        self.outcome.restrictions.append(Restriction(code, clause.number, message, value))

    def _path(self, name: str | None) -> str:
        return f"{self.path}.{name}" if name else self.path
