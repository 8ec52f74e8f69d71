"""The sheet of an XLSX workbook that holds the readings, with the sheets that continue it."""

import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import fastexcel
import polars as pl

from traces import limits
from traces.answers import Answers, DecimalMark, Question
from traces.errors import LogDoubt, LogError, LogTooLarge
from traces.reading.layout import Layout, layout_of_rows

_HEAD_ROWS = 1000
# XFD, where the format ends. Loading one row that claims to go far beyond it takes minutes.
_LAST_COLUMN = 16_384
_TAG = r"<(?:[^\s<>/:]+:)?%s[\s/>]"
_MAY_BE_GROUPED = r"[-+]?[1-9]\d{0,2}\.\d{3}"
_SAVE_AS_TEXT = "Save the readings as CSV instead."


def _survey(path: Path) -> bool:
    """Refuse a workbook that is too large, and say whether it has a text such as `1.200`."""
    if (size := path.stat().st_size) > limits.WORKBOOK_BYTES:
        raise LogTooLarge(
            f"The workbook has {size / 1e6:,.0f} MB; the limit is {limits.WORKBOOK_BYTES / 1e6:,.0f} MB."
            f" {_SAVE_AS_TEXT}"
        )
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise LogError(
                "The file is an archive, but no XLSX workbook. Export the readings as CSV or XLSX."
            )
        if len(archive.infolist()) > limits.WORKBOOK_PARTS:
            raise LogTooLarge(f"The workbook has more than {limits.WORKBOOK_PARTS:,} parts. {_SAVE_AS_TEXT}")
        # An understated size does not help a file through: `zipfile` stops there, and the checksum fails.
        if (size := sum(part.file_size for part in archive.infolist())) > limits.WORKBOOK_UNPACKED_BYTES:
            raise LogTooLarge(
                f"The workbook unpacks to {size / 1e6:,.0f} MB; the limit is"
                f" {limits.WORKBOOK_UNPACKED_BYTES / 1e6:,.0f} MB. {_SAVE_AS_TEXT}"
            )
        doubtful = [part for part in archive.infolist() if _survey_part(archive, part)]
    return bool(doubtful)


@dataclass
class _Tags:
    """The rows of a sheet and the most cells in one, for writers that give them no references."""

    rows: int = 0
    widest: int = 0
    _in_last_row: int = 0
    _unfinished: bytes = b""

    def count(self, block: bytes) -> None:
        whole, mark, rest = (self._unfinished + block).rpartition(b">")
        self._unfinished = rest[-1000:]
        text = pl.Series([(whole + mark).decode("latin-1")])
        pieces = text.str.replace_all(_TAG % "row", "\u0100").str.split("\u0100").explode()
        cells = pieces.str.count_matches(_TAG % "c").to_list()
        cells[0] = cells[0] + self._in_last_row if self.rows else 0
        self.rows += len(cells) - 1
        self.widest, self._in_last_row = max(self.widest, *cells), cells[-1]


def _survey_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bool:
    """One stray cell far down and to the right makes a small file a huge rectangle."""
    rows, columns, tail, tags, is_doubtful = 0, 0, b"", _Tags(), False
    with archive.open(part) as file:
        while block := file.read(4 << 20):
            text = pl.Series([(tail + block).decode("latin-1")])
            tail = block[-40:]
            is_doubtful |= text.str.contains(rf">{_MAY_BE_GROUPED}</(\w+:)?t>").item()
            cells = text.str.extract_all(r"""\sr\s*=\s*["'][A-Za-z]*[0-9]{1,12}""").explode().drop_nulls()
            cells = cells.str.strip_chars_start(" \t\r\n").str.slice(1).str.strip_chars_start(" \t\r\n=\"'")
            letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
            numbers = cells.str.strip_chars_start(letters + letters.lower()).cast(pl.Int64, strict=False)
            rows = max(rows, int(numbers.fill_null(0).to_numpy().max(initial=0)))
            for name in cells.str.strip_chars_end("0123456789").unique():
                places = enumerate(reversed(name.upper()[:8]))
                columns = max(columns, sum((ord(letter) - 64) * 26**place for place, letter in places))
            tags.count(block)
            rows, columns = max(rows, tags.rows), max(columns, tags.widest)
            if rows * columns > limits.SHEET_CELLS:
                raise LogTooLarge(
                    f"A sheet reaches to row {rows:,} and column {columns:,}; the limit is"
                    f" {limits.SHEET_CELLS:,} cells. {_SAVE_AS_TEXT}"
                )
            if columns > _LAST_COLUMN:
                raise LogError(f"The workbook is damaged: it has a cell in column {columns:,}.")
    return is_doubtful


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        ValueError,
        fastexcel.FastExcelError,
    ) as error:
        text = str(error).partition("\n")[0]
        raise LogError(f"The workbook is damaged or protected: {text}") from error


