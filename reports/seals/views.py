from io import BytesIO
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.models import AnonymousUser
from django.db.models import Count, QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from accounts.confirming import confirmation_url, require_confirmation
from accounts.models import Organisation, Role, User
from accounts.selectors import directory, organisation_ids
from documents import keys
from documents.errors import NoUsableKey
from documents.models import SealKey
from dossiers.shell import SignedInRequest
from dossiers.views.base import posted
from reports.services.seals import seal_replace
from web.files import file_response
from web.pages import errors_as_messages, errors_on

REPLACED = _("The new key seals from now on. Publish the certificate again.")


class LoadForm(forms.Form):
    replaces = forms.CharField(widget=forms.HiddenInput, required=False)
    file = forms.FileField(
        label=_("PKCS#12 file"), help_text=_("A .p12 or .pfx file with the key and its chain.")
    )
    password = forms.CharField(
        label=_("Password of the file"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )


def issuers_managed_by(user: User | AnonymousUser) -> QuerySet[Organisation]:
    return directory().filter(pk__in=organisation_ids(user, Role.MANAGER))


def own(request: SignedInRequest) -> HttpResponse:
    first = issuers_managed_by(request.user).first()
    if first is None:
        raise Http404
    return redirect("seal", first.pk)


@sensitive_post_parameters("password")
def seal(request: SignedInRequest, organisation_id: UUID) -> HttpResponse:
    issuers = issuers_managed_by(request.user)
    organisation = get_object_or_404(issuers, pk=organisation_id)
    key = keys.current_key(str(organisation.pk))
    form = LoadForm(
        posted(request), request.FILES or None, initial={"replaces": key.fingerprint if key else ""}
    )
    if form.is_valid():
        if url := confirmation_url(request):
            messages.info(request, _("Confirm that it is you, and then choose the file again."))
            return redirect(url)
        with errors_on(form):
            pkcs12 = form.cleaned_data.pop("file").read()
            seal_replace(by=request.user, organisation=organisation, pkcs12=pkcs12, **form.cleaned_data)
            messages.success(request, REPLACED)
            return redirect("seal", organisation.pk)
    retired = SealKey.objects.filter(issuer=str(organisation.pk), retired_at__isnull=False)
    context = {
        "organisation": organisation,
        "issuers": issuers,
        "key": key,
        "problem": _problem(organisation),
        "retired": retired.annotate(sealed=Count("documents")).order_by("-id"),
        "form": form,
    }
    return render(request, "reports/seal.html", context)


def _problem(organisation: Organisation) -> str:
    try:
        keys.require_usable_key(str(organisation.pk))
    except NoUsableKey as error:
        return str(error)
    return ""


@require_POST
def rotate(request: SignedInRequest, organisation_id: UUID) -> HttpResponse:
    organisation = get_object_or_404(issuers_managed_by(request.user), pk=organisation_id)
    require_confirmation(request)
    with errors_as_messages(request):
        seal_replace(by=request.user, organisation=organisation, replaces=request.POST.get("replaces", ""))
        messages.success(request, REPLACED)
    return redirect("seal", organisation.pk)


def certificate(request: SignedInRequest, organisation_id: UUID) -> FileResponse:
    organisation = get_object_or_404(issuers_managed_by(request.user), pk=organisation_id)
    if not (pem := keys.trust_certificates(str(organisation.pk))):
        raise Http404
    return file_response(BytesIO(pem), f"{organisation.code or 'seal'}.pem")
