"""A form filled in from a dossier document, for a page or for print."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rules.characteristics.needs import Needs, information_of, needs_of
from rules.document import Dossier
from rules.fields import FieldSpec, Record, describe
from rules.forms import Form, Item, value_at
from rules.numbers import show

NOT_APPLICABLE = "Not applicable"

# Puts the rules' own words into a reader's language. It is never handed what a person typed.
Say = Callable[[str], str]


@dataclass(frozen=True)
class Line:
    """An item with its answer, which is empty where none is given. A further line has no number."""

    item: Item
    value: str = ""
    applies: bool = True


@dataclass(frozen=True)
class Sheet:
    annex: str
    title: str
    lines: list[Line]


def information_sheets(
    dossier: Dossier, facts: Mapping[str, str] | None = None, *, blank_too: bool = False
) -> list[Sheet]:
    """The whole information document: each part that applies, then the further characteristics.

    Of those, one that is not given is left out unless `blank_too`.
    """
    sheets = [Sheet(form.annex, form.title, lines(form, dossier, facts)) for form in information_of(dossier)]
    if further := [line for line in further_lines(dossier, needs_of(dossier)) if line.value or blank_too]:
        sheets.append(Sheet("", "Further characteristics", further))
    return sheets


def lines(form: Form, dossier: Dossier, facts: Mapping[str, str] | None = None) -> list[Line]:
    """`facts` answers the items whose field is not in the document, such as `parties.manufacturer`."""
    return [line_of(item, dossier, facts or {}) for item in form.items]


def further_lines(dossier: Dossier, needs: Needs) -> list[Line]:
    """The characteristics that count for this type, and that no item of the information document asks for."""
    listed = {path for form in information_of(dossier) for item in form.items for path in item.fields}
    blocks = ("vehicle", "reess")
    paths = (f"{block}.{name}" for block in blocks for name in describe(_model(block)))
    return [
        Line(Item("", label_at(path, dossier), path), shown(dossier, path))
        for path in paths
        if path in needs.asked and path not in listed
    ]


def spec_at(path: str) -> FieldSpec:
    *parents, name = (step for step in path.split(".") if not step.isdigit())
    return describe(_model(*parents))[name]


def label_at(path: str, dossier: Dossier) -> str:
    """A field's label, with what it belongs to where that could be mistaken."""
    label, parent = spec_at(path).label, path.rpartition(".")[0]
    if (index := parent.rpartition(".")[2]).isdigit():
        name = value_at(dossier, f"{parent}.name") or f"no. {int(index) + 1}"
        return f"{spec_at(parent).label}, {name}: {label}"
    is_part = parent == "reess" and dossier.subject != "reess" and "REESS" not in label
    return f"REESS: {label}" if is_part else label


def shown(dossier: Dossier, path: str, say: Say = str) -> str:
    value = value_at(dossier, path)
    return "" if value is None else show_value(spec_at(path), value, say)


def show_value(spec: FieldSpec, value: Any, say: Say = str) -> str:
    """A figure has its unit, and each field of a record a line of its own."""
    if isinstance(value, list):
        return ("\n\n" if spec.model else ", ").join(show_value(spec, each, say) for each in value)
    if isinstance(value, Record):
        given = [(each, getattr(value, name)) for name, each in describe(type(value)).items()]
        return "\n".join(
            f"{say(each.label)}: {show_value(each, v, say)}" for each, v in given if v is not None
        )
    if isinstance(value, bool):
        return say("Yes" if value else "No")
    if isinstance(value, Decimal | int):
        return show(value, spec.unit)
    if isinstance(value, datetime.date):
        return value.isoformat()
    return say(spec.show(value)) if spec.choices else spec.show(value)


def line_of(item: Item, dossier: Dossier, facts: Mapping[str, str], say: Say = str) -> Line:
    if item.applies(dossier) is False:
        return Line(item, say(NOT_APPLICABLE), applies=False)
    if item.field.partition(".")[0] not in Dossier.model_fields:
        return Line(item, facts.get(item.field, ""))
    if not item.or_field:
        return Line(item, shown(dossier, item.field, say))
    answers = ((say(spec_at(path).label), shown(dossier, path, say)) for path in item.fields)
    return Line(item, "\n".join(f"{label}: {answer}" for label, answer in answers if answer))


def _model(*path: str) -> type[Record]:
    model: type[Record] = Dossier
    for name in path:
        inner = describe(model)[name].model
        assert inner is not None
        model = inner
    return model
