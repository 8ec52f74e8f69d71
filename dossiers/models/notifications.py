"""What each person is told, and how."""

import uuid

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, SearchField, User
from dossiers.models.dossiers import Dossier


class Topic(models.TextChoices):
    TURN = "turn", _("A dossier comes to you")
    PROGRESS = "progress", _("Progress and decisions")
    QUESTIONS = "questions", _("Questions, answers and notes")
    REMINDERS = "reminders", _("Reminders")


class Delivery(models.TextChoices):
    EMAIL = "email", _("Here and by e-mail")
    BELL = "bell", _("Here only")
    OFF = "off", _("Off")


class Preference(models.Model):
    """With no row, a topic is delivered by e-mail too."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    topic = models.CharField(max_length=20, choices=Topic)
    delivery = models.CharField(max_length=10, choices=Delivery)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "topic"], name="one_preference")]

    def __str__(self) -> str:
        return f"{self.topic}: {self.delivery}"


class Notification(models.Model):
    """It is shown and mailed only while the person acts for `organisation`, and that takes part."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    dossier = models.ForeignKey(Dossier, models.CASCADE, null=True, blank=True, related_name="+")
    topic = models.CharField(max_length=20, choices=Topic)
    text = models.TextField()
    url = models.CharField(max_length=300, blank=True)
    once = models.CharField(max_length=200, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    read_at = models.DateTimeField(null=True, blank=True)
    awaits_mail = models.BooleanField(default=False)
    search_text = SearchField(editable=False, blank=True)

    SEARCHED = ["text"]

    class Meta:
        ordering = ["-created_at", "-id"]
        indexes = [
            models.Index(fields=["user", "created_at", "id"], name="notification_by_time"),
            models.Index(fields=["user"], condition=Q(read_at=None), name="notification_unread"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["once", "user"], condition=~Q(once=""), name="told_once")
        ]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        return reverse("notification", args=[self.pk])

    @property
    def headline(self) -> str:
        return self.text.partition("\n")[0]

    @property
    def detail(self) -> str:
        return self.text.partition("\n")[2]

    @property
    def icon(self) -> str:
        return {"turn": "inbox", "questions": "message", "reminders": "clock"}.get(self.topic, "history")

    @property
    def target_url(self) -> str:
        return self.url or (self.dossier.get_absolute_url() if self.dossier else reverse("notifications"))
