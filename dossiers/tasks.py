from email.utils import parseaddr
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from dossiers.models import Attachment, Notification
from dossiers.selectors import notifications_in_force
from jobs.registry import Queue, task
from web.languages import retold

SUBJECT_LENGTH = 150


@task(queue=Queue.MAIL, title=_("Send notifications by e-mail"))
def notifications_mail(*, ids: list[str]) -> None:
    """Only to those who still take part. A second attempt leaves out those whom the first one reached."""
    due = notifications_in_force().filter(pk__in=ids, awaits_mail=True).select_related("user", "dossier")
    refusal = None
    with get_connection(settings.EMAIL_DELIVERY_BACKEND) as connection:
        for notification in due:
            try:
                with translation.override(notification.user.language or settings.LANGUAGE_CODE):
                    connection.send_messages([_message(notification)])
            except SMTPRecipientsRefused as error:  # One dead address must not hold up the others.
                refusal = error
            else:
                Notification.objects.filter(pk=notification.pk).update(awaits_mail=False)
    if refusal:
        raise refusal


@task(queue=Queue.LOGS, title=_("Erase a removed file"))
def stored_file_erase(*, path: str) -> None:
    """Unless another dossier shares it, as one that was opened for another market does."""
    if not Attachment.objects.filter(file=path).exists():
        default_storage.delete(path)


def _message(notification: Notification) -> EmailMessage:
    headline = retold(notification.headline)
    context = {"notification": notification, "headline": headline, "base_url": settings.BASE_URL}
    if dossier := notification.dossier:
        headline = f"[{dossier.reference} {Truncator(dossier.name).chars(50)}] {headline}"
    # A mail program would decode what follows "=?".
    subject = Truncator(" ".join(headline.split()).replace("=?", "= ?")).chars(SUBJECT_LENGTH)
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return EmailMessage(
        subject,
        render_to_string("dossiers/email/notification.txt", context),
        to=[notification.user.email],
        headers={"Message-ID": f"<{notification.pk}@{domain}>", "Auto-Submitted": "auto-generated"},
    )
