"""Why an authority cannot say yes. Pages list these, and the services check them again under the lock."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.models import Role, User
from approval.citing import citation_blockers
from approval.comparison import Comparison
from approval.selectors import latest_production_check
from dossiers.models import Dossier, Revision, Side
from dossiers.steps import acting_organisation
from reports.assembly import runs_that_count
from reports.models import Report, Run, StoredVerdict
from reports.services.signing import is_designated
from reports.statement import Submission
from rules.rulebook import Ending
from rules.verdict import Status
from web.languages import translated

UNCHECKED_PRODUCTION = gettext_lazy(
    "A satisfactory check of the control of production must be on record first."
)


def grant_obstacles(dossier: Dossier, report: Report, evidence: Submission | StoredVerdict) -> list[str]:
    """Against a grant or an extension on a report. `evidence` is as it stands now, not as it was signed.

    A stored verdict is good for a glance. A decision judges afresh.
    """
    obstacles = []
    if evidence.digest != report.evidence_digest:
        obstacles.append(_("The evidence is no longer what report %(number)s signed.") % {"number": report})
    if not is_designated(dossier):
        obstacles.append(_("The technical service is no longer designated for this rulebook."))
    return obstacles + _against_any_approval(dossier, report.revision, evidence.status)


def acceptance_obstacles(comparison: Comparison) -> list[str]:
    """Against accepting a change with no further test (7.1.1)."""
    revision, submission = comparison.revision, comparison.submission
    obstacles = []
    if set(submission.runs) != set(runs_that_count(comparison.standing.revision)):
        obstacles.append(_("Tests were added or repeated since the approval, so a further report is needed."))
    message = _("“%(test)s” failed when a like change was tested before, so a further report is needed.")
    obstacles += [message % {"test": translated(title)} for title in _failed_before(comparison)]
    return obstacles + _against_any_approval(revision.dossier, revision, submission.status)


def _failed_before(comparison: Comparison) -> Iterator[str]:
    """The tests that failed in an abandoned or refused change to any of the same items."""
    items = {each.field for each in comparison.differences}
    counting = {run.requirement: run.number for run in comparison.submission.runs}
    for run in comparison.revision.dossier.runs.exclude(last_outcome=None):
        outcome = run.last_outcome or {}
        if outcome.get("status") == Status.FAIL and run.number > counting.get(run.requirement, 0):
            tried = (Comparison.of(use.revision) for use in run.uses.all())
            if any(each.field in items for change in tried for each in change.differences):
                yield outcome["title"]


def revision_obstacles(comparison: Comparison) -> list[str]:
    """Against keeping the number, once a change is acceptable."""
    stated = {each.field for each in comparison.on_the_form}
    if not (labels := [each.label for each in comparison.differences_to_read if each.field in stated]):
        return []
    message = _("What the approval itself states would change (%(items)s), so this needs an extension.")
    return [message % {"items": "; ".join(labels)}]


def partiality(dossier: Dossier, person: User, reports: Iterable[Report]) -> str | None:
    """Why this person must leave the decision to another."""
    if acting_organisation(dossier, person, Side.APPLICANT, role=Role.VIEWER):
        return _("You act for the applicant, so another person must decide.")
    reports = list(reports)
    entered = Run.objects.filter(reports__in=reports, entered_by=person)
    if any(report.signed_by_id == person.pk for report in reports) or entered.exists():
        return _("You took part in the testing, so another person must decide.")
    return None


def _against_any_approval(dossier: Dossier, revision: Revision, status: Status) -> list[str]:
    obstacles = [blocker.message for blocker in citation_blockers(revision)]
    if status is not Status.PASS:
        obstacles.append(_("The verdict on the evidence is not a pass."))
    check = latest_production_check(dossier)
    if check is None or not check.satisfactory:
        obstacles.append(str(UNCHECKED_PRODUCTION))
    authority = dossier.authority
    assert authority is not None
    numbered_by = authority.party_number if dossier.book.ending is Ending.APPROVAL else authority.code
    if not (authority.is_authority and numbered_by):
        obstacles.append(_("%(name)s can no longer approve under this rulebook.") % {"name": authority})
    return obstacles
