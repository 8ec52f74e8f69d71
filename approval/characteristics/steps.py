"""The pages for choosing the tests, and for starting from a copy."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods

from approval.characteristics.copying import characteristics_copy, sources_for
from approval.characteristics.selectors import is_applicant
from dossiers.models import Dossier
from dossiers.services.plans import plan_agree, plan_version
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.views.base import step_page
from rules.characteristics.needs import plannable
from web.languages import translated
from web.pages import errors_on

_MOST_SOURCES_OFFERED = 200


class PlanForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    tests = forms.MultipleChoiceField(
        label=gettext_lazy("Agreed tests"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": gettext_lazy("Choose at least one test.")},
    )


class CopyForm(forms.Form):
    source = forms.TypedChoiceField(label=gettext_lazy("Dossier to copy"), coerce=int)


@dossier_view
@require_http_methods(["GET", "HEAD", "POST"])
def plan(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    choices = {each.key: f"{each.clause} {translated(each.title)}" for each in plannable(dossier.part)}
    if not choices:
        raise Http404
    initial = {"version": plan_version(dossier), "tests": dossier.current_revision().plan or list(choices)}
    form = PlanForm(_posted(request, dossier), initial=initial)
    _offer(form.fields["tests"], choices)
    if form.is_valid():
        with errors_on(form):
            plan_agree(dossier=dossier, by=request.user, **form.cleaned_data)
            messages.success(request, _("The plan is saved."))
            return redirect(_tab(dossier))
    intro = _("Tick the tests that customer and supplier have agreed on. The report covers only those.")
    return step_page(
        request,
        dossier,
        form,
        cancel_url=_tab(dossier),
        title=_("Choose the tests"),
        submit=_("Save the plan"),
        intro=intro,
    )


@dossier_view
@require_http_methods(["GET", "HEAD", "POST"])
def copy(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = CopyForm(_posted(request, dossier))
    sources = sources_for(dossier, request.user).select_related("manufacturer")[:_MOST_SOURCES_OFFERED]
    _offer(
        form.fields["source"],
        {each.pk: f"{each} · {translated(each.book.name)} · {each.manufacturer}" for each in sources},
    )
    if form.is_valid():
        with errors_on(form):
            characteristics_copy(dossier=dossier, by=request.user, **form.cleaned_data)
            messages.success(request, _("The copy is made. Now change what is different in this type."))
            return redirect(_tab(dossier))
    intro = _("Its characteristics and pictures are copied. Its tests and its approval stay with it.")
    return step_page(
        request,
        dossier,
        form,
        cancel_url=_tab(dossier),
        title=_("Start from a copy"),
        submit=_("Copy"),
        intro=intro,
    )


def _posted(request: SignedInRequest, dossier: Dossier) -> Any:
    if not is_applicant(dossier, request.user):
        raise PermissionDenied
    return request.POST if request.method == "POST" else None


def _offer(field: forms.Field, choices: dict[Any, str]) -> None:
    assert isinstance(field, forms.ChoiceField)
    field.choices = list(choices.items())


def _tab(dossier: Dossier) -> str:
    return reverse(f"dossier-{dossier.subject}", args=[dossier.pk])
