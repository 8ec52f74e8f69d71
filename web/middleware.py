"""What holds for every request: bounded, storable input, and failures that say why."""

import json
import logging
from collections.abc import Callable, Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import (
    HttpRequest,
    HttpResponse,
    HttpResponseBase,
    HttpResponseNotAllowed,
    HttpResponsePermanentRedirect,
)
from django.middleware import common
from django.utils.translation import gettext as _

from web.errors import Refusal, is_disk_full
from web.failures import error_body, failure, is_api
from web.limits import upload_limit
from web.text import printable, unstorable

logger = logging.getLogger(__name__)


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response


class PlainApiMiddleware(Middleware):
    """A program that followed a redirect to HTTPS would go on sending its token in the clear, unnoticed."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if settings.SECURE_SSL_REDIRECT and is_api(request) and not request.is_secure():
            return failure(request, 403, _("Use HTTPS. If you sent a token without it, revoke that token."))
        return self.get_response(request)


class ErrorMiddleware(Middleware):
    """Shows a refusal that no view caught, and turns Django's error pages under /api/ into JSON."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if (
            response.status_code >= 400
            and is_api(request)
            and isinstance(response, HttpResponse)
            and "json" not in response.get("Content-Type", "")
        ):
            response.content = json.dumps(error_body(response.status_code))
            response["Content-Type"] = "application/json"
            response["Content-Length"] = len(response.content)
        return response

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, Refusal):
            return failure(request, exception.status, str(exception), exception.code)
        return _no_room(request, exception) if is_disk_full(exception) else None


class _RedirectWithBody(HttpResponsePermanentRedirect):
    status_code = 308


class CommonMiddleware(common.CommonMiddleware):
    """Django's, but a write that lacks its last slash stays a write, and no answer is cached unasked."""

    response_redirect_class = _RedirectWithBody

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        # With no-store, the back button would lose what was typed into a form.
        response.setdefault("Cache-Control", "private, no-cache" if _has_entry_form(response) else "no-store")
        return super().process_response(request, response)


def _has_entry_form(response: HttpResponseBase) -> bool:
    """A form to fill in leaves its checks to the server, unlike the search box or a lone button."""
    is_page = response.get("Content-Type", "").startswith("text/html")
    return is_page and isinstance(response, HttpResponse) and b" novalidate" in response.content


class InputMiddleware(Middleware):
    """Refuses a body by its declared size, before reading it, and text that no database can hold."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.method == "TRACE" and not is_api(request):  # A page would take it for GET.
            return HttpResponseNotAllowed(["GET", "HEAD", "POST"])
        outside_body = [
            (_("address"), [request.path]),
            (_("cookies"), list(request.COOKIES.values())),
            *request.GET.lists(),
        ]
        return _refuse_unstorable(request, outside_body) or self.get_response(request)

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        length = str(request.META.get("CONTENT_LENGTH") or 0)
        if not (length.isdecimal() and len(length) < 20):
            return failure(request, 400, _("The Content-Length header is not a number of bytes."))
        max_bytes = settings.MAX_REQUEST_BYTES
        limit = upload_limit(view, request.method or "")
        # The API checks the token before it reads the body, and its parsers check the text.
        if limit and (limit.anonymous or is_api(request) or request.user.is_authenticated):
            max_bytes = limit.max_bytes
        vars(request)["max_bytes"] = max_bytes  # For the page, which checks a file before sending it.
        if int(length) > max_bytes:
            return failure(request, 413, too_large_message(max_bytes))
        try:
            return None if is_api(request) else _refuse_unstorable(request, request.POST.lists())
        except RequestDataTooBig:
            return failure(request, 413, too_large_message(settings.MAX_REQUEST_BYTES))
        except OSError as error:  # A large upload is written to the disk as it is read.
            if is_disk_full(error):
                return _no_room(request, error)
            raise


def too_large_message(max_bytes: int) -> str:
    return _("The request is larger than the limit of %(size)s MB. Nothing was saved.") % {
        "size": f"{round(max_bytes / 1e6, 1):g}"
    }


def _no_room(request: HttpRequest, error: Exception) -> HttpResponse:
    logger.error("The disk is full: %s", error)
    return failure(request, 507, _("The server's disk is full."), "disk_full")


def _refuse_unstorable(request: HttpRequest, fields: Iterable[tuple[str, list[str]]]) -> HttpResponse | None:
    for name, values in fields:
        if cause := unstorable(" ".join([name, *values])):
            reason = _("“%(name)s” was refused. %(cause)s") % {"name": printable(name), "cause": cause}
            return failure(request, 400, reason)
    return None
