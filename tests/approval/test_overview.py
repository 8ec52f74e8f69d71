from urllib.parse import urldefrag

import pytest
from django.urls import reverse

from accounts.models import Designation
from approval.overview.matrix import closest_margin
from approval.services.decisions import approval_refuse
from dossiers.services.returning import dossier_send_back


@pytest.fixture
def overview(client):
    def open_as(user, dossier):
        client.force_login(user)
        return client.get(reverse("dossier", args=[dossier.pk]))

    return open_as


def offered(page):
    return {action.url_name for action, _url in page.context["actions"]}


def test_a_new_draft_shows_its_plan_and_links_each_blocker_to_its_field(journey, cast, overview):
    dossier = journey("open").dossier
    page = overview(cast.applicant, dossier)
    assert "Your turn" in page.text
    assert ">1.2.1 Cell chemistry</a>" in page.text
    assert [task for task in page.context["tasks"] if f'href="{task.url}"' not in page.text] == []
    assert f"{reverse('dossier-reess', args=[dossier.pk])}#id_trade_name" in [
        task.url for task in page.context["tasks"]
    ]


def test_a_failure_shows_its_margin_and_leads_to_the_reading(journey, cast, overview):
    dossier = journey("test", changes={"tests.vibration.isolation.resistance_ohm": 33985}).dossier
    page = overview(cast.applicant, dossier)
    (row,) = (row for row in page.context["applying"] if row.status == "fail")
    assert (row.title, row.margin) == ("Vibration", "−2.9 %")
    assert [task.url for task in page.context["tasks"]] == [f"{row.url}#id_isolation"]
    assert "With the technical service" in page.text
    assert [row.title for row in page.context["exempt"]] == ["Hydrogen emissions"]


def test_an_incomplete_requirement_says_what_it_lacks(journey, cast, overview):
    trip = journey("apply")
    trip.enter("vibration", trip.document["tests"]["vibration"] | {"ambient_c": None, "axes": None})
    notes = {row.title: row.note for row in overview(cast.engineer, trip.dossier).context["applying"]}
    assert notes["Vibration"].startswith("Ambient temperature")
    assert notes["Vibration"].endswith("1 more thing is needed.")
    assert notes["Overcharge protection"] == "No evidence has been given."


def test_a_refused_dossier_says_so_and_shows_no_margin_beside_its_fire(journey, cast, overview):
    trip = journey("sign", changes={"tests.overcharge.observed.fire": True})
    approval_refuse(dossier=trip.dossier, by=cast.officer, report=trip.report.number, reason="It burnt.")
    page = overview(cast.applicant, trip.dossier)
    assert [row.margin for row in page.context["applying"] if row.status == "fail"] == [""]
    assert "Approval was refused." in page.text
    assert 'aria-current="step" class="ending tone-danger"' in page.text


def test_applying_leads_to_the_overview_which_says_whose_turn_it_is(journey, cast, client):
    url = reverse("dossier-apply", args=[journey("describe").dossier.pk])
    client.force_login(cast.applicant)
    pair = client.get(url).context["form"].fields["pair"].choices[-1][0]
    assert "With the technical service" in client.post(url, {"pair": pair}, follow=True).text


def test_beginning_a_change_leads_to_the_characteristics(journey, cast, client):
    pk = journey("grant").dossier.pk
    client.force_login(cast.applicant)
    answer = client.post(reverse("dossier-change-open", args=[pk]), {"reason": "A lighter lid"})
    assert answer.url == reverse("dossier-reess", args=[pk])
    assert "Notify the change" in client.get(answer.url).text


def test_a_step_is_offered_only_to_those_who_can_take_it(journey, cast, overview):
    dossier = journey("sign").dossier
    page = overview(cast.officer, dossier)
    assert "dossier-grant" in offered(page)
    assert "control of production" in page.context["tasks"][0].message
    assert "dossier-grant" not in offered(overview(cast.applicant, dossier))
    assert offered(overview(cast.viewer, dossier)) == set()


def test_the_reason_for_sending_back_is_shown_as_text(journey, cast, overview):
    dossier = journey("apply").dossier
    dossier_send_back(dossier=dossier, by=cast.engineer, reason="<b>Too heavy</b>")
    page = overview(cast.applicant, dossier).text
    assert "&lt;b&gt;Too heavy&lt;/b&gt;" in page
    assert "Nothing blocks" not in page


@pytest.mark.parametrize(
    ("percents", "shown"), [([50, 4.14], "+4.1 %"), ([0.04], "+0.04 %"), ([142757], "× 1,429"), ([], "")]
)
def test_the_closest_margin_is_that_of_a_criterion(percents, shown):
    condition = {"margin": 0, "margin_percent": 0, "unit": "h"}
    criteria = [{"criterion": True, "margin": each, "margin_percent": each, "unit": "g"} for each in percents]
    assert closest_margin({"status": "pass", "findings": [condition, *criteria]}) == shown


@pytest.mark.parametrize("subject", ["reess", "vehicle"])
@pytest.mark.parametrize(("step", "who"), [("open", "applicant"), ("apply", "engineer")])
def test_every_blocker_lands_on_its_field(journey, cast, overview, client, subject, step, who):
    trip = journey(step, subject)
    for key, inputs in trip.document["tests"].items() if step == "apply" else ():
        trip.enter(key, dict(list(inputs.items())[:1]))
    tasks = overview(getattr(cast, who), trip.dossier).context["tasks"]
    targets = [urldefrag(task.url) for task in tasks]
    pages = {url: client.get(url).text for url in {each.url for each in targets}}
    assert any(each.fragment for each in targets)
    assert [
        each for each in targets if each.fragment and f'id="{each.fragment}"' not in pages[each.url]
    ] == []


@pytest.mark.parametrize(
    ("step", "who", "expected"),
    [
        ("open", "applicant", "dossier-reess"),
        ("describe", "applicant", "dossier-apply"),
        ("apply", "signer", "dossier-tests"),
        ("test", "signer", "report-sign"),
        ("sign", "officer", "dossier-production-check"),
        ("check_production", "officer", "dossier-grant"),
    ],
)
def test_the_main_button_is_the_step_that_can_be_taken_now(journey, cast, overview, step, who, expected):
    actions = overview(getattr(cast, who), journey(step).dossier).context["actions"]
    assert [action.url_name for action, _url in actions if action.primary] == [expected]


def test_a_lost_designation_blocks_a_report_whose_tests_all_pass(journey, cast, overview):
    dossier = journey("test").dossier
    Designation.objects.all().delete()
    page = overview(cast.signer, dossier)
    assert "has not designated" in page.text
    assert "Nothing blocks" not in page.text
