"""The authority's check, grant and refusal."""

from functools import partial
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from accounts.confirming import weighty
from approval.citing import citation_of
from approval.comparison import Comparison
from approval.forms import GrantForm, ProductionCheckForm, RefusalForm
from approval.obstacles import grant_obstacles, partiality
from approval.overview.matrix import matrix
from approval.selectors import latest_production_check
from approval.services.decisions import approval_grant, approval_refuse, production_check_record
from approval.views.base import offer_step
from dossiers.models import Dossier, Stage
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.views.base import posted
from reports.selectors import latest_report
from reports.statement import Submission
from rules.verdict import Status


@dossier_view
def production_check(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    return offer_step(
        request,
        dossier,
        ProductionCheckForm(posted(request)),
        partial(production_check_record, dossier=dossier, by=request.user),
        title=_("Check the control of production"),
        intro=_("Approval needs a satisfactory check on record. The latest check counts."),
        submit=_("Record the check"),
        done=_("The check is on record."),
    )


@dossier_view
@weighty
def grant(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    case = _case(request, dossier, to_grant=True)
    return offer_step(
        request,
        dossier,
        GrantForm(posted(request), initial={"report": str(case.get("report", ""))}),
        partial(approval_grant, dossier=dossier, by=request.user),
        template="approval/decide.html",
        title=_("Extend the approval") if dossier.number else _("Grant approval"),
        intro=_("This draws the next number and issues sealed documents. Only a withdrawal undoes it."),
        submit=_("Extend the approval") if dossier.number else _("Grant approval"),
        done=_("The approval is extended.") if dossier.number else _("Approval is granted."),
        **case,
    )


@dossier_view
@weighty
def refuse(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    case = _case(request, dossier, to_grant=False)
    if dossier.number:
        title, intro = _("Refuse the change"), _("The approval stays as it was.")
    else:
        title, intro = _("Refuse approval"), _("This closes the dossier. For a correction, send it back.")
    return offer_step(
        request,
        dossier,
        RefusalForm(posted(request), initial={"report": str(case.get("report", ""))}),
        partial(approval_refuse, dossier=dossier, by=request.user),
        template="approval/decide.html",
        title=title,
        intro=intro,
        submit=title,
        danger=True,
        done=_("The refusal is on record."),
        **case,
    )


def _case(request: SignedInRequest, dossier: Dossier, *, to_grant: bool) -> dict[str, Any]:
    """What an officer reads before deciding."""
    revision = dossier.current_revision()
    report = latest_report(revision)
    if dossier.stage != Stage.DECISION or report is None:
        return {}
    submission = Submission.of(revision)
    verdict = submission.verdict.as_json()
    obstacles = grant_obstacles(dossier, report, submission) if to_grant else []
    if reason := partiality(dossier, request.user, [report]):
        obstacles.append(reason)
    return {
        "report": report,
        "verdict": verdict,
        "rows": [row for row in matrix(dossier, verdict) if row.status != Status.NOT_APPLICABLE],
        "check": latest_production_check(dossier),
        "citation": citation_of(revision),
        "comparison": Comparison.of(revision) if dossier.number else None,
        "obstacles": [(each, "") for each in obstacles],
    }
