from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import urlencode
from django_htmx.http import HttpResponseClientRefresh

from qms.accounts.second_factor import lacks_required_second_factor
from qms.core.access import API_PREFIX

OPEN_WITHOUT_IT = ("second-factor-add", "account_logout", "healthz", "language")


class SecondFactorMiddleware(MiddlewareMixin):
    """Someone who must have a second factor and has none can only set one up, or sign out."""

    def process_view(self, request: Any, *_view: Any) -> HttpResponse | None:
        if request.path_info.startswith(API_PREFIX) or request.resolver_match.url_name in OPEN_WITHOUT_IT:
            return None
        if not request.user.is_authenticated or not lacks_required_second_factor(request.user, request.factory):
            return None
        if request.htmx:
            return HttpResponseClientRefresh()
        return redirect(f"{reverse('second-factor-add')}?{urlencode({'next': request.get_full_path()})}")
