"""The documents of a decision."""

import io
import shutil
import subprocess

import pytest
from pypdf import PdfReader

from accounts.models import Organisation
from approval.papers.selectors import papers_of
from documents.errors import NoUsableKey
from documents.models import SealKey
from dossiers.services.pictures import picture_add
from homologa.demo.journey import sketch
from rules import jsontext
from rules.catalogue import RULEBOOKS
from rules.rulebook import Ending
from tests.fixtures.documents import pdf_text

DECIDED = [
    (book.id, subject)
    for book in RULEBOOKS.values()
    if book.ending is not Ending.REPORT and not book.id.endswith(("-a1", "-a2", "-a3"))
    for subject in book.parts
]


def words(document):
    """Under `quick_documents`."""
    return PdfReader(io.BytesIO(document.read())).metadata.subject


@pytest.mark.parametrize(("rulebook", "subject"), DECIDED)
@pytest.mark.system
def test_a_grant_prints_every_item_of_its_forms(life, run_jobs, quick_documents, rulebook, subject):
    it = life("grant", subject, rulebook)
    run_jobs()
    form, information, *marks = papers_of(it.decision)
    book = it.dossier.book
    for item in it.dossier.part.communication.items:
        assert item.label in words(form)
    for item in it.dossier.part.information[0].items:
        assert item.label in words(information)
    for text in (it.approval.number, it.report.number, it.approval.get_absolute_url(), *book.all_notices):
        assert text in words(form)
    assert len(marks) == (2 if book.ending is Ending.APPROVAL else 0)
    [embedded] = PdfReader(io.BytesIO(form.read())).attachments["dossier.json"]
    assert jsontext.loads(embedded.decode()) == jsontext.loads(jsontext.dumps(it.decision.document))


def test_documents_state_what_was_decided_whatever_changes_before_the_job(
    life, cast, run_jobs, quick_documents
):
    it = life("describe")
    picture_add(
        dossier=it.dossier, by=cast.applicant, slot="casing", file=sketch("lid"), caption="The <b>lid"
    )
    it.apply().test().sign().check_production().grant()
    Organisation.objects.update(name="Renamed")
    it.dossier.current_revision().pictures.update(caption="Renamed")
    run_jobs()
    form, information, *_ = papers_of(it.decision)
    assert "Example Cells Ltd" in words(form)
    assert "The <b>lid" in words(information)
    assert "Renamed" not in words(form) + words(information)


def test_a_picture_that_changed_in_storage_stops_the_information_document(life, run_jobs, quick_documents):
    it = life(subject="vehicle")
    with it.dossier.current_revision().pictures.first().attachment.file.open("wb") as file:
        file.write(sketch("another").read())
    run_jobs(expect_failure=True)
    assert not any(each.name.startswith("IF") for each in papers_of(it.decision))


def test_with_no_usable_key_nothing_is_granted_and_no_number_is_spent(life, cast):
    it = life("check_production")
    SealKey.objects.filter(issuer=cast.authority.pk).update(issuer="away")
    with pytest.raises(NoUsableKey):
        it.grant()
    SealKey.objects.filter(issuer="away").update(issuer=cast.authority.pk)
    assert it.grant().approval.sequence == 1


def test_the_form_strikes_out_what_does_not_apply(life, run_jobs, monkeypatch, quick_documents):
    from documents import typesetting

    struck, typeset = [], typesetting.typeset

    def noting(page, embedded):
        struck.append({each.text for each in page.etree_element.iter("s")})
        return typeset(page, embedded)

    it = life("sign", changes={"reess.separate_technical_unit": True})
    run_jobs()
    monkeypatch.setattr(typesetting, "typeset", noting)
    it.refuse("The casing split")
    run_jobs()
    [form] = papers_of(it.decision)
    assert "The casing split" in words(form)
    assert form.name == f"CERT {it.dossier.reference} refused.pdf"
    assert struck[0] >= {"Approval granted", "Approval withdrawn", "component", "granted", "extended"}
    assert struck[0].isdisjoint({"Approval refused", "refused", "separate technical unit"})


@pytest.mark.skipif(not shutil.which("pdfsig"), reason="needs poppler-utils")
def test_a_typeset_form_has_its_restrictions_and_a_seal_that_poppler_accepts(life, tmp_path):
    from approval.papers.issuing import paper_render
    from approval.papers.selectors import Paper

    decision = life().decision
    decision.refresh_from_db()
    pdf = paper_render(decision, Paper.FORM).read()
    assert decision.verdict["restrictions"]
    assert all(each["message"] in pdf_text(pdf) for each in decision.verdict["restrictions"])
    (path := tmp_path / "form.pdf").write_bytes(pdf)
    said = subprocess.run(["pdfsig", "-nocert", path], capture_output=True, text=True, check=False).stdout
    assert "Signature is Valid" in said
    assert "Total document signed" in said
