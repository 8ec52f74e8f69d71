"""Steps, opening, renaming, sending back and jobs."""

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404
from django.utils.html import escape

from dossiers.models import Counter, Dossier, Side, Stage
from dossiers.selectors import sent_back
from dossiers.services.returning import dossier_send_back
from dossiers.steps import locked, step_on
from jobs.models import Job
from rules.catalogue import RULEBOOKS
from web.errors import NotAllowed, Refusal


@pytest.mark.parametrize(
    ("person", "stage", "error", "reason"),
    [
        ("outsider", Stage.TESTING, Http404, None),
        ("viewer", Stage.TESTING, NotAllowed, "Editor"),
        ("engineer", Stage.TESTING, NotAllowed, "applicant"),
        ("applicant", Stage.DRAFT, Refusal, "Testing"),
    ],
)
def test_a_step_is_refused_with_its_reason(dossier, cast, person, stage, error, reason):
    with (
        pytest.raises(error, match=reason),
        step_on(dossier, getattr(cast, person), Side.APPLICANT, stages=[stage]),
    ):
        pytest.fail("The step was taken.")


def test_a_step_sees_the_dossier_as_it_is_now(dossier, cast):
    Dossier.objects.update(stage=Stage.DECISION)
    with pytest.raises(Refusal), step_on(dossier, cast.engineer, *Side, stages=[Stage.TESTING]):
        pytest.fail("The step was taken.")


def test_a_step_that_fails_leaves_no_event_or_job(dossier, cast):
    def take():
        with step_on(dossier, cast.engineer, *Side) as step:
            step.move_to(Stage.DECISION)
            step.record("signed", "signed")
            raise Refusal("Too late")

    with pytest.raises(Refusal):
        take()
    dossier.refresh_from_db()
    assert (dossier.stage, dossier.events.count(), Job.objects.count()) == (Stage.TESTING, 2, 0)


def test_a_number_that_is_rolled_back_is_drawn_again(db):
    with transaction.atomic():
        Counter.draw("a")
        transaction.set_rollback(True)
    assert [Counter.draw("a"), Counter.draw("b"), Counter.draw("a")] == [1, 1, 2]


def test_every_rulebook_is_offered_with_its_notices_and_can_be_opened(cast, signed_in, api):
    client = signed_in(cast.agent)
    page = client.get("/dossiers/new/").text
    listed = {book["id"]: book for book in api(cast.agent).get("/api/v1/rulebooks/").json()["results"]}
    applicant = f"{cast.manufacturer.pk}/{cast.representative.pk}"
    for book in RULEBOOKS.values():
        assert all(escape(notice) in page for notice in book.all_notices)
        assert (listed[book.id]["notices"], listed[book.id]["subjects"]) == (
            [*book.all_notices],
            [*book.parts],
        )
        for subject in book.parts:
            client.post(
                "/dossiers/new/",
                {"name": "Pack", "applicant": applicant, "rulebook": book.id, "subject": subject},
            )
            dossier = Dossier.objects.get(
                rulebook=book.id, subject=subject, representative=cast.representative
            )
            assert escape(book.banner) in client.get(f"/dossiers/{dossier.pk}/questions/ask/").text


def test_a_subject_that_the_rulebook_lacks_is_refused_beside_the_field(cast, signed_in):
    typed = {"name": "Kept", "applicant": f"{cast.manufacturer.pk}/", "rulebook": "iso-18243-2017"}
    answer = signed_in(cast.applicant).post("/dossiers/new/", typed | {"subject": "vehicle"})
    assert list(answer.context["form"].errors) == ["subject"]
    assert 'value="Kept"' in answer.text
    assert not Dossier.objects.exists()


def test_nobody_opens_a_dossier_in_the_name_of_a_stranger(cast, api, opened):
    def post(user, manufacturer, **more):
        body = {"name": "Pack", "rulebook": "un-r100-02", "subject": "reess", "manufacturer": manufacturer}
        return api(user).post("/api/v1/dossiers/", body | more)

    hidden, absent = post(cast.outsider, cast.manufacturer.pk), post(cast.outsider, "0" * 32)
    assert (hidden.status_code, hidden.json()) == (400, absent.json())
    assert post(cast.viewer, cast.manufacturer.pk).status_code == 400
    assert post(cast.outsider, cast.manufacturer.pk, representative=cast.rival.pk).status_code == 400
    with pytest.raises(NotAllowed):
        opened(by=cast.outsider, representative=cast.rival)
    with pytest.raises(ValidationError, match="not accredited"):
        opened(representative=cast.rival)
    created = post(cast.agent, cast.manufacturer.pk, representative=cast.representative.pk)
    assert (created.status_code, created.json()["turn"], Dossier.objects.count()) == (201, "applicant", 1)


