"""The shape of a record's form: fields, records inside it, and lists of records."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from django.forms import BaseForm, BoundField

from rules.fields import FieldSpec


@dataclass
class Node:
    """`kind` names the template that draws it. A `kept` node is a stored value that is not shown."""

    form: BaseForm = dataclasses.field(repr=False)
    kind: Literal["field", "kept", "record", "list", "item", "confirmation"]
    path: str
    spec: FieldSpec
    label: str
    title: str
    children: list["Node"] = dataclasses.field(default_factory=list)
    hidden: bool = False
    clause: str = ""
    status: str = ""
    limit: str = ""  # Of a group; a field carries its own.

    @property
    def template(self) -> str:
        return f"dossiers/forms/{self.kind}.html"

    @property
    def field(self) -> BoundField:
        """A list's own field holds its length."""
        return self.form[f"{self.path}.length" if self.kind == "list" else self.path]

    @property
    def none_field(self) -> BoundField:
        return self.form[f"{self.path}.none"]

    @property
    def list_path(self) -> str:
        return self.path.rpartition(".")[0]

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()
