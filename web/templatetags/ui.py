"""The components of a page: `{% load ui %}`. docs/pages.md shows each in use."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from functools import cache
from typing import Any

from django import template
from django.forms import BaseForm, BoundField
from django.template.defaultfilters import stringfilter
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.utils import dateformat, timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from web import languages, navigation

register = template.Library()
register.filter("translated", stringfilter(languages.translated))
register.filter("retold", stringfilter(languages.retold))

STATUSES = {
    "pass": (_("Pass"), "success", "circle-check"),
    "fail": (_("Fail"), "danger", "circle-x"),
    "invalid": (_("Invalid"), "warning", "alert-triangle"),
    "incomplete": (_("Incomplete"), "neutral", "circle-dashed"),
    "not_applicable": (_("Not applicable"), "quiet", "circle-minus"),
}
TONE_ICONS = {
    "success": "circle-check",
    "danger": "alert-circle",
    "warning": "alert-triangle",
    "info": "info-circle",
    "neutral": "info-circle",
}


def _component(name: str, **context: Any) -> str:
    return render_to_string(f"web/components/{name}.html", context)


@register.simple_tag
def icon(name: str) -> str:
    return _icon(name)


@cache
def _icon(name: str) -> str:
    sprite = static("vendor/tabler/icons.svg")
    return format_html('<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', sprite, name)


@register.simple_tag
def badge(label: str, tone: str = "neutral", icon_name: str = "") -> str:
    return format_html('<span class="pill tone-{}">{}{}</span>', tone, icon_name and icon(icon_name), label)


@register.simple_tag
def status_badge(status: str | None, label: str = "") -> str:
    usual_label, tone, icon_name = STATUSES[str(status)] if status else (_("Not judged"), "quiet", "clock")
    return badge(label or str(usual_label), tone, icon_name)


@register.simple_block_tag
def page_header(
    content: str, title: str, subtitle: str = "", breadcrumbs: Sequence[tuple[str, str]] = (), **badges: str
) -> str:
    """The content is the page's actions. Beside the title: `status`, and `badge` with its `tone`."""
    return _component(
        "page_header", actions=content.strip() and content, title=title, subtitle=subtitle,
        breadcrumbs=breadcrumbs, **badges,
    )  # fmt: skip


@register.simple_block_tag
def tabs(content: str, label: str) -> str:
    return format_html('<nav class="tabs" aria-label="{}">{}</nav>', label, content)


@register.simple_tag(takes_context=True)
def tab(context: template.Context, label: str, url: str, count: int = 0, current: bool | None = None) -> str:
    if current is None:
        current = context["request"].path == url
    return _component("tab", label=label, url=url, count=count, current=current)


@register.simple_block_tag
def card(content: str, title: str = "", flush: bool = False, **options: Any) -> str:
    """`flush` suits a table or rows. Options: `id`, `count`, `note`, `status`, `link` with `link_label`."""
    return _component("card", content=content, title=title, flush=flush, **options)


@register.simple_block_tag
def notice(content: str, tone: str = "info", title: str = "") -> str:
    tone = {"error": "danger", "debug": "info"}.get(tone, tone)
    return _component("notice", content=content, tone=tone, title=title, icon_name=TONE_ICONS[tone])


@register.simple_block_tag
def empty_state(content: str, title: str, icon_name: str = "inbox") -> str:
    return _component("empty_state", content=content, title=title, icon_name=icon_name)


@register.simple_tag
def stepper(stages: Sequence[tuple[str, str]], current: str, note: str = "", ending: str = "") -> str:
    """`stages` are (key, label) pairs, such as a model's choices. `note` says whose turn it is.

    Where the way ends at `current`, `ending` is the tone of that end.
    """
    reached = [key for key, _label in stages].index(current) + 1
    sign = ending and {"danger": "x", "warning": "ban"}.get(ending, "check")
    return _component("stepper", stages=stages, reached=reached, note=note, ending=ending, sign=sign)


