"""Where a dossier stands, and what blocks its next step."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from approval.obstacles import UNCHECKED_PRODUCTION, grant_obstacles
from approval.overview.matrix import deciding_finding
from approval.services.applications import submission_blockers
from dossiers.links import field_url
from dossiers.models import Dossier, Revision, Stage
from reports.models import Run, StoredVerdict
from reports.services.signing import service_obstacles, signing_obstacles
from reports.statement import Submission
from rules.rulebook import Ending
from rules.verdict import Status
from web.languages import translated


@dataclass(frozen=True)
class Task:
    """Something to do before the next step, with the address at which it is done."""

    message: str
    url: str
    about: str = ""
    step: str = ""  # The URL name of the action that clears it, if one does.


def stages_of(dossier: Dossier) -> list[Stage]:
    if dossier.book.ending is Ending.REPORT:
        return [Stage.DRAFT, Stage.TESTING, Stage.REPORTED]
    stage = Stage(dossier.stage)
    assessment = [Stage.ASSESSMENT] if dossier.revision_number and dossier.turn else []
    endings = [Stage.APPROVED, stage] if stage in (Stage.WITHDRAWN, Stage.DISCONTINUED) else [Stage.APPROVED]
    return [
        Stage.DRAFT,
        *assessment,
        Stage.TESTING,
        Stage.DECISION,
        *([stage] if stage is Stage.REFUSED else endings),
    ]


def tasks_of(revision: Revision, judgement: StoredVerdict) -> list[Task]:
    dossier = revision.dossier
    match dossier.stage:
        case Stage.DRAFT:
            return [
                Task(
                    f"{each.number} {translated(each.label)}".strip() or each.message,
                    field_url(dossier, each.field),
                    step=f"dossier-{dossier.subject}",
                )
                for each in submission_blockers(revision)
            ]
        case Stage.ASSESSMENT:
            url = reverse("dossier-change", args=[dossier.pk])
            return [Task(_("Compare it with the approved type, and decide."), url, _("Assess the change"))]
        case Stage.TESTING:
            return _tests_to_finish(revision, judgement.verdict) or _against_signing(revision, judgement)
        case Stage.DECISION:
            return _against_granting(revision, judgement)
    return []


def _tests_to_finish(revision: Revision, verdict: dict[str, Any]) -> list[Task]:
    runs = Run.objects.filter(uses__revision=revision).values_list("requirement", "sample", "tested_on")
    lacks = {key: "tested_on" if sample else "sample" for key, sample, day in runs if not (sample and day)}
    tasks = []
    for key, outcome in verdict["requirements"].items():
        title = translated(outcome["title"])
        if outcome["status"] in (Status.FAIL, Status.INVALID, Status.INCOMPLETE):
            finding = deciding_finding(outcome)
            url = field_url(revision.dossier, finding.get("field") or f"tests.{key}")
            # A failure is a result: it is signed, not cleared.
            step = "" if outcome["status"] == Status.FAIL else "dossier-tests"
            tasks.append(Task(translated(finding["message"]), url, title, step))
        elif outcome["applies"] and key in lacks:
            url = field_url(revision.dossier, f"tests.{key}.{lacks[key]}")
            tasks.append(Task(_("The sample and the date are needed."), url, title, "dossier-tests"))
    return tasks


def _against_signing(revision: Revision, judgement: StoredVerdict) -> list[Task]:
    """Once no test is left to finish."""
    dossier = revision.dossier
    if judgement.status is Status.PASS:
        obstacles = service_obstacles(dossier)
    else:
        obstacles = signing_obstacles(dossier, Submission.of(revision))
    return [Task(each.message, reverse("dossier-reports", args=[dossier.pk])) for each in obstacles]


def _against_granting(revision: Revision, judgement: StoredVerdict) -> list[Task]:
    dossier = revision.dossier
    report = revision.reports.only("revision", "number", "evidence_digest").latest("pk")
    is_as_signed = judgement.digest == report.evidence_digest
    obstacles = grant_obstacles(dossier, report, judgement if is_as_signed else Submission.of(revision))
    step = "dossier-production-check" if obstacles == [str(UNCHECKED_PRODUCTION)] else ""
    url = reverse(step or "dossier-decisions", args=[dossier.pk])
    return [Task(each, url, step=step) for each in obstacles]
