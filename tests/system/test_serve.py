import json
import os
import re
import signal
import stat

import pytest

from tests.system.servers import free_port, listens, s3_bucket, wait_until

pytestmark = pytest.mark.system

PRODUCTION = {
    "HOMOLOGA_PRODUCTION": "1",
    "HOMOLOGA_BASE_URL": "https://approvals.example.org",
    "HOMOLOGA_SECRET_KEY": "a fictional secret key, long and varied enough for Django: 0123456789",
    "HOMOLOGA_SEAL_PASSPHRASE": "a fictional passphrase",
}
THROUGH_PROXY = {
    "Host": "approvals.example.org",
    "X-Forwarded-Proto": "https",
    "X-Forwarded-For": "192.0.2.7",
}


def test_a_new_installation_leads_to_its_first_administrator(installation):
    wait_until(lambda: "/setup/" in installation.log)
    [path] = re.findall(rf"http://127.0.0.1:{installation.port}(/setup/\S+)", installation.log)
    assert installation.get(path).status == 200
    assert installation.get("/readyz").json()["ok"]


def test_ctrl_c_ends_every_process_quietly_and_the_secrets_stay(installation):
    secret = installation.data_dir / "secrets/secret_key"
    before = secret.read_text()
    wait_until(lambda: installation.query("SELECT id FROM jobs_job WHERE state = 'done'"))
    for process in installation.processes:
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(30) == 0
        with pytest.raises(ProcessLookupError):
            os.killpg(process.pid, 0)
    assert not listens(installation.port)
    assert "Traceback" not in installation.log

    installation.serve()
    assert secret.read_text() == before
    assert stat.S_IMODE(secret.stat().st_mode) == 0o600


def test_processes_that_start_together_migrate_once(install, set_up):
    installation = install(set_up)
    workers = [installation.spawn("worker", "--queues", "logs") for _ in range(3)]
    wait_until(
        lambda: installation.log.count("Working on") == 3 or any(one.poll() for one in workers), timeout_s=120
    )
    assert [worker.poll() for worker in workers] == [None] * 3


def test_all_processes_count_in_one_cache(install, set_up):
    installation = install(set_up)
    count = "from django.core.cache import cache; cache.add('n', 0); result = cache.incr('n')"
    assert [installation.execute(count), installation.execute(count)] == [1, 2]
    assert (installation.data_dir / "cache").exists() != installation.has_broker


def test_production_works_behind_a_proxy_and_logs_each_request(install):
    installation = install(**PRODUCTION).start()
    assert not (installation.data_dir / "secrets").exists()

    page = installation.get("/accounts/login/", THROUGH_PROXY)
    assert page.status == 200
    assert "max-age" in page.headers["Strict-Transport-Security"]
    assert re.match(r"__Host-csrftoken=.*HttpOnly.*Secure", page.headers["Set-Cookie"].strip())
    assert installation.get("/accounts/login/", {"Host": "approvals.example.org"}).status == 301
    assert installation.get("/accounts/login/", THROUGH_PROXY | {"Host": "other.example.org"}).status == 400

    lines = [json.loads(line) for line in installation.log.splitlines() if line.startswith("{")]
    [line] = [line for line in lines if line.get("request_id") == page.headers["X-Request-ID"]]
    assert (line["path"], line["status"], line["client"]) == ("/accounts/login/", 200, "192.0.2.7")


def test_production_stops_for_a_missing_seal_key_or_the_demo_and_warns_of_an_expired_key(at_work, stocked):
    passphrase = (stocked("sqlite")[0].data_dir / "secrets/seal_passphrase").read_text().strip()
    installation = at_work(**PRODUCTION | {"HOMOLOGA_SEAL_PASSPHRASE": passphrase}).installation
    assert "no issues" in installation.manage(
        "check", "--deploy", "--database=default", "--fail-level=WARNING"
    )

    installation.query("DELETE FROM documents_sealkey WHERE subject = 'Fictional Vehicle Authority'")
    output = installation.run("serve", "--port", "0", status=1)
    assert "Fictional Vehicle Authority has no seal key" in output
    installation.run(*re.search("`homologa (.*?)`", output)[1].split())

    installation.query("UPDATE documents_sealkey SET valid_until = valid_from WHERE subject LIKE 'Sample%'")
    assert "passwords are public" in installation.run("serve", "--port", "0", status=1)
    installation.query("UPDATE accounts_user SET is_active = false")
    installation.serve()
    assert "Sample Test Laboratory cannot seal" in installation.log


def test_the_demo_stays_out_of_production(install):
    assert "production" in install(**PRODUCTION).run("serve", "--demo", "--port", "0", status=1)


def test_a_database_that_does_not_answer_is_named(install):
    installation = install(DATABASE_URL=f"postgres://homologa:hidden@127.0.0.1:{free_port()}/homologa")
    output = installation.run("serve", "--port", "0", status=1)
    assert "DATABASE_URL" in output
    assert "Traceback" not in output
    assert "hidden" not in output


def test_a_bucket_that_does_not_exist_stops_the_start(install):
    with s3_bucket() as settings:
        installation = install(**settings | {"HOMOLOGA_S3_BUCKET": "misspelt"})
        assert "HOMOLOGA_S3_BUCKET" in installation.run("serve", "--port", "0", status=1)


def test_an_unknown_queue_is_refused_with_the_known_ones(install):
    assert "verdicts, documents" in install().run("worker", "--queues", "logs,verdict", status=1)
