"""The Approval tab: decisions, their documents, and the mark."""

from functools import partial

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from approval import marks
from approval.citing import can_cite, citation_of, lapsed_citation
from approval.downloads import mark_response, paper_response
from approval.forms import DispatchForm, MarkForm
from approval.listings import DecisionListing, ProductionCheckListing
from approval.marking import mark_of
from approval.papers.selectors import papers_by_decision
from approval.selectors import approval_of, change_is_open, decisions_of, discontinuation_notice
from approval.services.endings import dispatch_record
from approval.views.base import offer_step, steps_open_to
from documents.pictures import data_url
from dossiers.models import Dossier, Side, Stage
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.steps import acting_organisation
from dossiers.views.base import posted
from rules.rulebook import Ending
from web.list_pages import ShownList, render_lists
from web.pages import errors_as_messages, errors_on


@dossier_view
@require_safe
def decisions(request: SignedInRequest, dossier: Dossier) -> HttpResponseBase:
    revision, approval = dossier.current_revision(), approval_of(dossier)
    shown = ShownList(request, DecisionListing, decisions_of(dossier))
    checks = dossier.production_checks.select_related("checked_by")
    is_communicated = dossier.book.ending is Ending.APPROVAL
    context: dict[str, object] = {
        "dossier": dossier,
        "revision": revision,
        "approval": approval,
        "decisions": shown,
        "papers": papers_by_decision(shown.rows).items(),
        "steps": sorted(steps_open_to(request.user, dossier), key=lambda each: each.primary),
        "change_is_open": change_is_open(dossier),
        "notice": dossier.stage == Stage.APPROVED and discontinuation_notice(dossier),
        "checks": ShownList(request, ProductionCheckListing, checks, prefix="checks"),
        "is_communicated": is_communicated,
        "may_dispatch": is_communicated and acting_organisation(dossier, request.user, Side.AUTHORITY),
    }
    if dossier.number and dossier.stage in (Stage.TESTING, Stage.DECISION):
        context["tests_required"] = dossier.events.filter(verb="tests_required").last()
    if can_cite(dossier):
        lapsed = lapsed_citation(revision)
        if not lapsed and approval and approval.revision and approval.revision != revision:
            lapsed = lapsed_citation(approval.revision)
        context.update(can_cite=True, citation=citation_of(revision), lapsed=lapsed)
    if approval and approval.party and approval.status == approval.Status.GRANTED:
        context["mark"] = data_url(mark_of(approval, size_mm=12).svg(), "image/svg+xml")
    return render_lists(request, "approval/decisions.html", context)


@dossier_view
@require_safe
def paper(request: SignedInRequest, dossier: Dossier, decision_id: int, paper: str) -> HttpResponseBase:
    with errors_as_messages(request):
        return paper_response(dossier, decision_id, paper, inline=True)
    return redirect("dossier-decisions", dossier.pk)


@dossier_view
def dispatch(request: SignedInRequest, dossier: Dossier, decision_id: int) -> HttpResponse:
    decision = get_object_or_404(decisions_of(dossier), pk=decision_id)
    return offer_step(
        request,
        dossier,
        DispatchForm(posted(request)),
        partial(dispatch_record, decision=decision, by=request.user),
        is_offered=acting_organisation(dossier, request.user, Side.AUTHORITY) is not None,
        title=_("Log as sent: %(decision)s") % {"decision": decision},
        intro=_("Homologa sends nothing to other contracting parties. Record here that you have."),
        submit=_("Log as sent"),
        done=_("It is logged as sent."),
    )


@dossier_view
@require_safe
def mark(request: SignedInRequest, dossier: Dossier) -> HttpResponseBase:
    approval = approval_of(dossier)
    if approval is None:
        raise Http404
    form, preview = MarkForm({"size_mm": marks.MIN_SIZE_MM, **request.GET.dict()}), None
    if form.is_valid():
        with errors_on(form):
            drawing = mark_of(approval, **form.cleaned_data)
            if (suffix := request.GET.get("download")) in ("pdf", "svg"):
                return mark_response(approval, drawing, suffix)
            preview = {"url": data_url(drawing.svg(), "image/svg+xml"), "title": drawing.title}
    return render(request, "approval/mark.html", {"dossier": dossier, "form": form, "preview": preview})
