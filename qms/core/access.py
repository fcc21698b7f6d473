"""Who may open which page. A view that declares no roles is closed to everyone."""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache, wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import resolve
from django.utils import timezone
from django.utils.cache import patch_cache_control
from django_htmx.http import HttpResponseClientRefresh
from django_htmx.middleware import HtmxDetails

from qms.core.actors import EVERYONE, Actor, Roles
from qms.core.errors import NotFound, Refusal

API_PREFIX = "/api/v1/"
ANONYMOUS = Actor("anonymous")
PUBLIC: Roles = EVERYONE | {ANONYMOUS.role}
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)

View = Callable[..., HttpResponseBase]


class PageRequest(HttpRequest):
    actor: Actor
    factory: Any
    htmx: HtmxDetails
    started_at: datetime


def allow(roles: Roles) -> Callable[[View], View]:
    """Declare the roles of a view function. A view class has a `roles` attribute."""

    def declare(view: View) -> View:
        @wraps(view)
        def declared(*args: Any, **kwargs: Any) -> HttpResponseBase:
            return view(*args, **kwargs)

        declared.roles = roles  # type: ignore[attr-defined]
        return declared

    return declare


def roles_of(view: View) -> Roles:
    return getattr(view, "roles", getattr(getattr(view, "view_class", None), "roles", frozenset()))


def may_open(actor: Actor, url: str) -> bool:
    """By role alone. The page itself finds out whether its record is within the actor's reach."""
    return actor.role in _roles_at(url.partition("#")[0].partition("?")[0])


@lru_cache(maxsize=4096)
def _roles_at(path: str) -> Roles:
    return roles_of(resolve(path).func)


class AccessMiddleware:
    def __init__(self, get_response: View) -> None:
        self.get_response = get_response

    def __call__(self, request: PageRequest) -> HttpResponseBase:
        if request.path_info.startswith(API_PREFIX):
            return self.get_response(request)
        request.started_at = timezone.now()
        request.actor = request.user.as_actor() if request.user.is_authenticated else ANONYMOUS
        response = self.get_response(request)
        patch_cache_control(response, private=True, no_cache=True)
        if response.get("Content-Type", "").startswith("text/html"):
            response.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        return response

    def process_view(self, request: PageRequest, view: View, *_arguments: Any) -> HttpResponse | None:
        if request.path_info.startswith(API_PREFIX) or request.actor.role in roles_of(view):
            return None
        if request.actor is ANONYMOUS:
            return HttpResponseClientRefresh() if request.htmx else redirect_to_login(request.get_full_path())
        raise Http404 if request.actor.is_outsider else PermissionDenied

    def process_exception(self, request: PageRequest, error: Exception) -> HttpResponse | None:
        """A refusal that no form has shown."""
        if not isinstance(error, Refusal) or request.path_info.startswith(API_PREFIX):
            return None
        template = "404.html" if isinstance(error, NotFound) else "core/refused.html"
        return render(request, template, {"refusal": error}, status=error.status)
