"""axe-core on every page that the URL patterns hold, in light and dark."""

import re
from collections import defaultdict
from types import SimpleNamespace

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver

pytestmark = pytest.mark.system

USUAL_SEAT = ("applicant", "approved")
# Who opens a page, and in the dossier at which stage, where that is not the usual one.
SEATS = {
    (None, "approved"): """account_login account_inactive account_reset_password account_reset_password_done
        account_reset_password_from_key_done socialaccount_login_cancelled register register-entry""",
    ("administrator", "approved"): """administration organisation-new organisation-powers people person
        two-factor-reset person-sign-out""",
    ("applicant", "draft"): """dossier-apply dossier-citation dossier-copy dossier-exchange dossier-reess
        dossier-picture dossier-rename dossier-vehicle""",
    ("signer", "testing"): """dossier dossier-test dossier-tests dossier-test-repeat dossier-send-back
        report-sign run-instruments instruments instrument instrument-new instrument-edit calibration-new
        calibration-correct calibration-withdraw calibration-certificate seal seal-certificate""",
    ("signer", "decision"): "report-reopen",
    ("officer", "decision"): "home dossier-grant dossier-refuse dossier-production-check",
    ("officer", "assessment"): "dossier-assess dossier-change",
    (
        "officer",
        "approved",
    ): """decision-dispatch designations dossier-discontinue dossier-withdraw inspections
        production-inspection earlier-approvals earlier-end""",
}
# Pages that only a sequence of steps leads to, and the test that takes those steps and checks them.
ELSEWHERE = {
    "tests/accounts/test_browser.py": """setup invitation account_reset_password_from_key mfa_authenticate
        account_reauthenticate mfa_activate_totp mfa_view_recovery_codes token-new mfa_reauthenticate
        mfa_deactivate_totp mfa_generate_recovery_codes mfa_download_recovery_codes account_set_password
        account_confirm_reauthentication_code""",
    "tests/characteristics/test_browser.py": "dossier-plan",
}
# These only ever lead on to another page.
REDIRECTS = "notification organisations seals openid_connect_login openid_connect_callback"


def routes(patterns, prefix=""):
    for each in patterns:
        route = prefix + str(each.pattern)
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, route)
        elif not route.startswith("api/") or each.name == "docs":
            yield each.name, route


def address(route, keys):
    return "/" + re.sub(r"([\w-]+)/<[^>]+>", lambda part: f"{part[1]}/{keys.get(part[1], 0)}", route)


@pytest.fixture
def pages(transactional_db, world, cast):
    """The addresses that each person is to open. Some downloads are sealed, so this precedes the browser."""
    seat_of = {name: seat for seat, names in SEATS.items() for name in names.split()}
    exempt = " ".join([*ELSEWHERE.values(), REDIRECTS]).split()
    everything = list(routes(get_resolver().url_patterns))
    assert {*seat_of, *exempt} <= {name for name, _route in everything}

    found, unreached = defaultdict(list), []
    for name, route in (each for each in everything if each[0] not in exempt):
        who, stage = seat_of.get(name, USUAL_SEAT)
        person, client = who and getattr(cast, who), Client()
        if person:
            client.force_login(person)
        url = address(route, world.keys(person, stage) | {"at": "reess", "certificates": cast.authority.pk})

        # An action or a download is no page, and a fragment is checked in the page that holds it.
        response = client.get(url)
        if response.status_code >= 300 and response.status_code != 405:
            unreached.append(f"{name}: {url} answers {response.status_code} to {who}")
        elif response.status_code == 200 and b"<html" in response.getvalue()[:200]:
            found[person].append(url)
    return SimpleNamespace(by_person=found, unreached=unreached)


@pytest.mark.browser
def test_every_page_meets_wcag_22_aa(pages, request, assert_accessible):
    new_page = request.getfixturevalue("new_page")
    problems = [f"{each}. Say how to reach it." for each in pages.unreached]
    for person, urls in pages.by_person.items():
        page = new_page(person)
        for url in urls:
            page.goto(url)
            try:
                assert_accessible(page)
            except AssertionError as breach:
                problems.append(str(breach))

    assert not problems, "\n".join(problems)
    assert len(pages.by_person) == len({who for who, _stage in SEATS})
