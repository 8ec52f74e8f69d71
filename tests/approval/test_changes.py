"""Revisions, extensions, and the ends of an approval."""

import datetime

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from approval.citing import lapsed_citation
from approval.comparison import Comparison
from approval.papers.selectors import papers_of
from approval.services.changes import Outcome, change_assess
from approval.services.citations import citations_flag
from approval.services.endings import dispatch_record
from dossiers.models import Dossier, Side, Stage
from dossiers.services.returning import dossier_send_back
from reports.assembly import document_of
from web.errors import Conflict, Refusal

pytestmark = pytest.mark.usefixtures("quick_documents")
CONTROL = {"electronic_control": "A second management unit"}


def reports_of(decision):
    return [each["number"] for each in decision.statement["reports"]]


def test_a_change_starts_as_a_copy_and_abandoning_it_leaves_no_trace_on_the_type(life):
    it = life(subject="vehicle")
    approved = document_of(it.dossier.current_revision())
    comparison = Comparison.of(it.change("Nothing yet").dossier.current_revision())
    assert comparison.submission.document == approved.model_copy(update={"date": None}).as_json()
    assert comparison.revision.pictures.count() == it.approval.revision.pictures.count() > 0
    with pytest.raises(Refusal, match="Nothing differs"):
        it.apply()
    it.abandon().change("Faster", vehicle={"max_speed_km_h": 200}).apply().abandon()
    assert it.dossier.stage == Stage.APPROVED
    assert document_of(it.dossier.current_revision()) == approved


def test_a_revision_keeps_the_number_and_an_extension_takes_the_next(life, run_jobs):
    it = life()
    revised = it.change("Control", reess=CONTROL).apply().revise().decision
    it.change("New name", reess={"type_name": "EC-53"}).apply()
    with pytest.raises(Refusal, match="needs an extension"):
        it.revise()
    extended = it.extend().decision
    run_jobs()
    assert [each.name for each in papers_of(revised) + papers_of(extended)] == [
        "IF E4-100R02-00-0001-00 Rev.01.pdf",
        "CERT E4-100R02-00-0001-01.pdf",
        "IF E4-100R02-00-0001-01.pdf",
    ]
    assert reports_of(extended) == [it.report.number]
    assert (it.approval.number, it.dossier.number) == ("E4*100R02/00*0001*01",) * 2
    assert "EC-53" in it.approval.type_name


def test_no_change_is_accepted_untested_unless_the_signed_tests_still_pass(life):
    it = life().change(
        "Higher current", reess={"max_operating_c": 200, "open_type": True, "electrolyte": "aqueous"}
    )
    it.apply()
    for accept in (it.revise, it.extend):
        with pytest.raises(Refusal, match="not a pass"):
            accept()
    before = it.approval
    it.assess(Outcome.REFUSAL, "It needs the hydrogen test")
    after = it.approval
    assert (after.number, after.revision, after.status) == (before.number, before.revision, "granted")
    assert (it.dossier.stage, it.dossier.revision_number, it.dossier.verdict) == (Stage.APPROVED, 0, "pass")


def test_unsigned_tests_never_slip_into_an_approval_under_7_1_1(life, cast):
    it = life().change("Control", reess=CONTROL).apply().require_tests().repeat("vibration")
    dossier_send_back(dossier=it.dossier, by=cast.engineer, reason="A question", to=Side.APPLICANT)
    with pytest.raises(Refusal, match="further report is needed"):
        it.apply().extend()


def test_an_extension_on_further_tests_carries_over_the_reports_that_still_count(
    life, run_jobs, quick_documents
):
    it = life()
    first = it.report.number
    it.change("A stiffer casing", reess={"casing": "Steel"}).apply()
    assert "vibration" in Comparison.of(it.dossier.current_revision()).impact.repeat
    second = it.require_tests().repeat("vibration").sign().grant().report.number
    assert reports_of(it.decision) == [first, second]
    it.change("A lighter casing", reess={"casing": "Magnesium"}).apply().require_tests().repeat("vibration")
    assert reports_of(it.sign().grant().decision) == [first, it.report.number]
    assert it.approval.number.endswith("*0001*02")
    run_jobs()
    assert any("(if applicable) A lighter casing" in text for text in quick_documents.texts)


def test_a_change_that_fails_its_further_tests_leaves_the_approval_standing(life, run_jobs, quick_documents):
    it = life().change("Casing", reess={"casing": "Card"}).apply().require_tests()
    observed = it.document["tests"]["vibration"]["observed"] | {"rupture": True}
    it.repeat("vibration", {"observed": observed}).sign()
    with pytest.raises(Refusal, match="not a pass"):
        it.grant()
    assert it.refuse().approval.number.endswith("*0001*00")
    assert it.dossier.stage == Stage.APPROVED
    run_jobs()
    assert any("stands as it was" in text for text in quick_documents.texts)


