"""Every list of the product takes the same parameters, in its page and in the API."""

import csv
import datetime
import html
import io
import re
from typing import NamedTuple

import pytest
from django.core.cache import cache
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import resolve, reverse
from django.utils import timezone
from drf_spectacular.generators import SchemaGenerator

from accounts.models import Accreditation, Invitation, Membership, Role, Token
from accounts.services import invitation_send, token_create
from documents.keys import seal_key_ensure
from dossiers.models import Side
from dossiers.questions.services import question_answer, question_ask
from dossiers.services.files import attachment_add
from homologa.demo import production
from homologa.demo.afterlife import Afterlife
from homologa.demo.journey import Team, sketch
from jobs.models import Job
from reports.services.instruments import calibration_add, instrument_add
from rules.catalogue import RULEBOOKS
from rules.examples import example
from rules.markets import market
from tests.access_world import routes
from tests.fixtures.accounts import new_cast
from web.list_pages import ShownList

pytestmark = pytest.mark.django_db

NOTE = "Gannetbeak"


class Case(NamedTuple):
    page: str | None
    word: str  # It finds some of the rows, but not all.
    api_queries: int
    page_queries: int = 0
    prefix: str = ""


# By the name of the API's route. The queries are the most that a first page may take.
LISTS = {
    "dossiers": Case("dossiers", "zurich", 4, 5),
    "reports": Case("reports", "zurich", 4, 5),
    "register": Case("register", "0002", 3, 6),
    "register-certificates": Case("register-certificates", "house", 4, 6),
    "inspections": Case("inspections", "0002", 4, 5),
    "notifications": Case("notifications", "cells?", 4, 6),
    "instrument-list": Case("instruments", "megger", 5, 7),
    "instrument-calibrations": Case("instrument", "c-2", 5, 9),
    "token-list": Case("accounts:tokens", "nightly", 3, 5),
    "person-list": Case("accounts:people", "eve", 3, 5),
    "organisation-list": Case("accounts:administration", "house", 3, 5),
    "directory-list": Case("accounts:directory", "house", 3, 5),
    "directory-designations": Case("accounts:directory-entry", "iso", 4, 6),
    "designation-list": Case("accounts:designations", "iso", 4, 6),
    "accreditation-list": Case("accounts:representatives", "rival", 4, 6),
    "member-list": Case("accounts:members", "sam", 4, 8),
    "invitation-list": Case("accounts:members", "first@", 4, 8, "invitations-"),
    "organisation-history-list": Case("accounts:organisation-history", "first@", 4, 6),
    "dossier-history": Case("dossier-history", "cells?", 5, 9),
    "dossier-files": Case("dossier-files", "loose", 5, 9),
    "dossier-questions": Case("dossier-questions", "cells?", 6, 10),
    "dossier-tests": Case("dossier-tests", "vibration", 11, 15),
    "dossier-runs": Case("dossier-runs", "vibration", 6, 9),
    "dossier-reports": Case("dossier-reports", "-0002", 5, 11),
    "dossier-markets": Case("dossier-markets", "iso", 8, 12),
    "dossier-decisions": Case("dossier-decisions", "extended", 7, 15),
    "dossier-production-checks": Case("dossier-decisions", "again", 5, 15, "checks-"),
    "production-records": Case("production-records", "p-1", 5, 7),
    "production-inspections": Case("dossier-production", "night", 5, 18, "inspections-"),
    "production-non-conformities": Case("dossier-production", "vibration", 5, 18, "non-conformities-"),
    "rulebooks": Case(None, "iso", 2),  # A page has them as the choices of a form.
    "dossier-pictures": Case(None, "side view", 6),  # Each stands at its item of the form.
    "dossier-instruments": Case(None, "megger", 6),  # Each stands with its test.
    "dossier-jobs": Case(None, "gone", 5),  # They show as progress.
}
ON_A_PAGE = [name for name, case in LISTS.items() if case.page]


