"""What every decision does: copy all that it states, and have its documents issued."""

from collections.abc import Iterable
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from approval.citing import citation_of, lock_cited
from approval.models import Approval, Decision
from approval.models.approvals import AT_ONCE
from approval.obstacles import partiality
from approval.papers.selectors import papers_due
from approval.selectors import standing_decision
from approval.statement import cite_report, state_pictures
from approval.tasks import paper_issue
from documents.keys import require_usable_key
from dossiers.models import Stage
from dossiers.printing import require_printable
from dossiers.steps import Step
from jobs.services import job_enqueue
from reports.assembly import evaluation_of, runs_that_count
from reports.models import Report
from reports.statement import Submission, state_parties
from web.errors import NotAllowed, Refusal


def decision_on_evidence(
    step: Step,
    kind: Decision.Kind,
    submission: Submission,
    reports: list[Report],
    *,
    approval: Approval | None = None,
    reason: str = "",
    **stated: Any,
) -> Decision:
    """A decision on the current revision. `reports` are those that it rests on, the newest last."""
    statement = {
        "parties": state_parties(step.dossier),
        "reports": [cite_report(report) for report in reports],
        "pictures": state_pictures(step.revision),
        "revisions": 0,
        **stated,
    }
    decision = Decision(
        revision=step.revision,
        approval=approval,
        report=reports[-1],
        kind=kind,
        reason=reason,
        document=submission.document,
        verdict=submission.verdict.as_json(),
    )
    return _record(step, decision, statement)


def decision_on_approval(
    step: Step, kind: Decision.Kind, approval: Approval, *, reason: str = "", **stated: Any
) -> Decision:
    """A decision on the type as it was last approved."""
    standing = standing_decision(approval)
    statement = {name: standing.statement[name] for name in ("reports", "pictures", "revisions")}
    authority = state_parties(step.dossier)["authority"]
    statement["parties"] = {**standing.statement["parties"], "authority": authority}
    decision = Decision(
        revision=standing.revision,
        approval=approval,
        report=standing.report,
        kind=kind,
        reason=reason,
        document=standing.document,
        verdict=standing.verdict,
    )
    return _record(step, decision, statement | stated)


def _record(step: Step, decision: Decision, statement: dict[str, Any]) -> Decision:
    authority, approval = step.organisation, decision.approval
    assert step.by is not None
    assert authority is not None
    require_usable_key(str(authority.pk))
    party = approval.party if approval else authority.party_number
    decision.statement = statement | {
        "issuer": str(authority.pk),
        "party_number": party if step.dossier.book.series else None,
        "extension": approval.extension if approval else None,
        "entry": approval.slug if approval else None,
        "reference": step.dossier.reference,
        "place": authority.place,
        "date": timezone.localdate().isoformat(),
        "signatory": step.by.name,
    }
    require_printable(decision.statement, decision.reason, decision.document)
    decision.dossier, decision.number = step.dossier, approval.number if approval else ""
    decision.decided_by, decision.decided_at = step.by, timezone.now()
    decision.save()
    for paper in papers_due(decision):
        job_enqueue(paper_issue, scope=str(step.dossier.pk), decision_id=decision.pk, paper=paper.value)
    return decision


def describe_type(approval: Approval, step: Step, submission: Submission) -> None:
    """Make the register's entry say what is now approved, and save it."""
    block = submission.document[submission.document["subject"]]
    make = block.get("make") or block.get("trade_name", "")
    approval.type_name = f"{make} {block.get('type_name', '')}".strip()
    approval.revision, approval.holder = step.revision, step.dossier.manufacturer.name
    approval.decided_on = timezone.localdate()
    approval.remind_on = AT_ONCE  # The tests that production must pass may be others now.
    approval.save()
    step.dossier.number = approval.number
    step.make_findable(approval.number)
    step.move_to(Stage.APPROVED)


def return_to_approved(step: Step, approval: Approval, stage: Stage = Stage.APPROVED) -> None:
    """Leave an open change behind. Its revision stays on file, and later reports state its runs."""
    standing = standing_decision(approval)
    if left := set(runs_that_count(step.revision)) - set(runs_that_count(standing.revision)):
        evaluation = evaluation_of(step.revision)
        for run in left:
            run.last_outcome = evaluation.outcome(run.requirement).as_json()
            run.save(update_fields=["last_outcome"])
    step.dossier.revision_number = standing.revision.number
    step.dossier.verdict = standing.verdict["verdict"]
    step.revision = standing.revision
    step.move_to(stage)


def hold_cited_approval(step: Step) -> None:
    """So that no decision slips past the withdrawal of the REESS approval that it rests on."""
    if citation := citation_of(step.revision):
        lock_cited(citation.key)


def require_impartial(step: Step, reports: Iterable[Report]) -> None:
    assert step.by is not None
    if reason := partiality(step.dossier, step.by, reports):
        raise NotAllowed(reason)


def require_none(obstacles: list[str]) -> None:
    if obstacles:
        raise Refusal(" ".join(obstacles))


def require_approval(step: Step) -> Approval:
    approval = Approval.objects.filter(dossier=step.dossier).first()
    if approval is None:
        raise Refusal(_("No approval has been granted in this dossier."))
    return approval
