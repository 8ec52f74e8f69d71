"""Reading verdicts and reports."""

from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest

from accounts.models import Membership, User
from accounts.selectors import memberships_of, organisation_ids
from dossiers.models import Dossier, Revision
from dossiers.models.dossiers import on_any_side
from reports.assembly import evaluation_of
from reports.models import Evidence, Report, Run, StoredVerdict


def judgement_of(revision: Revision) -> StoredVerdict:
    """The stored verdict, or a new one while the job has not caught up: a page never shows a stale one."""
    stored = StoredVerdict.objects.filter(revision=revision, changes=revision.changes).first()
    return stored or StoredVerdict(verdict=evaluation_of(revision).verdict().as_json())


def verdict_of(revision: Revision) -> dict[str, Any]:
    verdict: dict[str, Any] = judgement_of(revision).verdict
    return verdict


def run_that_counts(revision: Revision, requirement: str) -> Run | None:
    return Run.objects.filter(uses__revision=revision, uses__requirement=requirement).first()


def runs_of(dossier: Dossier) -> QuerySet[Run]:
    """Each says whether it `counts`."""
    counts = Evidence.objects.filter(run=OuterRef("pk"), revision__number=dossier.revision_number)
    return dossier.runs.annotate(counts=Exists(counts))


def reports_open_to(user: User | AnonymousUser) -> QuerySet[Report]:
    """For lists: without the JSON of each report, or of the ones it is linked to."""
    heavy = ("document", "verdict", "statement")
    return (
        Report.objects.filter(on_any_side(organisation_ids(user), "dossier__"))
        .select_related("dossier__manufacturer", "revision", "technical_service", "replaces", "replacement")
        .defer(*(link + name for link in ("", "replaces__", "replacement__") for name in heavy))
    )


def standing_of(request: HttpRequest) -> list[Membership]:
    """The person's memberships of technical services and authorities."""
    return [each for each in memberships_of(request.user) if each.organisation.issues_documents]


def latest_report(revision: Revision) -> Report | None:
    return revision.reports.last()