class Scene:
    """Two rows or more in every list, and one person who can read them all."""

    def __init__(self):
        self.cast = cast = new_cast()
        self.reader = cast.engineer
        for issuer in (cast.service, cast.authority):
            seal_key_ensure(issuer=str(issuer.pk), name=issuer.name)
        team = Team(
            *(cast.manufacturer, cast.service, cast.authority),
            *(cast.applicant, cast.engineer, cast.signer, cast.officer),
        )
        document = example(RULEBOOKS["un-r100-02"], "reess")
        trip = Afterlife(team, document, "Pack").through("check_production").check_production().grant()
        trip.change("A new casing", reess={"type_name": "EC-53"}).apply().require_tests()
        trip.repeat("vibration").sign().grant()
        Afterlife(team, document, "Zürich").through("grant")
        self.dossier = trip.dossier
        self._in_the_dossier(trip)
        self._in_the_laboratory()
        self._among_the_people()
        self.client = Client()
        self.client.force_login(self.reader)

    def _in_the_dossier(self, trip):
        dossier, cast = self.dossier, self.cast
        production.sample_test(trip, "vibration", "P-1", {"observed.fire": True})
        production.sample_test(trip, "overcharge", "P-2")
        production.inspect(trip)
        production.inspect(trip, satisfactory=False)
        applicant = {"dossier": dossier, "by": cast.applicant}
        asked = question_ask(**applicant, addressee=Side.TECHNICAL_SERVICE, text="Which cells?")
        question_ask(**applicant, addressee=Side.TECHNICAL_SERVICE, text="When?")
        question_ask(**applicant, addressee=None, text=NOTE)
        question_answer(question=asked, by=cast.applicant, text=NOTE, is_note=True)
        loose = attachment_add(**applicant, file=sketch("loose"))
        for caption in ("Side view", "From above"):
            dossier.current_revision().pictures.create(slot="other", attachment=loose, caption=caption)
        dossier.production_checks.create(
            authority=cast.authority,
            checked_by=cast.officer,
            checked_on=timezone.localdate(),
            satisfactory=True,
            notes="Looked again.",
        )
        Job.objects.create(task="gone", queue="logs", scope=str(dossier.pk), state="failed")

    def _in_the_laboratory(self):
        by, today = self.cast.engineer, timezone.localdate()
        for name in ("Shaker", "Megger"):
            self.meter = instrument_add(
                by=by, technical_service=self.cast.service, name=name, serial_number="7"
            )
            self.meter.runs.add(self.dossier.runs.first())
        for number in (1, 2):
            calibration_add(
                by=by,
                instrument=self.meter,
                certificate=f"C-{number}",
                calibrated_by="Example Metrology",
                valid_from=today - datetime.timedelta(days=30),
                valid_until=today + datetime.timedelta(days=number),
                file=sketch("certificate", "pdf"),
            )

    def _among_the_people(self):
        cast, reader = self.cast, self.reader
        Membership.objects.filter(user=reader).update(role=Role.MANAGER)
        reader.is_administrator = True
        reader.save()
        for name, role in [("first", Role.VIEWER), ("second", Role.EDITOR)]:
            invitation_send(actor=reader, organisation=cast.service, email=f"{name}@example.org", role=role)
        for name in ("Nightly", "Weekly"):
            token_create(user=reader, name=name)
        Accreditation.objects.create(manufacturer=cast.service, representative=cast.representative)
        Accreditation.objects.create(manufacturer=cast.rival, representative=cast.service)

    def url(self, name):
        service = self.cast.service.pk
        keys = {"dossier_id": self.dossier.pk, "organisation_id": service, "instrument_id": self.meter.pk}
        keys["pk"] = self.meter.pk if "instrument" in name else service
        (parameters,) = (parameters for each, parameters, _view in routes() if each == name)
        return reverse(name, kwargs={key: keys[key] for key in parameters})

    def api(self, name, **query):
        cache.clear()  # Of the exports that count against the limit.
        return self.client.get(self.url(f"api:{name}"), query)

    def page(self, name, **query):
        cache.clear()
        case = LISTS[name]
        return self.client.get(self.url(case.page), {case.prefix + key: each for key, each in query.items()})

    def listing(self, name):
        return resolve(self.url(f"api:{name}")).func.cls.listing

    def shown(self, name, **query):
        context = self.page(name, **query).context[0].flatten()
        lists = (each for each in context.values() if isinstance(each, ShownList))
        (found,) = (each for each in lists if type(each.listing) is self.listing(name))
        return found


