"""Which sessions are open, and when one ends."""

import time

from allauth.usersessions.models import UserSession
from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.base import SessionBase
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import get_language

from accounts.models import User

SIGNED_IN_AT = "signed_in_at"
USED_AT = "used_at"
# Noting every use would turn each read into a write.
USE_PRECISION_S = 120


def note_sign_in(request: HttpRequest, **_signal: object) -> None:
    request.session[SIGNED_IN_AT] = request.session[USED_AT] = time.time()


def note_language(user: User, **_signal: object) -> None:
    if user.language != (language := get_language() or ""):
        user.language = language
        user.save(update_fields=["language"])


def renew_key(request: HttpRequest, reauthenticated: bool = False, **_signal: object) -> None:
    """A copy of the cookie must not gain by its owner's confirmation."""
    if reauthenticated:
        listed = UserSession.objects.filter(session_key=request.session.session_key)
        request.session.cycle_key()
        listed.update(session_key=request.session.session_key)


def open_sessions(user: User) -> list[UserSession]:
    """Newest first."""
    listed = sorted(UserSession.objects.purge_and_list(user), key=lambda each: each.created_at, reverse=True)
    return [each for each in listed if not has_run_out(SessionStore(each.session_key))]


def has_run_out(session: SessionBase) -> bool:
    """Django counts a session's age from its last change, so one in use would never end."""
    return (
        _age_s(session, SIGNED_IN_AT) > settings.SESSION_COOKIE_AGE
        or _age_s(session, USED_AT) > settings.SESSION_IDLE_MINUTES * 60
    )


def note_use(request: HttpRequest) -> None:
    """A page that polls by itself does not show that anyone is there."""
    is_poll = request.method == "GET" and "HX-Request" in request.headers
    if not is_poll and _age_s(request.session, USED_AT) > USE_PRECISION_S:
        request.session[USED_AT] = time.time()


def end_other_sessions(user: User, request: HttpRequest | None = None, **_signal: object) -> None:
    """All of the person's, but the one that makes `request`."""
    kept = request and request.session.session_key
    open_now = Session.objects.filter(expire_date__gt=timezone.now()).exclude(pk=kept)
    theirs = [each.pk for each in open_now.iterator() if each.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=theirs).delete()


def revoke_tokens(user: User, **_signal: object) -> None:
    """Whoever had the lost password may have made one."""
    user.tokens.all().delete()


def _age_s(session: SessionBase, moment: str) -> float:
    now = time.time()
    return now - float(session.get(moment, now))
