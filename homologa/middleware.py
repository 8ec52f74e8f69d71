"""What happens to every request before the product sees it."""

import ipaddress
import logging
import re
import time
import uuid
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils.encoding import escape_uri_path
from django.utils.functional import SimpleLazyObject

from accounts.selectors import remembering_memberships
from homologa.logs import request_id

logger = logging.getLogger("homologa.requests")

Handler = Callable[[HttpRequest], HttpResponseBase]

REQUEST_ID = re.compile(r"[A-Za-z0-9._-]{8,64}")


def client_address(get_response: Handler) -> Handler:
    """Behind proxies, make REMOTE_ADDR the client's, so that every rate limit counts the same thing."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if settings.TRUSTED_PROXIES:
            # Each proxy appends the address it saw. What stands before those is the client's own claim.
            addresses = request.headers.get("X-Forwarded-For", "").split(",")
            with suppress(IndexError, ValueError):
                address = ipaddress.ip_address(addresses[-settings.TRUSTED_PROXIES].strip())
                request.META["REMOTE_ADDR"] = str(address)
        return get_response(request)

    return middleware


def memberships_once(get_response: Handler) -> Handler:
    """A request that changes nothing reads a person's memberships once."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        with remembering_memberships(request.method in ("GET", "HEAD")):
            return get_response(request)

    return middleware


def request_log(get_response: Handler) -> Handler:
    """Give the request an id, or keep the proxy's, and log one line when it is answered."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        given = request.headers.get("X-Request-ID", "")
        context = request_id.set(given if REQUEST_ID.fullmatch(given) else uuid.uuid4().hex)
        started = time.perf_counter()
        try:
            response = get_response(request)
            response["X-Request-ID"] = request_id.get()
            fields = {
                "method": request.method,
                "path": escape_uri_path(request.path),
                "status": response.status_code,
                "duration_ms": round((time.perf_counter() - started) * 1000, 1),
                "client": request.META.get("REMOTE_ADDR"),
                "account": _account(request),
            }
            level = logging.WARNING if _was_refused(request, response) else logging.INFO
            message = "%(method)s %(path)s %(status)d" + (
                " for account %(account)d" if fields["account"] else ""
            )
            logger.log(level, message, fields, extra={"fields": fields})
            return response
        finally:
            request_id.reset(context)

    return middleware


def _account(request: HttpRequest) -> int | None:
    """Whom the request turned out to be from. Finding out now would cost a query, and could fail."""
    user = vars(request).get("user")
    if type(user) is SimpleLazyObject:
        user = vars(request).get("_cached_user")
    return getattr(user, "pk", None)


def _was_refused(request: HttpRequest, response: HttpResponseBase) -> bool:
    """A route answers 404 also for what is someone else's."""
    is_hidden = response.status_code == 404 and request.resolver_match is not None
    return is_hidden or response.status_code in (401, 403, 413, 429)