def test_a_name_is_one_line_and_its_change_is_history(dossier, cast, api):
    client, url = api(cast.applicant), f"/api/v1/dossiers/{dossier.pk}/"
    assert client.patch(url, {"name": "Two\nlines"}).json()["error"]["fields"][0]["path"] == "name"
    for _ in range(2):
        assert client.patch(url, {"name": " 100% pack "}).json()["name"] == "100% pack"
    assert str(dossier.events.get(verb="renamed")) == "renamed the dossier from “Example pack” to “100% pack”"


@pytest.mark.parametrize(
    ("stage", "person", "to", "outcome"),
    [
        (Stage.TESTING, "engineer", Side.APPLICANT, Stage.DRAFT),
        (Stage.TESTING, "engineer", Side.TECHNICAL_SERVICE, Refusal),
        (Stage.TESTING, "officer", Side.APPLICANT, NotAllowed),
        (Stage.TESTING, "applicant", Side.APPLICANT, NotAllowed),
        (Stage.DECISION, "officer", Side.APPLICANT, Stage.DRAFT),
        (Stage.DECISION, "officer", Side.TECHNICAL_SERVICE, Stage.TESTING),
        (Stage.DECISION, "officer", Side.AUTHORITY, ValidationError),
        (Stage.DECISION, "engineer", Side.APPLICANT, NotAllowed),
        (Stage.ASSESSMENT, "officer", Side.APPLICANT, Stage.DRAFT),
        (Stage.APPROVED, "officer", Side.APPLICANT, Refusal),
    ],
)
def test_only_the_side_in_turn_sends_back(opened, cast, stage, person, to, outcome):
    dossier = opened(stage)
    step = {"dossier": dossier, "by": getattr(cast, person), "to": to, "reason": " No drawing "}
    if isinstance(outcome, Stage):
        dossier_send_back(**step)
        assert (Dossier.objects.get().stage, sent_back(dossier).details["reason"]) == (outcome, "No drawing")
    else:
        with pytest.raises(outcome):
            dossier_send_back(**step)
        assert (Dossier.objects.get().stage, sent_back(dossier)) == (stage, None)


def test_the_reason_stands_only_until_the_dossier_moves_on(dossier, cast):
    with pytest.raises(ValidationError, match="reason"):
        dossier_send_back(dossier=dossier, by=cast.engineer, reason=" ")
    dossier_send_back(dossier=dossier, by=cast.engineer, reason="No drawing")
    with locked(dossier) as step:
        step.move_to(Stage.TESTING)
        step.record("applied", "applied")
    assert sent_back(dossier) is None


def test_a_reason_that_comes_too_late_is_kept_on_the_page(dossier, cast, signed_in):
    client, url = signed_in(cast.engineer), f"/dossiers/{dossier.pk}/send-back/"
    assert client.post(url, {"to": "applicant", "reason": "First"}).status_code == 302
    late = client.post(url, {"to": "applicant", "reason": "A long second reason"}).text
    assert "cannot be sent back" in late
    assert "A long second reason" in late


def job_of(dossier, **fields):
    return Job.objects.create(task="A slow job", queue="logs", scope=str(dossier.pk), **fields)


def test_jobs_are_polled_only_while_some_are_under_way(dossier, opened, cast, signed_in):
    client, url = signed_in(cast.viewer), f"/dossiers/{dossier.pk}/jobs/"
    job_of(opened())
    assert "hx-get" not in client.get(url).text
    job = job_of(dossier, state="running", progress=0.4)
    running = client.get(url, {"job": job.pk})
    assert "hx-get" in running.text
    assert "40 %" in running.text
    assert "HX-Trigger" not in running
    Job.objects.update(state="done")
    ended = client.get(url, {"job": job.pk})
    assert "hx-get" not in ended.text
    assert "jobs-finished" in ended["HX-Trigger"]


def test_a_failed_job_shows_its_cause_and_can_be_tried_again(dossier, cast, signed_in, api):
    job = job_of(dossier, state="failed", error="The disk is full.", traceback="secret.py")
    client = signed_in(cast.officer)
    page = client.get(f"/dossiers/{dossier.pk}/history/").text
    listed = api(cast.officer).get(f"/api/v1/dossiers/{dossier.pk}/jobs/").text
    assert all("The disk is full." in each and "secret.py" not in each for each in (page, listed))
    assert "Try again" not in signed_in(cast.viewer).get(f"/dossiers/{dossier.pk}/jobs/").text
    for _ in range(2):
        assert "Waiting" in client.post(f"/dossiers/{dossier.pk}/jobs/{job.pk}/retry/", follow=True).text
    assert dossier.events.filter(verb="retried").count() == 1
