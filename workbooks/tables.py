"""A plain table with known headings, from CSV or XLSX as people save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import xlsxwriter

from rules import encodings
from rules.parsing import Unreadable
from rules.quantities import Misread
from workbooks.grid import Cell, Grid, column_name, is_spreadsheet, read_grids
from workbooks.values import folded, read_text

MOST_BYTES = 2_000_000
MOST_ROWS = 20_000

_DELIMITERS = ",;\t|"
_TEMPLATE_ROWS = 2000


class Heading(NamedTuple):
    title: str
    hint: str
    other_titles: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    is_date: bool = False
    required: bool = True


@dataclass(frozen=True)
class Row:
    """Both are by the headings' names. `fault` is a place and a cause, where the whole row is unsound."""

    cells: dict[str, Cell]
    places: dict[str, str]
    fault: tuple[str, str] | None = None


def read_table(content: bytes, headings: Mapping[str, Heading], *, encoding: str = "") -> list[Row]:
    """The rows under the headings, on every sheet that has them. Columns with other titles are ignored."""
    if len(content) > MOST_BYTES:
        raise Unreadable({"": f"A table may have at most {MOST_BYTES // 10**6} MB."})
    names = {
        _plain(title): name for name, each in headings.items() for title in (each.title, *each.other_titles)
    }
    try:
        grids = read_grids(content) if is_spreadsheet(content) else [_text_grid(content, encoding, names)]
    except (ValueError, csv.Error) as error:
        raise Unreadable({"": str(error)}) from None
    headed = [(grid, number) for grid in grids if (number := _header_row(grid, names))]
    if not headed:
        titles = ", ".join(each.title for each in headings.values() if each.required)
        raise Unreadable({"": f"No row has the headings {titles}. The template has them."})
    rows = [row for grid, number in headed for row in _rows(grid, number, names, headings)]
    if not 0 < len(rows) <= MOST_ROWS:
        raise Unreadable({"": f"The table must have from 1 to {MOST_ROWS:,} rows, and has {len(rows):,}."})
    return rows


def plain_text(cell: Cell) -> str:
    """On one line, with nothing unseen in it but the joiners that some scripts need."""
    text = " ".join(unicodedata.normalize("NFC", re.sub("[\u200b\ufeff]", "", read_text(cell))).split())
    if not text or any(unicodedata.category(each) in ("Cc", "Cs") or each == "\ufffd" for each in text):
        raise Misread("This holds a control character or a broken one.")
    return text


def _plain(title: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", folded(title)))


def _text_grid(content: bytes, encoding: str, names: Mapping[str, str]) -> Grid:
    text = encodings.decode(content, encoding or encodings.ASK).rstrip("\x1a")
    head = text[:20_000].splitlines()

    def headings_found(delimiter: str) -> int:
        return max((sum(_plain(each) in names for each in line.split(delimiter)) for line in head), default=0)

    grid = Grid("")
    delimiter = max(_DELIMITERS, key=headings_found)
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    for number, line in enumerate(lines, 1):
        if cells := {column: Cell(each.strip()) for column, each in enumerate(line, 1) if each.strip()}:
            grid.rows[number] = cells
    return grid


def _header_row(grid: Grid, names: Mapping[str, str]) -> int | None:
    found = (
        n for n, row in grid.rows.items() if sum(_plain(cell.text) in names for cell in row.values()) >= 3
    )
    return next(found, None)


def _rows(grid: Grid, first: int, names: Mapping[str, str], headings: Mapping[str, Heading]) -> Iterator[Row]:
    def place(number: int, column: int) -> str:
        if grid.name:
            return f"{grid.name}, row {number}, column {column_name(column)}"
        return f"row {number}, column {column_name(column)}"

    header, columns = grid.rows[first], dict[str, int]()
    for column, cell in header.items():
        if (name := names.get(_plain(cell.text))) and columns.setdefault(name, column) != column:
            raise Unreadable({place(first, column): f"“{headings[name].title}” heads two columns."})
    if lacking := [each.title for name, each in headings.items() if each.required and name not in columns]:
        raise Unreadable({place(first, min(header)): f"These headings are missing: {', '.join(lacking)}."})
    for number, row in grid.rows.items():
        if number <= first or row == header:
            continue
        cells = {name: row[column] for name, column in columns.items() if column in row}
        places = {name: place(number, column) for name, column in columns.items()}
        if strays := row.keys() - header.keys():
            cause = "This value stands under no heading. Has the row slipped, or does a name lack its quotes?"
            yield Row(cells, places, (place(number, min(strays)), cause))
        elif cells:
            yield Row(cells, places)


def write_template(headings: Mapping[str, Heading]) -> bytes:
    """An empty table. A hint stands above each heading."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        page = book.add_worksheet("Approvals")
        title = book.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F2A44"})
        hint = book.add_format(
            {"font_size": 9, "font_color": "#5F6B7A", "text_wrap": True, "valign": "bottom"}
        )
        for column, each in enumerate(headings.values()):
            page.set_column(
                column, column, 26, book.add_format({"num_format": "yyyy-mm-dd" if each.is_date else "@"})
            )
            page.write_string(0, column, each.hint, hint)
            page.write_string(1, column, each.title, title)
            if each.choices:
                rule = {"validate": "list", "source": list(each.choices)}
                page.data_validation(2, column, _TEMPLATE_ROWS, column, rule)
        page.set_row(0, 40)
        page.freeze_panes(2, 0)
    return content.getvalue()
