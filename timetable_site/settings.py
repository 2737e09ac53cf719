"""Settings. An operator changes them through the environment only: see docs/operating.md."""

import os
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from csp.constants import NONE, SELF

from timetable_site import data_folder
from timetable_site.redis_url import with_certificate_checks

django_stubs_ext.monkeypatch()  # lets annotations such as ModelForm[Room] run
env = environ.Env()
# django-environ would take a value that starts with "$" for the name of another variable, unless it is escaped.
env.ENVIRON, env.escape_proxy = {name: value.replace("$", r"\$") for name, value in os.environ.items()}, True
PACKAGE_DIR = Path(__file__).resolve().parent
# A checkout has `templates`, `static` and `docs` at its top level. The wheel carries them inside this package.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = data_folder.locate()

DEBUG = env.bool("FAIRWEEK_DEBUG", default=False)
SECRET_KEY = env.str("FAIRWEEK_SECRET_KEY", default="") or data_folder.secret_key(DATA_DIR)

# The public address decides the allowed host, the links in mail and whether HTTPS is enforced.
SITE_URL = (env.str("FAIRWEEK_URL", default="") or "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SITE_URL.startswith("https://")
SECURE_REDIRECT_EXEMPT = ["^health/$"]
SECURE_HSTS_SECONDS = env.int("FAIRWEEK_HSTS_SECONDS", default=365 * 24 * 3600) if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
TRUSTED_PROXY = env.str("FAIRWEEK_PROXY", default="") or ("127.0.0.1" if SECURE_SSL_REDIRECT else "")

# Each of our apps builds on those before it.
INSTALLED_APPS = [
    "timetable_site",
    "timetable_site.accounts",
    "timetable_site.mail",
    "planning.terms",
    "planning.sheets",
    "planning.runs",
    "planning.choosing",
    "planning.editing",
    "planning.publishing",
    "planning.students",
    "planning.semester",
    "planning.continuity",
    "planning.reports",
    "planning.class_lists",
    "planning.api",
    "preferences",
    "planning.workspace",
    "planning.demo",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "rest_framework.authtoken",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "timetable_site.request_limits.RequestLimitsMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "timetable_site.accounts.language.AccountLanguageMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "timetable_site.accounts.access.AccessMiddleware",
    "planning.terms.route_rights.RightsMiddleware",
    "timetable_site.throttle.ThrottleMiddleware",
    "planning.terms.pending.CatchUpMiddleware",
]
ROOT_URLCONF = "timetable_site.urls"
WSGI_APPLICATION = "timetable_site.wsgi.application"

# Database and workers
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
if database_url := env.str("DATABASE_URL", default=""):
    DATABASES = {"default": env.db_url_config(database_url)}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "fairweek.sqlite3"}}
# Each thread keeps its connection, and replaces one that the database has closed meanwhile.
DATABASES["default"] = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True} | DATABASES["default"]
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Writers queue up instead of failing, and readers never wait for them.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON",
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
# How long a process that has frozen inside a transaction keeps its locks: see transactions.py.
TRANSACTION_PAUSE_SECONDS = 300
BRIEF_TRANSACTION_PAUSE_SECONDS = 10

REDIS_URL = with_certificate_checks(env.str("REDIS_URL", default=""))
LIVE_WORKERS = "planning.runs.worker.heartbeat.live_workers"  # by name, because imports go from planning to here
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_TASK_DEFAULT_QUEUE = env.str("FAIRWEEK_QUEUE", default="fairweek")
CELERY_TASK_IGNORE_RESULT = True  # results live in the database
CELERY_WORKER_CONCURRENCY = 1  # one search already uses every core
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "socket_connect_timeout": 2,
    "socket_timeout": 2,  # without it, a Redis that hangs is awaited for ever
    "global_keyprefix": f"{CELERY_TASK_DEFAULT_QUEUE}:",
}

# Accounts
AUTH_USER_MODEL = "accounts.User"
SESSION_ENGINE = "timetable_site.accounts.sessions"
LOGIN_URL = LOGOUT_REDIRECT_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "home"
FIRST_ADMIN_EMAIL = env.str("FAIRWEEK_ADMIN_EMAIL", default="") or "admin@localhost"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["django.contrib.auth.backends.ModelBackend", "timetable_site.accounts.oidc.Backend"]

# Single sign-on
OIDC_ISSUER = env.str("OIDC_ISSUER", default="")
OIDC_RP_CLIENT_ID = env.str("OIDC_CLIENT_ID", default="")
OIDC_RP_CLIENT_SECRET = env.str("OIDC_CLIENT_SECRET", default="")
OIDC_CREATE_USER = env.bool("OIDC_CREATE_ACCOUNTS", default=False)
OIDC_ALLOWED_DOMAINS = env.str("OIDC_ALLOWED_DOMAINS", default="").replace(",", " ").split()
OIDC_RP_SIGN_ALGO = "RS256"
OIDC_RP_SCOPES = "openid email profile"
OIDC_USE_PKCE = OIDC_TOKEN_USE_BASIC_AUTH = True
OIDC_AUTHENTICATION_CALLBACK_URL = "accounts:oidc_finish"
OIDC_TIMEOUT = 10

# Mail. Without EMAIL_URL, nothing is sent.
EMAIL_HOST = ""
if email_url := env.str("EMAIL_URL", default=""):
    vars().update(env.email_url_config(email_url))
    EMAIL_PORT = urlsplit(email_url).port or {"smtp+ssl": 465, "smtp+tls": 587}.get(urlsplit(email_url).scheme, 25)
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", default="") or f"Fairweek <fairweek@{urlsplit(SITE_URL).hostname}>"

# Pages
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
PUBLIC_PAGE = "planning.students.front_page.public_page"  # by name, because imports go from planning to here
DEMO_PAGE = "planning.workspace.views.demo_page"  # by name, because imports go from planning to here
FORM_RENDERER = "timetable_site.form_renderer.FormRenderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [
    ASSETS_DIR / "static",
    ("plotly", Path(str(getattr(find_spec("plotly"), "origin", ""))).parent / "package_data"),
]
WHITENOISE_USE_FINDERS = True  # serves straight from the packages, so there is no collectstatic step
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        # The hash is that of the empty <style> element which Plotly fills through the CSS object model.
        "style-src": [SELF, "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 25_000_000  # a whole request, with room for the largest file that the readers accept
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # a week grid per course, or a bulk edit of a whole university

# Languages
LANGUAGE_CODE = env.str("FAIRWEEK_LANGUAGE", default="en")
LANGUAGES = [("en", "English"), ("de", "Deutsch")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
FORMAT_MODULE_PATH = "timetable_site.formats"
TIME_ZONE = env.str("FAIRWEEK_TIME_ZONE", default="UTC")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "timetable_site.accounts.api_tokens.DigestTokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": [
        "timetable_site.accounts.access.StatedAccess",
        "planning.terms.route_rights.RouteRights",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "rest_framework.pagination.PageNumberPagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "PAGE_SIZE": 100,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Fairweek API",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    # Several fields of rules offer these two choices, and the schema needs one name for them.
    "ENUM_NAME_OVERRIDES": {"SideEnum": ["lecturers", "students"]},
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": REST_FRAMEWORK["DEFAULT_PERMISSION_CLASSES"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "REDOC_DIST": "SIDECAR",
}

# Django's default prints errors only in debug mode.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
