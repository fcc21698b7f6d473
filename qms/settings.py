"""Settings come from the environment. `DATABASE_URL` and `REDIS_URL` turn the embedded service into a cluster node."""

from pathlib import Path

import environ

from qms import __version__
from qms.data_dir import data_dir, stored_secret_key

env = environ.Env()
PACKAGE_DIR = Path(__file__).parent
DATA_DIR = data_dir()

SECRET_KEY = env.str("QMS_SECRET_KEY", default="") or stored_secret_key()
DEBUG = False
ALLOWED_HOSTS = env.list("QMS_ALLOWED_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])
CSRF_TRUSTED_ORIGINS = env.list("QMS_TRUSTED_ORIGINS", default=[])
# True where only this machine can reach the service, so that the first account needs no set-up key.
IS_LOOPBACK_ONLY = env.bool("QMS_LOOPBACK_ONLY", default=False)

# From the bottom layer up; reviews of changed evidence run in this order.
PRODUCT_APPS = [
    f"qms.{app}"
    for app in (
        "core",
        "audit",
        "factory",
        "accounts",
        "files",
        "jobs",
        "mail",
        "projects",
        "approvals",
        "instruments",
        "materials",
        "designs",
        "specifications",
        "orders",
        "production",
        "nonconformances",
        "inspections",
        "laboratory",
        "type_tests",
        "substitutions",
        "lots",
        "releases",
        "dossiers",
        "imports",
        "overview",
    )
]
INSTALLED_APPS = [
    *PRODUCT_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "bootstrap",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "qms.core.languages.LanguageMiddleware",
    "qms.factory.middleware.FactoryMiddleware",
    "qms.core.access.AccessMiddleware",
    "qms.accounts.middleware.SecondFactorMiddleware",
]
ROOT_URLCONF = "qms.urls"
WSGI_APPLICATION = "qms.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "qms.core.templatetags.qms"],
        },
    }
]

if env.str("DATABASE_URL", default=""):
    DATABASES = {"default": env.db("DATABASE_URL") | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "qms.sqlite3",
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# In the database, so that signing in works while Redis is down.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
}

STORAGES = {
    "default": {
        "BACKEND": "qms.files.storage.WholeFileStorage",
        "OPTIONS": {"location": env.str("QMS_FILES_DIR", default=str(DATA_DIR / "files"))},
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_NUMBER_FIELDS = 11_000  # a form may tick every isolator of the largest request

REDIS_URL = env.str("REDIS_URL", default="")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"socket_connect_timeout": 1, "socket_timeout": 5, "max_retries": 0} if REDIS_URL else {"polling_interval": 0.05}
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 3_600
ACCOUNT_ADAPTER = "qms.accounts.adapters.AccountAdapter"
ACCOUNT_SESSION_REMEMBER = False
# allauth's own generator keeps a list of an account's former addresses.
ACCOUNT_PASSWORD_RESET_TOKEN_GENERATOR = "django.contrib.auth.tokens.PasswordResetTokenGenerator"
ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_LOGIN_METHODS = {"username"}
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_PRESERVE_USERNAME_CASING = False
ACCOUNT_RATE_LIMITS = {"confirm_identity": "5/5m/key", "reset_password": "20/m/ip", "reset_mail": "3/h/key"}
MFA_ADAPTER = "qms.accounts.adapters.SecondFactorAdapter"
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_TOLERANCE = 1  # an offline server's clock drifts

MAIL_IS_SET_UP = bool(env.str("EMAIL_URL", default=""))
if MAIL_IS_SET_UP:
    vars().update(env.email_url("EMAIL_URL"))
DEFAULT_FROM_EMAIL = env.str("QMS_MAIL_FROM", default="")
EMAIL_TIMEOUT = env.int("QMS_MAIL_TIMEOUT_S", default=10)

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("zh-hans", "简体中文")]
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
LANGUAGE_COOKIE_AGE = 365 * 86_400
TIME_ZONE = "UTC"  # pages use the factory's own zone

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["qms.accounts.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["qms.core.api.permissions.HasRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["qms.core.api.reading.JsonParser", "rest_framework.parsers.MultiPartParser"],
    "DEFAULT_PAGINATION_CLASS": "qms.core.api.pagination.Cursor",
    "DEFAULT_SCHEMA_CLASS": "qms.core.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "qms.core.api.problems.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Isolator QMS",
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay inline, since many fields share the names `kind` and `status`.
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enum_id_removal"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": env.str("QMS_LOG_LEVEL", default="WARNING")},
    "loggers": {name: {"level": "ERROR"} for name in ("django.request", "fontTools", "waitress.queue")},
}
