"""A Django form field for any field of a record. Each cleans to None where nothing is given."""

from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from rules import jsontext
from rules.fields import FieldSpec
from rules.numbers import show, symbol
from rules.pasted import read_list, read_table
from rules.quantities import Misread, Quantity, read_for, write_number
from web.forms import BoundField, Segmented, annotated
from web.languages import translated

_FITS_SIDE_BY_SIDE = 36


def field_for(spec: FieldSpec, *, long: bool = False, **options: Any) -> forms.Field:
    """`long` gives a text several lines. The record's own bounds are left to the record."""
    options = {"label": spec.label, "help_text": spec.hint, "required": False, **options}
    choices = [(value, capfirst(label)) for value, label in spec.choices.items()]
    match spec.kind, spec.many:
        case "number" | "count", False:
            return QuantityField(spec, **options)
        case "number" | "count", True:
            return NumbersField(spec, **options)
        case "table", True:
            return TableField(spec, **options)
        case "flag", False:
            return forms.NullBooleanField(**options)
        case "date", False:
            return forms.DateField(**options)
        case "choice", False:
            short = sum(len(str(label)) + 4 for _value, label in choices) <= _FITS_SIDE_BY_SIDE
            options.setdefault("widget", Segmented if short else forms.Select)
            return forms.TypedChoiceField(
                choices=[*choices, ("", _("Not given"))], empty_value=None, **options
            )
        case "choice", True:
            options.setdefault("widget", forms.CheckboxSelectMultiple)
            return forms.TypedMultipleChoiceField(choices=choices, empty_value=None, **options)
        case "text", False:
            options.setdefault("widget", forms.Textarea({"rows": 3}) if long else forms.TextInput)
            return TextField(**options)
        case "text", True:
            return LinesField(**options)
    raise TypeError(f"{spec.name} is not one field: RecordForm takes it apart.")


class TextField(forms.CharField):
    def to_python(self, value: Any) -> str | None:
        return (super().to_python(value) or "").replace("\r\n", "\n") or None


class LinesField(forms.Field):
    widget = forms.Textarea({"rows": 3})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str] | None:
        return [line.strip() for line in (value or "").splitlines() if line.strip()] or None


class KeptField(forms.Field):
    """Carries a stored value through the form unseen, so that it moves with its item of a list."""

    widget = forms.HiddenInput

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else jsontext.dumps(value)

    def to_python(self, value: Any) -> Any:
        try:
            return jsontext.loads(value) if value else None
        except (ValueError, ArithmeticError, RecursionError):
            raise ValidationError(gettext("This stored value came back damaged. Reload the page.")) from None


class Converting(BoundField):
    field: "FigureField"

    @property
    def converted(self) -> str:
        """What was understood, where that is not plain from what was typed."""
        text = str(self.value() or "").strip()
        try:
            return self.field.understood(text) if text else ""
        except Misread:
            return ""


class FigureField(forms.Field):
    """Text that is read into figures in the unit of `spec`."""

    bound_field_class = Converting

    def __init__(self, spec: FieldSpec, **options: Any) -> None:
        self.spec = spec
        super().__init__(**options)
        self.widget.attrs.update(autocomplete="off", autocapitalize="off", spellcheck="false")
        annotated(self, unit=translated(symbol(spec.unit)))

    def read(self, text: str) -> Any:
        raise NotImplementedError

    def understood(self, text: str) -> str:
        raise NotImplementedError

    def to_python(self, value: Any) -> Any:
        text = str(self.prepare_value(value) or "")
        try:
            return self.read(text) if text.strip() else None
        except Misread as error:
            raise ValidationError(translated(str(error)), code="misread") from None


class FigureInput(forms.TextInput):
    """A number input would refuse units and decimal commas."""


class QuantityField(FigureField):
    """Cleans to a Decimal."""

    widget = FigureInput

    def prepare_value(self, value: Any) -> Any:
        return write_number(value) if isinstance(value, Decimal | int) else value

    def read(self, text: str) -> Any:
        quantity = read_for(self.spec, text)
        if quantity.lower_bound:
            raise Misread(gettext("A lower bound cannot be judged here. Enter the figure itself."))
        return quantity.value

    def understood(self, text: str) -> str:
        quantity = read_for(self.spec, text)
        figure = write_number(quantity.value)
        if text in (figure, show(quantity.value)):
            return ""
        shown = f"{figure} {translated(symbol(self.spec.unit))}".strip()
        if quantity.lower_bound:
            return gettext("More than %(figure)s") % {"figure": shown}
        return f"{'=' if quantity.exact else '≈'} {shown}"


class MeterField(QuantityField):
    """Cleans to a Quantity, which is a lower bound where the meter read over its range."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, Quantity):
            return f"{'>' if value.lower_bound else ''}{write_number(value.value)}"
        return super().prepare_value(value)

    def read(self, text: str) -> Quantity:
        return read_for(self.spec, text)


class FiguresInput(forms.Textarea):
    def __init__(self, rows: int) -> None:
        super().__init__({"rows": rows})


class NumbersField(FigureField):
    widget = FiguresInput(rows=2)

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(show, value)) if isinstance(value, list) else value

    def read(self, text: str) -> list[Decimal] | None:
        return read_list(text, self.spec.unit) or None

    def understood(self, text: str) -> str:
        if not (values := self.read(text)):
            return ""
        return ngettext("%(count)d value, %(low)s", "%(count)d values, %(low)s to %(high)s", len(values)) % {
            "count": len(values),
            "low": show(min(values), self.spec.unit),
            "high": show(max(values), self.spec.unit),
        }


class TableField(FigureField):
    widget = FiguresInput(rows=4)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join("\t".join(map(show, row)) for row in value) if isinstance(value, list) else value

    def read(self, text: str) -> list[list[Decimal]] | None:
        return read_table(text, self.spec.unit).rows or None

    def understood(self, text: str) -> str:
        rows, heading = read_table(text, self.spec.unit)
        if not rows:
            return ""
        size = ngettext("%(rows)d row of %(width)d values.", "%(rows)d rows of %(width)d values.", len(rows))
        skipped = gettext("The heading “%(heading)s” is left out, and so are its units.")
        said = f"{size} {skipped}" if heading else size
        return said % {"rows": len(rows), "width": len(rows[0]), "heading": heading}