class WorkbookTable:
    format = "xlsx"
    cut_short = False

    def __init__(self, path: Path, answers: Answers) -> None:
        with _damage_named():
            self._has_doubtful_text = _survey(path)
            # From bytes, since a path is judged by its extension and an upload may have none.
            self._book = fastexcel.read_excel(path.read_bytes())
        names = self._book.sheet_names
        if len(names) > limits.WORKBOOK_SHEETS:
            raise LogTooLarge(f"The workbook has {len(names)} sheets; the limit is {limits.WORKBOOK_SHEETS}.")
        found = self._layouts([answers.sheet] if answers.sheet in names else names)
        self._sheets = self._choose(found, answers)
        self.layout = next(iter(self._sheets.values()))

    def _layouts(self, names: list[str]) -> dict[str, Layout]:
        found, refusal = {}, LogError("The workbook has no sheets.")
        for name in names:
            with _damage_named():
                sheet = self._book.load_sheet(name, header_row=None, n_rows=_HEAD_ROWS, dtypes="string")
                rows = _without_epoch(sheet.to_polars()).rows()
            try:
                found[name] = layout_of_rows([[(cell or "").strip() for cell in row] for row in rows])
            except LogError as error:
                refusal = error
        if not found:
            raise refusal
        return found

    def _choose(self, found: dict[str, Layout], answers: Answers) -> dict[str, Layout]:
        timed = {name: layout for name, layout in found.items() if layout.has_time}
        records = {
            name: layout
            for name, layout in timed.items()
            if layout.vendor and layout.vendor.sheets and re.match(layout.vendor.sheets, name, re.IGNORECASE)
        }
        sheets = records or timed or found
        first = next(iter(sheets.values()))
        if answers.sheet and answers.sheet not in found:
            cause = f"The workbook has no sheet named {answers.sheet!r}."
        elif len(sheets) == 1 or (records and _continue_each_other(records)):
            return sheets
        else:
            cause = f"Several sheets hold readings: {', '.join(sheets)}."
        question = Question(field="sheet", text="Which sheet holds the log?", choices=tuple(found))
        raise LogDoubt(cause, [question], first.preview, first.signature)

    def frames(
        self, numbers: Collection[int], texts: Collection[int], mark: DecimalMark | None
    ) -> Iterator[tuple[pl.DataFrame, float]]:
        wanted = (*numbers, *texts)
        for count, (name, layout) in enumerate(self._sheets.items(), start=1):
            frame = self._load(name, layout, {n: "float" if n in numbers else "string" for n in wanted})
            if self._has_doubtful_text:
                # The text `1.200` was taken for 1.2. Only a true number reads as a truth value.
                truths = self._load(name, layout, dict.fromkeys(numbers, "boolean"))
                frame = frame.with_columns(pl.when(c.is_not_null()).then(pl.col(c.name)) for c in truths)
            # As text a number is cut to nine decimals, so text only stands in where a cell is no number.
            if holed := [n for n in numbers if frame[str(n)].has_nulls()]:
                spelt = self._load(name, layout, dict.fromkeys(holed, "string"))
                frame = frame.with_columns(_beyond_doubt(frame[c.name]).fill_null(c) for c in spelt)
            yield frame, count / len(self._sheets)

    def _load(self, name: str, layout: Layout, types: dict[int, fastexcel.DType]) -> pl.DataFrame:
        with _damage_named():
            sheet = self._book.load_sheet(
                name,
                header_row=None,
                column_names=[str(n) for n in range(len(layout.names))],
                dtypes={str(n): types.get(n, "null") for n in range(len(layout.names))},
            )
            return _without_epoch(sheet.to_polars().select(str(n) for n in types).slice(layout.start))


def _beyond_doubt(numbers: pl.Series) -> pl.Series:
    """As text, in which no point can be taken to group thousands."""
    return numbers.cast(pl.String).str.replace(f"^{_MAY_BE_GROUPED}$", "${0}0")


def _without_epoch(frame: pl.DataFrame) -> pl.DataFrame:
    """A spreadsheet keeps a bare time as a moment in the first days of its calendar."""
    text = pl.col(pl.String).str.replace(r"^1899-12-3[01] ", "")
    return frame.with_columns(text.str.replace(r"^1900-01-(\d\d) ", "${1}d "))


def _continue_each_other(sheets: dict[str, Layout]) -> bool:
    """A cycler goes on in `Channel_1_2` when `Channel_1_1` is full; `Channel_2` is another cell."""
    first = next(iter(sheets.values()))
    name = next(iter(sheets))
    stems = (name, re.sub(r"(?<=\d)_1$", "", name))
    return all(
        layout.names == first.names and any(re.fullmatch(rf"{re.escape(s)}(_+\d+)?", other) for s in stems)
        for other, layout in sheets.items()
    )
