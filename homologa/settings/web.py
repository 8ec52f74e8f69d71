"""Pages, static files and the API."""

from pathlib import Path

from django.utils.translation import gettext_lazy as _

from homologa.settings.languages import languages_in

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
ASSETS_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

WEB_APPS = [
    "web",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
WEB_MIDDLEWARE = [
    "web.middleware.PlainApiMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "web.middleware.ErrorMiddleware",
    # Before the CSRF check, which reads the whole body.
    "web.middleware.InputMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "web.middleware.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
MESSAGE_STORAGE = "web.messages.Storage"
FORM_RENDERER = "web.forms.Renderer"
LANGUAGE_CODE = "en-gb"
LOCALE_PATHS = [_PACKAGE / "locale"]
LANGUAGES = languages_in(LOCALE_PATHS[0])

# Static files are indexed once at start and served from where they lie, so there is nothing to collect.
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
STATIC_STORAGE = {"BACKEND": "web.assets.VersionedStorage"}
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 24 * 3600

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

# A view raises the first with `web.limits.accepts_upload`. The second bounds all that is not a file.
MAX_REQUEST_BYTES = 5_000_000
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_REQUEST_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5_000

FILTERS_EMPTY_CHOICE_LABEL = _("Any")

API_USER_RATE_PER_MINUTE = 1200
API_ANONYMOUS_RATE_PER_MINUTE = 120
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "accounts.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["web.api.throttling.Throttle"],
    "DEFAULT_PARSER_CLASSES": ["web.api.formats.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["web.api.formats.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "web.api.formats.Negotiation",
    "DEFAULT_PAGINATION_CLASS": "web.api.pagination.Pagination",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "web.api.schema.Schema",
    "EXCEPTION_HANDLER": "web.api.errors.handle",
    "COERCE_DECIMAL_TO_STRING": False,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Homologa API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Everything that the pages do, through the same rules. Send `Authorization: Bearer TOKEN`, with a "
        "token from your profile. Numbers are read and written as exact decimals. Every error has the form "
        "`Error`. A write with an `Idempotency-Key` can be sent again without harm."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "SideEnum": "dossiers.models.Side",
        "DeliveryEnum": "dossiers.models.Delivery",
        "VehicleCategoryEnum": "rules.characteristics.categories.CATEGORIES",
    },
}
