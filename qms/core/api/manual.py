"""The schema and its page. They hold no data, so they need no token."""

from functools import cache
from typing import Any

from django.utils.translation import get_language
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.views import SpectacularSwaggerView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from qms.core.api.views import AnyAccept


@cache
def openapi_document(language: str) -> dict[str, Any]:
    """Made once for each language, since that takes a good part of a second."""
    return SchemaGenerator().get_schema(public=True)


class Schema(APIView):
    authentication_classes = permission_classes = ()
    content_negotiation_class: Any = AnyAccept
    http_method_names = ["get", "head"]
    schema = None

    def get(self, request: Request) -> Response:
        return Response(openapi_document(get_language()))


class Docs(SpectacularSwaggerView):
    authentication_classes: Any = ()
    content_negotiation_class: Any = AnyAccept
    http_method_names = ["get", "head"]
    url_name = "api:schema"
