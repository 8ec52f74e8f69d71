"""An event as a person reads it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from dossiers.models import Event
from dossiers.questions.topics import BLOCKS
from dossiers.records import labels_along
from rules.document import INPUTS
from rules.fields import FieldSpec
from rules.numbers import show
from web.languages import translated

# A verb's icon and tone. Any other verb gets the plain ones.
LOOKS = {
    "opened": ("folder", "neutral"),
    **dict.fromkeys(["renamed", "described"], ("pencil", "neutral")),
    **dict.fromkeys(["illustrated", "captioned", "picture_removed"], ("photo", "neutral")),
    "attached": ("paperclip", "neutral"),
    "detached": ("trash", "neutral"),
    "cited": ("link", "neutral"),
    **dict.fromkeys(["entered", "sample_recorded"], ("flask", "neutral")),
    **dict.fromkeys(["repeated", "retried"], ("refresh", "neutral")),
    **dict.fromkeys(["asked", "answered", "closed"], ("message", "neutral")),
    "applied": ("send", "info"),
    "signed": ("signature", "info"),
    **dict.fromkeys(["production_checked", "production_planned", "inspected"], ("clipboard-check", "info")),
    "overturned": ("alert-triangle", "warning"),
    "sample_failed": ("alert-triangle", "danger"),
    **dict.fromkeys(["sent_back", "reopened"], ("arrow-back-up", "warning")),
    **dict.fromkeys(["granted", "extended", "revised"], ("certificate", "success")),
    **dict.fromkeys(["refused", "withdrawn"], ("ban", "danger")),
}


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


def changes_in(event: Event) -> list[Change]:
    """`details["changes"]`, with the labels and units of the block or requirement that the event names."""
    details = event.details
    changes = details.get("changes")
    if not isinstance(changes, Mapping):
        return []
    record = BLOCKS.get(details.get("block")) or INPUTS.get(details.get("requirement"))
    found = []
    for path, (before, after) in changes.items():
        labels, spec = labels_along(record, path)
        if (shown := (_shown(before, spec), _shown(after, spec))) != ("", ""):
            found.append(Change(" › ".join(labels), *shown))
    return found


def _shown(value: Any, spec: FieldSpec | None) -> str:
    if value is None or value == {}:
        return ""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, list):
        return ", ".join(
            f"({_shown(item, None)})" if isinstance(item, list) else _shown(item, spec) for item in value
        )
    if isinstance(value, int | Decimal):
        return translated(show(Decimal(value), spec.unit if spec else ""))
    return spec.show(value) if spec else str(value)