@pytest.fixture
def sample_site():
    """In place of the folder's: these are the product's own routes."""


@pytest.fixture(scope="module")
def scene(django_db_setup, django_db_blocker):
    judged = {}

    def market_once(own, book):
        """The evidence never changes here, and judging it under every rulebook is slow."""
        if book.id not in judged:
            judged[book.id] = market(own, book)
        return judged[book.id]

    with django_db_blocker.unblock(), transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        patch.setattr("approval.markets.selectors.market", market_once)
        yield Scene()
        transaction.set_rollback(True)


def lines(response):
    assert response["Content-Type"].startswith("text/csv")
    return list(csv.reader(io.StringIO(response.getvalue().decode("utf-8-sig"))))[1:]


def test_no_list_of_the_api_is_left_out():
    found = {}
    for path, operations in SchemaGenerator().get_schema(public=True)["paths"].items():
        read = operations.get("get", {})
        answer = read.get("responses", {}).get("200", {}).get("content", {}).get("application/json", {})
        shape = answer.get("schema", {})
        assert shape.get("type") != "array", path
        if "/Paginated" in shape.get("$ref", ""):
            found[path] = {each["name"] for each in read["parameters"]}
    assert [path for path, names in found.items() if not names >= {"q", "sort", "page", "export"}] == []
    assert len(found) == len(LISTS)


def test_a_list_that_has_a_page_of_its_name_is_tried_there():
    assert {name for name, *_ in routes()} & (LISTS.keys() - ON_A_PAGE) == {"dossier-jobs"}


@pytest.mark.parametrize("name", LISTS)
def test_a_list_is_searched_sorted_and_exported(scene, name):
    whole = scene.api(name, page_size=200).json()["results"]
    found = scene.api(name, q=LISTS[name].word.upper()).json()["results"]
    assert 0 < len(found) < len(whole)
    assert len(lines(scene.api(name, q=LISTS[name].word, export="csv"))) == len(found)
    for sort in scene.listing(name).sorts:
        rows = scene.api(name, sort=f"-{sort}", page_size=200).json()["results"]
        assert sorted(map(str, rows)) == sorted(map(str, whole))


@pytest.mark.parametrize("name", ON_A_PAGE)
@pytest.mark.system
def test_its_page_has_the_controls_and_gives_what_the_api_gives(scene, name):
    listing, case = scene.listing(name), LISTS[name]
    sort = f"-{next(iter(listing.sorts))}"
    page = scene.page(name, sort=sort).text
    card = html.unescape(page.partition(f'data-list="{listing.name}"')[2].partition("data-list=")[0])
    assert set(re.findall(r'<(?:input|select)[^>]* name="([^"]+)"', card)) >= {
        case.prefix + each for each in listing.base_filters
    }
    assert f'<select name="{case.prefix}sort"' in card or all(
        f"sort={each}" in card for each in listing.sorts
    )

    exports = re.findall(r'href="([^"#]*export=(csv|xlsx))', card)
    assert [suffix for _url, suffix in exports] == ["xlsx", "csv"]
    assert scene.client.get(exports[0][0]).getvalue().startswith(b"PK")
    assert lines(scene.client.get(exports[1][0])) == lines(scene.api(name, sort=sort, export="csv"))
    assert len(scene.shown(name, q=case.word).rows) == len(scene.api(name, q=case.word).json()["results"])


