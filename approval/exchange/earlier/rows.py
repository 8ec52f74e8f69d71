"""From a table as people save it to approvals, or to every fault by row and column."""

import datetime
import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.http import FileResponse
from django.utils.translation import gettext as _

from accounts.models import Organisation
from approval.exchange.faults import Fault, Faulty, faults_of
from approval.models import Approval
from approval.numbering import agency_parts, completed, un_series
from approval.numbers import InvalidNumber
from rules.catalogue import RULEBOOKS
from rules.parsing import Unreadable
from rules.quantities import Misread
from rules.rulebook import Ending
from web.dates import is_future
from web.files import file_response
from web.languages import translated
from workbooks import tables
from workbooks.grid import Cell
from workbooks.tables import Heading
from workbooks.values import folded, read_date, read_text

MAX_REQUEST_BYTES = tables.MOST_BYTES + 100_000
DATE_ORDERS = ("day_first", "month_first")

_LAST_SEQUENCE = 999_998  # One more must still fit into six digits.
_FIRST_DAY = datetime.date(1958, 1, 1)
_SUBJECTS = {"reess": "reess", "battery": "reess", "vehicle": "vehicle"}
_STATUSES = {
    **dict.fromkeys(("granted", "extended", "valid"), Approval.Status.GRANTED),
    "withdrawn": Approval.Status.WITHDRAWN,
    **dict.fromkeys(("discontinued", "production discontinued"), Approval.Status.DISCONTINUED),
}
_AGENCY_BOOKS = [book for book in RULEBOOKS.values() if book.ending is Ending.CERTIFICATE]

HEADINGS = {
    "number": Heading("Number", "With its latest extension: E4*100R02/00*2492*00.", ("approval number",)),
    "subject": Heading("Subject", "REESS or vehicle.", choices=("REESS", "vehicle")),
    "holder": Heading("Holder", "The manufacturer's name.", ("manufacturer",)),
    "type_name": Heading("Type", "Trade name and designation.", ("type name",)),
    "granted_on": Heading("Granted", "The date of the first grant.", ("granted on",), is_date=True),
    "status": Heading("Status", "Whether it stands.", choices=("granted", "withdrawn", "discontinued")),
    "decided_on": Heading(
        "Last decision", "The date of its last extension, or of its end.", is_date=True, required=False
    ),
    "rulebook": Heading(
        "Rulebook",
        "Only for a test agency's certificate, whose number does not show it.",
        choices=tuple(book.id for book in _AGENCY_BOOKS),
        required=False,
    ),
}


class Table(NamedTuple):
    """A file, with what its uploader says of its encoding and of the order within its dates."""

    content: bytes
    encoding: str = ""
    dates: str = ""


@dataclass(frozen=True)
class Entry:
    """`place` is the cell of its number."""

    approval: Approval
    place: str


def template_response() -> FileResponse:
    return file_response(io.BytesIO(tables.write_template(HEADINGS)), "Earlier approvals.xlsx")


def read_entries(table: Table, authority: Organisation) -> tuple[list[Entry], list[Fault]]:
    try:
        rows = tables.read_table(table.content, HEADINGS, encoding=table.encoding)
    except Unreadable as error:
        raise Faulty(faults_of(error.problems)) from None
    entries: list[Entry] = []
    faults: list[Fault] = []
    for row in rows:
        reader = _RowReader(row, authority, table.dates)
        if approval := reader.approval():
            entries.append(Entry(approval, row.places["number"]))
        faults += reader.faults
    return entries, faults


