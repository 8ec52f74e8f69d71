"""A dossier at a glance."""

from dataclasses import replace
from functools import cache

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from accounts.models import Role, User
from approval.citing import lapsed_citation
from approval.overview.matrix import matrix
from approval.overview.progress import Task, stages_of, tasks_of
from dossiers.models import Dossier, Side
from dossiers.questions.selectors import open_questions
from dossiers.queue import due_on
from dossiers.selectors import sent_back
from dossiers.shell import ACTIONS, Action, SignedInRequest, dossier_view
from dossiers.steps import acting_organisation
from reports.selectors import judgement_of
from rules.verdict import Status


@dossier_view
@require_safe
def overview(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    revision = dossier.current_revision()
    judgement = judgement_of(revision)
    verdict = judgement.verdict
    rows = matrix(dossier, verdict)
    applying = [row for row in rows if row.status != Status.NOT_APPLICABLE]
    tasks = tasks_of(revision, judgement)
    actions = _actions(dossier, request.user, tasks)
    context = {
        "dossier": dossier,
        "revision": revision,
        "verdict": verdict,
        "applying": applying,
        "exempt": [row for row in rows if row.status == Status.NOT_APPLICABLE],
        "met": sum(row.status == Status.PASS for row in applying),
        "stages": [(stage.value, stage.label) for stage in stages_of(dossier)],
        "my_turn": dossier.turn and acting_organisation(dossier, request.user, dossier.turn),
        "due_on": due_on(dossier),
        "sent_back": sent_back(dossier),
        "lapsed": lapsed_citation(revision),
        "questions": open_questions(dossier)[:5],
        "tasks": tasks,
        "actions": [(each, reverse(each.url_name, args=[dossier.pk])) for each in actions],
    }
    return render(request, "approval/overview.html", context)


def _actions(dossier: Dossier, user: User, tasks: list[Task]) -> list[Action]:
    """The one in front is the one that can be done now: what clears a blocker, before the step it blocks."""

    @cache
    def may(side: Side, role: Role) -> bool:
        return acting_organisation(dossier, user, side, role=role) is not None

    offered = {
        each.url_name: each
        for each in ACTIONS
        if dossier.stage in each.stages and may(each.side, each.role) and each.when(dossier)
    }
    actions = list(offered.values())
    if first := next((task.step for task in tasks if task.step in offered), None):
        actions = [replace(each, primary=each.url_name == first) for each in actions]
    return sorted(actions, key=lambda action: action.primary)
