"""Choosing a log, and answering what its layout leaves in doubt."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from dossiers.models import Attachment
from reports.logs.selectors import Slot
from rules.fields import LogFile
from traces.answers import Answers
from web.languages import described, translated


class PlaceForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0)
    place = forms.CharField(widget=forms.HiddenInput, max_length=100)


class CiteForm(PlaceForm):
    file = forms.FileField(
        label=_("Upload a log"),
        required=False,
        help_text=_("The instrument's own export, as text or XLSX. It is kept byte for byte."),
    )
    attachment = forms.TypedChoiceField(label=_("Or take a file of the dossier"), required=False, coerce=int)

    def __init__(
        self, data: Any, files: Any, *, slots: Sequence[Slot], offered: Sequence[Attachment], version: int
    ) -> None:
        open_slot = next((each for each in slots if not each.cited), slots[0] if slots else None)
        initial = {"version": version, "place": open_slot and open_slot.path}
        super().__init__(data, files, initial=initial, auto_id="log_%s")
        self.offered = {each.pk: each for each in offered}
        if len(slots) > 1:
            self.fields["place"] = forms.ChoiceField(
                label=_("For"), choices=[(s.path, _choice(s)) for s in slots]
            )
        choices = [("", ""), *((each.pk, each.name) for each in offered)]
        self.fields["attachment"].choices = choices  # type: ignore[attr-defined]

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["attachment"]):
            raise forms.ValidationError(_("Choose either a file to upload or one of the dossier's."))


def _choice(slot: Slot) -> str:
    note = (
        _("new")
        if slot.is_new
        else _("in place of %(name)s") % {"name": slot.cited["file"]}
        if slot.attachment
        else ""
    )
    return f"{slot.label}, {note}" if note else slot.label


class AnswersForm(PlaceForm):
    def __init__(self, data: Any, *, slot: Slot, version: int) -> None:
        initial = {"version": version, "place": slot.path}
        super().__init__(data, initial=initial, auto_id=f"answer_{slot.path}_%s")
        self.slot = slot
        for number, question in enumerate(slot.questions):
            choices = [(each, described(LogFile)[question.field].show(each)) for each in question.choices]
            field: forms.Field = forms.ChoiceField(choices=[("", ""), *choices])
            if question.several:
                field = forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple)
            field.label = translated(question.text)
            self.fields[f"answer_{number}"] = field
        if any(question.key == "time" and question.field == "columns" for question in slot.questions):
            self.fields["interval_s"] = forms.FloatField(
                label=_("If no column holds the time: seconds between rows"),
                required=False,
                min_value=1e-9,
                max_value=1e6,
            )
            for number, question in enumerate(slot.questions):
                self.fields[f"answer_{number}"].required = question.key != "time"

    def answers(self) -> dict[str, Any]:
        """The earlier ones with these."""
        answers = Answers.model_validate(self.slot.answers)
        for number, question in enumerate(self.slot.questions):
            if given := self.cleaned_data[f"answer_{number}"]:
                answers = answers.with_answer(question, given)
        interval = {"interval_s": each} if (each := self.cleaned_data.get("interval_s")) else {}
        return answers.model_dump(exclude_defaults=True) | interval
