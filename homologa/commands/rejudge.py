"""Judge every open dossier again, and list what was issued on a verdict that would now differ.

Run it after a rulebook is corrected. Nothing signed or decided is changed. It exits 1 if it lists any.
"""

import argparse
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rulebook", metavar="ID", help="only the dossiers under this rulebook")


def run(arguments: argparse.Namespace) -> int:
    from homologa.startup import installation_require
    from rules.catalogue import RULEBOOKS

    if arguments.rulebook and arguments.rulebook not in RULEBOOKS:
        sys.exit(f"There is no rulebook {arguments.rulebook}. Choose from {', '.join(RULEBOOKS)}.")
    installation_require()
    return rejudge(arguments.rulebook)


def rejudge(rulebook: str | None) -> int:
    from approval.models import Approval, Decision
    from dossiers.models import Dossier
    from dossiers.models.dossiers import TURNS
    from reports.models import Report
    from reports.services.rejudging import differences_now, dossier_rejudge

    dossiers = Dossier.objects.filter(rulebook=rulebook) if rulebook else Dossier.objects.all()
    opened, problems = list(dossiers.filter(stage__in=TURNS).order_by("pk")), 0
    for dossier in opened:
        _list(f"Open dossier {dossier}", dossier_rejudge(dossier=dossier))

    for report in Report.objects.filter(dossier__in=dossiers, replacement=None).iterator(100):
        problems += _list(
            f"Report {report.number}", differences_now(report.dossier, report.document, report.verdict)
        )
    in_force = Approval.objects.filter(dossier__in=dossiers).exclude(status=Approval.Status.WITHDRAWN)
    for approval in in_force.order_by("pk").iterator():
        if decision := approval.decisions.filter(kind__in=Decision.APPROVING).last():
            found = differences_now(decision.dossier, decision.document, decision.verdict)
            problems += _list(f"Approval {approval.number}", found)
    print(f"Open dossiers judged again: {len(opened)}. Reports and approvals that would differ: {problems}.")
    return 1 if problems else 0


def _list(heading: str, differences: list[str]) -> bool:
    if differences:
        print(heading, *differences, sep="\n  ")
    return bool(differences)
