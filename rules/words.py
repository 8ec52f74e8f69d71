"""The rules' own words that a page shows, for a translator."""

from collections.abc import Iterator
from typing import get_args

from rules.catalogue import RULEBOOKS
from rules.document import Dossier
from rules.fields import FieldSpec, Record, describe
from rules.rulebook import Rulebook
from rules.units import KINDS
from rules.verdict import Status
from traces.answers import ColumnRole


def shown_words() -> list[str]:
    words = {each for spec in _specs(Dossier) for each in (spec.label, spec.hint, *spec.choices.values())}
    words.update(status.replace("_", " ") for status in Status)
    words.update([*KINDS, *get_args(ColumnRole), "higher", "lower", "days", "{count} days"])
    for book in RULEBOOKS.values():
        words.update(_of_rulebook(book))
    return sorted(words - {""})


def headings() -> set[str]:
    """What a message can stand under: the label of a record or list, or the title of a requirement."""
    parts = (part for book in RULEBOOKS.values() for part in book.parts.values())
    titles = {each.title for part in parts for each in part.requirements}
    return titles | {spec.label for spec in _specs(Dossier) if spec.model}


def _specs(model: type[Record]) -> Iterator[FieldSpec]:
    for spec in describe(model).values():
        yield spec
        if spec.model:
            yield from _specs(spec.model)


def _of_rulebook(book: Rulebook) -> Iterator[str]:
    yield from (book.name, book.title, *book.all_notices)
    for part in book.parts.values():
        yield from (each.title for each in part.requirements)
        for form in part.information:
            yield from (form.title, *(item.label for item in form.items))
