"""Where the rules' records meet Django."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy

from rules.fields import FieldSpec, Record
from rules.parsing import Unreadable, parse
from web.languages import described, translated

R = TypeVar("R", bound=Record)

# What changes beside the fields of a record.
_OTHER_LABELS = {
    "sample": gettext_lazy("Sample"),
    "tested_on": gettext_lazy("Tested on"),
    "deviations": gettext_lazy("Deviations"),
    "attachments": gettext_lazy("Attachments"),
    "instruments": gettext_lazy("Instruments"),
    "plan": gettext_lazy("Plan"),
}


def validated(model: type[R], data: Any) -> R:
    """The record, or a ValidationError keyed by each faulty field's dotted path."""
    try:
        return parse(model, data)
    except Unreadable as error:
        problems = error.problems.items()
        raise ValidationError(
            {path or NON_FIELD_ERRORS: f"{capfirst(translated(cause))}." for path, cause in problems}
        ) from None


def differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, list[Any]]:
    """For the history: each changed field's dotted path, with its value before and after."""
    before, after = dict(_leaves(old, "")), dict(_leaves(new, ""))
    paths = (path for path in before | after if before.get(path) != after.get(path))
    return {path: [before.get(path), after.get(path)] for path in paths}


def _leaves(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(value, list) and any(isinstance(item, Mapping) for item in value):
        value = dict(enumerate(value))
    if isinstance(value, Mapping) and (value or not path):
        for name, item in value.items():
            yield from _leaves(item, f"{path}.{name}" if path else name)
    else:
        yield path, value


def labels_along(
    model: type[Record] | None, path: str, *, numbered: str = "%(list)s %(number)d"
) -> tuple[list[str], FieldSpec | None]:
    """A label for each field on a dotted path, and the last field that the model knows."""
    labels: list[str] = []
    last = None
    for step in path.split("."):
        if step.isdecimal() and labels:
            labels[-1] = numbered % {"list": labels[-1], "number": int(step) + 1}
            continue
        spec = described(model).get(step) if model else None
        labels.append(
            spec.label if spec else str(_OTHER_LABELS.get(step) or capfirst(step.replace("_", " ")))
        )
        if model:  # Below a field that is no record, a step is a key in its value.
            last, model = spec, spec.model if spec else None
    return labels, last
