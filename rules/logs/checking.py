"""Judging a test whose figures come from logs: theirs are used, and typed ones must not contradict them."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from rules.exhibits import Cell, Column, Table
from rules.fields import FieldSpec, LogFile, Record, describe
from rules.judge import Judge
from rules.logs.suppliers import SUPPLIERS
from rules.logs.supply import Place, Supply, exact
from rules.numbers import show
from rules.parsing import Unreadable, parse
from rules.paths import laid_over, value_at
from rules.requirement import Requirement
from rules.verdict import Outcome, Status

# A figure is used with few digits, unless that would alter any finding's status.
_FEW_DIGITS, _ALL_DIGITS = 6, 12
_CLEARED = (Status.PASS, Status.NOT_APPLICABLE)

Figures = Mapping[str, Any]


class _Trial(NamedTuple):
    figures: Figures
    outcome: Outcome

    @property
    def objections(self) -> Counter[tuple[Status, str | None]]:
        return Counter(
            (each.status, each.field) for each in self.outcome.findings if each.status not in _CLEARED
        )


def check_with_logs(requirement: Requirement, judge: Judge) -> None:
    if type(requirement) not in SUPPLIERS or not cites_a_log(judge.record):
        requirement.check(judge)
        return
    supply = _supply(requirement, judge)
    cited = [place for place in supply.places if place.log]
    typed = judge.record.model_dump(exclude_none=True) if judge.record else {}

    def trial(figures: Figures) -> _Trial:
        outcome = Outcome(requirement.key, requirement.title, requirement.clause)
        record = parse(judge.model, laid_over(typed, figures))
        requirement.check(Judge(judge.evaluation, outcome, judge.model, record, judge.path))
        return _Trial(figures, outcome)

    try:
        precise, used = (trial(_figures(cited, digits)) for digits in (_ALL_DIGITS, _FEW_DIGITS))
        used = used if used.objections == precise.objections else precise
    except Unreadable as error:
        used = trial({})
        for place in cited:
            if any(path in error.problems for path in _paths(place)):
                place.fault(f"It gives a figure that cannot be: {error}.")
            place.figures = {}
        supply.judge.incomplete(cited[0].clause, "No figure of this test's logs is used.")

    outcome, checked, own = judge.outcome, used.outcome, supply.judge.outcome
    remarks, own.findings, graphs, own.exhibits = own.findings, [], own.exhibits, []
    contradicting = _contradicting(used, typed, trial)
    for place in cited:
        _account_for(place, used.figures, typed, contradicting)
    awaited = tuple(
        f"{place.judge.path}.{name}." for place in cited if place.unavailable for name in place.supplies
    )
    outcome.findings += own.findings + remarks
    outcome.findings += [
        each
        for each in checked.findings
        if each.status is not Status.INCOMPLETE or not f"{each.field}.".startswith(awaited)
    ]
    outcome.exhibits += own.exhibits + graphs + checked.exhibits
    outcome.restrictions += checked.restrictions
    outcome.values |= checked.values | own.values
    for path, clause in (own.asked | checked.asked).items():
        inner = path.removeprefix(f"{judge.path}.")
        supplied = inner in used.figures or f"{path}.".startswith(awaited)
        if not supplied or value_at(typed, inner) is not None:
            outcome.asked[path] = outcome.asked.get(path) or clause


def places_for_logs(requirement: Requirement, judge: Judge) -> list[Place]:
    return _supply(requirement, judge).places if type(requirement) in SUPPLIERS else []


def cites_a_log(record: Record | None) -> bool:
    if record is None or isinstance(record, LogFile):
        return record is not None
    for name in _ways_to_a_log(type(record)):
        value = getattr(record, name)
        if value is not None and any(map(cites_a_log, value if isinstance(value, list) else (value,))):
            return True
    return False


@cache
def _ways_to_a_log(model: type[Record]) -> tuple[str, ...]:
    specs = describe(model).values()
    return tuple(
        each.name for each in specs if each.model and (each.model is LogFile or _ways_to_a_log(each.model))
    )


def _supply(requirement: Requirement, judge: Judge) -> Supply:
    outcome = Outcome(requirement.key, requirement.title, requirement.clause)
    supply = Supply(Judge(judge.evaluation, outcome, judge.model, judge.record, judge.path))
    SUPPLIERS[type(requirement)](requirement, supply)
    return supply


def _paths(place: Place) -> dict[str, str]:
    """The path of each of its figures within the test's inputs, and from its own record."""
    return {place.path.removesuffix("log") + own: own for own in place.figures}


