"""Uploading a file, and carrying it from its preview to its confirmation."""

from typing import Any

from django import forms
from django.core import signing
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from rules.encodings import CODE_PAGES
from web.errors import Refusal
from web.forms import offer
from web.languages import translated_lazy

_PREVIEW_LASTS_S = 24 * 3600
_MOST_CARRIED_CHARACTERS = 4_500_000  # Under the limit on a request's body.


class UploadForm(forms.Form):
    file = forms.FileField(label=_("Workbook or dossier file"))
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        required=False,
        choices=[
            ("", _("As the file says")),
            *((key, translated_lazy(name)) for key, name in CODE_PAGES.items()),
        ],
        help_text=_("Only for a text file from an older program. You are asked if it is needed."),
    )


class OpeningForm(UploadForm):
    applicant = forms.ChoiceField(label=_("Manufacturer"))
    name = forms.CharField(
        label=_("Name"), max_length=200, required=False, help_text=_("If empty, the type's designation.")
    )
    field_order = ["file", "applicant", "name", "encoding"]

    def __init__(self, *data: Any, applicants: list[tuple[Organisation, Organisation | None]]) -> None:
        super().__init__(*data)
        self.applicants = {
            f"{maker.pk}/{agent.pk if agent else ''}": (maker, agent) for maker, agent in applicants
        }
        names = ((key, " · ".join(map(str, filter(None, both)))) for key, both in self.applicants.items())
        offer(self.fields["applicant"], dict(names))


def uploaded(request: HttpRequest) -> tuple[Any, ...]:
    return (request.POST, request.FILES) if request.method == "POST" else ()


def carried(request: HttpRequest, purpose: str, **values: Any) -> str:
    """What was previewed travels in the confirming form, so the server keeps nothing that is abandoned."""
    token = signing.dumps(values, salt=f"{purpose}/{request.user.pk}", compress=True)
    if len(token) > _MOST_CARRIED_CHARACTERS:
        raise Refusal(_("The file holds too much to confirm on a page. Import it in parts, or by the API."))
    return token


def unpacked(request: HttpRequest, purpose: str) -> dict[str, Any]:
    try:
        token = request.POST.get("previewed", "")
        return dict(signing.loads(token, salt=f"{purpose}/{request.user.pk}", max_age=_PREVIEW_LASTS_S))
    except signing.BadSignature:
        raise Refusal(_("The preview has expired. Upload the file again.")) from None
