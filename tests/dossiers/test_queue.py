import csv
import datetime
import io
from zoneinfo import ZoneInfo

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from accounts.models import Membership, Organisation
from dossiers import queue, search
from dossiers.models import Dossier, Side, Stage
from dossiers.questions.services import question_answer, question_ask
from dossiers.sections import SHOWN, Row, Section
from dossiers.shell import TABS


def titles(user, key):
    return [row.title for row in queue.work_queue(user)[key].rows]


def age(dossier, days):
    Dossier.objects.filter(pk=dossier.pk).update(stage_since=timezone.now() - datetime.timedelta(days))


@pytest.fixture
def one_at_each_stage(opened):
    return {stage: opened(stage, name=stage.value) for stage in Stage}


@pytest.mark.parametrize(
    ("person", "mine", "others"),
    [
        ("applicant", ["draft"], ["assessment", "testing", "decision"]),
        ("viewer", [], ["draft", "assessment", "testing", "decision"]),
        ("engineer", ["testing"], ["assessment", "decision"]),
        ("officer", ["assessment", "decision"], ["testing"]),
        ("outsider", [], []),
    ],
)
def test_a_dossier_waits_for_the_side_whose_turn_it_is(one_at_each_stage, cast, api, person, mine, others):
    user = getattr(cast, person)
    assert (titles(user, "mine"), titles(user, "others")) == (mine, others)
    for turn, expected in [("mine", mine), ("others", others)]:
        listed = api(user).get("/api/v1/dossiers/", {"turn": turn, "sort": "stage_since"}).json()["results"]
        assert [each["name"] for each in listed] == expected


def test_a_representative_has_the_turn_only_in_the_dossiers_that_name_it(opened, cast):
    opened(name="Own")
    opened(name="Represented", by=cast.agent, representative=cast.representative)
    assert titles(cast.agent, "mine") == ["Represented"]


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])
def test_a_stage_is_overdue_the_day_after_its_time_ran_out(opened, cast, settings, zone):
    settings.STAGE_DAYS = {"testing": 10, "draft": 0}
    for days in (10, 11):
        age(opened(Stage.TESTING, name=f"{days} days"), days)
    age(opened(name="A stage with no time"), 1000)
    with timezone.override(ZoneInfo(zone)):
        assert titles(cast.applicant, "overdue") == ["11 days"]
        assert [row.days_overdue for row in queue.work_queue(cast.engineer)["mine"].rows] == [1, 0]


def test_the_page_states_the_times_and_what_is_late(dossier, cast, signed_in, settings):
    settings.STAGE_DAYS = {"testing": 17}
    age(dossier, 21)
    page = signed_in(cast.officer).get("/").text
    assert "17 days" in page
    assert "4 days overdue" in page
    assert "With Example Test House" in page


def test_a_question_waits_for_its_answer_and_then_for_the_asker(dossier, cast):
    def waiting():
        return [len(titles(user, "questions")) for user in (cast.applicant, cast.engineer, cast.officer)]

    question_ask(dossier=dossier, by=cast.officer, addressee=None, text="A note waits for nobody.")
    question = question_ask(dossier=dossier, by=cast.engineer, addressee=Side.APPLICANT, text="Which cells?")
    assert waiting() == [1, 0, 0]
    question_answer(question=question, by=cast.agent, text="Prismatic.")
    assert waiting() == [0, 1, 0]


def test_an_application_adds_rows_and_sections(dossier, cast, signed_in, api, monkeypatch):
    def rows(user):
        return (Row(f"Visit {number} by {user}", "/visit/") for number in range(SHOWN + 5))

    monkeypatch.setattr(queue, "SECTIONS", [Section("visits", "Visits due", rows), Section("mine", "", rows)])
    assert "Visits due" in signed_in(cast.engineer).get("/").text
    sections = {each["key"]: each for each in api(cast.engineer).get("/api/v1/queue/").json()["sections"]}
    assert [row["title"] for row in sections["mine"]["rows"][:2]] == [
        "Example pack",
        "Visit 0 by Eve Engineer",
    ]
    assert (len(sections["visits"]["rows"]), sections["visits"]["has_more"]) == (SHOWN, True)


