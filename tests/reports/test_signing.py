"""Signing a report, and replacing it."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from accounts.models import Designation, Membership, Role
from documents.models import IssuedDocument, SealKey
from dossiers.search import search
from reports.models import Report
from reports.services.signing import report_reopen, report_sign
from reports.statement import Submission
from tests.fixtures.laboratory import day
from web.errors import Conflict, NotAllowed, Refusal

PARTICULARS = {"place": "Testham", "received_on": day(-20), "condition": "New"}
FIRE = {"tests.vibration.observed.fire": True}


def sign(dossier, by, **changes):
    digest = Submission.of(dossier.current_revision()).digest
    return report_sign(dossier=dossier, by=by, **{"digest": digest, **PARTICULARS, **changes})


def warmer(trip):
    trip.enter("vibration", trip.document["tests"]["vibration"] | {"ambient_c": 25})


def test_whoever_entered_a_result_cannot_sign_it_nor_its_replacement(journey, cast):
    dossier = journey("test").dossier
    with pytest.raises(NotAllowed, match="Signatory"):
        sign(dossier, cast.engineer)
    Membership.objects.filter(user=cast.engineer).update(role=Role.SIGNATORY)
    with pytest.raises(NotAllowed, match="second person"):
        sign(dossier, cast.engineer)
    sign(dossier, cast.signer)
    report_reopen(dossier=dossier, by=cast.engineer, reason="Wrong place")
    with pytest.raises(NotAllowed, match="second person"):
        sign(dossier, cast.engineer)


def test_only_a_service_designated_by_this_authority_for_this_rulebook_signs(journey, cast):
    dossier = journey("test").dossier
    Designation.objects.filter(rulebook=dossier.rulebook).update(authority=cast.agency)
    with pytest.raises(Refusal, match="not designated"):
        sign(dossier, cast.signer)
    Designation.objects.create(
        authority=cast.authority, technical_service=cast.service, rulebook=dossier.rulebook
    )
    assert sign(dossier, cast.signer).number.endswith("-0001")


def test_evidence_that_changed_since_it_was_read_is_not_signed(journey, cast):
    trip = journey("test")
    read = Submission.of(trip.dossier.current_revision()).digest
    warmer(trip)
    with pytest.raises(Conflict):
        sign(trip.dossier, cast.signer, digest=read)


def test_the_particulars_of_a_report_must_make_sense(journey, cast):
    dossier = journey("test").dossier
    for name, value in [("place", " "), ("condition", ""), ("received_on", day(-2)), ("received_on", day(9))]:
        with pytest.raises(ValidationError) as refused:
            sign(dossier, cast.signer, **{name: value})
        assert list(refused.value.error_dict) == [name]
    with pytest.raises(Refusal, match="No font"):
        sign(dossier, cast.signer, remarks="한국")
    assert sign(dossier, cast.signer, received_on=day(-3))


def test_with_no_usable_key_nothing_is_signed_or_issued(journey, cast, run_jobs, quick_documents):
    dossier = journey("test").dossier
    keys = SealKey.objects.filter(issuer=str(cast.service.pk))
    valid_until = keys.get().valid_until
    keys.update(valid_until=keys.get().valid_from)
    with pytest.raises(Refusal, match="expired"):
        sign(dossier, cast.signer)
    assert not Report.objects.exists()

    keys.update(valid_until=valid_until)
    sign(dossier, cast.signer)
    keys.delete()
    run_jobs(expect_failure=True)
    assert not IssuedDocument.objects.exists()


def test_a_signed_report_never_changes(journey, cast, run_jobs, quick_documents):
    trip = journey("sign")
    with pytest.raises(TypeError):
        trip.report.save()
    with pytest.raises(TypeError):
        Report.objects.update(number="X")
    with pytest.raises(TypeError):
        trip.report.delete()
    report_reopen(dossier=trip.dossier, by=cast.signer, reason="Wrong place")
    with pytest.raises(Refusal, match="signed report"):
        warmer(trip)
    type(cast.manufacturer).objects.update(name="Renamed since")
    run_jobs()
    assert "Example Cells Ltd" in quick_documents.texts[0]
    assert "Renamed since" not in quick_documents.texts[0]


def test_a_replacement_cites_the_report_it_replaces_and_says_why(
    journey, cast, client, run_jobs, quick_documents
):
    trip = journey("sign")
    report_reopen(dossier=trip.dossier, by=cast.signer, reason="The place was wrong")
    second = sign(trip.dossier, cast.signer)
    run_jobs()
    assert f"This report replaces test report {trip.report}. The place was wrong" in quick_documents.texts[1]
    client.force_login(cast.applicant)
    assert f"Replaced by {second}" in client.get(reverse("dossier-reports", args=[trip.dossier.pk])).text
    assert list(client.get(reverse("reports"), {"replaced": "false"}).context["shown"].rows) == [second]


def test_the_search_box_finds_a_report_only_for_those_who_take_part(journey, cast):
    number = journey("sign").report.number
    found = {section.key: section.rows for section in search(cast.officer, number.lower())}
    assert [row.title for row in found["reports"]] == [number]
    assert search(cast.outsider, number) == []


def test_a_rulebook_that_ends_in_a_report_stops_there(journey):
    assert journey("sign", "vehicle", "un-r100-00-s1").dossier.stage == "reported"


def test_the_signing_page_links_to_what_blocks_it(journey, cast, client):
    dossier = journey("test", changes={"tests.vibration.ambient_c": None}).dossier
    client.force_login(cast.signer)
    page = client.get(reverse("report-sign", args=[dossier.pk])).text
    assert f'{reverse("dossier-test", args=[dossier.pk, "vibration"])}#id_ambient_c"' in page
    assert 'name="digest"' not in page
    with pytest.raises(Refusal, match="Vibration: Ambient temperature: not given"):
        sign(dossier, cast.signer)


def test_after_a_conflict_the_page_shows_the_new_evidence_and_keeps_what_was_typed(journey, cast, client):
    trip = journey("test")
    url = reverse("report-sign", args=[trip.dossier.pk])
    client.force_login(cast.signer)
    typed = PARTICULARS | {"digest": client.get(url).context["form"]["digest"].value(), "remarks": "Kept"}
    warmer(trip)
    refused = client.post(url, typed)
    assert "has changed since you read it" in refused.text
    assert "Ambient temperature: 25" in refused.text
    form = refused.context["form"]
    client.post(url, {field.name: field.value() for field in form})
    assert Report.objects.get().statement["remarks"] == "Kept"


def test_a_program_signs_a_failure_fetches_the_pdf_and_takes_it_back(
    journey, cast, api, run_jobs, quick_documents
):
    dossier, signer = journey("test", changes=FIRE).dossier, api(cast.signer)
    url = f"/api/v1/dossiers/{dossier.pk}/reports/"
    draft = signer.get(f"{url}draft/").json()
    assert (draft["obstacles"], draft["entered_by_you"], draft["verdict"]["verdict"]) == ([], False, "fail")
    body = PARTICULARS | {"digest": draft["digest"]}
    assert api(cast.applicant).post(url, body, format="json").status_code == 403
    report = signer.post(url, body, format="json").json()
    assert signer.post(url, body, format="json").status_code == 409
    assert signer.get(f"{url}{report['id']}/").json()["pdf_sha256"] is None
    assert signer.get(f"{url}{report['id']}/pdf/").status_code == 404
    run_jobs()
    assert signer.get(f"{url}{report['id']}/pdf/").getvalue() == Report.objects.get().pdf().read()
    assert signer.get("/api/v1/reports/?verdict=fail&q=example+cells").json()["results"] == [report]
    assert signer.post(f"{url}reopen/", {"reason": "Wrong sample"}, format="json").status_code == 204

    outsider = api(cast.outsider)
    assert outsider.get("/api/v1/reports/").json()["results"] == []
    for path in ("", "draft/", "reopen/", f"{report['id']}/", f"{report['id']}/pdf/"):
        assert outsider.get(url + path).status_code == outsider.post(url + path).status_code == 404


def test_more_reports_take_no_more_queries(journey, cast, client, queries_of):
    dossier = journey("test").dossier
    client.force_login(cast.signer)
    assert queries_of(reverse("report-sign", args=[dossier.pk])) <= 35
    sign(dossier, cast.signer)
    urls = [reverse("reports"), reverse("dossier-reports", args=[dossier.pk])]
    few = [queries_of(url) for url in urls]
    for _ in range(2):
        report_reopen(dossier=dossier, by=cast.signer, reason="Again")
        sign(dossier, cast.signer)
    assert [queries_of(url) for url in urls] == few


def test_a_member_of_the_applicant_signs_no_report_that_leads_to_an_approval(journey, cast):
    Membership.objects.create(user=cast.signer, organisation=cast.manufacturer, role=Role.VIEWER)
    with pytest.raises(NotAllowed, match="act for the applicant"):
        journey("sign")
    assert journey("sign", rulebook="iso-18243-2017").report.signed_by == cast.signer
