"""An organisation's details and history."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts import selectors, services
from accounts.forms import DetailsForm
from accounts.listings import ChangeListing
from accounts.models import Organisation, Role
from accounts.services.guards import require_overseer, require_role
from accounts.views.base import SignedIn, in_organisation, organisation_tab, posted
from web.list_pages import ShownList
from web.pages import errors_on, form_page


def own(request: SignedIn) -> HttpResponse:
    """Most people have one organisation. The profile lists those of the rest."""
    ids = selectors.organisation_ids(request.user)
    return redirect("accounts:organisation", ids[0]) if len(ids) == 1 else redirect("accounts:profile")


@in_organisation
def details(request: SignedIn, organisation: Organisation) -> HttpResponseBase:
    return organisation_tab(
        request, organisation, "details", lacks_manager=selectors.lacks_manager(organisation)
    )


@in_organisation
def edit(request: SignedIn, organisation: Organisation) -> HttpResponse:
    require_role(request.user, organisation, Role.MANAGER)
    form = DetailsForm(posted(request), initial=vars(organisation))
    if form.is_valid():
        with errors_on(form):
            services.organisation_update(actor=request.user, organisation=organisation, **form.cleaned_data)
            messages.success(request, _("The details are saved."))
            return redirect(organisation)
    back = organisation.get_absolute_url()
    return form_page(
        request, form, title=_("Edit details"), cancel_url=back, breadcrumbs=[(organisation.name, back)]
    )


@in_organisation
def history(request: SignedIn, organisation: Organisation) -> HttpResponseBase:
    require_overseer(request.user, organisation)
    changes = ShownList(request, ChangeListing, organisation.changes.select_related("actor"))
    return organisation_tab(request, organisation, "history", changes=changes)
