"""A failed sample, from the form to its close, as the holder and the authority see it."""

import pytest
from playwright.sync_api import expect

from documents.keys import trust_certificates
from homologa.demo.production import sample_test
from tests.fixtures.browser import aside
from tests.fixtures.packages import verified

pytestmark = [pytest.mark.browser, pytest.mark.system]


def test_a_failed_sample_is_recorded_corrected_and_inspected(new_page, approved, cast, assert_accessible):
    holder = new_page(cast.applicant)
    holder.goto(approved.dossier.get_absolute_url())
    holder.get_by_role("link", name="Production", exact=True).click()
    holder.get_by_role("link", name="Write the control plan").click()
    for name in ("procedures", "equipment", "record_keeping", "analysis"):
        holder.fill(f"[name={name}]", "As in the quality manual.")
    holder.fill("[name=retention_years]", "10")
    assert_accessible(holder)
    holder.get_by_role("button", name="Save").click()

    holder.get_by_role("link", name="Record Vibration").click()
    holder.fill("[name=sample]", "P-0104")
    holder.check("[name='observed.leakage'][value=true]")
    expect(holder.locator("#live-status")).to_have_text("Fail")
    assert_accessible(holder)
    holder.get_by_role("button", name="Record", exact=True).click()
    expect(holder.get_by_text("demands a further sample")).to_be_visible()
    assert_accessible(holder)

    officer = new_page(cast.officer)
    officer.goto("/")
    officer.get_by_role("link", name="Inspections").click()
    assert_accessible(officer)
    officer.get_by_role("link", name=approved.dossier.number).click()
    expect(officer.get_by_role("link", name="Withdraw the approval")).to_be_visible()
    assert_accessible(officer)
    officer.get_by_role("link", name="Record an inspection").click()
    officer.fill("[name=production_unit]", "Exampleton works")
    officer.fill("[name=findings]", "The failure was handled as the plan says.")
    for answer in officer.get_by_role("radio", name="Yes").all():
        answer.click()
    assert_accessible(officer)
    officer.get_by_role("button", name="Record").click()
    expect(officer.locator(".pill").get_by_text("Satisfactory", exact=True)).to_be_visible()

    holder.get_by_role("link", name="See non-conformity 1").click()
    for name in ("cause", "action", "affected"):
        holder.fill(f"[name={name}]", "See the works' report.")
    assert_accessible(holder)
    holder.get_by_role("button", name="Record the action").click()
    expect(holder.get_by_text("Lacking")).to_have_count(1)
    sample_test(approved, "vibration", "P-0105")
    holder.reload()
    expect(holder.locator("h2", has_text="A sample failed")).to_contain_text("Closed")
    holder.locator(".test-back").click()
    holder.get_by_role("link", name="All records").click()
    assert_accessible(holder)


@pytest.mark.usefixtures("quick_documents")
def test_the_package_that_the_browser_saves_is_genuine(new_page, approved, cast, run_jobs, assert_accessible):
    aside(run_jobs)
    page = new_page(cast.viewer)
    page.goto(approved.dossier.get_absolute_url())
    page.get_by_role("link", name="Package", exact=True).click()
    assert_accessible(page)
    with page.expect_download() as saved:
        page.get_by_role("link", name="Download the package").click()
    assert saved.value.suggested_filename == "E4-100R02-00-0001-00.zip"
    trusted = trust_certificates(str(cast.authority.pk))
    assert aside(verified, saved.value.path().read_bytes(), trusted).genuine
