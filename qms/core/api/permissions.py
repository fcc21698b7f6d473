from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import MethodNotAllowed
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from qms.core.actors import Actor, Roles
from qms.core.errors import Forbidden


def roles_of(view: Any, action: str) -> Roles:
    """An operation's own roles, or the view's `readers` for reading it. What declares neither is closed to all."""
    if hasattr(handler := getattr(view, action), "roles"):
        return handler.roles
    return getattr(view, "readers", frozenset()) if action in ("list", "retrieve") else frozenset()


class HasRole(BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Actor):
            return False
        method = str(request.method)
        if method not in view.allowed_methods:
            raise MethodNotAllowed(method)
        roles = roles_of(view, getattr(view, "action", None) or method.lower())
        if not roles:
            raise Forbidden(_("No role may do this."))
        request.auth.require(roles)
        return True
