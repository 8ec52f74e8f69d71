"""Graphs as printed figures and in words."""

from xml.etree import ElementTree

import pytest

from reports.exhibits.figure import FONT_PT, figure_svg
from reports.exhibits.scales import Scale, scales_of
from reports.templatetags.exhibits import exhibit
from rules.exhibits import Axis, Band, Column, Corridor, Graph, Series, Stretch, Table

SVG = "{http://www.w3.org/2000/svg}"


def graph(points, scale="linear", **marks):
    axes = Axis("Time", "s", scale), Axis("Temperature", "degC", scale)
    return Graph("Trace", "1.2", *axes, [Series("<b>cell</b> & case", points)], **marks).as_json()


def test_the_axes_leave_room_for_every_limit_and_mark():
    marks = {
        "bands": [Band("Hot", high=90)],
        "corridors": [Corridor("Floor", [(-5, -40)])],
        "stretches": [Stretch("Dwell", 8, 30)],
    }
    x, y = scales_of(graph([(0, 20), (10, 25)], **marks))
    assert (x.low < -5, x.high > 30, y.low < -40, y.high > 90) == (True,) * 4


@pytest.mark.parametrize(
    ("scale", "ticks"),
    [
        (Scale(-0.05, 0.35), "0 0.1 0.2 0.3"),
        (Scale(990, 1021), "990 1000 1010 1020"),
        (Scale(0.9, 60, True), "1 2 5 10 20 50"),
    ],
)
def test_ticks_are_round_figures(scale, ticks):
    assert [f"{float(tick):g}" for tick in scale.ticks(5)] == ticks.split()


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("points", [[], [(0, 0)], [(1, 5), (2, 5)], [(0, -1), (1e-9, 1e12)]])
def test_any_series_makes_a_figure_in_which_text_stays_text(points, scale):
    figure = ElementTree.fromstring(figure_svg(graph(points, scale)))
    assert {"<b>cell</b> & case", "Temperature (°C)"} <= {each.text for each in figure.iter(f"{SVG}text")}


def test_a_point_on_a_limit_is_drawn_on_its_line():
    figure = ElementTree.fromstring(
        figure_svg(graph([(0, 20), (5, 60), (9, 70)], bands=[Band("Hot", high=60)]))
    )
    limit, trace = [each.get("d") for each in figure.iter(f"{SVG}path") if each.get("stroke-dasharray")][:2]
    first, on_limit, last = (float(point.split()[1]) for point in trace.split("L"))
    assert first > on_limit == float(limit.split()[-1]) > last


def test_labels_stand_above_the_plot_and_close_ones_on_rows_of_their_own():
    marks = {
        "stretches": [Stretch("Transfer", 4, 4.1), Stretch("Dwell", 4.1, 6)],
        "bands": [Band("Hot", high=70)],
    }
    figure = ElementTree.fromstring(figure_svg(graph([(0, 20), (9, 70)], **marks)))
    heights = {each.text: float(each.get("y")) for each in figure.iter(f"{SVG}text")}
    limit = next(each.get("d") for each in figure.iter(f"{SVG}path") if each.get("stroke-dasharray"))
    assert heights["Transfer"] + FONT_PT < heights["Dwell"] < float(limit.split()[-1])


def test_a_plot_says_in_words_what_it_shows():
    page = exhibit(graph([(0, 20), (5, 61.5), (9, 30)], stretches=[Stretch("Dwell", 4, 6)]))
    assert "highest 61.5 °C at 5 s" in page
    assert "Dwell: 4 s – 6 s" in page
    assert "<b>" not in page


def test_a_table_tells_zero_from_nothing():
    page = exhibit(Table("Results", "7", [Column("Loss", "%")], [[0], [None], [1e-7]]).as_json())
    assert [cell.partition("<")[0] for cell in page.split('<td class="number">')[1:]] == [
        "0",
        "–",
        "0.0000001",
    ]
