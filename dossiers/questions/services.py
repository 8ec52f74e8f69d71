"""Asking, answering and closing. A note leaves no trace outside its organisation: not even in history."""

from django.core.exceptions import ValidationError
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, Role, User
from accounts.selectors import role_in
from dossiers.models import Dossier, Message, Question, Side, Topic
from dossiers.notifying import notify
from dossiers.questions.topics import topics_of
from dossiers.selectors import sides_of
from dossiers.steps import Step, acting_organisation, step_on
from rules.fields import MOST_CHARACTERS
from web.errors import NotAllowed, Refusal
from web.languages import in_english


def addressees(dossier: Dossier, organisation: Organisation) -> list[Side]:
    """The other sides that have been named."""
    own = sides_of(dossier, organisation.pk)
    return [side for side in Side if side not in own and dossier.organisation_ids(side)]


def question_ask(
    *, dossier: Dossier, by: User, text: str, addressee: Side | None, about: str = ""
) -> Question:
    """To nobody, it is a note for the writer's own organisation."""
    with step_on(dossier, by, *Side) as step:
        assert step.organisation is not None
        topic = topics_of(dossier.rulebook, dossier.subject).nearest(about)
        if topic is None:
            raise ValidationError({"about": _("This dossier has no such requirement or item.")})
        if addressee and addressee not in addressees(dossier, step.organisation):
            raise ValidationError({"addressee": _("Choose another side that takes part in this dossier.")})
        question = dossier.questions.create(
            about=topic,
            organisation=step.organisation,
            side=sides_of(dossier, step.organisation.pk)[0],
            addressee=addressee or "",
        )
        message = _write(step, question, text, is_note=question.is_note)
        if addressee:
            _record(step, question, "asked", gettext_noop("asked about “%(topic)s”"), message.text)
        return question


def question_answer(*, question: Question, by: User, text: str, is_note: bool = False) -> Message:
    """A reply from the side that was asked answers it; one from the side that asked asks again."""
    with step_on(question.dossier, by, *Side) as step:
        _catch_up(step, question)
        assert step.organisation is not None
        is_note = is_note or question.is_note
        if question.closed_at and not is_note:
            raise Refusal(_("This question has been closed. Ask a new one."))
        message = _write(step, question, text, is_note=is_note)
        if not is_note:
            sides = sides_of(step.dossier, step.organisation.pk)
            if question.addressee in sides or question.side in sides:
                question.is_answered = question.addressee in sides
                question.save(update_fields=["is_answered"])
            _record(step, question, "answered", gettext_noop("replied about “%(topic)s”"), message.text)
        return message


def question_close(*, question: Question, by: User) -> None:
    """Only the side that asked knows whether it has its answer."""
    with step_on(question.dossier, by, *Side) as step:
        _catch_up(step, question)
        if not question.is_note:
            step.organisation = acting_organisation(step.dossier, by, Side(question.side))
        if step.organisation is None:
            raise NotAllowed(
                _("Only the %(side)s can close its question.") % {"side": Side(question.side).label}
            )
        if question.closed_at:
            raise Refusal(_("This has been closed already."))
        question.closed_at = timezone.now()
        question.save(update_fields=["closed_at"])
        if not question.is_note:
            _record(step, question, "closed", gettext_noop("closed the question about “%(topic)s”"))


def _catch_up(step: Step, question: Question) -> None:
    """Read the thread again under the lock. In a note, one writes for the note's organisation."""
    assert step.by is not None
    question.refresh_from_db(fields=["is_answered", "closed_at"])
    if question.is_note:
        role = role_in(step.by, question.organisation_id)
        if role is None:
            raise Http404
        if role < Role.EDITOR:
            raise NotAllowed(_("This needs the role “%(role)s”.") % {"role": Role.EDITOR.label})
        step.organisation = question.organisation


def _write(step: Step, question: Question, text: str, *, is_note: bool) -> Message:
    assert step.by is not None
    assert step.organisation is not None
    text = text.replace("\r\n", "\n").strip()
    if not text:
        raise ValidationError({"text": _("Write something first.")})
    if len(text) > MOST_CHARACTERS:
        raise ValidationError({"text": _("Use at most %(most)d characters.") % {"most": MOST_CHARACTERS}})
    if is_note:
        wording = gettext_noop("%(name)s wrote a note about “%(topic)s”")
        with in_english():
            noted = wording % {"name": step.by, "topic": question.topic}
        notify(
            text=f"{noted}\n{text}",
            dossier=step.dossier,
            organisation_id=step.organisation.pk,
            url=question.get_absolute_url(),
            topic=Topic.QUESTIONS,
            by=step.by,
        )
    return question.messages.create(
        author=step.by, organisation=step.organisation, text=text, is_note=is_note
    )


@in_english()
def _record(step: Step, question: Question, verb: str, wording: str, text: str = "") -> None:
    """Every side can read it; those who ask, are asked or have joined in are told."""
    event = step.record(verb, wording, topic=question.topic, question=str(question.pk), text=text)
    writers = set(question.messages.filter(is_note=False).values_list("organisation", flat=True))
    joined = {side for writer in writers for side in sides_of(step.dossier, writer)}
    notify(
        text=f"{event.sentence}\n{text}".strip(),
        dossier=step.dossier,
        sides={Side(question.side), Side(question.addressee), *joined},
        url=question.get_absolute_url(),
        topic=Topic.QUESTIONS,
        by=step.by,
    )
