"""Withdrawal (R100 9), the end of production (10), and telling the contracting parties (4.3)."""

import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Role, User
from approval.models import Approval, Decision, DiscontinuationNotice, Dispatch
from approval.papers.selectors import papers_of
from approval.selectors import discontinuation_notice
from approval.services import recording
from approval.tasks import citing_dossiers_flag
from dossiers.models import Dossier, Side, Stage
from dossiers.steps import Step, require_reason, step_on
from jobs.services import job_enqueue
from rules.rulebook import Ending
from web.dates import is_between_then_and_today, is_future
from web.errors import Refusal
from web.languages import in_english

# An open change never delays a withdrawal, and neither does the end of production.
WITHDRAWING_STAGES = [stage for stage in Stage if stage not in (Stage.WITHDRAWN, Stage.REFUSED)]


def approval_withdraw(*, dossier: Dossier, by: User, reason: str) -> Decision:
    """An open change ends with it."""
    with step_on(dossier, by, Side.AUTHORITY, stages=WITHDRAWING_STAGES, role=Role.SIGNATORY) as step:
        approval, reason = recording.require_approval(step), require_reason(reason)
        decision = recording.decision_on_approval(step, Decision.Kind.WITHDRAWN, approval, reason=reason)
        _end(step, approval, Approval.Status.WITHDRAWN, Stage.WITHDRAWN)
        wording = gettext_noop("withdrew approval %(number)s: %(reason)s")
        step.record("withdrawn", wording, number=approval.number, reason=reason)
        return decision


def discontinuation_notify(
    *, dossier: Dossier, by: User, ceased_on: datetime.date, remarks: str = ""
) -> DiscontinuationNotice:
    with step_on(dossier, by, Side.APPLICANT, stages=[Stage.APPROVED], role=Role.SIGNATORY) as step:
        if discontinuation_notice(dossier):
            raise Refusal(_("The authority has been told already."))
        if is_future(ceased_on):
            raise ValidationError({"ceased_on": _("Give notice once production has ceased.")})
        notice = DiscontinuationNotice.objects.create(
            revision=step.revision, ceased_on=ceased_on, remarks=remarks.strip(), given_by=by
        )
        wording = gettext_noop("gave notice that production ceased for good on %(ceased_on)s")
        step.record("discontinuation_notified", wording, ceased_on=ceased_on, remarks=notice.remarks)
        return notice


def approval_discontinue(*, dossier: Dossier, by: User) -> Decision:
    with step_on(dossier, by, Side.AUTHORITY, stages=[Stage.APPROVED], role=Role.SIGNATORY) as step:
        approval, notice = recording.require_approval(step), discontinuation_notice(dossier)
        if notice is None:
            raise Refusal(_("The holder has not given notice that production has ceased."))
        decision = recording.decision_on_approval(
            step, Decision.Kind.DISCONTINUED, approval, ceased_on=notice.ceased_on.isoformat()
        )
        _end(step, approval, Approval.Status.DISCONTINUED, Stage.DISCONTINUED)
        wording = gettext_noop("recorded that production under %(number)s is definitively discontinued")
        step.record("discontinued", wording, number=approval.number)
        return decision


def dispatch_record(
    *, decision: Decision, by: User, sent_on: datetime.date, means: str, recipients: str
) -> Dispatch:
    """Homologa reaches no other party's systems: the officer who sent the communication says so here."""
    with step_on(decision.dossier, by, Side.AUTHORITY) as step:
        if step.dossier.book.ending is not Ending.APPROVAL:
            raise Refusal(_("This rulebook has no contracting parties to tell."))
        if not papers_of(decision):
            raise Refusal(_("The decision's documents are not issued yet."))
        if not is_between_then_and_today(sent_on, decision.decided_at.date()):
            raise ValidationError({"sent_on": _("Give a date between the decision and today.")})
        dispatch = Dispatch(
            decision=decision, sent_on=sent_on, means=means, recipients=recipients.strip(), sent_by=by
        )
        dispatch.clean_fields()
        dispatch.save()
        with in_english():
            title = str(decision)
        step.record(
            "communicated",
            gettext_noop("sent “%(decision)s” to %(recipients)s on %(sent_on)s"),
            decision=title,
            recipients=dispatch.recipients,
            sent_on=sent_on,
            means=means,
        )
        return dispatch


def _end(step: Step, approval: Approval, status: Approval.Status, stage: Stage) -> None:
    approval.status, approval.decided_on = status, timezone.localdate()
    approval.save()
    recording.return_to_approved(step, approval, stage)
    if approval.subject == Dossier.Subject.REESS:
        # A job, because a vehicle's grant takes its dossier's lock before this approval's.
        job_enqueue(citing_dossiers_flag, scope=str(step.dossier.pk), approval_id=approval.pk)
