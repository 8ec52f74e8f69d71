"""How a view calls a service and shows what it refused.

if form.is_valid():
    with errors_on(form):
        return redirect(report_sign(report=report, by=request.user, **form.cleaned_data))
return form_page(request, form, title=_("Sign the report"), submit=_("Sign"))
"""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from web.errors import Refusal

logger = logging.getLogger(__name__)


@contextmanager
def errors_on(form: BaseForm) -> Iterator[None]:
    """Put a service's `ValidationError` beside the form's fields, and its `Refusal` above them."""
    try:
        yield
    except Refusal as refusal:
        _note(refusal)
        form.add_error(None, ValidationError(str(refusal), code=refusal.code))
    except ValidationError as error:
        for name, found in error.update_error_dict({}).items():
            if name in form.fields:
                form.add_error(name, ValidationError(found))
            else:
                form.add_error(None, ValidationError(_named_messages(name, found)))


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a step with no form: show what the service refused on the next page."""
    try:
        yield
    except Refusal as refusal:
        _note(refusal)
        messages.error(request, str(refusal))
    except ValidationError as error:
        for name, found in error.update_error_dict({}).items():
            for message in _named_messages(name, found):
                messages.error(request, message)


def _note(refusal: Refusal) -> None:
    """The page's status will not show it. The reason may quote a dossier, so it stays out of the log."""
    logger.log(logging.WARNING if refusal.status == 403 else logging.INFO, "Step refused: %s", refusal.code)


def _named_messages(name: str, found: list[ValidationError]) -> list[str]:
    prefix = "" if name == NON_FIELD_ERRORS else f"{capfirst(name.replace('_', ' '))}: "
    return [prefix + message for message in ValidationError(found).messages]


def form_page(
    request: HttpRequest,
    form: BaseForm,
    *,
    title: StrOrPromise,
    submit: StrOrPromise = "",
    intro: StrOrPromise = "",
    cancel_url: str = "",
    breadcrumbs: Sequence[tuple[StrOrPromise, str]] = (),
    danger: bool = False,
    template: str = "web/form_page.html",
    **context: Any,
) -> HttpResponse:
    context.update(form=form, title=title, submit=submit, intro=intro, danger=danger)
    return render(request, template, context | {"cancel_url": cancel_url, "breadcrumbs": breadcrumbs})
