"""A list is declared once, as a `Listing`. `web.list_pages` and the API's `ListingMixin` both serve it."""

import functools
import operator
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import F, Q, QuerySet
from django.http import FileResponse, HttpRequest
from django.utils.translation import gettext_lazy as _

from web import exports
from web.limits import wait_s
from web.paging import PagingForm, Rows
from web.text import fold

EXPORTS_PER_MINUTE = 10


class Listing(django_filters.FilterSet):  # type: ignore[misc]
    """A FilterSet that also has search (`q`), sorting (`sort`) and a table to show and export."""

    name: ClassVar[str]  # Of the exported file.
    table: ClassVar[type[tables.Table]]
    search_fields: ClassVar[Sequence[str]] = ()  # Columns that hold `web.text.fold` text.
    search_attributes: ClassVar[Sequence[str]] = ()  # Or, for a short list, what to read from each row.
    sorts: ClassVar[Mapping[str, str]] = {}  # A column of the table, and the field that orders it.
    default_sort: ClassVar[str] = ""

    @classmethod
    def get_filters(cls) -> dict[str, django_filters.Filter]:
        search = django_filters.CharFilter(
            label=_("Search"),
            method="search" if cls.search_fields else "leave",
            max_length=200,
            widget=forms.SearchInput,
        )
        choices = [(sign + column, sign + column) for column in cls.sorts for sign in ("", "-")]
        sort = django_filters.ChoiceFilter(
            label=_("Sort"), method="leave", choices=choices, widget=forms.HiddenInput
        )
        return {"q": search, **super().get_filters(), "sort": sort}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for each in self.filters.values():
            if isinstance(each, django_filters.BooleanFilter):
                choices = [("", _("Any")), ("true", _("Yes")), ("false", _("No"))]
                # Its own field would take a misspelt value for "any".
                each.field_class = forms.TypedChoiceField
                each.extra.update(
                    choices=choices, coerce="true".__eq__, empty_value=None, widget=forms.Select
                )

    def search(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        """Rows that hold every word."""
        for word in fold(value).split():
            anywhere = (Q(**{f"{field}__contains": word}) for field in self.search_fields)
            queryset = queryset.filter(functools.reduce(operator.or_, anywhere))
        return queryset

    def leave(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return queryset

    @property
    def sort(self) -> str:
        return self.form.cleaned_data.get("sort") or self.default_sort

    @property
    def is_narrowed(self) -> bool:
        return bool(set(self.form.changed_data) - {"sort"})

    @functools.cached_property
    def rows(self) -> Rows:
        """All that was asked for, in order. Only for a listing that `is_valid`."""
        rows = self.filtered_and_sorted()
        words = fold(self.form.cleaned_data["q"]).split()
        if not (words and self.search_attributes):
            return rows
        texts = ((row, self._text_of(row)) for row in rows)
        return [row for row, text in texts if all(word in text for word in words)]

    def value_of(self, row: Any, attribute: str) -> Any:
        return tables.A(attribute).resolve(row)

    def _text_of(self, row: Any) -> str:
        values = (self.value_of(row, attribute) for attribute in self.search_attributes)
        parts = (part for value in values for part in (value if isinstance(value, list) else [value]))
        return fold(*(str(part) for part in parts if part is not None))

    def filtered_and_sorted(self) -> Rows:
        queryset: QuerySet[Any] = self.qs
        if not self.sort:
            return queryset if queryset.ordered else queryset.order_by("pk")
        field = self.sorts[self.sort.removeprefix("-")]
        # Databases disagree on where NULL goes, but saying so keeps PostgreSQL from using a plain index.
        never_null = {each.name for each in queryset.model._meta.concrete_fields if not each.null}
        nulls_last = None if field in never_null else True
        # The key breaks ties, so that no row is on two pages.
        if self.sort.startswith("-"):
            return queryset.order_by(F(field).desc(nulls_last=nulls_last), "-pk")
        return queryset.order_by(F(field).asc(nulls_last=nulls_last), "pk")

    def export(self, suffix: str) -> FileResponse:
        return exports.export(self.table, self.rows, self.name, suffix)


class _Computed(list[Any]):
    model = None  # All that a FilterSet asks of its queryset until it filters.


class ComputedListing(Listing):
    """Over objects that no table holds. A sort names an attribute, and a filter one that must be equal."""

    def __init__(self, data: Any, rows: Rows, **options: Any) -> None:
        super().__init__(data, _Computed(rows), **options)

    def filtered_and_sorted(self) -> Rows:
        rows = list(self.queryset)
        for name, wanted in self.form.cleaned_data.items():
            if name not in ("q", "sort") and wanted not in (None, ""):
                rows = [row for row in rows if self.value_of(row, self.filters[name].field_name) == wanted]
        if not self.sort:
            return rows
        attribute = self.sorts[self.sort.removeprefix("-")]
        keyed = [(self.value_of(row, attribute), row) for row in rows]
        known = [pair for pair in keyed if pair[0] is not None]
        known.sort(key=operator.itemgetter(0), reverse=self.sort.startswith("-"))
        return [row for _key, row in known] + [row for key, row in keyed if key is None]


class ListForm(PagingForm):
    export = forms.ChoiceField(choices=[(suffix, suffix) for suffix in exports.FORMATS], required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():  # Links set them, so an error has no input to lead to.
            field.widget = forms.HiddenInput()


def export_wait_s(request: HttpRequest) -> int:
    return wait_s("export", request, limit=EXPORTS_PER_MINUTE, per_s=60)
