from typing import Any

from django import template
from django.db.models import Q

from dossiers.models import Dossier
from dossiers.questions.selectors import threads

register = template.Library()


@register.inclusion_tag("dossiers/questions/about.html", takes_context=True)
def questions_about(
    context: template.Context, dossier: Dossier, *, requirement: str = "", block: str = ""
) -> dict[str, Any]:
    """The threads on one requirement, or on the items of one block (`reess`, `vehicle`), open ones first."""
    here = Q(about=requirement) if requirement else Q(about__startswith=f"{block}.")
    if block == dossier.subject:
        here |= Q(about__startswith="pictures.") | Q(about__startswith="parties.")
    found = threads(dossier, context["request"].user).filter(here)
    return {"dossier": dossier, "requirement": requirement, "threads": found}
