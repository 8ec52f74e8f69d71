"""`{% load mail %}`."""

from typing import Any

from django import template
from django.conf import settings

register = template.Library()


@register.inclusion_tag("web/components/mail_notice.html", takes_context=True)
def mail_notice(context: template.Context) -> dict[str, Any]:
    """For a page that sends e-mail. Only the administrator is told where the files are."""
    is_administrator = getattr(context["request"].user, "is_administrator", False)
    return {"is_sent": bool(settings.EMAIL_HOST), "folder": is_administrator and settings.EMAIL_FILE_PATH}
