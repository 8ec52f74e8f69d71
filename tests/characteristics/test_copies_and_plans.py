import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from accounts.models import Accreditation
from approval.characteristics.copying import characteristics_carry_over, characteristics_copy
from approval.readiness import application_blockers
from dossiers.models import Dossier
from dossiers.services.opening import dossier_open
from dossiers.services.plans import plan_agree
from reess.models import ReessType
from reports.assembly import document_of, evaluation_of
from tests.characteristics.helpers import Page
from web.errors import Conflict, Refusal

ISO = "iso-18243-2017"


def pictures(revision):
    return [(each.slot, each.caption, each.attachment.sha256) for each in revision.pictures.all()]


def test_an_empty_draft_is_offered_a_copy_and_gets_characteristics_and_pictures(client, journey, cast):
    source, dossier = journey("apply", "vehicle").dossier, journey("open", "vehicle").dossier
    client.force_login(cast.applicant)
    tab, copy = (reverse(f"dossier-{name}", args=[dossier.pk]) for name in ("vehicle", "copy"))
    assert copy in client.get(tab).text
    assert client.post(copy, {"source": source.pk}).url == tab
    assert copy not in client.get(tab).text
    old, new = source.current_revision(), dossier.current_revision()
    assert (document_of(new).vehicle, document_of(new).reess) == (
        document_of(old).vehicle,
        document_of(old).reess,
    )
    assert pictures(new) == pictures(old)
    assert {each.attachment.dossier for each in new.pictures.all()} == {dossier}
    assert document_of(new).as_json()["tests"] == {}


def test_a_reess_takes_only_its_own_part_of_a_vehicle_under_another_rulebook(journey, cast):
    source, dossier = journey("describe", "vehicle").dossier, journey("open", rulebook="ais-038-r2").dossier
    characteristics_copy(dossier=dossier, by=cast.applicant, source=source.pk)
    assert not application_blockers(dossier.current_revision())
    assert not dossier.attachments.exists()


def test_a_copy_overwrites_nothing(journey, cast):
    source, dossier = journey("describe").dossier, journey("open").dossier
    ReessType.describe(dossier=dossier, by=cast.applicant, version=0, values={"type_name": "Begun"})
    with pytest.raises(Refusal, match="empty draft"):
        characteristics_copy(dossier=dossier, by=cast.applicant, source=source.pk)


@pytest.mark.parametrize(("person", "employer"), [("engineer", "service"), ("outsider", "rival")])
def test_only_an_applicant_of_the_source_can_copy_it(journey, cast, person, employer):
    source, by = journey("apply").dossier, getattr(cast, person)
    own = dossier_open(
        by=by, name="Own", rulebook="un-r100-02", subject="reess", manufacturer=getattr(cast, employer)
    )
    with pytest.raises(ValidationError, match="no other dossier"):
        characteristics_copy(dossier=own, by=by, source=source.pk)


def test_a_representative_copies_nothing_from_one_client_to_another(journey, cast):
    source = journey("describe").dossier
    Dossier.objects.filter(pk=source.pk).update(representative=cast.representative)
    Accreditation.objects.create(manufacturer=cast.rival, representative=cast.representative)
    opening = {"by": cast.agent, "name": "New", "rulebook": "un-r100-02", "subject": "reess"}
    same, other = (
        dossier_open(**opening, manufacturer=client, representative=cast.representative)
        for client in (cast.manufacturer, cast.rival)
    )
    characteristics_copy(dossier=same, by=cast.agent, source=source.pk)
    with pytest.raises(ValidationError, match="no other dossier"):
        characteristics_copy(dossier=other, by=cast.agent, source=source.pk)


def test_a_new_revision_starts_as_the_old_one_which_stays_as_it_was(client, journey, cast):
    dossier = journey("describe", "vehicle").dossier
    old = dossier.current_revision()
    before = document_of(old)
    new = dossier.revisions.create(number=1)
    characteristics_carry_over(old=old, new=new)
    dossier.revision_number = 1
    dossier.save()
    assert (document_of(new), pictures(new)) == (before, pictures(old))
    ReessType.describe(dossier=dossier, by=cast.applicant, version=2, values={"type_name": "EC-60"})
    assert document_of(old) == before
    client.force_login(cast.applicant)
    earlier = Page(client.get(reverse("dossier-reess", args=[dossier.pk]), {"revision": 0}))
    assert "EC-52" in earlier.text
    assert not earlier.rows


def test_the_plan_chosen_on_its_page_decides_what_applies(client, journey, cast):
    dossier = journey("describe", rulebook=ISO).dossier
    client.force_login(cast.applicant)
    address = reverse("dossier-plan", args=[dossier.pk])
    opened = Page(client.get(address)).data
    assert len(opened["tests"]) == 18
    assert client.post(address, opened | {"tests": ["drop", "capacity"]}).status_code == 302
    evaluation = evaluation_of(dossier.current_revision())
    assert [evaluation.outcome(key).applies for key in ("capacity", "drop", "vibration")] == [
        True,
        True,
        False,
    ]


def test_a_plan_is_refused_when_stale_empty_unknown_late_or_not_the_texts_way(journey, cast):
    trip = journey("describe", rulebook=ISO)
    asked = {"dossier": trip.dossier, "by": cast.applicant}
    plan_agree(**asked, version=0, tests=["fire_resistance"])
    assert [each.field for each in application_blockers(trip.dossier.current_revision())] == ["plan"]
    with pytest.raises(Conflict):
        plan_agree(**asked, version=0, tests=["drop"])
    for tests in ([], ["scope"]):
        with pytest.raises(ValidationError):
            plan_agree(**asked, version=1, tests=tests)
    plan_agree(**asked, version=1, tests=None)
    trip.apply()
    with pytest.raises(Refusal, match="stage"):
        plan_agree(**asked, version=2, tests=["drop"])
    with pytest.raises(Refusal, match="itself says"):
        plan_agree(dossier=journey("open").dossier, by=cast.applicant, version=0, tests=["drop"])
