"""A `Listing` on a page. `{% list_card %}` draws it, with the controls that every list has."""

from functools import cached_property
from typing import Any, ClassVar

import django_tables2 as tables
from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.generic import TemplateView
from django_stubs_ext import StrOrPromise

from web import exports
from web.limits import too_many
from web.lists import ListForm, Listing, export_wait_s
from web.paging import Page, Rows

FEW_ROWS = 10


class ShownList:
    """What a request asks of one list. A page's second list has a `prefix`, as in `invitations-sort`."""

    def __init__(self, request: HttpRequest, listing: type[Listing], rows: Rows, prefix: str = "") -> None:
        self.request = request
        self.listing = listing(request.GET, rows, request=request, prefix=prefix)
        self.listing.form.auto_id = "filter_%s"  # Another form on the page may have fields of the same names.
        self.asked = ListForm(request.GET, prefix=prefix)
        self.is_valid = all([self.listing.is_valid(), self.asked.is_valid()])
        self._own = {self.asked.add_prefix(name) for name in [*self.listing.filters, *self.asked.fields]}
        self._fragment = prefix and f"#{prefix}"

    @cached_property
    def page(self) -> Page:
        if not self.is_valid:
            return Page.of([])
        asked = self.asked.cleaned_data
        return Page.of(self.listing.rows, asked["page"], asked["page_size"])

    @property
    def rows(self) -> list[Any]:
        return self.page.rows

    @cached_property
    def total(self) -> tuple[int, bool]:
        return self.page.total(self.listing.rows)

    @cached_property
    def table(self) -> tables.Table:
        table = self.listing.table(self.rows, orderable=False)
        table.request = self.request  # Given to the constructor, it would page and sort the rows again.
        return table

    @property
    def is_at_rest(self) -> bool:
        """Nothing was asked of it."""
        return self._own.isdisjoint(self.request.GET)

    @property
    def is_empty(self) -> bool:
        """There is nothing to search, sort or export."""
        return self.is_at_rest and not self.rows

    @property
    def is_short(self) -> bool:
        return len(self.rows) <= FEW_ROWS

    @property
    def matches_nothing(self) -> bool:
        return not self.rows and (self.listing.is_narrowed or self.page.number > 1)

    @property
    def kept(self) -> list[tuple[str, str]]:
        """The parameters that its form passes on: the size of a page, and those of any other list."""
        given = [(name, self.request.GET[name]) for name in self.request.GET]
        size = self.asked.add_prefix("page_size") if self.asked.is_valid() else None
        return [(name, value) for name, value in given if name == size or name not in self._own]

    def url(self, **changes: object) -> str:
        """This page, with some of the list's parameters changed. Unless `page` is given, from its start."""
        query = self.request.GET.copy()
        for name, value in {"page": None, **changes}.items():
            query.pop(self.asked.add_prefix(name), None)
            if value is not None:
                query[self.asked.add_prefix(name)] = str(value)
        return f"{self.request.path}{'?' if query else ''}{query.urlencode()}{self._fragment}"

    @property
    def whole_url(self) -> str:
        return self.url(**dict.fromkeys([*self.listing.filters, *self.asked.fields]))

    @property
    def form_url(self) -> str:
        return self.request.path + self._fragment

    @property
    def previous_url(self) -> str:
        return self.url(page=self.page.number - 1) if self.page.number > 1 else ""

    @property
    def next_url(self) -> str:
        return self.url(page=self.page.number + 1) if self.page.has_next else ""

    @property
    def exports(self) -> list[tuple[str, str]]:
        return [(suffix.upper(), self.url(export=suffix)) for suffix in reversed(exports.FORMATS)]

    @property
    def headings(self) -> list[tuple[tables.columns.BoundColumn, str, str]]:
        """Each column, the direction in which it is sorted if it is, and where a click on it leads."""
        found = []
        for column in self.table.columns:
            name = column.name
            direction = {name: "ascending", f"-{name}": "descending"}.get(self.listing.sort, "")
            sort = f"-{name}" if direction == "ascending" else name
            found.append((column, direction, self.url(sort=sort) if name in self.listing.sorts else ""))
        return found

    def offer_sorts(self) -> None:
        """For a list that has no headings to click on."""
        choices = [("", _("Default"))]
        for name in self.listing.sorts:
            column = {"column": capfirst(self.listing.table.base_columns[name].verbose_name)}
            choices += [
                (name, _("%(column)s, ascending") % column),
                (f"-{name}", _("%(column)s, descending") % column),
            ]
        self.listing.form.fields["sort"].widget = forms.Select(choices=choices)


def render_lists(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponseBase:
    """As `render`, but where a `ShownList` in the context is asked for its export, that file."""
    for shown in context.values():
        if isinstance(shown, ShownList) and shown.is_valid and (suffix := shown.asked.cleaned_data["export"]):
            if seconds := export_wait_s(request):
                return too_many(request, seconds)
            return shown.listing.export(suffix)
    return render(request, template, context)


class ListPage(TemplateView):
    """Set `listing` and `title`, and write `get_queryset`. A template may extend web/list_page.html."""

    template_name: str = "web/list_page.html"
    listing: ClassVar[type[Listing]]
    title: StrOrPromise
    intro: StrOrPromise = ""

    def get_queryset(self) -> Rows:
        """The rows that this user may see."""
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:  # type: ignore[override]
        shown = ShownList(request, self.listing, self.get_queryset())
        context = self.get_context_data(shown=shown, title=self.title, intro=self.intro)
        return render_lists(request, self.template_name, context)
