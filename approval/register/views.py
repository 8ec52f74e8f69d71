"""Pages that need no signing in."""

import io
from typing import Any
from uuid import UUID

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse_lazy
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts.models import Organisation
from approval.exchange.earlier.services import authorities_of
from approval.models import Approval
from approval.register import checking, selectors
from approval.register.listings import IssuerListing, RegisterListing
from documents.keys import trust_certificates
from dossiers.models import Dossier
from web.files import file_response
from web.limits import accepts_upload, rate_limit
from web.list_pages import ListPage, ShownList, render_lists
from web.pages import errors_on, form_page

LOOKUPS_PER_MINUTE = 60
CHECKS_PER_MINUTE = 10

BREADCRUMBS: list[tuple[Any, Any]] = [(_("Register"), reverse_lazy("register"))]

limited = rate_limit("register", limit=LOOKUPS_PER_MINUTE)


@method_decorator([login_not_required, limited], name="dispatch")
class Register(ListPage):
    template_name = "approval/register/list.html"
    listing = RegisterListing
    title = _("Register of approvals")
    intro = _("Search by holder, by type, or by a number as it stands on a form or a mark.")

    def get_queryset(self) -> QuerySet[Approval]:
        return Approval.objects.all()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        user = self.request.user
        can_enter = user.is_authenticated and authorities_of(user).exists()
        return super().get_context_data(can_enter=can_enter, **kwargs)


@login_not_required
@limited
@require_safe
def entry(request: HttpRequest, slug: str) -> HttpResponse:
    approval = selectors.entry_or_404(slug)
    own = Dossier.objects.open_to(request.user).filter(approval=approval)
    context = {
        "breadcrumbs": BREADCRUMBS,
        "approval": approval,
        "chain": selectors.chain_of(approval)[::-1],
        "dossier": own.first() if request.user.is_authenticated else None,
    }
    return render(request, "approval/register/entry.html", context)


class CheckForm(forms.Form):
    file = forms.FileField(
        label=_("PDF file"),
        help_text=_("A form, information document or test report of up to 50 MB. It is not kept."),
        widget=forms.FileInput({"accept": ".pdf,application/pdf"}),
    )


@login_not_required
@accepts_upload(checking.MAX_REQUEST_BYTES, anonymous=True)
@rate_limit("register-check", limit=CHECKS_PER_MINUTE, methods=["POST"])
def check(request: HttpRequest) -> HttpResponse:
    form = CheckForm(request.POST, request.FILES) if request.method == "POST" else CheckForm()
    finding = None
    if form.is_valid():
        with errors_on(form):
            finding = checking.document_check(form.cleaned_data["file"])
    return form_page(
        request,
        form,
        title=_("Check a document"),
        intro=_("Learn whether it is genuine, altered, superseded or withdrawn."),
        submit=_("Check"),
        breadcrumbs=BREADCRUMBS,
        template="approval/register/check.html",
        finding=finding,
    )


@login_not_required
@limited
@require_safe
def certificates(request: HttpRequest) -> HttpResponseBase:
    context = {"issuers": ShownList(request, IssuerListing, selectors.issuers()), "breadcrumbs": BREADCRUMBS}
    return render_lists(request, "approval/register/certificates.html", context)


@login_not_required
@limited
@require_safe
def certificate(request: HttpRequest, organisation_id: UUID) -> FileResponse:
    issuer = get_object_or_404(Organisation, pk=organisation_id)
    if not (pem := trust_certificates(str(issuer.pk))):
        raise Http404
    return file_response(io.BytesIO(pem), f"{issuer.code or issuer.name}.pem")