def _figures(places: list[Place], digits: int) -> dict[str, Any]:
    def settled(value: Any) -> Any:
        if isinstance(value, list):
            return [settled(each) for each in value]
        return exact(value, digits) if isinstance(value, float) else value

    return {path: settled(place.figures[own]) for place in places for path, own in _paths(place).items()}


def _contradicting(used: _Trial, typed: dict[str, Any], trial: Callable[[Figures], _Trial]) -> set[str]:
    """The typed figures that would give another status: each by itself, or else all together."""
    others = {
        path: own
        for path, value in used.figures.items()
        if (own := value_at(typed, path)) not in (None, [], value)
    }
    alone = {
        path
        for path, own in others.items()
        if trial({**used.figures, path: own}).objections != used.objections
    }
    if alone or len(others) < 2 or trial({**used.figures, **others}).objections == used.objections:
        return alone
    return set(others)


def _account_for(place: Place, figures: Figures, typed: dict[str, Any], contradicting: set[str]) -> None:
    assert place.log is not None
    judge, name, derived = place.judge, place.log.file or place.judge.specs["log"].label, place.derived
    if derived is None:
        assert place.unavailable is not None
        judge.find(place.unavailable.status, place.clause, f"{name}: {place.unavailable.cause}", "log")
        return
    judge.passed(place.clause, f"Read from {name} (SHA-256 {derived.sha256}): {derived.rows:,} rows.", "log")
    for warning in derived.warnings:
        judge.passed(place.clause, f"Warning on {name}: {warning}", "log")
    rows: list[list[Cell]] = []
    for path, own in _paths(place).items():
        label, spec = _named(judge.model, own)
        logged, given = figures[path], value_at(typed, path)
        if path in contradicting or (own in place.undeniable and given not in (None, logged)):
            entered, shown = _written(given, spec), _written(logged, spec)
            judge.invalid(place.clause, f"{label}: {entered} was typed, but {name} shows {shown}.", own)
        if not isinstance(logged, list) and not any(step.isdigit() for step in own.split(".")):
            rows.append([label, _written(logged, spec), None if given is None else _written(given, spec)])
    rows += [[label, show(exact(value), unit), None] for label, value, unit in place.remarks]
    if rows:
        columns = [Column("Figure"), Column("From the log"), Column("Typed")]
        warnings = [f"Warning: {warning}" for warning in derived.warnings]
        table = Table(
            f"{judge.prefix}Figures from {name}",
            place.clause.number,
            columns,
            rows,
            " ".join([f"SHA-256 {derived.sha256}.", *warnings]),
        )
        if not any(row[2] for row in rows):
            table = replace(table, columns=columns[:2], rows=[row[:2] for row in rows])
        judge.exhibit(table)
    read = {"field": place.path, "file": name, "sha256": derived.sha256, "warnings": list(derived.warnings)}
    judge.outcome.values.setdefault("logs", []).append(read)


def _named(model: type[Record], path: str) -> tuple[str, FieldSpec]:
    def walk(model: type[Record]) -> Iterator[tuple[str, FieldSpec]]:
        for step in path.split("."):
            if not step.isdigit():
                spec = describe(model)[step]
                model = spec.model or model
            yield (f"no. {int(step) + 1}" if step.isdigit() else spec.label), spec

    labels, specs = zip(*walk(model), strict=True)
    return ", ".join(labels), specs[-1]


def _written(value: Any, spec: FieldSpec) -> str:
    if isinstance(value, list):
        return f"a series of {len(value):,}"
    return spec.show(value) if isinstance(value, bool | str) else show(value, spec.unit)
