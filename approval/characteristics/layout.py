"""What the page of one block shows: its items of each form, then its further characteristics."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from approval.characteristics.selectors import Declaration
from dossiers.characteristics import Characteristics
from dossiers.forms.layout import Node
from dossiers.models import Picture
from rules.characteristics.items import CITED_APPROVAL
from rules.characteristics.lines import line_of, spec_at
from rules.forms import Form, Item, is_characteristic
from rules.rulebook import Part
from web.languages import translated


@dataclass
class Row:
    """A row that does not apply is in the form all the same, hidden, and appears as the answers change."""

    item: Item
    applies: bool
    value: str = ""
    pictures: list[Picture] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)

    @property
    def about(self) -> str:
        return self.item.field or f"pictures.{self.item.pictures}"

    @property
    def name(self) -> str:
        return self.about.partition(".")[2]

    @property
    def is_fact(self) -> bool:
        """Whether it is answered elsewhere in the dossier."""
        return bool(self.item.field) and not is_characteristic(self.item.field)

    @property
    def is_citation(self) -> bool:
        return self.item.field == CITED_APPROVAL

    @property
    def is_subheading(self) -> bool:
        return "." in self.item.number.removesuffix(".0")


@dataclass
class Section:
    annex: str
    title: str
    rows: list[Row]
    note: str = ""

    @property
    def applies(self) -> bool:
        return any(row.applies for row in self.rows if not row.item.is_heading)


@dataclass(frozen=True)
class Layout:
    part: Part
    model: type[Characteristics]
    declaration: Declaration
    facts: Mapping[str, str]

    def sections(self) -> list[Section]:
        """Every field of the block is in exactly one row."""
        placed: set[str] = set()
        sections = []
        for form in self.part.information:
            note, applies = self._note(form, placed), form.only_if(self.declaration.document)
            if rows := [self._row(item, applies) for item in self._headed(form, placed)]:
                sections.append(Section(translated(form.annex), form.title, rows, note))
        paths = (f"{self.model.block}.{name}" for name in self.model.record.model_fields)
        further = [self._row(_unnumbered(path), False) for path in paths if path not in placed]
        note = _("The tests or the documents of this rulebook need them.")
        return [*sections, Section("", _("Further characteristics"), further, note)]

    def _note(self, form: Form, placed: set[str]) -> str:
        if any(item.field in placed for item in form.items):
            return _("Its other items take their answers from above.")
        if all(item.is_heading or self._is_here(item) for item in form.items):
            return ""
        if self.model.block == "vehicle":
            return _("The items about the REESS are on its own tab.")
        return _("The other items are on the Vehicle tab.")

    def _headed(self, form: Form, placed: set[str]) -> list[Item]:
        """The items less the headings that have nothing under them on this page."""
        items = list(self._items(form, placed))
        numbers = [item.number for item in items if not item.is_heading]
        return [
            item
            for item in items
            if not item.is_heading or any(n.startswith(f"{item.number.removesuffix('.0')}.") for n in numbers)
        ]

    def _items(self, form: Form, placed: set[str]) -> Iterator[Item]:
        for item in form.items:
            if item.is_heading:
                yield item
                continue
            for each in (_unnumbered(item.only_if), item) if item.only_if else (item,):
                answers = each.fields or (each.pictures,)
                if self._is_here(each) and placed.isdisjoint(answers):
                    placed.update(answers)
                    yield each

    def _is_here(self, item: Item) -> bool:
        """An item that belongs to neither block stands on the page of the dossier's subject."""
        subject = self.declaration.document.subject
        return self.model.block == (item.field.split(".")[0] if is_characteristic(item.field) else subject)

    def _row(self, item: Item, is_due: bool) -> Row:
        document = self.declaration.document
        applies = (is_due and bool(item.applies(document))) or item.field in self.declaration.needs.asked
        value = line_of(item, document, self.facts, translated).value
        return Row(item, applies, value, self.declaration.pictures.get(item.pictures, []))


def _unnumbered(path: str) -> Item:
    return Item("", spec_at(path).label, path)
