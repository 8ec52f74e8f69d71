"""Log lines that say which request or job they belong to."""

import json
import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime

from jobs.context import current_job

request_id: ContextVar[str] = ContextVar("request_id", default="")

# The links that let someone in: the first administrator's, an invitation, a password reset.
ONE_TIME_LINK = re.compile(r"(/setup/|/invitations/|/password/reset/key/)[\w-]{20,}")
CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def _without_secrets(line: str) -> str:
    return ONE_TIME_LINK.sub(r"\1***", line)


def _time(record: logging.LogRecord) -> str:
    return datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")


def _context() -> dict[str, object]:
    job = current_job.get()
    fields = {"request_id": request_id.get(), "job_id": job and job.pk}
    return {name: value for name, value in fields.items() if value}


class JsonFormatter(logging.Formatter):
    """One object a line. `extra={"fields": {...}}` adds to it."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": _time(record),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **_context(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return _without_secrets(json.dumps(line, default=str))


class TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802
        context = "".join(f" {name}={value}" for name, value in _context().items())
        # A line break in someone's text must not pass for an entry of its own.
        message = CONTROLS.sub(lambda found: ascii(found[0])[1:-1], _without_secrets(record.message))
        return f"{_time(record)} {record.levelname} {record.name}: {message}{context}"
