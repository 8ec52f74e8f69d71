"""A table as a CSV or XLSX download, in which text is never a formula."""

import csv
import html
import io
import itertools
import tempfile
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any

import django_tables2 as tables
from django.http import FileResponse
from django.utils import timezone
from django.utils.encoding import force_str
from django.utils.html import strip_tags
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from web.errors import Refusal
from web.files import file_response
from web.paging import Rows

# An export is written inside its request, and anyone can ask for the register's.
MAX_ROWS = 10_000
CHUNK_ROWS = 2_000
Lines = Iterable[list[Any]]


def write_csv(rows: Lines, file: IO[bytes]) -> None:
    # Excel needs the byte order mark to read UTF-8. The quotes keep a cell whole where the separator is ";".
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_csv_cell, row) for row in rows)
    text.detach()


def _csv_cell(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, str) and unicodedata.normalize("NFKC", value).lstrip().startswith(tuple("=+-@")):
        return f"'{value}"
    return value


def write_xlsx(rows: Lines, file: IO[bytes]) -> None:
    import xlsxwriter  # Few requests need it, so it stays out of a web process's start.

    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as workbook:
        sheet = workbook.add_worksheet()
        bold = workbook.add_format({"bold": True})
        day = workbook.add_format({"num_format": "yyyy-mm-dd"})
        moment = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                if isinstance(value, date):
                    sheet.write_datetime(y, x, value, moment if isinstance(value, datetime) else day)
                elif isinstance(value, int | float | Decimal):
                    sheet.write(y, x, value)
                elif value is not None:
                    _write_text(sheet, y, x, str(value), None if y else bold)
        sheet.set_column(0, len(row) - 1, 24)
        sheet.autofilter(0, 0, y, len(row) - 1)
        sheet.freeze_panes(1, 0)


def _write_text(sheet: Any, y: int, x: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "  # XlsxWriter would take it for its own rich-text XML, and not escape it.
    sheet.write_string(y, x, text, style)


FORMATS: dict[str, tuple[str, Callable[[Lines, IO[bytes]], None]]] = {
    "csv": ("text/csv; charset=utf-8", write_csv),
    "xlsx": ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", write_xlsx),
}


def export(table: type[tables.Table], rows: Rows, name: str, suffix: str) -> FileResponse:
    if rows[MAX_ROWS:] if isinstance(rows, list) else rows.order_by()[MAX_ROWS:].exists():
        raise Refusal(
            _("An export holds at most %(rows)s rows. Narrow the list with a filter.")
            % {"rows": f"{MAX_ROWS:,}"}
        )
    content_type, write = FORMATS[suffix]
    file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    write(_lines(table, rows), file)
    file.seek(0)
    response = file_response(file, f"{name}-{timezone.localdate()}.{suffix}")
    response["Content-Type"] = content_type
    return response


def _lines(table: type[tables.Table], rows: Rows) -> Iterator[list[Any]]:
    columns = [column for column in table([]).columns.iterall() if not column.column.exclude_from_export]
    yield [capfirst(str(column.header)) for column in columns]
    records = iter(rows) if isinstance(rows, list) else rows.iterator(CHUNK_ROWS)
    while chunk := list(itertools.islice(records, CHUNK_ROWS)):
        for row in table(chunk).rows:
            yield [_plain(row.get_cell_value(column.name), column.column) for column in columns]


def _plain(value: Any, column: tables.Column) -> Any:
    if isinstance(value, SafeString) or (
        isinstance(value, str) and isinstance(column, tables.TemplateColumn)
    ):
        return " ".join(html.unescape(strip_tags(value)).split())
    if isinstance(value, datetime):
        return timezone.localtime(value)
    return force_str(value, strings_only=True)
