"""Getting in, in Chromium, with axe on every page on the way."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from accounts import services
from accounts.models import Role, User
from accounts.selectors import role_in
from accounts.setup import setup_path
from tests.accounts.helpers import code_for, give_two_factor, path_in

pytestmark = pytest.mark.browser
PASSWORD = "eleven calm ohmmeters"


def press(page, name):
    page.get_by_role("main").get_by_role("button", name=name).first.click()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def choose_password(page, name, password=PASSWORD):
    page.get_by_label("Your name").fill(name)
    page.get_by_label("Password", exact=True).fill(password)
    page.get_by_label("Password again").fill(password)


def sign_in(page, email, password):
    page.get_by_label("E-mail address").fill(email)
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")


@pytest.fixture(autouse=True)
def _land_on_the_profile(settings):
    settings.LOGIN_REDIRECT_URL = "accounts:profile"


@pytest.fixture
def shows(assert_accessible):
    def check(page, text):
        expect(page.get_by_role("main")).to_contain_text(text)
        page.wait_for_load_state()
        assert_accessible(page)

    return check


def test_the_first_administrator_creates_an_authority_whose_manager_joins(new_page, shows, mailoutbox):
    page = new_page(timezone_id="Europe/Amsterdam")
    page.goto("/profile/")
    shows(page, "no administrator yet")
    page.goto(setup_path())
    page.get_by_label("E-mail address").fill("root@example.org")
    choose_password(page, "Ami Administrator", "too short")
    press(page, "Create administrator")
    shows(page, "at least 12 characters")
    choose_password(page, "Ami Administrator")
    press(page, "Create administrator")
    shows(page, "No organisations yet")
    assert User.objects.get().time_zone == "Europe/Amsterdam"

    follow(page, "New organisation")
    shows(page, "Powers")
    page.get_by_label("Name", exact=True).fill("Example Vehicle Authority")
    page.get_by_label("Address", exact=True).fill("1 Example Road")
    page.get_by_label("First manager").fill("olu@example.org")
    page.get_by_label("Type approval authority").check()
    page.get_by_label("Prefix").fill("EVA")
    page.get_by_label("Place of issue").fill("Exampleton")
    page.get_by_label("Contracting party").fill("4")
    press(page, "Create and invite")
    shows(page, "olu@example.org")

    newcomer = new_page()
    newcomer.goto(path_in(mailoutbox[0]))
    shows(newcomer, "Join Example Vehicle Authority")
    choose_password(newcomer, "Olu Officer")
    press(newcomer, "Create account and join")
    shows(newcomer, "Welcome to Example Vehicle Authority")
    newcomer.goto(path_in(mailoutbox[0]))
    shows(newcomer, "no longer works")


def test_someone_with_an_account_is_invited_signs_in_joins_and_is_removed(new_page, shows, cast, mailoutbox):
    manager = new_page(cast.applicant)
    manager.goto(reverse("accounts:members", args=[cast.manufacturer.pk]))
    manager.get_by_label("E-mail address").fill(cast.outsider.email)
    press(manager, "Send invitation")
    shows(manager, "on its way")

    page = new_page()
    page.goto(path_in(mailoutbox[0]))
    follow(page, "Sign in to accept")
    sign_in(page, cast.outsider.email, cast.password)
    shows(page, "Join Example Cells Ltd")
    press(page, "Accept invitation")
    follow(page, "Example Cells Ltd")
    shows(page, "Identifier")
    assert role_in(cast.outsider, cast.manufacturer.pk) is Role.EDITOR

    manager.reload()
    manager.get_by_role("listitem").filter(has_text="Otto").get_by_role("button", name="Remove").click()
    manager.get_by_role("dialog").get_by_role("button", name="Remove").click()
    expect(manager.get_by_role("main")).to_contain_text("no longer a member")
    assert page.reload().status == 404


def test_required_two_factor_is_set_up_and_then_asked_for(page, shows, cast):
    cast.service.requires_two_factor = True
    cast.service.save()
    page.goto(cast.service.get_absolute_url())
    sign_in(page, cast.signer.email, cast.password)
    shows(page, "requires two-factor sign-in")
    follow(page, "Set it up now")
    shows(page, "Confirm Access")
    page.get_by_label("Password").fill(cast.password)
    press(page, "Confirm")
    shows(page, "QR code")
    secret = page.get_by_label("Authenticator secret").input_value()
    page.get_by_label("Authenticator code").fill(code_for(secret))
    press(page, "Activate")
    shows(page, "10 out of 10 recovery codes")

    page.get_by_label("Menu of Sam Signer").click()
    page.get_by_role("button", name="Sign out").click()
    page.goto(cast.service.get_absolute_url())
    sign_in(page, cast.signer.email, cast.password)
    shows(page, "authenticator code")
    page.get_by_label("Code").fill(code_for(secret, periods_ahead=1))
    press(page, "Sign in")
    expect(page.get_by_role("heading", name="Example Test House")).to_be_visible()


@pytest.mark.system
def test_the_security_policy_lets_a_browser_through_to_the_openid_provider(
    page, shows, cast, openid_provider
):
    openid_provider.claims = {"sub": "subject-1", "email": cast.signer.email, "email_verified": True}
    page.goto(cast.service.get_absolute_url())
    shows(page, "Sign in with Example ID")
    press(page, "Sign in with Example ID")
    expect(page.get_by_role("heading", name="Example Test House")).to_be_visible()


@pytest.mark.system
def test_a_token_is_shown_once_after_the_password(new_page, shows, cast):
    page = new_page(cast.engineer)
    page.goto(reverse("accounts:tokens"))
    follow(page, "New token")
    page.get_by_label("Password").fill(cast.password)
    press(page, "Confirm")
    shows(page, "New API token")
    page.get_by_label("Name").fill("Test bench")
    press(page, "Create token")
    shows(page, "cannot be shown again")
    secret = page.locator("#token").inner_text()
    assert page.request.get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).ok
    follow(page, "Done")
    shows(page, "Last used")
    assert secret not in page.content()


@pytest.mark.system
def test_a_forgotten_password_is_reset(page, shows, cast, mailoutbox):
    page.goto(reverse("account_login"))
    follow(page, "Forgotten your password?")
    shows(page, "Password Reset")
    page.get_by_label("Email").fill(cast.viewer.email)
    press(page, "Reset")
    shows(page, "on its way")
    page.goto(path_in(mailoutbox[0]))
    shows(page, "Change Password")
    page.get_by_label("New Password", exact=True).fill(PASSWORD)
    page.get_by_label("again").fill(PASSWORD)
    press(page, "Change Password")
    shows(page, "new password is set")
    assert User.objects.get(pk=cast.viewer.pk).check_password(PASSWORD)


@pytest.mark.system
def test_the_remaining_pages_are_accessible(new_page, shows, cast):
    services.membership_add(organisation=cast.authority, user=cast.administrator, role=Role.MANAGER)
    services.accreditation_grant(actor=cast.officer, manufacturer=cast.authority, representative=cast.rival)
    give_two_factor(cast.officer)
    page, authority = new_page(cast.administrator), cast.authority.pk
    for name, keys, text in [
        ("accounts:directory", [], "Example Test Agency"),
        ("accounts:directory-entry", [cast.agency.pk], "Udaharanpur"),
        ("accounts:organisation-edit", [authority], "Edit details"),
        ("accounts:organisation-powers", [authority], "Set powers"),
        ("accounts:organisation-history", [authority], "Joined"),
        ("accounts:member", [authority, cast.officer.memberships.get().pk], "Role of Olu"),
        ("accounts:representatives", [authority], "Rival"),
        ("accounts:designations", [authority], "Example Test House"),
        ("accounts:people", [], "Eve Engineer"),
        ("accounts:person", [cast.officer.pk], "Reset"),
        ("account_change_password", [], "Current Password"),
        ("account_logout", [], "Sign Out"),
        ("mfa_index", [], "Authenticator App"),
    ]:
        page.goto(reverse(name, args=keys))
        shows(page, text)


@pytest.mark.system
def test_recovery_codes_are_renewed_and_two_factor_is_turned_off(new_page, shows, cast):
    secret = give_two_factor(cast.engineer)
    page = new_page(cast.engineer)
    page.goto(reverse("mfa_index"))
    follow(page, "Generate")
    follow(page, "Use authenticator app or code")
    shows(page, "Enter an authenticator code")
    page.get_by_label("Code").fill(code_for(secret))
    press(page, "Confirm")
    shows(page, "new set of recovery codes")
    press(page, "Generate")
    with page.expect_download() as saved:
        follow(page, "Download")
    assert len(saved.value.path().read_text().split()) == 10

    page.goto(reverse("mfa_index"))
    follow(page, "Deactivate")
    shows(page, "Are you sure?")
    press(page, "Deactivate")
    expect(page.get_by_role("main")).to_contain_text("not active")


@pytest.mark.system
def test_someone_without_a_password_confirms_by_e_mail_and_sets_one(new_page, shows, cast, mailoutbox):
    cast.engineer.set_unusable_password()
    cast.engineer.save()
    page = new_page(cast.engineer)
    page.goto(reverse("account_change_password"))
    shows(page, cast.engineer.email)
    press(page, "Request code")
    shows(page, "We've sent a code")
    page.get_by_label("Code").fill(re.search(r"^[A-Z0-9-]{6,}$", mailoutbox[0].body, re.MULTILINE)[0])
    press(page, "Confirm")
    shows(page, "Set Password")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("again").fill(PASSWORD)
    press(page, "Set Password")
    expect(page.get_by_role("main")).to_contain_text("successfully set")
    assert User.objects.get(pk=cast.engineer.pk).check_password(PASSWORD)


def test_someone_ends_the_session_that_they_left_open_elsewhere(new_page, cast, assert_accessible):
    elsewhere, page = new_page(), new_page()
    for each in (elsewhere, page):
        each.goto(reverse("account_login"))
        sign_in(each, cast.signer.email, cast.password)
        each.wait_for_url("**/profile/")
    follow(page, "Sessions")
    expect(page.locator(".rows > li")).to_have_count(2)
    assert_accessible(page)
    press(page, "Sign out everywhere else")
    page.get_by_label("Password").fill(cast.password)
    press(page, "Confirm")
    expect(page.locator(".rows > li")).to_have_count(1)
    elsewhere.reload()
    expect(elsewhere).to_have_url(re.compile("/accounts/login/"))
