"""What each service does before and after its change."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from accounts.models import Change, Organisation, Role, User
from accounts.selectors import administers, oversees, role_in
from web.errors import NotAllowed
from web.languages import in_english


def lock(organisation: Organisation) -> Organisation:
    """Changes to one organisation take turns, so two managers cannot remove each other at once."""
    return Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)


def require_role(actor: User, organisation: Organisation, needed: Role) -> None:
    if (role_in(actor, organisation.pk) or 0) < needed:
        raise NotAllowed(_("This needs the role “%(role)s” in this organisation.") % {"role": needed.label})


def require_administrator(actor: User) -> None:
    as_now = User.objects.filter(pk=actor.pk, is_active=True).first()
    if not (as_now and administers(as_now)):
        raise NotAllowed(_("Only an administrator of this installation can do this."))


def require_overseer(actor: User, organisation: Organisation) -> None:
    if not oversees(actor, organisation):
        raise NotAllowed(_("Only this organisation's managers can see this."))


def record(
    actor: User, organisation: Organisation, wording: str, words: Mapping[str, object] | None = None
) -> None:
    """Write the organisation's history, which is kept in English. `words` fills the gaps in `wording`."""
    with in_english():
        text = wording % (words or {})
    Change.objects.create(actor=actor, organisation=organisation, text=text)
