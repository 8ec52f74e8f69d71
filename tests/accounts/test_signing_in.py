"""Passwords, second factors and sessions."""

import re
import runpy

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.contrib.auth import get_user
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.urls import reverse

from accounts.models import Organisation, Role, User
from accounts.services import invitation_send, two_factor_reset, user_create
from accounts.sessions import SIGNED_IN_AT, USED_AT
from accounts.setup import setup_path
from homologa.settings import accounts
from tests.accounts.helpers import code_for, give_two_factor, path_in, sign_in, signed_in

NEW_PASSWORD = "eleven calm ohmmeters"


def test_an_address_signs_in_whatever_its_letter_case(cast, client):
    sign_in(client, "Applicant@Example.org", cast.password)
    assert get_user(client) == cast.applicant


def test_signing_in_never_leads_to_another_site(cast, client):
    assert sign_in(client, cast.applicant.email, cast.password, next="https://example.org/").url == "/"


def test_a_page_needs_signing_in_and_the_api_answers_401(client, db):
    assert client.get(reverse("accounts:directory")).url.startswith(reverse("account_login"))
    assert client.get("/api/v1/me/").status_code == 401


@pytest.mark.parametrize("path", ["/accounts/signup/", "/accounts/email/", "/accounts/3rdparty/signup/"])
def test_nobody_signs_up_or_claims_another_address(client, db, path):
    assert client.get(path).status_code == 404


def test_five_wrong_passwords_hold_off_the_right_one(cast, client):
    for _ in range(5):
        sign_in(client, cast.applicant.email, "not the password")
    assert "Too many failed" in sign_in(client, cast.applicant.email, cast.password).text
    assert not signed_in(client)


def test_sign_ins_are_logged_without_what_was_typed(cast, client, caplog):
    secret = give_two_factor(cast.applicant)
    caplog.set_level("INFO", "accounts")
    sign_in(client, cast.applicant.email, "not the password")
    sign_in(client, cast.applicant.email, cast.password)
    for periods_ahead in (5, 0):
        client.post(reverse("mfa_authenticate"), {"code": code_for(secret, periods_ahead)})
    client.post(reverse("account_logout"))
    events = [
        "proved itself by password",
        "gave a wrong code",
        "proved itself by mfa",
        "signed in",
        "signed out",
    ]
    assert [record.getMessage() for record in caplog.records if record.name == "accounts.audit"] == [
        "A sign-in from 127.0.0.1 failed",
        *(f"Account {cast.applicant.pk} {event}" for event in events),
    ]


def test_guessing_the_second_factor_is_throttled(cast, client):
    secret = give_two_factor(cast.signer)
    sign_in(client, cast.signer.email, cast.password)
    for periods_ahead in [5, 6, 7, 8, 9, 0]:
        client.post(reverse("mfa_authenticate"), {"code": code_for(secret, periods_ahead)})
    assert not signed_in(client)


def test_someone_with_no_password_confirms_access_with_a_mailed_code(client, db, mailoutbox):
    client.force_login(User.objects.create_user("nia@example.org", name="Nia"))
    ask = client.get(reverse("mfa_activate_totp")).url
    confirm = client.post(ask, {"recipient": "nia@example.org"}).url
    code = re.search(r"^[A-Z0-9-]{6,}$", mailoutbox[0].body, re.MULTILINE)[0]
    assert "Authenticator secret" not in client.post(confirm, {"code": "WRONG"}, follow=True).text
    assert "Authenticator secret" in client.post(confirm, {"code": code}, follow=True).text


def test_a_reset_link_works_once_and_ends_other_sessions(cast, client, mailoutbox):
    elsewhere = type(client)()
    elsewhere.force_login(cast.applicant)
    client.post(reverse("account_reset_password"), {"email": cast.applicant.email})
    link = path_in(mailoutbox[0])
    form = client.get(link).url
    assert "too short" in client.post(form, {"password1": "short one", "password2": "short one"}).text
    client.post(form, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD})
    assert User.objects.get(pk=cast.applicant.pk).check_password(NEW_PASSWORD)
    assert not signed_in(elsewhere)
    assert client.get(link, follow=True).context["token_fail"]


