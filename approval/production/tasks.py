import datetime
from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy, gettext_noop

from approval.models import Approval
from approval.production.selectors import NOTICE, Control, controlled
from dossiers.models import Dossier, Side
from dossiers.notifying import notify
from dossiers.steps import locked
from jobs.registry import Queue, task
from jobs.services import job_enqueue

# Shorter than for an inspection, since a plan may ask for a sample every month.
_SAMPLING_NOTICE = datetime.timedelta(days=7)
# Approvals for one job. Mail that waits gets its turn before the next.
BATCH = 100


@dataclass(frozen=True)
class _Deadline:
    what: str
    side: Side
    day: datetime.date
    notice: datetime.timedelta
    nearing: str
    passed: str

    @property
    def announced_on(self) -> tuple[datetime.date, datetime.date]:
        return self.day - self.notice, self.day + datetime.timedelta(days=1)


@task(
    queue=Queue.MAIL, title=gettext_lazy("Remind of production control"), every=datetime.timedelta(hours=12)
)
def production_remind() -> None:
    """A due date is announced once as it nears, and once when it has passed."""
    today = timezone.localdate()
    waiting = Approval.objects.filter(controlled(), remind_on__lte=today)
    for dossier in Dossier.objects.filter(pk__in=list(waiting.values_list("dossier", flat=True)[:BATCH])):
        with locked(dossier):
            _remind(Control(dossier, Approval.objects.get(dossier=dossier)), today)
    if waiting.exists():
        job_enqueue(production_remind)


def _remind(control: Control, today: datetime.date) -> None:
    approval, deadlines = control.approval, list(_deadlines(control))
    for deadline in deadlines:
        if deadline.announced_on[0] <= today:
            state, text = ("overdue", deadline.passed) if deadline.day < today else ("due", deadline.nearing)
            notify(
                dossier=control.dossier,
                sides=[deadline.side],
                text=text % {"number": approval.number, "day": deadline.day},
                url=reverse("dossier-production", args=[approval.dossier_id]),
                once=f"production/{approval.pk}/{deadline.what}/{deadline.day}/{state}",
            )
    ahead = [day for deadline in deadlines for day in deadline.announced_on if day > today]
    approval.remind_on = min(ahead, default=datetime.date.max)
    approval.save(update_fields=["remind_on"])


def _deadlines(control: Control) -> Iterator[_Deadline]:
    if day := control.inspection_due_on:
        nearing = gettext_noop("The inspection of production under %(number)s is due by %(day)s.")
        passed = gettext_noop("The inspection of production under %(number)s is overdue since %(day)s.")
        yield _Deadline("inspection", Side.AUTHORITY, day, NOTICE, nearing, passed)
    if control.plan:
        nearing = gettext_noop("Tests in the control plan for %(number)s are due by %(day)s.")
        passed = gettext_noop("Tests in the control plan for %(number)s are overdue since %(day)s.")
        # Tests that fall due on one day share a reminder.
        for day in {test.due_on for test in control.tests if test.due_on}:
            yield _Deadline("tests", Side.APPLICANT, day, _SAMPLING_NOTICE, nearing, passed)
