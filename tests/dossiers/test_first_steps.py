import pytest
from django.urls import reverse

from accounts.models import Designation, Membership, Role


def steps_of(client, user):
    client.force_login(user)
    return [row.title for row in client.get("/").context["first_steps"]["rows"]]


def test_a_new_manager_is_told_what_keeps_dossiers_away(cast, client):
    Membership.objects.filter(user__in=[cast.officer, cast.signer]).update(role=Role.MANAGER)
    assert steps_of(client, cast.officer) == steps_of(client, cast.signer) == []

    Designation.objects.all().delete()
    Membership.objects.filter(organisation=cast.service).exclude(user=cast.signer).update(role=Role.VIEWER)
    assert steps_of(client, cast.officer) == ["Designate a technical service"]
    assert steps_of(client, cast.signer) == ["Ask an authority to designate you", "Invite a colleague"]
    assert steps_of(client, cast.engineer) == steps_of(client, cast.applicant) == []


@pytest.mark.parametrize("host", ["", "mail.example.org"])
def test_whoever_invites_is_told_when_no_mail_leaves(cast, client, settings, host):
    settings.EMAIL_HOST = host
    for user in (cast.administrator, cast.applicant):
        client.force_login(user)
        page = client.get(reverse("accounts:members", args=[cast.manufacturer.pk])).text
        assert ("sends no e-mail" in page) == (not host)
        assert (str(settings.EMAIL_FILE_PATH) in page) == (not host and user.is_administrator)
