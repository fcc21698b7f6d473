"""Every error leaves the API as an RFC 9457 problem document."""

import logging
import sys
from collections.abc import Iterator, Mapping
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.core.exceptions import (
    BadRequest,
    DisallowedHost,
    RequestDataTooBig,
    SuspiciousOperation,
    TooManyFieldsSent,
    TooManyFilesSent,
)
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, UnreadablePostError
from django.http.multipartparser import MultiPartParserError
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions
from rest_framework.settings import api_settings

from qms.core.access import API_PREFIX
from qms.core.errors import NotFound, Refusal

logger = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
MAX_ERRORS = 100
MEGABYTE = 1024 * 1024
# The codes of a field's errors that the document takes over. The others are all `invalid`.
FIELD_CODES = ("unknown_field", "unknown_filter", "unknown_serial")
FRAMEWORK_CODES = {
    400: "malformed",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    415: "unsupported_media_type",
}


def refusal(status: int, code: str, message: object) -> Refusal:
    error = Refusal(message, code=code)
    error.status = status
    return error


def too_large(limit_bytes: int) -> Refusal:
    return refusal(413, "too_large", _("The body is larger than %(limit)g MB.") % {"limit": limit_bytes / MEGABYTE})


def problem(error: Refusal) -> JsonResponse:
    errors = [{"field": field or None, "detail": detail} for field, detail in error.errors[:MAX_ERRORS]]
    document = {
        "type": "about:blank",
        "title": HTTPStatus(error.status).phrase,
        "status": error.status,
        "code": error.code,
        **errors[0],
        "errors": errors,
        **error.extra,
    }
    response = JsonResponse(document, status=error.status, content_type=MEDIA_TYPE)
    if error.status == HTTPStatus.UNAUTHORIZED:
        response["WWW-Authenticate"] = "Bearer"
    return response


def handle_exception(error: Exception, context: Mapping[str, Any]) -> JsonResponse:
    refused = _as_refusal(error)
    if refused.status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        logger.error("%s %r failed", context["request"].method, context["request"].path, exc_info=error)
    return problem(refused)


@csrf_exempt
def unknown_route(request: HttpRequest) -> JsonResponse:
    if request.path.endswith("/"):
        return problem(NotFound(_("Not found. The addresses are listed at %(url)s.") % {"url": reverse("api:docs")}))
    return problem(NotFound(_("Not found. Every address ends with a slash.")))


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """For what middleware refuses before any view, such as an unknown host."""
    if request.path_info.startswith(API_PREFIX):
        return problem(_as_refusal(exception))
    return defaults.bad_request(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """For a crash outside a view, as when middleware finds the database gone."""
    if request.path_info.startswith(API_PREFIX):
        return problem(_as_refusal(sys.exception()))
    return defaults.server_error(request)


def _as_refusal(error: BaseException | None) -> Refusal:
    match error:
        case Refusal():
            return error
        case exceptions.ValidationError():
            return _invalid(error)
        case exceptions.NotAuthenticated():
            return refusal(401, "not_authenticated", _("Send a token, as 'Authorization: Bearer TOKEN'."))
        case exceptions.APIException():
            return refusal(error.status_code, FRAMEWORK_CODES.get(error.status_code, error.default_code), error.detail)
        case Http404():
            return NotFound(_("Not found."))
        case RequestDataTooBig():
            return too_large(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
        case TooManyFieldsSent() | TooManyFilesSent():
            return refusal(413, "too_large", _("The request has too many parts."))
        case DisallowedHost():
            return refusal(400, "malformed", _("This host name is not in QMS_ALLOWED_HOSTS."))
        case SuspiciousOperation() | BadRequest() | MultiPartParserError() | UnreadablePostError():
            return refusal(400, "malformed", _("The request cannot be read."))
        case OperationalError() | InterfaceError():
            return refusal(503, "database_unavailable", _("The database did not answer. Try again."))
    return refusal(500, "server_error", _("The service failed. The cause is in its log."))


def _invalid(error: exceptions.ValidationError) -> Refusal:
    found = sorted(_flatten(error.detail), key=lambda entry: entry[1].code not in FIELD_CODES)
    first = found[0][1]
    refused = Refusal(first, code=first.code if first.code in FIELD_CODES else "")
    refused.errors = [(field, str(detail)) for field, detail in found]
    return refused


def _flatten(detail: Any, field: str = "") -> Iterator[tuple[str, Any]]:
    """Nested errors under dotted names, such as `lines.0.quantity`."""
    if isinstance(detail, str):
        yield field, detail
        return
    for name, inner in detail.items() if isinstance(detail, Mapping) else enumerate(detail):
        is_own = name == api_settings.NON_FIELD_ERRORS_KEY or isinstance(inner, str)
        yield from _flatten(inner, field if is_own else dotted(field, name))


def dotted(parent: str, name: object) -> str:
    return f"{parent}.{name}" if parent else str(name)
