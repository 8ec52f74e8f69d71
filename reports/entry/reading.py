"""A run's inputs for those who only read them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from dossiers.forms import RecordForm
from dossiers.forms.layout import Node
from reports.entry.bench import Judged
from reports.entry.guidance import guide
from rules.fields import FieldSpec, Record
from rules.numbers import symbol
from rules.quantities import Quantity, write_number
from web.languages import translated


@dataclass(frozen=True)
class Line:
    """A heading, or a field with its value. `file` names a file of the dossier that goes with it."""

    path: str
    label: str
    is_heading: bool = False
    value: str = ""
    limit: str = ""
    file: str = ""
    table: str = ""


def lines_of(model: type[Record], inputs: Mapping[str, Any], judged: Judged | None = None) -> list[Line]:
    """With `judged`, the fields that apply; without, the fields that are given."""
    form = RecordForm(model, stored=inputs)
    if judged:
        guide(form, judged)
    return list(_lines(form.nodes, inputs, given_only=judged is None))


def _lines(nodes: Iterable[Node], record: Mapping[str, Any], *, given_only: bool) -> Iterator[Line]:
    """A record's own fields come before the records inside it, so that each stands under its heading."""
    for node in sorted(nodes, key=lambda node: node.kind in ("record", "list") and bool(node.children)):
        value = record.get(node.spec.name)
        if node.hidden or (value is None and (given_only or node.kind == "kept")):
            continue
        if node.kind == "record":
            yield Line(node.path, node.title, is_heading=True, limit=node.limit)
            yield from _lines(node.children, value or {}, given_only=given_only)
        elif node.kind == "list" and value:
            for item, held in zip(node.children, value, strict=True):
                yield Line(item.path, item.title, is_heading=True, limit=item.limit)
                yield from _lines(item.children, held, given_only=given_only)
        else:
            yield _line(node, value)


def _line(node: Node, value: Any) -> Line:
    if node.kind == "list":
        return Line(node.path, node.label, value="" if value is None else _("There are none"))
    if node.kind in ("confirmation", "kept"):
        item = value or {}
        answer = {True: _("Met"), False: _("Not met"), None: ""}[item.get("met")]
        person = item.get("confirmed_by") and _("confirmed by %(name)s") % {"name": item["confirmed_by"]}
        said = " · ".join(filter(None, [answer, person, item.get("note")]))
        return Line(node.path, node.label, value=said, limit=node.clause, file=item.get("file", ""))
    limit = getattr(node.field.field, "limit", "")
    if node.spec.kind == "table" and value:
        size = _("%(count)d rows") % {"count": len(value)}
        return Line(node.path, node.label, value=size, limit=limit, table=node.field.value())
    return Line(node.path, node.label, value=value_text(node.field.initial, node.spec), limit=limit)


def value_text(value: Any, spec: FieldSpec | None = None) -> str:
    """Empty where nothing is given."""
    unit = translated(symbol(spec.unit)) if spec else ""
    match value:
        case None | {}:
            return ""
        case bool():
            return _("Yes") if value else _("No")
        case Quantity():
            return f"{'> ' if value.lower_bound else ''}{value_text(value.value, spec)}"
        case Decimal() | int():
            return f"{write_number(value)} {unit}".strip()
        case [list(), *_rest]:
            return _("%(count)d rows") % {"count": len(value)}
        case list():
            return "; ".join(value_text(each, spec) for each in value)
    return str(capfirst(spec.show(value))) if spec and spec.choices else str(value)
