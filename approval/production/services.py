"""Planning, recording, correcting and inspecting production."""

import datetime
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from approval.models import Approval, ControlPlan, CorrectiveAction, Inspection, NonConformity, SampleRecord
from approval.models.approvals import AT_ONCE
from approval.models.production import Entered
from approval.production.judging import awaits_a_log, judge_sample
from approval.production.selectors import Control
from dossiers.models import Attachment, Dossier, Side
from dossiers.steps import Step, require_version, step_on
from reports.services.runs import cited_files, inputs_as_entered
from rules import jsontext
from rules.verdict import Status
from web.dates import is_between_then_and_today
from web.errors import Refusal
from web.languages import translated
from web.text import fold

MOST_MONTHS = 120


def control_plan_set(
    *, dossier: Dossier, by: User, version: int, every_months: Mapping[str, int], **described: Any
) -> ControlPlan:
    """`version` is the one that was read: 0 before any plan. `described` are the plan's other fields."""
    with _control_step(dossier, by, Side.APPLICANT) as (step, control):
        require_version(read=version, stored=control.plan.version if control.plan else 0)
        if faults := _faults_in_schedule(control, every_months):
            raise ValidationError(faults)
        plan = ControlPlan(dossier=dossier, version=version + 1, every_months=dict(every_months), **described)
        _enter(step, plan)
        Approval.objects.filter(dossier=dossier).update(has_control_plan=True)
        wording = gettext_noop("set version %(version)s of the control plan for production")
        step.record(
            "production_planned", wording, version=plan.version, every_months=every_months, **described
        )
        return plan


def sample_record(
    *,
    dossier: Dossier,
    by: User,
    requirement: str,
    sample: str,
    tested_on: datetime.date,
    inputs: Mapping[str, Any],
    batch: str = "",
    attachments: Collection[Attachment] = (),
) -> SampleRecord:
    """The holder tests its own samples (8.3.5); the technical service and the authority may too (8.4)."""
    with _control_step(dossier, by, *Side) as (step, control):
        asked = control.requirements.get(requirement)
        if asked is None or asked.inputs is None:
            raise ValidationError({"requirement": _("The approved type did not have to pass such a test.")})
        _require_day("tested_on", tested_on, since=control.approval.granted_on, what=_("the grant"))
        inputs = inputs_as_entered(asked.inputs, inputs, by=by, stored={})
        if any(each.dossier_id != dossier.pk for each in attachments):
            raise ValidationError({"attachments": _("A file of another dossier cannot be attached.")})
        files = {*attachments, *cited_files(dossier, asked.inputs, inputs)}
        judged = judge_sample(control.decision, requirement, inputs, tested_on)
        if not awaits_a_log(control.decision, judged):
            record = SampleRecord(
                dossier=dossier,
                number=dossier.sample_records.count() + 1,
                decision=control.decision,
                requirement=requirement,
                title=asked.title,
                sample=sample.strip(),
                batch=batch.strip(),
                tested_on=tested_on,
                inputs=inputs,
                outcome=judged.outcome.as_json(),
                status=judged.outcome.status.value,
                search_text=fold(asked.title, sample, batch),
            )
            _keep(step, record, files)
            return record
    # Outside the step, whose failure would take back the job that reads the log.
    raise Refusal(_("The log is being read, so nothing was recorded yet. Try again in a moment."))


def _keep(step: Step, record: SampleRecord, files: Collection[Attachment]) -> None:
    verb, wording = (
        "sample_recorded",
        gettext_noop("recorded “%(test)s” of production sample %(sample)s: %(status)s"),
    )
    if record.status == Status.FAIL:
        verb, wording = (
            "sample_failed",
            gettext_noop("recorded that production sample %(sample)s failed “%(test)s”"),
        )
        record.non_conformity = _failure(step.dossier, record.tested_on, record.requirement, record.title)
    elif record.status == Status.PASS and _is_a_new_sample(record):
        record.non_conformity = _proof(step.dossier, record.tested_on, record.requirement)
    _enter(step, record)
    record.attachments.set(files)
    step.record(
        verb,
        wording,
        record=record.number,
        test=record.title,
        sample=record.sample,
        tested_on=record.tested_on,
        status=record.status,
        digest=jsontext.digest(record.inputs),
    )
    _close_if_settled(step, record.non_conformity)


def corrective_action_record(
    *,
    non_conformity: NonConformity,
    by: User,
    cause: str,
    action: str,
    affected: str,
    taken_on: datetime.date,
) -> CorrectiveAction:
    with _control_step(non_conformity.dossier, by, Side.APPLICANT) as (step, _control):
        non_conformity.refresh_from_db()
        if non_conformity.closed_on:
            raise Refusal(_("This non-conformity is closed."))
        _require_day("taken_on", taken_on, since=non_conformity.last_failed_on, what=_("the latest failure"))
        stated = {"cause": cause.strip(), "action": action.strip(), "affected": affected.strip()}
        taken = CorrectiveAction(non_conformity=non_conformity, taken_on=taken_on, **stated)
        _enter(step, taken)
        non_conformity.is_corrected = True
        non_conformity.save()
        wording = gettext_noop("recorded a corrective action for non-conformity %(number)s")
        step.record("corrected", wording, number=non_conformity.number, taken_on=taken_on, **stated)
        _close_if_settled(step, non_conformity)
        return taken


