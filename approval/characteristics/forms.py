"""The form for one block of characteristics."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from approval.characteristics.layout import Row, Section
from dossiers.characteristics import Characteristics
from dossiers.forms import RecordForm, field_for
from dossiers.forms.fields import KeptField
from dossiers.records import validated
from rules.characteristics.lines import show_value
from rules.characteristics.needs import Needs
from rules.fields import FieldSpec, describe
from web.forms import annotated
from web.languages import translated

_PROSE = {
    "casing",
    "charge_periods",
    "charge_procedure",
    "charger_description",
    "chemical_process",
    "description",
    "installation",
    "manufacturer",
    "power_circuit",
    "power_reduction_levels",
    "protection_concept",
    "reduced_power_modes",
    "structure",
}
_MOST_REQUIREMENTS_NAMED = 2


@dataclass(frozen=True)
class Change:
    """What someone else saved in a field while this form was open. With `clashes`, both changed it."""

    name: str
    label: str
    theirs: str
    clashes: bool


class CharacteristicsForm(RecordForm):
    """`opened` carries the values as they were read, to tell whose change is whose after a conflict."""

    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0)
    opened = KeptField(required=False)

    def __init__(
        self, row: Characteristics, data: QueryDict | None = None, typed: Mapping[str, Any] | None = None
    ) -> None:
        self.block, saved = row.block, row.values()
        shown = (
            saved if typed is None else {name: value for name, value in typed.items() if value is not None}
        )
        super().__init__(row.record, data, stored=shown, initial={"version": row.version, "opened": saved})
        self.values = shown  # Until what was posted has been read.

    def make_field(self, path: str, spec: FieldSpec, stored: Any) -> forms.Field:
        if path in _PROSE:
            return field_for(spec, widget=forms.Textarea({"rows": 2}))
        return super().make_field(path, spec, stored)

    def arrange(self, sections: list[Section], needs: Needs) -> None:
        """Hand each row its fields, labelled as the text labels them."""
        nodes = {f"{self.block}.{node.path}": node for node in self.nodes}
        for row in (row for section in sections for row in section.rows):
            row.nodes = [nodes[path] for path in row.item.fields if path in nodes]
            row.applies |= any(each.path in self.errors for node in row.nodes for each in node.walk())
            if [node.kind for node in row.nodes] == ["field"]:
                self._label(row, needs)
        for node in self.walk():
            # Inside a list, a question is put only where it matters to that item.
            if "." in node.path and node.spec.kind == "flag":
                node.hidden = f"{self.block}.{node.path}" not in needs.asked

    def _label(self, row: Row, needs: Needs) -> None:
        item, bound = row.item, row.nodes[0].field
        unit = getattr(bound.field, "unit", "")
        label = translated(item.label)
        bound.label = re.sub(r" \([^()]*\)$", "", label) if unit else label  # It stands after the field.
        read_by = needs.asked.get(item.field, [])
        note = ""
        if item.optional:
            note = _("Optional")
        elif not item.number and 0 < len(read_by) <= _MOST_REQUIREMENTS_NAMED:
            note = _("For: %(requirements)s") % {"requirements": "; ".join(map(translated, read_by))}
        annotated(bound.field, unit=unit, item=item.number, limit=note)

    def readings(self) -> Iterator[tuple[str, dict[str, Any]]]:
        """For the page's script: how each field was understood, and whether it is shown."""
        for node in self.walk():
            if node.kind == "field":
                field = node.field
                said = {
                    "converted": getattr(field, "converted", ""),
                    "error": " ".join(map(str, field.errors)),
                }
                yield node.path, said | {"hidden": node.hidden}

    @property
    def all_values(self) -> dict[str, Any]:
        """With None for each field that is empty, which clears it."""
        return dict.fromkeys(self.model.model_fields) | self.values

    def merged_with(self, row: Characteristics) -> tuple["CharacteristicsForm", list[Change]]:
        """A fresh form on what someone else has saved, with this person's own changes laid over it."""
        opened = self.cleaned_data["opened"]
        opened, theirs = opened if isinstance(opened, dict) else {}, row.values()
        mine = {name: value for name, value in self.all_values.items() if value != opened.get(name)}
        record = validated(row.record, theirs)
        changes = [
            Change(
                name,
                translated(spec.label),
                show_value(spec, getattr(record, name), translated) if name in theirs else "",
                clashes=name in mine and mine[name] != theirs.get(name),
            )
            for name, spec in describe(row.record).items()
            if theirs.get(name) != opened.get(name)
        ]
        return CharacteristicsForm(row, typed=theirs | mine), changes
