"""The four main pages, with every application's sections, tabs and menus."""

import pytest
from django.db import connection
from django.db.models import Q
from django.test.utils import CaptureQueriesContext

from accounts.models import Membership
from accounts.selectors import organisation_ids, remembering_memberships
from dossiers.models import Dossier
from dossiers.search import matching_dossiers, search
from dossiers.steps import locked
from reports.models import StoredVerdict
from reports.tasks import verdict_refresh
from web.queries import written_once
from web.searching import newest_matching


def test_the_main_pages_take_a_fixed_number_of_queries(journey, cast, client):
    pinned = {"/": 12, "/search/?q=example": 11, "/register/": 6, "test": 14, "sign": 13, "grant": 12}
    client.force_login(cast.officer)
    for _ in range(2):
        paths = {path: path for path in pinned}
        for step in ("test", "sign", "grant"):
            dossier = journey(step).dossier
            verdict_refresh(revision_id=dossier.current_revision().pk)
            paths[step] = dossier.get_absolute_url()
        assert {page: _queries(client, path) for page, path in paths.items()} == pinned


def test_the_overview_does_not_trust_a_verdict_on_other_evidence_than_was_signed(journey, cast, client):
    dossier = journey("check_production").dossier
    revision = dossier.current_revision()
    client.force_login(cast.officer)
    verdict_refresh(revision_id=revision.pk)
    assert "Nothing blocks the next step" in client.get(dossier.get_absolute_url()).text
    StoredVerdict.objects.update(digest="")
    assert "Nothing blocks the next step" in client.get(dossier.get_absolute_url()).text
    dossier.runs.update(sample="Another")
    verdict_refresh(revision_id=revision.pk)
    assert "The evidence is no longer what report" in client.get(dossier.get_absolute_url()).text


def test_a_query_that_is_written_once_reads_its_rows_afresh(journey):
    built = []

    @written_once
    def in_stages(stages):
        built.append(stages)
        return Dossier.objects.filter(stage__in=stages)

    assert in_stages(("draft",)) == []
    dossier = journey("open").dossier
    assert in_stages(("draft",)) == [dossier]
    assert in_stages(("draft",))[0].stage_since == dossier.stage_since
    assert in_stages(("testing",)) == in_stages(()) == []
    assert built == [("draft",), ("testing",), ()]


def _queries(client, path):
    client.get(path)
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200
    return len(queries)


def test_a_removal_holds_from_the_next_request(journey, cast, client):
    client.force_login(cast.applicant)
    address = journey("open").dossier.get_absolute_url()
    assert client.get(address).status_code == 200
    Membership.objects.filter(user=cast.applicant).delete()
    assert client.get(address).status_code == 404


def test_a_step_reads_roles_under_its_lock_whatever_the_request_remembers(journey, cast):
    dossier = journey("open").dossier
    with remembering_memberships(True):
        before = organisation_ids(cast.applicant)
        Membership.objects.filter(user=cast.applicant).delete()
        assert organisation_ids(cast.applicant) == before != []
        with locked(dossier):
            assert organisation_ids(cast.applicant) == []


@pytest.mark.parametrize(
    ("query", "is_found"), [("pl", True), ("x", True), ("xx", False), ("qz", False), ("%", False)]
)
def test_one_or_two_letters_are_found_anywhere_in_a_word(journey, query, is_found):
    journey("open")
    assert Dossier.objects.filter(matching_dossiers(query)).exists() == is_found


@pytest.mark.parametrize("recent", [0, 2, 4, 1000])
def test_a_search_gives_the_newest_matches_however_few_rows_it_walks_first(journey, monkeypatch, recent):
    monkeypatch.setattr("web.searching.RECENT", recent)
    made = [journey("open").dossier for _ in range(5)]
    Dossier.objects.filter(pk__in=[each.pk for each in made[1:4]]).update(updated_at=made[1].updated_at)
    condition = ~Q(pk=made[4].pk)
    assert newest_matching(Dossier.objects.all(), condition, "updated_at", 2) == [made[3], made[2]]
    assert newest_matching(Dossier.objects.all(), condition, "updated_at", 9) == made[3::-1]


def test_anyone_finds_the_register_entry_by_its_number_and_nothing_of_its_dossier(journey, cast):
    approval = journey("grant").dossier.approval
    (section,) = search(cast.outsider, approval.number)
    assert [row.url for row in section.rows] == [approval.get_absolute_url()]
