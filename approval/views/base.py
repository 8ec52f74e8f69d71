"""What the pages of the steps share."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accounts.models import Role, User
from approval.shell import STEPS
from dossiers.models import Dossier, Side
from dossiers.shell import Action, SignedInRequest
from dossiers.steps import acting_organisation
from rules.rulebook import Ending
from web.pages import errors_on


def steps_open_to(user: User, dossier: Dossier) -> list[Action]:
    @cache
    def may(side: Side, role: Role) -> bool:
        return acting_organisation(dossier, user, side, role=role) is not None

    return [
        each
        for each in STEPS
        if dossier.stage in each.stages and may(each.side, each.role) and each.when(dossier)
    ]


def offer_step(
    request: SignedInRequest,
    dossier: Dossier,
    form: BaseForm,
    take: Callable[..., object],
    *,
    done: StrOrPromise,
    is_offered: bool | None = None,
    template: str = "approval/step.html",
    home: str = "dossier-decisions",
    **context: Any,
) -> HttpResponse:
    """Call `take` with the form's answers, or show the form to those who can take the step now.

    The template takes `title`, `intro`, `submit`, `danger`, `confirm` and `obstacles`.
    """
    home = "dossier" if dossier.book.ending is Ending.REPORT else home
    if form.is_valid():
        with errors_on(form):
            take(**form.cleaned_data)
            messages.success(request, str(done))
            return redirect(home, dossier.pk)
        dossier.refresh_from_db()  # A refused step may have changed it in memory.
    if is_offered is None:
        name = request.resolver_match and request.resolver_match.url_name
        is_offered = any(each.url_name == name for each in steps_open_to(request.user, dossier))
    if not is_offered:
        context["closed"] = _("This step is not open to you at the dossier's present stage.")
    context.update(dossier=dossier, form=form, cancel_url=reverse(home, args=[dossier.pk]))
    return render(request, template, context)
