from io import BytesIO
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet, prefetch_related_objects
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.confirming import weighty
from accounts.models import Role, User
from documents.models import IssuedDocument
from dossiers.models import Dossier, Revision, Side, Stage
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.steps import acting_organisation
from dossiers.views.base import posted, step_page
from reports.entry.findings import finding_rows
from reports.models import Report
from reports.selectors import latest_report, reports_open_to
from reports.services import signing
from reports.signing.forms import ReasonForm, ReplacementForm, SignForm
from reports.signing.listings import ReportListing
from reports.statement import Submission, state_report
from rules.verdict import Status
from web.errors import NotAllowed
from web.files import file_response
from web.list_pages import ListPage, ShownList, render_lists
from web.pages import errors_on


class Reports(ListPage):
    listing = ReportListing
    title = gettext_lazy("Test reports")
    intro = gettext_lazy("The signed reports of every dossier that you take part in.")

    def get_queryset(self) -> QuerySet[Report]:
        return reports_open_to(self.request.user)


@dossier_view
def reports_tab(request: SignedInRequest, dossier: Dossier) -> HttpResponseBase:
    linked = dossier.reports.select_related("revision", "replacement")
    heavy = ("document", "verdict", "replacement__document", "replacement__verdict", "replacement__statement")
    shown = ShownList(request, ReportListing, linked.defer(*heavy))
    keys = [report.pdf_key for report in shown.rows]
    issued = set(IssuedDocument.objects.exclude(once="").filter(once__in=keys).values_list("once", flat=True))
    is_reopened = dossier.stage in (Stage.DRAFT, Stage.TESTING)
    signs = _signs(dossier, request.user)
    context = {
        "dossier": dossier,
        "reports": shown,
        "rows": [(report, report.pdf_key in issued, report.replaced_by) for report in shown.rows],
        "reopened_revision": dossier.revision_number if is_reopened else None,
        "may_sign": signs and dossier.stage == Stage.TESTING,
        "may_reopen": signs and dossier.stage in signing.REOPENABLE,
    }
    return render_lists(request, "reports/signing/reports.html", context)


@dossier_view
def report_pdf(request: SignedInRequest, dossier: Dossier, report_id: int) -> FileResponse:
    return pdf_response(dossier, report_id)


def pdf_response(dossier: Dossier, report_id: int) -> FileResponse:
    pdf = get_object_or_404(dossier.reports.only("pk", "dossier"), pk=report_id).pdf()
    if pdf is None:
        raise Http404(_("The PDF has not been issued yet."))
    return file_response(BytesIO(pdf.read()), pdf.name, inline=True, own_pdf=True)


@dossier_view
@weighty
def sign(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    if dossier.stage != Stage.TESTING:
        messages.info(request, _("A report is signed while the dossier is with the technical service."))
        return redirect("dossier-reports", dossier.pk)
    revision = dossier.current_revision()
    replaced = latest_report(revision)
    form = (ReplacementForm if replaced else SignForm)(posted(request), initial=_initial(dossier, replaced))
    if form.is_valid():
        with errors_on(form):
            report = signing.report_sign(dossier=dossier, by=request.user, **form.cleaned_data)
            messages.success(request, _("Test report %(number)s is signed.") % {"number": report.number})
            return redirect("dossier-reports", dossier.pk)

    # The digest is always that of the evidence on this very page, also when the page shows a refusal.
    submission = Submission.of(revision)
    form.initial["digest"] = submission.digest
    form.data = {**dict(form.data.items()), "digest": submission.digest}
    verdict = submission.verdict.as_json()
    context = {
        "dossier": dossier,
        "form": form,
        "replaced": replaced,
        "verdict": verdict,
        "rows": _rows(revision, submission, verdict),
        "obstacles": signing.signing_obstacles(dossier, submission),
        "bar": _why_not(revision, request.user),
    }
    return render(request, "reports/signing/sign.html", context)


def _initial(dossier: Dossier, replaced: Report | None) -> dict[str, Any]:
    if replaced is None:
        return {"place": dossier.technical_service.place if dossier.technical_service else ""}
    kept = {name: replaced.statement[name] for name in ("place", "received_on", "condition", "remarks")}
    return kept | {"replacement_reason": signing.reason_for_replacing(replaced)}


def _rows(revision: Revision, submission: Submission, verdict: dict[str, Any]) -> list[dict[str, Any]]:
    prefetch_related_objects(submission.runs, "entered_by")
    runs, stated = {run.requirement: run for run in submission.runs}, state_report(revision, submission)
    return [
        {
            "key": key,
            "outcome": outcome,
            "findings": sorted(finding_rows(outcome), key=_weightiest_first),
            "run": runs.get(key),
            "carried_over_from": stated["carried_over"].get(key),
            "earlier_runs": [run for run in stated["earlier_runs"] if run["requirement"] == key],
        }
        for key, outcome in verdict["requirements"].items()
    ]


def _weightiest_first(finding: dict[str, Any]) -> tuple[int, bool]:
    return list(Status).index(finding["status"]), not finding.get("criterion")


def _signs(dossier: Dossier, user: User) -> bool:
    return acting_organisation(dossier, user, Side.TECHNICAL_SERVICE, role=Role.SIGNATORY) is not None


def _why_not(revision: Revision, user: User) -> str:
    if not _signs(revision.dossier, user):
        return _("A signatory of the technical service signs the report.")
    return signing.partiality(revision, user)


@dossier_view
def reopen(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    if not _signs(dossier, request.user):
        raise NotAllowed(_("A signatory of the technical service takes the report back."))
    form = ReasonForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            signing.report_reopen(dossier=dossier, by=request.user, **form.cleaned_data)
            messages.success(
                request, _("The dossier is back in testing. Sign the replacement when it is ready.")
            )
            return redirect("dossier-reports", dossier.pk)
    return step_page(
        request,
        dossier,
        form,
        title=_("Replace the report"),
        intro=_(
            "The dossier goes back to testing. The signed report stays on file, and its replacement cites it."
        ),
        submit=_("Take the report back"),
        cancel_url=reverse("dossier-reports", args=[dossier.pk]),
    )
