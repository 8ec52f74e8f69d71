"""What stands between a draft and its application."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from documents.errors import UnprintableText
from documents.fonts import unprintable
from dossiers.models import Revision
from reports.assembly import document_of
from rules.characteristics.lines import label_at, shown
from rules.characteristics.needs import Needs, needs_of, plan_is_idle, unanswered
from rules.document import Dossier as Document
from rules.forms import value_at
from web.languages import translated


@dataclass(frozen=True)
class Blocker:
    """`field` is the path in the dossier document, or `pictures.SLOT`, of what clears it.

    `label` names a thing that is simply missing, for a list that says so once.
    """

    message: str
    field: str = ""
    label: str = ""
    number: str = ""


def application_blockers(revision: Revision) -> list[Blocker]:
    document = document_of(revision)
    return blockers_of(document, needs_of(document), set(revision.pictures.values_list("slot", flat=True)))


def blockers_of(document: Document, needs: Needs, slots: Container[str]) -> list[Blocker]:
    """One for each field, faults first. `slots` are those that hold a picture."""
    blockers: dict[str, Blocker] = {}
    for blocker in (*_faults(document, needs), *_gaps(document, needs, slots)):
        blockers.setdefault(blocker.field, blocker)
    return list(blockers.values())


def _faults(document: Document, needs: Needs) -> Iterator[Blocker]:
    for finding in needs.faults:
        yield Blocker(translated(finding.message), finding.field or "")
    if _working_voltage_fits_no_bus(document):
        message = _("The vehicle's working voltage must be that of one of its buses.")
        yield Blocker(message, "vehicle.working_voltage_v")
    if plan_is_idle(document):
        yield Blocker(_("The agreed plan holds no test that applies to this battery."), "plan")
    for block in ("vehicle", "reess"):
        for path in (f"{block}.{name}" for name, _value in value_at(document, block) or ()):
            if characters := unprintable(shown(document, path)):
                yield Blocker(f"{translated(label_at(path, document))}: {UnprintableText(characters)}", path)


def _working_voltage_fits_no_bus(document: Document) -> bool:
    """The form prints this figure, while the verdict rests on the buses."""
    stated_v = value_at(document, "vehicle.working_voltage_v")
    buses_v = [bus.working_voltage_v for bus in value_at(document, "vehicle.buses") or ()]
    return bool(stated_v and buses_v) and None not in buses_v and stated_v not in buses_v


def _gaps(document: Document, needs: Needs, slots: Container[str]) -> Iterator[Blocker]:
    for form, item in unanswered(document, slots):
        message = _("%(annex)s, item %(number)s is not filled in: %(label)s.")
        # Several items are called just “Type”, so the field's own label says more.
        label = translated(label_at(item.field, document) if item.field and not item.or_field else item.label)
        yield Blocker(
            message % {"annex": translated(form.annex), "number": item.number, "label": label},
            item.field or f"pictures.{item.pictures}",
            label,
            item.number,
        )
    for path in needs.missing:
        label = translated(label_at(path, document))
        yield Blocker(_("%(label)s: not given.") % {"label": label}, path, label)
