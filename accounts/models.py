"""Organisations and the people who act for them."""

import functools
import re
import uuid
import zoneinfo
from typing import Any

from allauth.account.models import EmailAddress
from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from rules.catalogue import RULEBOOKS
from web.text import fold


def validate_one_line(text: str) -> None:
    """Names go into the subjects of e-mails and onto forms."""
    # Not an inverse RegexValidator, whose pattern the API's schema would publish as one to match.
    if re.search(r"[\x00-\x1f\x7f\x85\u2028\u2029]", text):
        raise ValidationError(_("Write this on one line."))


@functools.cache
def time_zones() -> list[str]:
    return sorted(zoneinfo.available_timezones() - {"localtime", "Factory"})


def validate_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError(_("There is no such time zone. Give one like Europe/Amsterdam."))


class SearchField(models.TextField[str, str]):
    """The words that a list's search box finds a row by, kept up to date by `save`."""

    def pre_save(self, model_instance: Any, add: bool) -> str:
        return fold(*(getattr(model_instance, name) for name in model_instance.SEARCHED))


class UserManager(BaseUserManager["User"]):
    @classmethod
    def normalize_email(cls, email: str | None) -> str:
        return (email or "").strip().lower()

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=self.normalize_email(username))

    @transaction.atomic
    def create_user(self, email: str, password: str | None = None, **fields: object) -> "User":
        """The address counts as verified: it received an invitation, or the operator vouches for it."""
        user = self.model(email=self.normalize_email(email), **fields)
        user.set_password(password)
        user.full_clean()
        user.save()
        EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: object) -> "User":
        return self.create_user(email, password, is_administrator=True, **fields)


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=200, validators=[validate_one_line])
    time_zone = models.CharField(
        _("time zone"), max_length=64, default="UTC", validators=[validate_time_zone]
    )
    language = models.CharField(max_length=16, blank=True)  # Of their last sign-in, for e-mail.
    is_active = models.BooleanField(default=True)
    is_administrator = models.BooleanField(_("administers this installation"), default=False)
    search_text = SearchField(editable=False, blank=True)

    objects = UserManager()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]
    SEARCHED = ["name", "email"]

    def __str__(self) -> str:
        return self.name


class Organisation(models.Model):
    """Any organisation can apply. An Indian test agency is both a technical service and an authority."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(_("name"), max_length=200, validators=[validate_one_line])
    address = models.TextField(_("address"), max_length=500)
    place = models.CharField(_("place of issue"), max_length=100, blank=True, validators=[validate_one_line])
    code = models.CharField(
        _("prefix of report and certificate numbers"),
        max_length=12,
        blank=True,
        validators=[
            RegexValidator(r"\A[A-Z][A-Z0-9]*\Z", _("Use letters and digits only, starting with a letter."))
        ],
    )
    is_technical_service = models.BooleanField(_("technical service"), default=False)
    is_authority = models.BooleanField(_("type approval authority"), default=False)
    party_number = models.PositiveSmallIntegerField(
        _("contracting party"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(99)],
    )
    requires_two_factor = models.BooleanField(_("require two-factor sign-in"), default=False)
    version = models.PositiveIntegerField(default=1, editable=False)
    search_text = SearchField(editable=False, blank=True)

    SEARCHED = ["name", "address", "place", "code"]

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["code"], condition=~models.Q(code=""), name="one_code")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:organisation", args=[self.pk])

    @property
    def issues_documents(self) -> bool:
        return self.is_technical_service or self.is_authority

    @property
    def members_need_two_factor(self) -> bool:
        return self.requires_two_factor or settings.TWO_FACTOR_REQUIRED_OF == "everyone"

    @property
    def kind(self) -> str:
        if self.is_authority:
            return str(_("Technical service and authority") if self.is_technical_service else _("Authority"))
        return str(
            _("Technical service") if self.is_technical_service else _("Manufacturer or representative")
        )


class Role(models.IntegerChoices):
    """Each role may do what the ones before it may."""

    VIEWER = 1, _("Viewer")
    EDITOR = 2, _("Editor")
    SIGNATORY = 3, _("Signatory")
    MANAGER = 4, _("Manager")


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(_("role"), choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "organisation"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} at {self.organisation}"


class Accreditation(models.Model):
    """A manufacturer lets a representative apply in its name (R100 3.1.1, 3.2.1)."""

    manufacturer = models.ForeignKey(Organisation, models.CASCADE, related_name="accreditations_given")
    representative = models.ForeignKey(Organisation, models.CASCADE, related_name="accreditations_held")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["manufacturer", "representative"], name="one_accreditation")
        ]

    def __str__(self) -> str:
        return f"{self.representative} for {self.manufacturer}"


class Designation(models.Model):
    """An authority accepts a technical service's reports under one rulebook."""

    authority = models.ForeignKey(Organisation, models.CASCADE, related_name="designations_given")
    technical_service = models.ForeignKey(Organisation, models.CASCADE, related_name="designations_held")
    rulebook = models.CharField(max_length=40)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["authority", "technical_service", "rulebook"], name="one_designation"
            )
        ]

    def __str__(self) -> str:
        return f"{self.technical_service} for {self.rulebook}"

    @property
    def rulebook_title(self) -> str:
        return RULEBOOKS[self.rulebook].title if self.rulebook in RULEBOOKS else self.rulebook


class Credential(models.Model):
    """A secret that is shown once and expires. Only its digest is kept."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(_("created"), default=timezone.now, editable=False)
    expires_at = models.DateTimeField(_("expires"))

    class Meta:
        abstract = True
        ordering = ["-created_at"]

    @property
    def is_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Token(Credential):
    """Lets a program use the API as one person."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100)
    made_with = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="+")
    last_used_at = models.DateTimeField(_("last used"), null=True, blank=True)

    def __str__(self) -> str:
        return self.name


class Invitation(Credential):
    """The only way into an organisation, and for all but an administrator the only way to an account."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("e-mail address"))
    role = models.PositiveSmallIntegerField(_("role"), choices=Role)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="invitations_sent")

    class Meta(Credential.Meta):
        constraints = [models.UniqueConstraint(fields=["organisation", "email"], name="one_invitation")]

    def __str__(self) -> str:
        return f"{self.email} to {self.organisation}"


class Change(models.Model):
    """Who changed an organisation's people or powers, and when."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="changes")
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()

    class Meta:
        ordering = ["-at", "-id"]

    def __str__(self) -> str:
        return self.text