def inspection_record(
    *,
    dossier: Dossier,
    by: User,
    inspected_on: datetime.date,
    production_unit: str,
    records_presented: bool,
    satisfactory: bool,
    findings: str,
    samples_taken: int = 0,
) -> Inspection:
    with _control_step(dossier, by, Side.AUTHORITY) as (step, control):
        _require_day("inspected_on", inspected_on, since=control.approval.granted_on, what=_("the grant"))
        if satisfactory and not records_presented:
            message = _("An inspection at which the records were not presented is not satisfactory (8.4.1).")
            raise ValidationError({"satisfactory": message})
        stated = {
            "inspected_on": inspected_on,
            "production_unit": production_unit.strip(),
            "records_presented": records_presented,
            "samples_taken": samples_taken,
            "satisfactory": satisfactory,
            "findings": findings.strip(),
        }
        found = _proof(dossier, inspected_on) if satisfactory else _failure(dossier, inspected_on)
        inspection = Inspection(dossier=dossier, non_conformity=found, **stated)
        _enter(step, inspection)
        latest = dossier.inspections.latest("inspected_on").inspected_on
        Approval.objects.filter(dossier=dossier).update(last_inspected_on=latest)
        if satisfactory:
            wording = gettext_noop("inspected %(production_unit)s, and found production satisfactory")
        else:
            wording = gettext_noop("inspected %(production_unit)s, and found production unsatisfactory")
        step.record("inspected", wording, **stated)
        _close_if_settled(step, found)
        return inspection


@contextmanager
def _control_step(dossier: Dossier, by: User, *sides: Side) -> Iterator[tuple[Step, Control]]:
    """At any stage, since production goes on under the approval while a change to it is under way."""
    with step_on(dossier, by, *sides) as step:
        if dossier.book.production is None:
            raise Refusal(
                _("%(book)s has no control of production.") % {"book": translated(dossier.book.name)}
            )
        control = Control.of(dossier)
        if control is None or not control.in_force:
            raise Refusal(_("Production is controlled only while an approval is in force."))
        yield step, control
        Approval.objects.filter(dossier=dossier).update(remind_on=AT_ONCE)  # Any step can move a due date.


def _enter(step: Step, row: Entered) -> None:
    assert step.by is not None
    assert step.organisation is not None
    row.entered_by, row.organisation = step.by, step.organisation
    row.clean_fields(exclude=["inputs", "every_months"])
    row.save()


def _require_day(field: str, day: datetime.date, *, since: datetime.date, what: str) -> None:
    if not is_between_then_and_today(day, since):
        message = _("Give a date between %(what)s, %(since)s, and today.") % {"what": what, "since": since}
        raise ValidationError({field: message})


def _faults_in_schedule(control: Control, every_months: Mapping[str, int]) -> dict[str, str]:
    faults = {}
    for key in {**control.requirements, **every_months}:
        if key not in control.requirements:
            faults[key] = _("The approved type did not have to pass such a test.")
        elif key not in every_months:
            faults[key] = _("The plan must hold every test that the type had to pass (8.3.5).")
        elif not 1 <= every_months[key] <= MOST_MONTHS:
            faults[key] = _("Give 1 to %(most)d months.") % {"most": MOST_MONTHS}
    return {f"every_months.{key}": fault for key, fault in faults.items()}


def _is_a_new_sample(record: SampleRecord) -> bool:
    """Testing the same sample until it passes is no further sampling. An invalid test may be repeated."""
    judged = record.dossier.sample_records.filter(
        requirement=record.requirement, status__in=[Status.PASS, Status.FAIL]
    )
    return fold(record.sample) not in map(fold, judged.values_list("sample", flat=True))


def _failure(dossier: Dossier, day: datetime.date, requirement: str = "", title: str = "") -> NonConformity:
    """Open a non-conformity, or set back the open one: what was done about it was not enough."""
    found = dossier.non_conformities.filter(requirement=requirement, closed_on=None).first() or NonConformity(
        dossier=dossier,
        number=dossier.non_conformities.count() + 1,
        requirement=requirement,
        title=title,
        opened_on=day,
        last_failed_on=day,
    )
    found.opened_on, found.last_failed_on = min(found.opened_on, day), max(found.last_failed_on, day)
    found.is_corrected = found.is_shown_to_conform = False
    found.save()
    return found


def _proof(dossier: Dossier, day: datetime.date, requirement: str = "") -> NonConformity | None:
    """The open non-conformity that a good result answers. One from before the failure answers none."""
    answered = dossier.non_conformities.filter(
        requirement=requirement, closed_on=None, last_failed_on__lte=day
    )
    if found := answered.first():
        found.is_shown_to_conform = True
        found.save()
    return found


def _close_if_settled(step: Step, found: NonConformity | None) -> None:
    if found and not found.lacks:
        found.closed_on = timezone.localdate()
        found.save()
        wording = gettext_noop("completed what non-conformity %(number)s demanded, which is now closed")
        step.record("conformity_restored", wording, number=found.number)
