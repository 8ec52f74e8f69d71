"""The log of who proved who they are, and of changes to what proves it. Nothing that was typed enters it."""

import logging
from collections.abc import Callable

from allauth.account import signals as account
from allauth.mfa import signals as mfa
from django.contrib.auth import signals as auth
from django.http import HttpRequest

from accounts.models import User

logger = logging.getLogger(__name__)

_EVENTS = {
    auth.user_logged_in: "signed in",
    auth.user_logged_out: "signed out",
    account.password_set: "set a password",
    account.password_changed: "changed its password",
    account.password_reset: "reset its password",
    account.email_changed: "changed its address",
    mfa.authenticator_added: "added a second factor",
    mfa.authenticator_removed: "removed a second factor",
    mfa.authenticator_reset: "renewed its recovery codes",
}


def note(user: User, event: str, level: int = logging.INFO) -> None:
    """The request's own line, which has the same id, gives the network address."""
    logger.log(level, "Account %s %s", user.pk, event, extra={"fields": {"account": user.pk}})


def listen() -> None:
    for signal, event in _EVENTS.items():
        signal.connect(_noting(event), weak=False)
    mfa.authentication_failed.connect(_noting("gave a wrong code", logging.WARNING), weak=False)
    account.authentication_step_completed.connect(_note_proof)
    auth.user_login_failed.connect(_note_failure)


def _noting(event: str, level: int = logging.INFO) -> Callable[..., None]:
    def receiver(user: User | None, **_signal: object) -> None:
        if user:
            note(user, event, level)

    return receiver


def _note_proof(user: User, method: str, **_signal: object) -> None:
    note(user, f"proved itself by {method}")


def _note_failure(request: HttpRequest | None = None, **_signal: object) -> None:
    # People put their password in the wrong field.
    logger.warning("A sign-in from %s failed", request and request.META.get("REMOTE_ADDR"))
