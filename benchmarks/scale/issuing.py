"""How soon a grant's form is sealed, and how many documents one worker and two can issue."""

import json
import statistics
import time

from django.db import transaction
from django.db.models import Max, Min
from django.template.loader import render_to_string
from weasyprint import HTML

from accounts.models import User
from approval.models import Decision
from approval.papers.communication import communication_context
from approval.papers.facts import Facts
from approval.papers.issuing import _shared_context
from approval.papers.selectors import Paper, paper_key
from approval.services.decisions import approval_grant
from benchmarks.scale.cloning import clone
from benchmarks.scale.sites import Sites, ask, serving, working
from documents import typesetting
from documents.models import IssuedDocument
from jobs.models import Job, State
from jobs.registry import Queue
from reports.models import Report
from tests.system.servers import wait_until

MOST_TIMES_BARE = 2
LEAST_GAIN = 1.6
WARM_UP = 2
ROUNDS = 3


def measure_delay(sites: Sites, given) -> bool:
    """From sending the officer's request until the sealed form is on record."""
    officer = next(each for each in sites.stock.people if each.role == "officer")
    rounds = []
    with serving(sites.large), working(sites.large):
        for report in _awaiting_grant(sites, WARM_UP + given.grants):
            path = f"/api/v1/dossiers/{report.dossier_id}/approval/grant/"
            started = time.perf_counter()
            response, request_s = ask(
                sites.large, officer, path, "POST", json.dumps({"report": report.number})
            )
            assert response.status == 201, response.body
            decision = Decision.objects.get(dossier=report.dossier_id)
            issued = IssuedDocument.objects.exclude(once="").filter(once=paper_key(decision, Paper.FORM))
            while not issued.exists():
                assert time.perf_counter() - started < 60, "No form after a minute."
                time.sleep(0.01)
            sealed_s = time.perf_counter() - started
            _await_documents()
            rounds.append((request_s, sealed_s, _bare_render_s(decision, issued.get())))
    request_s, sealed_s, bare_s = map(statistics.median, zip(*rounds[WARM_UP:], strict=True))
    print(
        f"Median of {given.grants} grants: answered after {request_s:.3f} s, sealed after {sealed_s:.3f} s; "
        f"bare render {bare_s:.3f} s; ratio {sealed_s / bare_s:.2f}"
    )
    return sealed_s / bare_s <= MOST_TIMES_BARE


def measure_throughput(sites: Sites, given) -> bool:
    """Each worker is a `homologa worker` of its own. The second comes and goes, to share any drift."""
    rates = {1: [], 2: []}
    with working(sites.large, "--queues", Queue.DOCUMENTS):
        for _ in range(ROUNDS):
            rates[1].append(_rate(sites, given.grants, workers=1))
            with working(sites.large, "--queues", Queue.DOCUMENTS):
                rates[2].append(_rate(sites, given.grants, workers=2))
    for count, each in rates.items():
        print(f"{count} at work: {', '.join(f'{rate:.0f}' for rate in each)} documents a minute")
    gain = statistics.median(rates[2]) / statistics.median(rates[1])
    print(f"Gain from the second worker, by the medians: {gain:.2f}")
    return gain >= LEAST_GAIN


def _rate(sites: Sites, grants: int, *, workers: int) -> float:
    """All of a batch's jobs fall due together."""
    for _ in range(10):  # Until each worker has loaded its fonts and libraries.
        forms = _batch(sites, 2 * WARM_UP).filter(arguments__paper=Paper.FORM)
        if len(set(forms.values_list("worker", flat=True))) == workers:
            break
    jobs = _batch(sites, grants)
    first, last = jobs.aggregate(Min("started_at"), Max("finished_at")).values()
    return jobs.count() * 60 / (last - first).total_seconds()


def _awaiting_grant(sites: Sites, count: int) -> list[Report]:
    dossiers = clone([sites.stock.originals["check_production"]], count)
    return list(Report.objects.filter(dossier__in=dossiers))


def _batch(sites: Sites, grants: int):
    officer, reports = User.objects.get(email="authority@example.org"), _awaiting_grant(sites, grants)
    with transaction.atomic():
        for report in reports:
            approval_grant(dossier=report.dossier, by=officer, report=report.number)
    _await_documents()
    return Job.objects.filter(queue=Queue.DOCUMENTS, scope__in=[str(each.dossier_id) for each in reports])


def _await_documents() -> None:
    unfinished = Job.objects.filter(queue=Queue.DOCUMENTS).exclude(state=State.DONE)
    wait_until(lambda: not unfinished.exists(), timeout_s=300)


def _bare_render_s(decision: Decision, issued: IssuedDocument) -> float:
    """The same HTML, with fonts and style sheets already loaded: no PDF/A, attachment, seal or storage."""
    facts = Facts(decision)
    context = _shared_context(facts) | communication_context(facts) | {"seal_key": issued.key}
    html = render_to_string("approval/print/communication.html", context)
    fonts, sheets = typesetting._fonts(), typesetting._style_sheets()
    started = time.perf_counter()
    HTML(string=html).write_pdf(font_config=fonts, stylesheets=sheets)
    return time.perf_counter() - started
