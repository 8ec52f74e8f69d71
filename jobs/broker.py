"""Celery on Redis. A message names no job: it wakes a worker, which takes whichever row is next.

So a message that arrives twice does nothing, and one that is lost is made up for by counting.
"""

import logging
import os
import ssl
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from celery import Celery, signals
from django.conf import settings
from kombu.exceptions import KombuError
from redis import RedisError

from jobs.running import job_run_next
from jobs.selectors import jobs_due
from jobs.services import workers_wake

logger = logging.getLogger(__name__)

RUN_NEXT = "jobs.run_next"
MAX_TOP_UP = 500
BROKER_ERRORS = (KombuError, RedisError, OSError)
DEAF_AFTER_S = 10
LISTEN_S = 2


class Watchdog:
    """Ends a worker that stays idle while messages wait for it, so that the supervisor starts another.

    If Redis goes away in the middle of a job, Celery fails to acknowledge it and never listens again.
    """

    def __init__(self) -> None:
        self.queues: Sequence[str] = ()
        self.at_work = threading.Lock()
        self.content_at = 0.0

    @contextmanager
    def working(self) -> Iterator[None]:
        with self.at_work:
            try:
                yield
            finally:
                self.content_at = time.monotonic()

    def watch(self, **_: object) -> None:
        self.content_at = time.monotonic()
        threading.Thread(target=self._run, name="watchdog", daemon=True).start()

    def _run(self) -> None:
        while True:
            time.sleep(LISTEN_S)
            is_called = self._is_called()
            with self.at_work:
                if not is_called:
                    self.content_at = time.monotonic()
                elif time.monotonic() - self.content_at > DEAF_AFTER_S:
                    logger.error("The worker for %s no longer hears Redis", ", ".join(self.queues))
                    os._exit(1)

    def _is_called(self) -> bool:
        try:
            return any(map(_message_count, self.queues))
        except BROKER_ERRORS:
            return False


watchdog = Watchdog()


@cache
def celery_app(url: str, prefix: str) -> Celery:
    # Celery's Django fix-up would reconnect to the database for every job.
    app = Celery("homologa", broker=url, fixups=[], set_as_current=False)
    app.conf.update(
        broker_transport_options={"global_keyprefix": f"{prefix}:", "socket_keepalive": True},
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        task_ignore_result=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
    )
    if url.startswith("rediss:"):  # Left to itself, Celery accepts any certificate.
        app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    app.task(name=RUN_NEXT, shared=False)(_run_next)
    return app


def wake(queue: str, count: int = 1) -> None:
    """Never fails: the job is safe in its row, and `top_up` wakes a worker once Redis is back."""
    try:
        with _connection() as connection:
            for _ in range(count):
                _app().send_task(
                    RUN_NEXT, [queue], queue=queue, connection=connection, retry=False, ignore_result=True
                )
    except BROKER_ERRORS as error:
        logger.warning("Redis does not answer, so the %s queue waits: %s", queue, error)


def top_up(queue: str) -> None:
    """See that there is a message for each due job: after a retry's pause, a crash, or an emptied Redis."""
    if due := jobs_due().filter(queue=queue)[:MAX_TOP_UP].count():
        missing = due - _message_count(queue)
        if missing > 0:
            wake(queue, missing)


def answers() -> bool:
    try:
        with _connection() as connection:
            return bool(connection.default_channel.client.ping())
    except BROKER_ERRORS:
        return False


def consume(queues: Sequence[str]) -> None:
    """Be a Celery worker until SIGTERM. It runs one job at a time; the supervisor starts several."""
    signals.setup_logging.connect(keep_logging)
    watchdog.queues = queues
    signals.worker_ready.connect(watchdog.watch)
    _app().Worker(
        hostname=f"{'+'.join(queues)}-{os.getpid()}@%h",
        queues=list(queues),
        pool="solo",
        concurrency=1,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()


def _run_next(queue: str) -> None:
    with watchdog.working():
        job = job_run_next(queue)
    # A twin's own message may have come while this job held it back.
    if job and jobs_due().filter(fingerprint=job.fingerprint).exists():
        workers_wake(queue)


def _message_count(queue: str) -> int:
    with _connection() as connection:
        return int(connection.default_channel.queue_declare(queue).message_count)


def _app() -> Celery:
    return celery_app(settings.JOBS_BROKER_URL, settings.JOBS_BROKER_PREFIX)


@contextmanager
def _connection() -> Iterator[Any]:
    """One that gives up at once, since a person may be waiting for their page."""
    impatient = {"socket_connect_timeout": 1, "socket_timeout": 1, "max_retries": 0}
    with _app().connection_for_write(transport_options=impatient) as connection:
        yield connection


def keep_logging(**_: object) -> None:
    """While anything listens for this signal, Celery leaves Django's logging as it is."""
