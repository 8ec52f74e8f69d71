"""How the control of production stands."""

import calendar
import datetime
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from uuid import UUID

from django.db.models import Case, DateField, Exists, Max, OuterRef, Q, QuerySet, Value, When
from django.db.models.functions import Cast
from django.utils import timezone
from django.utils.translation import gettext as _

from approval.models import Approval, ControlPlan, Decision, Inspection, NonConformity, SampleRecord
from approval.models.approvals import UNINSPECTED_SINCE
from approval.selectors import approval_of, standing_decision
from dossiers.models import Dossier
from rules.catalogue import RULEBOOKS
from rules.requirement import Requirement
from rules.verdict import Status
from web.languages import translated
from web.queries import written_once

NOTICE = datetime.timedelta(days=30)

_INTERVALS = {key: book.production.inspection_interval for key, book in RULEBOOKS.items() if book.production}


def is_controlled(dossier: Dossier) -> bool:
    return bool(dossier.number and dossier.book.production)


def controlled(via: str = "") -> Q:
    """The approvals in force whose production is controlled here. `via` leads from another model."""
    in_force = {"status": Approval.Status.GRANTED, "rulebook__in": list(_INTERVALS), "dossier__isnull": False}
    return Q(**{via + lookup: value for lookup, value in in_force.items()})


def under_control() -> QuerySet[Approval]:
    """Those that are `controlled`, each with its inspection's `due_on`."""
    interval = Case(*(When(rulebook=key, then=Value(each)) for key, each in _INTERVALS.items()))
    return Approval.objects.filter(controlled()).annotate(
        due_on=Cast(UNINSPECTED_SINCE + interval, DateField()),
        has_non_conformity=Exists(NonConformity.objects.filter(dossier=OuterRef("dossier"), closed_on=None)),
    )


def first_to_inspect(authorities: Collection[UUID], day: datetime.date, count: int) -> list[Approval]:
    """Of those due by that day, the earliest. One index gives that order for each authority and interval."""
    groups = product(authorities, set(_INTERVALS.values()))
    due = [each for authority, interval in groups for each in _to_inspect(authority, interval, day, count)]
    return sorted(due, key=lambda approval: (inspection_due_on(approval), approval.pk))[:count]


@written_once
def _to_inspect(
    authority: UUID, interval: datetime.timedelta, day: datetime.date, count: int
) -> QuerySet[Approval]:
    books = [key for key, each in _INTERVALS.items() if each == interval]
    own = Approval.objects.filter(controlled(), authority=authority, rulebook__in=books)
    return (
        own.alias(since=UNINSPECTED_SINCE).filter(since__lte=day - interval).order_by("since", "pk")[:count]
    )


def overdue(approvals: QuerySet[Approval]) -> QuerySet[Approval]:
    """Of `under_control()`, those whose inspection is."""
    return approvals.filter(Q(due_on__lt=timezone.localdate()))


def inspection_due_on(approval: Approval) -> datetime.date:
    """For one that is `controlled`."""
    return (approval.last_inspected_on or approval.granted_on) + _INTERVALS[approval.rulebook]


def records_of(dossier: Dossier) -> QuerySet[SampleRecord]:
    """For lists: without what was entered and found."""
    records = dossier.sample_records.select_related("organisation", "entered_by", "non_conformity")
    return records.defer("inputs", "outcome")


def months_after(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class PlannedTest:
    """Only a pass puts off the next sample. Nothing is due of a test that the plan leaves out."""

    requirement: Requirement
    every_months: int | None
    last_passed_on: datetime.date | None
    due_on: datetime.date | None

    @property
    def is_overdue(self) -> bool:
        return self.due_on is not None and self.due_on < timezone.localdate()


@dataclass
class Control:
    """The control of one approval's production."""

    dossier: Dossier
    approval: Approval

    @classmethod
    def of(cls, dossier: Dossier) -> "Control | None":
        approval = approval_of(dossier) if is_controlled(dossier) else None
        return cls(dossier, approval) if approval else None

    @property
    def in_force(self) -> bool:
        return self.approval.status == Approval.Status.GRANTED

    @cached_property
    def decision(self) -> Decision:
        return standing_decision(self.approval)

    @cached_property
    def requirements(self) -> dict[str, Requirement]:
        """The tests that the approved type had to pass, all of which production must too (8.3.5)."""
        outcomes = self.decision.verdict["requirements"]
        return {
            each.key: each
            for each in self.dossier.part.requirements
            if each.inputs and outcomes.get(each.key, {}).get("status") == Status.PASS
        }

    @cached_property
    def plan(self) -> ControlPlan | None:
        return self.dossier.control_plans.select_related("entered_by").last()

    @cached_property
    def tests(self) -> list[PlannedTest]:
        passes = self.dossier.sample_records.filter(status=Status.PASS).order_by()
        last = dict(passes.values_list("requirement").annotate(Max("tested_on")))
        tests = []
        for key, requirement in self.requirements.items():
            months = self.plan.every_months.get(key) if self.plan else None
            since = last.get(key, self.approval.granted_on)
            due_on = months_after(since, months) if months and self.in_force else None
            tests.append(PlannedTest(requirement, months, last.get(key), due_on))
        return tests

    @cached_property
    def inspections(self) -> list[Inspection]:
        """Newest first."""
        return list(self.dossier.inspections.select_related("entered_by", "non_conformity").reverse())

    @property
    def inspection_due_on(self) -> datetime.date | None:
        return inspection_due_on(self.approval) if self.in_force else None

    @property
    def inspection_is_overdue(self) -> bool:
        return self.inspection_due_on is not None and self.inspection_due_on < timezone.localdate()

    @cached_property
    def non_conformities(self) -> list[NonConformity]:
        """Newest first."""
        return list(self.dossier.non_conformities.reverse())

    @property
    def open_non_conformities(self) -> list[NonConformity]:
        return [each for each in self.non_conformities if each.closed_on is None]

    @property
    def grounds_for_withdrawal(self) -> list[str]:
        """What 9.1 lets the authority act on. Whether to withdraw is its own decision."""
        if not self.in_force:
            return []
        grounds = [ground_of(each) for each in self.open_non_conformities]
        if self.plan is None:
            grounds.append(_("The holder has no control plan on record (8.3)."))
        for test in self.tests:
            facts = {"test": translated(test.requirement.title), "day": test.due_on}
            if test.is_overdue:
                grounds.append(_("A sample had to pass “%(test)s” by %(day)s, and none has (8.3.5).") % facts)
            elif self.plan and not test.every_months:
                grounds.append(_("The control plan leaves out “%(test)s” (8.3.5).") % facts)
        return grounds


def ground_of(found: NonConformity) -> str:
    return _("%(what)s on %(day)s. Still lacking: %(lacks)s (%(clause)s).") % {
        "what": found,
        "day": found.last_failed_on,
        "lacks": found.lacks_text,
        "clause": "8.3.6" if found.requirement else "8.4.5",
    }
