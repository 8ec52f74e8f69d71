"""Dossiers at every stage and under every text. Their documents follow as the jobs run."""

import random
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any
from unittest.mock import patch

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from approval.services.decisions import approval_refuse
from dossiers.models import Dossier, Notification, Side
from dossiers.models.dossiers import TURNS
from dossiers.questions.services import question_ask
from dossiers.services.returning import dossier_send_back
from homologa.demo.afterlife import Afterlife
from homologa.demo.cast import ADMINISTRATOR, SIGN_INS, Cast, SignIn, cast_create
from homologa.demo.journey import Journey, sketch
from homologa.demo.logs import attach_logs
from homologa.demo.production import plan_write, production_show
from jobs.models import Job
from jobs.registry import Queue, task_of
from jobs.running import job_claim, job_run
from reess.models import ReessType
from reports.services.instruments import calibration_add, instrument_add, run_instruments_set
from reports.services.runs import run_repeat
from reports.tasks import report_issue
from rules.catalogue import RULEBOOKS
from rules.examples import example, lay_over
from rules.rulebook import Subject
from web.errors import Refusal

R100 = "un-r100-02"


@transaction.atomic
def demo_build() -> list[SignIn]:
    if not User.objects.filter(email=ADMINISTRATOR.email).exists():
        if User.objects.exists():
            raise Refusal(
                "This installation has accounts of its own, and the demo's password is public. "
                "Set HOMOLOGA_DATA_DIR to another folder for the demo."
            )
        with _earlier(days=500):  # The seal keys must be older than the oldest approval.
            cast = cast_create()
        _approved(cast)
        _under_the_other_texts(cast)
        _after_the_grant(cast)
        _under_way(cast)
        _give_way()
        Notification.objects.exclude(dossier__stage__in=list(TURNS)).update(read_at=timezone.now())
    return SIGN_INS


def _give_way() -> None:
    """A visitor's own documents come before the demo's, and the demo's forms before its long reports."""
    Job.objects.filter(queue=Queue.DOCUMENTS).update(patience=1)
    Job.objects.filter(task=task_of(report_issue).name).update(patience=2)


def _journey(
    cast: Cast,
    type_name: str,
    what: str,
    changes: Mapping[str, Any] | None = None,
    *,
    rulebook: str = R100,
    subject: Subject = "reess",
    represented: bool = False,
) -> Journey:
    usual = example(RULEBOOKS[rulebook], subject)
    own = {f"{subject}.type_name": type_name, **_isolation_readings(usual, type_name), **(changes or {})}
    document = lay_over(usual, own)
    return Journey(cast.team(rulebook, subject, represented=represented), document, f"{type_name} {what}")


def _isolation_readings(document: Mapping[str, Any], type_name: str) -> dict[str, int]:
    """The examples read the same after every test, which no laboratory would."""
    chance = random.Random(type_name)
    return {
        f"tests.{key}.isolation.resistance_ohm": chance.randrange(4, 60) * 100_000
        for key, inputs in document["tests"].items()
        if "resistance_ohm" in (inputs.get("isolation") or {})
    }


@contextmanager
def _earlier(*, days: int) -> Iterator[None]:
    """No service takes a date for its step, so the clock is put back: history and documents then agree."""
    now, age = timezone.now, timedelta(days)
    began = now()
    with patch.object(timezone, "now", lambda: now() - age):
        yield
    Dossier.objects.filter(created_at__gte=began).update(created_at=began - age)


def _approved(cast: Cast) -> None:
    pack = _journey(cast, "EC-52", "underfloor pack").through("apply")
    first_run = pack.enter("thermal_shock", pack.document["tests"]["thermal_shock"] | {"transfer_min": 41})
    reason = "The chamber's door jammed, and one transfer took 41 minutes."
    run_repeat(
        dossier=pack.dossier,
        by=pack.team.engineer,
        requirement="thermal_shock",
        version=first_run.version,
        reason=reason,
    )
    attach_logs(pack.test())
    while job := job_claim(Queue.LOGS):  # No worker runs yet, and the report needs the logs' figures.
        job_run(job, heartbeat=False)
    _name_an_instrument(pack, "vibration")
    production_show(pack.sign().check_production().grant(), settled=False)

    fitted = {"tests.reess.approval.number": pack.decision.number}
    _journey(cast, "SP-1", "hatchback", fitted, subject="vehicle").through("grant")
    _journey(cast, "SP-2", "estate", fitted, subject="vehicle").through("sign")


