"""Entering and repeating tests."""

import datetime
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from dossiers.models import Attachment, Dossier, Side, Stage
from dossiers.records import differences, validated
from dossiers.steps import Step, require_reason, require_version, step_on
from reports.assembly import evaluation_of
from reports.models import Run
from reports.selectors import run_that_counts
from rules import jsontext
from rules.fields import Confirmation, LogFile, Record, describe
from rules.requirement import Requirement
from rules.verdict import Status
from web.dates import is_future
from web.errors import Refusal
from web.languages import translated

# The applicant's citation stands among the inputs of a vehicle's `reess`, but no run holds it.
CITATION = "approval"

_MISSED = {
    Status.FAIL: gettext_noop("corrected “%(test)s”, run %(run)s, which had failed and no longer does"),
    Status.INVALID: gettext_noop("corrected “%(test)s”, run %(run)s, which was invalid and no longer is"),
}


def run_save(
    *,
    dossier: Dossier,
    by: User,
    requirement: str,
    version: int,
    inputs: Mapping[str, Any],
    sample: str = "",
    tested_on: datetime.date | None = None,
    deviations: str = "",
    attachments: Collection[Attachment] = (),
) -> Run:
    """Replace all that the run which counts holds. `version` is the one that was read: 0 before any run."""
    with step_on(dossier, by, Side.TECHNICAL_SERVICE, stages=[Stage.TESTING]) as step:
        asked, model = _requirement(dossier, requirement)
        run = run_that_counts(step.revision, requirement) or _start_run(step, requirement)
        require_version(read=version, stored=run.version)
        if run.is_signed:
            raise Refusal(_("This run is in a signed report and cannot change. Repeat it instead."))
        if tested_on and is_future(tested_on):
            raise ValidationError({"tested_on": _("The date of a test cannot lie in the future.")})
        if any(each.dossier_id != dossier.pk for each in attachments):
            raise ValidationError({"attachments": _("A file of another dossier cannot be attached.")})

        new = inputs_as_entered(model, inputs, by=by, stored=run.inputs)
        files = {*attachments, *cited_files(dossier, model, new)}
        before = _facts(run, run.attachments.all())
        run.inputs, run.tested_on = new, tested_on
        run.sample, run.deviations = sample.strip(), deviations.strip()
        changes = differences(before, _facts(run, files))
        if run.version and not changes:
            return run  # Saving what one only read must not cost one the right to sign.
        was = _status(step, requirement)  # Judged afresh: a stored verdict may lag behind a log.
        run.version += 1
        run.clean_fields(exclude=["inputs"])
        run.save()
        run.attachments.set(files)
        run.entered_by.add(by)

        step.verdict_may_differ()
        now = _status(step, requirement)
        overturned = was in _MISSED and now is not was
        step.record(
            "overturned" if overturned else "entered",
            _MISSED[was] if overturned else gettext_noop("entered “%(test)s”, run %(run)s"),
            test=asked.title,
            requirement=requirement,
            run=run.number,
            version=run.version,
            status=[was.value, now.value],
            changes=changes,
        )
        return run


def run_repeat(
    *, dossier: Dossier, by: User, requirement: str, version: int, reason: str, copy_inputs: bool = False
) -> Run:
    """Start a new run. The old one stays on file as it stands, and no longer counts."""
    with step_on(dossier, by, Side.TECHNICAL_SERVICE, stages=[Stage.TESTING]) as step:
        asked, _model = _requirement(dossier, requirement)
        old = run_that_counts(step.revision, requirement)
        if old is None:
            raise Refusal(_("There is no run to repeat yet."))
        require_version(read=version, stored=old.version)
        old.last_outcome = evaluation_of(step.revision).outcome(requirement).as_json()
        old.save(update_fields=["last_outcome"])

        # Versions carry on, so that a form opened on the old run cannot overwrite the new one.
        run = _start_run(step, requirement, repeat_reason=require_reason(reason), version=old.version + 1)
        run.entered_by.add(by)
        if copy_inputs:
            run.inputs = old.inputs
            run.save()
            run.attachments.set(old.attachments.all())
            run.instruments.set(old.instruments.all())
            run.entered_by.add(*old.entered_by.all())
        step.verdict_may_differ()
        wording = gettext_noop("began run %(run)s of “%(test)s”: %(reason)s")
        step.record(
            "repeated",
            wording,
            test=asked.title,
            requirement=requirement,
            run=run.number,
            version=run.version,
            reason=run.repeat_reason,
        )
        return run


