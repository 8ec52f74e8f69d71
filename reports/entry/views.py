"""The test plan, and the page of each requirement."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpResponse, HttpResponseBase, JsonResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from dossiers import uploads
from dossiers.models import Dossier
from dossiers.services.files import attachment_add
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.views.base import posted, step_page
from reports.entry.bench import Bench, can_enter
from reports.entry.changes import clash_of
from reports.entry.copying import conditions_of, runs_to_copy
from reports.entry.forms import RepeatForm, RunForm
from reports.entry.listings import PlanListing, RunListing
from reports.entry.page import live_answer, page_context, panel_context
from reports.entry.plan import next_open, plan_of
from reports.selectors import runs_of
from reports.services.runs import run_repeat, run_save
from web.errors import Conflict, Refusal
from web.languages import translated
from web.limits import accepts_upload
from web.list_pages import ShownList, render_lists
from web.pages import errors_on

RUNS_OFFERED = 30


@dossier_view
@require_safe
def plan(request: SignedInRequest, dossier: Dossier) -> HttpResponseBase:
    whole = plan_of(dossier.current_revision())
    shown = ShownList(request, PlanListing, whole)
    statuses = [each.status for each in whole if each.applies]
    context = {
        "dossier": dossier,
        "plan": shown,
        "applying": [each for each in shown.rows if each.applies],
        "undecided": [each for each in shown.rows if each.applies is None],
        "exempt": [each for each in shown.rows if each.applies is False],
        "passed": statuses.count("pass"),
        "total": len(statuses),
        "has_runs": any(each.run for each in whole),
        "next": can_enter(dossier, request.user) and next_open(whole),
    }
    return render_lists(request, "reports/entry/plan.html", context)


@dossier_view
@require_safe
def runs(request: SignedInRequest, dossier: Dossier) -> HttpResponseBase:
    shown = ShownList(request, RunListing, runs_of(dossier).defer("inputs", "last_outcome"))
    return render_lists(request, "reports/entry/runs.html", {"dossier": dossier, "runs": shown})


@accepts_upload(uploads.MAX_REQUEST_BYTES)
@dossier_view
@require_http_methods(["GET", "HEAD", "POST"])
def requirement(request: SignedInRequest, dossier: Dossier, key: str) -> HttpResponse:
    bench = Bench(dossier, key, request.user)
    if request.method == "POST":
        return _submitted(request, bench)
    if not bench.can_edit:
        return _page(request, bench, None)
    if bench.inputs:
        return _page(request, bench, RunForm(bench))
    offered = list(runs_to_copy(bench)[:RUNS_OFFERED])
    source = next((each for each in offered if str(each.pk) == request.GET.get("copy")), None)
    form = RunForm(bench, start_from=conditions_of(source, bench.model) if source else None)
    return _page(request, bench, form, offered=offered, source=source)


def _submitted(request: SignedInRequest, bench: Bench) -> HttpResponse:
    """Whatever is refused, even because the dossier has moved on, the form comes back as it was typed."""
    if bench.requirement.inputs is None or not bench.is_tester:
        raise PermissionDenied
    data = request.POST.copy()
    refused = _keep_uploads(request, bench.dossier, data)
    form = RunForm(bench, data)
    for message in refused:
        form.add_error("attachments", message)
    if not form.is_valid() or form.rearranging:
        return _page(request, bench, form)

    saving = form.for_saving()
    if data.get("over") == str(bench.version):
        saving["version"] = bench.version
    try:
        run_save(dossier=bench.dossier, by=request.user, requirement=bench.key, **saving)
    except Conflict:
        bench = Bench(bench.dossier, bench.key, request.user)
        clash = clash_of(bench, form)
        return _page(request, bench, RunForm(bench, clash.merged), status=409, clash=clash)
    except Refusal as refusal:
        form.add_error(None, str(refusal))
    except ValidationError as error:
        form.add_errors(error)
    else:
        messages.success(request, _("“%(test)s” is saved.") % {"test": translated(bench.requirement.title)})
        return _onwards(bench) if "onwards" in data else redirect(bench.url)
    return _page(request, bench, form)


def _keep_uploads(request: SignedInRequest, dossier: Dossier, data: QueryDict) -> list[str]:
    """A browser forgets a chosen file when a form comes back, so it is kept at once, and ticked."""
    refused = []
    for file in request.FILES.getlist("upload"):
        try:
            data.appendlist(
                "attachments", str(attachment_add(dossier=dossier, by=request.user, file=file).pk)
            )
        except ValidationError as error:
            refused += [f"{file.name}: {message}" for message in error.messages]
        except Refusal as refusal:
            refused.append(f"{file.name}: {refusal}")
    return refused


def _onwards(bench: Bench) -> HttpResponse:
    if following := next_open(plan_of(bench.dossier.current_revision()), after=bench.key):
        return redirect("dossier-test", bench.dossier.pk, following.requirement)
    return redirect(bench.dossier)  # Its overview says what comes after the last test.


def _page(
    request: SignedInRequest, bench: Bench, form: RunForm | None, status: int = 200, **more: Any
) -> HttpResponse:
    return render(request, "reports/entry/test.html", page_context(bench, form) | more, status=status)


@dossier_view
@require_POST
def live(request: SignedInRequest, dossier: Dossier, key: str) -> HttpResponse:
    bench = _bench_of_tester(request, dossier, key)
    form = RunForm(bench, request.POST)
    return live_answer(request, form, panel_context(bench, form))


@accepts_upload(uploads.MAX_REQUEST_BYTES)
@dossier_view
@require_POST
def upload(request: SignedInRequest, dossier: Dossier, key: str) -> HttpResponse:
    """Keep files while the form stays open. The answer names them, and says why any was refused."""
    _bench_of_tester(request, dossier, key)
    kept = QueryDict(mutable=True)
    refused = _keep_uploads(request, dossier, kept)
    files = dossier.attachments.filter(pk__in=kept.getlist("attachments")).values("id", "name")
    return JsonResponse({"files": list(files), "refused": refused})


@dossier_view
@require_http_methods(["GET", "HEAD", "POST"])
def repeat(request: SignedInRequest, dossier: Dossier, key: str) -> HttpResponse:
    bench = _bench_of_tester(request, dossier, key)
    if bench.run is None:
        raise Http404
    form = RepeatForm(posted(request), initial={"version": bench.version})
    if form.is_valid():
        with errors_on(form):
            run = run_repeat(dossier=dossier, by=request.user, requirement=key, **form.cleaned_data)
            messages.success(request, _("Run %(number)d has begun.") % {"number": run.number})
            return redirect(bench.url)
    intro = _("Run %(number)d stays on file as it stands, with its findings, and no longer counts.")
    return step_page(
        request,
        dossier,
        form,
        title=_("Repeat “%(test)s”") % {"test": translated(bench.requirement.title)},
        intro=intro % {"number": bench.run.number},
        submit=_("Begin a new run"),
        cancel_url=bench.url,
    )


def _bench_of_tester(request: SignedInRequest, dossier: Dossier, key: str) -> Bench:
    bench = Bench(dossier, key, request.user)
    if bench.requirement.inputs is None:
        raise Http404
    if not bench.is_tester:
        raise PermissionDenied
    return bench
