"""One page of a list, found without counting the whole list."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

PAGE_SIZE = 50
MAX_PAGE_SIZE = 200
MAX_PAGE = 100_000
COUNT_AHEAD = 1_000

Rows: TypeAlias = QuerySet[Any] | list[Any]


class PagingForm(forms.Form):
    page = forms.IntegerField(label=_("Page"), min_value=1, max_value=MAX_PAGE, required=False)
    page_size = forms.IntegerField(label=_("Page size"), min_value=1, max_value=MAX_PAGE_SIZE, required=False)


@dataclass(frozen=True)
class Page:
    rows: list[Any]
    number: int
    skipped: int
    has_next: bool

    @classmethod
    def of(cls, whole: Rows, page: int | None = None, page_size: int | None = None) -> "Page":
        number, size = page or 1, page_size or PAGE_SIZE
        skipped = (number - 1) * size
        rows = list(whole[skipped : skipped + size + 1])
        return cls(rows[:size], number, skipped, has_next=len(rows) > size)

    @property
    def first(self) -> int:
        return self.skipped + 1

    @property
    def last(self) -> int:
        return self.skipped + len(self.rows)

    def total(self, whole: Rows) -> tuple[int, bool]:
        """How many rows there are and True; or, where many follow, a lower bound and False."""
        if not self.has_next:
            return self.last, True
        if isinstance(whole, list):
            return len(whole), True
        bound = (self.last // COUNT_AHEAD + 1) * COUNT_AHEAD
        found = whole.order_by().values("pk")[: bound + 1].count()
        return min(found, bound), found <= bound
