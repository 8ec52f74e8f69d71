"""What the rules say about each field of a form: whether it applies, its limit, and how it stands."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from dossiers.forms import RecordForm
from dossiers.forms.layout import Node
from reports.entry.bench import Judged
from rules.clauses import Clause, Limit
from rules.verdict import Status, worst
from web.languages import translated


def guide(form: RecordForm, judged: Judged) -> None:
    """A field that does not apply is hidden and not left out, so that its value comes back with the form."""
    prefix = f"tests.{judged.outcome.key}."
    statuses: dict[str, list[Status]] = defaultdict(list)
    clauses = dict(judged.asked)
    for finding in judged.outcome.findings:
        path = (finding.field or "").removeprefix(prefix)
        statuses[path].append(finding.status)
        if isinstance(finding.clause, Limit) and not isinstance(clauses.get(path), Limit):
            clauses[path] = finding.clause

    for node in form.nodes:
        _hide_unless_asked(node, judged, read_whole=False)
    for node in form.walk():
        clause = clauses.get(node.path)
        node.clause = clause.number if clause else ""
        node.status = worst(statuses[node.path]).value if node.path in statuses else ""
        if node.kind == "field":
            # A table or a list of figures is held against many limits, and no one of them stands for all.
            limit = node.clause if node.spec.many else _limit_text(clause, node.spec.unit)
            vars(form.fields[node.path])["limit"] = limit
        elif isinstance(clause, Limit):  # For a figure that is worked out from several fields.
            node.limit = _judged_against(clause)


def _hide_unless_asked(node: Node, judged: Judged, *, read_whole: bool) -> None:
    """A record of which no field was asked for by name is read as a whole. An error is never hidden."""
    wanted = read_whole or node.path in judged.asked or node.kind == "item"
    by_name = any(each.path in judged.asked for child in node.children for each in child.walk())
    for child in node.children:
        _hide_unless_asked(child, judged, read_whole=wanted and not by_name)
    has_error = any(each.path in node.form.errors for each in node.walk())
    node.hidden = not (wanted or by_name or has_error)
    if node.kind == "record" and all(child.hidden or child.kind == "kept" for child in node.children):
        node.hidden = True


def _limit_text(clause: Clause | None, unit: str) -> str:
    if not isinstance(clause, Limit):
        return clause.number if clause else ""
    if clause.unit != unit and unit and clause.unit:
        return _judged_against(clause)
    wording = {
        None: "%(limit)s · %(clause)s",
        "higher": _("%(limit)s, or higher on request · %(clause)s"),
        "lower": _("%(limit)s, or lower on request · %(clause)s"),
    }
    return wording[clause.on_request] % {"limit": translated(clause.printed), "clause": clause.number}


def _judged_against(limit: Limit) -> str:
    return _("Judged against %(limit)s · %(clause)s") % {
        "limit": translated(limit.printed),
        "clause": limit.number,
    }


def states(form: RecordForm) -> Iterator[tuple[str, dict[str, Any]]]:
    """All that can change around each input as one types, for the page's script."""
    for node in form.walk():
        state: dict[str, Any] = {"hidden": node.hidden, "status": node.status, "clause": node.clause}
        if node.kind == "field":
            field = node.field
            state["error"] = " ".join(map(str, form.errors.get(node.path, ())))
            state["converted"] = getattr(field, "converted", "")
            state["limit"] = getattr(field.field, "limit", "")
        else:
            state["limit"] = node.limit
        yield node.path, {name: value for name, value in state.items() if value}
