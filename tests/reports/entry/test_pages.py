import datetime
import html
import json
import re
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from dossiers.models import Dossier, Stage
from dossiers.services.files import attachment_add
from homologa.demo.journey import sketch
from reports.entry.findings import finding_rows
from tests.reports.entry.filling import posted


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def live_states(answer):
    return json.loads(html.unescape(re.search('data-states="(.*?)"', answer.text)[1]))


def test_the_plan_says_what_applies_and_why(desk, client):
    at = desk("vibration")
    page = client.get(reverse("dossier-tests", args=[at.dossier.pk]))
    assert [each.requirement for each in page.context["exempt"]] == ["hydrogen"]
    assert page.context["next"].requirement == "thermal_shock"
    assert all(text in page.text for text in ("not of the open type", "S-01", "Not begun", "2 of 10 passed"))


def test_the_findings_follow_what_is_typed_and_nothing_is_saved(desk, client):
    at = desk("vibration")
    answer = client.post(f"{at.url}live/", posted(client.get(at.url), {"ambient_c": "310 K"}))
    assert answer.context["status"] == "invalid"
    assert live_states(answer)["ambient_c"] == {
        "status": "invalid",
        "clause": "Annex 8A 3.1",
        "converted": "= 36.85 °C",
        "limit": "10 to 30 °C · Annex 8A 3.1",
    }
    assert "<input" not in answer.text
    assert at.run().version == 1


def test_the_limit_of_a_figure_that_is_worked_out_stands_over_its_fields(desk, client):
    at = desk("vibration", entered=False)
    page, limit = client.get(at.url), "Judged against ≥ 100 Ω/V · 6.2.2.2"
    assert f'<p class="group-limit">{limit}</p>' in page.text
    low = {"method": "meter", "resistance_ohm": "5 mΩ", "test_voltage_v": "500"}
    typed = posted(page, {f"isolation.{name}": text for name, text in low.items()})
    state = live_states(client.post(f"{at.url}live/", typed))["isolation"]
    assert (state["limit"], state["status"]) == (limit, "fail")


@pytest.mark.parametrize(("key", "takes_a_log"), [("thermal_shock", True), ("vibration", False)])
def test_an_empty_test_offers_to_start_with_its_log(desk, client, key, takes_a_log):
    page = client.get(desk(key, entered=False).url)
    assert ('href="#log_file"' in page.text, 'id="log_file"' in page.text) == (takes_a_log, takes_a_log)


def test_going_on_from_the_last_test_says_who_signs(desk, client):
    at = desk("vibration", entered=False)
    at.trip.test()
    page = client.post(at.url, posted(client.get(at.url), {"onwards": ""}), follow=True)
    assert "who entered none of the results can sign the report" in page.text


def test_a_reader_gets_the_graphs_before_the_readings(desk, cast):
    page = signed_in(cast.officer).get(desk("mechanical_shock").url).text
    assert page.index("Tables and graphs") < page.index("Readings and observations")


def test_a_form_with_a_field_that_cannot_be_read_is_never_shown_as_a_pass(desk, client):
    at = desk("vibration")
    answer = client.post(f"{at.url}live/", posted(client.get(at.url), {"isolation.ro_ohm": "1,500"}))
    assert answer.context["status"] == "incomplete"
    assert "hidden" not in live_states(answer)["isolation.ro_ohm"]


def test_the_values_of_a_hidden_branch_and_a_log_survive_a_save(desk, client, cast):
    at = desk("thermal_shock", entered=False)
    file = attachment_add(dossier=at.dossier, by=cast.engineer, file=sketch("chamber"))
    log = {"file": file.name, "columns": {"temperature": ["T1", "T2"]}}
    inputs = at.trip.document["tests"]["thermal_shock"] | {"log": log}
    before = at.trip.enter("thermal_shock", inputs).inputs["isolation"]["resistance_ohm"]
    at.save({"isolation.method": "voltmeter"})
    assert 'data-node="isolation.resistance_ohm" data-status="" hidden' in client.get(at.url).text
    at.save({"sample": "S-02"})
    run = at.run()
    assert (run.sample, run.inputs["log"], run.inputs["isolation"]["resistance_ohm"]) == ("S-02", log, before)


def test_an_error_keeps_what_was_typed_and_the_file_that_was_chosen(desk):
    at = desk("vibration")
    answer = at.save({"ambient_c": "5 V", "deviations": "<b>Late</b>", "upload": sketch("rig")})
    again, file = posted(answer), at.dossier.attachments.get(name="rig.png")
    assert (again["ambient_c"], again["deviations"]) == (["5 V"], ["<b>Late</b>"])
    assert again["attachments"] == [str(file.pk)]
    assert "unit of voltage" in answer.text
    assert at.run().version == 1


