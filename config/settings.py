"""Settings come from the environment; docs/operations.md lists the variables."""

import gc
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
from django.utils.functional import lazy
from pythonjsonlogger.core import RESERVED_ATTRS

from config import home

django_stubs_ext.monkeypatch()
# Imports and runs make millions of short-lived objects and few cycles.
gc.set_threshold(100_000, 20, 20)
env = environ.Env()
CONFIG = Path(__file__).resolve().parent
HOME = home.path()

DEBUG = False
SECRET_KEY = env.str("SECRET_KEY", "") or lazy(cache(home.secret_key), str)()
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=["localhost", "127.0.0.1"])
# Off only where the site listens on loopback alone, as `serve` and `demo` do.
HTTPS = env.bool("ICAP_LEDGER_HTTPS", True)
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_REDIRECT_EXEMPT = [r"^(health|ready)/$"]
SECURE_HSTS_SECONDS = 365 * 86400 if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        # The admin theme's Alpine.js evaluates its attributes, and sets styles in line.
        "script-src": ["'self'", "'unsafe-eval'"],
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
REQUESTS_A_MINUTE = env.int("ICAP_LEDGER_REQUESTS_A_MINUTE", 600)
PROXIES = env.int("ICAP_LEDGER_PROXIES", 0)
FIXED_TODAY = date.fromisoformat(day) if (day := env.str("ICAP_LEDGER_TODAY", "")) else None

INSTALLED_APPS = [
    "compliance",
    "settlement",
    "unfold.apps.BasicAppConfig",
    "unfold.contrib.filters",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_otp.middleware.OTPMiddleware",
    "compliance.access.gate.Gate",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
FORM_RENDERER = "compliance.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside this package.
        "DIRS": [CONFIG / "packaged_templates", CONFIG.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "compliance.clock.for_templates",
                "compliance.access.actors.for_templates",
            ],
            "builtins": ["compliance.templatetags.words"],
        },
    }
]

DATABASES: dict[str, Any] = {
    "default": env.db_url_config(env.str("DATABASE_URL"))
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "ledger.sqlite3"}
}
USES_SQLITE = "sqlite" in DATABASES["default"]["ENGINE"]
if USES_SQLITE:
    DATABASES["default"]["OPTIONS"] = {
        # Taking the write lock at BEGIN stands in for PostgreSQL's row locks.
        "transaction_mode": "IMMEDIATE",
        "timeout": 300,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
    }
else:
    DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CELERY_BROKER_URL = env.str("REDIS_URL", "") or "filesystem://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
    "socket_connect_timeout": 2,
    "max_retries": 0,
    # No message needs restoring, and kombu's attempt after Redis dies hangs the worker for good.
    "ack_emulation": False,
}
if CELERY_BROKER_URL == "filesystem://localhost":
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(HOME / "broker"),
        "data_folder_out": str(HOME / "broker"),
        "control_folder": str(HOME / "broker-control"),
        "polling_interval": 0.2,
    }
else:
    CACHES = {
        "default": {
            "BACKEND": "django.core.cache.backends.redis.RedisCache",
            "LOCATION": CELERY_BROKER_URL,
            "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
            "KEY_PREFIX": env.str("ICAP_LEDGER_QUEUE", "icap-ledger"),
        }
    }
CELERY_TASK_DEFAULT_QUEUE = env.str("ICAP_LEDGER_QUEUE", "icap-ledger")
CELERY_TIMEZONE = "UTC"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# Beat keeps no state worth a file: what is due is decided from the database at each tick.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
TICK_SECONDS = env.float("ICAP_LEDGER_TICK_SECONDS", 30)
CELERY_BEAT_SCHEDULE = {
    "tick": {"task": "settlement.tick", "schedule": TICK_SECONDS, "options": {"expires": 300}}
}
# How long a share of a run may stay unfinished before another process does it as well.
LEASE_SECONDS = env.int("ICAP_LEDGER_LEASE_SECONDS", 30)

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}"}
    for name in ("MinimumLengthValidator", "CommonPasswordValidator", "NumericPasswordValidator")
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
PERMISSIONS = "config.permissions.PERMISSIONS"
REQUIRE_TOTP = env.bool("ICAP_LEDGER_REQUIRE_TOTP", False)
OTP_TOTP_ISSUER = "ICAP Ledger"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=30)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False
AXES_LOCKOUT_TEMPLATE = "access/locked_out.html"
# By name alone: behind a proxy every user shares one address, and a guesser can change theirs.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]

ISSUER = env.str("ICAP_LEDGER_ISSUER", "Installed Capacity Compliance")
SITE_ADDRESS = env.str("ICAP_LEDGER_ADDRESS", "http://127.0.0.1:8000")
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "icap-ledger@localhost")
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = HOME / "mail"
EMAIL_TIMEOUT = 15
if env.str("EMAIL_URL", ""):
    globals().update(env.email_url("EMAIL_URL"))

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["compliance.api.plumbing.GateAuthentication"],
    "DEFAULT_PARSER_CLASSES": ["compliance.api.plumbing.ExactParser"],
    "DEFAULT_RENDERER_CLASSES": ["compliance.api.plumbing.ExactRenderer"],
    "DEFAULT_PAGINATION_CLASS": "compliance.api.plumbing.Cursor",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_PERMISSION_CLASSES": [],
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "compliance.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "ICAP Ledger",
    "DESCRIPTION": "Send a token from an administrator as `Authorization: Bearer TOKEN`.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None},
    "POSTPROCESSING_HOOKS": ["compliance.api.schema.add_events_and_errors"],
}

TIME_ZONE = "America/New_York"
USE_I18N = False
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = HOME / "uploads"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "text": {},
        "json": {
            "()": "pythonjsonlogger.json.JsonFormatter",
            "format": "%(levelname)s %(name)s %(message)s",
            "timestamp": True,
            # Django attaches the whole request, which would be logged as a Python object.
            "reserved_attrs": [*RESERVED_ATTRS, "request"],
        },
    },
    "handlers": {
        "stderr": {
            "class": "logging.StreamHandler",
            "formatter": env.str("ICAP_LEDGER_LOG_FORMAT", "json"),
        }
    },
    "root": {"handlers": ["stderr"], "level": env.str("ICAP_LEDGER_LOG_LEVEL", "INFO")},
}

UNFOLD = {
    "SITE_TITLE": "ICAP Ledger",
    "SITE_HEADER": "ICAP Ledger",
    "SITE_SYMBOL": "balance",
    "SITE_URL": None,
    "SITE_FAVICONS": [{"rel": "icon", "href": f"{STATIC_URL}ledger/icon.svg"}],
    "SHOW_HISTORY": False,
    "DASHBOARD_CALLBACK": "settlement.admin.dashboard.context",
    "STYLES": [f"{STATIC_URL}ledger/ledger.css"],
    "SCRIPTS": [f"{STATIC_URL}ledger/ledger.js"],
    "ACCOUNT": {
        "navigation": [
            {"title": "Two-step sign-in", "link": "/two-step/"},
            {"title": "Change password", "link": "/password/"},
            {"title": "API", "link": "/api/v1/"},
        ]
    },
    "SIDEBAR": {"navigation": "config.navigation.sidebar"},
    "COLORS": {
        "primary": {
            "50": "#eff6ff",
            "100": "#dbeafe",
            "200": "#bfdbfe",
            "300": "#93c5fd",
            "400": "#60a5fa",
            "500": "#4a90f7",
            "600": "#1d5bd8",
            "700": "#1d4ed8",
            "800": "#1e40af",
            "900": "#1e3a8a",
            "950": "#172554",
        }
    },
}
