"""What these pages share."""

from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from dossiers.models import Dossier
from dossiers.shell import SignedInRequest, breadcrumbs_of, dossier_or_404
from web.list_pages import ListPage
from web.pages import form_page


def posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def step_page(request: HttpRequest, dossier: Dossier, form: BaseForm, **options: Any) -> HttpResponse:
    """A page with one step's form."""
    usual: dict[str, Any] = {"template": "dossiers/step.html", "cancel_url": dossier.get_absolute_url()}
    return form_page(request, form, dossier=dossier, breadcrumbs=breadcrumbs_of(dossier), **usual | options)


class ListInDossier(ListPage):
    request: SignedInRequest

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.dossier = dossier_or_404(request.user, kwargs["dossier_id"])
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(dossier=self.dossier, **kwargs)
