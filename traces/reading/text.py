"""A delimited text file, read a block at a time so that memory does not follow the file's size."""

import codecs
import re
from collections.abc import Collection, Iterator
from pathlib import Path

import polars as pl

from traces import limits
from traces.answers import Answers, DecimalMark, Question
from traces.errors import LogDoubt, LogError, LogTooLarge
from traces.reading.layout import DATE_THEN_TIME, HEAD_LINES, SPACES, layout_of_lines

HEAD_BYTES = 1 << 19
BLOCK_BYTES = 16 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ("cp1252", "gb18030", "cp932", "cp949", "cp850", "mac_roman", "cp1251")


def _encoding(head: bytes, answer: str | None) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if answer:
        try:
            codecs.getincrementaldecoder(answer)(errors="replace").decode(head)
            b"Time".decode(answer, errors="replace")
        except (LookupError, TypeError, ValueError):
            choices = ("utf-8", "utf-16-le", *_CODE_PAGES)
            question = Question(field="encoding", text="Which encoding is the file in?", choices=choices)
            raise LogDoubt(f"{answer!r} is not a text encoding.", [question]) from None
        return codecs.lookup(answer).name
    for encoding, high_bytes in (("utf-16-le", head[1:4000:2]), ("utf-16-be", head[:4000:2])):
        if 0.7 * len(high_bytes) < high_bytes.count(0) and head[:4000].count(0) < 1.2 * len(high_bytes):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        # Only headings depend on the code page. One that spells no unit leaves that unit to be asked for.
        telling = re.compile(r"°[CF]|℃|[(\[/]µA|m/s²|电[压流]|時[間刻]")
        readings = ((page, head[:100_000].decode(page, errors="replace")) for page in ("utf-8", *_CODE_PAGES))
        return next((page for page, text in readings if telling.search(text)), "cp1252")
    return "utf-8"


def _one_row_a_line(block: bytes) -> bytes:
    """Joins a short quoted cell that runs over lines, and drops any quote that is never closed."""
    cell = rb'(?:(?<=[,;\t|\n])|^)"(?:[^"]|""){0,300}"(?=[,;\t|\r\n]|$)'
    block = re.sub(
        cell, lambda m: re.sub(rb"\r?\n", b" ", m[0]) if 0 < m[0].count(b"\n") < 4 else m[0], block
    )
    return b"\n".join(
        line.replace(b'"', b"") if line.count(b'"') % 2 else line for line in block.split(b"\n")
    )


class TextTable:
    format = "text"

    def __init__(self, path: Path, answers: Answers) -> None:
        self._path, self._size = path, path.stat().st_size
        if self._size > limits.TEXT_BYTES:
            raise LogTooLarge(
                f"The file has {self._size / 1e9:.1f} GB; text is read up to {limits.TEXT_BYTES / 1e9:g} GB."
            )
        with path.open("rb") as file:
            self._encoding = _encoding(file.read(HEAD_BYTES), answers.encoding)
        head = self._head(next(self._blocks(), (b"", 0))[0])
        self.layout = layout_of_lines(head.decode(errors="replace").split("\n", HEAD_LINES)[:HEAD_LINES])
        # Set once the frames are read: the file stops in the middle of its last row, which is left out.
        self.cut_short = False

    @staticmethod
    def _head(block: bytes) -> bytes:
        block = block.removeprefix(codecs.BOM_UTF8)
        return _one_row_a_line(block) if b'"' in block else block

    def _blocks(self) -> Iterator[tuple[bytes, float]]:
        """Whole lines in UTF-8, and the share of the file that is read with them."""
        decoder = codecs.getincrementaldecoder(self._encoding)(errors="replace")
        rest, size = b"", HEAD_BYTES
        with self._path.open("rb") as file:
            while (start := file.tell()) < self._size:
                # Reading up to the end of a line saves cutting the block, which would copy it.
                file.seek(start + size)
                size += len(file.readline(limits.LINE_BYTES))
                file.seek(start)
                block, size = file.read(size), BLOCK_BYTES
                if not block:
                    break
                if self._encoding != "utf-8":
                    block = decoder.decode(block).encode(errors="replace")
                block = rest + (block.replace(b"\0", b"") if b"\0" in block else block)
                if block.find(b"\n", 0, -1) < 0:
                    block = block.replace(b"\r", b"\n")
                end = block.rfind(b"\n") + 1 if file.tell() < self._size else len(block)
                block, rest = block[:end], block[end:]
                if len(rest) > limits.LINE_BYTES:
                    raise LogTooLarge(f"A line has over {limits.LINE_BYTES:,} bytes, so this is no table.")
                if block:
                    yield block, min(file.tell() / self._size, 1)

    def frames(
        self, numbers: Collection[int], texts: Collection[int], mark: DecimalMark | None
    ) -> Iterator[tuple[pl.DataFrame, float]]:
        separator = self.layout.separator.encode()
        for count, (block, share) in enumerate(self._blocks()):
            if count == 0:
                block = b"".join(self._head(block).split(b"\n", self.layout.start)[self.layout.start :])
            if self.layout.separator == SPACES:
                block = re.sub(DATE_THEN_TIME.encode(), rb"\1T", block)
                block = re.sub(rb"(?m)^ | (?=\r?$)", b"", re.sub(rb"[ \t]+", b" ", block))
            if not block.endswith(b"\n"):
                *before, last = block[-limits.LINE_BYTES :].rsplit(b"\n", 2)
                whole = before[-1].rstrip(b"\r" + separator).count(separator) if before else 0
                fields = last.split(separator)
                if (
                    sum(bool(re.match(rb"-?\d", f)) for f in fields) > len(fields) / 2
                    and len(fields) <= whole
                ):
                    block, self.cut_short = block[: -len(last)], True
            if block:
                yield self._parse(block, numbers, texts, mark), share

    def _parse(
        self, block: bytes, numbers: Collection[int], texts: Collection[int], mark: DecimalMark | None
    ) -> pl.DataFrame:
        def read(content: bytes, floats: Collection[int], quote: str | None = '"') -> pl.DataFrame:
            return pl.read_csv(
                content,
                has_header=False,
                separator=self.layout.separator,
                quote_char=quote,
                schema={
                    str(n): pl.Float64 if n in floats else pl.String for n in range(len(self.layout.names))
                },
                columns=sorted({*numbers, *texts}),
                decimal_comma=mark == "comma",
                encoding="utf8" if content.isascii() else "utf8-lossy",
                truncate_ragged_lines=True,
                missing_columns="insert",
                extra_columns="ignore",
                raise_if_empty=False,
            )

        quoted = b'"' in block
        # Unless it is known to be the decimal mark, a point may group thousands.
        doubtful = mark == "comma" or (mark is None and self.layout.separator != ",")
        for floats in ((),) if doubtful and b"." in block else (numbers, ()):
            try:
                frame = read(block, floats, '"' if quoted else None)
            except pl.exceptions.PolarsError:
                continue
            if not quoted or frame.height >= block.count(b"\n"):
                return frame
        try:
            return read(_one_row_a_line(block), ())
        except pl.exceptions.PolarsError:
            try:
                return read(block, (), quote=None)
            except pl.exceptions.PolarsError as error:
                text = str(error).splitlines()[0]
                raise LogError(f"The rows cannot be read: {text}") from error
