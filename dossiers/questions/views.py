"""The pages of questions and notes."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Organisation
from dossiers.links import field_url
from dossiers.models import Dossier, Side
from dossiers.questions.listings import QuestionListing
from dossiers.questions.selectors import threads
from dossiers.questions.services import addressees, question_answer, question_ask, question_close
from dossiers.questions.topics import path_of, topics_of
from dossiers.selectors import acting_sides
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.steps import acting_organisation
from dossiers.views.base import posted, step_page
from rules.fields import MOST_CHARACTERS
from web.errors import NotAllowed
from web.list_pages import ShownList, render_lists
from web.pages import errors_as_messages, errors_on

NOTE = "note"


class MessageForm(forms.Form):
    text = forms.CharField(label=_("Message"), max_length=MOST_CHARACTERS, widget=forms.Textarea)


class AskForm(MessageForm):
    about = forms.ChoiceField(label=_("About"), required=False)
    to = forms.ChoiceField(
        label=_("To"),
        widget=forms.RadioSelect,
        help_text=_("Every side can read a question. A note stays within your organisation."),
    )
    field_order = ["about", "to", "text"]

    def __init__(self, data: Any, dossier: Dossier, organisation: Organisation, about: str) -> None:
        topics = topics_of(dossier.rulebook, dossier.subject)
        to = [
            (side.value, f"{capfirst(side.label)}: {dossier.party(side)}")
            for side in addressees(dossier, organisation)
        ]
        to.append((NOTE, _("A note that only %(organisation)s sees") % {"organisation": organisation}))
        super().__init__(data, initial={"about": topics.nearest(about), "to": to[0][0]})
        self.fields["to"].choices = to  # type: ignore[attr-defined]
        self.fields["about"].choices = [  # type: ignore[attr-defined]
            ("", topics.label("")),
            (_("Requirements"), [(key, topics.label(key)) for key in topics.requirements]),
            (_("Characteristics"), [(path, topics.label(path)) for path in topics.items]),
        ]


@dossier_view
@require_safe
def overview(request: SignedInRequest, dossier: Dossier) -> HttpResponseBase:
    context = {
        "dossier": dossier,
        "questions": ShownList(request, QuestionListing, threads(dossier, request.user)),
        "can_write": bool(acting_sides(dossier, request.user)),
    }
    return render_lists(request, "dossiers/questions/overview.html", context)


@dossier_view
def ask(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    organisation = acting_organisation(dossier, request.user, *Side)
    if organisation is None:
        raise NotAllowed(_("A viewer can read questions, but not ask them."))
    form = AskForm(posted(request), dossier, organisation, request.GET.get("about", ""))
    if form.is_valid():
        to = form.cleaned_data.pop("to")
        with errors_on(form):
            side = None if to == NOTE else Side(to)
            return redirect(
                question_ask(dossier=dossier, by=request.user, addressee=side, **form.cleaned_data)
            )
    return step_page(
        request,
        dossier,
        form,
        title=_("Ask a question"),
        intro=""
        if dossier.technical_service_id
        else _("Until you apply there is nobody to ask, but you can keep notes."),
        submit=_("Send"),
        cancel_url=reverse("dossier-questions", args=[dossier.pk]),
    )


@dossier_view
def thread(request: SignedInRequest, dossier: Dossier, question_id: UUID) -> HttpResponse:
    question = get_object_or_404(threads(dossier, request.user), pk=question_id)
    form = MessageForm(posted(request))
    if form.is_valid():
        with errors_on(form):
            question_answer(
                question=question, by=request.user, is_note=NOTE in request.POST, **form.cleaned_data
            )
            return redirect(question)
    sides = acting_sides(dossier, request.user)
    writer = acting_organisation(dossier, request.user, *sides)
    context = {
        "dossier": dossier,
        "question": question,
        "form": form,
        "writer": question.organisation if writer and question.is_note else writer,
        "subject_url": question.about and field_url(dossier, path_of(question.about)),
        "can_close": not question.closed_at and question.side in sides,
    }
    return render(request, "dossiers/questions/thread.html", context)


@dossier_view
@require_POST
def close(request: SignedInRequest, dossier: Dossier, question_id: UUID) -> HttpResponse:
    question = get_object_or_404(threads(dossier, request.user), pk=question_id)
    with errors_as_messages(request):
        question_close(question=question, by=request.user)
    return redirect(question)
