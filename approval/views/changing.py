"""Changes to an approved type, and the ends of an approval."""

from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.confirming import weighty
from approval.comparison import Comparison
from approval.forms import AssessmentForm, ChangeForm, NoticeForm, ReasonForm
from approval.obstacles import acceptance_obstacles, revision_obstacles
from approval.selectors import change_is_open, discontinuation_notice
from approval.services.changes import Outcome, change_abandon, change_assess, change_open
from approval.services.endings import approval_discontinue, approval_withdraw, discontinuation_notify
from approval.views.base import offer_step, steps_open_to
from dossiers.models import Dossier, Side, Stage
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.steps import acting_organisation
from dossiers.views.base import posted
from web.pages import errors_as_messages


@dossier_view
def change_begin(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    return offer_step(
        request,
        dossier,
        ChangeForm(posted(request)),
        partial(change_open, dossier=dossier, by=request.user),
        title=_("Change the type"),
        intro=_("You edit a copy of the approved type. The approval stands until the authority decides."),
        submit=_("Begin the change"),
        done=_("Edit the characteristics, then notify the authority."),
        home=f"dossier-{dossier.subject}",
    )


@dossier_view
@require_safe
def change(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    if not change_is_open(dossier):
        return redirect("dossier-decisions", dossier.pk)
    is_holder = acting_organisation(dossier, request.user, Side.APPLICANT) is not None
    context = {
        "dossier": dossier,
        "comparison": Comparison.of(dossier.current_revision()),
        "steps": [each for each in steps_open_to(request.user, dossier) if each.primary],
        "may_abandon": is_holder and dossier.stage in (Stage.DRAFT, Stage.ASSESSMENT),
    }
    return render(request, "approval/change.html", context)


@dossier_view
@require_POST
def abandon(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    with errors_as_messages(request):
        change_abandon(dossier=dossier, by=request.user)
        messages.success(request, _("The change is abandoned, and the approval stands as it was."))
    return redirect("dossier-decisions", dossier.pk)


@dossier_view
@weighty
def assess(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    comparison = Comparison.of(dossier.current_revision()) if dossier.stage == Stage.ASSESSMENT else None
    form = AssessmentForm(posted(request), initial={"digest": comparison and comparison.digest})
    # These compare with a cited REESS's figures, and a holder can notify and abandon a change at will.
    decides = acting_organisation(dossier, request.user, Side.AUTHORITY) is not None
    against_acceptance = acceptance_obstacles(comparison) if comparison and decides else []
    against_revision = revision_obstacles(comparison) if comparison else []
    if not form.is_bound and (against_acceptance or against_revision):
        closed = [Outcome.REVISION, Outcome.EXTENSION] if against_acceptance else [Outcome.REVISION]
        form.fields["outcome"].widget.choices = [each for each in Outcome.choices if each[0] not in closed]
    return offer_step(
        request,
        dossier,
        form,
        partial(change_assess, dossier=dossier, by=request.user),
        template="approval/assess.html",
        title=_("Assess the change"),
        submit=_("Decide"),
        done=_("Your decision is on record."),
        comparison=comparison,
        against_acceptance=against_acceptance,
        against_revision=against_revision,
    )


@dossier_view
@weighty
def withdraw(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    return offer_step(
        request,
        dossier,
        ReasonForm(posted(request), initial={"reason": request.GET.get("reason", "")}),
        partial(approval_withdraw, dossier=dossier, by=request.user),
        title=_("Withdraw the approval"),
        intro=_("The register shows it at once, any open change ends, and dossiers that cite it are told."),
        submit=_("Withdraw the approval"),
        confirm=_("Withdraw %(number)s? This cannot be undone.") % {"number": dossier.number},
        danger=True,
        done=_("The approval is withdrawn."),
    )


@dossier_view
def notice(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    return offer_step(
        request,
        dossier,
        NoticeForm(posted(request)),
        partial(discontinuation_notify, dossier=dossier, by=request.user),
        title=_("Give notice that production has ceased"),
        intro=_("Only for a type that you will never make again. The authority then closes the approval."),
        submit=_("Tell the authority"),
        done=_("The authority has been told."),
    )


@dossier_view
@weighty
def discontinue(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    given = discontinuation_notice(dossier)
    intro = _("%(name)s gave notice that production ceased on %(date)s. %(remarks)s")
    return offer_step(
        request,
        dossier,
        forms.Form(posted(request)),
        partial(approval_discontinue, dossier=dossier, by=request.user),
        title=_("Record the end of production"),
        intro=given and intro % {"name": given.given_by, "date": given.ceased_on, "remarks": given.remarks},
        submit=_("Issue the form"),
        done=_("Production is recorded as definitively discontinued."),
    )
