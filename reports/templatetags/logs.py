"""`{% load logs %}`."""

from typing import Any

from django import template

from reports.entry.bench import Bench
from reports.logs.panel import panel_context

register = template.Library()


@register.simple_tag
def logs_of(bench: Bench) -> dict[str, Any]:
    return panel_context(bench)


@register.inclusion_tag("reports/logs/panel.html")
def instrument_logs(logs: dict[str, Any], has_exhibits: bool) -> dict[str, Any]:
    return logs | {"has_exhibits": has_exhibits}