def test_a_reset_tells_nothing_of_who_has_an_account_and_is_throttled(cast, client, mailoutbox):
    def ask(email):
        return client.post(reverse("account_reset_password"), {"email": email})

    assert ask("nobody@example.org").url == ask(cast.applicant.email).url
    assert [ask(cast.applicant.email).status_code for _ in range(3)] == [302, 302, 429]
    assert [message.to for message in mailoutbox] == [[cast.applicant.email]] * 3


def test_changing_a_password_needs_the_old_one_and_is_notified(cast, client, mailoutbox):
    client.force_login(cast.applicant)
    new = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    assert client.post(reverse("account_change_password"), new | {"oldpassword": "wrong"}).status_code == 200
    assert not mailoutbox
    client.post(reverse("account_change_password"), new | {"oldpassword": cast.password})
    assert User.objects.get(pk=cast.applicant.pk).check_password(NEW_PASSWORD)
    assert mailoutbox[0].to == [cast.applicant.email]


def test_with_two_factor_the_password_alone_is_not_enough(cast, client):
    secret = give_two_factor(cast.signer)
    assert sign_in(client, cast.signer.email, cast.password).url == reverse("mfa_authenticate")
    client.post(reverse("mfa_authenticate"), {"code": code_for(secret, periods_ahead=5)})
    assert not signed_in(client)
    client.post(reverse("mfa_authenticate"), {"code": code_for(secret)})
    assert signed_in(client)


def test_a_recovery_code_works_once(cast, client):
    give_two_factor(cast.signer)
    code = RecoveryCodes.activate(cast.signer).get_unused_codes()[0]
    for works in True, False:
        client.logout()
        sign_in(client, cast.signer.email, cast.password)
        client.post(reverse("mfa_authenticate"), {"code": code})
        assert signed_in(client) is works


def test_the_database_does_not_hold_an_authenticators_secret(cast):
    assert give_two_factor(cast.signer) not in str(Authenticator.objects.get().data)


def test_someone_shut_out_for_want_of_two_factor_is_told_why(cast, client):
    Organisation.objects.filter(pk=cast.service.pk).update(requires_two_factor=True)
    assert sign_in(client, cast.signer.email, cast.password).url == reverse("accounts:profile")
    page = client.get(
        reverse("accounts:organisation", args=[cast.service.pk]), headers={"Accept": "text/html"}, follow=True
    )
    assert "Example Test House requires two-factor sign-in" in page.text


@pytest.mark.parametrize(("age_h", "status"), [(11.9, 200), (12.1, 302)])
def test_a_session_ends_twelve_hours_after_signing_in_however_busy(cast, client, age_h, status):
    sign_in(client, cast.applicant.email, cast.password)
    session = client.session
    session[SIGNED_IN_AT] -= age_h * 3600
    session.save()
    assert client.get(reverse("accounts:profile")).status_code == status


def leave_idle(client, minutes):
    session = client.session
    session[USED_AT] -= minutes * 60
    session.save()


@pytest.mark.parametrize(("headers", "stays"), [({}, True), ({"HX-Request": "true"}, False)])
def test_a_session_ends_after_thirty_idle_minutes_and_polling_is_no_use(cast, client, headers, stays):
    client.force_login(cast.applicant)
    leave_idle(client, 29)
    assert client.get(reverse("accounts:profile"), headers=headers).status_code == 200
    leave_idle(client, 2)
    client.get(reverse("accounts:profile"))
    assert signed_in(client) is stays


def test_a_form_that_is_being_filled_in_is_not_replaced_by_the_sign_in_page(client, db):
    assert client.post(reverse("accounts:profile"), headers={"HX-Request": "true"}).status_code == 401


def test_a_reset_is_no_way_round_the_second_factor(cast, client, mailoutbox):
    give_two_factor(cast.signer)
    client.post(reverse("account_reset_password"), {"email": cast.signer.email})
    client.post(
        client.get(path_in(mailoutbox[0])).url, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    )
    assert sign_in(client, cast.signer.email, NEW_PASSWORD).url == reverse("mfa_authenticate")
    assert not signed_in(client)


def test_a_reset_revokes_that_persons_tokens(cast, client, api, mailoutbox):
    programs = [api(cast.applicant), api(cast.viewer)]
    client.post(reverse("account_reset_password"), {"email": cast.applicant.email})
    form = client.get(path_in(mailoutbox[0])).url
    client.post(form, {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD})
    assert [each.get("/api/v1/me/").status_code for each in programs] == [401, 200]


