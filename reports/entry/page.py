"""What the page of one requirement shows."""

import json
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from dossiers.forms import RecordForm
from dossiers.models import Dossier
from reports.entry.bench import Bench, Judged
from reports.entry.findings import finding_rows, grouped
from reports.entry.forms import RunForm
from reports.entry.guidance import guide, states
from reports.entry.reading import lines_of
from reports.models import Run
from reports.services.runs import CITATION
from rules.verdict import Status, worst

LATEST_EVENTS = 10


def panel_context(bench: Bench, form: RunForm | None) -> dict[str, Any]:
    """The findings on what the form holds, or else on what is saved. It also guides the form."""
    judged = _judged(bench, form)
    if form is not None:
        guide(form, judged)
    return findings_context(bench.dossier, judged, form)


def findings_context(dossier: Dossier, judged: Judged, form: RecordForm | None) -> dict[str, Any]:
    outcome = judged.outcome
    unread = [node for node in form.walk() if node.path in form.errors] if form is not None else []
    links = {f"#id_{node.path}" for node in unread}
    rows = finding_rows(outcome.as_json(), dossier=dossier, key=outcome.key)
    rows = [row for row in rows if row.get("url") not in links]
    # What could not be read was not judged, so the rest cannot be called a pass.
    rows += [
        {
            "status": Status.INCOMPLETE.value,
            "message": _("%(field)s: cannot be read.") % {"field": node.title},
            "url": f"#id_{node.path}",
        }
        for node in unread
    ]
    status = worst([outcome.status, Status.INCOMPLETE]) if unread and outcome.applies else outcome.status
    return {"judged": judged, "outcome": outcome, "status": status.value, "findings": grouped(rows)}


def live_answer(request: HttpRequest, form: RecordForm, findings: dict[str, Any]) -> HttpResponse:
    """The findings on what is typed so far. No input is sent back, so none is replaced under the cursor."""
    return render(request, "reports/entry/live.html", findings | {"states": json.dumps(dict(states(form)))})


def _judged(bench: Bench, form: RunForm | None) -> Judged:
    if form is not None and form.is_bound:
        form.is_valid()
        return bench.trying(form.values, form.cleaned_data.get("tested_on"))
    if form is not None and form.stored != bench.inputs:  # It starts from a copy.
        return bench.trying(form.stored, bench.tested_on)
    return bench.saved


def page_context(bench: Bench, form: RunForm | None) -> dict[str, Any]:
    context = panel_context(bench, form)
    judged, model = context["judged"], bench.model
    record, vehicle = judged.evaluation.dossier.test(bench.key), judged.evaluation.dossier.vehicle
    inputs = record.model_dump(exclude_none=True) if record else {}
    if form is None:
        context["lines"] = lines_of(model, inputs, judged) if inputs else []
    elif CITATION in inputs:
        context["citation"] = lines_of(model, {CITATION: inputs[CITATION]})
    return context | {
        "bench": bench,
        "dossier": bench.dossier,
        "requirement": bench.requirement,
        "run": bench.run,
        "form": form,
        "files": bench.files,
        "buses": [each.name for each in vehicle.buses or () if each.name] if vehicle else [],
        "exhibits": [each.as_json() for each in judged.outcome.exhibits],
        "earlier": [_earlier(bench, run) for run in bench.earlier_runs()],
        "history": bench.events()[:LATEST_EVENTS],
    }


def _earlier(bench: Bench, run: Run) -> dict[str, Any]:
    findings = grouped(finding_rows(run.last_outcome) if run.last_outcome else [])
    return {
        "run": run,
        "lines": lines_of(bench.model, run.inputs),
        "missed": findings["missed"],
        "others": findings["lacking"] + findings["met"],
    }
