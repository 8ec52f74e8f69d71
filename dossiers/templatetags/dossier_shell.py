from typing import Any

from django import template
from django.urls import reverse

from dossiers.models import Dossier, Stage
from dossiers.shell import TABS
from dossiers.views.jobs import jobs_context

register = template.Library()

# The end of a report is no success in itself: it may record a failure.
STAGE_TONES = {
    Stage.APPROVED: "success",
    Stage.REPORTED: "info",
    Stage.REFUSED: "danger",
    Stage.WITHDRAWN: "danger",
    Stage.DISCONTINUED: "warning",
}


@register.filter
def stage_tone(stage: Stage) -> str:
    return STAGE_TONES.get(stage, "neutral")


@register.simple_tag(takes_context=True)
def dossier_tabs(context: template.Context, dossier: Dossier) -> list[dict[str, Any]]:
    request = context["request"]
    shown = sorted((tab for tab in TABS if tab.when(dossier)), key=lambda tab: tab.order)
    by_url = {reverse(tab.url_name, args=[dossier.pk]): tab for tab in shown}
    current = max((url for url in by_url if request.path.startswith(url)), key=len, default=None)
    return [
        {
            "label": tab.label,
            "url": url,
            "count": tab.count and tab.count(dossier, request.user),
            "current": url == current,
        }
        for url, tab in by_url.items()
    ]


@register.inclusion_tag("dossiers/jobs.html", takes_context=True)
def dossier_jobs(context: template.Context, dossier: Dossier) -> dict[str, Any]:
    return jobs_context(dossier, context["request"].user)