def test_the_authority_decides_only_on_the_change_that_it_read(life, cast):
    it = life().change("Control", reess=CONTROL).apply()
    read = Comparison.of(it.dossier.current_revision()).digest
    it.abandon().change("Other", reess={"electronic_control": "None"}).apply()
    with pytest.raises(Conflict):
        change_assess(dossier=it.dossier, by=cast.officer, outcome="revision", reason="Fine", digest=read)


def test_a_withdrawal_ends_an_open_change_and_states_the_type_as_approved(life):
    it = life()
    approved = it.decision.document["reess"]["electronic_control"]
    it.change("Control", reess=CONTROL).apply().withdraw()
    assert it.decision.document["reess"]["electronic_control"] == approved
    assert (it.dossier.stage, it.dossier.revision_number) == (Stage.WITHDRAWN, 0)
    events = it.dossier.events.count()
    for step in (it.withdraw, it.extend, it.cease_production, it.abandon, lambda: it.change("More")):
        with pytest.raises(Refusal, match="Withdrawn"):
            step()
    assert it.dossier.events.count() == events


def test_withdrawing_a_reess_flags_all_that_rests_on_it_once(life, vehicle_on, run_jobs):
    reess = life()
    approved, waiting = vehicle_on(reess, "grant"), vehicle_on(reess)
    unrelated = life("describe", "vehicle")
    reess.withdraw()
    with pytest.raises(Refusal, match="no longer stands"):
        waiting.grant()  # Even before the job has told it.
    run_jobs()
    citations_flag(approval=reess.approval)
    told = [
        each.dossier.events.filter(verb="citation_lapsed").count() for each in (approved, waiting, unrelated)
    ]
    assert told == [1, 1, 0]
    assert lapsed_citation(approved.approval.revision) == reess.approval
    assert approved.approval.status == "granted"
    waiting.dossier.refresh_from_db()
    assert waiting.dossier.verdict == "fail"
    with pytest.raises(Refusal, match="no longer stands"):
        approved.change("Fuse", vehicle={"fuse_type": "Other"}).apply()


def test_production_is_discontinued_only_on_the_holders_notice_and_sent_only_when_logged(
    life, cast, run_jobs
):
    it = life()
    with pytest.raises(Refusal, match="has not given notice"):
        it.discontinue()
    assert it.cease_production().discontinue().approval.status == "discontinued"
    with pytest.raises(Refusal, match="not issued yet"):
        it.communicate()
    run_jobs()
    assert not it.decision.dispatches.exists()
    early = timezone.localdate() - datetime.timedelta(days=2)
    with pytest.raises(ValidationError, match="between the decision and today"):
        dispatch_record(decision=it.decision, by=cast.officer, sent_on=early, means="post", recipients="E1")
    assert it.communicate().decision.dispatches.get().sent_by == cast.officer


def test_abandoning_a_change_does_not_bury_the_test_that_it_failed(life, cast):
    lighter = {"casing": "A lighter casing"}
    it = life().change("New casing", reess=lighter).apply().require_tests()
    it.repeat("vibration", {"observed": {"fire": True}})
    dossier_send_back(dossier=it.dossier, by=cast.engineer, reason="It caught fire.")
    it.abandon().change("New name", reess={"type_name": "EC-53"}).apply().extend()
    with pytest.raises(Refusal, match="failed when a like change"):
        it.change("New casing", reess=lighter).apply().extend()
    report = it.require_tests().repeat("vibration").sign().report
    assert [run["outcome"]["status"] for run in report.statement["earlier_runs"]] == ["pass", "fail"]


def test_a_change_is_no_way_to_try_another_holders_figures(life, vehicle_on, cast, client):
    reess = life()
    vehicle = vehicle_on(reess, "grant")
    Dossier.objects.filter(pk=reess.dossier.pk).update(manufacturer=cast.rival)
    vehicle.change("A guess", reess={"mass_kg": 999}).apply()
    for person, is_told in [(cast.applicant, False), (cast.officer, True)]:
        client.force_login(person)
        page = client.post(reverse("dossier-assess", args=[vehicle.dossier.pk]), {"outcome": ""})
        assert ("differs from the REESS" in page.text) is is_told
    with pytest.raises(Refusal, match="differs from the REESS"):
        vehicle.extend()
