"""The pages for people who are not yet signed in."""

import logging
from typing import Any

from allauth.account.utils import perform_login
from allauth.account.views import LoginView
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from allauth.socialaccount.providers.openid_connect import views as openid
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from accounts import selectors, services
from accounts.adapters import StrictOpenID
from accounts.forms import FirstAdministratorForm, NewAccountForm
from accounts.models import Invitation, User
from accounts.setup import setup_key
from accounts.views.base import posted
from web.pages import errors_on

logger = logging.getLogger(__name__)


class SignIn(LoginView):  # type: ignore[misc]
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return {**super().get_context_data(**kwargs), "needs_setup": setup_key() is not None}


@login_not_required
def openid_sign_in(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        response: HttpResponse = openid.login(request, provider_id)
    except OSError as error:
        logger.warning("The OpenID provider did not answer: %s", error)
        messages.error(request, _("Your sign-in provider cannot be reached. Try again in a moment."))
        return redirect("account_login")
    if url := response.get("Location"):
        # The security policy stops a form's redirect at our own site, wherever the provider's pages are.
        response = render(request, "accounts/leaving.html", {"url": url})
        response["Refresh"] = f"0;url={url}"
    return response


@login_not_required
def openid_callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    adapter = StrictOpenID(request, provider_id)
    try:
        adapter.get_provider()
    except SocialApp.DoesNotExist:
        raise Http404 from None
    response: HttpResponse = OAuth2CallbackView.adapter_view(adapter)(request)
    return response


@login_not_required
@never_cache
@sensitive_post_parameters()
def setup(request: HttpRequest, key: str) -> HttpResponse:
    expected = setup_key()
    if expected is None or not constant_time_compare(key, expected):
        raise Http404
    form = FirstAdministratorForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            user = services.administrator_create_first(**form.cleaned_data)
            return _enter(request, user, reverse("accounts:administration"))
    return render(request, "accounts/setup.html", {"form": form})


@login_not_required
@never_cache
@sensitive_post_parameters()
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    found = selectors.invitation_with(secret)
    if found is None:
        return render(request, "accounts/invitation_gone.html", status=404)
    if request.user.is_anonymous and not User.objects.filter(email=found.email).exists():
        return _join_as_newcomer(request, found)
    return render(request, "accounts/invitation.html", {"invitation": found})


def _join_as_newcomer(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    form = NewAccountForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            user = services.invitation_accept_as_newcomer(invitation=invitation, **form.cleaned_data)
            messages.success(request, _("Welcome to %(name)s.") % {"name": invitation.organisation})
            return _enter(request, user)
    return render(request, "accounts/invitation.html", {"invitation": invitation, "form": form})


def _enter(request: HttpRequest, user: User, url: str | None = None) -> HttpResponse:
    response: HttpResponse = perform_login(request, user, redirect_url=url)
    request.session.set_expiry(0)  # As after any sign-in, the cookie goes when the browser closes.
    return response