@pytest.mark.django_db(transaction=True)  # allauth announces an authenticator once it is committed.
def test_setting_up_two_factor_ends_ones_other_sessions_and_its_reset_ends_all(cast, client):
    elsewhere, colleague = type(client)(), type(client)()
    elsewhere.force_login(cast.signer)
    colleague.force_login(cast.engineer)
    sign_in(client, cast.signer.email, cast.password)
    client.post(reverse("account_reauthenticate"), {"password": cast.password})
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    client.post(reverse("mfa_activate_totp"), {"code": code_for(secret)})
    assert [signed_in(each) for each in (client, elsewhere, colleague)] == [True, False, True]
    two_factor_reset(actor=cast.administrator, user=cast.signer)
    assert [signed_in(each) for each in (client, colleague)] == [False, True]


@pytest.mark.parametrize(
    "password",
    [
        "Sunshine2026!",
        "P@ssw0rd2026!!",
        "2026enihsnus",
        "footballfootball",
        "mnopqrstuv345678",
        "xk4#zxk4#zxk4#z",
    ],
)
def test_a_common_password_in_disguise_or_a_pattern_is_refused(password):
    with pytest.raises(ValidationError, match=r"too common|simple pattern"):
        validate_password(password)


def test_unrelated_words_in_any_script_and_generated_passwords_are_accepted():
    for password in [NEW_PASSWORD, "静かな七つの電圧計と青い馬", "q7#Lm2$vXp9!"]:
        assert validate_password(password) is None


def test_words_of_the_trade_and_of_ones_own_organisation_count_for_nothing(cast):
    for password in ["Type-Approval-2026", "Example Cells 2026!"]:
        with pytest.raises(ValidationError, match="words about your organisation"):
            validate_password(password, cast.applicant)
    assert validate_password("Example Cells 2026!", cast.officer) is None
    assert validate_password("my battery hums in E flat", cast.applicant) is None


def test_someone_invited_cannot_use_the_inviting_organisations_name(cast):
    invitation_send(actor=cast.outsider, organisation=cast.rival, email="nia@example.org", role=Role.EDITOR)
    with pytest.raises(ValidationError, match="words about your organisation"):
        user_create(email="nia@example.org", name="Nia", password="RivalMotors#2026")


def test_the_operators_list_of_breached_passwords_is_refused(tmp_path, monkeypatch, settings):
    (tmp_path / "list").write_text(f"{NEW_PASSWORD}\n")
    monkeypatch.setenv("HOMOLOGA_BREACHED_PASSWORDS", str(tmp_path / "list"))
    settings.AUTH_PASSWORD_VALIDATORS = runpy.run_path(accounts.__file__)["AUTH_PASSWORD_VALIDATORS"]
    with pytest.raises(ValidationError, match="known from a breach"):
        validate_password(NEW_PASSWORD.title())
    assert validate_password("twelve calm ohmmeters") is None


def test_a_long_password_counts_exactly_as_typed(db):
    password = " ".join([NEW_PASSWORD, *map(str, range(50)), "Ω "])
    user = user_create(email="nia@example.org", name="Nia", password=password)
    assert [user.check_password(each) for each in (password, password[:-1], password.lower())] == [1, 0, 0]


def test_closing_an_account_ends_its_session_and_bars_signing_in(cast, client):
    sign_in(client, cast.applicant.email, cast.password)
    User.objects.filter(pk=cast.applicant.pk).update(is_active=False)
    assert not signed_in(client)
    assert sign_in(client, cast.applicant.email, cast.password).url == reverse("account_inactive")


def test_an_empty_installation_says_where_to_find_the_setup_page_but_not_its_address(client, db):
    page = client.get(reverse("account_login")).text
    assert "homologa serve" in page
    assert setup_path() not in page
    assert client.get("/setup/0123456789abcdef0123456789abcdef/").status_code == 404
    assert client.get("/setup/é/").status_code == 404


def test_the_setup_page_works_once(client, db):
    path = setup_path()
    form = {
        "email": "root@example.org",
        "name": "Root",
        "time_zone": "UTC",
        "password": NEW_PASSWORD,
        "password_again": NEW_PASSWORD,
    }
    assert "passwords differ" in client.post(path, form | {"password_again": "another one entirely"}).text
    client.post(path, form)
    assert get_user(client).is_administrator
    assert client.post(path, form | {"email": "second@example.org"}).status_code == 404
    assert User.objects.count() == 1
