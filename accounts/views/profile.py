"""A person's own pages."""

from uuid import UUID

from allauth.account.decorators import reauthentication_required
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts import selectors, services
from accounts.forms import ProfileForm, TokenForm
from accounts.listings import TokenListing
from accounts.views.base import SignedIn, posted
from web.list_pages import ShownList, render_lists
from web.pages import errors_as_messages, errors_on, form_page


def profile(request: SignedIn) -> HttpResponse:
    user = request.user
    form = ProfileForm(posted(request), initial={"name": user.name, "time_zone": user.time_zone})
    if form.is_valid():
        with errors_on(form):
            services.user_update(user=user, **form.cleaned_data)
            messages.success(request, _("Your profile is saved."))
            return redirect("accounts:profile")
    context = {
        "form": form,
        "has_two_factor": selectors.has_two_factor(user),
        "administration_closed": user.is_administrator and not selectors.administers(user),
        "closed": selectors.awaiting_two_factor(user),
        "memberships": user.memberships.select_related("organisation").order_by("organisation__name"),
        "invitations": selectors.open_invitations().filter(email=user.email).select_related("organisation"),
    }
    return render(request, "accounts/profile.html", context)


@require_POST
def accept_invitation(request: SignedIn, pk: UUID) -> HttpResponse:
    invitation = get_object_or_404(selectors.open_invitations(), pk=pk, email=request.user.email)
    with errors_as_messages(request):
        services.invitation_accept(invitation=invitation, user=request.user)
        messages.success(request, _("Welcome to %(name)s.") % {"name": invitation.organisation})
    return redirect("accounts:profile")


def tokens(request: SignedIn) -> HttpResponseBase:
    shown = ShownList(request, TokenListing, request.user.tokens.all())
    return render_lists(request, "accounts/tokens.html", {"tokens": shown})


@never_cache
@reauthentication_required  # type: ignore[untyped-decorator]
def new_token(request: SignedIn) -> HttpResponse:
    form = TokenForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            token, secret = services.token_create(user=request.user, **form.cleaned_data)
            services.token_announce(token=token)
            return render(request, "accounts/token_created.html", {"token": token, "secret": secret})
    return form_page(
        request,
        form,
        title=_("New API token"),
        submit=_("Create token"),
        cancel_url=reverse("accounts:tokens"),
        intro=_("Whoever holds it can do through the API all that you can."),
    )


@require_POST
def revoke_token(request: SignedIn, pk: UUID) -> HttpResponse:
    services.token_revoke(actor=request.user, token=get_object_or_404(request.user.tokens, pk=pk))
    messages.success(request, _("The token no longer works."))
    return redirect("accounts:tokens")
