"""The processes that do background work: some for each queue, and one for the upkeep."""

import gc
import logging
import signal
import time
from collections.abc import Callable, Sequence
from functools import partial

from django.conf import settings
from django.db import close_old_connections

from jobs import upkeep
from jobs.running import job_run_next

logger = logging.getLogger(__name__)

POLL_S = 0.2
UPKEEP_S = 2
PAUSE_AFTER_ERROR_S = 3


def worker_processes(queues: Sequence[str], *, concurrency: int = 1) -> dict[str, Callable[[], None]]:
    """What each process runs until it gets SIGTERM, by name."""
    processes: dict[str, Callable[[], None]] = {
        f"{queue}-{number}": partial(_work, queue) for queue in queues for number in range(1, concurrency + 1)
    }
    return processes | {"upkeep": partial(_repeat, partial(_keep_up, queues), pause_s=UPKEEP_S)}


def _work(queue: str) -> None:
    gc.set_threshold(20_000)  # Laying out a page makes objects by the hundred thousand, and keeps most.
    if settings.JOBS_BROKER_URL:
        from jobs import broker

        broker.consume([queue])
    else:
        _repeat(partial(job_run_next, queue), pause_s=POLL_S)


def _keep_up(queues: Sequence[str]) -> None:
    close_old_connections()
    upkeep.jobs_recover_expired()
    upkeep.jobs_enqueue_periodic()
    if settings.JOBS_BROKER_URL:
        from jobs import broker

        for queue in queues:
            broker.top_up(queue)


def _repeat(step: Callable[[], object], *, pause_s: float) -> None:
    """Pause whenever the step found nothing to do. SIGTERM lets the step in hand finish."""
    stop_signals: list[int] = []
    signal.signal(signal.SIGTERM, lambda number, _frame: stop_signals.append(number))
    while not stop_signals:
        try:
            resume_at = 0 if step() else time.monotonic() + pause_s
        except Exception:  # The database or the broker is away, and will be back.
            logger.exception("Background work is held up")
            resume_at = time.monotonic() + PAUSE_AFTER_ERROR_S
        while not stop_signals and time.monotonic() < resume_at:
            time.sleep(POLL_S)
