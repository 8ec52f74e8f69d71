"""Whom one can apply to."""

from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts import selectors
from accounts.listings import DesignationListing, DirectoryListing
from accounts.models import Organisation
from accounts.views.base import SignedIn
from web.list_pages import ListPage, ShownList, render_lists


class Directory(ListPage):
    listing = DirectoryListing
    title = _("Directory")
    intro = _("The technical services that test, and the authorities that approve.")

    def get_queryset(self) -> QuerySet[Organisation]:
        return selectors.directory()


def entry(request: SignedIn, pk: UUID) -> HttpResponseBase:
    organisation = get_object_or_404(selectors.directory(), pk=pk)
    context = {
        "organisation": organisation,
        "designations": ShownList(request, DesignationListing, selectors.designations_of(organisation)),
        "breadcrumbs": [(Directory.title, reverse("accounts:directory"))],
    }
    return render_lists(request, "accounts/directory_entry.html", context)
