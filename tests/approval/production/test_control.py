"""The rules of production control, through its services."""

import datetime

import pytest
from django.core.exceptions import ValidationError
from django.http import Http404
from django.utils import timezone

from approval.models import SampleRecord
from approval.production.selectors import Control, months_after, overdue, under_control
from approval.production.services import control_plan_set, sample_record
from approval.production.tasks import production_remind
from approval.services.endings import approval_withdraw
from dossiers.models import Notification
from dossiers.queue import work_queue
from dossiers.selectors import attachments
from dossiers.services.files import attachment_add
from homologa.demo.journey import sketch
from homologa.demo.production import correct, inspect, plan_write, production_show, sample_test
from jobs.models import Job
from web.errors import Conflict, NotAllowed, Refusal

LEAKS = {"observed.leakage": True}
TOO_SHORT = {"sweeps": 1}


def fail(approved, sample="P-1"):
    return sample_test(approved, "vibration", sample, LEAKS).non_conformity


def lacks(found):
    found.refresh_from_db()
    assert (found.closed_on is None) == bool(found.lacks)
    return found.lacks


@pytest.mark.parametrize("rulebook", ["un-r100-02", "un-l-draft-2014"])
@pytest.mark.parametrize("subject", ["reess", "vehicle"])
@pytest.mark.system
def test_a_sample_that_reads_as_the_type_did_passes_every_test(journey, rulebook, subject):
    approved = journey("grant", subject=subject, rulebook=rulebook)
    production_show(approved)
    control = Control.of(approved.dossier)
    assert [each.closed_on for each in control.non_conformities] == [timezone.localdate()]
    assert control.grounds_for_withdrawal == []
    assert {sample_test(approved, key, "P-9").status for key in control.requirements} == {"pass"}


def test_a_text_without_production_control_has_none(journey):
    certified = journey("grant", rulebook="ais-038-r2")
    assert Control.of(certified.dossier) is None
    assert not under_control().exists()
    with pytest.raises(Refusal, match="has no control of production"):
        inspect(certified)


def test_production_is_controlled_from_the_grant_to_the_withdrawal(journey, cast):
    ready = journey("check_production")
    with pytest.raises(Refusal, match="only while an approval is in force"):
        fail(ready)
    found = fail(ready.grant())
    approval_withdraw(dossier=ready.dossier, by=cast.officer, reason="Samples leak.")
    with pytest.raises(Refusal, match="only while an approval is in force"):
        correct(ready, found)
    assert Control.of(ready.dossier).inspection_due_on is None
    assert not work_queue(cast.applicant)["production"].rows


def test_a_sample_is_judged_against_the_approved_type_not_against_a_draft(life):
    approved = life().change("A lower voltage", reess={"nominal_voltage_v": 100, "working_voltage_v": 100})
    assert sample_test(approved, "vibration", "P-1", {"isolation.resistance_ohm": 20_000}).status == "fail"


def test_a_sample_borrows_nothing_from_the_types_own_test(approved, cast):
    today = timezone.localdate()
    empty = sample_record(
        dossier=approved.dossier,
        by=cast.applicant,
        requirement="vibration",
        sample="P-1",
        tested_on=today,
        inputs={},
    )
    assert empty.status == "incomplete"


def test_a_pass_on_easier_terms_than_were_approved_proves_nothing(approved):
    weaker = {"declared_force_kn": 60, "force_kn": 60}
    record = sample_test(approved, "mechanical_integrity", "P-1", weaker)
    assert record.status == "invalid"
    missed = [each["message"] for each in record.outcome["findings"] if each["status"] != "pass"]
    assert ["not tested on the approved terms" in message for message in missed] == [True]


@pytest.mark.parametrize("action_first", [True, False])
def test_a_failure_stays_open_until_it_is_corrected_and_a_further_sample_passes(approved, action_first):
    found = fail(approved)
    assert lacks(found) == ["a corrective action", "a further sample that passes"]
    steps = [lambda: sample_test(approved, "vibration", "P-2"), lambda: correct(approved, found)]
    steps.pop(action_first)()
    assert len(lacks(found)) == 1
    steps.pop()()
    assert lacks(found) == []
    assert approved.dossier.events.last().verb == "conformity_restored"
    with pytest.raises(Refusal, match="is closed"):
        correct(approved, found)


def test_only_a_valid_pass_of_another_unit_after_the_failure_is_a_further_sample(approved, days_pass):
    earlier = sample_test(approved, "vibration", "P-0").tested_on
    days_pass(5)
    found = fail(approved)
    correct(approved, found)
    assert [
        sample_test(approved, "vibration", " p-1").status,
        sample_test(approved, "vibration", "P-0").status,
        sample_test(approved, "vibration", "P-2", tested_on=earlier).status,
        sample_test(approved, "overcharge", "P-3").status,
        sample_test(approved, "vibration", "P-4", TOO_SHORT).status,
        sample_test(approved, "vibration", "P-4", {"observed.fire": None}).status,
    ] == ["pass"] * 4 + ["invalid", "incomplete"]
    assert lacks(found) == ["a further sample that passes"]
    sample_test(approved, "vibration", "P-4")
    assert lacks(found) == []


def test_a_further_failure_undoes_what_was_done(approved):
    found = fail(approved)
    correct(approved, found)
    assert fail(approved, "P-2") == found
    sample_test(approved, "vibration", "P-3")
    assert lacks(found) == ["a corrective action"]
    correct(approved, found)
    assert fail(approved, "P-4").number == 2


