"""A graph as a vector figure for print. Dashes and markers tell series apart on a photocopy."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from xml.sax.saxutils import escape

from reports.exhibits.scales import Json, corridor_outline, figure_text, heading, scales_of

INK, GRID, LIMIT, ALLOWED, MARKED = "#4d5968", "#e1e5eb", "#a11c1c", "#eaf5ee", "#fbecc4"
COLOURS = ["#1f4e9c", "#c2570c", "#0f7b6c", "#7b3fa0", "#7a6500", "#b03070", "#2a7fa8", "#444444"]
DASHES = ["none", "5 1.5", "1.5 1.2", "5 1.2 1 1.2", "3 2"]
MARKERS = [
    "m-1.6 0a1.6 1.6 0 1 0 3.2 0a1.6 1.6 0 1 0-3.2 0",
    "m-1.5-1.5h3v3h-3z",
    "m0-2l2 3.5h-4z",
    "m0-2l2 2l-2 2l-2-2z",
]
LIMIT_PEN = f'fill="none" stroke="{LIMIT}" stroke-width="0.8" stroke-dasharray="4 2"'
MARK_PEN = 'stroke="#a87b13" stroke-width="0.5"'
FONT_PT = 7
LETTER_PT = 4.0  # A generous mean width at that size.
LINE_PT = 10

Point = tuple[float, float]


def figure_svg(graph: Json, width_pt: int = 480, plot_height_pt: int = 150) -> str:
    return _Figure(graph, width_pt, plot_height_pt).svg()


class _Figure:
    def __init__(self, graph: Json, width_pt: int, plot_height_pt: int) -> None:
        self.graph, self.width = graph, width_pt
        self.x_scale, self.y_scale = scales_of(graph)
        self.y_ticks = self.y_scale.ticks(plot_height_pt // 18)
        longest = max((len(figure_text(tick)) for tick in self.y_ticks), default=1)
        self.left, self.right = 7 + longest * LETTER_PT, width_pt - 8.0
        self.labels = list(self.label_places())
        self.top = 14.0 + LINE_PT * max((row for *_label, row in self.labels), default=0)
        self.bottom = self.top + plot_height_pt

    def x(self, value: Any) -> float:
        return self.left + self.x_scale.share(value) * (self.right - self.left)

    def y(self, value: Any) -> float:
        return self.bottom - self.y_scale.share(value) * (self.bottom - self.top)

    def placed(self, points: Iterable[Sequence[Any]]) -> list[Point]:
        return [(self.x(x), self.y(y)) for x, y in points]

    def svg(self) -> str:
        legend, height = self.legend()
        parts = [*self.areas(), *self.axes(), *self.limits(), *self.series(), *self.stretch_labels(), *legend]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}pt" height="{height:.0f}pt" '
            f'viewBox="0 0 {self.width} {height:.0f}" font-size="{FONT_PT}" '
            f'font-family="Noto Sans, Noto Sans Math, Noto Sans JP, sans-serif">{"".join(parts)}</svg>'
        )

    def areas(self) -> Iterator[str]:
        for band in self.graph["bands"]:
            if band["low"] is not None and band["high"] is not None:
                yield _box(self.left, self.y(band["high"]), self.right, self.y(band["low"]), ALLOWED)
        for corridor in self.graph["corridors"]:
            if outline := corridor_outline(corridor, self.y_scale):
                yield _path(_line(self.placed(outline)), f'fill="{ALLOWED}"')
        for stretch in self.graph["stretches"]:
            start = self.x(stretch["start"])
            if stretch["end"] is not None:
                yield _box(start, self.top, self.x(stretch["end"]), self.bottom, MARKED)
            yield _path(_line([(start, self.top), (start, self.bottom)]), MARK_PEN)

    def axes(self) -> Iterator[str]:
        grid = []
        for tick in self.x_scale.ticks(self.width // 40):
            grid.append(_line([(self.x(tick), self.top), (self.x(tick), self.bottom)]))
            yield _text(self.x(tick), self.bottom + 9, figure_text(tick), "middle")
        for tick in self.y_ticks:
            grid.append(_line([(self.left, self.y(tick)), (self.right, self.y(tick))]))
            yield _text(self.left - 3, self.y(tick) + 2.5, figure_text(tick), "end")
        yield _path("".join(grid), f'fill="none" stroke="{GRID}" stroke-width="0.4"')
        corner = [(self.left, self.top), (self.left, self.bottom), (self.right, self.bottom)]
        yield _path(_line(corner), f'fill="none" stroke="{INK}" stroke-width="0.6"')
        yield _text(0, 8, heading(self.graph["y"]))
        yield _text((self.left + self.right) / 2, self.bottom + 19, heading(self.graph["x"]), "middle")

    def limits(self) -> Iterator[str]:
        for band in self.graph["bands"]:
            for end in (band["low"], band["high"]):
                if end is not None:
                    yield _path(_line([(self.left, self.y(end)), (self.right, self.y(end))]), LIMIT_PEN)
        for corridor in self.graph["corridors"]:
            for side in filter(None, (corridor["lower"], corridor["upper"])):
                yield _path(_line(self.placed(side)), LIMIT_PEN)

    def series(self) -> Iterator[str]:
        for index, series in enumerate(self.graph["series"]):
            points = self.placed(series["points"])
            yield _series(index, series["style"], points, points)

    def label_places(self) -> Iterator[tuple[Json, float, int]]:
        """From the right, each takes the lowest of three rows that has room, so no leader crosses a label.

        The caption lists those that find none.
        """
        free = [math.inf] * 3
        for stretch in sorted(self.graph["stretches"], key=lambda each: each["start"], reverse=True):
            length = 2 + len(stretch["label"]) * LETTER_PT
            start = min(self.x(stretch["start"]), self.right - length)
            row = next((row for row, edge in enumerate(free) if start + length <= edge), None)
            if row is not None:
                free[row] = start
                yield stretch, start, row + 1

    def stretch_labels(self) -> Iterator[str]:
        """Above the plot, clear of its lines."""
        for stretch, start, row in self.labels:
            top = self.top - row * LINE_PT
            if start == self.x(stretch["start"]):
                yield _path(_line([(start, top), (start, self.top)]), MARK_PEN)
            yield _text(start + 2, top + FONT_PT, stretch["label"])

    def legend(self) -> tuple[list[str], float]:
        entries = [(each["name"], each["style"]) for each in self.graph["series"]]
        entries += [(each["label"], "limit") for each in (*self.graph["bands"], *self.graph["corridors"])]
        parts, x, y = [], self.left, self.bottom + 30
        for index, (label, style) in enumerate(entries):
            length = 26 + len(label) * LETTER_PT
            if x + length > self.width and x > self.left:
                x, y = self.left, y + LINE_PT
            sample = [(x, y - 2.5), (x + 16, y - 2.5)]
            if style == "limit":
                parts.append(_path(_line(sample), LIMIT_PEN))
            else:
                parts.append(_series(index, style, sample, [(x + 8, y - 2.5)]))
            parts.append(_text(x + 19, y, label))
            x += length
        return parts, y + 4


def _series(index: int, style: str, line: Sequence[Point], markers: Sequence[Point]) -> str:
    colour, dash, marker = (options[index % len(options)] for options in (COLOURS, DASHES, MARKERS))
    drawn = ""
    if style != "markers" and len(line) > 1:
        pen = f'fill="none" stroke="{colour}" stroke-dasharray="{dash}" stroke-linejoin="round"'
        drawn += _path(_line(line), f'{pen} stroke-width="0.9"')
    if style != "line" or len(line) == 1:
        drawn += _path("".join(f"M{x:.2f} {y:.2f}{marker}" for x, y in markers), f'fill="{colour}"')
    return drawn


def _line(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in points)


def _path(outline: str, paint: str) -> str:
    return f'<path d="{outline}" {paint}/>' if outline else ""


def _box(left: float, top: float, right: float, bottom: float, fill: str) -> str:
    return _path(_line([(left, top), (right, top), (right, bottom), (left, bottom)]), f'fill="{fill}"')


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{INK}" text-anchor="{anchor}">{escape(text)}</text>'
