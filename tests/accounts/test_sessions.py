"""Seeing and ending sessions, and the steps that ask who is there."""

import pytest
from allauth.usersessions.models import UserSession
from django.contrib.sessions.models import Session
from django.test import Client
from django.urls import reverse

from accounts import services
from accounts.sessions import USED_AT
from dossiers.models import Stage
from homologa.tasks import leftovers_remove
from tests.accounts.helpers import code_for, confirm, give_two_factor, sign_in, signed_in

SESSIONS = "/profile/sessions/"


def browser_of(user, name="A browser"):
    client = Client(headers={"User-Agent": name})
    sign_in(client, user.email)
    return client


def test_one_sees_ones_own_open_sessions_and_ends_the_others_after_confirming(cast):
    here, there, idle = (browser_of(cast.signer, name) for name in ("Here", "<There>", "Idle"))
    colleague = browser_of(cast.engineer)
    session = idle.session
    session[USED_AT] -= 3600
    session.save()
    page = here.get(SESSIONS)
    assert [each.user_agent for each in page.context["sessions"]] == ["<There>", "Here"]
    assert "<There>" not in page.text
    asked = here.post(SESSIONS)
    assert signed_in(there)
    confirm(here, asked.url)
    assert [signed_in(each) for each in (here, there, colleague)] == [True, False, True]
    assert [each.user_agent for each in here.get(SESSIONS).context["sessions"]] == ["Here"]


def test_confirming_leaves_a_copy_of_the_cookie_behind(cast):
    owner, copy = browser_of(cast.signer), Client()
    copy.cookies.load({"sessionid": owner.session.session_key})
    assert signed_in(copy)
    confirm(owner)
    assert [signed_in(owner), signed_in(copy)] == [True, False]


def test_an_administrator_signs_someone_out(cast, api):
    theirs, colleague = browser_of(cast.signer), browser_of(cast.engineer)
    api(cast.administrator).delete(f"/api/v1/people/{cast.signer.pk}/sessions/")
    assert [signed_in(theirs), signed_in(colleague)] == [False, True]


def test_reopening_an_account_brings_no_session_back(cast):
    theirs = browser_of(cast.signer)
    for is_active in (False, True):
        services.user_administer(
            actor=cast.administrator, user=cast.signer, is_active=is_active, is_administrator=False
        )
    assert not signed_in(theirs)


def test_removing_the_second_factor_ends_ones_other_sessions(cast):
    here, there = browser_of(cast.signer), browser_of(cast.signer)
    give_two_factor(cast.signer)
    confirm(here)
    here.post(reverse("mfa_deactivate_totp"))
    assert [signed_in(here), signed_in(there)] == [True, False]


def test_signing_out_empties_the_browsers_cache(cast):
    client = browser_of(cast.signer)
    assert "Clear-Site-Data" not in client.get(SESSIONS, secure=True)
    assert client.post(reverse("account_logout"), secure=True)["Clear-Site-Data"] == '"cache"'


def test_the_address_of_an_ended_session_is_not_kept(cast):
    browser_of(cast.signer)
    Session.objects.all().delete()
    assert UserSession.objects.exists()
    leftovers_remove()
    assert not UserSession.objects.exists()


def test_the_owner_is_told_of_a_new_token(cast, mailoutbox):
    client = browser_of(cast.signer)
    confirm(client)
    secret = client.post(reverse("accounts:token-new"), {"name": "Rig", "lifetime_days": 90}).context[
        "secret"
    ]
    [message] = mailoutbox
    assert (message.to, "“Rig”" in message.body, secret in message.body) == ([cast.signer.email], True, False)


def test_an_administrator_has_no_powers_without_the_second_factor_that_is_required(cast, api, settings):
    settings.TWO_FACTOR_REQUIRED_OF = "administrators"
    client, program = browser_of(cast.administrator), api(cast.administrator)

    def answers():
        return [
            client.get(reverse("accounts:people")).status_code,
            client.get(cast.rival.get_absolute_url()).status_code,
            program.get("/api/v1/people/").status_code,
            program.post("/api/v1/organisations/", {"name": "New", "address": "Here"}).status_code,
        ]

    assert answers() == [404, 404, 404, 403]
    page = client.get(reverse("accounts:people"), headers={"Accept": "text/html"}, follow=True)
    assert "Administration is closed to you" in page.text
    assert browser_of(cast.signer).get(cast.service.get_absolute_url()).status_code == 200
    give_two_factor(cast.administrator)
    assert answers() == [200, 200, 200, 201]


def test_an_installation_can_require_the_second_factor_of_everyone(cast, client, api, journey, settings):
    url = f"/api/v1/dossiers/{journey('open').dossier.pk}/"
    settings.TWO_FACTOR_REQUIRED_OF = "everyone"
    assert sign_in(client, cast.applicant.email).url == reverse("accounts:profile")
    assert api(cast.applicant).get(url).status_code == 404
    give_two_factor(cast.applicant)
    assert api(cast.applicant).get(url).status_code == 200
    assert "Required of every member" in client.get(cast.manufacturer.get_absolute_url()).text


def test_in_production_a_grant_waits_for_the_officer_to_confirm(cast, journey, settings):
    settings.CONFIRM_WEIGHTY_STEPS = True
    ready = journey("check_production")
    client, url = browser_of(cast.officer), reverse("dossier-grant", args=[ready.dossier.pk])
    secret = give_two_factor(cast.officer)
    assert client.get(url).status_code == 200
    assert client.post(url, {"report": ready.report.number}).url.startswith("/accounts/reauthenticate/")
    with_code = reverse("mfa_reauthenticate", query={"next": url})
    stages = []
    for periods_ahead in (5, 0):
        client.post(with_code, {"code": code_for(secret, periods_ahead)})
        ready.dossier.refresh_from_db()
        stages.append(ready.dossier.stage)
    assert stages == [Stage.DECISION, Stage.APPROVED]


@pytest.mark.parametrize(
    ("page", "route"),
    [
        ("report-sign", "dossier-reports"),
        *((f"dossier-{step}",) * 2 for step in ("grant", "refuse", "assess", "withdraw", "discontinue")),
    ],
)
def test_in_production_neither_page_nor_api_takes_a_weighty_step_on_a_cookie_alone(
    cast, journey, api, settings, page, route
):
    settings.CONFIRM_WEIGHTY_STEPS = True
    args = [journey("open").dossier.pk]
    page, route, client = reverse(page, args=args), reverse(f"api:{route}", args=args), Client()
    client.force_login(cast.applicant)
    assert client.post(page).url.startswith("/accounts/reauthenticate/")
    assert "send an API token" in client.post(route, {}, content_type="application/json").text
    assert "send an API token" not in api(cast.applicant).post(route, {}).text
    client.force_login(cast.outsider)
    assert client.post(page).status_code == 404


def test_in_production_nobody_is_made_an_administrator_on_a_cookie_alone(cast, settings):
    settings.CONFIRM_WEIGHTY_STEPS = True
    client, powers = browser_of(cast.administrator), {"is_active": True, "is_administrator": True}
    assert client.patch(f"/api/v1/people/{cast.signer.pk}/", powers, "application/json").status_code == 403
    asked = client.post(reverse("accounts:person", args=[cast.signer.pk]), powers)
    cast.signer.refresh_from_db()
    assert not cast.signer.is_administrator
    confirm(client, asked.url)
    cast.signer.refresh_from_db()
    assert cast.signer.is_administrator