def test_an_unsatisfactory_inspection_needs_a_correction_and_a_satisfactory_one(approved):
    with pytest.raises(ValidationError, match=r"8\.4\.1"):
        inspect(approved, records_presented=False)
    found = inspect(approved, satisfactory=False).non_conformity
    sample_test(approved, "vibration", "P-1")
    correct(approved, found)
    assert lacks(found) == ["a satisfactory inspection"]
    inspect(approved)
    assert lacks(found) == []


def test_a_record_and_its_files_stay_as_they_were_judged(approved, cast):
    photo = attachment_add(dossier=approved.dossier, by=cast.applicant, file=sketch("leak"))
    record = sample_test(approved, "vibration", "P-1", LEAKS, attachments=[photo])
    for change in (record.save, record.delete, lambda: SampleRecord.objects.update(status="pass")):
        with pytest.raises(TypeError):
            change()
    assert attachments(approved.dossier).get(pk=photo.pk).is_cited


def test_a_refused_record_leaves_nothing_behind(approved, cast):
    today, events = timezone.localdate(), approved.dossier.events.count()
    for error, others in [
        (ValidationError, {"sample": " "}),
        (ValidationError, {"tested_on": today + datetime.timedelta(2)}),
        (ValidationError, {"tested_on": today - datetime.timedelta(2)}),
        (ValidationError, {"changes": {"sweeps": -1}}),
        (NotAllowed, {"by": cast.viewer}),
        (Http404, {"by": cast.outsider}),
    ]:
        with pytest.raises(error):
            sample_test(approved, "vibration", **{"sample": "P-1", "changes": LEAKS} | others)
    assert not approved.dossier.non_conformities.exists()
    assert approved.dossier.events.count() == events


def test_a_plan_holds_every_test_of_the_type_and_no_other(approved, cast):
    plan = plan_write(approved)
    fields = ["procedures", "equipment", "record_keeping", "retention_years", "analysis", "version"]
    same = {name: getattr(plan, name) for name in fields} | {
        "dossier": approved.dossier,
        "by": cast.applicant,
    }
    months = {key: 6 for key in plan.every_months if key != "vibration"} | {"drop": 6, "overcharge": 0}
    with pytest.raises(ValidationError) as refused:
        control_plan_set(every_months=months, **same)
    assert set(refused.value.error_dict) == {
        f"every_months.{key}" for key in ("vibration", "drop", "overcharge")
    }
    with pytest.raises(Conflict):
        control_plan_set(every_months=plan.every_months, **same | {"version": 0})
    with pytest.raises(NotAllowed):
        control_plan_set(every_months=plan.every_months, **same | {"by": cast.officer})


def test_only_a_pass_puts_off_the_next_sample(approved, days_pass):
    plan_write(approved, months=1)
    days_pass(40)
    sample_test(approved, "vibration", "P-1", TOO_SHORT)
    sample_test(approved, "overcharge", "P-2")
    control = Control.of(approved.dossier)
    assert [test.requirement.key for test in control.tests if not test.is_overdue] == ["overcharge"]
    assert len(control.grounds_for_withdrawal) == len(control.tests) - 1


def test_a_month_after_the_end_of_a_long_month_is_the_end_of_a_short_one():
    assert months_after(datetime.date(2027, 12, 31), 2) == datetime.date(2028, 2, 29)


def test_an_inspection_is_overdue_the_day_after_a_year_and_each_reminder_is_sent_once(
    approved, cast, days_pass
):
    def state():
        production_remind()
        production_remind()
        is_overdue = Control.of(approved.dossier).inspection_is_overdue
        assert overdue(under_control()).exists() == is_overdue
        reminders = Notification.objects.filter(once__startswith="production/")
        assert {each.user for each in reminders} <= {cast.officer}
        return is_overdue, reminders.count(), len(work_queue(cast.officer)["production"].rows)

    for days, expected in [(334, (False, 0, 0)), (1, (False, 1, 1)), (30, (False, 1, 1)), (1, (True, 2, 1))]:
        days_pass(days)
        assert state() == expected
    inspect(approved)
    assert state() == (False, 2, 0)
    days_pass(366)
    assert state() == (True, 3, 1)


def test_reminding_works_in_batches_and_then_leaves_alone_what_is_not_due(
    approved, journey, monkeypatch, django_assert_num_queries
):
    journey("grant")
    monkeypatch.setattr("approval.production.tasks.BATCH", 1)
    following = Job.objects.filter(task__endswith="production_remind")
    production_remind()
    assert following.delete()[0] == 1
    production_remind()
    assert not following.exists()
    with django_assert_num_queries(2):
        production_remind()


def test_a_new_plan_brings_the_next_reminder_forward(approved, days_pass):
    production_remind()
    plan_write(approved, months=1)
    days_pass(28)
    production_remind()
    assert Notification.objects.filter(once__contains="/tests/").exists()


def test_the_holder_is_reminded_of_its_plan_and_of_tests_that_fall_due(approved, cast, days_pass):
    assert "Write the control plan" in work_queue(cast.applicant)["production"].rows[0].note
    plan_write(approved, months=2)
    fail(approved)
    (row,) = work_queue(cast.applicant)["production"].rows
    assert "a corrective action and a further sample" in row.note
    assert not work_queue(cast.viewer)["production"].rows
    assert not work_queue(cast.outsider)["production"].rows
    for days, count in [(40, 0), (18, 1), (1, 1), (10, 2), (10, 2)]:
        days_pass(days)
        production_remind()
        assert (
            Notification.objects.filter(user=cast.applicant, once__startswith="production/").count() == count
        )
