"""The steps that follow a grant, for the demo and the tests."""

from collections.abc import Mapping
from typing import Any, Self

from django.utils import timezone

from approval.comparison import Comparison
from approval.models import Approval, Dispatch
from approval.services.changes import Outcome, change_abandon, change_assess, change_open
from approval.services.decisions import approval_refuse
from approval.services.endings import (
    approval_discontinue,
    approval_withdraw,
    discontinuation_notify,
    dispatch_record,
)
from homologa.demo.journey import Journey
from reess.models import ReessType
from reports.selectors import run_that_counts
from reports.services.runs import run_repeat
from vehicles.models import VehicleType

NO_ADVERSE_EFFECT = "The change has no appreciable adverse effect, and the type still complies."


class Afterlife(Journey):
    """`Afterlife.of(granted).change("New casing", reess={...}).apply().extend()`.

    Under 7.1.2 it goes on `.apply().require_tests().repeat("vibration").sign().grant()`.
    """

    @classmethod
    def of(cls, journey: Journey) -> Self:
        life = cls(journey.team, journey.document)
        vars(life).update(vars(journey))
        return life

    @property
    def approval(self) -> Approval:
        return Approval.objects.get(dossier=self.dossier)

    def change(
        self, reason: str, *, reess: Mapping[str, Any] | None = None, vehicle: Mapping[str, Any] | None = None
    ) -> Self:
        dossier, by = self.dossier, self.team.applicant
        revision = change_open(dossier=dossier, by=by, reason=reason)
        if reess:
            ReessType.describe(dossier=dossier, by=by, version=ReessType.of(revision).version, values=reess)
        if vehicle:
            VehicleType.describe(
                dossier=dossier, by=by, version=VehicleType.of(revision).version, values=vehicle
            )
        return self

    def abandon(self) -> Self:
        change_abandon(dossier=self.dossier, by=self.team.applicant)
        return self

    def assess(self, outcome: Outcome, reason: str) -> Self:
        self.dossier.refresh_from_db()
        digest = Comparison.of(self.dossier.current_revision()).digest
        decision = change_assess(
            dossier=self.dossier, by=self.team.officer, outcome=outcome, reason=reason, digest=digest
        )
        self.decision = decision or self.decision
        return self

    def revise(self, reason: str = NO_ADVERSE_EFFECT) -> Self:
        return self.assess(Outcome.REVISION, reason)

    def extend(self, reason: str = NO_ADVERSE_EFFECT) -> Self:
        return self.assess(Outcome.EXTENSION, reason)

    def require_tests(self, reason: str = "The change may bear on the results of the tests.") -> Self:
        return self.assess(Outcome.FURTHER_TESTS, reason)

    def repeat(self, key: str, changes: Mapping[str, Any] | None = None) -> Self:
        """Run a test again, with the first run's inputs but for `changes`."""
        run = run_that_counts(self.dossier.current_revision(), key)
        assert run is not None
        reason = "Required by the authority for the changed type"
        run_repeat(
            dossier=self.dossier, by=self.team.engineer, requirement=key, version=run.version, reason=reason
        )
        self.enter(key, {**self.document["tests"][key], **(changes or {})})
        return self

    def refuse(self, reason: str = "The type does not meet the requirements.") -> Self:
        self.decision = approval_refuse(
            dossier=self.dossier, by=self.team.officer, report=self.report.number, reason=reason
        )
        return self

    def withdraw(self, reason: str = "Production does not conform to the approved type.") -> Self:
        self.decision = approval_withdraw(dossier=self.dossier, by=self.team.officer, reason=reason)
        return self

    def cease_production(self) -> Self:
        discontinuation_notify(dossier=self.dossier, by=self.team.applicant, ceased_on=timezone.localdate())
        return self

    def discontinue(self) -> Self:
        self.decision = approval_discontinue(dossier=self.dossier, by=self.team.officer)
        return self

    def communicate(self) -> Self:
        """Log the latest decision as sent. Its documents must have been issued."""
        dispatch_record(
            decision=self.decision,
            by=self.team.officer,
            sent_on=timezone.localdate(),
            means=Dispatch.Means.DATABASE,
            recipients="all parties that apply the Regulation",
        )
        return self
