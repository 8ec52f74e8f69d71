"""The pages for entering earlier approvals."""

import base64
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.confirming import weighty
from approval.exchange.earlier import rows, services
from approval.exchange.faults import Faulty
from approval.exchange.forms import UploadForm, carried, unpacked, uploaded
from approval.exchange.views import limited
from approval.models import Approval
from dossiers.shell import SignedInRequest
from web.errors import NotAllowed
from web.forms import offer
from web.limits import accepts_upload
from web.pages import errors_as_messages, errors_on, form_page

_PURPOSE = "earlier approvals"


class TableForm(UploadForm):
    file = forms.FileField(label=gettext_lazy("Table, as XLSX or CSV"))
    authority = forms.ChoiceField(label=gettext_lazy("Authority"))
    dates = forms.ChoiceField(
        label=gettext_lazy("A date such as 01/02/2024 means"),
        required=False,
        choices=[
            ("", gettext_lazy("Ask me if there is one")),
            ("day_first", gettext_lazy("1 February")),
            ("month_first", gettext_lazy("2 January")),
        ],
    )
    field_order = ["file", "authority", "dates", "encoding"]


class EndForm(forms.Form):
    authority = forms.ChoiceField(label=gettext_lazy("Authority"))
    number = forms.CharField(label=gettext_lazy("Approval number"), max_length=60)
    ending = forms.ChoiceField(
        label=gettext_lazy("Decision"), choices=Approval.Status.choices[1:], widget=forms.RadioSelect
    )
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500, widget=forms.Textarea({"rows": 3}))


@accepts_upload(rows.MAX_REQUEST_BYTES)
@limited
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: SignedInRequest) -> HttpResponse:
    form = TableForm(*uploaded(request))
    _offer_authorities(request, form)
    context = {"form": form, "breadcrumbs": [(_("Register"), reverse("register"))]}
    if form.is_valid():
        with errors_on(form):
            context |= _preview(request, **form.cleaned_data)
    return render(request, "approval/exchange/earlier.html", context)


def _preview(request: SignedInRequest, *, file: Any, authority: str, **reading: str) -> dict[str, Any]:
    table = rows.Table(file.read(), **reading)
    try:
        entered = _enter(request, authority, table, preview=True)
    except Faulty as error:
        return {"name": file.name, "faults": error.faults}
    content = base64.b64encode(table.content).decode()
    previewed = carried(request, _PURPOSE, content=content, authority=authority, **reading)
    return {"name": file.name, "entered": entered, "previewed": previewed}


@require_POST
def confirm(request: SignedInRequest) -> HttpResponse:
    with errors_as_messages(request):
        values = unpacked(request, _PURPOSE)
        table = rows.Table(base64.b64decode(values["content"]), values["encoding"], values["dates"])
        count = len(_enter(request, values["authority"], table).approvals)
        done = ngettext("%d approval is in the register.", "%d approvals are in the register.", count)
        messages.success(request, done % count)
        return redirect("register")
    return redirect("earlier-approvals")


@require_safe
def template(request: SignedInRequest) -> FileResponse:
    return rows.template_response()


@require_http_methods(["GET", "HEAD", "POST"])
@weighty
def end(request: SignedInRequest) -> HttpResponse:
    form = EndForm(*uploaded(request))
    _offer_authorities(request, form)
    if form.is_valid():
        authority = get_object_or_404(
            services.authorities_of(request.user), pk=form.cleaned_data.pop("authority")
        )
        with errors_on(form):
            return redirect(
                services.earlier_approval_end(by=request.user, authority=authority, **form.cleaned_data)
            )
    return form_page(
        request,
        form,
        title=_("End an earlier approval"),
        intro=_("The register shows it at once, and the dossiers that cite it are told. No form is issued."),
        submit=_("Record the decision"),
        danger=True,
        breadcrumbs=[
            (_("Register"), reverse("register")),
            (_("Earlier approvals"), reverse("earlier-approvals")),
        ],
        cancel_url=reverse("earlier-approvals"),
    )


def _enter(
    request: SignedInRequest, authority: str, table: rows.Table, *, preview: bool = False
) -> services.Entered:
    own = get_object_or_404(services.authorities_of(request.user), pk=authority)
    return services.earlier_approvals_enter(by=request.user, authority=own, table=table, preview=preview)


def _offer_authorities(request: SignedInRequest, form: forms.Form) -> None:
    authorities = {str(each.pk): each.name for each in services.authorities_of(request.user)}
    if not authorities:
        raise NotAllowed(_("Only a signatory of a type approval authority can do this."))
    offer(form.fields["authority"], authorities)
