"""A dossier as a workbook or a dossier file."""

import io
from typing import Any

from django.http import FileResponse

from approval.exchange.staleness import stamp_of
from dossiers.models import Dossier
from reports.assembly import document_of
from rules import jsontext
from rules.document import Dossier as Document
from rules.parsing import parse
from web.errors import Refusal
from web.files import file_response
from web.languages import translated
from workbooks.writing import TooLarge, write_workbook


def exported(dossier: Dossier) -> dict[str, Any]:
    """The current revision's document, less the records that nobody has begun."""
    data = document_of(dossier.current_revision()).as_json()
    data["runs"] = {key: run for key, run in data.get("runs", {}).items() if run}
    return {name: value for name, value in data.items() if value != {}}


def workbook_response(dossier: Dossier) -> FileResponse:
    # The stamp is the older of the two readings, so a change in between counts as made after the download.
    stamp = stamp_of(dossier)
    try:
        content = write_workbook(parse(Document, exported(dossier)), name=str(dossier), stamp=stamp)
    except TooLarge as error:
        raise Refusal(translated(str(error))) from None
    return file_response(io.BytesIO(content), f"{dossier}.xlsx")


def dossier_file_response(dossier: Dossier) -> FileResponse:
    text = jsontext.dumps(exported(dossier), pretty=True) + "\n"
    return file_response(io.BytesIO(text.encode()), f"{dossier}.json")
