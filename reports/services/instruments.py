"""Keeping instruments and their calibrations, and naming them in a test.

Instruments are locked before dossiers, so a test that names one cannot miss a new calibration.
"""

import datetime
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, Role, User
from accounts.services.guards import lock, record, require_role
from dossiers.models import Dossier, Side, Stage
from dossiers.models.dossiers import TURNS
from dossiers.printing import require_printable
from dossiers.steps import locked, require_reason, require_version, step_on
from dossiers.uploads import require_keepable, store
from reports.assembly import evaluation_of
from reports.models import Calibration, Instrument
from reports.selectors import run_that_counts
from web.errors import Refusal

MAX_CERTIFICATE_BYTES = 40_000_000


def instrument_add(
    *, by: User, technical_service: Organisation, name: str, serial_number: str, description: str = ""
) -> Instrument:
    with transaction.atomic():
        require_role(by, lock(technical_service), Role.EDITOR)
        if not technical_service.is_technical_service:
            raise Refusal(_("Only a technical service keeps instruments."))
        instrument = Instrument(technical_service=technical_service)
        _describe(instrument, name, serial_number, description)
        record(by, technical_service, gettext_noop("Added the instrument %(name)s."), {"name": instrument})
        return instrument


def instrument_update(
    *,
    by: User,
    instrument: Instrument,
    version: int,
    name: str,
    serial_number: str,
    description: str,
    in_service: bool,
) -> Instrument:
    with _changing(instrument, by):
        require_version(read=version, stored=instrument.version)
        is_renamed = (name.strip(), serial_number.strip()) != (instrument.name, instrument.serial_number)
        if is_renamed and instrument.runs.filter(is_signed=True).exists():
            raise Refusal(_("A signed report names this instrument, so its name and serial number stay."))
        instrument.in_service, instrument.version = in_service, instrument.version + 1
        _describe(instrument, name, serial_number, description)
        record(
            by,
            instrument.technical_service,
            gettext_noop("Changed the instrument %(name)s."),
            {"name": instrument},
        )
        return instrument


def _describe(instrument: Instrument, name: str, serial_number: str, description: str) -> None:
    instrument.name, instrument.serial_number = name.strip(), serial_number.strip()
    instrument.description = description.strip()
    instrument.clean_fields()
    require_printable(instrument.name, instrument.serial_number)
    others = Instrument.objects.filter(technical_service=instrument.technical_service).exclude(
        pk=instrument.pk
    )
    if others.filter(name=instrument.name, serial_number=instrument.serial_number).exists():
        raise ValidationError(
            {"serial_number": _("An instrument with this name and number is on file already.")}
        )
    instrument.save()


def calibration_add(
    *,
    by: User,
    instrument: Instrument,
    certificate: str,
    calibrated_by: str,
    valid_from: datetime.date,
    valid_until: datetime.date,
    file: "File[bytes] | None" = None,
    corrects: Calibration | None = None,
    reason: str = "",
) -> Calibration:
    """The entry that it `corrects` is withdrawn for `reason`, and lends its file if none is given."""
    require_role(by, instrument.technical_service, Role.EDITOR)
    calibration = Calibration(
        instrument=instrument,
        certificate=certificate.strip(),
        calibrated_by=calibrated_by.strip(),
        valid_from=valid_from,
        valid_until=valid_until,
        added_by=by,
    )
    calibration.clean_fields(exclude=["file", "file_name", "sha256"])
    require_printable(calibration.certificate)
    if valid_until < valid_from:
        raise ValidationError({"valid_until": _("A calibration cannot end before it starts.")})
    if corrects:
        reason = require_reason(reason)
    if file is not None:
        _keep(calibration, file)
    elif corrects:
        calibration.file, calibration.file_name = corrects.file.name, corrects.file_name
        calibration.sha256 = corrects.sha256
    else:
        raise ValidationError({"file": _("Attach the certificate.")})

    with _changing(instrument, by):
        if corrects:
            _withdraw(by, instrument, corrects, reason)
        calibration.save()
        text = gettext_noop("Added certificate %(certificate)s of %(name)s, valid from %(start)s to %(end)s.")
        facts = {"certificate": calibration, "name": instrument, "start": valid_from, "end": valid_until}
        record(by, instrument.technical_service, text, facts)
        return calibration


