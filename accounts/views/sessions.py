"""Where a person is signed in."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts import audit
from accounts.confirming import require_confirmation
from accounts.sessions import end_other_sessions, open_sessions
from accounts.views.base import SignedIn


def sessions(request: SignedIn) -> HttpResponse:
    if request.method == "POST":
        require_confirmation(request)
        end_other_sessions(request.user, request)
        audit.note(request.user, "ended its other sessions")
        messages.success(request, _("You are signed out everywhere else."))
        return redirect("accounts:sessions")
    return render(request, "accounts/sessions.html", {"sessions": open_sessions(request.user)})
