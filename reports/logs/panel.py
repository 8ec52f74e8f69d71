"""The card of a test's logs."""

from pathlib import PurePosixPath
from typing import Any

from django.utils.translation import gettext as _

from jobs.models import State
from reports.entry.bench import Bench
from reports.logs.forms import AnswersForm, CiteForm
from reports.logs.selectors import Slot, slots_of
from rules import jsontext
from rules.fields import LogFile
from web.languages import described, translated

_NO_LOGS = {".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff", ".bmp", ".docx", ".zip"}


def slots_on(bench: Bench) -> list[Slot]:
    return slots_of(bench.revision, bench.key, bench.saved.evaluation)


def cite_form(bench: Bench, slots: list[Slot], data: Any = None, files: Any = None) -> CiteForm:
    offered = [each for each in bench.files if PurePosixPath(each.name).suffix.lower() not in _NO_LOGS]
    return CiteForm(data, files, slots=slots, offered=offered, version=bench.version)


def panel_context(bench: Bench) -> dict[str, Any]:
    slots = slots_on(bench) if bench.requirement.inputs else []
    cited = [_shown(bench, each) for each in slots if each.cited]
    return {
        "bench": bench,
        "dossier": bench.dossier,
        "cited": cited,
        "is_reading": any(each.job and each.job.state != State.FAILED for each in slots),
        "cite_form": cite_form(bench, slots) if slots and bench.can_edit else None,
    }


def _shown(bench: Bench, slot: Slot) -> dict[str, Any]:
    asks = bench.can_edit and slot.questions
    return {
        "slot": slot,
        "kept": jsontext.dumps(slot.cited),
        "answers": _worded(slot.answers),
        "form": AnswersForm(None, slot=slot, version=bench.version) if asks else None,
    }


def _worded(answers: dict[str, Any]) -> str:
    parts = []
    for name, answer in answers.items():
        if not isinstance(answer, dict):
            spec = described(LogFile)[name]
            parts.append(f"{spec.label}: {spec.show(answer)}")
            continue
        wording = _("%(key)s from %(value)s") if name == "columns" else _("%(key)s in %(value)s")
        for key, value in answer.items():
            listed = ", ".join(map(str, value)) if isinstance(value, list) else value
            parts.append(
                wording
                % {"key": translated(key) if name == "columns" else key, "value": listed or _("no column")}
            )
    return "; ".join(parts)
