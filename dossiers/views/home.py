"""The work queue and the search."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts.models import Organisation, Role
from accounts.selectors import awaiting_two_factor, memberships_of
from dossiers import queue, search
from dossiers.first_steps import first_steps
from dossiers.shell import SignedInRequest


@login_not_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = request.user
    if not user.is_authenticated:
        return render(request, "dossiers/welcome.html")
    memberships = memberships_of(user)
    if not memberships:
        state = {"locked": awaiting_two_factor(user), "has_organisations": Organisation.objects.exists()}
        return render(request, "dossiers/no_organisation.html", state)
    sections = queue.work_queue(user)
    acting = [each.organisation for each in memberships if each.role >= Role.EDITOR]
    context: dict[str, Any] = {
        "organisations": ", ".join(each.organisation.name for each in memberships),
        "acts": bool(acting),
        "applies": any(not each.issues_documents for each in acting),
        "tests": any(each.is_technical_service for each in acting),
        **{key: sections.pop(key) for key in ("mine", "overdue", "others")},
        "further": [section for section in sections.values() if section.rows],
        "days_allowed": queue.days_allowed().items(),
    }
    if not (context["mine"].rows or context["others"].rows):
        context["first_steps"] = {"rows": first_steps(memberships)}
    return render(request, "dossiers/home.html", context)


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Search"), max_length=search.MAX_LENGTH, required=False)


@require_safe
def results(request: SignedInRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    query = form.cleaned_data["q"] if form.is_valid() else ""
    context = {"form": form, "query": query, "sections": search.search(request.user, query)}
    return render(request, "dossiers/search.html", context)
