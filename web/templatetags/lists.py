"""A list with its controls: `{% load lists %}`."""

from typing import Any

from django import template
from django.template.loader import render_to_string

from web import cells
from web.list_pages import ShownList

register = template.Library()


@register.simple_block_tag(takes_context=True)
def list_card(
    context: template.Context, content: str, shown: ShownList, title: str = "", table: bool = False,
    **options: Any,
) -> str:  # fmt: skip
    """The content draws `shown.rows`, or says what will appear. With `table`, it does only the latter.

    Under a `title`, a short list folds its controls away until they are used; with `folded`, any list does.
    `note` stands beside the title.
    """
    if not table:
        shown.offer_sorts()
    body = ""
    if table and shown.rows:
        shown.table.context = context  # For a TemplateColumn.
        body = cells.body_of(shown.table, context)
    is_idle = bool(title) and shown.is_at_rest and not shown.page.has_next
    return render_to_string(
        "web/lists/card.html",
        {
            "shown": shown,
            "title": title,
            "note": options.get("note"),
            "content": content,
            "table_body": body,
            "is_folded": is_idle and (shown.is_short or options.get("folded")),
        },
    )