@register.simple_block_tag
def definition(content: str, term: str, item: str = "") -> str:
    """One row of a `<dl class="definitions">`."""
    return _component("definition", content=content.strip() and content, term=term, item=item)


@register.simple_block_tag
def event(content: str, title: str, when: Any, who: str = "", **options: str) -> str:
    """One entry of an `<ol class="events">`. Options: `icon_name`, `tone`."""
    return _component(
        "event", content=content.strip() and content, title=title, when=when, who=who, **options
    )


@register.simple_tag
def moment(when: date | None) -> str:
    """A date, or a time in the reader's zone."""
    if not isinstance(when, date):
        return ""
    if not isinstance(when, datetime):
        return format_html(
            '<time datetime="{}">{}</time>', when.isoformat(), dateformat.format(when, "j M Y")
        )
    local = timezone.localtime(when)
    texts = (dateformat.format(local, each) for each in ("c", "j F Y, H:i:s T", "j M Y, H:i"))
    return format_html('<time datetime="{}" title="{}">{}</time>', *texts)


@register.simple_tag
def progress(label: str, value: float | None = None, total: float = 100, note: str = "") -> str:
    """With no `value`, work of unknown length."""
    return _component("progress", label=label, value=value, total=total, note=note)


@register.simple_tag
def requirements_matrix(rows: Iterable[Any]) -> str:
    """Rows have `clause`, `title`, `status`, and may have `url`, `note` and `margin`."""
    return _component("matrix", rows=rows)


@register.simple_tag
def findings_table(findings: Iterable[Any], compact: bool = False) -> str:
    """Findings have `status`, `clause`, `message`, and may have `measured`, `limit`, `unit`, `margin`,
    `working`, `note` and `url`. `compact` fits a side panel.
    """
    return _component("findings_list" if compact else "findings", findings=findings)


@register.simple_block_tag
def side_panel(content: str, label: str) -> str:
    """The second child of a `<div class="with-panel">`; it stays in view."""
    return format_html('<aside class="side-panel" aria-label="{}" tabindex="0">{}</aside>', label, content)


@register.simple_block_tag
def save_bar(content: str) -> str:
    return _component("save_bar", content=content)


@register.simple_tag(takes_context=True)
def post_button(
    context: template.Context, label: str, url: str, confirm: str = "", style: str = "", icon_name: str = "",
    **fields: Any,
) -> str:  # fmt: skip
    """A step with no form of its own. Further keywords are sent as hidden fields."""
    return _component(
        "post_button", label=label, url=url, confirm=confirm, style=style, icon_name=icon_name,
        fields=fields.items(), csrf_token=context.get("csrf_token"),
    )  # fmt: skip


@register.simple_tag
def form_sections(form: BaseForm) -> list[tuple[str, list[BoundField]]]:
    """The form's `fieldsets`, then every visible field that they leave out."""
    left = {field.name: field for field in form.visible_fields()}
    sections = [
        (legend, [left.pop(name) for name in names if name in left])
        for legend, names in getattr(form, "fieldsets", ())
    ]
    return [(legend, fields) for legend, fields in [*sections, ("", list(left.values()))] if fields]


@register.inclusion_tag("web/components/top_bar.html", takes_context=True)
def top_bar(context: template.Context) -> dict[str, Any]:
    bar: dict[str, Any] = {"home_url": navigation.url_if_named("home") or "/"}
    request = context.get("request")
    # An error page may be drawn with no request, or before anyone knows who is asking.
    if request is None or not hasattr(request, "user"):
        return bar
    search_url = navigation.url_if_named("search")
    return bar | {
        "user": request.user,
        "main": navigation.main.shown(request),
        "tools": navigation.tools.shown(request),
        "user_menu": navigation.user_menu.shown(request),
        "search_url": request.user.is_authenticated and search_url,
        "query": request.GET.get("q", "") if request.path == search_url else "",
    }


@register.filter
def given(value: Any) -> bool:
    """Unlike a plain `if`, true for zero."""
    return value is not None and value != ""
