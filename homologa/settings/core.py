"""What the installation is called, its secrets, and which applications make it up."""

from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from homologa.settings import environment
from homologa.settings.accounts import ACCOUNTS_APPS, ACCOUNTS_MIDDLEWARE
from homologa.settings.web import WEB_APPS, WEB_MIDDLEWARE

django_stubs_ext.monkeypatch()

PRODUCTION = environment.flag("HOMOLOGA_PRODUCTION")
DEBUG = False

if PRODUCTION:
    _GENERATE = "python3 -c 'import secrets; print(secrets.token_urlsafe(48))'"
    environment.require(
        {
            "HOMOLOGA_BASE_URL": "the public address, such as https://approvals.example.org",
            "HOMOLOGA_SECRET_KEY": f"signs sessions and links. Make one with: {_GENERATE}",
            "HOMOLOGA_SEAL_PASSPHRASE": f"protects the seal keys. Make one with: {_GENERATE}",
        },
        reason="Production mode",
    )

DATA_DIR = environment.private_folder(
    Path(environment.text("HOMOLOGA_DATA_DIR", "data")).expanduser().resolve()
)
SECRET_KEY = environment.secret("SECRET_KEY", DATA_DIR)
SEAL_PASSPHRASE = environment.secret("SEAL_PASSPHRASE", DATA_DIR)

BASE_URL = environment.url(
    "HOMOLOGA_BASE_URL",
    ["https"] if PRODUCTION else ["http", "https"],
    example="https://approvals.example.org",
    default=f"http://127.0.0.1:{environment.integer('HOMOLOGA_PORT', 8000)}",
).rstrip("/")
_address = urlsplit(BASE_URL)
if not _address.hostname or _address.path or _address.query:
    raise ImproperlyConfigured("HOMOLOGA_BASE_URL is a host with no path, like https://approvals.example.org")

ALLOWED_HOSTS = [f"[{_address.hostname}]" if ":" in _address.hostname else _address.hostname]
if not PRODUCTION:
    ALLOWED_HOSTS += ["127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]

# Homologa does not speak TLS itself, so an https address means that a proxy stands in front.
_HTTPS = _address.scheme == "https"
TRUSTED_PROXIES = environment.integer("HOMOLOGA_TRUSTED_PROXIES", 1 if _HTTPS else 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _HTTPS else None
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _HTTPS
# A browser takes such a cookie only from this very host, and only over HTTPS.
COOKIE_PREFIX = "__Host-" if _HTTPS else ""
SESSION_COOKIE_NAME, CSRF_COOKIE_NAME = f"{COOKIE_PREFIX}sessionid", f"{COOKIE_PREFIX}csrftoken"
CSRF_COOKIE_HTTPONLY = True
SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = PRODUCTION
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if PRODUCTION else 0

WEB_PROCESSES = environment.integer("HOMOLOGA_WEB_PROCESSES", 2, least=1)
WEB_THREADS = environment.integer("HOMOLOGA_WEB_THREADS", 4, least=1)
PAGES_PER_MINUTE = environment.integer("HOMOLOGA_PAGES_PER_MINUTE", 1200 if PRODUCTION else 0)

# After how many days in a stage the work queue calls a dossier overdue; 0 is never.
STAGE_DAYS = {
    stage: environment.integer(f"HOMOLOGA_DAYS_{stage.upper()}", days)
    for stage, days in {"draft": 30, "assessment": 14, "testing": 60, "decision": 21}.items()
}

INSTALLED_APPS = [
    "homologa",
    "approval",
    "reports",
    "vehicles",
    "reess",
    "dossiers",
    "documents",
    "jobs",
    *ACCOUNTS_APPS,
    *WEB_APPS,
]
MIDDLEWARE = [
    "homologa.health.probes",
    "homologa.middleware.client_address",
    "homologa.middleware.request_log",
    "homologa.middleware.memberships_once",
    *WEB_MIDDLEWARE,
    *ACCOUNTS_MIDDLEWARE,
]
ROOT_URLCONF = "homologa.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = "UTC"

_LOG_FORMAT = environment.choice("HOMOLOGA_LOG_FORMAT", ["json", "text"], "json" if PRODUCTION else "text")
_LOG_LEVEL = environment.choice(
    "HOMOLOGA_LOG_LEVEL", ["debug", "info", "warning", "error"], "info" if PRODUCTION else "warning"
).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "json": {"()": "homologa.logs.JsonFormatter"},
        "text": {"()": "homologa.logs.TextFormatter"},
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": _LOG_FORMAT}},
    # Libraries are heard only when something is wrong: at INFO, each PDF alone is hundreds of lines.
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        **{app: {"level": _LOG_LEVEL} for app in INSTALLED_APPS if "." not in app},
        "django": {"handlers": [], "level": "WARNING"},
        # The request log already has every 4xx.
        "django.request": {"level": "ERROR"},
    },
}
