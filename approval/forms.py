"""What each step asks. The services judge the answers."""

from typing import Any, get_args

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from approval import marks
from approval.models import Dispatch
from approval.selectors import Pair
from approval.services.changes import Outcome
from rules.characteristics.categories import Category
from vehicles.models import Citation
from web.forms import annotated, offer

MOST_CHARACTERS = 4000


def _text(label: StrOrPromise, help_text: StrOrPromise = "", *, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, required=required, max_length=MOST_CHARACTERS, widget=forms.Textarea
    )


class ApplicationForm(forms.Form):
    pair = forms.ChoiceField(label=_("Who tests, and who decides"))

    def __init__(self, *args: Any, pairs: list[Pair], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._pairs = {self.key(pair): pair for pair in pairs}
        offer(self.fields["pair"], {key: self._label(pair) for key, pair in self._pairs.items()})

    @staticmethod
    def key(pair: Pair) -> str:
        return f"{pair.technical_service.pk}:{pair.authority.pk if pair.authority else ''}"

    @staticmethod
    def _label(pair: Pair) -> str:
        service, authority = pair
        if authority is None or authority == service:
            return service.name
        names = {"service": service.name, "authority": authority.name, "party": authority.party_number}
        return str(_("%(service)s, for %(authority)s (E%(party)s)") % names)

    def clean_pair(self) -> Pair:
        return self._pairs[self.cleaned_data["pair"]]


class CitationForm(forms.Form):
    number = forms.CharField(
        label=_("Approval number"),
        max_length=60,
        help_text=_(
            "As on its certificate or on its mark. For one in this register, nothing more is needed."
        ),
    )
    vehicle_categories = forms.MultipleChoiceField(
        label=_("Vehicle categories that it covers"),
        required=False,
        choices=[(each, each) for each in get_args(Category)],
        widget=forms.CheckboxSelectMultiple,
    )
    restrictions = forms.MultipleChoiceField(
        label=_("Installation restrictions on its form"),
        required=False,
        choices=[
            ("none", _("It states none")),
            ("specific_vehicle_type", _("One vehicle type only")),
            ("mounting_zone", _("Distances from the front and rear edges")),
            ("mounting_height", _("Height above the ground")),
            ("max_crush_force", _("Highest contact force")),
        ],
        widget=forms.CheckboxSelectMultiple,
    )
    force_kn = annotated(
        forms.DecimalField(label=_("Highest contact force"), required=False, min_value=0, max_digits=9),
        unit="kN",
    )
    fieldsets = [
        ("", ["number"]),
        (_("Only for an approval from elsewhere"), ["vehicle_categories", "restrictions", "force_kn"]),
    ]

    @staticmethod
    def initial_for(citation: Citation | None) -> dict[str, Any]:
        if citation is None:
            return {}
        values = {each.get("code"): each.get("value") for each in citation.restrictions}
        return {
            "number": citation.number,
            "vehicle_categories": citation.vehicle_categories,
            "restrictions": list(values) or ["none"],
            "force_kn": values.get("max_crush_force"),
        }

    def clean_restrictions(self) -> list[str]:
        codes: list[str] = self.cleaned_data["restrictions"]
        if "none" in codes and len(codes) > 1:
            raise forms.ValidationError(_("Choose either “It states none” or the restrictions."))
        return codes

    def values(self) -> dict[str, Any]:
        """Ticking nothing is no answer, and never counts as having no restrictions."""
        data = dict(self.cleaned_data)
        codes, figures = set(data["restrictions"]), {"max_crush_force": data.pop("force_kn")}
        if figures["max_crush_force"] is not None:
            codes.add("max_crush_force")
        restrictions = [{"code": code, "value": figures.get(code)} for code in sorted(codes - {"none"})]
        return data | {"restrictions": restrictions if codes else None}


class ProductionCheckForm(forms.Form):
    checked_on = forms.DateField(label=_("Date of the check"), initial=timezone.localdate)
    satisfactory = forms.TypedChoiceField(
        label=_("The arrangements for controlling production are"),
        choices=[("true", _("Satisfactory")), ("false", _("Not satisfactory"))],
        coerce="true".__eq__,
        widget=forms.RadioSelect,
    )
    notes = _text(_("What was checked"))


class GrantForm(forms.Form):
    report = forms.CharField(widget=forms.HiddenInput)


class ReasonForm(forms.Form):
    reason = _text(_("Reason"), _("It is printed on the form."))


class RefusalForm(GrantForm, ReasonForm):
    pass


class ChangeForm(forms.Form):
    reason = _text(_("What changes, and why"), _("An extension prints this as its reason."))


class AssessmentForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput)
    outcome = forms.ChoiceField(label=_("Decision"), choices=Outcome.choices, widget=forms.RadioSelect)
    reason = _text(_("Reason"))


class NoticeForm(forms.Form):
    ceased_on = forms.DateField(label=_("Last day of production"))
    remarks = _text(_("Remarks"), required=False)


class DispatchForm(forms.Form):
    sent_on = forms.DateField(label=_("Date sent"), initial=timezone.localdate)
    means = forms.ChoiceField(label=_("How you sent it"), choices=Dispatch.Means, widget=forms.RadioSelect)
    recipients = forms.CharField(
        label=_("Sent to"), max_length=500, initial=_("all parties that apply the Regulation")
    )


class MarkForm(forms.Form):
    others = _text(
        _("Approvals under other regulations"),
        _("One on each line, such as 10R-061234. The same country must have granted them all."),
        required=False,
    )
    size_mm = annotated(
        forms.FloatField(
            label=_("Diameter of the circle"), min_value=marks.MIN_SIZE_MM, max_value=marks.MAX_SIZE_MM
        ),
        unit="mm",
    )

    def clean_others(self) -> list[str]:
        return [line.strip() for line in self.cleaned_data["others"].splitlines() if line.strip()]