def _requirement(dossier: Dossier, key: str) -> tuple[Requirement, type[Record]]:
    for requirement in dossier.part.requirements:
        if requirement.key == key and requirement.inputs:
            return requirement, requirement.inputs
    raise Refusal(_("%(book)s asks for no such test of this type.") % {"book": translated(dossier.book.name)})


def _start_run(step: Step, requirement: str, **fields: Any) -> Run:
    last = step.dossier.runs.filter(requirement=requirement).aggregate(last=Max("number", default=0))["last"]
    run = step.dossier.runs.create(requirement=requirement, number=last + 1, **fields)
    step.revision.evidence.update_or_create(requirement=requirement, defaults={"run": run})
    return run


def _status(step: Step, requirement: str) -> Status:
    return evaluation_of(step.revision).outcome(requirement).status


def _facts(run: Run, files: Iterable[Attachment]) -> dict[str, Any]:
    """What the history compares, under the names that the entry form uses."""
    about = {
        "sample": run.sample,
        "tested_on": run.tested_on,
        "deviations": run.deviations,
        "attachments": sorted(each.name for each in files),
    }
    # As text and back, so that a date compares equal to its stored form.
    facts: dict[str, Any] = jsontext.loads(jsontext.dumps(run.inputs | about))
    return {name: value for name, value in facts.items() if value or name not in about}


def inputs_as_entered(
    model: type[Record], inputs: Any, *, by: User, stored: Mapping[str, Any]
) -> dict[str, Any]:
    """The inputs as a run would hold them: whoever changes a checklist item is the one who confirmed it."""
    new = validated(model, inputs).model_dump(exclude_none=True)
    if CITATION in new:
        raise ValidationError({CITATION: _("The applicant cites the REESS approval, not the test.")})
    earlier = dict(records_in(model, stored, Confirmation))
    for path, item in records_in(model, new, Confirmation):
        item.pop("confirmed_by", None)
        was = dict(earlier.get(path, {}))
        person = was.pop("confirmed_by", None)
        if "met" in item:
            item["confirmed_by"] = person if person and was == item else by.name
    return new


def cited_names(model: type[Record], inputs: Mapping[str, Any]) -> dict[str, str]:
    """The files that checklist items and logs name, by the path of the field that does."""
    records = (*records_in(model, inputs, Confirmation), *records_in(model, inputs, LogFile))
    return {f"{path}.file": item["file"] for path, item in records if item.get("file")}


def cited_files(dossier: Dossier, model: type[Record], inputs: Mapping[str, Any]) -> list[Attachment]:
    cited = cited_names(model, inputs)
    files = {each.name: each for each in dossier.attachments.filter(name__in=cited.values())}
    faults = {
        path: _("The dossier has no file called %(name)s.") % {"name": name}
        for path, name in cited.items()
        if name not in files
    }
    if faults:
        raise ValidationError(faults)
    return list(files.values())


def records_in(
    model: type[Record], data: Mapping[str, Any], wanted: type[Record], path: str = ""
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Every record of one kind inside a test's inputs, with its dotted path."""
    for name, value in data.items():
        spec = describe(model)[name]
        if spec.model is None:
            continue
        items = (
            {f"{path}{name}.{n}": item for n, item in enumerate(value)} if spec.many else {path + name: value}
        )
        for item_path, item in items.items():
            if issubclass(spec.model, wanted):
                yield item_path, item
            else:
                yield from records_in(spec.model, item, wanted, f"{item_path}.")
