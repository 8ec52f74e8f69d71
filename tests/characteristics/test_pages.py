import html
import json
import re
from decimal import Decimal

import pytest
from django.urls import reverse

from approval.readiness import application_blockers
from dossiers.models import Stage
from reess.models import ReessType
from reports.assembly import document_of
from tests.characteristics.helpers import EVERY_FORM, EVERY_PART, Page, drawing, typed
from vehicles.models import VehicleType


@pytest.fixture
def ada(client, cast):
    client.force_login(cast.applicant)
    return client


def url(dossier, name="reess", *args):
    return reverse(f"dossier-{name}", args=[dossier.pk, *args])


def save(client, address, **changes):
    return client.post(address, Page(client.get(address)).data | changes)


def stored(dossier, model=ReessType):
    return model.of(dossier.current_revision()).values()


@pytest.mark.parametrize(("rulebook", "subject"), EVERY_PART)
@pytest.mark.system
def test_the_example_can_be_typed_in_applied_for_and_read_back(ada, journey, rulebook, subject):
    trip = journey("open", subject, rulebook)
    dossier, blocks = trip.dossier, dict.fromkeys([subject, "reess"])
    for block in blocks:
        assert save(ada, url(dossier, block), **typed(trip.document[block])).status_code == 302
    for blocker in application_blockers(dossier.current_revision()):
        ada.post(url(dossier, "gallery", blocker.field.removeprefix("pictures.")), {"file": drawing()})
    trip.apply()
    read_back = document_of(dossier.current_revision()).as_json()
    for block in blocks:
        assert read_back[block] == trip.document[block]
    assert not Page(ada.get(url(dossier, subject))).rows


@pytest.mark.parametrize(("rulebook", "subject"), EVERY_FORM)
def test_every_blocker_leads_to_a_field_that_is_shown(ada, journey, rulebook, subject):
    dossier = journey("open", subject, rulebook).dossier
    pages = [Page(ada.get(url(dossier, block))) for block in {subject, "reess"}]
    blockers = application_blockers(dossier.current_revision())
    assert blockers
    for blocker in blockers:
        (page,) = (each for each in pages if each.rows.get(blocker.field))
        assert page.text.count(f'id="id_{blocker.field.partition(".")[2]}"') == 1


def test_a_half_filled_draft_is_saved_with_numbers_as_they_were_meant(ada, journey):
    dossier = journey("open").dossier
    save(ada, url(dossier), nominal_voltage_v="0,35 kV", max_operating_c="333.15 K", structure="Two\r\nlines")
    assert stored(dossier) == {"nominal_voltage_v": 350, "max_operating_c": 60, "structure": "Two\nlines"}


def test_saving_an_untouched_form_changes_nothing(ada, journey):
    dossier = journey("describe", "vehicle").dossier
    events = dossier.events.count()
    for block in ("vehicle", "reess"):
        assert save(ada, url(dossier, block)).status_code == 302
    assert dossier.events.count() == events


@pytest.mark.parametrize("wrong", ["-5", "1,500", "many", "1e20", "0.00000001"])
def test_an_error_stands_beside_its_field_and_all_that_was_typed_is_kept(ada, journey, wrong):
    dossier = journey("open").dossier
    page = Page(save(ada, url(dossier), capacity_ah=wrong, trade_name="<b>Mine</b>"))
    assert 'id="id_capacity_ah_error"' in page.text
    assert (page.data["capacity_ah"], page.data["trade_name"]) == ([wrong], ["<b>Mine</b>"])
    assert stored(dossier) == {}


def test_a_conflict_saves_nothing_and_offers_both_peoples_changes(ada, journey, cast):
    dossier = journey("describe").dossier
    opened = Page(ada.get(url(dossier))).data
    ReessType.describe(
        dossier=dossier, by=cast.applicant, version=1, values={"capacity_ah": 160, "casing": "Theirs"}
    )
    page = Page(ada.post(url(dossier), opened | {"casing": "Mine", "type_name": "EC-53"}))
    assert page.text.count("You changed this too") == 1
    assert stored(dossier)["casing"] == "Theirs"
    assert ada.post(url(dossier), page.data).status_code == 302
    assert [stored(dossier)[name] for name in ("casing", "type_name", "capacity_ah")] == [
        "Mine",
        "EC-53",
        160,
    ]


def test_what_was_typed_stays_on_the_page_when_a_colleague_has_applied_meanwhile(ada, journey):
    trip = journey("describe")
    opened = Page(ada.get(url(trip.dossier))).data
    trip.apply()
    page = Page(ada.post(url(trip.dossier), opened | {"casing": "Late"}))
    assert "present stage" in page.text
    assert page.data["casing"] == ["Late"]
    assert stored(trip.dossier)["casing"] != "Late"


