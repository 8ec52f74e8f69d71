"""OpenID Connect, against a provider of the test's own on loopback."""

from urllib.parse import parse_qsl, urlsplit

import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from django.contrib.auth import get_user
from django.core.exceptions import ImproperlyConfigured
from django.urls import reverse

from accounts import services
from accounts.models import Role, User
from homologa.settings.accounts import openid_providers
from tests.accounts.helpers import give_two_factor
from tests.fixtures.openid import CLIENT

START = "/accounts/oidc/sso/login/"


@pytest.fixture
def arrive(client, openid_provider, cast):
    def go_through_provider(email, start=START, **claims):
        request = dict(parse_qsl(urlsplit(client.post(start)["Refresh"].removeprefix("0;url=")).query))
        openid_provider.challenge = request["code_challenge"]
        openid_provider.claims = {"sub": "subject-1", "email": email, "email_verified": True} | claims
        return client.get(request["redirect_uri"], {"code": "code", "state": request["state"]})

    return go_through_provider


def test_the_sign_in_page_offers_the_provider(client, openid_provider, cast):
    assert "Sign in with Example ID" in client.get(reverse("account_login")).text


def test_a_verified_address_signs_in_to_its_account_which_keeps_its_password(arrive, client, cast):
    arrive("Signer@example.org")
    assert get_user(client) == cast.signer
    assert get_user(client).check_password(cast.password)


@pytest.mark.parametrize("verified", [False, "false", None])
def test_an_unverified_address_takes_over_no_account(arrive, client, cast, verified):
    assert "No account" in arrive(cast.signer.email, email_verified=verified).text
    assert get_user(client).is_anonymous


@pytest.mark.parametrize("claim", [{"aud": "another client"}, {"iss": "https://example.org"}, {"exp": 1}])
def test_a_token_for_another_client_from_another_issuer_or_expired_is_refused(arrive, client, cast, claim):
    assert arrive(cast.signer.email, **claim).status_code == 401
    assert get_user(client).is_anonymous


@pytest.mark.parametrize(
    "fault",
    [
        {"signing_key": ec.generate_private_key(ec.SECP256R1())},
        {"signing_key": None},
        {"named_issuer": "https://example.org"},
    ],
    ids=["forged", "no token", "another issuer"],
)
def test_only_a_token_that_the_configured_issuer_signed_counts(arrive, client, cast, openid_provider, fault):
    vars(openid_provider).update(fault)
    assert arrive(cast.signer.email).status_code == 401
    assert get_user(client).is_anonymous


def test_a_stranger_gets_no_account(arrive):
    assert "No account" in arrive("stranger@example.org").text
    assert not User.objects.filter(email="stranger@example.org").exists()


def test_someone_invited_needs_a_verified_address_but_no_password(arrive, client, cast):
    services.invitation_send(
        actor=cast.applicant, organisation=cast.manufacturer, email="nia@example.org", role=Role.EDITOR
    )
    arrive("nia@example.org", email_verified=False)
    assert not User.objects.filter(email="nia@example.org").exists()
    arrive("nia@example.org", name="Nia Newcomer")
    assert get_user(client).name == "Nia Newcomer"
    assert not get_user(client).has_usable_password()


def test_the_second_factor_is_still_asked_for(arrive, client, cast):
    give_two_factor(cast.signer)
    assert arrive(cast.signer.email).url == reverse("mfa_authenticate")
    assert get_user(client).is_anonymous


def test_another_identity_cannot_be_linked_to_an_open_session(arrive, client, cast):
    client.force_login(cast.signer)
    assert arrive("stranger@example.org", start=f"{START}?process=connect").status_code == 401
    assert not cast.signer.socialaccount_set.exists()


@pytest.mark.parametrize("state", ["is_down", "has_moved"])
def test_a_provider_that_is_down_or_redirects_is_named_as_the_cause(client, openid_provider, cast, state):
    setattr(openid_provider, state, True)
    assert "provider cannot be reached" in client.post(START, follow=True).text


def test_without_settings_there_is_no_provider(client, db):
    assert openid_providers({}) == []
    assert client.post(START).status_code == 404


@pytest.mark.parametrize(
    ("environment", "hint"),
    [
        (CLIENT, "also set HOMOLOGA_OIDC_ISSUER"),
        (CLIENT | {"HOMOLOGA_OIDC_ISSUER": "http://id.example.org"}, "https://"),
    ],
)
def test_incomplete_or_unsafe_settings_stop_the_start(environment, hint):
    with pytest.raises(ImproperlyConfigured, match=hint):
        openid_providers(environment)
