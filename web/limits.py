"""Limits on how often, and with how much, a view may be called."""

import functools
import ipaddress
import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from django.conf import settings
from django.core.cache import caches
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import ngettext

from web.failures import failure, is_api

ViewT = TypeVar("ViewT", bound=Callable[..., Any])


@dataclass(frozen=True)
class UploadLimit:
    max_bytes: int
    anonymous: bool = False


def accepts_upload(max_bytes: int, *, anonymous: bool = False) -> Callable[[ViewT], ViewT]:
    """Raise the limit on request size for a view function, a view class or one action of a viewset.

    On a page it holds for people who are signed in, unless `anonymous`.
    """

    def mark(view: ViewT) -> ViewT:
        view.upload_limit = UploadLimit(max_bytes, anonymous)  # type: ignore[attr-defined]
        return view

    return mark


def upload_limit(view: Callable[..., Any], method: str) -> UploadLimit | None:
    owner = getattr(view, "view_class", None) or getattr(view, "cls", None)
    handler = getattr(owner, getattr(view, "actions", {}).get(method.lower(), method.lower()), None)
    limits = (getattr(place, "upload_limit", None) for place in (handler, view, owner))
    return next(filter(None, limits), None)


def caller(request: HttpRequest) -> str:
    """Whom a rate is counted against: the user, or else the address."""
    if request.user.is_authenticated:
        return f"user:{request.user.pk}"
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "address:unknown"
    if address.version == 6:  # One subscriber has a whole /64.
        return f"address:{address.ipv4_mapped or ipaddress.ip_network((address, 64), strict=False)}"
    return f"address:{address}"


def wait_s(scope: str, request: HttpRequest, *, limit: int, per_s: int, counted_in: str = "default") -> int:
    """Count this request. Return 0 within the limit, else the seconds until the next window."""
    cache = caches[counted_in]
    window, elapsed_s = divmod(time.time(), per_s)
    key = f"rate:{scope}:{caller(request)}:{window:.0f}"
    try:
        count = cache.incr(key)
    except ValueError:
        count = 1 if cache.add(key, 1, timeout=per_s) else cache.incr(key)
    if per_s > (cache.default_timeout or 0):
        cache.touch(key, per_s)  # Except on Redis, `incr` resets the expiry to the default.
    return math.ceil(per_s - elapsed_s) if count > limit else 0


def too_many_message(seconds: int) -> str:
    return ngettext(
        "Too many requests. Try again in %(seconds)d second.",
        "Too many requests. Try again in %(seconds)d seconds.",
        seconds,
    ) % {"seconds": seconds}


def rate_limit(
    scope: str, *, limit: int, per_s: int = 60, methods: Collection[str] = ()
) -> Callable[[ViewT], ViewT]:
    """Answer 429 beyond `limit` calls in a window. Views with the same `scope` share the count."""

    def decorate(view: ViewT) -> ViewT:
        @functools.wraps(view)
        def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            counted = not methods or request.method in methods
            if counted and (seconds := wait_s(scope, request, limit=limit, per_s=per_s)):
                return too_many(request, seconds)
            return cast(HttpResponseBase, view(request, *args, **kwargs))

        return cast(ViewT, limited)

    return decorate


def page_rate(get_response: Callable[[HttpRequest], HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Middleware for all pages together. Each process counts alone, to wait for no disk or network."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        limit = 0 if is_api(request) else settings.PAGES_PER_MINUTE
        if limit and (seconds := wait_s("pages", request, limit=limit, per_s=60, counted_in="process")):
            return too_many(request, seconds)
        return get_response(request)

    return middleware


def too_many(request: HttpRequest, seconds: int) -> HttpResponseBase:
    response = failure(request, 429, too_many_message(seconds))
    response["Retry-After"] = seconds
    return response
