"""What is under the bell, and the choice of what to be told."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from dossiers.listings import NotificationListing
from dossiers.models import Delivery, Topic
from dossiers.notifying import notifications_read, preferences_set
from dossiers.selectors import deliveries_of, notifications_of, unread_count
from dossiers.shell import SignedInRequest
from dossiers.views.base import posted
from web.forms import Segmented
from web.list_pages import ShownList, render_lists
from web.pages import form_page


def inbox(request: SignedInRequest) -> HttpResponseBase:
    if request.method == "POST":
        notifications_read(user=request.user)
        return redirect("notifications")
    shown = ShownList(request, NotificationListing, notifications_of(request.user).select_related("dossier"))
    context = {"notifications": shown, "unread": unread_count(request.user)}
    return render_lists(request, "dossiers/notifications.html", context)


@require_safe
def follow(request: SignedInRequest, notification_id: UUID) -> HttpResponse:
    notification = get_object_or_404(notifications_of(request.user), pk=notification_id)
    notifications_read(user=request.user, notification_id=notification_id)
    return redirect(notification.target_url)


def _choice(topic: Topic, help_text: StrOrPromise) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=topic.label, help_text=help_text, choices=Delivery.choices, widget=Segmented
    )


class PreferencesForm(forms.Form):
    turn = _choice(Topic.TURN, _("An application, a signed report or a returned dossier makes it your turn."))
    progress = _choice(Topic.PROGRESS, _("Every other milestone of a dossier that you take part in."))
    questions = _choice(Topic.QUESTIONS, _("Questions to or from your side, and your colleagues' notes."))
    reminders = _choice(Topic.REMINDERS, _("Something falls due, such as an inspection."))


def preferences(request: SignedInRequest) -> HttpResponse:
    form = PreferencesForm(posted(request), initial=deliveries_of(request.user))
    if form.is_valid():
        preferences_set(user=request.user, deliveries=form.cleaned_data)
        messages.success(request, _("Your choices have been saved."))
        return redirect("notifications")
    return form_page(
        request,
        form,
        title=_("Choose your notifications"),
        intro=_("E-mail goes to %(address)s. You are never told of your own steps.")
        % {"address": request.user.email},
        cancel_url=reverse("notifications"),
        breadcrumbs=[(_("Notifications"), reverse("notifications"))],
    )
