"""Applying, citing, granting and refusing."""

import datetime

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from accounts.models import Designation, Membership, Organisation, Role
from approval.models import Approval
from approval.selectors import competent_pairs
from approval.services.applications import application_submit, submission_blockers
from approval.services.citations import citation_set
from approval.services.decisions import approval_grant, production_check_record
from dossiers.models import Dossier, Stage
from dossiers.services.returning import dossier_send_back
from reports.models import Run
from web.errors import Conflict, NotAllowed, Refusal

FAILING = {"tests.vibration.observed.fire": True}


@pytest.mark.parametrize("rulebook", ["un-r100-02", "ais-038-r2", "iso-18243-2017"])
def test_exactly_the_offered_pairs_can_take_an_application(life, cast, rulebook):
    Designation.objects.create(authority=cast.authority, technical_service=cast.agency, rulebook="ais-038-r2")
    Designation.objects.create(authority=cast.agency, technical_service=cast.service, rulebook="un-r100-02")
    dossier = life("describe", "reess", rulebook).dossier
    offered, accepted = set(competent_pairs(dossier)), set()
    for service in (cast.service, cast.agency, cast.authority):
        for authority in (cast.authority, cast.agency, cast.service, None):
            try:
                application_submit(
                    dossier=dossier, by=cast.applicant, technical_service=service, authority=authority
                )
            except ValidationError:
                continue
            accepted.add((service, authority))
            dossier.stage = Stage.DRAFT
            dossier.save()
    assert offered == accepted != set()


@pytest.mark.parametrize("part", ["manufacturer", "representative"])
@pytest.mark.parametrize("body", ["service", "authority"])
def test_an_applicant_names_itself_neither_to_test_nor_to_approve(life, cast, part, body):
    it, own = life("describe"), getattr(cast, body)
    Membership.objects.create(user=cast.applicant, organisation=own, role=Role.EDITOR)
    setattr(it.dossier, part, own)
    it.dossier.save()
    assert competent_pairs(it.dossier) == []
    with pytest.raises(ValidationError, match="its own type"):
        it.apply()


def test_a_failing_report_can_be_refused_but_never_granted(life):
    it = life("check_production", changes=FAILING)
    with pytest.raises(Refusal, match="not a pass"):
        it.grant()
    assert it.refuse().dossier.stage == Stage.REFUSED
    assert not Approval.objects.exists()


def test_a_grant_needs_the_very_evidence_that_was_signed_and_read(life, cast):
    it = life("check_production")
    with pytest.raises(Conflict):
        approval_grant(dossier=it.dossier, by=cast.officer, report="ETH-TR-2020-0001")
    Run.objects.update(sample="Another sample")
    with pytest.raises(Refusal, match="no longer what report"):
        it.grant()


def test_the_latest_check_of_production_by_the_deciding_authority_counts(life, cast):
    it = life("check_production")
    check = {"dossier": it.dossier, "by": cast.officer, "notes": "Audit", "satisfactory": False}
    with pytest.raises(ValidationError, match="future"):
        production_check_record(checked_on=timezone.localdate() + datetime.timedelta(days=2), **check)
    production_check_record(checked_on=timezone.localdate(), **check)
    with pytest.raises(Refusal, match="satisfactory check"):
        it.grant()


def test_an_authority_that_lost_its_party_number_grants_nothing(life, cast):
    it = life("check_production")
    Organisation.objects.filter(pk=cast.authority.pk).update(party_number=None)
    with pytest.raises(Refusal, match="can no longer approve"):
        it.grant()


def test_an_agency_approves_in_its_own_numbering_by_another_person_than_tested(life, cast):
    it = life("check_production", rulebook="ais-038-r2")
    Membership.objects.filter(user=cast.agency_engineer).update(role=Role.SIGNATORY)
    Membership.objects.create(user=cast.applicant, organisation=cast.agency, role=Role.SIGNATORY)
    for partial in (cast.agency_signer, cast.agency_engineer, cast.applicant):
        with pytest.raises(NotAllowed, match="another person must decide"):
            approval_grant(dossier=it.dossier, by=partial, report=it.report.number)
    assert it.grant().approval.number == "ETA-TAC-0001-00"
    assert it.approval.party is None


def test_a_reess_held_here_is_cited_as_it_was_decided_under_any_spelling(life, cast):
    reess, vehicle = life(), life("open", "vehicle").dossier
    cite = {"dossier": vehicle, "by": cast.applicant, "vehicle_categories": ["N3"], "restrictions": []}
    spellings = ["E4*100R02/00*0001*00", " e4 100res-020001 ", "E4 100R-02 0001", "e4*100r02/00*00001*00"]
    for number in spellings:
        citation = citation_set(number=number, **cite)
        assert (citation.number, citation.is_local) == (reess.approval.number, True)
        assert citation.vehicle_categories == reess.document["reess"]["vehicle_categories"]
        assert [each["code"] for each in citation.restrictions] == ["mounting_zone"]
    wrong = {
        "E4*100R02/00*0001*07": "holds this approval as",
        "E4 100RES-030001": "holds this approval as",
        "E1 10R-061234": "no approval under",
        "E1 100R-011234": "no approval under",
        "100R-020001": "not a whole",
        "": "Give the number",
    }
    for number, problem in wrong.items():
        with pytest.raises(ValidationError, match=problem):
            citation_set(number=number, **cite)
    reess.withdraw()
    for number in spellings:
        with pytest.raises(ValidationError, match="no longer stands"):
            citation_set(number=number, **cite)


def test_a_vehicle_may_not_declare_another_reess_than_it_cites(life, vehicle_on):
    reess = life()
    vehicle = vehicle_on(reess, "describe", {"reess.capacity_ah": 999})
    [blocker] = submission_blockers(vehicle.dossier.current_revision())
    assert blocker.field == "reess.capacity_ah"
    assert str(reess.document["reess"]["capacity_ah"]) not in blocker.message
    with pytest.raises(Refusal, match="differs from the REESS"):
        vehicle.apply()


def test_another_holders_figures_are_compared_only_after_signing_and_still_bar_the_grant(
    life, vehicle_on, cast
):
    reess = life()
    Dossier.objects.filter(pk=reess.dossier.pk).update(manufacturer=cast.rival)
    vehicle = vehicle_on(reess, "describe", {"reess.capacity_ah": 999})
    assert submission_blockers(vehicle.dossier.current_revision()) == []
    vehicle.apply().test().sign().check_production()
    with pytest.raises(Refusal, match="differs from the REESS"):
        vehicle.grant()


def test_a_number_typed_before_it_was_granted_here_must_be_cited_again(life, cast):
    vehicle = life("check_production", "vehicle", changes={"tests.reess.approval.number": "E4 100RES-020001"})
    life()
    with pytest.raises(Refusal, match="Cite it again"):
        vehicle.grant()
    dossier_send_back(dossier=vehicle.dossier, by=cast.officer, reason="Cite it again")
    assert citation_set(dossier=vehicle.dossier, by=cast.applicant, number="E4 100RES-020001").is_local


def test_an_amendment_says_which_earlier_certificates_count(life, cast):
    number = life(rulebook="ais-038-r2").approval.number.lower()

    def cite(rulebook):
        return citation_set(
            dossier=life("open", "vehicle", rulebook).dossier, by=cast.applicant, number=number
        )

    assert all(cite(f"ais-038-r2{amendment}").is_local for amendment in ("", "-a1", "-a4"))
    for amendment in ("-a2", "-a3"):
        with pytest.raises(ValidationError, match="no approval under"):
            cite(f"ais-038-r2{amendment}")
