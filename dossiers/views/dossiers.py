"""Listing, opening, renaming and sending back."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, Role
from accounts.selectors import organisation_ids
from dossiers.listings import DossierListing, EventListing
from dossiers.models import Dossier, Event, Side, Stage
from dossiers.selectors import applicants_for
from dossiers.services.opening import dossier_open, dossier_rename
from dossiers.services.returning import dossier_send_back, require_sender
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.steps import acting_organisation
from dossiers.views.base import ListInDossier, posted, step_page
from rules.catalogue import RULEBOOKS
from rules.fields import MOST_CHARACTERS
from rules.rulebook import Ending
from web.errors import NotAllowed
from web.forms import Segmented, offer
from web.list_pages import ListPage
from web.pages import errors_on, form_page

ENDINGS = {
    Ending.APPROVAL: _("leads to an approval and a mark"),
    Ending.CERTIFICATE: _("leads to the test agency's certificate"),
    Ending.REPORT: _("leads to a test report"),
}


class Dossiers(ListPage):
    template_name = "dossiers/list.html"
    listing = DossierListing
    title = _("Dossiers")

    def get_queryset(self) -> QuerySet[Dossier]:
        return Dossier.objects.open_to(self.request.user).with_parties()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            can_open=bool(organisation_ids(self.request.user, Role.EDITOR)), **kwargs
        )


class History(ListInDossier):
    template_name = "dossiers/history.html"
    listing = EventListing
    title = _("History")

    def get_queryset(self) -> QuerySet[Event]:
        return self.dossier.events.all()


class NameForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=200,
        help_text=_("A working title for lists and search, such as the type's designation."),
    )


class RulebookSelect(forms.RadioSelect):
    template_name = "dossiers/rulebook_select.html"

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        book = RULEBOOKS[value]
        subjects = [Dossier.Subject(subject).label for subject in book.parts]
        about = {"book": book, "subjects": subjects, "ending": ENDINGS[book.ending]}
        return super().create_option(name, value, *args, **kwargs) | about


class OpeningForm(NameForm):
    applicant = forms.ChoiceField(label=_("Manufacturer"))
    subject = forms.ChoiceField(label=_("Type of"), choices=Dossier.Subject.choices, widget=Segmented)
    rulebook = forms.ChoiceField(
        label=_("Rulebook"),
        choices=[
            (book.id, book.name)
            for book in sorted(
                RULEBOOKS.values(),
                key=lambda book: (list(Ending).index(book.ending), bool(book.banner), -len(book.parts)),
            )
        ],
        widget=RulebookSelect,
    )

    def __init__(self, data: Any, applicants: list[tuple[Organisation, Organisation | None]]) -> None:
        super().__init__(data, initial={"subject": Dossier.Subject.REESS})
        self.applicants = {
            f"{maker.pk}/{agent.pk if agent else ''}": (maker, agent) for maker, agent in applicants
        }
        represented = _("%(manufacturer)s, represented by %(representative)s")
        names = {
            key: represented % {"manufacturer": maker, "representative": agent} if agent else maker.name
            for key, (maker, agent) in self.applicants.items()
        }
        offer(self.fields["applicant"], names)


def new(request: SignedInRequest) -> HttpResponse:
    applicants = applicants_for(request.user)
    if not applicants:
        raise NotAllowed(
            _("Only an editor at a manufacturer or at its accredited representative can open a dossier.")
        )
    form = OpeningForm(posted(request), applicants)
    if form.is_valid():
        manufacturer, representative = form.applicants[form.cleaned_data.pop("applicant")]
        with errors_on(form):
            return redirect(
                dossier_open(
                    by=request.user,
                    manufacturer=manufacturer,
                    representative=representative,
                    **form.cleaned_data,
                )
            )
    return form_page(
        request,
        form,
        title=_("New dossier"),
        intro=_("A dossier holds one type under one rulebook. No other side sees it until you apply."),
        submit=_("Open the dossier"),
        cancel_url=reverse("dossiers"),
        breadcrumbs=[(_("Dossiers"), reverse("dossiers"))],
        template="dossiers/new.html",
    )


@dossier_view
def rename(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    if acting_organisation(dossier, request.user, Side.APPLICANT) is None:
        raise NotAllowed(_("Only an editor on the applicant's side can rename a dossier."))
    form = NameForm(posted(request), initial={"name": dossier.name})
    if form.is_valid():
        with errors_on(form):
            dossier_rename(dossier=dossier, by=request.user, **form.cleaned_data)
            return redirect(dossier)
    return step_page(request, dossier, form, title=_("Rename the dossier"), submit=_("Rename"))


class SendBackForm(forms.Form):
    to = forms.TypedChoiceField(label=_("To"), coerce=Side, widget=forms.RadioSelect, initial=Side.APPLICANT)
    reason = forms.CharField(
        label=_("Reason"),
        max_length=MOST_CHARACTERS,
        widget=forms.Textarea,
        help_text=_("Say what has to change. Every side can read this, and it stays in the history."),
    )

    def __init__(self, data: Any, dossier: Dossier) -> None:
        super().__init__(data)
        sides = (
            [Side.APPLICANT, Side.TECHNICAL_SERVICE] if dossier.stage == Stage.DECISION else [Side.APPLICANT]
        )
        self.fields["to"].choices = [  # type: ignore[attr-defined]
            (side.value, f"{capfirst(side.label)}: {dossier.party(side)}") for side in sides
        ]


@dossier_view
def send_back(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    if request.method != "POST":  # A step that comes too late is refused above the reason that was typed.
        require_sender(dossier, request.user)
    form = SendBackForm(posted(request), dossier)
    if form.is_valid():
        with errors_on(form):
            dossier_send_back(dossier=dossier, by=request.user, **form.cleaned_data)
            messages.success(request, _("The dossier has been sent back."))
            return redirect(dossier)
    intro = _("Everything on file is kept. For something small, ask a question instead.")
    return step_page(
        request, dossier, form, title=_("Send the dossier back"), intro=intro, submit=_("Send back")
    )
