"""An organisation's members and invitations."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import selectors, services
from accounts.forms import InvitationForm, RoleForm
from accounts.listings import InvitationListing, MemberListing
from accounts.models import Organisation, Role
from accounts.services.guards import require_role
from accounts.views.base import SignedIn, in_organisation, organisation_tab, posted
from web.list_pages import ShownList
from web.pages import errors_as_messages, errors_on, form_page


@in_organisation
def members(request: SignedIn, organisation: Organisation) -> HttpResponseBase:
    appoints = request.user.is_administrator and selectors.lacks_manager(organisation)
    form = InvitationForm(posted(request), initial={"role": Role.MANAGER if appoints else Role.EDITOR})
    if form.is_valid():
        with errors_on(form):
            invitation = services.invitation_send(
                actor=request.user, organisation=organisation, **form.cleaned_data
            )
            messages.success(
                request, _("An invitation is on its way to %(email)s.") % {"email": invitation.email}
            )
            return redirect("accounts:members", organisation.pk)
    lists = {"memberships": ShownList(request, MemberListing, selectors.memberships_in(organisation))}
    if selectors.oversees(request.user, organisation):
        invitations = organisation.invitations.all()
        lists["invitations"] = ShownList(request, InvitationListing, invitations, prefix="invitations")
    return organisation_tab(request, organisation, "members", form=form, appoints=appoints, **lists)


@in_organisation
def role(request: SignedIn, organisation: Organisation, pk: int) -> HttpResponse:
    membership = get_object_or_404(organisation.memberships, pk=pk)
    require_role(request.user, organisation, Role.MANAGER)
    back = reverse("accounts:members", args=[organisation.pk])
    form = RoleForm(posted(request), initial={"role": membership.role})
    if form.is_valid():
        with errors_on(form):
            services.membership_change(actor=request.user, membership=membership, **form.cleaned_data)
            messages.success(request, _("The role is saved."))
            return redirect(back)
    title = _("Role of %(name)s") % {"name": membership.user}
    return form_page(request, form, title=title, cancel_url=back, breadcrumbs=[(organisation.name, back)])


@in_organisation
@require_POST
def remove(request: SignedIn, organisation: Organisation, pk: int) -> HttpResponse:
    membership = get_object_or_404(organisation.memberships, pk=pk)
    with errors_as_messages(request):
        services.membership_remove(actor=request.user, membership=membership)
        words = {"name": membership.user, "organisation": organisation}
        messages.success(request, _("%(name)s is no longer a member of %(organisation)s.") % words)
        if membership.user == request.user:
            return redirect("accounts:profile")
    return redirect("accounts:members", organisation.pk)


@in_organisation
@require_POST
def revoke_invitation(request: SignedIn, organisation: Organisation, pk: UUID) -> HttpResponse:
    services.invitation_revoke(
        actor=request.user, invitation=get_object_or_404(organisation.invitations, pk=pk)
    )
    messages.success(request, _("The invitation's link no longer works."))
    return redirect("accounts:members", organisation.pk)
