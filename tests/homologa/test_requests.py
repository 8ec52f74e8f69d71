import json
import logging
import re
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.urls import reverse
from django.utils import timezone

from homologa.logs import JsonFormatter, TextFormatter
from jobs.models import Job
from jobs.services import job_enqueue
from jobs.tasks import old_jobs_remove
from tests.system.servers import free_port

pytestmark = pytest.mark.django_db


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.INFO, "homologa")
    caplog.set_level(logging.INFO, "jobs")
    caplog.handler.setFormatter(JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_a_probe_needs_no_sign_in_and_no_known_host(client):
    assert client.get("/healthz", headers={"Host": "web-1.example.org"}).json()["ok"]


def test_readiness_fails_while_a_job_has_waited_too_long(client):
    job_enqueue(old_jobs_remove)
    assert client.get("/readyz").status_code == 200
    Job.objects.update(due_at=timezone.now() - timedelta(minutes=6))
    response = client.get("/readyz")
    assert (response.status_code, response.json()["jobs"]["ok"]) == (503, False)
    assert client.get("/healthz").status_code == 200


def test_without_its_broker_a_job_is_kept_and_readiness_fails(
    client, settings, django_capture_on_commit_callbacks
):
    settings.JOBS_BROKER_URL = f"redis://127.0.0.1:{free_port()}/0"
    with django_capture_on_commit_callbacks(execute=True):
        job_enqueue(old_jobs_remove)
    assert Job.objects.get().state == "waiting"
    assert client.get("/readyz").json()["broker"] == {"ok": False, "kind": "redis"}


@pytest.mark.parametrize(("given", "kept"), [("from-the-proxy-1", True), ('not "an" id', False), ("", False)])
def test_a_response_and_its_log_line_share_an_id(client, log, given, kept):
    response = client.get("/no-such-page/", headers={"X-Request-ID": given})
    [line] = log()
    assert (line["request_id"], line["status"]) == (response["X-Request-ID"], 404)
    assert (line["request_id"] == given) == kept


def test_a_log_line_from_a_job_has_its_id(log, run_jobs):
    job = job_enqueue(old_jobs_remove)
    run_jobs()
    assert log()[-1]["job_id"] == job.pk


@pytest.mark.parametrize("formatter", [JsonFormatter, TextFormatter])
@pytest.mark.parametrize("prefix", ["/setup/", "/invitations/", "/accounts/password/reset/key/1-"])
def test_no_one_time_link_reaches_the_log(client, log, caplog, formatter, prefix):
    caplog.handler.setFormatter(formatter())
    client.get(f"{prefix}{'s3cret' * 6}/")
    assert "/***/" in caplog.text
    assert "s3cret" not in caplog.text


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1, 192.0.2.2", "192.0.2.2"),
        (2, "192.0.2.1, 192.0.2.2, 192.0.2.3", "192.0.2.2"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_what_our_own_proxies_forwarded_is_believed(client, settings, log, proxies, forwarded, address):
    settings.TRUSTED_PROXIES = proxies
    client.get("/no-such-page/", headers={"X-Forwarded-For": forwarded})
    assert log()[-1]["client"] == address


def test_a_line_names_the_account_and_refused_access_is_a_warning(client, api, cast, log):
    own, foreign = (f"/organisations/{each.pk}/" for each in (cast.manufacturer, cast.rival))
    client.force_login(cast.applicant)
    for each, prefix in [(client, ""), (api(cast.viewer), "/api/v1")]:
        each.get(prefix + own)
        each.get(prefix + foreign)
    type(client)().get("/api/v1/me/")
    assert [(line["account"], line["level"]) for line in log() if "status" in line] == [
        (cast.applicant.pk, "info"),
        (cast.applicant.pk, "warning"),
        (cast.viewer.pk, "info"),
        (cast.viewer.pk, "warning"),
        (None, "warning"),
    ]


def test_a_refusal_that_a_page_explains_is_logged_too(client, cast, log):
    client.force_login(cast.viewer)
    manager = cast.applicant.memberships.get()
    client.post(reverse("accounts:member-remove", args=[cast.manufacturer.pk, manager.pk]))
    assert ("warning", "Step refused: not_allowed") in [(line["level"], line["message"]) for line in log()]


def test_no_text_forges_a_line_of_the_log():
    record = logging.makeLogRecord({"msg": "%s", "args": ("one\ntwo\x1b[2K",), "created": 0})
    assert re.fullmatch(
        r"1970-01-01T00:00:00.000\+00:00 .*: one\\ntwo\\x1b\[2K", TextFormatter().format(record)
    )


def test_the_api_is_not_redirected_to_https_as_a_page_is(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/register/").status_code == 301
    assert "Use HTTPS" in client.get("/api/v1/register/").json()["error"]["message"]
    assert client.get("/api/v1/register/", secure=True).status_code == 200


def test_no_page_answers_trace(client):
    assert client.trace("/").status_code == 405


def test_a_static_file_has_the_security_policy_too(client):
    assert "frame-ancestors 'none'" in client.head("/static/web/logo.svg")["Content-Security-Policy"]


def test_a_browser_stores_only_pages_with_a_form_to_fill_in(client, cast):
    client.force_login(cast.applicant)
    assert client.get(cast.manufacturer.get_absolute_url())["Cache-Control"] == "no-store"
    assert client.get(reverse("accounts:profile"))["Cache-Control"] == "private, no-cache"


def test_pages_are_limited_for_each_person_and_apart_from_the_api(client, cast, settings, monkeypatch):
    settings.PAGES_PER_MINUTE = 2
    monkeypatch.setattr("web.limits.time", SimpleNamespace(time=lambda: 45))
    client.force_login(cast.applicant)
    answers = [client.get(reverse("accounts:profile")) for _ in range(3)]
    assert [each.status_code for each in answers] == [200, 200, 429]
    assert answers[-1]["Retry-After"] == "15"
    assert client.get("/api/v1/me/").status_code == 200
    client.force_login(cast.viewer)
    assert client.get(reverse("accounts:profile")).status_code == 200


def test_the_cookie_of_messages_has_the_prefix_too(client, cast, settings):
    settings.COOKIE_PREFIX = "__Host-"
    client.force_login(cast.applicant)
    saved = client.post(reverse("accounts:profile"), {"name": "Ada", "time_zone": "UTC"})
    assert "__Host-messages" in saved.cookies
    assert "profile is saved" in client.get(saved.url).text
