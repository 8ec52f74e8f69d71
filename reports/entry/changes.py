"""Two people who edit one run at once: what the other changed, and what can be taken in."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from dossiers.forms.records import METER, OVER_RANGE
from dossiers.models import Event
from dossiers.records import labels_along
from reports.entry.bench import Bench
from reports.entry.forms import RunForm
from reports.entry.reading import value_text
from rules.fields import FieldSpec, Record
from rules.paths import value_at


@dataclass(frozen=True)
class Change:
    """`yours` is what a conflicting form holds instead, or None where it agrees with `after`."""

    label: str
    before: str
    after: str
    yours: str | None


@dataclass(frozen=True)
class Clash:
    """What others did since the form was opened, and the posted form with their other changes taken in."""

    events: list[Event]
    changes: list[Change]
    version: int
    merged: QueryDict


def clash_of(bench: Bench, form: RunForm) -> Clash:
    """A field that only they changed takes their value. In a list, items may have moved, so none does."""
    read = form.cleaned_data["version"]
    events = [each for each in reversed(bench.events()) if each.details.get("version", 0) > read]
    theirs: dict[str, list[Any]] = {}
    for event in events:
        for path, (before, after) in event.details.get("changes", {}).items():
            theirs[path] = [theirs.get(path, [before])[0], after]

    assert form.posted is not None
    merged, stored, changes = form.posted.copy(), RunForm(bench), []
    is_same_run = all(event.verb != "repeated" for event in events)
    mine = form.values | {
        name: form.cleaned_data[name] or None for name in ("sample", "tested_on", "deviations")
    }
    for path, (before, after) in theirs.items():
        if path.endswith(".confirmed_by"):
            continue
        typed = value_at(mine, path)
        if path == "attachments":
            kept = {*merged.getlist(path), *map(str, stored.initial[path])}
            merged.setlist(path, sorted(kept))
            typed = after
        elif is_same_run and _same(typed, before) and (name := _mergeable(path, stored, mine, theirs)):
            merged[name] = _as_posted(stored[name].value())
            typed = after
        label, spec = _named(bench.model, path)
        yours = None if _same(typed, after) else value_text(typed, spec)
        changes.append(Change(label, value_text(before, spec), value_text(after, spec), yours))
    return Clash(events, changes, bench.version, merged)


def _mergeable(path: str, stored: RunForm, mine: Mapping[str, Any], theirs: Mapping[str, list[Any]]) -> str:
    """The field that holds the path, if it can take their value alone."""
    if any(step.isdigit() for step in path.split(".")):
        return ""
    if path.rpartition(".")[2] in (METER, OVER_RANGE):  # One field holds both, so both must be untouched.
        record = path.removesuffix(METER).removesuffix(OVER_RANGE)
        pair = (record + METER, record + OVER_RANGE)
        before = [theirs[each][0] if each in theirs else value_at(stored.bench.inputs, each) for each in pair]
        return pair[0] if before == [value_at(mine, each) for each in pair] else ""
    for node in stored.walk():  # A log travels whole, and nobody edits it in this form.
        if node.kind == "kept" and f"{path}.".startswith(f"{node.path}."):
            return node.path
    return path if path in stored.fields else ""


def _as_posted(value: Any) -> str:
    return "" if value is None else str(value)


def _same(one: Any, other: Any) -> bool:
    """The history holds a date as text."""
    return bool(one == other or (hasattr(one, "isoformat") and one.isoformat() == other))


def _named(model: type[Record], path: str) -> tuple[str, FieldSpec | None]:
    if path in RunForm.declared_fields:
        return str(RunForm.declared_fields[path].label), None
    labels, spec = labels_along(model, path, numbered=_("%(list)s, no. %(number)d"))
    return ": ".join(labels), spec
