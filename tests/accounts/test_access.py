"""Every route of people and organisations, as each kind of person."""

import pytest
from allauth.mfa.models import Authenticator
from django.contrib.sessions.models import Session
from django.db import transaction
from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from accounts import services, urls
from accounts.api import urls as api_urls
from accounts.models import (
    Accreditation,
    Designation,
    Invitation,
    Membership,
    Organisation,
    Role,
    Token,
    User,
)
from tests.accounts.helpers import give_two_factor

MANAGER = {"manager"}
SIGNERS = MANAGER | {"signatory"}
ADMINISTRATOR = {"administrator"}
OVERSEERS = MANAGER | ADMINISTRATOR
INSIDERS = SIGNERS | ADMINISTRATOR | {"editor"}
EVERYONE = INSIDERS | {"outsider"}

DETAILS = {"name": "Example Vehicle Authority", "address": "Elsewhere", "place": "Exampleton", "version": 1}
POWERS = {"name": "Renamed", "is_authority": True, "code": "NEW", "place": "Exampleton", "version": 1}
NEW = {"name": "New", "address": "Here", "email": "new@example.org"}

# Name, the things in its address, method, body, and who gets through. The organisation is an authority.
PAGES = [
    ("profile", "", "get", {}, EVERYONE),
    ("sessions", "", "get", {}, EVERYONE),
    ("tokens", "", "get", {}, EVERYONE),
    ("token-revoke", "token", "post", {}, MANAGER),
    ("invitation-accept", "invitation", "post", {}, set()),
    ("directory", "", "get", {}, EVERYONE),
    ("directory-entry", "organisation", "get", {}, EVERYONE),
    ("organisation", "organisation", "get", {}, INSIDERS),
    ("organisation-edit", "organisation", "post", DETAILS, MANAGER),
    ("organisation-powers", "organisation", "post", POWERS, ADMINISTRATOR),
    ("organisation-history", "organisation", "get", {}, OVERSEERS),
    ("members", "organisation", "get", {}, INSIDERS),
    ("members", "organisation", "post", {"email": "new@example.org", "role": 2}, MANAGER),
    ("member", "organisation member", "post", {"role": 3}, MANAGER),
    ("member-remove", "organisation member", "post", {}, MANAGER),
    ("invitation-revoke", "organisation invitation", "post", {}, MANAGER),
    ("representatives", "organisation", "get", {}, INSIDERS),
    ("representatives", "organisation", "post", {"representative": "agency"}, SIGNERS),
    ("accreditation-revoke", "organisation accreditation", "post", {}, SIGNERS),
    ("designations", "organisation", "get", {}, INSIDERS),
    (
        "designations",
        "organisation",
        "post",
        {"technical_service": "agency", "rulebooks": "un-r100-02"},
        SIGNERS,
    ),
    ("designation-revoke", "organisation designation", "post", {}, SIGNERS),
    ("administration", "", "get", {}, ADMINISTRATOR),
    ("organisation-new", "", "post", NEW, ADMINISTRATOR),
    ("people", "", "get", {}, ADMINISTRATOR),
    ("person", "person", "post", {}, ADMINISTRATOR),
    ("two-factor-reset", "person", "post", {}, ADMINISTRATOR),
    ("person-sign-out", "person", "post", {}, ADMINISTRATOR),
]
TESTED_ELSEWHERE = {"setup", "invitation", "token-new", "organisations"}
API = [
    ("me", "", "get", {}, EVERYONE),
    ("token-list", "", "get", {}, EVERYONE),
    ("token-detail", "token", "delete", {}, MANAGER),
    ("person-list", "", "get", {}, ADMINISTRATOR),
    ("person-detail", "person", "get", {}, ADMINISTRATOR),
    ("person-detail", "person", "patch", {"is_administrator": True}, ADMINISTRATOR),
    ("person-two-factor", "person", "delete", {}, ADMINISTRATOR),
    ("person-sessions", "person", "delete", {}, ADMINISTRATOR),
    ("directory-list", "", "get", {}, EVERYONE),
    ("directory-detail", "organisation", "get", {}, EVERYONE),
    ("directory-designations", "organisation", "get", {}, EVERYONE),
    ("organisation-list", "", "post", NEW, ADMINISTRATOR),
    ("organisation-detail", "organisation", "get", {}, INSIDERS),
    ("organisation-detail", "organisation", "patch", DETAILS, MANAGER),
    ("organisation-powers", "organisation", "patch", POWERS, ADMINISTRATOR),
    ("organisation-history-list", "organisation", "get", {}, OVERSEERS),
    ("member-list", "organisation", "get", {}, INSIDERS),
    ("member-detail", "organisation member", "patch", {"role": "signatory"}, MANAGER),
    ("member-detail", "organisation member", "delete", {}, MANAGER),
    ("invitation-list", "organisation", "get", {}, OVERSEERS),
    ("invitation-list", "organisation", "post", {"email": "new@example.org", "role": "editor"}, MANAGER),
    ("invitation-detail", "organisation invitation", "delete", {}, MANAGER),
    ("accreditation-list", "organisation", "get", {}, INSIDERS),
    ("accreditation-list", "organisation", "post", {"representative": "agency"}, SIGNERS),
    ("accreditation-detail", "organisation accreditation", "delete", {}, SIGNERS),
    ("designation-list", "organisation", "get", {}, INSIDERS),
    (
        "designation-list",
        "organisation",
        "post",
        {"technical_service": "agency", "rulebook": "un-r100-02"},
        SIGNERS,
    ),
    ("designation-detail", "organisation designation", "delete", {}, SIGNERS),
]