def test_a_date_in_the_future_is_refused_beside_its_field(desk):
    answer = desk("vibration").save({"tested_on": timezone.localdate() + datetime.timedelta(days=2)})
    assert "future" in answer.context["form"].errors["tested_on"][0]


def test_adding_an_item_saves_nothing(desk):
    at = desk("bonding", subject="vehicle")
    length = len(at.run().inputs["parts"])
    assert posted(at.save({"add": "parts"}))["parts.length"] == [str(length + 1)]
    assert at.run().version == 1


def test_what_was_typed_comes_back_when_the_dossier_has_moved_on(desk, client):
    at = desk("vibration")
    typed = posted(client.get(at.url), {"ambient_c": "21,5"})
    Dossier.objects.update(stage=Stage.DECISION)
    answer = client.post(at.url, typed)
    assert "present stage" in answer.text
    assert posted(answer)["ambient_c"] == ["21,5"]


def test_an_upload_in_place_names_what_was_kept_and_what_was_refused(desk, client):
    at = desk("vibration")
    files = [sketch("rig"), SimpleUploadedFile("empty.txt", b"")]
    answer = client.post(f"{at.url}upload/", {"upload": files}).json()
    assert [each["name"] for each in answer["files"]] == ["rig.png"]
    assert answer["refused"] == ["empty.txt: The file is empty."]


def test_whoever_changes_a_checklist_item_has_confirmed_it(desk, client, cast):
    at = desk("vibration")
    item = next(name for name, value in at.run().inputs.items() if isinstance(value, dict) and "met" in value)
    client.force_login(cast.signer)
    at.save({"ambient_c": "19", f"{item}.confirmed_by": "Somebody Else"})
    assert at.run().inputs[item]["confirmed_by"] == "Eve Engineer"
    at.save({f"{item}.note": "Seen again"})
    assert at.run().inputs[item]["confirmed_by"] == "Sam Signer"


def test_saving_with_no_change_does_not_make_the_signatory_an_author(desk, client, cast):
    at = desk("vibration")
    client.force_login(cast.signer)
    assert at.save({}).status_code == 302
    assert list(at.run().entered_by.all()) == [cast.engineer]


def test_two_people_get_a_conflict_and_can_go_on_knowingly(desk, client, cast):
    at = desk("vibration")
    mine = posted(client.get(at.url), {"ambient_c": "19", "sample": "S-09"})
    theirs = {
        "ambient_c": "26",
        "soc_percent": "77",
        "isolation.resistance_ohm": ">550M",
        "observed.fire": "true",
    }
    signed_in(cast.signer).post(at.url, posted(client.get(at.url), theirs))

    answer = client.post(at.url, mine)
    assert (answer.status_code, at.run().inputs["ambient_c"]) == (409, 26)
    assert "Sam Signer" in answer.text
    clashing = [
        (each.label, each.after, each.yours) for each in answer.context["clash"].changes if each.yours
    ]
    assert clashing == [("Ambient temperature", "26 °C", "19 °C")]

    assert client.post(at.url, posted(answer)).status_code == 409
    assert client.post(at.url, posted(answer, {"over": "2"})).status_code == 302
    run = at.run()
    assert (run.sample, run.inputs["ambient_c"], run.inputs["soc_percent"]) == ("S-09", 19, 77)
    assert run.inputs["isolation"]["over_range"]
    assert run.inputs["observed"]["fire"]
    assert client.post(at.url, posted(answer, {"over": "2"})).status_code == 409


def test_going_on_after_a_conflict_keeps_a_log_that_was_added_meanwhile(desk, client, cast):
    at = desk("thermal_shock")
    mine = posted(client.get(at.url), {"sample": "S-09"})
    log = {"file": attachment_add(dossier=at.dossier, by=cast.engineer, file=sketch("chamber")).name}
    at.trip.enter("thermal_shock", at.run().inputs | {"log": log})
    client.post(at.url, posted(client.post(at.url, mine), {"over": "2"}))
    assert (at.run().sample, at.run().inputs["log"]) == ("S-09", log)


def test_a_form_opened_before_a_repeat_cannot_fill_the_new_run_unasked(desk, client):
    at = desk("vibration")
    mine = posted(client.get(at.url), {"ambient_c": "19"})
    client.post(f"{at.url}repeat/", {"version": 1, "reason": "Loose fixture"})
    answer = client.post(at.url, mine)
    assert (answer.status_code, at.run().inputs) == (409, {})
    assert "began run 2" in answer.text


