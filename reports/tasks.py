from django.utils.translation import gettext_lazy as _

from documents.rendering import EmbeddedFile
from documents.services import document_issue
from dossiers.models import Revision
from dossiers.steps import locked
from jobs.registry import Queue, task
from reports.models import Report, StoredVerdict
from reports.printing.content import report_context
from reports.statement import Submission
from rules import jsontext


@task(queue=Queue.VERDICTS, title=_("Judge the evidence"))
def verdict_refresh(*, revision_id: int) -> None:
    revision = Revision.objects.select_related("dossier").get(pk=revision_id)
    submission = Submission.of(revision)
    judged = {
        "changes": revision.changes,
        "verdict": submission.verdict.as_json(),
        "digest": submission.digest,
    }
    with locked(revision.dossier) as step:
        # After a change in the meantime, that change's own job follows.
        if (step.revision.pk, step.revision.changes) == (revision.pk, revision.changes):
            StoredVerdict.objects.update_or_create(revision=revision, defaults=judged)
            step.dossier.verdict = submission.status
            step.dossier.save(update_fields=["verdict"])


@task(queue=Queue.DOCUMENTS, title=_("Issue the test report"))
def report_issue(*, report_id: int) -> None:
    report = Report.objects.get(pk=report_id)
    document_issue(
        issuer=str(report.technical_service_id),
        name=f"TR {report.number}.pdf",
        template="reports/print/report.html",
        context=report_context(report),
        place=report.statement["place"],
        embedded=[EmbeddedFile("dossier.json", jsontext.dumps(report.document, pretty=True).encode())],
        once=report.pdf_key,
    )