def test_what_is_late_in_another_section_is_overdue_too(cast, monkeypatch):
    visits = [
        Row(f"{days} ago", "/", due_on=timezone.localdate() - datetime.timedelta(days)) for days in (0, 1)
    ]
    monkeypatch.setattr(queue, "SECTIONS", [Section("visits", "Visits due", lambda user: visits)])
    assert titles(cast.officer, "overdue") == ["1 ago"]


def test_someone_with_no_work_is_led_on(cast, client, signed_in):
    assert reverse("account_login") in client.get("/").text
    assert reverse("accounts:organisation-new") in signed_in(cast.administrator).get("/").text
    assert reverse("dossier-new") in signed_in(cast.applicant).get("/").text
    assert "names you as technical service" in signed_in(cast.engineer).get("/").text
    Organisation.objects.filter(pk=cast.rival.pk).update(requires_two_factor=True)
    assert "Set up two-factor sign-in" in signed_in(cast.outsider).get("/").text
    Membership.objects.filter(user=cast.outsider).delete()
    assert "You act for no organisation" in signed_in(cast.outsider).get("/").text


def test_the_list_filters_alike_in_page_api_and_export(opened, cast, signed_in, api):
    age(opened(Stage.TESTING, name="=Late()"), 500)
    opened(Stage.TESTING, name="Car", subject="vehicle")
    opened(by=cast.outsider, manufacturer=cast.rival, name="Hidden")
    page, client = signed_in(cast.applicant), api(cast.applicant)
    for query, expected in [
        ({"sort": "name"}, ["=Late()", "Car"]),
        ({"overdue": "true"}, ["=Late()"]),
        ({"overdue": "false"}, ["Car"]),
        ({"subject": "vehicle", "stage": "testing", "rulebook": "un-r100-02"}, ["Car"]),
        ({"q": "LATE cells"}, ["=Late()"]),
        ({"organisation": cast.rival.pk}, []),
        ({"verdict": "pass"}, []),
    ]:
        assert [each.name for each in page.get("/dossiers/", query).context["shown"].rows] == expected
        assert [each["name"] for each in client.get("/api/v1/dossiers/", query).json()["results"]] == expected
    exported = page.get("/dossiers/", {"overdue": "true", "export": "csv"}).getvalue().decode("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(exported))
    assert (row["Type"], row["Stage"], row["Authority"]) == ("'=Late()", "Testing", cast.authority.name)


@pytest.mark.parametrize(
    ("path", "most"),
    [
        ("/dossiers/", 7),
        ("/api/v1/dossiers/", 4),
        ("/notifications/", 6),
        ("/dossiers/{}/files/", 11),
        ("/dossiers/{}/history/", 9),
        ("/dossiers/{}/questions/", 12),
        ("/api/v1/dossiers/{}/questions/", 6),
        ("/", 11),
        ("/search/?q=example", 9),
    ],
)
def test_queries_do_not_grow_with_the_rows(opened, dossier, attach, cast, signed_in, monkeypatch, path, most):
    # Higher applications pin the queries of their own sections and tabs.
    for module in (queue, search):
        own = [each for each in module.SECTIONS if each.rows.__module__.startswith("dossiers.")]
        monkeypatch.setattr(module, "SECTIONS", own)
    own_tabs = [
        tab for tab in TABS if tab.url_name in ("dossier-files", "dossier-questions", "dossier-history")
    ]
    monkeypatch.setattr("dossiers.templatetags.dossier_shell.TABS", own_tabs)
    client, counts = signed_in(cast.engineer), []
    for number in range(2):
        opened(Stage.TESTING), opened(Stage.DECISION), attach(name=f"{number}.csv")
        question_ask(dossier=dossier, by=cast.applicant, addressee=Side.TECHNICAL_SERVICE, text="When?")
        client.get(path.format(dossier.pk))
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path.format(dossier.pk)).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1] <= most
