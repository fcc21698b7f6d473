"""Decorators that declare an operation once: its roles, its route, what it takes and what it answers.

A handler gets the addressed row, if the route has one, and then the request's validated values by name. It returns what
is to be described. `create`, `partial_update` and `destroy` have the usual routes; any other name becomes a route
below the row, such as `/batch-tests/7/void/`.
"""

from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from qms.core.actors import Roles
from qms.core.api.inputs import Input
from qms.core.api.outputs import Output, describe
from qms.core.api.reading import read_body
from qms.core.api.views import View

Handler = Callable[..., Any]
Decorator = Callable[[Handler], Any]

_ROUTED_BY_NAME = ("list", "retrieve", "create", "partial_update", "destroy")


def writes(
    roles: Roles,
    body: type[Input] = Input,
    *,
    status: int = HTTPStatus.OK,
    answer: type[Output] | None = None,
    **route: Any,
) -> Decorator:
    """Every write passes through here. `Location` is the new record's address, or with 202 the job's."""

    def decorate(handler: Handler) -> Any:
        def respond(view: View, request: Request, **kwargs: str) -> Response:
            result = handler(view, *_addressed(view), **read_body(request, body))
            if status == HTTPStatus.NO_CONTENT:
                return Response(status=status)
            data = describe(request, answer or view.serializer_class, [result])[0]
            location = {201: data.get("url"), 202: data.get("job_url")}.get(status)
            return Response(data, status=status, headers={"Location": location} if location else None)

        return _declare(respond, handler, "post", route, roles=roles, body=body, status=status, answer=answer)

    return decorate


def reads(roles: Roles, answer: type[Output] | None = None, *, query: type[Input] = Input, **route: Any) -> Decorator:
    def decorate(handler: Handler) -> Any:
        def respond(view: View, request: Request, **kwargs: str) -> Response:
            result = handler(view, *_addressed(view), **view.query)
            return Response(describe(request, answer or view.serializer_class, [result])[0])

        return _declare(respond, handler, "get", route, roles=roles, query=query, answer=answer)

    return decorate


def downloads(
    roles: Roles, media_type: str = "application/octet-stream", *, query: type[Input] = Input, **route: Any
) -> Decorator:
    """The handler returns the response."""

    def decorate(handler: Handler) -> Any:
        def respond(view: View, request: Request, **kwargs: str) -> HttpResponseBase:
            return handler(view, *_addressed(view), **view.query)

        declared = _declare(respond, handler, "get", route, roles=roles, query=query)
        return extend_schema(responses={(200, media_type): OpenApiTypes.BINARY})(declared)

    return decorate


def _addressed(view: View) -> list[Any]:
    return [view.get_object()] if view.kwargs else []


def _declare(respond: Any, handler: Handler, method: str, route: dict[str, Any], **declared: Any) -> Any:
    respond.__name__, respond.__doc__ = handler.__name__, handler.__doc__
    vars(respond).update(declared)
    if handler.__name__ in _ROUTED_BY_NAME:
        return respond
    methods: Any = [method]
    return action(methods, **{"detail": True, "url_path": handler.__name__.replace("_", "-"), **route})(respond)
