"""What a signature covers: the document, and the runs and files behind it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import prefetch_related_objects

from accounts.models import Organisation
from dossiers.models import Dossier, Revision
from reports.assembly import circumstances_of, evaluation_of, runs_that_count
from reports.models import Report, Run
from rules import jsontext
from rules.examples import only_asked
from rules.verdict import Status, Verdict


@dataclass(frozen=True)
class Submission:
    """A revision's evidence as it stands, freshly judged."""

    document: dict[str, Any]
    verdict: Verdict
    runs: list[Run]
    stated_runs: list[dict[str, Any]]

    @classmethod
    def of(cls, revision: Revision) -> "Submission":
        evaluation, runs = evaluation_of(revision), runs_that_count(revision)
        prefetch_related_objects(runs, "attachments")
        return cls(evaluation.dossier.as_json(), evaluation.verdict(), runs, [state_run(run) for run in runs])

    @property
    def status(self) -> Status:
        return self.verdict.status

    @cached_property
    def digest(self) -> str:
        return jsontext.digest({"document": self.document, "runs": self.stated_runs})


def state_report(revision: Revision, submission: Submission) -> dict[str, Any]:
    """All that a report states besides its document, its verdict and what the signatory gives."""
    dossier, book = revision.dossier, revision.dossier.book
    outcomes = submission.verdict.requirements
    earlier = dossier.runs.exclude(uses__revision=revision).filter(last_outcome__isnull=False)
    return {
        "dossier": {"reference": dossier.reference, "name": dossier.name, "revision": revision.number},
        "rulebook": {"name": book.name, "title": book.title, "banner": book.banner},
        "parties": state_parties(dossier),
        "order": list(outcomes),
        "runs": submission.stated_runs,
        "inputs": {
            key: only_asked(inputs, f"tests.{key}", outcomes[key].asked)
            for key, inputs in submission.document["tests"].items()
            if key in outcomes and outcomes[key].applies
        },
        "earlier_runs": [
            {**state_run(run), **circumstances_of(run), "outcome": _without_exhibits(run.last_outcome)}
            for run in earlier.prefetch_related("attachments", "instruments__calibrations")
        ],
        "carried_over": carried_over(revision),
    }


def _without_exhibits(outcome: Any) -> dict[str, Any]:
    return {name: value for name, value in outcome.items() if name != "exhibits"}


def carried_over(revision: Revision) -> dict[str, str]:
    """By requirement, the number of the earlier revision's report that first stated the run which counts."""
    standing = Report.objects.filter(revision__number__lt=revision.number, replacement=None)
    found = standing.filter(runs__uses__revision=revision).order_by("-id")
    return dict(found.values_list("runs__requirement", "number"))


def state_run(run: Run) -> dict[str, Any]:
    return {
        "requirement": run.requirement,
        "number": run.number,
        "repeat_reason": run.repeat_reason,
        "sample": run.sample,
        "tested_on": run.tested_on,
        "deviations": run.deviations,
        "files": [{"name": each.name, "sha256": each.sha256} for each in run.attachments.all()],
    }


def state_parties(dossier: Dossier) -> dict[str, Any]:
    names = ("manufacturer", "representative", "technical_service", "authority")
    return {name: _state_organisation(getattr(dossier, name)) for name in names}


def _state_organisation(organisation: Organisation | None) -> dict[str, str] | None:
    return {"name": organisation.name, "address": organisation.address} if organisation else None
