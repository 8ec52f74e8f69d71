"""Packages of real approvals, from the download to `verify` and `check`."""

import zipfile
from dataclasses import replace
from io import BytesIO

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from approval.packages.archive import Damaged
from approval.packages.building import package_of
from approval.packages.names import is_portable
from approval.services.endings import approval_withdraw
from documents.keys import seal_key_generate, trust_certificates
from documents.models import SealKey
from dossiers.questions.services import question_ask
from dossiers.services.files import attachment_add
from homologa.cli import main
from homologa.demo.logs import attach_logs
from tests.fixtures.packages import members_of, verified

pytestmark = pytest.mark.usefixtures("quick_documents")


def packed(approved):
    return b"".join(package_of(approved.dossier).stream())


def trust(approved):
    return trust_certificates(str(approved.team.authority.pk))


@pytest.fixture
def issued(approved, run_jobs):
    run_jobs()
    return approved


@pytest.mark.parametrize(
    ("rulebook", "subject"),
    [("un-r100-02", "vehicle"), ("un-l-draft-2014", "reess"), ("ais-038-r2", "reess")],
)
@pytest.mark.system
def test_the_package_of_any_approval_verifies_and_unpacks_for_check(
    journey, run_jobs, tmp_path, rulebook, subject
):
    approved = journey("grant", rulebook=rulebook, subject=subject)
    run_jobs()
    package = packed(approved)
    findings = verified(package, trust(approved))
    assert (findings.problems, findings.genuine) == ([], True)
    assert findings.approval.number == approved.dossier.number

    names = [name for name, _content in members_of(package)]
    assert {"CERT", "IF", "TR"} <= {name.partition(" ")[0] for name in names}
    assert all(map(is_portable, names))
    zipfile.ZipFile(BytesIO(package)).extractall(tmp_path)
    assert main(["check", str(tmp_path / "evidence" / "dossier.json")]) == 0


def test_every_participant_downloads_it_and_nobody_else(issued, cast, client, api):
    page = f"/dossiers/{issued.dossier.pk}/package/"
    client.force_login(cast.viewer)
    assert "CERT E4" in client.get(page).text
    for response in (client.get(f"{page}download/"), api(cast.engineer).get(f"/api/v1{page}")):
        package = response.getvalue()
        assert int(response["Content-Length"]) == len(package)
        assert verified(package, trust(issued)).genuine
    client.force_login(cast.outsider)
    refused = [client.get(page), client.get(f"{page}download/"), api(cast.outsider).get(f"/api/v1{page}")]
    assert [response.status_code for response in refused] == [404] * 3


def test_a_private_note_stays_out_and_a_file_cannot_displace_the_document(issued, cast):
    question_ask(dossier=issued.dossier, by=cast.officer, text="Between ourselves", addressee=None)
    attachment_add(dossier=issued.dossier, by=cast.applicant, file=ContentFile(b"{}", name="Dossier.json"))
    package = packed(issued)
    assert b"Between ourselves" not in package
    assert dict(members_of(package))["evidence/Dossier.json"] == b"{}"
    assert verified(package, trust(issued)).genuine


def test_a_withdrawn_approvals_package_says_so_under_a_new_key_too(issued, cast, run_jobs):
    seal_key_generate(issuer=str(cast.authority.pk), name=cast.authority.name)
    approval_withdraw(dossier=issued.dossier, by=cast.officer, reason="Samples leak.")
    run_jobs()
    findings = verified(packed(issued), trust(issued))
    assert (findings.genuine, findings.approval.status) == (True, "withdrawn")
    assert any(seal.part.endswith("withdrawn.pdf") for seal in findings.seals)


def test_no_package_leaves_unfinished_unsealed_or_damaged(approved, cast, api, run_jobs):
    def refusal():
        response = api(cast.applicant).get(f"/api/v1/dossiers/{approved.dossier.pk}/package/")
        assert response.status_code == 409
        return response.json()["error"]["message"]

    assert "still being issued" in refusal()
    run_jobs()
    path = approved.dossier.attachments.first().file.name
    default_storage.delete(path)
    assert "missing from storage" in refusal()
    default_storage.save(path, ContentFile(b"Something else"))
    with pytest.raises(Damaged, match="not the one that was kept"):
        packed(approved)
    SealKey.objects.update(retired_at=approved.decision.decided_at)
    assert "no seal key" in refusal()


def test_the_verdict_is_computed_again_from_the_raw_logs(journey, run_jobs, tmp_path):
    approved = journey("test")
    attach_logs(approved)
    run_jobs()
    approved.sign().check_production().grant()
    run_jobs()
    package = package_of(approved.dossier)
    whole = b"".join(package.stream())
    assert verified(whole, trust(approved)).genuine
    zipfile.ZipFile(BytesIO(whole)).extractall(tmp_path)
    assert main(["check", str(tmp_path / "evidence" / "dossier.json")]) == 0

    kept = [each for each in package.members if each[1].path != "evidence/chamber.csv"]
    findings = verified(b"".join(replace(package, members=kept).stream()), trust(approved))
    assert (findings.genuine, findings.verdict) == (False, "incomplete")


@pytest.mark.parametrize("outcome", ["revision", "extension", "refusal"])
@pytest.mark.system
def test_after_a_change_the_package_holds_the_type_as_now_approved(life, run_jobs, outcome):
    changed = life().change("New control", reess={"electronic_control": "Mark II"}).apply()
    changed.assess(outcome, "It bears on no test.")
    run_jobs()
    package = packed(changed)
    assert verified(package, trust(changed)).genuine
    members = dict(members_of(package))
    assert "CERT E4-100R02-00-0001-00.pdf" in members
    assert (b"Mark II" in members["evidence/dossier.json"]) == (outcome != "refusal")
