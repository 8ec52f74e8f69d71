"""A form that is open when the session or the network ends."""

import re

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.accounts.test_browser import sign_in

pytestmark = [pytest.mark.browser, pytest.mark.system]


@pytest.fixture
def at(desk, browser_errors):
    yield desk("vibration")
    expected = re.compile("401|DISCONNECTED|^htmx:(afterRequest|sendError)")
    browser_errors[:] = [each for each in browser_errors if not expected.search(each)]


@pytest.fixture
def page(at, new_page, cast):
    page = new_page(cast.engineer)
    page.clock.install()
    page.goto(at.url)
    return page


def save(page):
    page.get_by_role("button", name="Save", exact=True).click()


def sign_in_beside(page, user, password):
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in, in a new tab").click()
    sign_in(opened.value, user.email, password)
    expect(opened.value.get_by_role("heading", name="You are signed in")).to_be_visible()
    opened.value.close()
    page.evaluate("dispatchEvent(new Event('focus'))")  # A headless tab never loses it.


def test_readings_typed_after_the_session_ended_are_saved_after_signing_in(at, page, cast, assert_accessible):
    Session.objects.all().delete()
    page.fill("[name=ambient_c]", "35")
    expect(page.get_by_text("Your session has ended")).to_be_visible()
    expect(page.locator("#live-status")).to_be_hidden()
    assert_accessible(page)

    sign_in_beside(page, cast.engineer, cast.password)
    expect(page.locator("#live-status")).to_have_text("Invalid")
    expect(page.locator("#live-status")).to_be_visible()
    expect(page.get_by_text("Your session has ended")).to_be_hidden()
    save(page)
    expect(page.get_by_text("is saved.")).to_be_visible()
    assert at.run().inputs["ambient_c"] == 35


def test_saving_after_a_break_keeps_the_form_and_never_saves_in_another_name(at, page, cast):
    page.fill("[name=ambient_c]", "35")
    expect(page.locator("#live-status")).to_have_text("Invalid")
    Session.objects.all().delete()
    page.clock.fast_forward("31:00")
    save(page)

    sign_in_beside(page, cast.signer, cast.password)
    with page.expect_response("**/signed-in/"):
        save(page)
    expect(page.get_by_text(f"Sign in as {cast.engineer.email}")).to_be_visible()
    expect(page.locator("[name=ambient_c]")).to_have_value("35")
    assert at.run().inputs["ambient_c"] != 35


def test_saving_with_no_network_keeps_the_form(at, page):
    page.context.set_offline(True)
    page.fill("[name=ambient_c]", "35")
    save(page)
    expect(page.get_by_text("Homologa did not answer")).to_be_visible()

    page.context.set_offline(False)
    expect(page.locator("#live-status")).to_have_text("Invalid")
    save(page)
    expect(page.get_by_text("is saved.")).to_be_visible()
    assert at.run().inputs["ambient_c"] == 35
