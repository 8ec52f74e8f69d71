"""The Production tab of an approved dossier, and the list of inspections that fall due."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.forms import BaseForm
from django.http import Http404, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_safe

from accounts.models import Role
from approval.models import Approval, SampleRecord
from approval.production import services
from approval.production.forms import PLAN_ITEMS, ActionForm, InspectionForm, PlanForm, SampleForm
from approval.production.judging import judge_sample
from approval.production.listings import (
    InspectionDueListing,
    InspectionListing,
    NonConformityListing,
    RecordListing,
)
from approval.production.selectors import Control, ground_of, records_of, under_control
from dossiers.models import Dossier, Side
from dossiers.services.files import attachment_add
from dossiers.shell import SignedInRequest, breadcrumbs_of, dossier_view
from dossiers.steps import acting_organisation
from dossiers.views.base import posted, step_page
from reports.entry.findings import finding_rows, grouped
from reports.entry.guidance import guide
from reports.entry.page import findings_context, live_answer
from reports.entry.reading import lines_of
from rules.document import INPUTS
from web.errors import Refusal
from web.limits import accepts_upload
from web.list_pages import ListPage, ShownList, render_lists
from web.pages import errors_as_messages, errors_on

LATEST_RECORDS = 8
MOST_UPLOAD_BYTES = 2**30 + 2**20

read_or_post = require_http_methods(["GET", "HEAD", "POST"])


def control_view(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """As `dossier_view`, and a 404 too where there is no production to control."""

    @dossier_view
    @wraps(view)
    def with_control(request: SignedInRequest, dossier: Dossier, **path: Any) -> HttpResponseBase:
        if (control := Control.of(dossier)) is None:
            raise Http404
        return view(request, control, **path)

    return with_control


@control_view
@require_safe
def production(request: SignedInRequest, control: Control) -> HttpResponseBase:
    plan, grounds = control.plan, control.grounds_for_withdrawal
    inspections = control.dossier.inspections.select_related("entered_by")
    non_conformities = control.dossier.non_conformities.all()
    context = {
        "arrangements": [
            (item, plan._meta.get_field(name).verbose_name, getattr(plan, name))  # type: ignore[union-attr]
            for name, item in PLAN_ITEMS.items()
            if plan and name != "retention_years"
        ],
        "records": records_of(control.dossier).reverse()[:LATEST_RECORDS],
        "inspections": ShownList(request, InspectionListing, inspections, prefix="inspections"),
        "non_conformities": ShownList(
            request, NonConformityListing, non_conformities, prefix="non-conformities"
        ),
        "grounds": grounds,
        "withdraw_url": _withdraw_url(request, control, grounds),
    }
    return _page(request, control, "production", context)


@control_view
@read_or_post
def plan(request: SignedInRequest, control: Control) -> HttpResponse:
    _require(request, control, Side.APPLICANT)
    form = PlanForm(control, posted(request))
    if form.is_valid():
        with errors_on(form):
            services.control_plan_set(dossier=control.dossier, by=request.user, **form.for_saving())
            messages.success(request, _("The control plan is saved."))
            return redirect("dossier-production", control.dossier.pk)
    intro = _("It covers every test that the type had to pass (8.3.5). Earlier versions stay in the history.")
    return _form_page(request, control, form, title=_("Control plan"), intro=intro)


@accepts_upload(MOST_UPLOAD_BYTES)
@control_view
@read_or_post
def sample(request: SignedInRequest, control: Control, key: str) -> HttpResponseBase:
    if key not in control.requirements:
        raise Http404
    _require(request, control, *Side)
    data = _with_uploads_kept(request, control.dossier) if request.method == "POST" else None
    form = SampleForm(INPUTS[key], list(control.dossier.attachments.all()), data)
    is_typing = "HX-Request" in request.headers and form.is_bound
    if form.is_valid() and "record" in request.POST and not form.rearranging and not is_typing:
        try:
            return redirect(
                services.sample_record(
                    dossier=control.dossier, by=request.user, requirement=key, **form.for_saving()
                )
            )
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        except ValidationError as error:
            form.add_errors(error)
    judged = judge_sample(control.decision, key, form.values)
    guide(form, judged)
    form.offer_logs({place.path for place in judged.evaluation.log_places(key)})
    findings = findings_context(control.dossier, judged, form)
    if is_typing:
        return live_answer(request, form, findings)
    context = findings | {
        "form": form,
        "requirement": control.requirements[key],
        "answers": [each for each in control.open_non_conformities if each.requirement == key],
    }
    return _page(request, control, "sample", context)


def _with_uploads_kept(request: SignedInRequest, dossier: Dossier) -> QueryDict:
    """A browser forgets a chosen file when a form comes back, so it is kept at once, and ticked."""
    data = request.POST.copy()
    for file in request.FILES.getlist("upload"):
        with errors_as_messages(request):
            data.appendlist(
                "attachments", str(attachment_add(dossier=dossier, by=request.user, file=file).pk)
            )
    return data


@control_view
@require_safe
def record(request: SignedInRequest, control: Control, number: int) -> HttpResponseBase:
    found = get_object_or_404(records_of(control.dossier).defer(None), number=number)
    findings = grouped(finding_rows(found.outcome))
    context = {
        "record": found,
        "findings": [row for group in findings.values() for row in group],
        "lines": lines_of(INPUTS[found.requirement], found.inputs),
        "files": found.attachments.all(),
        "is_no_answer": any(
            each.requirement == found.requirement and each.records.filter(number__lt=number).exists()
            for each in control.open_non_conformities
        ),
    }
    return _page(request, control, "record", context)


class RecordList(ListPage):
    template_name = "approval/production/records.html"
    listing = RecordListing
    title = gettext_lazy("Production records")

    def get_queryset(self) -> QuerySet[SampleRecord]:
        return records_of(self.kwargs["dossier"])


@control_view
def records(request: SignedInRequest, control: Control) -> HttpResponseBase:
    tab = (_("Production"), reverse("dossier-production", args=[control.dossier.pk]))
    context = {"dossier": control.dossier, "breadcrumbs": [*breadcrumbs_of(control.dossier), tab]}
    return RecordList.as_view(extra_context=context)(request, dossier=control.dossier)


@control_view
@read_or_post
def non_conformity(request: SignedInRequest, control: Control, number: int) -> HttpResponseBase:
    found = get_object_or_404(control.dossier.non_conformities, number=number)
    if request.method == "POST":
        _require(request, control, Side.APPLICANT)
    form = ActionForm(posted(request), initial={"taken_on": timezone.localdate()})
    if form.is_valid():
        with errors_on(form):
            services.corrective_action_record(non_conformity=found, by=request.user, **form.cleaned_data)
            messages.success(request, _("The corrective action is recorded."))
            return redirect(found)
    steps = [
        (kind, each)
        for kind in ("records", "inspections", "actions")
        for each in getattr(found, kind).select_related("entered_by", "organisation")
    ]
    context = {
        "found": found,
        "form": form,
        "steps": sorted(steps, key=lambda step: step[1].entered_at),
        "withdraw_url": _withdraw_url(request, control, [] if found.closed_on else [ground_of(found)]),
    }
    return _page(request, control, "non_conformity", context)


@control_view
@read_or_post
def inspection(request: SignedInRequest, control: Control) -> HttpResponse:
    _require(request, control, Side.AUTHORITY)
    unit = control.inspections[0].production_unit if control.inspections else ""
    form = InspectionForm(
        posted(request), initial={"inspected_on": timezone.localdate(), "production_unit": unit}
    )
    if form.is_valid():
        with errors_on(form):
            services.inspection_record(dossier=control.dossier, by=request.user, **form.cleaned_data)
            messages.success(request, _("The inspection is recorded."))
            return redirect("dossier-production", control.dossier.pk)
    intro = _("The next one falls due a year later. An unsatisfactory one opens a non-conformity.")
    return _form_page(
        request, control, form, title=_("Record an inspection"), intro=intro, submit=_("Record")
    )


class InspectionsDue(ListPage):
    template_name = "approval/production/inspections.html"
    listing = InspectionDueListing
    title = gettext_lazy("Inspections")
    intro = gettext_lazy("Production under each approval is inspected once a year (8.4.5).")

    def get_queryset(self) -> QuerySet[Approval]:
        return under_control().filter(dossier__in=Dossier.objects.open_to(self.request.user))


def _can(request: SignedInRequest, control: Control, *sides: Side, role: Role = Role.EDITOR) -> bool:
    return control.in_force and bool(acting_organisation(control.dossier, request.user, *sides, role=role))


def _require(request: SignedInRequest, control: Control, *sides: Side) -> None:
    """The service refuses a form that was opened before the approval ended, and what was typed stays."""
    if acting_organisation(control.dossier, request.user, *sides) is None:
        raise PermissionDenied
    if request.method != "POST" and not control.in_force:
        raise PermissionDenied


def _withdraw_url(request: SignedInRequest, control: Control, grounds: list[str]) -> str:
    if not (grounds and _can(request, control, Side.AUTHORITY, role=Role.SIGNATORY)):
        return ""
    reason = " ".join([_("Production does not conform (9.1)."), *grounds[:5]])
    return f"{reverse('dossier-withdraw', args=[control.dossier.pk])}?{urlencode({'reason': reason})}"


def _page(request: SignedInRequest, control: Control, name: str, context: dict[str, Any]) -> HttpResponseBase:
    can = {side.value: _can(request, control, side) for side in Side}
    shared = {"dossier": control.dossier, "control": control, "can": can, "can_record": any(can.values())}
    return render_lists(request, f"approval/production/{name}.html", shared | context)


def _form_page(request: SignedInRequest, control: Control, form: BaseForm, **options: Any) -> HttpResponse:
    back = reverse("dossier-production", args=[control.dossier.pk])
    return step_page(request, control.dossier, form, cancel_url=back, **options)
