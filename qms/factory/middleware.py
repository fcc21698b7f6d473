from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from qms.factory.models import Factory


class FactoryMiddleware:
    """Puts the factory on the request, and shows and reads every date in its time zone."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path_info == "/healthz":  # which answers for itself when the database is down
            return self.get_response(request)
        factory = Factory.current()
        request.factory = factory  # type: ignore[attr-defined]
        with timezone.override(factory.time_zone):
            return self.get_response(request)