def _name_an_instrument(journey: Journey, requirement: str) -> None:
    by, today = journey.team.engineer, timezone.localdate()
    meter = instrument_add(
        by=by, technical_service=journey.team.service, name="Isolation meter", serial_number="IM-0001"
    )
    calibration_add(
        by=by,
        instrument=meter,
        certificate="CAL-0001",
        calibrated_by="Notional Calibration Office",
        valid_from=today - timedelta(days=100),
        valid_until=today + timedelta(days=265),
        file=sketch("calibration_certificate", "pdf"),
    )
    version = journey.dossier.runs.get(requirement=requirement).version
    run_instruments_set(
        dossier=journey.dossier, by=by, requirement=requirement, version=version, instruments=[meter]
    )


def _after_the_grant(cast: Cast) -> None:
    extended = Afterlife.of(_journey(cast, "EC-40", "compact pack").through("grant"))
    extended.change(
        "A second place for the pack in the vehicle.",
        reess={"installation": "Under the floor, between the axles or behind the rear one"},
    ).apply().revise()
    extended.change(
        "A second source for the control unit.",
        reess={"electronic_control": "Battery management unit B, with two main contactors"},
    )
    extended.apply().require_tests().repeat("overcharge").repeat("over_discharge").sign().grant()
    extended.change(
        "A lighter lid.", reess={"casing": "Welded aluminium tray with a composite lid", "mass_kg": 388}
    ).apply()

    faulty = Afterlife.of(_journey(cast, "EC-20", "early pack").through("grant"))
    _journey(
        cast, "SP-3", "runabout", {"tests.reess.approval.number": faulty.decision.number}, subject="vehicle"
    ).through("grant")
    faulty.withdraw()

    Afterlife.of(_journey(cast, "EC-10", "first pack").through("grant")).cease_production().discontinue()


def _under_way(cast: Cast) -> None:
    burnt = _journey(cast, "EC-30", "city pack", {"tests.overcharge.observed.fire": True}).through("sign")
    reason = "The tested device caught fire in the overcharge test (6.7.2.1)."
    approval_refuse(dossier=burnt.dossier, by=burnt.team.officer, report=burnt.report.number, reason=reason)

    returned = _journey(cast, "EC-45", "van pack", represented=True).through("apply")
    reason = "The samples weigh 431 kg, but the application says 400 kg."
    dossier_send_back(dossier=returned.dossier, by=returned.team.engineer, reason=reason)

    draft = _journey(cast, "EC-90", "bus pack").open()
    known = {
        "trade_name": "Examplecell",
        "type_name": "EC-90",
        "vehicle_categories": ["M3"],
        "lowest_point_m": 2.8,
    }
    ReessType.describe(dossier=draft.dossier, by=draft.team.applicant, version=0, values=known)

    _journey(cast, "EC-60", "long-range pack").through("check_production")
    late = _journey(cast, "EC-64", "pack, ready to sign")
    with _earlier(days=64):
        late.through("apply")
    late.test()

    faults = {"tests.vibration.isolation.resistance_ohm": 33985, "tests.thermal_shock.cold_h": 5.5}
    failing = _journey(cast, "EC-75", "sports pack", faults).through("apply")
    for key in ("vibration", "thermal_shock", "mechanical_shock", "mechanical_integrity", "short_circuit"):
        failing.enter(key, failing.document["tests"][key])
    question = "The isolation fell below the limit after the vibration test. May we open the sample?"
    question_ask(
        dossier=failing.dossier,
        by=failing.team.engineer,
        text=question,
        addressee=Side.APPLICANT,
        about="vibration",
    )


def _under_the_other_texts(cast: Cast) -> None:
    scooter = _journey(cast, "EC-2", "scooter pack", rulebook="un-l-draft-2014")
    with _earlier(days=400):  # So its first inspection is overdue.
        plan_write(scooter.through("grant"), months=24)
    _journey(cast, "EC-2", "scooter pack, performance", rulebook="iso-18243-2017").through("sign")
    _journey(cast, "SP-0", "lead-acid van", rulebook="un-r100-00-s1", subject="vehicle").through("sign")
    _journey(cast, "EC-52", "pack for India", rulebook="ais-038-r2-a4").through("grant")
