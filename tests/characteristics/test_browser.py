import pytest
from playwright.sync_api import expect

from tests.characteristics.helpers import drawing
from vehicles.models import VehicleType

pytestmark = [pytest.mark.browser, pytest.mark.system]


def test_an_applicant_describes_a_vehicle_and_the_page_follows(new_page, journey, cast, assert_accessible):
    dossier = journey("open", "vehicle").dossier
    page = new_page(cast.applicant)
    page.goto(f"/dossiers/{dossier.pk}/vehicle/")
    page.fill("#id_make", "Specimen")

    expect(page.locator("#id_fuel_cell_voltage_v")).to_be_hidden()
    page.check("[name=fuel_cell][value=true]")
    page.fill("#id_fuel_cell_voltage_v", "0,3 kV")
    expect(page.locator(".field-converted")).to_have_text("= 300 V")

    exempt = page.locator("#test-plan [data-applies=no]")
    page.check("[name=conductive_charging][value=false]")
    expect(exempt).to_contain_text("5.1.2.3")

    sheet = {"name": "sheet.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    side = {"name": "side.png", "mimeType": "image/png", "buffer": drawing().read()}
    page.set_input_files("#add_vehicle", [sheet, side])
    expect(page.locator("#id_vehicle [role=alert]")).to_contain_text("Export each sheet as PNG")
    expect(page.locator("#missing")).not_to_contain_text("photograph of the vehicle")
    with page.expect_response("**/pictures/at/vehicle/"):
        page.get_by_label("Caption of side.png").fill("From the left")
        page.keyboard.press("Tab")
    assert dossier.current_revision().pictures.get().caption == "From the left"

    page.get_by_role("button", name="Add : Electrical buses").click()
    page.fill("[name='buses.0.name']", "traction")
    assert_accessible(page)
    page.keyboard.press("Enter")
    expect(page.locator("#messages")).to_contain_text("saved")
    saved = VehicleType.of(dossier.current_revision()).values()
    assert (saved["make"], saved["fuel_cell_voltage_v"], saved["buses"]) == (
        "Specimen",
        300,
        [{"name": "traction"}],
    )

    page.get_by_label("Remove side.png").click()
    expect(page.locator(".thumbnail")).to_have_count(0)


def test_the_other_pages_are_accessible(new_page, journey, cast, assert_accessible):
    applied, iso = journey("apply", "vehicle").dossier, journey("open", rulebook="iso-18243-2017").dossier
    page = new_page(cast.applicant)
    for address in (f"{applied.pk}/vehicle", f"{iso.pk}/reess", f"{iso.pk}/plan", f"{iso.pk}/copy"):
        page.goto(f"/dossiers/{address}/")
        assert_accessible(page)


def test_a_note_about_the_item_in_hand_leaves_the_form_as_it_is(new_page, journey, cast):
    page = new_page(cast.applicant)
    page.goto(f"/dossiers/{journey('open').dossier.pk}/reess/")
    page.get_by_label("The cell chemistry").fill("LFP")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Ask or note about 1.2.1").click()
    expect(opened.value.locator("#id_about :checked")).to_contain_text("1.2.1")
    expect(page.get_by_label("The cell chemistry")).to_have_value("LFP")


def test_on_a_tablet_the_tabs_keep_to_one_line_with_the_current_one_in_view(new_page, journey, cast):
    page = new_page(cast.applicant, viewport={"width": 600, "height": 960}, has_touch=True)
    page.goto(f"/dossiers/{journey('open', 'vehicle').dossier.pk}/history/")
    assert len({tab.bounding_box()["y"] for tab in page.locator(".tabs a").all()}) == 1
    expect(page.locator(".tabs [aria-current]")).to_be_in_viewport(ratio=0.99)