@pytest.fixture
def people(cast):
    services.membership_add(organisation=cast.authority, user=cast.agent, role=Role.MANAGER)
    services.membership_add(organisation=cast.authority, user=cast.engineer, role=Role.EDITOR)
    return {
        "manager": cast.agent,
        "signatory": cast.officer,
        "editor": cast.engineer,
        "outsider": cast.outsider,
        "administrator": cast.administrator,
    }


@pytest.fixture
def things(cast, people):
    own = {"actor": people["manager"], "organisation": cast.authority}
    give_two_factor(cast.viewer)
    Client().force_login(cast.viewer)
    return {
        "organisation": cast.authority,
        "person": cast.viewer,
        "member": services.membership_add(organisation=cast.authority, user=cast.viewer, role=Role.VIEWER),
        "invitation": services.invitation_send(**own, email="invited@example.org", role=Role.VIEWER),
        "accreditation": Accreditation.objects.create(
            manufacturer=cast.authority, representative=cast.representative
        ),
        "designation": cast.authority.designations_given.first(),
        "token": services.token_create(user=people["manager"], name="Theirs")[0],
    }


@pytest.fixture(params=[("accounts", PAGES), ("api", API)], ids=["pages", "api"])
def walk(request, cast, things, api):
    """Yields each route's row, its answer to one person, and whether it got through."""
    namespace, routes = request.param

    def as_person(user, organisation=cast.authority):
        client = {"accounts": Client, "api": APIClient}[namespace]()
        if user and namespace == "api":
            client = api(user)
        elif user:
            client.force_login(user)
        for row in routes:
            name, address, method, body, _ = row
            keys = [(things | {"organisation": organisation})[word].pk for word in address.split()]
            body = {key: cast.agency.pk if value == "agency" else value for key, value in body.items()}
            with transaction.atomic():
                before = method == "get" or everything()
                response = getattr(client, method)(reverse(f"{namespace}:{name}", args=keys), body)
                through = response.status_code == 200 if method == "get" else everything() != before
                transaction.set_rollback(True)
            yield row, response, through

    return as_person


def everything():
    models = [User, Organisation, Membership, Invitation, Accreditation, Designation, Authenticator]
    counts = [Token.objects.count(), Session.objects.count()]
    return [*counts, *(list(model.objects.order_by("pk").values_list()) for model in models)]


@pytest.mark.parametrize("who", sorted(EVERYONE))
def test_each_route_lets_through_exactly_those_it_is_for(walk, people, who):
    for (name, address, method, _, allowed), response, through in walk(people[who]):
        assert through == (who in allowed), (name, method)
        if who == "outsider" and address and not through:
            assert response.status_code == 404, (name, method)


def test_a_visitor_is_asked_to_sign_in(walk):
    for row, response, _ in walk(None):
        assert response.status_code == 401 or response.url.startswith("/accounts/login/"), row


def test_managing_one_organisation_reaches_nothing_of_another(walk, cast):
    for (name, address, *_), response, _ in walk(cast.outsider, organisation=cast.rival):
        if address.startswith("organisation "):
            assert response.status_code == 404, name


def names_in(patterns):
    for pattern in patterns:
        yield from names_in(pattern.url_patterns) if hasattr(pattern, "url_patterns") else [pattern.name]


def test_no_route_is_left_out():
    assert set(names_in(urls.pages)) == {row[0] for row in PAGES} | TESTED_ELSEWHERE
    assert set(names_in(api_urls.urlpatterns)) == {row[0] for row in API}
