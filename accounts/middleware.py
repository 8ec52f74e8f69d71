"""What holds for every page that a signed-in person opens."""

from collections.abc import Callable
from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import SESSION_KEY, logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.selectors import lacks_two_factor
from accounts.sessions import has_run_out, note_use

Handler = Callable[[HttpRequest], HttpResponse]


def session_lifetime(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        was_signed_in = SESSION_KEY in request.session
        if has_run_out(request.session):
            logout(request)
            messages.info(request, _("Your session has ended. Please sign in again."))
        note_use(request)
        response = get_response(request)
        if "HX-Request" in request.headers and response.get("Location", "").startswith(
            reverse(settings.LOGIN_URL)
        ):
            # htmx would put the sign-in page inside the form that is being filled in.
            response = HttpResponse(status=401)
        if was_signed_in and request.is_secure() and SESSION_KEY not in request.session:
            response["Clear-Site-Data"] = '"cache"'  # Forms and pictures may be in it.
        return response

    return middleware


def own_time_zone(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        with timezone.override(ZoneInfo(request.user.time_zone) if request.user.is_authenticated else None):
            return get_response(request)

    return middleware


def two_factor_reminder(get_response: Handler) -> Handler:
    """Someone shut out for want of two-factor sign-in is told so, whether or not the page exists."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if (
            response.status_code == 404
            and request.headers.get("Accept", "").startswith("text/html")
            and request.user.is_authenticated
            and lacks_two_factor(request.user)
        ):
            return redirect("accounts:profile")
        return response

    return middleware
