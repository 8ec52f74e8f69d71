"""The filled cells of an XLSX workbook, within bounds that keep a refusal quick."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

MOST_BYTES = 10_000_000
MOST_UNPACKED_BYTES = 40_000_000
MOST_PARTS = 2_000
MOST_SHEETS = 200
MOST_CELLS = 2_000_000  # With the empty ones before a row's last.
MOST_ROWS = 1_048_576

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LITERALS = re.compile(r'"[^"]*"|\\.')

Content: TypeAlias = str | Decimal | bool | datetime.date | datetime.time | datetime.timedelta


class NotAWorkbook(ValueError):
    """The file as a whole cannot be read."""


class Cell(NamedTuple):
    """`percent` is how a number is shown. A cell with a `fault` has something in it, but no value."""

    value: Content
    percent: bool = False
    fault: str = ""

    @property
    def text(self) -> str:
        return self.value if isinstance(self.value, str) else ""


@dataclass
class Grid:
    """Rows and columns count from 1."""

    name: str
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)

    def place(self, row: int, column: int) -> str:
        return f"{self.name}!{column_name(column)}{row}"


def column_name(column: int) -> str:
    rest, letter = divmod(column - 1, 26)
    return (column_name(rest) if rest else "") + chr(ord("A") + letter)


def is_spreadsheet(content: bytes) -> bool:
    """Also true of the formats that are known only to be refused by name."""
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read_grids(content: bytes) -> list[Grid]:
    if content.startswith(_COMPOUND_FILE):
        raise NotAWorkbook("This is an XLS file, or it has a password. Save it as XLSX, with no password.")
    if len(content) > MOST_BYTES:
        raise NotAWorkbook(f"A workbook may have at most {MOST_BYTES // 10**6} MB.")
    try:
        _check_archive(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About extensions of the format, which hold no values.
            return _grids(content)
    except NotAWorkbook:
        raise
    except Exception as error:  # For a damaged file, openpyxl lets through errors of every kind.
        raise NotAWorkbook("The workbook is damaged or cut short. Open it and save it again.") from error


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise NotAWorkbook("This is no XLSX workbook. If it is a spreadsheet, save it as XLSX.")
        if len(archive.infolist()) > MOST_PARTS:
            raise NotAWorkbook(f"The workbook has more than {MOST_PARTS:,} parts.")
        # An understated size does not help a file through: `zipfile` stops there, and the checksum fails.
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise NotAWorkbook(f"The workbook unpacks to more than {MOST_UNPACKED_BYTES // 10**6} MB.")


def _grids(content: bytes) -> list[Grid]:
    grids: dict[str, Grid] = {}
    formulas = set()
    for sheet, cell in _cells(content, results=False):
        if cell.data_type == "f":
            formulas.add((sheet, cell.row, cell.column))
        _keep(grids, sheet, cell, None if cell.data_type == "f" else _cell(cell))
    for sheet, cell in _cells(content, results=True) if formulas else ():
        if (sheet, cell.row, cell.column) in formulas:
            _keep(grids, sheet, cell, _result(cell))
    for grid in grids.values():
        grid.rows = {number: dict(sorted(row.items())) for number, row in sorted(grid.rows.items())}
    return list(grids.values())


def _keep(grids: dict[str, Grid], sheet: str, at: Any, cell: Cell | None) -> None:
    if cell is not None:
        grids.setdefault(sheet, Grid(sheet)).rows.setdefault(at.row, {})[at.column] = cell


def _cells(content: bytes, *, results: bool) -> Iterator[tuple[str, Any]]:
    # Here, so that checking a JSON file does not wait for it.
    from openpyxl import load_workbook
    from openpyxl.cell.read_only import EMPTY_CELL

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False)
    if len(book.sheetnames) > MOST_SHEETS:
        raise NotAWorkbook(f"A workbook may have at most {MOST_SHEETS} sheets.")
    count = 0
    sheet: Any
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs state too few rows, and the rest would be lost.
        for number, row in enumerate(sheet.iter_rows(), 1):
            count += len(row) or 1
            if count > MOST_CELLS or number > MOST_ROWS:
                raise NotAWorkbook(f"The workbook reaches over more than {MOST_CELLS:,} cells.")
            yield from ((sheet.title, cell) for cell in row if cell is not EMPTY_CELL)


def _cell(cell: Any, float_format: str = "") -> Cell | None:
    value = cell.value
    if cell.data_type == "e":
        return Cell("", fault=f"The cell shows the error {value}.")
    if isinstance(value, str):
        value = value.replace("_x000D_", "").replace("\r\n", "\n").strip()
    elif isinstance(value, int | float) and not isinstance(value, bool):
        number = Decimal(format(value, float_format))
        if not number.is_finite():
            return Cell("", fault="The cell holds no finite number.")
        return Cell(number, percent="%" in _LITERALS.sub("", cell.number_format or ""))
    return None if value is None or value == "" else Cell(value)


def _result(cell: Any) -> Cell | None:
    if cell.value is None and cell.data_type != "str":
        return Cell("", fault="This formula has no stored result. Save the file from a spreadsheet program.")
    # A spreadsheet shows 15 digits; the rest is the noise of binary arithmetic.
    return _cell(cell, ".15g")
