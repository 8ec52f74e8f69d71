"""Entering earlier approvals into the register, and recording their end."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, Role, User
from accounts.selectors import organisation_ids
from accounts.services.guards import record, require_role
from approval.exchange.earlier.rows import Entry, Table, numbered, read_entries
from approval.exchange.faults import Fault, Faulty
from approval.models import Approval
from approval.numbers import InvalidNumber
from approval.tasks import citing_dossiers_flag
from dossiers.models import Counter
from dossiers.steps import require_reason
from jobs.services import job_enqueue
from vehicles.models import Citation
from web.errors import NotAllowed, Refusal
from web.languages import translated


@dataclass(frozen=True)
class Entered:
    """`next_sequences` says, for each run of numbers, where the next grant carries on."""

    approvals: list[Approval]
    next_sequences: dict[str, int]


def authorities_of(user: User) -> QuerySet[Organisation]:
    return Organisation.objects.filter(pk__in=organisation_ids(user, Role.SIGNATORY), is_authority=True)


def earlier_approvals_enter(
    *, by: User, authority: Organisation, table: Table, preview: bool = False
) -> Entered:
    """Enter every row, or none. With `preview`, only check them."""
    _require_signatory(by, authority)
    entries, faults = read_entries(table, authority)
    approvals = [entry.approval for entry in entries]
    with transaction.atomic():
        # A grant holds its counter until it commits, so none draws a number between check and entry.
        counters = [_locked_counter(series) for series in sorted({each.series for each in approvals})]
        if faults := [*faults, *_repeats(entries)]:
            raise Faulty(faults)
        for counter in counters:
            counter.last = max(
                counter.last, *(each.sequence for each in approvals if each.series == counter.pk)
            )
        if preview:
            transaction.set_rollback(True)
        else:
            _store(by, authority, approvals, counters)
    return Entered(approvals, {counter.series: counter.last + 1 for counter in counters})


@transaction.atomic
def earlier_approval_end(
    *, by: User, authority: Organisation, number: str, ending: str, reason: str
) -> Approval:
    """The register shows it, and citing dossiers are told. The authority issues its form as it did before."""
    _require_signatory(by, authority)
    try:
        parts = numbered(number, authority)
    except InvalidNumber as error:
        raise ValidationError({"number": translated(str(error))}) from None
    earlier = Approval.objects.filter(authority=authority, dossier=None).select_for_update(no_key=True)
    approval = earlier.filter(series=parts["series"], sequence=parts["sequence"]).first()
    if approval is None:
        raise ValidationError({"number": _("This authority has entered no earlier approval of that number.")})
    if approval.status in (ending, Approval.Status.WITHDRAWN):
        raise Refusal(_("The register says so already: %s.") % approval.get_status_display().lower())
    approval.status, approval.decided_on = Approval.Status(ending), timezone.localdate()
    approval.save()
    facts = {
        "number": approval.number,
        "status": Approval.Status(ending).label,
        "reason": require_reason(reason),
    }
    record(
        by, authority, gettext_noop("Ended the earlier approval %(number)s. %(status)s: %(reason)s"), facts
    )
    job_enqueue(citing_dossiers_flag, approval_id=approval.pk)
    return approval


def _require_signatory(by: User, authority: Organisation) -> None:
    require_role(by, authority, Role.SIGNATORY)
    if not authority.is_authority:
        raise NotAllowed(_("Only a type approval authority can do this."))


def _locked_counter(series: str) -> Counter:
    Counter.objects.bulk_create([Counter(series=series)], ignore_conflicts=True)
    return Counter.objects.select_for_update().get(series=series)


def _repeats(entries: list[Entry]) -> Iterator[Fault]:
    held = Approval.objects.filter(series__in={entry.approval.series for entry in entries})
    registered = {each.key: each.number for each in held.only("series", "sequence", "number")}
    first: dict[str, Entry] = {}
    for entry in entries:
        key = entry.approval.key
        if key in registered:
            yield Fault(entry.place, _("The register already holds this number, as %s.") % registered[key])
        elif first.setdefault(key, entry) is not entry:
            message = _("This approval is also in %s. Give each once, with its latest extension.")
            yield Fault(entry.place, message % first[key].place)


def _store(by: User, authority: Organisation, approvals: list[Approval], counters: list[Counter]) -> None:
    for approval in approvals:
        approval.index()
    Approval.objects.bulk_create(approvals, batch_size=500)
    Counter.objects.bulk_update(counters, ["last"])
    numbers = Truncator(", ".join(map(str, approvals))).chars(500)
    record(
        by,
        authority,
        gettext_noop("Entered earlier approvals into the register: %(numbers)s"),
        {"numbers": numbers},
    )
    cited = set(Citation.objects.filter(is_local=False).values_list("key", flat=True))
    for approval in approvals:
        if approval.status != Approval.Status.GRANTED and approval.key in cited:
            job_enqueue(citing_dossiers_flag, approval_id=approval.pk)