def test_a_failed_run_stays_beside_its_repeat(desk, client):
    at = desk("vibration", {"observed.fire": True})
    assert "required" in client.post(f"{at.url}repeat/", {"version": 1, "reason": " "}).text
    client.post(f"{at.url}repeat/", {"version": 1, "reason": "<i>New cells</i>", "copy_inputs": "on"})
    run = at.run()
    assert (run.number, run.sample, run.inputs["observed"]["fire"]) == (2, "", True)
    at.save({"observed.fire": "false"})
    page = client.get(at.url)
    assert page.context["status"] == "pass"
    assert "Fire: yes; it must be no." in page.text
    assert "&lt;i&gt;New cells" in page.text
    assert "<i>New" not in page.text


@pytest.mark.parametrize(
    ("entered", "typed", "said"),
    [
        ({"observed.fire": True}, {"observed.fire": "unknown"}, "had failed and no longer does"),
        ({"ambient_c": 35}, {"ambient_c": "25"}, "was invalid and no longer is"),
        ({"observed.fire": True}, {"ambient_c": "25,5"}, "entered “Vibration”"),
    ],
)
def test_the_history_says_when_an_edit_overturns_a_run(desk, client, entered, typed, said):
    at = desk("vibration", entered)
    at.save(typed)
    event = at.dossier.events.last()
    assert said in str(event)
    assert list(event.details["changes"]) == list(typed)


def test_a_copy_brings_conditions_but_no_observation_result_or_confirmation(desk, client):
    source = desk("vibration", {"ambient_c": Decimal("23.5")}).run()
    at = desk("vibration", entered=False)
    copied = client.get(at.url, {"copy": source.pk}).context["form"].stored
    assert (copied["ambient_c"], copied["profile"]) == (Decimal("23.5"), "table")
    assert not {"observed", "standard_cycle", "resistance_ohm", "met"} & set(re.findall(r"\w+", str(copied)))
    assert at.run() is None


def test_a_run_of_another_technical_service_cannot_be_copied(desk, client, cast):
    source = desk("vibration")
    Dossier.objects.update(technical_service=cast.agency)
    page = client.get(desk("vibration", entered=False).url, {"copy": source.run().pk})
    assert (page.context["offered"], page.context["form"].stored) == ([], {})


def test_the_cited_approval_is_shown_and_not_entered(desk, client):
    at = desk("reess", subject="vehicle")
    page = client.get(at.url)
    assert at.trip.document["tests"]["reess"]["approval"]["number"] in page.text
    assert not [name for name in posted(page) if name.startswith("approval")]


def test_others_read_the_page_and_cannot_write_and_outsiders_find_nothing(desk, cast):
    at = desk("vibration")
    reader, outsider = signed_in(cast.officer), signed_in(cast.outsider)
    page = reader.get(at.url)
    assert "confirmed by Eve Engineer" in page.text
    assert "run-form" not in page.text
    for url in (at.url, f"{at.url}live/", f"{at.url}upload/", f"{at.url}repeat/"):
        assert reader.post(url).status_code == 403
        assert {outsider.get(url).status_code, outsider.post(url).status_code} == {404}
    assert reader.get(reverse("dossier-test", args=[at.dossier.pk, "drop"])).status_code == 404


def test_a_signed_run_can_only_be_repeated(desk, client):
    at = desk("vibration")
    typed = posted(client.get(at.url), {"ambient_c": "19"})
    at.dossier.runs.update(is_signed=True)
    page = client.get(at.url)
    assert "run-form" not in page.text
    assert "Repeat this test" in page.text
    assert "signed report and cannot change" in client.post(at.url, typed).text


def test_a_near_miss_is_not_rounded_onto_its_limit():
    finding = {"measured": 99.9999999, "margin": -1e-07, "limit": ">= 100", "unit": "ohm/V"}
    (row,) = finding_rows({"findings": [finding]})
    assert (row["measured"], row["limit"], row["margin"]) == ("99.9999999", "≥ 100", "-0.0000001 Ω/V")


def test_more_runs_and_files_take_no_more_queries(desk, client, cast):
    at = desk("vibration")

    def grow(version):
        client.post(f"{at.url}repeat/", {"version": version, "reason": "Again", "copy_inputs": "on"})
        attachment_add(dossier=at.dossier, by=cast.engineer, file=sketch(f"rig {version}"))
        counts = []
        for url in (at.url, reverse("dossier-tests", args=[at.dossier.pk])):
            with CaptureQueriesContext(connection) as queries:
                client.get(url)
            counts.append(len(queries))
        return counts

    first = grow(1)
    at.trip.enter("thermal_shock", at.trip.document["tests"]["thermal_shock"])
    assert grow(2) == first
    assert first[0] <= 26
    assert first[1] <= 20