@pytest.mark.parametrize("name", LISTS)
def test_more_rows_take_no_more_queries(scene, name):
    def queries(ask, **query):
        with CaptureQueriesContext(connection) as captured:
            assert ask(name, **query).status_code == 200
        return len(captured)

    case = LISTS[name]
    assert queries(scene.api) <= min(queries(scene.api, page_size=1), case.api_queries)
    assert queries(scene.api, export="csv") <= case.api_queries + 1
    if case.page:
        assert queries(scene.page) <= case.page_queries


@pytest.mark.parametrize(
    ("name", "query", "count"),
    [
        ("member-list", {"role": "signatory"}, 1),
        ("invitation-list", {"role": "viewer"}, 1),
        ("dossier-runs", {"counts": "false"}, 1),
        ("dossier-runs", {"requirement": "vibration"}, 2),
        ("dossier-questions", {"is_open": "true"}, 2),
        ("dossier-questions", {"is_open": "false"}, 0),
        ("dossier-tests", {"applies": "false"}, 1),
        ("dossier-tests", {"status": "not_applicable", "applies": "true"}, 0),
        ("dossier-decisions", {"kind": "granted"}, 1),
        ("production-inspections", {"satisfactory": "false"}, 1),
    ],
)
def test_a_filter_narrows_page_and_api_alike(scene, name, query, count):
    assert len(scene.shown(name, **query).rows) == len(scene.api(name, **query).json()["results"]) == count


@pytest.mark.parametrize("sort", ["tested_on", "-tested_on"])
def test_a_computed_list_puts_rows_with_no_value_last(scene, sort):
    days = [
        row["run"] and row["run"]["tested_on"]
        for row in scene.api("dossier-tests", sort=sort).json()["results"]
    ]
    known = sorted(filter(None, days), reverse=sort.startswith("-"))
    assert None in days
    assert days == known + [None] * (len(days) - len(known))


def test_a_computed_list_sorts_by_what_it_counts(scene):
    missing = [int(line[4]) for line in lines(scene.api("dossier-markets", sort="-missing", export="csv"))]
    assert missing == sorted(missing, reverse=True) != sorted(missing)


def test_the_controls_of_one_list_keep_what_was_asked_of_the_other(scene):
    response = scene.client.get(scene.url("accounts:members"), {"q": "sam", "invitations-page_size": 1})
    members, invitations = response.context["memberships"], response.context["invitations"]
    assert (len(members.rows), len(invitations.rows)) == (1, 1)
    assert invitations.next_url.endswith("?q=sam&invitations-page_size=1&invitations-page=2#invitations")
    assert members.whole_url.endswith("?invitations-page_size=1")
    assert '<input type="hidden" name="q" value="sam">' in response.text


def test_a_short_list_folds_its_controls_away_until_they_are_used(scene):
    assert "list-fold" in scene.page("token-list").text
    assert "list-fold" not in scene.page("token-list", q="nightly").text
    Token.objects.all().delete()
    empty = scene.page("token-list").text
    assert ("No tokens" in empty, "list-filters" in empty) == (True, False)


def test_no_search_or_export_gives_away_a_note_or_a_secret(scene):
    digests = [each.digest for each in [*Token.objects.all(), *Invitation.objects.all()]]
    for name in ["dossier-questions", "dossier-history", "notifications", "token-list", "invitation-list"]:
        exported = str(lines(scene.api(name, export="csv")))
        for secret in [NOTE, *digests]:
            assert secret not in exported
            assert scene.api(name, q=secret).json()["results"] == []
    applicant = Client()
    applicant.force_login(scene.cast.applicant)
    assert len(applicant.get(scene.url("api:dossier-questions"), {"q": NOTE}).json()["results"]) == 2


def test_only_a_manager_exports_the_invitations(scene):
    signer = Client()
    signer.force_login(scene.cast.signer)
    answer = signer.get(scene.url("accounts:members"), {"invitations-export": "csv"})
    assert ("Sam Signer" in answer.text, "first@example.org" in answer.text) == (True, False)
