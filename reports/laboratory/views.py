from collections.abc import Callable
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.forms import Form
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models import Role
from accounts.services.guards import require_role
from dossiers.models import Dossier, Side
from dossiers.shell import SignedInRequest, dossier_view
from dossiers.steps import acting_organisation
from dossiers.views.base import posted
from reports.laboratory import forms, selectors
from reports.laboratory.listings import CalibrationListing, InstrumentListing, standing_today
from reports.models import Instrument
from reports.selectors import run_that_counts
from reports.services import instruments as services
from reports.signing.forms import ReasonForm
from web.errors import NotAllowed
from web.languages import translated
from web.limits import accepts_upload
from web.list_pages import ListPage, ShownList, render_lists
from web.pages import errors_on, form_page

RUNS_SHOWN = 50
AGAIN = _("Open dossiers that use the instrument are judged again. Signed reports stay as they are.")


class Instruments(ListPage):
    template_name = "reports/laboratory/instruments.html"
    listing = InstrumentListing
    title = _("Instruments")
    intro = _("A test is invalid if an instrument that it names was out of calibration on its day.")

    def get_queryset(self) -> QuerySet[Instrument]:
        return selectors.instruments_of(self.request.user).prefetch_related("calibrations")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(
            may_add=selectors.laboratories_of(self.request.user).exists(), **context
        )


def add(request: SignedInRequest) -> HttpResponse:
    laboratories = selectors.laboratories_of(request.user)
    if not laboratories:
        raise NotAllowed(_("An editor of a technical service adds its instruments."))
    form = forms.NewInstrumentForm(posted(request), laboratories)
    if form.is_valid():
        with errors_on(form):
            return redirect(services.instrument_add(by=request.user, **form.cleaned_data))
    back = reverse("instruments")
    return form_page(
        request,
        form,
        title=_("New instrument"),
        submit=_("Add"),
        cancel_url=back,
        breadcrumbs=[(_("Instruments"), back)],
    )


def detail(request: SignedInRequest, instrument_id: int) -> HttpResponseBase:
    own = selectors.instruments_of(request.user).prefetch_related("calibrations")
    instrument = get_object_or_404(own, pk=instrument_id)
    runs = instrument.runs.filter(dossier__in=Dossier.objects.open_to(request.user))
    uses = [
        (run, instrument.calibration_on(run.tested_on))
        for run in runs.select_related("dossier").defer("inputs", "last_outcome").reverse()[:RUNS_SHOWN]
    ]
    context = {
        "instrument": instrument,
        "calibrations": ShownList(
            request, CalibrationListing, instrument.calibrations.select_related("added_by")
        ),
        "standing": standing_today(instrument),
        "uses": uses,
        "may_change": instrument.technical_service in selectors.laboratories_of(request.user),
        "breadcrumbs": [(_("Instruments"), reverse("instruments"))],
    }
    return render_lists(request, "reports/laboratory/instrument.html", context)


def _to_change(request: SignedInRequest, instrument_id: int) -> Instrument:
    instrument = get_object_or_404(selectors.instruments_of(request.user), pk=instrument_id)
    require_role(request.user, instrument.technical_service, Role.EDITOR)
    return instrument


def _step(
    request: SignedInRequest, instrument: Instrument, form: Form, service: Callable[..., object], **page: Any
) -> HttpResponse:
    back = instrument.get_absolute_url()
    breadcrumbs: list[tuple[StrOrPromise, str]] = [
        (_("Instruments"), reverse("instruments")),
        (str(instrument), back),
    ]
    if form.is_valid():
        with errors_on(form):
            service(by=request.user, **form.cleaned_data)
            return redirect(back)
    return form_page(request, form, cancel_url=back, breadcrumbs=breadcrumbs, **page)


def edit(request: SignedInRequest, instrument_id: int) -> HttpResponse:
    instrument = _to_change(request, instrument_id)
    form = forms.ChangeInstrumentForm(posted(request), initial=vars(instrument))
    service = partial(services.instrument_update, instrument=instrument)
    return _step(request, instrument, form, service, title=_("Edit the instrument"))


@accepts_upload(services.MAX_CERTIFICATE_BYTES)
def calibrate(request: SignedInRequest, instrument_id: int) -> HttpResponse:
    instrument = _to_change(request, instrument_id)
    form = forms.CalibrationForm(posted(request), request.FILES or None)
    service = partial(services.calibration_add, instrument=instrument)
    return _step(
        request, instrument, form, service, title=_("Add a calibration"), intro=AGAIN, submit=_("Add")
    )


@accepts_upload(services.MAX_CERTIFICATE_BYTES)
def correct(request: SignedInRequest, instrument_id: int, calibration_id: int) -> HttpResponse:
    instrument = _to_change(request, instrument_id)
    calibration = get_object_or_404(instrument.calibrations, pk=calibration_id)
    form = forms.CorrectionForm(
        posted(request), request.FILES or None, initial=vars(calibration) | {"file": None}
    )
    service = partial(services.calibration_add, instrument=instrument, corrects=calibration)
    title = _("Correct certificate %(number)s") % {"number": calibration}
    return _step(request, instrument, form, service, title=title, intro=AGAIN)


def withdraw(request: SignedInRequest, instrument_id: int, calibration_id: int) -> HttpResponse:
    instrument = _to_change(request, instrument_id)
    calibration = get_object_or_404(instrument.calibrations, pk=calibration_id)
    service = partial(services.calibration_withdraw, calibration=calibration)
    title = _("Withdraw certificate %(number)s") % {"number": calibration}
    form = ReasonForm(posted(request))
    return _step(
        request, instrument, form, service, title=title, intro=AGAIN, submit=_("Withdraw"), danger=True
    )


def certificate(request: SignedInRequest, instrument_id: int, calibration_id: int) -> FileResponse:
    own = selectors.instruments_of(request.user).filter(pk=instrument_id)
    return selectors.certificate_response(selectors.calibration_of(own, calibration_id))


@dossier_view
def named_certificate(request: SignedInRequest, dossier: Dossier, calibration_id: int) -> FileResponse:
    named = selectors.instruments_named_in(dossier)
    return selectors.certificate_response(selectors.calibration_of(named, calibration_id))


@dossier_view
def pick(request: SignedInRequest, dossier: Dossier, key: str) -> HttpResponse:
    if acting_organisation(dossier, request.user, Side.TECHNICAL_SERVICE) is None:
        raise NotAllowed(_("The technical service names the instruments of a test."))
    run = run_that_counts(dossier.current_revision(), key)
    if run is None:
        raise Http404
    back = reverse("dossier-test", args=[dossier.pk, key])
    form = forms.PickerForm(posted(request), run)
    if form.is_valid():
        with errors_on(form):
            services.run_instruments_set(
                dossier=dossier, by=request.user, requirement=key, **form.cleaned_data
            )
            return redirect(f"{back}#instruments")
    return form_page(
        request,
        form,
        title=_("Name the instruments"),
        intro=Instruments.intro,
        cancel_url=back,
        breadcrumbs=[(dossier.name, dossier.get_absolute_url()), (translated(run.title), back)],
        template="reports/laboratory/pick.html",
        dossier=dossier,
    )
