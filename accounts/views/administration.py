"""The pages of the installation's administrator. To anyone else they do not exist."""

import functools
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts import selectors, services
from accounts.confirming import weighty
from accounts.forms import NewOrganisationForm, PersonForm, PowersForm
from accounts.listings import OrganisationListing, PersonListing
from accounts.models import Organisation, User
from accounts.views.base import SignedIn, View, in_organisation, posted
from web.list_pages import ListPage
from web.pages import errors_as_messages, errors_on, form_page


def for_administrators(view: View) -> View:
    @functools.wraps(view)
    def guarded(request: SignedIn, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not selectors.administers(request.user):
            raise Http404
        return view(request, *args, **kwargs)

    return guarded


@method_decorator(for_administrators, name="dispatch")
class AdministrationList(ListPage):
    template_name = "accounts/administration.html"
    title = _("Administration")


class Organisations(AdministrationList):
    listing = OrganisationListing

    def get_queryset(self) -> QuerySet[Organisation]:
        return Organisation.objects.all()


class People(AdministrationList):
    listing = PersonListing

    def get_queryset(self) -> QuerySet[User]:
        return selectors.people()


@for_administrators
@weighty
def new_organisation(request: SignedIn) -> HttpResponse:
    form = NewOrganisationForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            organisation = services.organisation_create(actor=request.user, **form.cleaned_data)
            messages.success(request, _("The organisation is created, and its first manager is invited."))
            return redirect("accounts:members", organisation.pk)
    return form_page(
        request,
        form,
        title=_("New organisation"),
        submit=_("Create and invite"),
        intro=_("Any organisation can apply. Give powers only to a technical service or an authority."),
        cancel_url=reverse("accounts:administration"),
    )


@for_administrators
@in_organisation
@weighty
def powers(request: SignedIn, organisation: Organisation) -> HttpResponse:
    form = PowersForm(posted(request), initial=vars(organisation))
    if form.is_valid():
        with errors_on(form):
            services.organisation_empower(actor=request.user, organisation=organisation, **form.cleaned_data)
            messages.success(request, _("The powers are saved."))
            return redirect(organisation)
    back = organisation.get_absolute_url()
    return form_page(
        request,
        form,
        title=_("Set powers"),
        cancel_url=back,
        breadcrumbs=[(organisation.name, back)],
        intro=_("Taking a power away ends the designations that rest on it. Issued documents do not change."),
    )


@for_administrators
@weighty
def person(request: SignedIn, pk: int) -> HttpResponse:
    user = get_object_or_404(selectors.people(), pk=pk)
    back = reverse("accounts:people")
    form = PersonForm(posted(request), initial=vars(user))
    if form.is_valid():
        with errors_on(form):
            services.user_administer(actor=request.user, user=user, **form.cleaned_data)
            messages.success(request, _("The account of %(name)s is saved.") % {"name": user})
            return redirect(back)
    return form_page(
        request,
        form,
        title=user.name,
        intro=user.email,
        cancel_url=back,
        breadcrumbs=[(_("People"), back)],
        template="accounts/person.html",
        person=user,
        memberships=user.memberships.select_related("organisation"),
    )


@for_administrators
@require_POST
@weighty
def reset_two_factor(request: SignedIn, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    with errors_as_messages(request):
        services.two_factor_reset(actor=request.user, user=user)
        messages.success(request, _("%(name)s can now set up two-factor sign-in again.") % {"name": user})
    return redirect("accounts:person", pk)


@for_administrators
@require_POST
def sign_out(request: SignedIn, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    services.user_sign_out(actor=request.user, user=user)
    messages.success(request, _("%(name)s is signed out everywhere.") % {"name": user})
    return redirect("accounts:person", pk)
