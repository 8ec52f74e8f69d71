"""What a new organisation's manager must see to before any dossier can reach it."""

from collections.abc import Iterable, Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import Membership, Organisation, Role
from accounts.selectors import members
from dossiers.sections import Row


def first_steps(memberships: Iterable[Membership]) -> list[Row]:
    managed = (each.organisation for each in memberships if each.role == Role.MANAGER)
    return [row for organisation in managed for row in _steps_of(organisation)]


def _steps_of(organisation: Organisation) -> Iterator[Row]:
    if organisation.is_authority and not organisation.designations_given.exists():
        yield Row(
            title=_("Designate a technical service"),
            url=reverse("accounts:designations", args=[organisation.pk]),
            note=_("Until then nobody can apply to %(name)s.") % {"name": organisation.name},
            icon="flask",
        )
    if not organisation.is_technical_service:
        return
    if not organisation.is_authority and not organisation.designations_held.exists():
        yield Row(
            title=_("Ask an authority to designate you"),
            url=reverse("accounts:directory"),
            note=_("Until then %(name)s cannot test for an approval.") % {"name": organisation.name},
            icon="certificate",
        )
    if members(organisation.pk, Role.EDITOR).count() < 2:
        yield Row(
            title=_("Invite a colleague"),
            url=reverse("accounts:members", args=[organisation.pk]),
            note=_("A report takes two people: whoever enters a result cannot sign it."),
            icon="users",
        )
