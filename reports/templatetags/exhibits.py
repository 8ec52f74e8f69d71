"""An outcome's tables and graphs: `{% load exhibits %}`."""

import json
from dataclasses import asdict
from typing import Any

from django import template
from django.template.loader import render_to_string

from documents.pictures import data_url
from reports.exhibits.figure import figure_svg
from reports.exhibits.scales import Json, corridor_outline, heading, scales_of
from reports.exhibits.words import in_readers_language, sentences_of, stretches_of, table_of
from rules.numbers import symbol

register = template.Library()


@register.simple_tag
def exhibit_assets() -> str:
    """For the `head` block of a page that shows exhibits, or may swap some in."""
    return render_to_string("reports/exhibits/assets.html")


@register.simple_tag
def exhibit(shown: Json) -> str:
    """A table, or a plot that can be zoomed."""
    shown = in_readers_language(shown)
    if shown["kind"] == "table":
        return render_to_string("reports/exhibits/table.html", {"table": shown, **table_of(shown)})
    x, y = scales_of(shown)
    plot = {**shown, "outlines": [corridor_outline(each, y) for each in shown["corridors"]]}
    for name, scale in (("x", x), ("y", y)):
        plot[name] = {"heading": heading(shown[name]), "unit": symbol(shown[name]["unit"]), **asdict(scale)}
    context: dict[str, Any] = {"graph": shown, "sentences": list(sentences_of(shown))}
    context["plot"] = json.dumps(plot, default=float, separators=(",", ":"))
    return render_to_string("reports/exhibits/graph.html", context)


@register.filter
def printed_table(table: Json) -> dict[str, Any]:
    """With each column's width in per cent, since a fixed layout does not look at the cells."""
    shown = table_of(table)
    needs = [
        min(
            40,
            4
            + max(
                len(title) // 4, *map(len, title.split()), *(len(row[index][0]) for row in shown["rows"]), 0
            ),
        )
        for index, (title, _numeric) in enumerate(shown["headings"])
    ]
    return shown | {"widths": [100 * need // sum(needs) for need in needs]}


@register.filter
def marked_stretches(graph: Json) -> list[str]:
    return list(stretches_of(graph))


@register.simple_tag
def figure_url(graph: Json, width_pt: int = 480, plot_height_pt: int = 150) -> str:
    """A graph for a PDF."""
    return data_url(figure_svg(graph, width_pt, plot_height_pt).encode(), "image/svg+xml")
