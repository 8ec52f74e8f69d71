import re
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import password_validation
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from accounts.models import Organisation, User

FEWEST_DIFFERENT_CHARACTERS = 5
# Fewer characters than this, once runs and repeats are taken out, are soon guessed.
FEWEST_UNFORESEEN_CHARACTERS = 7

CONTEXT_WORDS = [
    "administrator",
    "approval",
    "authority",
    "battery",
    "dossier",
    "electric",
    "password",
    "reess",
    "type",
    "vehicle",
]

_RUNS = [
    "abcdefghijklmnopqrstuvwxyz",
    "01234567890",
    "qwertyuiop",
    "qwertzuiop",
    "azertyuiop",
    "asdfghjkl",
    "zxcvbnm",
]
_STEPS = {run[at : at + 3] for each in _RUNS for run in (each, each[::-1]) for at in range(len(run) - 2)}
_LOOKALIKES = str.maketrans("@4310$57!", "aaeiossti")
_MOST_EXAMINED = 64


class CommonPasswordValidator(password_validation.CommonPasswordValidator):
    """Few on Django's list are long enough to be accepted anyway, so this also knows them in disguise."""

    def validate(self, password: str, user: object = None) -> None:
        text = password[:_MOST_EXAMINED].casefold()
        word = re.sub(r"^[\W\d_]{1,8}|[\W\d_]{1,8}$", "", text)
        for each in (password, word, word[::-1], word.translate(_LOOKALIKES), _once(word)):
            if each:
                super().validate(each)


class BreachedPasswordValidator(password_validation.CommonPasswordValidator):
    """The operator's own list. No password, nor a part of its hash, is sent anywhere."""

    def get_error_message(self) -> str:
        return _("This password is known from a breach.")

    def get_help_text(self) -> str:
        return _("Your password can’t be one that is known from a breach.")


def _once(text: str) -> str:
    """What is repeated, if the text is nothing else."""
    return text[: (text * 2).find(text, 1)]


def _unforeseen(password: str) -> int:
    """How many characters neither repeat the whole nor continue a run of the alphabet or the keyboard."""
    text = _once(password[:_MOST_EXAMINED].casefold())
    return sum(text[max(at - 2, 0) : at + 1] not in _STEPS for at in range(len(text)))


class GuessablePasswordValidator:
    """What a guesser would try here, and no list of common passwords holds."""

    def validate(self, password: str, user: object = None) -> None:
        if "homologa" in password.casefold():
            raise ValidationError(
                _("This password contains the name of this service."), code="password_names_service"
            )
        if len(set(password.casefold())) < FEWEST_DIFFERENT_CHARACTERS:
            raise ValidationError(
                _("This password only repeats a few characters."), code="password_repetitive"
            )
        if _unforeseen(password) < FEWEST_UNFORESEEN_CHARACTERS:
            raise ValidationError(_("This password follows a simple pattern."), code="password_patterned")

    def get_help_text(self) -> str:
        return _("Your password can’t name this service, or follow a simple pattern.")


class ContextPasswordValidator:
    """Words of the trade, the host's name and the person's organisations count for nothing."""

    def validate(self, password: str, user: User | None = None) -> None:
        names = [urlsplit(settings.BASE_URL).hostname or ""]
        if user:
            theirs = Q(memberships__user__email=user.email) | Q(invitations__email=user.email)
            names += Organisation.objects.filter(theirs).values_list("name", flat=True).distinct()
        words = {*CONTEXT_WORDS, *re.findall(r"[^\W\d_]{3,}", " ".join(names).casefold())}
        pattern = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
        rest, found = re.subn(rf"[\W_]?(?:{pattern})", "", password.casefold())
        if found and _unforeseen(rest) < FEWEST_UNFORESEEN_CHARACTERS:
            raise ValidationError(
                _("This password is little more than words about your organisation or type approval."),
                code="password_from_context",
            )

    def get_help_text(self) -> str:
        return _("Your password can’t rest on your organisation’s name.")
