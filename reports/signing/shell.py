"""Where reports show up: a dossier's tabs and actions, the top bar and the search box."""

from collections.abc import Iterator

from django.db.models import OuterRef, Subquery
from django.db.models.lookups import IsNull
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from accounts.models import Role, User
from dossiers.models import Dossier, Side, Stage
from dossiers.search import SECTIONS, first_found, with_every_word
from dossiers.sections import ENOUGH, Row, Section
from dossiers.shell import ACTIONS, TABS, Action, Tab
from reports.models import Report
from reports.services.signing import REOPENABLE
from web import navigation


def _found(user: User, query: str) -> Iterator[Row]:
    """A dossier is found by all the words of its reports, and so leads to them."""
    any_report = Subquery(Report.objects.filter(dossier=OuterRef("pk")).order_by().values("pk")[:1])
    dossiers = first_found(Dossier.objects.filter(IsNull(any_report, False)).only("pk"), user, query)
    if not dossiers:
        return
    found = Report.objects.filter(with_every_word(query), dossier__in=dossiers)
    shown = found.select_related("dossier__manufacturer", "replacement").only(
        "number", "result", "dossier__name", "dossier__manufacturer__name", "replacement__replaces"
    )
    for report in shown.reverse()[:ENOUGH]:
        yield Row(
            title=report.number,
            url=report.get_absolute_url(),
            note=f"{report.dossier.name} · {report.dossier.manufacturer.name}",
            icon="file-text",
            status=report.result,
            badge=_("Replaced") if report.replaced_by else "",
            dossier_id=report.dossier_id,
        )


SECTIONS.append(Section("reports", _("Test reports"), _found, order=30, more_url=reverse_lazy("reports")))
TABS.append(Tab(_("Reports"), "dossier-reports", order=40))
ACTIONS += [
    Action(
        _("Sign the report"),
        "report-sign",
        Side.TECHNICAL_SERVICE,
        [Stage.TESTING],
        Role.SIGNATORY,
        "signature",
        primary=True,
    ),
    Action(
        _("Replace the report"),
        "report-reopen",
        Side.TECHNICAL_SERVICE,
        REOPENABLE,
        Role.SIGNATORY,
        "arrow-back-up",
    ),
]
navigation.main.add(navigation.Link(_("Reports"), "reports", "file-text", order=30))
