"""What an exhibit says in words: a table's cells, and a graph's text alternative."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from reports.exhibits.scales import Json, figure_text, heading
from web.languages import translated


def in_readers_language(part: Any, key: str = "") -> Any:
    """An exhibit, or a part of one. The rules mark a name that is not theirs as `Verbatim`."""
    if isinstance(part, dict):
        return {name: in_readers_language(each, name) for name, each in part.items()}
    if isinstance(part, list) and key not in ("points", "lower", "upper"):
        return [in_readers_language(each, key) for each in part]
    is_words = isinstance(part, str) and key in ("title", "note", "label", "name", "rows")
    return translated(part) if is_words else part


def table_of(table: Json) -> dict[str, Any]:
    """Headings and cells as (text, whether the column holds figures)."""
    rows = table["rows"]
    numeric = [
        any(row[index] is not None and not isinstance(row[index], str) for row in rows)
        for index in range(len(table["columns"]))
    ]
    return {
        "headings": list(zip(map(heading, table["columns"]), numeric, strict=True)),
        "rows": [list(zip(map(_cell, row), numeric, strict=True)) for row in rows],
    }


def _cell(value: Any) -> str:
    if value is None:
        return "–"
    return value if isinstance(value, str) else figure_text(value)


def sentences_of(graph: Json) -> Iterator[str]:
    x_unit, y_unit = graph["x"]["unit"], graph["y"]["unit"]

    def point(pair: list[Any]) -> str:
        return _("%(y)s at %(x)s") % {"y": figure_text(pair[1], y_unit), "x": figure_text(pair[0], x_unit)}

    for series in graph["series"]:
        if points := series["points"]:
            yield _("%(name)s: from %(first)s to %(last)s. Lowest %(low)s; highest %(high)s.") % {
                "name": series["name"],
                "first": point(points[0]),
                "last": point(points[-1]),
                "low": point(min(points, key=lambda pair: pair[1])),
                "high": point(max(points, key=lambda pair: pair[1])),
            }
    for band in graph["bands"]:
        yield _("Limit: %(label)s.") % {"label": band["label"]}
    for corridor in graph["corridors"]:
        for side, wording in (
            ("lower", _("%(label)s, lower bound: %(corners)s.")),
            ("upper", _("%(label)s, upper bound: %(corners)s.")),
        ):
            if corridor[side]:
                yield wording % {"label": corridor["label"], "corners": "; ".join(map(point, corridor[side]))}
    yield from stretches_of(graph)


def stretches_of(graph: Json) -> Iterator[str]:
    x_unit = graph["x"]["unit"]
    for stretch in graph["stretches"]:
        ends = [figure_text(stretch[end], x_unit) for end in ("start", "end") if stretch[end] is not None]
        yield f"{stretch['label']}: {' – '.join(ends)}."
