"""The routes under /api/v1/. Nothing but a serial or a code may follow `isolators/` or `projects/`."""

from importlib import import_module
from importlib.util import find_spec

from django.conf import settings
from django.urls import path, re_path
from rest_framework.routers import SimpleRouter

from qms.accounts.api import Caller
from qms.core.api.manual import Docs, Schema
from qms.core.api.problems import unknown_route
from qms.factory.api import FactorySettings

MODULES = [import_module(f"{app}.api") for app in settings.PRODUCT_APPS if find_spec(f"{app}.api")]
ROUTES = [route for module in MODULES for route in getattr(module, "ROUTES", ())]

router = SimpleRouter()
for route in ROUTES:
    router.register(route.prefix, route.view, basename=route.name or route.prefix)

app_name = "api"
urlpatterns = [
    path("schema/", Schema.as_view(), name="schema"),
    path("docs/", Docs.as_view(), name="docs"),
    path("me/", Caller.as_view({"get": "retrieve"}), name="me"),
    path("factory/", FactorySettings.as_view({"get": "retrieve", "patch": "partial_update"}), name="factory"),
    *router.urls,
    re_path("", unknown_route),
]
