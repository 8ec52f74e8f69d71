"""What the pages of one organisation share."""

import functools
from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from accounts import selectors
from accounts.models import Organisation, Role, User
from web.list_pages import render_lists

View = Callable[..., HttpResponseBase]


class SignedIn(HttpRequest):
    user: User


def in_organisation(view: View) -> View:
    """Hands the view the organisation in the address, or answers 404 to anyone outside it."""

    @functools.wraps(view)
    def find(request: SignedIn, organisation_id: UUID, **kwargs: Any) -> HttpResponseBase:
        visible = selectors.organisations_open_to(request.user)
        return view(request, get_object_or_404(visible, pk=organisation_id), **kwargs)

    return find


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def organisation_tab(
    request: SignedIn, organisation: Organisation, template: str, **context: Any
) -> HttpResponseBase:
    role = selectors.role_in(request.user, organisation.pk) or 0
    context.update(
        organisation=organisation,
        manages=role >= Role.MANAGER,
        signs=role >= Role.SIGNATORY,
        oversees=selectors.oversees(request.user, organisation),
    )
    return render_lists(request, f"accounts/{template}.html", context)
