"""An organisation's representatives and designations."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import selectors, services
from accounts.forms import AccreditationForm, DesignationForm
from accounts.listings import AccreditationListing, DesignationListing
from accounts.models import Organisation
from accounts.views.base import SignedIn, in_organisation, organisation_tab, posted
from web.list_pages import ShownList
from web.pages import errors_on


@in_organisation
def representatives(request: SignedIn, organisation: Organisation) -> HttpResponseBase:
    form = AccreditationForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            given = services.accreditation_grant(
                actor=request.user, manufacturer=organisation, **form.cleaned_data
            )
            messages.success(
                request, _("%(name)s can now apply in your name.") % {"name": given.representative}
            )
            return redirect("accounts:representatives", organisation.pk)
    shown = ShownList(request, AccreditationListing, selectors.accreditations_of(organisation))
    return organisation_tab(request, organisation, "representatives", form=form, accreditations=shown)


@in_organisation
@require_POST
def revoke_accreditation(request: SignedIn, organisation: Organisation, pk: int) -> HttpResponse:
    accreditation = get_object_or_404(organisation.accreditations_given, pk=pk)
    services.accreditation_revoke(actor=request.user, accreditation=accreditation)
    messages.success(
        request, _("%(name)s no longer represents you.") % {"name": accreditation.representative}
    )
    return redirect("accounts:representatives", organisation.pk)


@in_organisation
def designations(request: SignedIn, organisation: Organisation) -> HttpResponseBase:
    form = DesignationForm(posted(request))
    if form.is_valid():
        with errors_on(form), transaction.atomic():
            service = form.cleaned_data["technical_service"]
            for rulebook in form.cleaned_data["rulebooks"]:
                services.designation_grant(
                    actor=request.user, authority=organisation, technical_service=service, rulebook=rulebook
                )
            messages.success(request, _("%(name)s is designated.") % {"name": service})
            return redirect("accounts:designations", organisation.pk)
    shown = ShownList(request, DesignationListing, selectors.designations_of(organisation))
    return organisation_tab(request, organisation, "designations", form=form, designations=shown)


@in_organisation
@require_POST
def revoke_designation(request: SignedIn, organisation: Organisation, pk: int) -> HttpResponse:
    services.designation_revoke(
        actor=request.user, designation=get_object_or_404(organisation.designations_given, pk=pk)
    )
    messages.success(request, _("The designation has ended."))
    return redirect("accounts:designations", organisation.pk)
