import re

import pytest
from django.core.exceptions import ValidationError
from django.http import Http404
from django.template import Context, Template

from dossiers.models import Question, Side
from dossiers.questions.selectors import open_questions
from dossiers.questions.services import question_answer, question_ask, question_close
from dossiers.questions.topics import topics_of
from web.errors import NotAllowed, Refusal


@pytest.fixture
def ask(dossier, cast):
    usual = {"dossier": dossier, "by": cast.engineer, "addressee": Side.APPLICANT, "text": "Which cells?"}
    return lambda **changes: question_ask(**usual | changes)


def test_a_question_is_asked_answered_and_closed_over_the_api(dossier, cast, api):
    engineer, url = api(cast.engineer), f"/api/v1/dossiers/{dossier.pk}/questions/"
    asked = engineer.post(url, {"text": "Which axis?", "addressee": "applicant", "about": "vibration"}).json()
    assert asked["topic"].startswith("6.2 ")
    assert open_questions(dossier).count() == 1
    thread = f"{url}{asked['id']}/"
    assert api(cast.applicant).post(f"{thread}messages/", {"text": "Vertical."}).json()["is_answered"]
    closed = engineer.post(f"{thread}close/").json()
    assert [each["text"] for each in closed["messages"]] == ["Which axis?", "Vertical."]
    assert not open_questions(dossier).exists()
    assert [each.verb for each in dossier.events.all()][-3:] == ["asked", "answered", "closed"]


@pytest.mark.parametrize(
    ("about", "links"),
    [
        ("vibration", ["tests/vibration/"]),
        ("reess.mass_kg", ["reess/#id_mass_kg"]),
        ("pictures.casing", ["reess/#id_casing"]),
        ("", []),
    ],
)
def test_a_thread_leads_to_what_it_is_about(ask, dossier, cast, client, about, links):
    client.force_login(cast.applicant)
    page = client.get(ask(about=about).get_absolute_url()).text
    assert re.findall(rf'href="/dossiers/{dossier.pk}/([^"]*)"[^\n]*Go to the item', page) == links


def test_only_the_side_that_was_asked_answers(ask, cast):
    question, states = ask(), []
    for by, is_note in [
        (cast.officer, False),
        (cast.applicant, True),
        (cast.applicant, False),
        (cast.officer, False),
        (cast.signer, False),
    ]:
        question_answer(question=question, by=by, text="So.", is_note=is_note)
        states.append(Question.objects.get().is_answered)
    assert states == [False, False, True, True, False]


def test_only_the_side_that_asked_closes_and_then_nobody_replies(ask, cast):
    question = ask()
    stale = Question.objects.get()
    with pytest.raises(NotAllowed):
        question_close(question=question, by=cast.applicant)
    question_close(question=question, by=cast.signer)
    with pytest.raises(Refusal, match="closed"):
        question_answer(question=stale, by=cast.applicant, text="Late.")
    with pytest.raises(Refusal, match="already"):
        question_close(question=stale, by=cast.signer)


@pytest.mark.parametrize(
    "wrong",
    [
        {"text": " \r\n"},
        {"text": "x" * 10_001},
        {"about": "vehicle.category"},
        {"addressee": Side.TECHNICAL_SERVICE},
    ],
)
def test_a_wrong_question_names_its_field_and_leaves_nothing(ask, wrong):
    with pytest.raises(ValidationError) as caught:
        ask(**wrong)
    assert list(caught.value.message_dict) == list(wrong)
    assert not Question.objects.exists()


def test_a_draft_has_nobody_to_ask(ask, opened, cast):
    with pytest.raises(ValidationError, match="takes part"):
        ask(dossier=opened(), by=cast.applicant, addressee=Side.AUTHORITY)


@pytest.mark.parametrize(
    ("path", "topic"),
    [
        ("", ""),
        ("tests.isolation.readings.0.bus", "isolation"),
        ("reess", "reess"),
        ("tests.reess.front_mm", "reess"),
        ("reess.mass_kg", "reess.mass_kg"),
        ("vehicle.buses.0.kind", "vehicle.buses"),
        ("reess.colour", None),
        ("tests.", None),
        ("drop", None),
    ],
)
def test_a_path_leads_to_the_topic_that_holds_it(path, topic):
    assert topics_of("un-r100-02", "vehicle").nearest(path) == topic


def test_a_page_shows_the_threads_about_its_own_subject(ask, dossier, cast, rf):
    for about in ["vibration", "thermal_shock", "reess.mass_kg", "pictures.casing"]:
        ask(about=about, text=f"On {about}?")
    ask(about="vibration", addressee=None, text="On a hidden matter?")
    request = rf.get("/")
    request.user = cast.applicant
    for arguments, shown in [
        ('requirement="vibration"', ["vibration"]),
        ('block="reess"', ["reess.mass_kg", "pictures.casing"]),
    ]:
        template = Template(f"{{% load questions %}}{{% questions_about dossier {arguments} %}}")
        assert (
            re.findall(r"On ([^?]*)\?", template.render(Context({"dossier": dossier, "request": request})))
            == shown
        )


def test_a_note_changes_nothing_that_another_organisation_can_see(
    ask, dossier, cast, signed_in, api, run_jobs, mailoutbox
):
    question = ask(by=cast.applicant, addressee=Side.TECHNICAL_SERVICE)
    run_jobs()
    mailoutbox.clear()
    within = [
        f"/dossiers/{dossier.pk}/{rest}"
        for rest in ["history/", "jobs/", "questions/", f"questions/{question.pk}/"]
    ]
    paths = [*within, "/dossiers/", "/notifications/", "/search/?q=margin"]
    # The representative is on the same side, but is another organisation.
    others = [(signed_in(user), api(user)) for user in (cast.engineer, cast.agent)]

    def seen():
        pages = [client.get(path).text for client, _ in others for path in ["/", *paths]]
        answers = [client.get(f"/api/v1{path}").text for _, client in others for path in ["/queue/", *paths]]
        return [
            re.sub(r'(csrfmiddlewaretoken" value=|X-CSRFToken": )"\w+', "", page) for page in pages
        ] + answers

    before = seen()
    question_answer(question=question, by=cast.applicant, text="Our margin is thin.", is_note=True)
    note = ask(by=cast.applicant, addressee=None, text="The margin again.")
    question_answer(question=note, by=cast.applicant, text="Still the margin.")
    question_close(question=note, by=cast.applicant)
    assert seen() == before

    for client, token in others:
        assert client.get(note.get_absolute_url()).status_code == 404
        assert token.get(f"/api/v1{note.get_absolute_url()}").status_code == 404
    with pytest.raises(Http404):
        question_answer(question=note, by=cast.agent, text="May I?")
    run_jobs()
    assert {message.to[0] for message in mailoutbox} == {cast.viewer.email}
    assert "Our margin is thin." in signed_in(cast.viewer).get(question.get_absolute_url()).text
