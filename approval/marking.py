"""An approval's mark, alone (Model A) or beside the holder's approvals under other regulations (Model B)."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from approval import marks
from approval.models import Approval
from approval.numbering import completed
from approval.numbers import ApprovalNumber, InvalidNumber
from documents.drawing import Drawing
from dossiers.models import Dossier
from web.errors import Refusal
from web.languages import translated

MOST_OTHERS = 12


def mark_of(approval: Approval, *, others: Sequence[str] = (), size_mm: float = marks.MIN_SIZE_MM) -> Drawing:
    """`others` are as the holder typed them. One that names no party has this approval's."""
    if approval.party is None:
        raise Refusal(_("A test agency's certificate carries no E mark."))
    if approval.status != Approval.Status.GRANTED:
        raise Refusal(_("The approval no longer stands, so its mark may not be affixed."))
    if len(others) > MOST_OTHERS:
        raise ValidationError({"others": _("Give at most %(most)d numbers.") % {"most": MOST_OTHERS}})
    try:
        numbers = [completed(each, party=approval.party) for each in others]
        is_reess = approval.subject == Dossier.Subject.REESS
        return marks.mark(ApprovalNumber.parse(approval.number), *numbers, reess=is_reess, size_mm=size_mm)
    except (InvalidNumber, marks.InvalidMark) as error:
        raise ValidationError({"others": translated(str(error))}) from None
