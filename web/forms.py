"""How every form is drawn. A plain Django form needs nothing more.

A field may carry `unit`, `item` (its number on a prescribed form) and `limit`: see `annotated`.
A form may carry `fieldsets`, a list of (legend, field names).
"""

from collections.abc import Mapping
from typing import Any, TypeVar

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

FieldT = TypeVar("FieldT", bound=forms.Field)


def annotated(field: FieldT, *, unit: StrOrPromise = "", item: str = "", limit: StrOrPromise = "") -> FieldT:
    """Show a unit after the field, an item number before its label, and a limit beside it."""
    vars(field).update(unit=unit, item=item, limit=limit)
    return field


def offer(field: forms.Field, choices: Mapping[str, str]) -> None:
    """None of several is chosen unasked."""
    assert isinstance(field, forms.ChoiceField)
    field.choices = [*([("", str(_("Choose…")))] if len(choices) > 1 else []), *choices.items()]


class Segmented(forms.RadioSelect):
    """A few short choices, side by side."""

    template_name = "web/forms/segmented.html"


class YesNo(forms.NullBooleanSelect):
    """Yes, no or not given: a missing answer never counts as no."""

    template_name = Segmented.template_name
    input_type = "radio"
    use_fieldset = True
    add_id_index = True
    checked_attribute = {"checked": True}
    option_inherits_attrs = True

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs)
        self.choices = [("true", _("Yes")), ("false", _("No")), ("unknown", _("Not given"))]


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class BoundField(forms.BoundField):
    def __init__(self, form: forms.BaseForm, field: forms.Field, name: str) -> None:
        super().__init__(form, field, name)
        widget = field.widget
        if type(widget) is forms.NullBooleanSelect:
            field.widget = YesNo(widget.attrs)
        elif type(widget) is forms.DateInput:
            field.widget = DateInput(widget.attrs)
        elif type(widget) is forms.Textarea and widget.attrs.get("rows") == "10":
            widget.attrs["rows"] = "4"

    @property
    def is_checkbox(self) -> bool:
        return isinstance(self.field.widget, forms.CheckboxInput)

    @property
    def aria_describedby(self) -> str | None:
        notes = [f"{self.auto_id}_{note}" for note in ("unit", "limit") if getattr(self.field, note, "")]
        return " ".join(filter(None, [*notes, super().aria_describedby])) or None

    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        widget = widget or self.field.widget
        attrs = super().build_widget_attrs(attrs, widget)
        if widget.is_hidden or isinstance(widget, forms.RadioSelect | YesNo):
            return attrs
        style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        if isinstance(widget, forms.CheckboxInput):
            style = "form-check-input"
        return attrs | {"class": f"{style} {widget.attrs.get('class', '')}".strip()}


class Renderer(TemplatesSetting):
    form_template_name = "web/forms/form.html"
    field_template_name = "web/forms/field.html"
    bound_field_class = BoundField
