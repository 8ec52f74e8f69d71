"""A verdict as one row for each requirement."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import ngettext

from dossiers.models import Dossier
from rules.numbers import symbol
from rules.verdict import Status
from web.languages import translated


@dataclass(frozen=True)
class Row:
    clause: str
    title: str
    status: str
    url: str
    note: str
    margin: str


def matrix(dossier: Dossier, verdict: dict[str, Any]) -> list[Row]:
    return [
        Row(
            clause=outcome["clause"],
            title=outcome["title"],
            status=outcome["status"],
            url=reverse("dossier-test", args=[dossier.pk, key]),
            note=_note(outcome),
            margin=closest_margin(outcome),
        )
        for key, outcome in verdict["requirements"].items()
    ]


def deciding_finding(outcome: dict[str, Any]) -> dict[str, Any]:
    findings: list[dict[str, Any]] = outcome["findings"]
    return next(each for each in findings if each["status"] == outcome["status"])


def _note(outcome: dict[str, Any]) -> str:
    if outcome["status"] in (Status.FAIL, Status.INVALID):
        return str(deciding_finding(outcome)["message"])
    if outcome["status"] == Status.INCOMPLETE:
        return _what_is_lacking(outcome)
    return "" if outcome["status"] == Status.PASS else str(outcome["reason"])


def _what_is_lacking(outcome: dict[str, Any]) -> str:
    lacks = [each["message"] for each in outcome["findings"] if each["status"] == Status.INCOMPLETE]
    if (more := len(lacks) - 1) > 0:
        rest = ngettext("%(count)s more thing is needed.", "%(count)s more things are needed.", more)
        # The page could not translate a finding once other words are joined to it.
        lacks = [translated(lacks[0]), rest % {"count": more}]
    return " ".join(lacks)


def closest_margin(outcome: dict[str, Any]) -> str:
    """Of the acceptance criteria only: a test is meant to be run right on the limits of its conditions.

    A failed requirement shows no margin of a criterion that it met, as for isolation after a fire.
    """
    criteria = [each for each in outcome["findings"] if each.get("criterion") and "margin" in each]
    if outcome["status"] == Status.FAIL:
        criteria = [each for each in criteria if each["status"] == Status.FAIL]
    if not criteria:
        return ""
    closest = min(
        criteria,
        key=lambda each: each["margin"] if each["margin_percent"] is None else each["margin_percent"],
    )
    percent = closest["margin_percent"]
    if percent is None:
        text = f"{closest['margin']:+g} {symbol(closest['unit'])}"
    elif percent >= 900:
        text = f"× {1 + percent / 100:,.0f}"
    else:
        text = f"{percent:+.{2 if abs(percent) < 1 else 1}f} %"
    return text.replace("-", "−")