class _RowReader:
    def __init__(self, row: tables.Row, authority: Organisation, dates: str) -> None:
        self.row, self.authority = row, authority
        self.day_first = dates == "day_first" if dates else None
        self.faults = [Fault(*row.fault)] if row.fault else []

    def approval(self) -> Approval | None:
        """A row with a faulty cell still gives its number, so that a repeat of that is found at once."""
        if self.faults:
            return None
        numbered = self._read("number", self._number)
        values = {
            "subject": self._read("subject", lambda cell: _chosen(cell, _SUBJECTS, "subject")),
            "holder": self._read("holder", lambda cell: _name(cell, 200)),
            "type_name": self._read("type_name", lambda cell: _name(cell, 1000)),
            "status": self._read("status", lambda cell: _chosen(cell, _STATUSES, "status")),
            "granted_on": self._read("granted_on", self._date),
        }
        granted_on, decided_on = values["granted_on"], self._read("decided_on", self._date)
        if granted_on and decided_on and decided_on < granted_on:
            self._fault("decided_on", _("This is before the grant."))
        if "decided_on" not in self.row.cells and values["status"] not in (None, Approval.Status.GRANTED):
            self._fault("status", _("Give the date of this decision under “Last decision”."))
        if numbered is None:
            return None
        if "rulebook" not in numbered:
            books = {folded(name): book.id for book in _AGENCY_BOOKS for name in (book.id, book.name)}
            numbered["rulebook"] = self._read(
                "rulebook", lambda cell: _chosen(cell, books, "rulebook"), due=True
            )
        return Approval(authority=self.authority, decided_on=decided_on or granted_on, **values, **numbered)

    def _read(self, name: str, read: Callable[[Cell], Any], *, due: bool = False) -> Any:
        try:
            if name in self.row.cells:
                return read(self.row.cells[name])
            if due or HEADINGS[name].required:
                raise Misread(_("“%(column)s” is not given.") % {"column": HEADINGS[name].title})
        except (Misread, InvalidNumber) as error:
            self._fault(name, translated(str(error)))
        return None

    def _fault(self, name: str, message: str) -> None:
        self.faults.append(Fault(translated(self.row.places.get(name, self.row.places["number"])), message))

    def _date(self, cell: Cell) -> datetime.date:
        day = read_date(cell, day_first=self.day_first)
        if day < _FIRST_DAY or is_future(day):
            raise Misread(_("%(day)s lies in the future, or before 1958.") % {"day": day})
        return day

    def _number(self, cell: Cell) -> dict[str, Any]:
        values = numbered(read_text(cell), self.authority)
        if not 0 < values["sequence"] <= _LAST_SEQUENCE:
            raise Misread(_("The sequence must lie between 1 and %(last)d.") % {"last": _LAST_SEQUENCE})
        return values


def numbered(text: str, authority: Organisation) -> dict[str, Any]:
    """What one of the authority's own numbers says of its approval."""
    if parts := agency_parts(text):
        code, sequence, extension = parts[0], parts[1], parts[2] or 0
        if code != authority.code:
            raise InvalidNumber(_("This is another agency's number. Yours begin with %s.") % authority.code)
        written = f"{code}-TAC-{sequence:04}-{extension:02}"
        return {"number": written, "series": code, "sequence": sequence, "extension": extension}
    if authority.party_number is None:
        raise InvalidNumber(_("Write the number like %s-TAC-0042-00.") % authority.code)
    number = completed(text)
    if number.party != authority.party_number:
        raise InvalidNumber(
            _("This is another party's number. Yours begin with E%d.") % authority.party_number
        )
    books = {
        (book.series.regulation, book.series.series): book.id for book in RULEBOOKS.values() if book.series
    }
    if number.regulation not in (regulation for regulation, _series in books):
        raise InvalidNumber(_("Homologa has no rulebook for regulation %d.") % number.regulation)
    return {
        "number": str(number),
        "series": un_series(number.party, number.regulation),
        "sequence": number.sequence,
        "extension": number.extension,
        "rulebook": books.get(
            (number.regulation, number.series), f"UN R{number.regulation}.{number.series:02}"
        ),
    }


def _chosen(cell: Cell, known: Mapping[str, Any], column: str) -> Any:
    text = read_text(cell)
    if folded(text) not in known:
        choices = ", ".join(HEADINGS[column].choices)
        raise Misread(_("“%(text)s” is not one of: %(choices)s.") % {"text": text[:60], "choices": choices})
    return known[folded(text)]


def _name(cell: Cell, most: int) -> str:
    text = tables.plain_text(cell)
    if len(text) > most:
        raise Misread(_("This may have at most %(most)d characters.") % {"most": most})
    return text
