"""Opening an application under another rulebook, with the evidence reused."""

from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from approval.characteristics.selectors import models_of
from approval.citing import can_cite, citation_of
from approval.markets.selectors import other_rulebooks
from approval.services.citations import citation_set
from dossiers.models import Attachment, Dossier, Picture, Revision, Side
from dossiers.services.opening import dossier_open
from dossiers.services.pictures import slots_of
from dossiers.steps import Step, step_on
from reports.assembly import evaluation_of
from reports.models import Run
from rules.markets import citation_carries, failed_tests
from rules.verdict import Status

FAILURE_DECLARED = "declared_failure"


def market_open(*, dossier: Dossier, by: User, rulebook: str) -> Dossier:
    """A draft, which the applicant completes and submits. Its technical service signs the runs anew."""
    with step_on(dossier, by, Side.APPLICANT) as source:
        if rulebook not in other_rulebooks(dossier):
            raise ValidationError({"rulebook": _("Choose another rulebook that covers this subject.")})
        is_represented = dossier.manufacturer.accreditations_given.filter(
            representative=dossier.representative
        )
        new = dossier_open(
            by=by,
            name=dossier.name,
            rulebook=rulebook,
            subject=dossier.subject,
            manufacturer=dossier.manufacturer,
            representative=dossier.representative if is_represented.exists() else None,
        )
        with step_on(new, by, Side.APPLICANT) as step:
            _take_over(step, by, source.revision)
        # The old history is silent: where else a manufacturer applies is no business of its parties.
        return new


def _take_over(step: Step, by: User, old: Revision) -> None:
    new = step.dossier
    for model in models_of(new):
        model.describe(dossier=new, by=by, version=0, values=model.of(old).values())
    _cite_again(new, by, old)
    vars(step).pop("revision", None)  # Those services have counted their changes on it.

    tests = [each.key for each in new.part.requirements if each.inputs]
    runs = list(old.dossier.runs.filter(requirement__in=tests).prefetch_related("attachments"))
    pictures = list(old.pictures.filter(slot__in=slots_of(new)))
    # Letters, production records and the like are no business of the new dossier's parties.
    cited = {each.attachment_id for each in pictures}
    cited.update(file.pk for run in runs for file in run.attachments.all())
    files = _share_files(new, old.dossier.attachments.filter(pk__in=cited))
    Picture.objects.bulk_create(
        Picture(
            revision=step.revision, slot=each.slot, attachment=files[each.attachment_id], caption=each.caption
        )
        for each in pictures
    )
    counting = set(old.evidence.values_list("run", flat=True))
    for run in runs:
        twin = _copy_run(run, new, files)
        if run.pk in counting:
            step.revision.evidence.create(requirement=run.requirement, run=twin)
    step.verdict_may_differ()
    wording = gettext_noop("took over the characteristics, files and %(count)s runs of %(source)s")
    source = f"{old.dossier.reference}, {old.dossier.book.name}"
    step.record("took_over", wording, count=len(runs), source=source)
    for failure in _failures(old, taken=set(tests)):
        wording = gettext_noop("declared a test that failed in %(source)s. %(failure)s")
        step.record(FAILURE_DECLARED, wording, source=source, failure=failure)


def _failures(old: Revision, *, taken: Container[str]) -> Iterator[str]:
    """Those that count there, those whose repeated runs stay behind, and those declared to that dossier."""
    yield from failed_tests(evaluation_of(old))
    for run in old.dossier.runs.exclude(last_outcome=None):
        if run.requirement not in taken and run.last_outcome and run.last_outcome["status"] == Status.FAIL:
            yield f"{run.last_outcome['title']}: a run failed, and was repeated."
    yield from (event.details["failure"] for event in old.dossier.events.filter(verb=FAILURE_DECLARED))


def _cite_again(new: Dossier, by: User, old: Revision) -> None:
    citation = citation_of(old)
    if citation and can_cite(new) and citation_carries(old.dossier.book, new.book):
        typed: dict[str, Any] = {
            name: citation.values().get(name) for name in ("number", "vehicle_categories", "restrictions")
        }
        citation_set(dossier=new, by=by, **typed)


def _share_files(new: Dossier, files: Iterable[Attachment]) -> dict[int, Attachment]:
    """By the old one's id. Each is a further name for the same stored content."""
    shared = {}
    for file in files:
        old_id, file.pk, file._state.adding, file.dossier = file.pk, None, True, new
        file.save()
        shared[old_id] = file
    return shared


def _copy_run(run: Run, new: Dossier, files: Mapping[int, Attachment]) -> Run:
    """Runs that were repeated come too, so that the new technical service sees how each stood."""
    old = run.dossier
    origin = ", ".join(map(str, filter(None, (old.reference, old.book.name, old.technical_service))))
    kept = (
        "requirement",
        "number",
        "repeat_reason",
        "inputs",
        "sample",
        "tested_on",
        "deviations",
        "last_outcome",
    )
    twin = new.runs.create(
        version=1, origin=run.origin or origin[:200], **{name: getattr(run, name) for name in kept}
    )
    twin.attachments.set(files[each.pk] for each in run.attachments.all())
    twin.entered_by.set(run.entered_by.all())
    twin.instruments.set(run.instruments.all())
    return twin