def calibration_withdraw(*, by: User, calibration: Calibration, reason: str) -> Calibration:
    with _changing(calibration.instrument, by):
        _withdraw(by, calibration.instrument, calibration, require_reason(reason))
        return calibration


def _withdraw(by: User, instrument: Instrument, calibration: Calibration, reason: str) -> None:
    standing = instrument.calibrations.filter(pk=calibration.pk, withdrawn_at=None)
    if not standing.update(withdrawn_at=timezone.now(), withdrawn_reason=reason):
        raise Refusal(_("This entry has been corrected or withdrawn already."))
    calibration.refresh_from_db(fields=["withdrawn_at", "withdrawn_reason"])
    text = gettext_noop("Withdrew certificate %(certificate)s of %(name)s: %(reason)s")
    record(
        by,
        instrument.technical_service,
        text,
        {"certificate": calibration, "name": instrument, "reason": reason},
    )


def _keep(calibration: Calibration, file: "File[bytes]") -> None:
    require_keepable(file, file.name or "")
    calibration.file, calibration.sha256 = store(file, "certificates")
    calibration.file_name = (file.name or "certificate")[-255:]


@contextmanager
def _changing(instrument: Instrument, by: User) -> Iterator[None]:
    """Afterwards, each open dossier that uses the instrument is judged again."""
    with transaction.atomic():
        require_role(by, lock(instrument.technical_service), Role.EDITOR)
        instrument.refresh_from_db(from_queryset=Instrument.objects.select_for_update(no_key=True))
        yield
        instrument.calibrated_until = max(
            (each.valid_until for each in instrument.standing_calibrations()), default=None
        )
        instrument.save(update_fields=["calibrated_until"])
        in_use = instrument.runs.filter(uses__revision__number=F("dossier__revision_number"))
        for dossier in Dossier.objects.filter(pk__in=in_use.values("dossier"), stage__in=TURNS).order_by(
            "pk"
        ):
            with locked(dossier) as step:
                if dossier.turn:
                    step.verdict_may_differ()


def run_instruments_set(
    *, dossier: Dossier, by: User, requirement: str, version: int, instruments: Collection[Instrument]
) -> None:
    """Name all the instruments of the run that counts. `version` is the run's, as it was read."""
    with transaction.atomic():
        wanted = Instrument.objects.filter(pk__in=[each.pk for each in instruments])
        chosen = list(wanted.select_for_update(no_key=True))
        with step_on(dossier, by, Side.TECHNICAL_SERVICE, stages=[Stage.TESTING]) as step:
            run = run_that_counts(step.revision, requirement)
            if run is None or requirement not in {each.key for each in dossier.part.requirements}:
                raise Refusal(_("Save the test first, then name its instruments."))
            require_version(read=version, stored=run.version)
            if run.is_signed:
                raise Refusal(_("This run is in a signed report and cannot change. Repeat it instead."))
            before = list(run.instruments.all())
            if any(
                each.technical_service_id != dossier.technical_service_id for each in {*chosen} - {*before}
            ):
                raise ValidationError(
                    {"instruments": _("Choose among this technical service's own instruments.")}
                )
            if chosen == before:
                return
            was = evaluation_of(step.revision).outcome(requirement)
            run.instruments.set(chosen)
            run.entered_by.add(by)
            run.version += 1
            run.save(update_fields=["version"])
            step.verdict_may_differ()
            step.record(
                "named_instruments",
                gettext_noop("named the instruments of “%(test)s”, run %(run)s"),
                test=was.title,
                requirement=requirement,
                run=run.number,
                version=run.version,
                status=[was.status.value, evaluation_of(step.revision).outcome(requirement).status.value],
                changes={"instruments": [[str(each) for each in side] for side in (before, chosen)]},
            )
