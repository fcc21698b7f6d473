"""Which language is spoken: the account's, else the one chosen in this browser, else the browser's own."""

import re
from collections.abc import Callable

from django.conf import settings
from django.contrib.auth import get_user_model
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from qms.core.access import API_PREFIX, PUBLIC, allow
from qms.core.errors import Invalid


def stored_language() -> translation.override:
    """For words that are stored, hashed or approved, which must not depend on who caused them."""
    return translation.override(settings.LANGUAGE_CODE)


def cited(clause: object) -> str:
    """A stored reference to a standard, such as "GB 20688.3 Table 12", in the reader's language."""
    words = {"Table": _("Table"), "Annex": _("Annex"), "Eq.": _("Eq.")}
    return re.sub(r"\b(Table|Annex|Eq\.)(?= )", lambda found: words[found[1]], str(clause))


class LanguageMiddleware:
    """An account that has no language takes its browser's, so that its mail is in that language too."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        is_page = not request.path_info.startswith((API_PREFIX, "/healthz"))
        if is_page and request.user.is_authenticated:
            if request.user.language:
                translation.activate(request.user.language)
            elif (language := translation.get_language()) and language != settings.LANGUAGE_CODE:
                _keep(request, language)
        return self.get_response(request)


@allow(PUBLIC)
@require_POST
def switch_language(request: HttpRequest) -> HttpResponseBase:
    """Someone who is signed in leaves no cookie, since the next person at a shared tablet has their own language."""
    language = request.POST.get("language", "")
    if language not in dict(settings.LANGUAGES):
        raise Invalid(_("Choose one of %(choices)s.") % {"choices": ", ".join(dict(settings.LANGUAGES))})
    page = request.headers.get("Referer", "")
    response = redirect(page if "/" in page and url_has_allowed_host_and_scheme(page, request.get_host()) else "home")
    if request.user.is_authenticated:
        _keep(request, language)
    else:
        name, age = settings.LANGUAGE_COOKIE_NAME, settings.LANGUAGE_COOKIE_AGE
        response.set_cookie(name, language, age, secure=request.is_secure(), httponly=True, samesite="Lax")
    return response


def _keep(request: HttpRequest, language: str) -> None:
    get_user_model().objects.filter(username=request.user.get_username()).update(language=language)
