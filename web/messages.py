"""Django's messages, in a cookie that no other host of the domain can set."""

from django.conf import settings
from django.contrib.messages.storage import cookie, fallback, session


class CookieStorage(cookie.CookieStorage):
    @property
    def cookie_name(self) -> str:  # type: ignore[override]
        return f"{settings.COOKIE_PREFIX}messages"


class Storage(fallback.FallbackStorage):
    storage_classes = (CookieStorage, session.SessionStorage)
