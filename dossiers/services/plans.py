"""Choosing the tests, where a text leaves them to an agreement."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from dossiers.models import Dossier, Side, Stage
from dossiers.steps import require_version, step_on
from rules.characteristics.needs import plannable
from web.errors import Refusal
from web.languages import translated


def plan_version(dossier: Dossier) -> int:
    return dossier.events.filter(verb="planned").count()


def plan_agree(*, dossier: Dossier, by: User, version: int, tests: Collection[str] | None) -> None:
    """None plans every test. Only a draft's plan changes, so no failed test leaves it unseen."""
    with step_on(dossier, by, Side.APPLICANT, stages=[Stage.DRAFT]) as step:
        keys = [each.key for each in plannable(dossier.part)]
        if not keys:
            raise Refusal(
                _("%(book)s itself says which tests are due.") % {"book": translated(dossier.book.name)}
            )
        require_version(read=version, stored=plan_version(dossier))
        if unknown := [key for key in tests or () if key not in keys]:
            raise ValidationError({"tests": _("“%(key)s” is no test to choose.") % {"key": unknown[0]}})
        if tests is not None and not tests:
            raise ValidationError({"tests": _("Choose at least one test.")})
        old, new = step.revision.plan, None if tests is None else [key for key in keys if key in tests]
        if new != old:
            step.revision.plan = new
            step.verdict_may_differ()
            wording = gettext_noop("planned %(count)s of the %(total)s tests")
            changes = {"plan": [old, new]}
            step.record("planned", wording, count=len(new or keys), total=len(keys), changes=changes)