def test_buses_are_added_and_removed_without_saving(ada, journey):
    dossier = journey("describe", "vehicle").dossier
    address = url(dossier, "vehicle")
    added = Page(save(ada, address, add="buses", make="Typed")).data
    twins = Page(ada.post(address, added | {"buses.1.name": "traction"}))
    assert "two buses have the same name" in twins.text.lower()
    second = {"buses.1.name": "heater", "buses.1.working_voltage_v": "48,5"}
    removed = Page(ada.post(address, added | second | {"remove": "buses.0"})).data
    assert stored(dossier, VehicleType)["make"] == "Specimen"
    ada.post(address, removed)
    saved = stored(dossier, VehicleType)
    assert (saved["make"], saved["buses"]) == (
        "Typed",
        [{"name": "heater", "working_voltage_v": Decimal("48.5")}],
    )


def test_the_preview_follows_what_is_typed_and_saves_nothing(ada, journey):
    dossier = journey("describe", "vehicle").dossier
    page = Page(ada.get(url(dossier, "vehicle")))
    assert not page.rows["vehicle.fuel_cell_type"]
    changes = {"fuel_cell": "true", "working_voltage_v": "0.4 kV", "max_speed_km_h": "fast"}
    panel = ada.post(url(dossier, "vehicle-preview"), page.data | changes).content.decode()
    state = json.loads(html.unescape(re.search('data-state="(.*?)"', panel)[1]))
    assert "vehicle.fuel_cell_type" in state["rows"]
    assert state["fields"]["working_voltage_v"]["converted"] == "= 400 V"
    assert state["fields"]["max_speed_km_h"]["error"]
    assert 'href="#id_fuel_cell_type"' in panel
    assert stored(dossier, VehicleType)["fuel_cell"] is False


def test_text_that_no_font_can_print_blocks_the_application_at_its_field(journey):
    dossier = journey("describe", changes={"reess.casing": "Steel \U0001f50b"}).dossier
    assert [each.field for each in application_blockers(dossier.current_revision())] == ["reess.casing"]


@pytest.mark.parametrize("person", ["viewer", "engineer"])
def test_others_read_and_cannot_write(client, journey, cast, person):
    dossier = journey("apply", "vehicle", changes={"vehicle.make": "<i>Mark</i>"}).dossier
    dossier.stage = Stage.DRAFT
    dossier.save()
    client.force_login(getattr(cast, person))
    page = Page(client.get(url(dossier, "vehicle")))
    assert not page.rows
    assert "&lt;i&gt;Mark" in page.text
    assert dossier.current_revision().citation.number in page.text
    for address in (
        url(dossier),
        url(dossier, "reess-preview"),
        url(dossier, "gallery", "vehicle"),
        url(dossier, "copy"),
    ):
        assert client.post(address, {"version": 1}).status_code == 403


def test_an_outsider_finds_nothing(client, journey, cast):
    dossier = journey("describe", "vehicle").dossier
    picture = dossier.current_revision().pictures.first()
    client.force_login(cast.outsider)
    addresses = [url(dossier, name) for name in ("reess", "vehicle", "vehicle-preview", "plan", "copy")]
    for address in (*addresses, url(dossier, "picture", picture.pk), url(dossier, "gallery", "vehicle")):
        assert (client.get(address).status_code, client.post(address).status_code) == (404, 404)


def test_there_is_no_page_for_what_a_dossier_lacks(ada, journey):
    dossier = journey("open").dossier
    for address in (
        url(dossier, "vehicle"),
        url(dossier, "plan"),
        *(f"{url(dossier)}?revision={n}" for n in "1x"),
    ):
        assert ada.get(address).status_code == 404


def test_more_pictures_and_buses_take_no_more_queries(ada, journey, django_assert_max_num_queries):
    dossier = journey("describe", "vehicle").dossier
    buses = {"buses.length": 8} | {f"buses.{index}.name": f"bus {index}" for index in range(8)}
    save(ada, url(dossier, "vehicle"), **buses)
    ada.post(url(dossier, "gallery", "vehicle"), {"file": [drawing(shade=shade) for shade in range(8)]})
    with django_assert_max_num_queries(22):
        ada.get(url(dossier, "vehicle"))


def test_each_item_that_can_be_asked_about_leads_to_a_question_on_it(client, journey, cast):
    dossier = journey("apply", "vehicle").dossier
    client.force_login(cast.engineer)
    page = client.get(url(dossier, "vehicle")).text
    for about in ("vehicle.make", "vehicle.max_speed_km_h", "pictures.schematic"):
        assert f"{url(dossier, 'ask')}?about={about}" in page
        assert Page(client.get(url(dossier, "ask"), {"about": about})).data["about"] == [about]
