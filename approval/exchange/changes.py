"""What an import changed, in the words of the forms."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.text import Truncator

from dossiers.records import differences, labels_along
from rules.document import Dossier as Document
from rules.evaluation import Evaluation
from rules.fields import FieldSpec, describe
from rules.numbers import show
from web.languages import translated

_MOST_CHARACTERS = 300


@dataclass(frozen=True)
class Change:
    path: str
    label: str
    old: str
    new: str


@dataclass(frozen=True)
class Changed:
    """One part of the dossier. A test has the status that it had, and the one that it gets."""

    title: str
    changes: list[Change]
    was: str | None = None
    now: str | None = None


def changes_between(before: Evaluation, after: Evaluation) -> list[Changed]:
    old, new = before.dossier.as_json(), after.dossier.as_json()
    found: dict[str, list[Change]] = {}
    for path, values in differences(old, new).items():
        block, *steps = path.split(".")
        if all(value in (None, {}) for value in values):
            continue
        part = f"tests.{steps[0]}" if block in ("tests", "runs") else block
        label, spec = _described(path, skip=2 if "." in part else 1)
        found.setdefault(part, []).append(Change(path, label, *(_shown(spec, each) for each in values)))
    return [_changed(part, changes, before, after) for part, changes in found.items()]


def _changed(part: str, changes: list[Change], before: Evaluation, after: Evaluation) -> Changed:
    if key := part.partition(".")[2]:
        now = after.outcome(key)
        return Changed(now.title, changes, before.outcome(key).status.value, now.status.value)
    return Changed(describe(Document)[part].label, changes)


def _described(path: str, *, skip: int) -> tuple[str, FieldSpec]:
    labels, spec = labels_along(Document, path)
    assert spec is not None
    return " › ".join(labels[skip:] or labels[-1:]), spec


def _shown(spec: FieldSpec, value: Any) -> str:
    if value is None or isinstance(value, Mapping):
        return ""
    if isinstance(value, list):
        items = (
            f"({_shown(spec, each)})" if isinstance(each, list) else _shown(spec, each) for each in value
        )
        return Truncator(", ".join(items)).chars(_MOST_CHARACTERS) or "–"
    if isinstance(value, bool):
        return translated(spec.show(value))
    is_figure = spec.kind in ("number", "count", "table") and not isinstance(value, str)
    return show(value, spec.unit) if is_figure else Truncator(spec.show(value)).chars(_MOST_CHARACTERS)
