"""Production control in pages and over the API."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from approval.production.selectors import Control
from dossiers.services.files import attachment_add
from homologa.demo.logs import chamber_log
from homologa.demo.production import inspect, production_show, sample_test
from rules import jsontext

PLAN = dict.fromkeys(["procedures", "equipment", "record_keeping", "analysis"], "As in the manual.")
PAGES = ["", "plan/", "tests/vibration/", "records/", "records/1/", "non-conformities/1/", "inspection/"]


def tab_of(approved):
    return reverse("dossier-production", args=[approved.dossier.pk])


def test_each_page_opens_for_those_who_may_and_is_hidden_from_outsiders(approved, cast, client):
    production_show(approved, settled=False)
    for user, expected in [
        (cast.applicant, [200, 200, 200, 200, 200, 200, 403]),
        (cast.viewer, [200, 403, 403, 200, 200, 200, 403]),
        (cast.engineer, [200, 403, 200, 200, 200, 200, 403]),
        (cast.officer, [200, 403, 200, 200, 200, 200, 200]),
        (cast.outsider, [404] * 7),
    ]:
        client.force_login(user)
        assert [client.get(tab_of(approved) + page).status_code for page in PAGES] == expected
    assert {client.post(tab_of(approved) + page).status_code for page in PAGES} == {404}
    assert approved.dossier.number not in client.get(reverse("inspections")).text


@pytest.mark.parametrize("subject", ["reess", "vehicle"])
@pytest.mark.system
def test_every_test_has_a_form_and_a_record_that_can_be_read(journey, cast, client, subject):
    approved = journey("grant", subject=subject)
    client.force_login(cast.applicant)
    for key in Control.of(approved.dossier).requirements:
        assert client.get(f"{tab_of(approved)}tests/{key}/").status_code == 200
        assert client.get(sample_test(approved, key, "P-1").get_absolute_url()).status_code == 200


def test_checking_a_sample_records_nothing(approved, cast, client):
    client.force_login(cast.applicant)
    url = f"{tab_of(approved)}tests/vibration/"
    typed = {"sample": "P-1", "tested_on": timezone.localdate(), "observed.fire": "true"}
    assert client.post(url, typed).context["status"] == "fail"
    assert "sweeps" in client.post(url, typed | {"record": "", "sweeps": "many"}).context["form"].errors
    live = client.post(url, typed | {"record": "", "ambient_c": "293 K"}, headers={"HX-Request": "true"})
    assert live.context["status"] == "fail"
    assert json.loads(live.context["states"])["ambient_c"]["converted"] == "= 19.85 °C"
    assert not approved.dossier.sample_records.exists()
    assert client.post(url, typed | {"record": ""}).url == f"{tab_of(approved)}records/1/"


def test_the_authority_is_led_from_a_non_conformity_to_withdrawal(approved, cast, client):
    production_show(approved, settled=False)
    client.force_login(cast.applicant)
    assert not client.get(tab_of(approved)).context["withdraw_url"]
    client.force_login(cast.officer)
    url = client.get(f"{tab_of(approved)}non-conformities/1/").context["withdraw_url"]
    (reason,) = parse_qs(urlsplit(url).query)["reason"]
    assert all(words in reason for words in ("9.1", "Vibration", "8.3.6"))
    assert reason in client.get(url).text


def test_the_number_of_queries_does_not_grow_with_the_records(approved, cast, client, api):
    def counts():
        for get, url in [
            *((client.get, tab_of(approved) + page) for page in ("", "records/", "non-conformities/1/")),
            *(
                (token.get, f"/api/v1{tab_of(approved)}{route}")
                for route in ("", "records/", "non-conformities/1/")
            ),
        ]:
            get(url)
            with CaptureQueriesContext(connection) as queries:
                assert get(url).status_code == 200
            yield len(queries)

    client.force_login(cast.officer)
    token = api(cast.officer)
    production_show(approved, settled=False)
    before = list(counts())
    for number in range(3):
        sample_test(approved, "vibration", f"P-{number}", {"observed.fire": True})
        inspect(approved, satisfactory=False)
    assert list(counts()) == before


def test_the_api_takes_a_failure_through_to_its_close(approved, cast, api):
    holder, base, today = api(cast.applicant), f"/api/v1{tab_of(approved)}", str(timezone.localdate())
    keys = [test["requirement"] for test in holder.get(base).json()["tests"]]
    plan = PLAN | {"version": 0, "retention_years": 10, "every_months": dict.fromkeys(keys, 6)}
    assert holder.put(f"{base}plan/", plan, format="json").json()["version"] == 1
    assert holder.put(f"{base}plan/", plan, format="json").status_code == 409

    def record(sample, **changes):
        inputs = json.loads(jsontext.dumps(approved.document["tests"]["vibration"])) | changes
        body = {"requirement": "vibration", "sample": sample, "tested_on": today, "inputs": inputs}
        return holder.post(f"{base}records/", body, format="json").json()

    assert record("P-1", sweeps=-1)["error"]["fields"][0]["path"] == "inputs.sweeps"
    failed = record("P-1", observed={"fire": True})
    assert (failed["status"], failed["non_conformity"]) == ("fail", 1)
    assert record("P-2")["status"] == "pass"
    assert len(holder.get(base).json()["grounds_for_withdrawal"]) == 1
    action = {"cause": "A loose seal", "action": "A new tool", "affected": "Lot 7", "taken_on": today}
    assert (
        api(cast.officer).post(f"{base}non-conformities/1/actions/", action, format="json").status_code == 403
    )
    assert (
        holder.post(f"{base}non-conformities/1/actions/", action, format="json").json()["closed_on"] == today
    )
    assert [each["sample"] for each in holder.get(f"{base}records/?status=fail").json()["results"]] == ["P-1"]
    assert holder.get(f"{base}records/1/").json()["outcome"] == failed["outcome"]
    for route in ("", "plan/", "records/", "records/1/", "non-conformities/1/actions/", "inspections/"):
        assert api(cast.outsider).post(base + route).status_code == 404


def test_the_overdue_list_is_the_same_in_page_export_and_api(approved, cast, api, client, days_pass):
    days_pass(366)
    officer, number = api(cast.officer), approved.dossier.number
    client.force_login(cast.officer)
    (row,) = officer.get("/api/v1/inspections/?overdue=true").json()["results"]
    assert number in client.get("/inspections/?overdue=true").text
    assert row["due_on"].encode() in client.get("/inspections/?overdue=true&export=csv").getvalue()

    visit = {"inspected_on": str(timezone.localdate()), "production_unit": "Works", "findings": "In order"}
    url = f"/api/v1{tab_of(approved)}inspections/"
    assert officer.post(url, visit, format="json").status_code == 400
    visit |= {"records_presented": True, "satisfactory": True}
    assert officer.post(url, visit, format="json").status_code == 201
    assert officer.get("/api/v1/inspections/?overdue=true").json()["results"] == []
    assert len(officer.get("/api/v1/inspections/?overdue=false").json()["results"]) == 1


def test_a_sample_is_recorded_only_once_its_log_has_been_read(
    approved, cast, client, run_jobs, quick_documents
):
    attachment_add(dossier=approved.dossier, by=cast.applicant, file=chamber_log(cycles=4))
    client.force_login(cast.applicant)
    url = f"{tab_of(approved)}tests/thermal_shock/"
    assert not next(node for node in client.get(url).context["form"].walk() if node.path == "log").hidden
    typed = {"sample": "P-1", "tested_on": timezone.localdate(), "log": "chamber.csv", "record": ""}
    assert "The log is being read" in client.post(url, typed).text
    assert not approved.dossier.sample_records.exists()
    run_jobs()
    assert client.post(url, typed, follow=True).status_code == 200
    record = approved.dossier.sample_records.get()
    assert (record.status, record.outcome["values"]["cycles"]) == ("invalid", 4)
    assert [each.name for each in record.attachments.all()] == ["chamber.csv"]
