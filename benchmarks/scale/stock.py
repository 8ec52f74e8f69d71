"""Who and what is in the installation: one authority and one technical service have every dossier."""

from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.test import Client, override_settings
from django.utils import timezone

from accounts import services
from accounts.models import Organisation, Role
from benchmarks.scale.cloning import clone
from dossiers.models import Dossier, Side
from dossiers.questions.services import question_ask
from homologa.demo.cast import cast_create
from homologa.demo.journey import Journey
from jobs.models import Job, Schedule
from jobs.registry import TASKS, Queue
from jobs.running import job_claim, job_run
from rules.catalogue import RULEBOOKS
from rules.examples import example

BOOK = RULEBOOKS["un-r100-02"]
ROLES = {"officer": Side.AUTHORITY, "engineer": Side.TECHNICAL_SERVICE, "applicant": Side.APPLICANT}
# A manufacturer with no dossier: a query that looks until it has found ten rows would look at them all.
NEWCOMER = "newcomer"
MANUFACTURERS = 200
# How many of 31 copies stand after each step. 31 and 20 share no factor, so each stage has whole copies.
MIX = {"grant": 27, "check_production": 1, "test": 1, "apply": 1, "describe": 1}
WHOLE_EVERY = 20


@dataclass(frozen=True)
class Person:
    """`dossier` is in testing, and nobody else saves in it. A question in it waits for the person."""

    role: str
    session: str
    dossier: int


@dataclass(frozen=True)
class Stock:
    originals: dict[str, int]
    people: list[Person]
    newcomers: list[Person]
    makers: list

    def whole_copies(self, step: str) -> list[int]:
        original = Dossier.objects.get(pk=self.originals[step])
        alike = Dossier.objects.filter(manufacturer=original.manufacturer_id, stage=original.stage)
        return list(alike.order_by("pk").values_list("pk", flat=True))

    def grow_to(self, dossiers: int) -> None:
        mix = [self.originals[step] for step, share in MIX.items() for _ in range(share)]
        clone(mix, dossiers - Dossier.objects.count(), whole_every=WHOLE_EVERY, makers=self.makers)
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")


@override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"])
def stock_create(people: int) -> Stock:
    """The originals go through the services. Their verdicts are stored, and their documents left out."""
    team = cast_create().team(BOOK.id, "reess")
    originals = {step: Journey(team, example(BOOK, "reess")).through(step).dossier.pk for step in MIX}
    while job := job_claim(Queue.VERDICTS):
        job_run(job, heartbeat=False)
    Job.objects.all().delete()
    # Every inspection that is due would be announced at once, which years of running spread out.
    Schedule.objects.bulk_create(Schedule(name, timezone.now() + timedelta(days=1)) for name in TASKS)

    employers = dict(zip(ROLES, [team.authority, team.service, team.manufacturer], strict=True))
    signed_in = []
    for number, dossier in enumerate(clone([originals["test"]], people)):
        role = list(ROLES)[number % len(ROLES)]
        signed_in.append(Person(role, _session(f"{role}-{number}", employers[role]), dossier))
        asker = team.engineer if role == "applicant" else team.applicant
        question_ask(dossier=Dossier.objects.get(pk=dossier), by=asker, addressee=ROLES[role], text="When?")
    new, *makers = (
        Organisation.objects.create(name=f"Specimen Cells {number}", address="Exampleton")
        for number in range(1 + MANUFACTURERS)
    )
    newcomers = [Person(NEWCOMER, _session(f"{NEWCOMER}-{number}", new), 0) for number in range(people // 3)]
    return Stock(originals, signed_in, newcomers, [each.pk for each in makers])


def _session(name: str, employer: Organisation) -> str:
    user = services.user_create(email=f"{name}@example.org", name=name, password="charge and discharge")
    services.membership_add(organisation=employer, user=user, role=Role.SIGNATORY)
    (client := Client()).force_login(user)
    return client.cookies[settings.SESSION_COOKIE_NAME].value
