import pytest
from playwright.sync_api import expect


@pytest.mark.browser
def test_a_short_list_unfolds_by_keyboard_and_exports_what_it_shows(cast, new_page, assert_accessible):
    page = new_page(cast.engineer, viewport={"width": 820, "height": 1100})
    page.goto(f"/organisations/{cast.service.pk}/members/")
    card = page.locator("[data-list=members]")
    expect(card.get_by_role("link", name="Export CSV")).to_be_hidden()

    card.locator("summary").press("Enter")
    assert_accessible(page)
    card.get_by_role("combobox", name="Role").select_option("Signatory")
    card.get_by_role("button", name="Filter").click()
    expect(card.get_by_role("listitem")).to_contain_text(["Sam Signer"])
    expect(card.get_by_text("1–1 of 1")).to_be_visible()

    with page.expect_download() as download:
        card.get_by_role("link", name="Export CSV").click()
    lines = download.value.path().read_text(encoding="utf-8-sig").splitlines()
    assert lines[1:] == ['"Sam Signer","signer@example.org","Signatory"']
