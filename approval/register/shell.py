"""Where the register shows up: the top bar and the search box."""

from collections.abc import Iterator

from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from approval.models import Approval
from approval.register.listings import is_whole_number, numbered
from dossiers.search import SECTIONS
from dossiers.sections import ENOUGH, Row, Section
from web import navigation


def _found(user: User, query: str) -> Iterator[Row]:
    """By number alone, which also finds others' approvals, and earlier ones that have no dossier here."""
    if not is_whole_number(query):
        return
    for approval in Approval.objects.filter(numbered(query)).order_by("number")[:ENOUGH]:
        yield Row(
            title=approval.number,
            url=approval.get_absolute_url(),
            note=f"{approval.type_name} · {approval.holder}",
            icon="certificate",
            badge=approval.get_status_display(),
        )


SECTIONS.append(Section("register", _("In the register"), _found, 40, reverse_lazy("register")))
navigation.main.add(navigation.Link(_("Register"), "register", "book", order=70, visible=navigation.everyone))
