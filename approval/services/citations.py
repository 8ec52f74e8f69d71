"""A vehicle's application cites the approval of its REESS (R100 5.2.1.1)."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from approval.citing import can_cite, cited_decision, lock_cited
from approval.models import Approval
from approval.numbering import agency_parts, completed, extension_number, key_of
from approval.numbers import InvalidNumber, parse_typed
from dossiers.models import Dossier, Side, Stage
from dossiers.printing import require_printable
from dossiers.records import validated
from dossiers.steps import locked, step_on
from rules.catalogue import RULEBOOKS
from rules.document import INPUTS
from rules.kinds.vehicle.reess_installation import ReessInstallation
from rules.rulebook import Rulebook
from vehicles.models import Citation
from web.errors import Refusal
from web.languages import translated

MAX_NUMBER_LENGTH = 60


class Cited(NamedTuple):
    """`key` is the same under every extension and spelling, so that none hides a withdrawal."""

    key: str
    number: str
    extension: int | None = None
    amendments: int | None = None


def citation_set(
    *,
    dossier: Dossier,
    by: User,
    number: str,
    vehicle_categories: Sequence[str] | None = None,
    restrictions: Sequence[Mapping[str, Any]] | None = None,
) -> Citation:
    """Categories and restrictions are typed only for an approval whose decision is not held here."""
    with step_on(dossier, by, Side.APPLICANT, stages=[Stage.DRAFT]) as step:
        if not can_cite(dossier):
            raise Refusal(_("This dossier cites no REESS approval."))
        cited = _read(dossier.book, " ".join(number.split()))
        local = lock_cited(cited.key)
        values: dict[str, Any] = {
            "number": _registered_number(dossier.book, cited, local) if local else cited.number,
            "status": Approval.Status.GRANTED.value,
            "vehicle_categories": vehicle_categories,
            "restrictions": restrictions,
        }
        if decision := local and cited_decision(local, values["number"]):
            values["vehicle_categories"] = decision.document["reess"]["vehicle_categories"]
            values["restrictions"] = decision.verdict["restrictions"]
        values = _checked(values)
        citation, _is_new = Citation.objects.update_or_create(
            revision=step.revision, defaults={**values, "key": cited.key, "is_local": decision is not None}
        )
        step.verdict_may_differ()
        step.record("cited", gettext_noop("cited REESS approval %(number)s"), **values)
        return citation


def citation_clear(*, dossier: Dossier, by: User) -> None:
    """The REESS is then judged in this dossier (R100 5.2.1.2)."""
    with step_on(dossier, by, Side.APPLICANT, stages=[Stage.DRAFT]) as step:
        if Citation.objects.filter(revision=step.revision).delete()[0]:
            step.verdict_may_differ()
            step.record("cited", gettext_noop("chose to have the REESS tested in this dossier"))


def citations_flag(*, approval: Approval) -> None:
    """Tell every dossier that rests on an approval that it has ended. Running twice tells nobody twice."""
    citing = Citation.objects.filter(key=approval.key)
    details = {"number": approval.number, "status": approval.status}
    if approval.status == Approval.Status.WITHDRAWN:
        wording = gettext_noop("found that REESS approval %(number)s, which this dossier cites, is withdrawn")
    else:
        wording = gettext_noop("found that the REESS of approval %(number)s, cited here, is no longer made")
    for dossier in Dossier.objects.filter(pk__in=citing.values("revision__dossier")):
        with locked(dossier) as step:
            approved = Approval.objects.filter(dossier=dossier).values_list("revision", flat=True)
            rests_on_it = citing.filter(revision__in=[step.revision.pk, *approved]).exists()
            was_told = any(each.details == details for each in dossier.events.filter(verb="citation_lapsed"))
            if was_told or not rests_on_it or dossier.stage in (Stage.REFUSED, Stage.WITHDRAWN):
                continue
            # A decided revision stays as it was decided.
            if dossier.turn and citing.filter(revision=step.revision).update(status=approval.status):
                step.verdict_may_differ()
            step.record("citation_lapsed", wording, **details)


def _read(book: Rulebook, text: str) -> Cited:
    if not 0 < len(text) <= MAX_NUMBER_LENGTH:
        raise _wrong(_("Give the number, in at most %(most)d characters.") % {"most": MAX_NUMBER_LENGTH})
    typed = parse_typed(text)
    if book.series is None:
        # An approval from before this installation may be numbered in any way.
        if earlier := Approval.objects.filter(
            number__in=[text, text.upper()], dossier=None, party=None
        ).first():
            return Cited(earlier.key, earlier.number)
        if parts := agency_parts(text):
            return Cited(f"{parts[0]}/{parts[1]}", text.upper(), parts[2])
        if typed and typed.party and typed.regulation:
            raise _under_another_text(book)
        return Cited(text.upper().replace("/", "-"), text)
    try:
        number = completed(text, regulation=book.series.regulation)
    except InvalidNumber as error:
        raise _wrong(translated(str(error))) from None
    if number.regulation != book.series.regulation or number.series < book.series.series:
        raise _under_another_text(book)
    assert typed is not None
    is_whole = typed.supplement is not None and typed.extension is not None
    written = str(number) if is_whole else f"E{number.party} {number.mark_text(reess=True)}"
    return Cited(key_of(number), written, typed.extension, number.series)


def _registered_number(book: Rulebook, cited: Cited, local: Approval) -> str:
    """The extension that was typed, or else the latest."""
    if local.subject != Dossier.Subject.REESS:
        raise _wrong(_("This is the approval of a vehicle, not of a REESS."))
    if local.status != Approval.Status.GRANTED:
        message = _("This approval no longer stands: %(status)s.")
        raise _wrong(message % {"status": local.get_status_display().lower()})
    if cited.amendments != local.amendments or (cited.extension or 0) > local.extension:
        raise _wrong(_("The register holds this approval as %(number)s.") % {"number": local.number})
    if book.series is None and local.rulebook in _outdated_for(book):
        raise _under_another_text(book)
    return local.number if cited.extension is None else extension_number(local.number, cited.extension)


def _outdated_for(book: Rulebook) -> set[str]:
    """An agency's number shows no amendment. The catalogue lists amendments in their order."""
    installation, books = book.requirement("vehicle", "reess"), list(RULEBOOKS)
    assert isinstance(installation, ReessInstallation)
    return set(books[: books.index(book.id)]) - set(installation.deemed_approved_under)


def _checked(values: dict[str, Any]) -> dict[str, Any]:
    if not values["vehicle_categories"]:
        message = _("This approval is not held here. Give the vehicle categories that it covers.")
        raise ValidationError({"vehicle_categories": message})
    if values["restrictions"] is None:
        message = _("This approval is not held here. Give its restrictions, or say that it has none.")
        raise ValidationError({"restrictions": message})
    require_printable(values)
    record = validated(INPUTS["reess"], {"approval": values})
    checked: dict[str, Any] = record.model_dump(exclude_none=True)["approval"]
    for restriction in checked["restrictions"]:
        if restriction.get("code") == "max_crush_force" and "value" not in restriction:
            raise ValidationError({"restrictions": _("Give the highest contact force that it allows.")})
    return checked


def _under_another_text(book: Rulebook) -> ValidationError:
    return _wrong(_("This is no approval under %(book)s.") % {"book": translated(book.name)})


def _wrong(message: str) -> ValidationError:
    return ValidationError({"number": message})
