"""The forms of production control."""

from collections.abc import Container, Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from approval.models import ControlPlan, CorrectiveAction, Inspection
from approval.production.selectors import Control
from approval.production.services import MOST_MONTHS
from dossiers.forms import RecordForm
from dossiers.forms.layout import Node
from dossiers.models import Attachment
from reports.services.runs import CITATION
from rules.fields import Confirmation, FieldSpec, LogFile, Record
from web.forms import Segmented, annotated
from web.languages import described, translated

# The plan's fields, with the paragraph that asks for each.
PLAN_ITEMS = {
    "procedures": "8.3.1",
    "equipment": "8.3.2",
    "record_keeping": "8.3.3",
    "retention_years": "8.3.3",
    "analysis": "8.3.4",
}
_USUAL_MONTHS = 12


class PlanForm(forms.Form):
    version = forms.IntegerField(min_value=0, widget=forms.HiddenInput)

    def __init__(self, control: Control, data: QueryDict | None) -> None:
        super().__init__(data)
        plan, self.keys = control.plan, list(control.requirements)
        self.initial["version"] = plan.version if plan else 0
        for name, field in forms.fields_for_model(ControlPlan, list(PLAN_ITEMS)).items():
            self.fields[name] = annotated(field, item=PLAN_ITEMS[name])
            self.initial[name] = getattr(plan, name, None)
        retention = annotated(self.fields["retention_years"], item="8.3.3", unit=_("years"))
        retention.help_text = _("The period that you have agreed with the authority.")
        for test in control.tests:
            asked = test.requirement
            field = forms.IntegerField(label=translated(asked.title), min_value=1, max_value=MOST_MONTHS)
            self.fields[f"every_months.{asked.key}"] = annotated(field, item=asked.clause, unit=_("months"))
            self.initial[f"every_months.{asked.key}"] = test.every_months or _USUAL_MONTHS
        self.fieldsets = [
            (_("Arrangements"), list(PLAN_ITEMS)),
            (_("A sample is tested at least every"), [f"every_months.{key}" for key in self.keys]),
        ]

    def for_saving(self) -> dict[str, Any]:
        given = self.cleaned_data
        every_months = {key: given[f"every_months.{key}"] for key in self.keys}
        return {name: given[name] for name in ("version", *PLAN_ITEMS)} | {"every_months": every_months}


class SampleForm(RecordForm):
    """The requirement's own form, as for the type's test, and what is said of the sample."""

    sample = forms.CharField(label=_("Sample"), help_text=_("Its serial number."), max_length=200)
    batch = forms.CharField(label=_("Batch"), max_length=200, required=False)
    tested_on = forms.DateField(label=_("Date of the test"), initial=timezone.localdate)
    attachments = forms.TypedMultipleChoiceField(
        label=_("Files of this record"), coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, model: type[Record], files: list[Attachment], data: QueryDict | None) -> None:
        self.known_files = files
        super().__init__(model, data, without=[CITATION])
        self.fields["attachments"].choices = [(each.pk, each.name) for each in files]  # type: ignore[attr-defined]

    def make_field(self, path: str, spec: FieldSpec, stored: Any) -> forms.Field:
        if spec is described(Confirmation)["file"]:
            return self._file_field(spec.label)
        return super().make_field(path, spec, stored)

    def _fill(self, node: Node, stored: Any) -> None:
        if node.spec.model is LogFile and not node.spec.many:
            self._add(node.path, self._file_field(node.label, coerce=lambda name: {"file": name}), None)
        else:
            super()._fill(node, stored)

    def offer_logs(self, paths: Container[str]) -> None:
        """No check asks for a log by name, so guidance hides each. These are the ones that would be read."""
        for node in self.walk():
            if any(each.path in paths for each in node.walk()):
                node.hidden = False

    def _file_field(self, label: str, **options: Any) -> forms.Field:
        choices = [("", _("No file")), *((each.name, each.name) for each in self.known_files)]
        return forms.TypedChoiceField(label=capfirst(label), choices=choices, empty_value=None, **options)

    def for_saving(self) -> dict[str, Any]:
        given: Mapping[str, Any] = self.cleaned_data
        return {name: given[name] for name in ("sample", "batch", "tested_on")} | {
            "inputs": self.values,
            "attachments": [each for each in self.known_files if each.pk in given["attachments"]],
        }


class ActionForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = CorrectiveAction
        fields = ["cause", "action", "affected", "taken_on"]


def _answer(label: Any) -> forms.Field:
    """Unlike a tick box, it cannot be left at no by oversight."""
    choices = [("true", _("Yes")), ("false", _("No"))]
    return forms.TypedChoiceField(label=label, choices=choices, coerce="true".__eq__, widget=Segmented)


class InspectionForm(forms.ModelForm):  # type: ignore[type-arg]
    records_presented = annotated(_answer(_("Were the test and production records presented?")), item="8.4.1")
    satisfactory = annotated(_answer(_("Are the results satisfactory?")), item="8.4.5")

    class Meta:
        model = Inspection
        fields = [
            "inspected_on",
            "production_unit",
            "records_presented",
            "samples_taken",
            "findings",
            "satisfactory",
        ]
        help_texts = {"samples_taken": _("Enter their tests as production records (8.4.2 to 8.4.4).")}
