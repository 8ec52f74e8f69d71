"""Applying, and citing a REESS approval."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from approval.citing import can_cite, citation_of
from approval.forms import ApplicationForm, CitationForm
from approval.selectors import Pair, competent_pairs
from approval.services.applications import application_submit, submission_blockers
from approval.services.citations import citation_clear, citation_set
from approval.views.base import offer_step
from dossiers.links import field_url
from dossiers.models import Dossier, Stage
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.views.base import posted
from web.languages import translated
from web.pages import errors_as_messages


@dossier_view
def apply(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    pairs, service = competent_pairs(dossier), dossier.technical_service
    initial = {"pair": ApplicationForm.key(Pair(service, dossier.authority))} if service else {}
    form = ApplicationForm(posted(request), pairs=pairs, initial=initial)
    blockers = submission_blockers(dossier.current_revision()) if dossier.stage == Stage.DRAFT else []
    obstacles = [(each.message, field_url(dossier, each.field)) for each in blockers]
    if not pairs:
        message = _(
            "No technical service is designated to take this dossier under %(book)s. "
            "Ask an authority in the directory to designate one."
        )
        obstacles.append((message % {"book": translated(dossier.book.name)}, reverse("accounts:directory")))
    return offer_step(
        request,
        dossier,
        form,
        lambda pair: application_submit(dossier=dossier, by=request.user, **pair._asdict()),
        title=_("Notify the change") if dossier.number else _("Apply"),
        intro=_(
            "They will see the whole dossier. What you declared is then fixed, unless they send it back."
        ),
        submit=_("Notify the authority") if dossier.number else _("Submit the application"),
        done=_("The authority has been told of the change.") if dossier.number else _("You have applied."),
        obstacles=obstacles,
        home="dossier",
    )


@dossier_view
def citation(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    if not can_cite(dossier):
        raise Http404
    cited = citation_of(dossier.current_revision())
    form = CitationForm(posted(request), initial=CitationForm.initial_for(cited))
    return offer_step(
        request,
        dossier,
        form,
        lambda **_answers: citation_set(dossier=dossier, by=request.user, **form.values()),
        template="approval/citation.html",
        title=_("Cite a REESS approval"),
        intro=_("With an approved REESS, only its installation is checked. With none, it is tested here."),
        submit=_("Cite this approval"),
        done=_("The REESS approval is cited."),
        citation=cited,
    )


@dossier_view
@require_POST
def citation_remove(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    with errors_as_messages(request):
        citation_clear(dossier=dossier, by=request.user)
    return redirect("dossier-decisions", dossier.pk)
