"""The database, the broker, the cache, file storage and mail. Each falls back on the data folder."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from homologa.settings import environment
from homologa.settings.core import BASE_URL, DATA_DIR
from homologa.settings.web import STATIC_STORAGE

_DATABASE_URL = environment.url(
    "DATABASE_URL",
    ["postgres", "postgresql", "sqlite"],
    example="postgres://user:password@host:5432/homologa",
)
_database: dict[str, Any] = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": str(DATA_DIR / "homologa.sqlite3"),
    **(dj_database_url.parse(_DATABASE_URL) if _DATABASE_URL else {}),
    "CONN_MAX_AGE": 60,
    "CONN_HEALTH_CHECKS": True,
}
if "sqlite" in _database["ENGINE"]:
    _database["ENGINE"] = "homologa.sqlite"
    _database["OPTIONS"] = {
        # A transaction that starts as a reader cannot wait for the write lock; one that starts with it can.
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        # FULL: an approval number that was acknowledged must outlive a power cut.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
    }
else:
    # On large tables PostgreSQL would compile some queries, or start helpers for them, which takes longer
    # than running them. It would also pass over indexes, as if it were reading from a spinning disk.
    _planning = "-c jit=off -c max_parallel_workers_per_gather=0 -c random_page_cost=1.1"
    _database["OPTIONS"] = {"connect_timeout": 5, "options": _planning, **_database.get("OPTIONS", {})}
DATABASES = {"default": _database}

JOBS_BROKER_URL = environment.url("REDIS_URL", ["redis", "rediss"], example="redis://host:6379/0")
JOBS_BROKER_PREFIX = environment.text("HOMOLOGA_REDIS_PREFIX", "homologa")
JOBS_LEASE = timedelta(seconds=environment.integer("HOMOLOGA_JOB_LEASE_S", 30, least=2))
JOBS_READY_WAIT = timedelta(seconds=environment.integer("HOMOLOGA_READY_WAIT_S", 300, least=1))

_FOLDER_CACHE = {
    "BACKEND": "homologa.cache.FolderCache",
    "LOCATION": str(DATA_DIR / "cache"),
    "OPTIONS": {"MAX_ENTRIES": 5000},
}
_REDIS_CACHE = {
    "BACKEND": "homologa.cache.RedisOrFolderCache",
    "LOCATION": JOBS_BROKER_URL,
    "KEY_PREFIX": f"{JOBS_BROKER_PREFIX}:cache",
    "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
}
CACHES = {
    "default": _REDIS_CACHE if JOBS_BROKER_URL else _FOLDER_CACHE,
    "folder": _FOLDER_CACHE,
    "process": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    },
}

MEDIA_ROOT = DATA_DIR / "files"
# Not the system's temporary folder, which is often memory, and which nobody clears after a crash.
FILE_UPLOAD_TEMP_DIR = environment.private_folder(DATA_DIR / "uploads")
UPLOAD_SCAN_COMMAND = environment.command("HOMOLOGA_SCAN_COMMAND")
UPLOAD_QUOTA_BYTES = environment.integer("HOMOLOGA_QUOTA_GB", 500) * 10**9
STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "homologa.storage.FolderStorage"},
    "staticfiles": dict(STATIC_STORAGE),
}
if _bucket := environment.text("HOMOLOGA_S3_BUCKET"):
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": _bucket,
            "location": environment.text("HOMOLOGA_S3_PREFIX").strip("/"),
            "endpoint_url": environment.text("HOMOLOGA_S3_ENDPOINT_URL") or None,
            "region_name": environment.text("HOMOLOGA_S3_REGION") or None,
            "access_key": environment.text("HOMOLOGA_S3_ACCESS_KEY") or None,
            "secret_key": environment.text("HOMOLOGA_S3_SECRET_KEY") or None,
            "file_overwrite": False,
            # A larger file is read through a temporary one; by default all of it would be held in memory.
            "max_memory_size": 8 * 1024 * 1024,
        },
    }

EMAIL_BACKEND = "jobs.mail.QueueBackend"
EMAIL_HOST = environment.text("HOMOLOGA_SMTP_HOST")
EMAIL_DELIVERY_BACKEND = (
    "django.core.mail.backends.smtp.EmailBackend" if EMAIL_HOST else "jobs.mail.FolderBackend"
)
EMAIL_FILE_PATH = DATA_DIR / "mail"
_SMTP_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_security = environment.choice("HOMOLOGA_SMTP_SECURITY", list(_SMTP_PORTS), "starttls")
EMAIL_USE_TLS, EMAIL_USE_SSL = _security == "starttls", _security == "tls"
EMAIL_PORT = environment.integer("HOMOLOGA_SMTP_PORT", _SMTP_PORTS[_security])
EMAIL_HOST_USER = environment.text("HOMOLOGA_SMTP_USER")
EMAIL_HOST_PASSWORD = environment.text("HOMOLOGA_SMTP_PASSWORD")
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = environment.text(
    "HOMOLOGA_MAIL_FROM", f"Homologa <homologa@{urlsplit(BASE_URL).hostname}>"
)
