"""Steps for which an open browser is not proof enough of who is there.

allauth asks for the password or a code, which then counts for five minutes, and takes the step afterwards.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from allauth.account.adapter import get_adapter
from allauth.account.decorators import reauthentication_required
from allauth.core.exceptions import ReauthenticationRequired
from django.conf import settings
from django.http import HttpRequest
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from web.errors import NotAllowed

ViewT = TypeVar("ViewT", bound=Callable[..., Any])


def require_confirmation(request: HttpRequest) -> None:
    """What was posted waits in the session meanwhile, without its files."""
    reauthentication_required(lambda _request: None)(request)


def confirmation_url(request: HttpRequest) -> str | None:
    """Where to confirm, unless that is done. For a form whose file or secret cannot wait in the session."""
    try:
        require_confirmation(request)
    except ReauthenticationRequired:
        url = get_adapter().get_reauthentication_methods(request.user)[0]["url"]
        return f"{url}?{urlencode({'next': request.path})}"
    return None


def weighty(view: ViewT) -> ViewT:
    """For a page or API handler that signs, decides or gives power. Put it inside the check of access."""

    @functools.wraps(view)
    def confirmed(*args: Any, **kwargs: Any) -> Any:
        request = next(each for each in args if isinstance(each, HttpRequest | Request))
        if settings.CONFIRM_WEIGHTY_STEPS and request.method not in SAFE_METHODS:
            if isinstance(request, HttpRequest):
                require_confirmation(request)
            elif request.auth is None:  # A token was confirmed when it was made; a browser's cookie was not.
                raise NotAllowed(_("Take this step on its page, or send an API token."))
        return view(*args, **kwargs)

    return cast(ViewT, confirmed)
